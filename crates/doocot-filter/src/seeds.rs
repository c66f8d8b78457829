//! Searches pieces of queries in an index, and turns their occurrences into candidates.

use std::ops::Range;

use doocot_text::Distance;
use doocot_trie::{Reach, Searcher, TextIndex, Walk};

use crate::{Candidate, Query};

/// A part of a query's pattern, to be searched within a limit of its own.
#[derive(Clone, Debug)]
pub(crate) struct Piece {
    pub(crate) query: usize,
    pub(crate) range: Range<usize>,
    pub(crate) max_errors: usize,
}

/// The `number`-th of `count` parts of `0..len` whose lengths differ by at most 1.
#[inline]
pub(crate) fn equal_part(len: usize, count: usize, number: usize) -> Range<usize> {
    len * number / count..len * (number + 1) / count
}

/// Nodes whose occurrences are candidates, each with its query and its offset in the pattern.
#[derive(Debug)]
pub(crate) struct Seeds<Node> {
    nodes: Vec<Node>,
    origins: Vec<(usize, usize)>,
}

impl<Node: Copy> Seeds<Node> {
    pub(crate) fn new() -> Self {
        Self { nodes: Vec::new(), origins: Vec::new() }
    }

    #[inline]
    pub(crate) fn push(&mut self, query: usize, pattern_offset: usize, node: Node) {
        self.nodes.push(node);
        self.origins.push((query, pattern_offset));
    }

    /// The k + 1 equal pieces of each chosen query, which must be longer than k, without errors.
    pub(crate) fn equal<I: TextIndex<Node = Node>>(
        index: &I,
        queries: &[Query<'_>],
        chosen: impl Iterator<Item = usize> + Clone,
    ) -> Self {
        let total = chosen.clone().map(|query| queries[query].max_errors() + 1).sum();
        let (mut walks, mut origins) = (Vec::with_capacity(total), Vec::with_capacity(total));
        let root = index.root();
        for query in chosen {
            let (symbols, count) = (queries[query].symbols(), queries[query].max_errors() + 1);
            let mut start = 0;
            for number in 0..count {
                let end = equal_part(symbols.len(), count, number).end;
                origins.push((query, start));
                walks.push(Walk::new(root, &symbols[start..end]));
                start = end;
            }
        }
        index.descend_batch(&mut walks, Reach::Rare);
        // Half of all seeds fail, unpredictably, so these are dropped without a branch.
        let (mut nodes, mut kept) = (vec![root; total], 0);
        for (i, walk) in walks.iter().enumerate() {
            (nodes[kept], origins[kept]) = (walk.node().unwrap_or(root), origins[i]);
            kept += usize::from(walk.node().is_some());
        }
        nodes.truncate(kept);
        origins.truncate(kept);
        Self { nodes, origins }
    }

    /// The pieces, each searched on its own by backtracking.
    pub(crate) fn approximate<I: TextIndex<Node = Node>>(
        index: &I,
        queries: &[Query<'_>],
        pieces: &[Piece],
        distance: Distance,
    ) -> Self {
        let pattern = |piece: &Piece| {
            (&queries[piece.query].symbols()[piece.range.clone()], piece.max_errors)
        };
        let patterns: Vec<_> = pieces.iter().map(pattern).collect();
        let mut seeds = Self::new();
        Searcher::new().search_batch(index, &patterns, distance, Reach::Rare, |hit| {
            let piece = &pieces[hit.pattern()];
            seeds.push(piece.query, piece.range.start, hit.node());
        });
        seeds
    }

    /// Each seed's query, and the number of its candidates.
    pub(crate) fn counts<I: TextIndex<Node = Node>>(
        &self,
        index: &I,
    ) -> impl Iterator<Item = (usize, usize)> {
        self.origins
            .iter()
            .zip(&self.nodes)
            .map(|(&(query, _), &node)| (query, index.occurrence_count(node)))
    }

    pub(crate) fn retain(&mut self, keeps_query: impl Fn(usize) -> bool) {
        let mut origins = self.origins.iter();
        self.nodes.retain(|_| origins.next().is_some_and(|&(query, _)| keeps_query(query)));
        self.origins.retain(|&(query, _)| keeps_query(query));
    }

    /// Takes out the seeds of some queries, which are given in order.
    pub(crate) fn split_off(&mut self, queries: &[usize]) -> Self {
        let mut taken = Self::new();
        if let Some(&last) = queries.last() {
            let mut is_taken = vec![false; last + 1];
            queries.iter().for_each(|&query| is_taken[query] = true);
            let is_taken = |query: usize| query <= last && is_taken[query];
            let seeds =
                self.origins.iter().zip(&self.nodes).filter(|&(&(query, _), _)| is_taken(query));
            seeds.for_each(|(&(query, pattern_offset), &node)| {
                taken.push(query, pattern_offset, node)
            });
            self.retain(|query| !is_taken(query));
        }
        taken
    }

    pub(crate) fn append(&mut self, mut other: Self) {
        self.nodes.append(&mut other.nodes);
        self.origins.append(&mut other.origins);
    }

    /// Visits each occurrence of each seed: the query, and the offsets in its pattern and the text.
    pub(crate) fn occurrences<I: TextIndex<Node = Node>>(
        &self,
        index: &I,
        mut visit: impl FnMut(usize, usize, usize),
    ) {
        index.occurrences_batch(
            &self.nodes,
            #[inline(always)]
            |seed, offset| {
                let (query, pattern_offset) = self.origins[seed];
                visit(query, pattern_offset, offset);
            },
        );
    }

    pub(crate) fn report<I: TextIndex<Node = Node>>(
        &self,
        index: &I,
        mut report: impl FnMut(Candidate),
    ) {
        self.occurrences(
            index,
            #[inline(always)]
            |query, pattern_offset, offset| report(Candidate::new(query, pattern_offset, offset)),
        );
    }
}
