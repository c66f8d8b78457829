//! Branches that have no error left, and go on as exact searches.

use doocot_text::Symbol;

use super::trail::{Respelled, Trail};
use super::{Hit, Task};
use crate::{Reach, Trie, Walk};

/// How many walks the trie gets at once.
pub(super) const WALKS: usize = 256;

/// A node, and the place in the patterns from which the rest must match exactly.
#[derive(Clone, Copy, Debug)]
pub(super) struct Spent<Node, Place> {
    pub(super) node: Node,
    pub(super) trail: Trail,
    pub(super) place: Place,
}

/// A pattern's number and an offset in it.
pub(super) type InPattern = (usize, usize);

/// The spent branches that wait until there are enough for a batch.
#[derive(Clone, Debug)]
pub(super) struct Queue<Node, Place> {
    pub(super) waiting: Vec<Spent<Node, Place>>,
    buffers: Vec<Respelled>,
}

impl<Node, Place> Default for Queue<Node, Place> {
    fn default() -> Self {
        Self { waiting: Vec::new(), buffers: Vec::new() }
    }
}

impl<Node: Copy, Place: Copy> Queue<Node, Place> {
    /// Takes the topmost branches and walks each along its `symbols`. `arrive` gets those that did
    /// not fail, with their new node and whether they stopped early, and may add new branches.
    pub(super) fn descend<'a, T: Trie<Node = Node> + ?Sized>(
        &mut self,
        trie: &T,
        reach: Reach,
        symbols: impl Fn(Place) -> &'a [Symbol],
        mut arrive: impl FnMut(Spent<Node, Place>, bool, &mut Vec<Spent<Node, Place>>),
    ) {
        let Self { waiting, buffers } = self;
        let taken = waiting.len().saturating_sub(WALKS)..waiting.len();
        buffers.resize(buffers.len().max(taken.len()), [Symbol::default(); _]);
        let (root, lookup_depth) = (trie.root(), trie.lookup_depth());
        let mut walks = [Walk::new(root, &[]); WALKS];
        let walks = &mut walks[..taken.len()];
        for ((walk, branch), buffer) in walks.iter_mut().zip(&waiting[taken.clone()]).zip(buffers) {
            let rest = symbols(branch.place);
            *walk = match branch.trail.respell(rest, lookup_depth, buffer) {
                Some(whole) => Walk::new(root, whole),
                None => Walk::new(branch.node, rest),
            };
        }
        trie.descend_batch(walks, reach);
        for (walk, branch) in walks.iter().zip(taken.clone()) {
            if let Some(node) = walk.node() {
                arrive(Spent { node, ..waiting[branch] }, !walk.rest().is_empty(), waiting);
            }
        }
        waiting.drain(taken);
    }
}

impl<T: Trie + ?Sized> Task<'_, T> {
    /// Finishes branches until fewer than `keep` wait.
    pub(super) fn finish_spent(
        &self,
        spent: &mut Queue<T::Node, InPattern>,
        keep: usize,
        report: &mut impl FnMut(Hit<T::Node>),
    ) {
        while spent.waiting.len() >= keep {
            let rest = |(pattern, offset): InPattern| &self.patterns[pattern].0[offset..];
            spent.descend(self.trie, self.reach, rest, |Spent { node, place, .. }, open, _| {
                report(Hit { pattern: place.0, node, errors: self.patterns[place.0].1, open });
            });
        }
    }
}
