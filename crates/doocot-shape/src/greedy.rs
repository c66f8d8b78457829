//! Bounds from placing each mismatch where it spoils the most.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::fmt;

use bitvec::bitvec;

use crate::occurrences::Occurrences;
use crate::{Shape, ShapeError};

/// A number that the true one may be below. A filter that is set by it can lose matches.
///
/// It serves to rule shapes out: where the bound is too low, so is the truth.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct UpperBound(usize);

impl UpperBound {
    /// The true number is at most this.
    pub fn at_most(self) -> usize {
        self.0
    }
}

impl fmt::Display for UpperBound {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "at most {}", self.0)
    }
}

/// A bound on the [`threshold`](crate::threshold()), in O(mq log m) time whatever the span.
///
/// The greedy mismatches spoil at least 1 − 1/e times as many occurrences as the worst ones.
///
/// # Errors
///
/// [`ShapeError::TooLarge`] if mq is over 2²⁴.
pub fn greedy_threshold(
    shapes: impl AsRef<[Shape]>,
    pattern_len: usize,
    max_errors: usize,
) -> Result<UpperBound, ShapeError> {
    let survivors = survivors(shapes.as_ref(), pattern_len)?;
    Ok(UpperBound(survivors.get(max_errors).copied().unwrap_or(0)))
}

/// A bound on [`max_errors`](crate::max_errors), or `None` if no shape fits the pattern. Cost and
/// errors are those of [`greedy_threshold`].
pub fn greedy_max_errors(
    shapes: impl AsRef<[Shape]>,
    pattern_len: usize,
) -> Result<Option<UpperBound>, ShapeError> {
    Ok(survivors(shapes.as_ref(), pattern_len)?.len().checked_sub(1).map(UpperBound))
}

/// The occurrences that are left after 0, 1, 2 and more mismatches, for as long as there are any.
fn survivors(shapes: &[Shape], pattern_len: usize) -> Result<Vec<usize>, ShapeError> {
    let occurrences = Occurrences::new(shapes, pattern_len)?;
    let mut readers = vec![Vec::new(); pattern_len];
    for (occurrence, positions) in occurrences.iter().enumerate() {
        positions.iter().for_each(|&position| readers[position].push(occurrence));
    }
    let mut gains: Vec<_> = readers.iter().map(Vec::len).collect();
    let mut queue: BinaryHeap<_> = gains.iter().copied().zip((0..).map(Reverse)).collect();
    let mut spoilt = bitvec![0; occurrences.len()];
    let (mut left, mut history) = (occurrences.len(), Vec::new());
    while left > 0
        && let Some((gain, Reverse(position))) = queue.pop()
    {
        // Gains only fall, so an entry that is still right is the best.
        if gain != gains[position] {
            queue.push((gains[position], Reverse(position)));
            continue;
        }
        history.push(left);
        left -= gain;
        for &occurrence in &readers[position] {
            if !spoilt.replace(occurrence, true) {
                occurrences.get(occurrence).iter().for_each(|&read| gains[read] -= 1);
            }
        }
    }
    Ok(history)
}
