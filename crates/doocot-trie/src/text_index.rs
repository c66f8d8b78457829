use doocot_text::{Distance, Position, Text};

use crate::{Match, Trie, exact, matches};

/// A [`Trie`] of the suffixes of a text that it keeps. Filters and the mapper run on any.
///
/// The provided methods are searches, with patterns given as letters. A pattern with a letter
/// outside the alphabet has no exact occurrence. The empty pattern occurs before every symbol
/// and at the end of every sequence.
pub trait TextIndex: Trie {
    /// The indexed text.
    fn text(&self) -> &Text;

    /// How often the pattern occurs.
    fn count(&self, pattern: impl AsRef<[u8]>) -> usize {
        self.count_batch(&[pattern])[0]
    }

    /// Where the pattern starts, in ascending order.
    fn locate(&self, pattern: impl AsRef<[u8]>) -> Vec<Position> {
        let mut positions = Vec::new();
        self.locate_batch(&[pattern], |_, position| positions.push(position));
        positions.sort_unstable();
        positions
    }

    /// The best match at each position where one within `max_errors` starts, in ascending order.
    ///
    /// This is backtracking, which suits short patterns and few errors; see
    /// [`Searcher::search_batch`](crate::Searcher::search_batch). A filter is faster on long ones.
    fn locate_within(
        &self,
        pattern: impl AsRef<[u8]>,
        max_errors: usize,
        distance: Distance,
    ) -> Vec<Match> {
        matches::by_backtracking(self, pattern.as_ref(), max_errors, distance)
    }

    /// How often each pattern occurs. On a large text, this is several times as fast as
    /// [`count`](Self::count) in a loop.
    fn count_batch(&self, patterns: &[impl AsRef<[u8]>]) -> Vec<usize> {
        exact::count(self, patterns)
    }

    /// Reports where each pattern starts, after its place in `patterns`, in any order.
    fn locate_batch(&self, patterns: &[impl AsRef<[u8]>], mut report: impl FnMut(usize, Position)) {
        exact::locate(self, patterns, |place, start| report(place, self.text().position(start)));
    }
}
