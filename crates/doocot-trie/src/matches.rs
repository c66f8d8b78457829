//! From the nodes of a search to positions in the text.

use doocot_text::{Alphabet, Distance, Position, Symbol, Text};

use crate::{Hit, Reach, Searcher, TextIndex, Trie};

/// The best match that starts at some position: the shortest of those with the fewest errors.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Match {
    position: Position,
    errors: usize,
    len: usize,
}

impl Match {
    /// Where the match starts.
    pub fn position(&self) -> Position {
        self.position
    }

    /// The offsets that it covers within its sequence.
    pub fn range(&self) -> std::ops::Range<usize> {
        self.position.offset()..self.position.offset() + self.len
    }

    /// Its distance to the pattern.
    pub fn errors(&self) -> usize {
        self.errors
    }
}

pub(crate) fn by_backtracking<I: TextIndex + ?Sized>(
    index: &I,
    pattern: &[u8],
    max_errors: usize,
    distance: Distance,
) -> Vec<Match> {
    // No best match has more errors than the pattern has symbols.
    let max_errors = max_errors.min(pattern.len());
    let mut hits = Vec::new();
    crate::search(index, pattern, max_errors, distance, |hit| hits.push(hit));
    of_hits(index, &hits, &index.alphabet().encode_all(pattern), max_errors, distance)
}

/// Locates the hits of one pattern, and decides the open ones in the text.
pub(crate) fn of_hits<I: TextIndex + ?Sized>(
    index: &I,
    hits: &[Hit<I::Node>],
    pattern: &[Symbol],
    max_errors: usize,
    distance: Distance,
) -> Vec<Match> {
    let (text, nodes) = (index.text(), Vec::from_iter(hits.iter().map(Hit::node)));
    let (mut matches, mut undecided) = (Vec::new(), Vec::new());
    let mut add = |start, errors, len| {
        matches.push(Match { position: text.position(start), errors, len });
    };
    index.occurrences_batch(&nodes, |place, start| match hits[place] {
        hit if hit.is_open() => undecided.push(start),
        hit => add(start, hit.errors(), index.depth(hit.node())),
    });
    undecided.sort_unstable();
    undecided.dedup();
    let (mut searcher, patterns) = (Searcher::new(), [(pattern, max_errors)]);
    for start in undecided {
        searcher.search_batch(&Suffix { text, start }, &patterns, distance, Reach::End, |hit| {
            add(start, hit.errors(), hit.node());
        });
    }
    matches.sort_unstable();
    matches.dedup_by_key(|found| found.position);
    matches
}

/// One suffix of a text as a trie without branches. A node is its depth.
struct Suffix<'a> {
    text: &'a Text,
    start: usize,
}

impl Trie for Suffix<'_> {
    type Node = usize;

    fn alphabet(&self) -> Alphabet {
        self.text.alphabet()
    }

    fn root(&self) -> usize {
        0
    }

    fn child(&self, depth: usize, symbol: Symbol) -> Option<usize> {
        (self.text.get(self.start + depth) == Some(symbol)).then_some(depth + 1)
    }

    fn depth(&self, depth: usize) -> usize {
        depth
    }

    fn label(&self, depth: usize) -> Vec<Symbol> {
        (self.start..self.start + depth).filter_map(|offset| self.text.get(offset)).collect()
    }

    fn occurrence_count(&self, _: usize) -> usize {
        1
    }

    fn occurrences(&self, _: usize, mut report: impl FnMut(usize)) {
        report(self.start);
    }

    fn children(&self, depth: usize, mut visit: impl FnMut(Symbol, usize)) {
        if let Some(symbol) = self.text.get(self.start + depth) {
            visit(symbol, depth + 1);
        }
    }
}
