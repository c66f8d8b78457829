use doocot_text::{Distance, Position, Symbol, Text};

use crate::{Match, Reach, Trie, Walk, matches};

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
        let mut counts = Vec::with_capacity(patterns.len());
        descend_groups(self, patterns, |_, walks| {
            counts.extend(walks.iter().map(|walk| match walk.node() {
                None => 0,
                Some(node) if walk.rest().is_empty() => self.occurrence_count(node),
                Some(node) => {
                    let mut count = 0;
                    self.occurrences(node, |start| {
                        count += usize::from(continues(self, walk, start))
                    });
                    count
                }
            }));
        });
        counts
    }

    /// Reports where each pattern starts, after its place in `patterns`, in any order.
    fn locate_batch(&self, patterns: &[impl AsRef<[u8]>], mut report: impl FnMut(usize, Position)) {
        let (mut places, mut nodes) = (Vec::new(), Vec::new());
        descend_groups(self, patterns, |first, walks| {
            places.clear();
            nodes.clear();
            for (place, walk) in walks.iter().enumerate() {
                places.extend(walk.node().map(|_| place));
                nodes.extend(walk.node());
            }
            self.occurrences_batch(&nodes, |found, start| {
                let walk = &walks[places[found]];
                if walk.rest().is_empty() || continues(self, walk, start) {
                    report(first + places[found], self.text().position(start));
                }
            });
        });
    }
}

/// Walks the patterns down in groups, and hands over each group after its first pattern's place.
fn descend_groups<I: TextIndex + ?Sized>(
    index: &I,
    patterns: &[impl AsRef<[u8]>],
    mut finish: impl FnMut(usize, &[Walk<'_, I::Node>]),
) {
    const GROUP: usize = 512;
    let mut symbols = Vec::new();
    for (number, group) in patterns.chunks(GROUP).enumerate() {
        symbols.clear();
        group
            .iter()
            .for_each(|pattern| index.alphabet().encode_into(pattern.as_ref(), &mut symbols));
        let mut rest = symbols.as_slice();
        let mut take = |len| rest.split_off(..len).unwrap_or_default();
        let mut walks: Vec<_> = group
            .iter()
            .map(|pattern| Walk::new(index.root(), take(pattern.as_ref().len())))
            .collect();
        index.descend_batch(&mut walks, Reach::End);
        finish(number * GROUP, &walks);
    }
}

/// Whether the text goes on with the symbols that a cut trie could not follow.
fn continues<I: TextIndex + ?Sized>(index: &I, walk: &Walk<'_, I::Node>, start: usize) -> bool {
    let (text, depth) = (index.text(), walk.node().map_or(0, |node| index.depth(node)));
    let agrees = |(&symbol, offset): (&Symbol, usize)| {
        text.get(offset).is_some_and(|found| text.alphabet().matches(found, symbol))
    };
    walk.rest().iter().zip(start + depth..).all(agrees)
}
