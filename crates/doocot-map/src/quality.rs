//! The model behind mapping quality. A *cost* is −10 log₁₀ of a likelihood.

use std::sync::LazyLock;

use doocot_text::Strand;
use doocot_verify::{CigarOp, Operation};

use crate::Read;

const MAX_QUALITY: f32 = 60.0;
/// The share of bases at which a sample truly differs from its reference.
const VARIANT_RATE: f32 = 0.001;
/// Stands in for the qualities of a read that has none: one error in a hundred.
const DEFAULT_QUALITY: u8 = b'!' + 20;
/// About the cost of a mismatch at that quality.
pub(crate) const TYPICAL_ERROR_COST: f32 = 25.0;
/// One gap in 10,000 bases, and each further base of it half as likely.
const GAP_COST: f32 = 37.0;
const GAP_BASE_COST: f32 = 3.0;
/// An inserted base is also one of four.
const INSERTED_BASE_COST: f32 = 6.0;

/// For each quality letter, the cost of a mismatch over that of a match: ε/3 against 1 − ε.
static MISMATCH_COSTS: LazyLock<[f32; 256]> = LazyLock::new(|| {
    std::array::from_fn(|letter| {
        let error =
            (likelihood(letter.saturating_sub(b'!'.into()) as f32) + VARIANT_RATE).min(0.75);
        cost(error / 3.0 / (1.0 - error))
    })
});

#[inline]
pub(crate) fn likelihood(cost: f32) -> f32 {
    (cost * (-0.1 * std::f32::consts::LN_10)).exp()
}

#[inline]
pub(crate) fn cost(likelihood: f32) -> f32 {
    -10.0 * likelihood.log10()
}

/// The cost of a mismatch at this place of the read as it lies on the forward strand.
#[inline]
pub(crate) fn mismatch_cost(read: &Read<'_>, strand: Strand, place: usize) -> f32 {
    let place = if strand == Strand::Forward { place } else { read.letters().len() - 1 - place };
    MISMATCH_COSTS
        [usize::from(read.qualities().map_or(DEFAULT_QUALITY, |qualities| qualities[place]))]
}

#[inline]
pub(crate) fn gap_costs(cigar: &[CigarOp]) -> f32 {
    let run_cost = |run: &CigarOp| match run.operation() {
        Operation::Deletion => GAP_COST + GAP_BASE_COST * run.len() as f32,
        Operation::Insertion => GAP_COST + (GAP_BASE_COST + INSERTED_BASE_COST) * run.len() as f32,
        _ => 0.0,
    };
    cigar.iter().map(run_cost).sum()
}

/// The mapping quality of a location, from how likely all others are together, relative to it.
#[inline]
pub(crate) fn mapping_quality(others: f32) -> u8 {
    if others < 1e-6 {
        MAX_QUALITY as u8
    } else {
        cost(others / (1.0 + others)).max(0.0).round() as u8
    }
}
