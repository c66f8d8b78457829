use std::ops::Range;

use doocot_text::{Alphabet, Distance, Position, Symbol, Text};

use crate::{Match, Reach, Searcher, TextIndex, Trie, matches};

/// A node of a [`PatternTrie`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct PatternNode {
    /// The fork at or below the node.
    fork: usize,
    depth: usize,
}

/// The root, or a node at which patterns part or end. Only these are stored.
#[derive(Clone, Debug)]
struct Fork {
    depth: usize,
    /// Where its label starts in `symbols`.
    label: usize,
    /// The patterns below, as places in `sorted`. Those that end here come first.
    patterns: Range<usize>,
    ending: usize,
    children: Range<usize>,
}

/// A trie of patterns, which are numbered from 0 as they are given. A pattern may be empty, a
/// prefix of another, or equal to another.
///
/// Building it sorts the patterns. It stores their symbols and at most two nodes for each.
///
/// ```
/// use doocot_trie::{Alphabet, PatternTrie, Text};
///
/// let trie = PatternTrie::new(Alphabet::Bytes, ["pan", "pantry", "try"]);
/// let mut found = Vec::new();
/// trie.scan(&Text::bytes("a pantry"), |pattern, at| found.push((pattern, at.offset())));
/// assert_eq!(found, [(0, 2), (1, 2), (2, 5)]);
/// ```
#[derive(Clone, Debug)]
pub struct PatternTrie {
    alphabet: Alphabet,
    symbols: Vec<Symbol>,
    /// Where each pattern starts in `symbols`, and then their length.
    starts: Vec<usize>,
    /// The patterns' numbers in lexicographic order.
    sorted: Vec<usize>,
    forks: Vec<Fork>,
    /// For each fork, the first symbol on the way from its parent.
    first_symbols: Vec<Symbol>,
}

impl PatternTrie {
    /// The trie of patterns that are given as letters.
    pub fn new(alphabet: Alphabet, patterns: impl IntoIterator<Item = impl AsRef<[u8]>>) -> Self {
        let (mut symbols, mut starts) = (Vec::new(), vec![0]);
        for pattern in patterns {
            alphabet.encode_into(pattern.as_ref(), &mut symbols);
            starts.push(symbols.len());
        }
        Self::build(alphabet, symbols, starts)
    }

    /// The trie of patterns that are given as symbols. Codes outside the alphabet become the
    /// unknown symbol.
    pub fn from_symbols(
        alphabet: Alphabet,
        patterns: impl IntoIterator<Item = impl AsRef<[Symbol]>>,
    ) -> Self {
        let last = alphabet.unknown().unwrap_or(Symbol::new(u8::MAX));
        let (mut symbols, mut starts) = (Vec::new(), vec![0]);
        for pattern in patterns {
            symbols.extend(pattern.as_ref().iter().map(|&symbol| symbol.min(last)));
            starts.push(symbols.len());
        }
        Self::build(alphabet, symbols, starts)
    }

    fn build(alphabet: Alphabet, symbols: Vec<Symbol>, starts: Vec<usize>) -> Self {
        let pattern = |number: usize| &symbols[starts[number]..starts[number + 1]];
        let mut sorted: Vec<_> = (0..starts.len() - 1).collect();
        sorted.sort_by_key(|&number| pattern(number));
        let fork =
            |depth, label, patterns| Fork { depth, label, patterns, ending: 0, children: 0..0 };
        let mut forks = vec![fork(0, 0, 0..sorted.len())];
        let mut first_symbols = vec![Symbol::default()];
        let mut next = 0;
        while let Some(Fork { depth, patterns, .. }) = forks.get(next).cloned() {
            let below = &sorted[patterns.clone()];
            let ending = below.partition_point(|&number| pattern(number).len() == depth);
            let (first_child, mut start) = (forks.len(), patterns.start + ending);
            for group in below[ending..].chunk_by(|&a, &b| pattern(a)[depth] == pattern(b)[depth]) {
                let (first, last) = (pattern(group[0]), pattern(group[group.len() - 1]));
                let shared = first[depth..].iter().zip(&last[depth..]).take_while(|(a, b)| a == b);
                forks.push(fork(
                    depth + shared.count(),
                    starts[group[0]],
                    start..start + group.len(),
                ));
                first_symbols.push(first[depth]);
                start += group.len();
            }
            (forks[next].ending, forks[next].children) = (ending, first_child..forks.len());
            next += 1;
        }
        Self { alphabet, symbols, starts, sorted, forks, first_symbols }
    }

    /// The number of patterns.
    pub fn len(&self) -> usize {
        self.sorted.len()
    }

    /// Whether there is no pattern.
    pub fn is_empty(&self) -> bool {
        self.sorted.is_empty()
    }

    /// The symbols of a pattern.
    ///
    /// # Panics
    ///
    /// If there is no such pattern.
    #[inline]
    pub fn pattern(&self, number: usize) -> &[Symbol] {
        &self.symbols[self.starts[number]..self.starts[number + 1]]
    }

