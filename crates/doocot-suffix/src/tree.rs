//! Three forms of the suffix tree, and the traversal that they share.
//!
//! Each stores only where the trie branches. Between those places, edges are read from the text.

mod enhanced;
mod explicit;
mod lazy;

use std::ops::Range;

use doocot_text::{Symbol, Text};

pub use enhanced::EnhancedSuffixArray;
pub use explicit::SuffixTree;
pub use lazy::LazySuffixTree;

/// The node of a suffix tree as a [`Trie`](crate::Trie): a place on an edge, or at its lower end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TreeNode {
    below: Branch,
    depth: usize,
}

/// The lower end of an edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Branch {
    /// What the tree needs to find the children.
    id: usize,
    start: usize,
    end: usize,
    /// For a single suffix, the text's length: its terminator ends the edge before that.
    depth: usize,
}

impl Branch {
    #[inline]
    fn rows(self) -> Range<usize> {
        self.start..self.end
    }
}

trait Tree {
    fn source(&self) -> &Text;

    fn top(&self) -> Branch;

    /// The offset of one of the branch's suffixes.
    fn any_offset(&self, branch: Branch) -> usize;

    fn offsets(&self, branch: Branch, report: impl FnMut(usize));

    /// The branches one edge below in order, with the first symbol of that edge.
    fn branches(&self, branch: Branch) -> impl Iterator<Item = (Symbol, Branch)>;

    fn branch(&self, branch: Branch, symbol: Symbol) -> Option<Branch> {
        let (found, below) = self.branches(branch).find(|&(found, _)| found >= symbol)?;
        (found == symbol).then_some(below)
    }

    /// The next symbol of the edge that the node is on.
    #[inline]
    fn along(&self, node: TreeNode) -> Option<Symbol> {
        self.source().get(self.any_offset(node.below) + node.depth)
    }
}

/// A blanket implementation is not possible for a trait of another crate.
macro_rules! traverse {
    ($($tree:ty),*) => {$(
        impl doocot_trie::Trie for $tree {
            type Node = TreeNode;

            #[inline]
            fn alphabet(&self) -> doocot_text::Alphabet {
                self.source().alphabet()
            }

            fn root(&self) -> TreeNode {
                TreeNode { below: self.top(), depth: 0 }
            }

            fn child(&self, node: TreeNode, symbol: Symbol) -> Option<TreeNode> {
                let below = if node.depth < node.below.depth {
                    (self.along(node)? == symbol).then_some(node.below)
                } else {
                    self.branch(node.below, symbol)
                };
                Some(TreeNode { below: below?, depth: node.depth + 1 })
            }

            #[inline]
            fn depth(&self, node: TreeNode) -> usize {
                node.depth
            }

            fn label(&self, node: TreeNode) -> Vec<Symbol> {
                let (offset, mut label) = (self.any_offset(node.below), Vec::new());
                self.source().symbols_into(offset..offset + node.depth, &mut label);
                label
            }

            #[inline]
            fn occurrence_count(&self, node: TreeNode) -> usize {
                node.below.rows().len()
            }

            fn occurrences(&self, node: TreeNode, report: impl FnMut(usize)) {
                self.offsets(node.below, report);
            }

            fn children(&self, node: TreeNode, mut visit: impl FnMut(Symbol, TreeNode)) {
                let depth = node.depth + 1;
                if node.depth >= node.below.depth {
                    for (symbol, below) in self.branches(node.below) {
                        visit(symbol, TreeNode { below, depth });
                    }
                } else if let Some(symbol) = self.along(node) {
                    visit(symbol, TreeNode { depth, ..node });
                }
            }
        }

        impl doocot_trie::TextIndex for $tree {
            #[inline]
            fn text(&self) -> &Text {
                self.source()
            }
        }
    )*};
}

traverse!(EnhancedSuffixArray, SuffixTree, LazySuffixTree);
