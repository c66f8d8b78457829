use doocot_text::{Distance, Symbol};
use doocot_trie::TextIndex;

use crate::FilterError;

/// A pattern and its error limit.
#[derive(Clone, Copy, Debug)]
pub struct Query<'a> {
    symbols: &'a [Symbol],
    max_errors: usize,
}

impl<'a> Query<'a> {
    /// Asks for the matches of `symbols` within `max_errors`.
    #[inline]
    pub fn new(symbols: &'a [Symbol], max_errors: usize) -> Self {
        Self { symbols, max_errors }
    }

    /// The pattern.
    #[inline]
    pub fn symbols(&self) -> &'a [Symbol] {
        self.symbols
    }

    /// The error limit.
    #[inline]
    pub fn max_errors(&self) -> usize {
        self.max_errors
    }
}

/// A place where a query may match.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Candidate {
    query: usize,
    diagonal: Option<isize>,
}

impl Candidate {
    /// A seed that starts `pattern_offset` symbols into a query, and at `offset` in the text.
    #[inline]
    pub fn new(query: usize, pattern_offset: usize, offset: usize) -> Self {
        Self { query, diagonal: Some(offset.wrapping_sub(pattern_offset) as isize) }
    }

    /// Says that the filter rules out no place for a query, so the whole text must be scanned.
    #[inline]
    pub fn anywhere(query: usize) -> Self {
        Self { query, diagonal: None }
    }

    /// The query's place in its batch.
    #[inline]
    pub fn query(self) -> usize {
        self.query
    }

    /// The offset at which the pattern would start if the match had no gaps, which can lie before
    /// the text. `None` stands for [anywhere](Self::anywhere).
    ///
    /// For length m and k errors, a match on diagonal d lies within the offsets d − k to d + m + k.
    #[inline]
    pub fn diagonal(self) -> Option<isize> {
        self.diagonal
    }
}

/// A lossless filter. Implement it to run the mapper on a filter of your own.
///
/// The mapper asks for each strand in a query of its own, and may ask for a read several times, at
/// rising limits. Look seeds up with [`Trie::descend_batch`](crate::Trie::descend_batch), which
/// takes symbols and works on every index, and turn the nodes into candidates with
/// [`Trie::occurrences`](crate::Trie::occurrences). The guide of the `doocot` crate does that.
pub trait Filter {
    /// Reports candidates, in any order and perhaps more than once.
    ///
    /// For every substring of the text that is within a query's limit, a best alignment must
    /// touch the diagonal of one of the query's candidates. Queries come in batches so that their
    /// cache misses can overlap.
    ///
    /// # Errors
    ///
    /// What [`check`](Self::check) returns for any of the queries.
    fn candidates<I: TextIndex>(
        &self,
        index: &I,
        queries: &[Query<'_>],
        distance: Distance,
        report: impl FnMut(Candidate),
    ) -> Result<(), FilterError>;

    /// Whether the filter can be lossless for a query. The mapper gives those for which it cannot
    /// to [`Auto`](crate::Auto).
    fn check(&self, query: Query<'_>, distance: Distance) -> Result<(), FilterError> {
        let _ = (query, distance);
        Ok(())
    }
}
