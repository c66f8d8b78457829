use doocot_text::{Alphabet, Symbol};

use crate::Trie;

/// A [`Trie`] of a text's suffixes whose labels can also grow to the left.
///
/// It is not cut at any depth. Two nodes are equal exactly if their labels are, by whichever
/// steps they were reached; their order has no meaning, and serves to drop duplicates.
pub trait BidirectionalTrie: Trie<Node: Ord> {
    /// The node of `symbol` followed by the node's label, if that occurs.
    fn left_child(&self, node: Self::Node, symbol: Symbol) -> Option<Self::Node>;

    /// Visits every [`left_child`](Self::left_child) in the order of the symbols.
    fn left_children(&self, node: Self::Node, mut visit: impl FnMut(Symbol, Self::Node)) {
        for symbol in self.alphabet().symbols() {
            if let Some(child) = self.left_child(node, symbol) {
                visit(symbol, child);
            }
        }
    }

    /// Starts to load what a step to the left from this node will read.
    fn prefetch_left(&self, node: Self::Node) {
        let _ = node;
    }
}

/// The trie of the reversed labels, so that every search can also run to the left.
pub(crate) struct Leftward<'a, T: ?Sized>(pub(crate) &'a T);

impl<T: BidirectionalTrie + ?Sized> Trie for Leftward<'_, T> {
    type Node = T::Node;

    fn alphabet(&self) -> Alphabet {
        self.0.alphabet()
    }

    fn root(&self) -> T::Node {
        self.0.root()
    }

    #[inline]
    fn child(&self, node: T::Node, symbol: Symbol) -> Option<T::Node> {
        self.0.left_child(node, symbol)
    }

    fn depth(&self, node: T::Node) -> usize {
        self.0.depth(node)
    }

    fn label(&self, node: T::Node) -> Vec<Symbol> {
        self.0.label(node).into_iter().rev().collect()
    }

    fn occurrence_count(&self, node: T::Node) -> usize {
        self.0.occurrence_count(node)
    }

    fn occurrences(&self, node: T::Node, report: impl FnMut(usize)) {
        self.0.occurrences(node, report);
    }

    #[inline]
    fn children(&self, node: T::Node, visit: impl FnMut(Symbol, T::Node)) {
        self.0.left_children(node, visit);
    }

    #[inline]
    fn prefetch(&self, node: T::Node) {
        self.0.prefetch_left(node);
    }
}
