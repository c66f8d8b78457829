//! Branches that have no error left, and go on as exact searches.

use doocot_text::Symbol;

use super::{Hit, Task};
use crate::{Reach, Trie, Walk};

/// How many walks the trie gets at once.
pub(super) const WALKS: usize = 256;

/// A node, and the place in the patterns from which the rest must match exactly.
pub(super) type Spent<Node, Place> = (Node, Place);

/// Takes the topmost branches off `spent` and walks each along its `symbols`. `arrive` gets those
/// that did not fail, with whether they stopped early, and may add new branches.
pub(super) fn descend<'a, T: Trie + ?Sized, Place: Copy>(
    trie: &T,
    reach: Reach,
    spent: &mut Vec<Spent<T::Node, Place>>,
    symbols: impl Fn(Place) -> &'a [Symbol],
    mut arrive: impl FnMut(Spent<T::Node, Place>, bool, &mut Vec<Spent<T::Node, Place>>),
) {
    let taken = spent.len().saturating_sub(WALKS)..spent.len();
    let mut walks = [Walk::new(trie.root(), &[]); WALKS];
    let walks = &mut walks[..taken.len()];
    for (walk, &(node, place)) in walks.iter_mut().zip(&spent[taken.clone()]) {
        *walk = Walk::new(node, symbols(place));
    }
    trie.descend_batch(walks, reach);
    for (walk, branch) in walks.iter().zip(taken.clone()) {
        if let Some(node) = walk.node() {
            arrive((node, spent[branch].1), !walk.rest().is_empty(), spent);
        }
    }
    spent.drain(taken);
}

impl<T: Trie + ?Sized> Task<'_, T> {
    /// Finishes branches, each at a pattern and an offset in it, until fewer than `keep` wait.
    pub(super) fn finish_spent(
        &self,
        spent: &mut Vec<Spent<T::Node, (usize, usize)>>,
        keep: usize,
        report: &mut impl FnMut(Hit<T::Node>),
    ) {
        while spent.len() >= keep {
            let rest = |(pattern, offset): (usize, usize)| &self.patterns[pattern].0[offset..];
            descend(self.trie, self.reach, spent, rest, |(node, (pattern, _)), open, _| {
                report(Hit { pattern, node, errors: self.patterns[pattern].1, open });
            });
        }
    }
}
