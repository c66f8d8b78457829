//! Multiple backtracking: a trie of patterns against another trie.

use doocot_text::{Distance, Symbol};

use super::spent::{Queue, Spent, WALKS};
use super::stack::Stack;
use super::trail::Trail;
use super::{Hit, Searcher, stops_at};
use crate::{PatternNode, PatternTrie, Reach, Trie};

/// A prefix of some patterns that is within the limit of the label at hand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Active {
    prefix: PatternNode,
    errors: usize,
}

impl<Node: Copy> Searcher<Node> {
    /// Searches all patterns of a trie within `max_errors`, with the hits and the promises of
    /// [`search_batch`](Self::search_batch). A prefix that patterns share is searched once.
    ///
    /// This is the multiple backtracking of Siragusa, Weese and Reinert (2013), extended to edit
    /// distance: each node of `trie` carries the prefixes that are within the limit of its label.
    /// It pays when the patterns are so many that they share much of their length.
    ///
    /// # Panics
    ///
    /// If the two tries differ in their alphabet.
    pub fn search_trie<T: Trie<Node = Node> + ?Sized>(
        &mut self,
        trie: &T,
        patterns: &PatternTrie,
        max_errors: usize,
        distance: Distance,
        reach: Reach,
        report: impl FnMut(Hit<Node>),
    ) {
        assert_eq!(trie.alphabet(), patterns.alphabet(), "the tries differ in their alphabet");
        let Self { sets: [stack, chunk], spent_in_trie: spent, .. } = self;
        stack.clear();
        spent.waiting.clear();
        if patterns.is_empty() {
            return;
        }
        let mut run = Run { trie, patterns, max_errors, distance, reach, report };
        run.activate(Active { prefix: patterns.root(), errors: 0 }, &mut stack.cells);
        run.arrive(trie.root(), Trail::at_depth(0), &[], stack, &mut spent.waiting);
        while stack.pop_chunk(chunk) {
            trie.children_batch(chunk.nodes(), |parent, symbol, child| {
                let (trail, above) = chunk.get(parent);
                above.iter().for_each(|&active| run.step(active, symbol, &mut stack.cells));
                run.arrive(
                    child,
                    trail.then(symbol, trie.alphabet()),
                    above,
                    stack,
                    &mut spent.waiting,
                );
            });
            run.finish_spent(spent, WALKS);
        }
        run.finish_spent(spent, 1);
    }
}

struct Run<'a, T: ?Sized, Report> {
    trie: &'a T,
    patterns: &'a PatternTrie,
    max_errors: usize,
    distance: Distance,
    reach: Reach,
    report: Report,
}

impl<T: Trie + ?Sized, Report: FnMut(Hit<T::Node>)> Run<'_, T, Report> {
    /// Adds a prefix, and under edit distance the longer ones that skipping symbols reaches.
    fn activate(&self, active: Active, set: &mut Vec<Active>) {
        let mut next = set.len();
        set.push(active);
        while let (Distance::Edit, Some(&Active { prefix, errors })) =
            (self.distance, set.get(next))
        {
            if errors < self.max_errors {
                let errors = errors + 1;
                self.patterns.children(prefix, |_, prefix| set.push(Active { prefix, errors }));
            }
            next += 1;
        }
    }

    /// Adds what becomes of an active prefix when the label grows by `symbol`.
    fn step(&self, Active { prefix, errors }: Active, symbol: Symbol, set: &mut Vec<Active>) {
        let alphabet = self.patterns.alphabet();
        if errors == self.max_errors {
            let longer = self.patterns.child(prefix, symbol).filter(|_| alphabet.is_known(symbol));
            return set.extend(longer.map(|prefix| Active { prefix, errors }));
        }
        if self.distance == Distance::Edit {
            set.push(Active { prefix, errors: errors + 1 });
        }
        self.patterns.children(prefix, |wanted, prefix| {
            if alphabet.matches(wanted, symbol) {
                self.activate(Active { prefix, errors }, set);
            } else {
                // Skipping after a mismatch costs the same as before it, which is already active.
                set.push(Active { prefix, errors: errors + 1 });
            }
        });
    }

    /// Judges a node by its active prefixes, which are the stack's draft. `above` are its parent's.
    fn arrive(
        &mut self,
        node: T::Node,
        trail: Trail,
        above: &[Active],
        stack: &mut Stack<T::Node, Trail, Active>,
        spent: &mut Vec<Spent<T::Node, PatternNode>>,
    ) {
        let (start, edit) = (stack.draft_start(), self.distance == Distance::Edit);
        let set = &mut stack.cells;
        if edit {
            set[start..].sort_unstable();
        }
        let stops = stops_at(self.trie, node, self.reach);
        // Under edit distance, a spent prefix may yet be overtaken by one with errors to spare.
        let keeps_spent = edit && set[start..].iter().any(|a| a.errors < self.max_errors);
        let (mut kept, mut previous) = (start, None);
        for place in start..set.len() {
            let Active { prefix, errors } = set[place];
            if previous.replace(prefix) == Some(prefix) {
                continue;
            }
            let ending = self.patterns.patterns_ending_at(prefix);
            let matched_above = || above.binary_search_by_key(&prefix, |a| a.prefix).is_ok();
            if !(ending.is_empty() || (edit && self.reach == Reach::Rare && matched_above())) {
                self.report_all(ending, node, errors, false);
            }
            if stops {
                let all = self.patterns.patterns_below(prefix);
                let can_grow = edit && errors < self.max_errors && self.reach == Reach::End;
                self.report_all(
                    &all[if can_grow { 0 } else { ending.len() }..],
                    node,
                    errors,
                    true,
                );
            } else if errors == self.max_errors && !keeps_spent {
                self.patterns.children(prefix, |_, place| spent.push(Spent { node, trail, place }));
            } else if edit || !self.patterns.is_leaf(prefix) {
                set[kept] = set[place];
                kept += 1;
            }
        }
        set.truncate(kept);
        if kept > start {
            stack.push(node, trail);
        }
    }

    /// Walks branches down until fewer than `keep` wait. Each stands before the last symbol of its
    /// prefix, and goes on to where the patterns part or end.
    fn finish_spent(&mut self, spent: &mut Queue<T::Node, PatternNode>, keep: usize) {
        let (patterns, errors) = (self.patterns, self.max_errors);
        while spent.waiting.len() >= keep {
            let edge = |prefix| patterns.edge_from(prefix);
            spent.descend(
                self.trie,
                self.reach,
                edge,
                |Spent { node, trail, place }, open, waiting| {
                    if open {
                        return self.report_all(patterns.patterns_below(place), node, errors, true);
                    }
                    let prefix = patterns.edge_end(place);
                    self.report_all(patterns.patterns_ending_at(prefix), node, errors, false);
                    let trail =
                        edge(place).iter().fold(trail, |t, &s| t.then(s, patterns.alphabet()));
                    patterns
                        .children(prefix, |_, place| waiting.push(Spent { node, trail, place }));
                },
            );
        }
    }

    fn report_all(&mut self, patterns: &[usize], node: T::Node, errors: usize, open: bool) {
        patterns.iter().for_each(|&pattern| (self.report)(Hit { pattern, node, errors, open }));
    }
}
