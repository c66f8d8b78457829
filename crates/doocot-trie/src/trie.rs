use doocot_text::{Alphabet, Symbol};

use crate::{Reach, Walk, walk};

/// Top-down traversal: an index seen as a trie, one symbol an edge.
///
/// For a text it is the trie of all suffixes. A node stands for a substring, its *label*, and
/// going down spells the text forward. No edge carries a terminator, so no label spans two
/// sequences. The unknown symbol has edges like any other; the searches count it as an error.
///
/// Seven methods are required. The others have plain defaults, and the three `_batch` methods
/// are what searches and filters call in their hot loops: override them, and generic code runs
/// as fast as code written for the index.
///
/// A node belongs to the trie that gave it. With another trie, results are unspecified and a
/// panic is possible.
pub trait Trie {
    /// A small value that names a node. To go up, keep the old one.
    type Node: Copy;

    /// The alphabet of the edges.
    fn alphabet(&self) -> Alphabet;

    /// The node of the empty string.
    fn root(&self) -> Self::Node;

    /// The node one edge below, if there is an edge with this symbol.
    fn child(&self, node: Self::Node, symbol: Symbol) -> Option<Self::Node>;

    /// The length of the node's label.
    fn depth(&self, node: Self::Node) -> usize;

    /// The symbols on the path from the root to the node.
    fn label(&self, node: Self::Node) -> Vec<Symbol>;

    /// How often the label occurs: the number of [`occurrences`](Self::occurrences).
    fn occurrence_count(&self, node: Self::Node) -> usize;

    /// Reports each occurrence of the label once, in any order.
    ///
    /// In a text, an occurrence is the offset at which the label starts. The empty label occurs
    /// at every offset, those of terminators included. In a trie of patterns, it is the number of
    /// a pattern that starts with the label.
    fn occurrences(&self, node: Self::Node, report: impl FnMut(usize));

    /// Visits the node's children in the order of their symbols.
    fn children(&self, node: Self::Node, mut visit: impl FnMut(Symbol, Self::Node)) {
        for symbol in self.alphabet().symbols() {
            if let Some(child) = self.child(node, symbol) {
                visit(symbol, child);
            }
        }
    }

    /// Whether the node has no child.
    fn is_leaf(&self, node: Self::Node) -> bool {
        self.alphabet().symbols().all(|symbol| self.child(node, symbol).is_none())
    }

    /// The depth at which the trie is cut, as a q-gram index is at q. `None` if it is whole.
    fn max_depth(&self) -> Option<usize> {
        None
    }

    /// How many symbols [`descend_batch`](Self::descend_batch) follows from the root in one
    /// look-up. It is a hint: a search that stands above this depth starts again at the root.
    fn lookup_depth(&self) -> usize {
        0
    }

    /// Starts to load what a step down from this node will read.
    fn prefetch(&self, node: Self::Node) {
        let _ = node;
    }

    /// Takes each walk down along its symbols, many at a time so that their cache misses overlap.
    ///
    /// A walk fails at a symbol that is unknown or has no edge. It stops, with symbols left, at
    /// [`max_depth`](Self::max_depth), or earlier where `reach` allows that.
    fn descend_batch(&self, walks: &mut [Walk<'_, Self::Node>], reach: Reach) {
        walk::descend_in_turn(self, walks, reach);
    }

    /// Visits the children of all nodes, each with its parent's place in `nodes`, in the order
    /// of that place and then of the symbol.
    fn children_batch(
        &self,
        nodes: &[Self::Node],
        mut visit: impl FnMut(usize, Symbol, Self::Node),
    ) {
        nodes.iter().for_each(|&node| self.prefetch(node));
        for (parent, &node) in nodes.iter().enumerate() {
            self.children(node, |symbol, child| visit(parent, symbol, child));
        }
    }

    /// Reports the occurrences of all nodes, each after its node's place in `nodes`, in any order.
    fn occurrences_batch(&self, nodes: &[Self::Node], mut report: impl FnMut(usize, usize)) {
        for (place, &node) in nodes.iter().enumerate() {
            self.occurrences(node, |occurrence| report(place, occurrence));
        }
    }
}
