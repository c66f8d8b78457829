//! The model behind mapping quality. A *cost* is −10 log₁₀ of a likelihood.

use std::sync::LazyLock;

use doocot_text::Strand;
use doocot_verify::{CigarOp, Operation};

use crate::Read;

const MAX_QUALITY: f32 = 60.0;
/// The share of bases that differ from the reference whatever their quality says: true variants,
/// and errors from before the sequencer.
const ERROR_FLOOR: f32 = 0.004;
/// The share of reads that come from none of the places searched, and match one by chance.
const FOREIGN_SHARE: f32 = 0.05;
/// How likely, relative to a best location that is at the limit, those just past it are.
const PAST_THE_LIMIT: f32 = 1e-4;
/// Stands in for the qualities of a read that has none: one error in a hundred.
const DEFAULT_QUALITY: u8 = b'!' + 20;
/// About the cost of a mismatch at that quality.
pub(crate) const TYPICAL_ERROR_COST: f32 = 25.0;
/// One gap in 10,000 bases, and each further base of it half as likely.
const GAP_COST: f32 = 37.0;
const GAP_BASE_COST: f32 = 3.0;
/// An inserted base is also one of four.
const INSERTED_BASE_COST: f32 = 6.0;

/// The error probability of each quality letter.
static ERROR_RATES: LazyLock<[f32; 256]> = LazyLock::new(|| {
    std::array::from_fn(|letter| likelihood(letter.saturating_sub(b'!'.into()) as f32))
});

#[inline]
pub(crate) fn likelihood(cost: f32) -> f32 {
    (cost * (-0.1 * std::f32::consts::LN_10)).exp()
}

#[inline]
fn cost(likelihood: f32) -> f32 {
    -10.0 * likelihood.log10()
}

/// The cost of a mismatch over that of a match, ε/3 against 1 − ε, at this place of the read as
/// it lies on the forward strand. A read that has errors at its best is taken to be worse than its
/// qualities say.
#[inline]
pub(crate) fn mismatch_cost(
    read: &Read<'_>,
    least_errors: usize,
    strand: Strand,
    place: usize,
) -> f32 {
    let len = read.letters().len();
    let place = if strand == Strand::Forward { place } else { len - 1 - place };
    let quality = read.qualities().map_or(DEFAULT_QUALITY, |qualities| qualities[place]);
    let floor = ERROR_FLOOR + 0.5 * least_errors as f32 / len as f32;
    let error = (ERROR_RATES[usize::from(quality)] + floor).min(0.75);
    cost(error / 3.0 / (1.0 - error))
}

/// How likely it is, relative to the best location, that the origin was not among those found.
#[inline]
pub(crate) fn unseen(len: usize, least_errors: usize, max_errors: usize, text_len: usize) -> f32 {
    // A random read matches one given place with probability 4^-len.
    let chance_cost = 6.02 * len as f32 - TYPICAL_ERROR_COST * least_errors as f32;
    let by_chance = if chance_cost > 200.0 { 0.0 } else { likelihood(chance_cost.max(0.0)) };
    let past_the_limit = if least_errors == max_errors { PAST_THE_LIMIT } else { 0.0 };
    FOREIGN_SHARE * 2.0 * text_len as f32 * by_chance + past_the_limit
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
