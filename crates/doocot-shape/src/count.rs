//! Specificity and loss, exactly.

use crate::Shape;
use crate::error::{ShapeError, require};
use crate::windows::{placements, sweep};

const LIMIT: &str = "exact counts take patterns up to 127 symbols";

/// The filter's loss: the placements of at most `max_errors` mismatches in a pattern that leave
/// fewer than `threshold` occurrences.
///
/// It counts over the states of [`threshold`](crate::threshold()), in `threshold` times the time.
///
/// # Errors
///
/// [`ShapeError::TooLarge`] for too many states, or a pattern of more than 127 symbols.
///
/// ```
/// use doocot_shape::{Shape, false_negatives};
///
/// // Only mismatches at 2, 5 and 8 spoil every `###` of 11 symbols.
/// assert_eq!(false_negatives(Shape::contiguous(3)?, 11, 3, 1)?, 1);
/// # Ok::<(), doocot_shape::ShapeError>(())
/// ```
pub fn false_negatives(
    shapes: impl AsRef<[Shape]>,
    pattern_len: usize,
    max_errors: usize,
    threshold: usize,
) -> Result<u128, ShapeError> {
    require(pattern_len < 128, LIMIT)?;
    if threshold == 0 {
        return Ok(0);
    }
    let shapes = shapes.as_ref();
    let occurrences: usize = shapes.iter().map(|shape| shape.starts(pattern_len)).sum();
    let threshold = threshold.min(occurrences + 1);
    // A row counts placements by their mismatches, unless any number will do, and then by their
    // survivors. Those that pass either limit fall off its end.
    let (groups, per_error) = if max_errors < pattern_len { (max_errors + 1, 1) } else { (1, 0) };
    let rows = sweep(
        shapes,
        pattern_len,
        max_errors,
        groups * threshold,
        [1_u128, 0],
        |step, from, to| {
            let targets = to.chunks_exact_mut(threshold).skip(step.errors * per_error);
            for (to, from) in targets.zip(from.chunks_exact(threshold)) {
                to.iter_mut().skip(step.survivors).zip(from).for_each(|(to, from)| *to += from);
            }
        },
    )?;
    Ok(rows.into_iter().sum())
}

/// What the filter lacks in specificity: the placements of more than `max_errors` mismatches in a
/// pattern that leave at least `threshold` occurrences.
///
/// It has a state for each of the 2^(span − 1) windows of matches and mismatches.
///
/// # Errors
///
/// [`ShapeError::TooLarge`] from a span of about 25, or a pattern of more than 127 symbols.
/// A [`Sampler`](crate::Sampler) goes further.
pub fn false_positives(
    shapes: impl AsRef<[Shape]>,
    pattern_len: usize,
    max_errors: usize,
    threshold: usize,
) -> Result<u128, ShapeError> {
    let passing = |max_errors| {
        let failing = false_negatives(&shapes, pattern_len, max_errors, threshold)?;
        Ok::<_, ShapeError>(placements(pattern_len, max_errors) - failing)
    };
    Ok(passing(pattern_len)? - passing(max_errors)?)
}
