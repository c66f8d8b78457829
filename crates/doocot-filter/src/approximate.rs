use doocot_text::Distance;
use doocot_trie::{PatternTrie, Reach, Searcher, TextIndex};

use crate::auto::{CostModel, Plan};
use crate::seeds::{Piece, Seeds};
use crate::{Candidate, Filter, FilterError, Query};

/// Approximate seeds: fewer and longer pieces than [`Pigeonhole`](crate::Pigeonhole) has, each
/// searched with errors (Siragusa, Weese and Reinert, "Fast and accurate read mapping with
/// approximate seeds and multiple backtracking", 2013).
///
/// Of s pieces whose limits add up to k + 1 − s, one is within its limit. Under edit distance the
/// pieces are searched with indels too. A piece with e errors and length l costs O((lσ)^e)
/// branches, which pays where exact pieces would be so short that they occur by chance.
///
/// ```
/// use doocot_filter::{Approximate, Distance, Filter, Query};
/// use doocot_fm::{Alphabet, FmIndex};
///
/// let index = FmIndex::new("any_annealing");
/// let pattern = Alphabet::Bytes.encode_all("annual");
/// let filter = Approximate::new().pieces(2).multiple_backtracking(true);
/// let mut diagonals = Vec::new();
/// filter.candidates(&index, &[Query::new(&pattern, 2)], Distance::Edit, |candidate| {
///     diagonals.extend(candidate.diagonal());
/// })?;
/// assert!(diagonals.contains(&4));
/// # Ok::<(), doocot_filter::FilterError>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
#[must_use]
pub struct Approximate {
    pieces: Option<usize>,
    multiple_backtracking: bool,
}

/// Pieces that are searched one by one go in groups, since each can leave thousands of nodes.
const GROUP: usize = 256;

impl Approximate {
    /// Takes any query, and cuts it into the pieces with errors that would cost least in a random
    /// text. Where a scan of the text costs less, it asks for that.
    pub fn new() -> Self {
        Self::default()
    }

    /// Cuts every pattern into this many pieces, or into k + 1 if that is fewer. The filter then
    /// refuses a pattern that is no longer than k or shorter than `count`, and a `count` of 0.
    pub fn pieces(self, count: usize) -> Self {
        Self { pieces: Some(count), ..self }
    }

    /// Whether the pieces of a batch are searched together, as a trie, and not one by one. That
    /// gains only on batches so large that the pieces share long prefixes. It is off by default.
    pub fn multiple_backtracking(self, together: bool) -> Self {
        Self { multiple_backtracking: together, ..self }
    }

    fn plan(&self, model: &CostModel, query: Query<'_>) -> Option<Plan> {
        match (self.pieces, query.max_errors()) {
            (_, max_errors) if query.symbols().len() <= max_errors => None,
            (Some(count), max_errors) => Some(Plan::new(query, count.min(max_errors + 1))),
            (None, 0) => Some(Plan::new(query, 1)),
            (None, _) => model.plan(query, None, usize::MAX),
        }
    }
}

impl Filter for Approximate {
    fn candidates<I: TextIndex>(
        &self,
        index: &I,
        queries: &[Query<'_>],
        distance: Distance,
        mut report: impl FnMut(Candidate),
    ) -> Result<(), FilterError> {
        queries.iter().try_for_each(|&query| self.check(query, distance))?;
        let (model, mut pieces) = (CostModel::new(index, distance), Vec::new());
        for (number, &query) in queries.iter().enumerate() {
            match self.plan(&model, query) {
                Some(plan) => pieces.extend(plan.pieces(number)),
                None => report(Candidate::anywhere(number)),
            }
        }
        if self.multiple_backtracking {
            pieces.sort_by_key(|piece| piece.max_errors);
            for pieces in pieces.chunk_by(|a, b| a.max_errors == b.max_errors) {
                search_together(index, queries, pieces, distance, &mut report);
            }
        } else {
            for pieces in pieces.chunks(GROUP) {
                Seeds::approximate(index, queries, pieces, distance).report(index, &mut report);
            }
        }
        Ok(())
    }

    fn check(&self, query: Query<'_>, _: Distance) -> Result<(), FilterError> {
        let Some(count) = self.pieces else { return Ok(()) };
        let (len, max_errors) = (query.symbols().len(), query.max_errors());
        match count {
            0 => Err(FilterError::Zero { parameter: "the number of pieces" }),
            pieces if pieces > len => Err(FilterError::TooManyPieces { pieces, len }),
            _ if max_errors >= len => Err(FilterError::TooManyErrors { max_errors, len }),
            _ => Ok(()),
        }
    }
}

/// Multiple backtracking for some pieces that have one limit.
fn search_together<I: TextIndex>(
    index: &I,
    queries: &[Query<'_>],
    pieces: &[Piece],
    distance: Distance,
    report: &mut impl FnMut(Candidate),
) {
    const HELD_SEEDS: usize = 1 << 14;
    let symbols = pieces.iter().map(|piece| &queries[piece.query].symbols()[piece.range.clone()]);
    let trie = PatternTrie::from_symbols(index.alphabet(), symbols);
    let (mut seeds, mut found) = (Seeds::new(), 0_usize);
    Searcher::new().search_trie(index, &trie, pieces[0].max_errors, distance, Reach::Rare, |hit| {
        let piece = &pieces[hit.pattern()];
        seeds.push(piece.query, piece.range.start, hit.node());
        found += 1;
        if found.is_multiple_of(HELD_SEEDS) {
            std::mem::replace(&mut seeds, Seeds::new()).report(index, &mut *report);
        }
    });
    seeds.report(index, report);
}