    /// The numbers of the patterns that equal the node's label, in ascending order.
    #[inline]
    pub fn patterns_ending_at(&self, node: PatternNode) -> &[usize] {
        let fork = &self.forks[node.fork];
        &self.patterns_below(node)[..if node.depth == fork.depth { fork.ending } else { 0 }]
    }

    /// The memory that the trie takes.
    pub fn size_in_bytes(&self) -> usize {
        size_of_val(&*self.forks)
            + size_of::<usize>() * (self.starts.len() + self.sorted.len())
            + self.symbols.len()
            + self.first_symbols.len()
    }

    /// Reports each exact occurrence of each pattern in a text that has no index, ordered by
    /// position and then by length. It walks down from every position, in O(nm) at worst.
    ///
    /// # Panics
    ///
    /// If the text has another alphabet.
    pub fn scan(&self, text: &Text, mut report: impl FnMut(usize, Position)) {
        assert_eq!(text.alphabet(), self.alphabet, "text and patterns differ in their alphabet");
        for start in 0..text.len() {
            let step = |&node: &PatternNode| {
                let symbol = text.get(start + node.depth).filter(|&s| self.alphabet.is_known(s))?;
                self.child(node, symbol)
            };
            for node in std::iter::successors(Some(self.root()), step) {
                for &pattern in self.patterns_ending_at(node) {
                    report(pattern, text.position(start));
                }
            }
        }
    }

    /// For each pattern, the matches of [`TextIndex::locate_within`], found by
    /// [multiple backtracking](Searcher::search_trie).
    ///
    /// # Panics
    ///
    /// If the index has another alphabet.
    pub fn locate_in<I: TextIndex + ?Sized>(
        &self,
        index: &I,
        max_errors: usize,
        distance: Distance,
    ) -> Vec<Vec<Match>> {
        // No best match has more errors than its pattern has symbols.
        let longest = self.forks.iter().map(|fork| fork.depth).max().unwrap_or(0);
        let max_errors = max_errors.min(longest);
        let mut hits = vec![Vec::new(); self.len()];
        Searcher::new().search_trie(index, self, max_errors, distance, Reach::End, |hit| {
            hits[hit.pattern()].push(hit);
        });
        let locate = |(number, hits): (usize, Vec<_>)| {
            matches::of_hits(index, &hits, self.pattern(number), max_errors, distance)
        };
        hits.into_iter().enumerate().map(locate).collect()
    }

    /// The patterns that start with the node's label, led by those that equal it.
    #[inline]
    pub(crate) fn patterns_below(&self, node: PatternNode) -> &[usize] {
        &self.sorted[self.forks[node.fork].patterns.clone()]
    }

    /// The symbols from the parent of a node down to its [`edge_end`](Self::edge_end).
    #[inline]
    pub(crate) fn edge_from(&self, node: PatternNode) -> &[Symbol] {
        let fork = &self.forks[node.fork];
        &self.symbols[fork.label..][node.depth - 1..fork.depth]
    }

    /// The first node from here on at which patterns part or end.
    #[inline]
    pub(crate) fn edge_end(&self, node: PatternNode) -> PatternNode {
        PatternNode { depth: self.forks[node.fork].depth, ..node }
    }

    /// The symbols of the node's children, and the fork of the first. The others follow it.
    #[inline]
    fn edges(&self, node: PatternNode) -> (&[Symbol], usize) {
        let fork = &self.forks[node.fork];
        if node.depth < fork.depth {
            (std::slice::from_ref(&self.symbols[fork.label + node.depth]), node.fork)
        } else {
            (&self.first_symbols[fork.children.clone()], fork.children.start)
        }
    }
}

impl Trie for PatternTrie {
    type Node = PatternNode;

    #[inline]
    fn alphabet(&self) -> Alphabet {
        self.alphabet
    }

    #[inline]
    fn root(&self) -> PatternNode {
        PatternNode { fork: 0, depth: 0 }
    }

    #[inline]
    fn child(&self, node: PatternNode, symbol: Symbol) -> Option<PatternNode> {
        let (symbols, first) = self.edges(node);
        let place = symbols.binary_search(&symbol).ok()?;
        Some(PatternNode { fork: first + place, depth: node.depth + 1 })
    }

    #[inline]
    fn depth(&self, node: PatternNode) -> usize {
        node.depth
    }

    fn label(&self, node: PatternNode) -> Vec<Symbol> {
        self.symbols[self.forks[node.fork].label..][..node.depth].to_vec()
    }

    #[inline]
    fn occurrence_count(&self, node: PatternNode) -> usize {
        self.forks[node.fork].patterns.len()
    }

    fn occurrences(&self, node: PatternNode, report: impl FnMut(usize)) {
        self.patterns_below(node).iter().copied().for_each(report);
    }

    #[inline]
    fn children(&self, node: PatternNode, mut visit: impl FnMut(Symbol, PatternNode)) {
        let (symbols, first) = self.edges(node);
        for (fork, &symbol) in (first..).zip(symbols) {
            visit(symbol, PatternNode { fork, depth: node.depth + 1 });
        }
    }

    #[inline]
    fn is_leaf(&self, node: PatternNode) -> bool {
        self.edges(node).0.is_empty()
    }
}
