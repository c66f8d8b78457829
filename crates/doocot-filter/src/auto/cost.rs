//! What approximate seeds would cost in a random text. The unit is checking one candidate.

use doocot_text::Distance;
use doocot_trie::TextIndex;

use crate::Query;
use crate::seeds::{Piece, equal_part};

/// Visiting one node while backtracking.
const NODE_COST: f64 = 1.0;
/// A plan is tried if it should cost less than this share of the candidates at hand. It is well
/// below 1 because a repeat makes the search dearer than the model says, and leaves candidates.
const GAIN: f64 = 0.3;
/// Scanning this many symbols costs one candidate.
const SCANNED_PER_CANDIDATE: usize = 16;
/// No search with errors costs less than this many candidates, even in a small text.
const LEAST_SEARCH_COST: usize = 256;
/// Backtracking with more errors is never the cheapest way.
const MAX_PIECE_ERRORS: usize = 6;
/// The extra symbols that make a piece with one more error about as rare as the others.
const SYMBOLS_PER_ERROR: usize = 3;

/// A pattern cut into pieces whose limits, with 1 for each piece, add up to k + 1.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Plan {
    len: usize,
    max_errors: usize,
    count: usize,
}

impl Plan {
    /// From 1 to k + 1 pieces of a pattern that is longer than k.
    pub(crate) fn new(query: Query<'_>, count: usize) -> Self {
        Self { len: query.symbols().len(), max_errors: query.max_errors(), count }
    }

    /// The higher limits go to the last pieces.
    pub(crate) fn pieces(self, query: usize) -> impl Iterator<Item = Piece> {
        let (least, higher) =
            ((self.max_errors + 1) / self.count - 1, (self.max_errors + 1) % self.count);
        let spare = self.len - (self.max_errors + 1);
        let bonus = SYMBOLS_PER_ERROR.min(1 + spare / higher.max(1));
        (0..self.count).map(move |number| {
            let higher_before = |number: usize| number.saturating_sub(self.count - higher);
            let part = equal_part(self.len - bonus * higher, self.count, number);
            let range = part.start + bonus * higher_before(number)
                ..part.end + bonus * higher_before(number + 1);
            Piece { query, range, max_errors: least + usize::from(number >= self.count - higher) }
        })
    }
}

pub(crate) struct CostModel {
    text_len: usize,
    alphabet_size: f64,
    /// The distinct ways to make one error at one place.
    variants: f64,
    max_depth: usize,
}

impl CostModel {
    pub(crate) fn new(index: &impl TextIndex, distance: Distance) -> Self {
        // A text of bytes seldom uses them all.
        let alphabet_size = index.alphabet().size().min(24) as f64;
        let variants = match distance {
            Distance::Hamming => alphabet_size - 1.0,
            Distance::Edit => 2.0 * alphabet_size - 1.5,
        };
        Self {
            text_len: index.text().len(),
            alphabet_size,
            variants,
            max_depth: index.max_depth().unwrap_or(usize::MAX),
        }
    }

    /// The cost of scanning the whole text.
    pub(super) fn scan(&self) -> usize {
        self.text_len / SCANNED_PER_CANDIDATE + 2000
    }

    /// The cheapest plan with fewer pieces than the `tried` one, if it is worth a try against
    /// this many candidates.
    pub(crate) fn plan(
        &self,
        query: Query<'_>,
        tried: Option<Plan>,
        candidates: usize,
    ) -> Option<Plan> {
        if candidates < LEAST_SEARCH_COST {
            return None;
        }
        let (len, max_errors) = (query.symbols().len(), query.max_errors());
        // Candidates that come by chance are gone for sure with longer pieces.
        let pieces = max_errors as f64 + 1.0;
        let by_chance = match tried {
            None => pieces * self.text_len as f64 * self.alphabet_size.powf(-(len as f64) / pieces),
            Some(_) => 0.0,
        };
        let candidates = candidates as f64;
        let mut best =
            (GAIN * candidates + (1.0 - GAIN) * by_chance.min(candidates)).min(self.scan() as f64);
        let mut chosen = None;
        for piece_errors in 1..=MAX_PIECE_ERRORS.min(max_errors) {
            let plan = Plan { len, max_errors, count: (max_errors + 1).div_ceil(piece_errors + 1) };
            if tried.is_none_or(|tried| plan.count < tried.count) {
                let mut costs =
                    plan.pieces(0).map(|piece| self.piece(piece.range.len(), piece.max_errors));
                if let Some(cost) =
                    costs.try_fold(0.0, |sum, cost| Some(sum + cost).filter(|&sum| sum < best))
                {
                    (best, chosen) = (cost, Some(plan));
                }
            }
        }
        chosen
    }

    /// The nodes that a piece's search visits, and the candidates that it leaves by chance.
    fn piece(&self, len: usize, max_errors: usize) -> f64 {
        // The strings of the current depth with exactly 0, 1, ... errors.
        let mut strings = [0.0; MAX_PIECE_ERRORS + 1];
        strings[0] = 1.0;
        let (mut nodes, mut occurrences) = (0.0, self.text_len as f64);
        for _ in 0..len.min(self.max_depth) {
            (1..=max_errors)
                .rev()
                .for_each(|errors| strings[errors] += self.variants * strings[errors - 1]);
            occurrences /= self.alphabet_size;
            nodes += strings.iter().sum::<f64>() * occurrences.min(1.0);
            if occurrences < 0.01 {
                return NODE_COST * nodes;
            }
        }
        NODE_COST * nodes + strings.iter().sum::<f64>() * occurrences
    }
}
