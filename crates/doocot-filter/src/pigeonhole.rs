use doocot_text::Distance;
use doocot_trie::TextIndex;

use crate::partition::{self, Grid};
use crate::seeds::Seeds;
use crate::{Candidate, Filter, FilterError, Query};

/// The pigeonhole filter: of k + 1 disjoint pieces of a pattern, one is free of errors.
///
/// It refuses a pattern that is no longer than k, with [`FilterError::TooManyPieces`].
#[derive(Clone, Copy, Debug, Default)]
pub struct Pigeonhole {
    by_frequency: bool,
}

impl Pigeonhole {
    /// Cuts a pattern into equal pieces, and searches them in O(m) steps.
    pub fn new() -> Self {
        Self::default()
    }

    /// Chooses the pieces that occur least often (Xin et al., "Optimal seed solver", 2016), among
    /// those that start and end on a grid four times as fine as the equal pieces. That takes up to
    /// twelve times the steps, and gives far fewer candidates in a repetitive text.
    pub fn by_frequency() -> Self {
        Self { by_frequency: true }
    }
}

impl Filter for Pigeonhole {
    fn candidates<I: TextIndex>(
        &self,
        index: &I,
        queries: &[Query<'_>],
        distance: Distance,
        report: impl FnMut(Candidate),
    ) -> Result<(), FilterError> {
        queries.iter().try_for_each(|&query| self.check(query, distance))?;
        let grid =
            |number: usize| Grid::new(number, queries[number], 4).filter(|_| self.by_frequency);
        let grids: Vec<Grid> = (0..queries.len()).filter_map(grid).collect();
        let mut seeds = Seeds::equal(
            index,
            queries,
            (0..queries.len()).filter(|&number| grid(number).is_none()),
        );
        seeds.append(partition::rarest(index, queries, &grids));
        seeds.report(index, report);
        Ok(())
    }

    fn check(&self, query: Query<'_>, _: Distance) -> Result<(), FilterError> {
        let (len, pieces) = (query.symbols().len(), query.max_errors().saturating_add(1));
        if pieces <= len { Ok(()) } else { Err(FilterError::TooManyPieces { pieces, len }) }
    }
}
