//! The optimal threshold and the maximum error, exactly.

use crate::windows::sweep;
use crate::{Shape, ShapeError};

/// The fewest occurrences that survive `max_errors` mismatches in a pattern, wherever they lie.
///
/// A filter that asks for this many loses no match, provided that it is at least 1.
///
/// This is the dynamic programming of Burkhardt and Kärkkäinen ("Better filtering with gapped
/// q-grams", Fundamenta Informaticae 2003). With span s it has a state for each way to put up to k
/// mismatches into s − 1 positions, and takes O(mk) time for each. A contiguous shape, or a
/// pattern of at least k + 1 spans, needs only the q-gram lemma.
///
/// # Errors
///
/// [`ShapeError::TooLarge`] if span and limit give too many states: a span of 50 allows 5
/// mismatches.
///
/// ```
/// use doocot_shape::{Shape, threshold};
///
/// assert_eq!(threshold("###-#--###-#--###-#".parse::<Shape>()?, 50, 5)?, 1);
/// assert_eq!(threshold(Shape::contiguous(8)?, 50, 5)?, 3);
/// assert_eq!(threshold(Shape::contiguous(9)?, 50, 5)?, 0);
/// # Ok::<(), doocot_shape::ShapeError>(())
/// ```
pub fn threshold(
    shapes: impl AsRef<[Shape]>,
    pattern_len: usize,
    max_errors: usize,
) -> Result<usize, ShapeError> {
    let shapes = shapes.as_ref();
    if max_errors >= pattern_len {
        return Ok(0);
    }
    if lemma_is_tight(shapes, pattern_len, max_errors) {
        let left = |shape: &Shape| {
            shape.starts(pattern_len).saturating_sub(max_errors.saturating_mul(shape.weight()))
        };
        return Ok(shapes.iter().map(left).fold(0, usize::saturating_add));
    }
    // A row holds the fewest survivors for each number of mismatches so far.
    let rows =
        sweep(shapes, pattern_len, max_errors, max_errors + 1, [0, u32::MAX], |step, from, to| {
            for (to, from) in to[step.errors..].iter_mut().zip(from) {
                *to = from.saturating_add(step.survivors as u32).min(*to);
            }
        })?;
    Ok(rows.into_iter().min().unwrap_or(0) as usize)
}

/// Whether each mismatch can spoil as many occurrences as the shapes have positions, for as long
/// as any are left.
fn lemma_is_tight(shapes: &[Shape], pattern_len: usize, max_errors: usize) -> bool {
    let span = shapes.iter().map(Shape::span).max().unwrap_or(1);
    matches!(shapes, [shape] if shape.is_contiguous()) || pattern_len / span > max_errors
}

/// The most mismatches that always leave an occurrence, or `None` if no shape fits the pattern.
/// It computes the [`threshold`] for one limit after another.
///
/// # Errors
///
/// [`ShapeError::TooLarge`], as for the threshold at one mismatch more than the answer.
pub fn max_errors(
    shapes: impl AsRef<[Shape]>,
    pattern_len: usize,
) -> Result<Option<usize>, ShapeError> {
    let shapes = shapes.as_ref();
    // So many disjoint occurrences take a mismatch each.
    let mut too_many = shapes.iter().map(|shape| pattern_len / shape.span()).max().unwrap_or(0);
    while threshold(shapes, pattern_len, too_many)? > 0 {
        too_many += 1;
    }
    Ok(too_many.checked_sub(1))
}
