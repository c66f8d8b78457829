//! Scores for the output of any mapper.

mod accuracy;
mod evaluation;
#[cfg(feature = "io")]
mod files;
mod gold;

use std::ops::Range;

use doocot_map::Location;
use doocot_text::Strand;

pub use self::accuracy::Accuracy;
pub use self::evaluation::Evaluation;
pub use self::gold::{GoldInterval, GoldStandard};

/// Where a read lies, as a mapper claims or a simulator knows. A [`Location`] converts into one.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Placement {
    sequence: usize,
    range: Range<usize>,
    strand: Strand,
}

impl Placement {
    /// A read that covers these positions of a sequence, counted on the forward strand.
    pub fn new(sequence: usize, range: Range<usize>, strand: Strand) -> Self {
        Self { sequence, range, strand }
    }

    /// The border at which the read's last base lies.
    fn end(&self) -> usize {
        if self.strand == Strand::Forward { self.range.end } else { self.range.start }
    }

    /// One border is enough, since a mapper may have clipped the other.
    pub(crate) fn is_near(&self, other: &Self, tolerance: usize) -> bool {
        let (a, b) = (&self.range, &other.range);
        (self.sequence, self.strand) == (other.sequence, other.strand)
            && a.start.abs_diff(b.start).min(a.end.abs_diff(b.end)) <= tolerance
    }
}

impl From<Location<'_>> for Placement {
    fn from(location: Location<'_>) -> Self {
        let start = location.position();
        Self::new(start.sequence(), location.range(), location.strand())
    }
}

/// A mean over nothing is 100: nothing was missed.
fn percent(earned: f64, count: usize) -> f64 {
    if count == 0 { 100.0 } else { 100.0 * earned / count as f64 }
}
