//! Work that runs on the current thread pool if there is one.

use std::ops::Range;

#[cfg(feature = "rayon")]
use rayon::prelude::*;

use crate::AnalysisError;

/// Cuts `0..len` into pieces of `step`, and gives the result of `work` for each, in order.
pub(crate) fn map_ranges<T: Send>(
    len: usize,
    step: usize,
    work: impl Fn(Range<usize>) -> Result<T, AnalysisError> + Send + Sync,
) -> Result<Vec<T>, AnalysisError> {
    let pieces = 0..len.div_ceil(step);
    // Repeats make pieces very unequal, so each must be free to move to another thread.
    #[cfg(feature = "rayon")]
    let pieces = pieces.into_par_iter().with_max_len(1);
    pieces.map(|piece| work(piece * step..len.min((piece + 1) * step))).collect()
}
