use std::ops::Range;
use std::sync::{PoisonError, RwLock, RwLockReadGuard};

use doocot_text::{Symbol, Text};

use super::{Branch, Tree};

/// A suffix tree whose nodes are built when they are first visited (Giegerich, Kurtz and Stoye,
/// "Efficient implementation of lazy suffix trees", 2003).
///
/// Building it only lists the suffixes, in a word each. The first step down from a node sorts its
/// suffixes by their next symbol, so a few searches cost far less than a whole tree. All of the
/// tree takes O(n log n) on random text and O(n²) at worst. Threads can share it, and wait for
/// each other while a node is built.
///
/// ```
/// use doocot_suffix::{LazySuffixTree, TextIndex};
///
/// assert_eq!(LazySuffixTree::new("panamabananas").count("ana"), 3);
/// ```
pub struct LazySuffixTree {
    text: Text,
    built: RwLock<Built>,
}

struct Built {
    /// The suffixes of a node stay within its rows, in changing order.
    offsets: Vec<usize>,
    nodes: Vec<Node>,
}

struct Node {
    symbol: Symbol,
    branch: Branch,
    children: Option<Range<usize>>,
}

impl LazySuffixTree {
    /// The tree of a text, with nothing but its root built.
    pub fn new(text: impl Into<Text>) -> Self {
        let text = text.into();
        let branch = Branch { id: 0, start: 0, end: text.len(), depth: 0 };
        let nodes = vec![Node { symbol: Symbol::default(), branch, children: None }];
        Self { built: RwLock::new(Built { offsets: (0..text.len()).collect(), nodes }), text }
    }

    /// The memory that the text and the nodes built so far take.
    pub fn size_in_bytes(&self) -> usize {
        let built = self.read();
        self.text.size_in_bytes() + size_of_val(&*built.offsets) + size_of_val(&*built.nodes)
    }

    /// No guard may live while a caller's closure runs, since that may step down too.
    fn read(&self) -> RwLockReadGuard<'_, Built> {
        self.built.read().unwrap_or_else(PoisonError::into_inner)
    }

    fn child_ids(&self, id: usize) -> Range<usize> {
        let known = self.read().nodes[id].children.clone();
        known.unwrap_or_else(|| {
            let mut built = self.built.write().unwrap_or_else(PoisonError::into_inner);
            built.nodes[id].children.clone().unwrap_or_else(|| built.expand(&self.text, id))
        })
    }
}

impl Built {
    fn expand(&mut self, text: &Text, id: usize) -> Range<usize> {
        let (parent, first) = (self.nodes[id].branch, self.nodes.len());
        let offsets = &mut self.offsets[parent.rows()];
        // The sort is stable, so each node reads the text from left to right.
        offsets.sort_by_cached_key(|&offset| text.get(offset + parent.depth));
        let mut passed = 0;
        while let Some(&offset) = offsets.get(passed) {
            let symbol = text.get(offset + parent.depth);
            let len = offsets[passed..].partition_point(|&o| text.get(o + parent.depth) == symbol);
            if let Some(symbol) = symbol {
                let depth = branching_depth(text, &offsets[passed..passed + len], parent.depth + 1);
                let start = parent.start + passed;
                let branch = Branch { id: self.nodes.len(), start, end: start + len, depth };
                self.nodes.push(Node { symbol, branch, children: None });
            }
            passed += len;
        }
        self.nodes[id].children = Some(first..self.nodes.len());
        first..self.nodes.len()
    }
}

/// The depth, from `depth` on, at which the suffixes first differ or end.
fn branching_depth(text: &Text, offsets: &[usize], mut depth: usize) -> usize {
    let Some((first, others @ [_, ..])) = offsets.split_first() else { return text.len() };
    while let Some(symbol) = text.get(first + depth)
        && others.iter().rev().all(|other| text.get(other + depth) == Some(symbol))
    {
        depth += 1;
    }
    depth
}

impl Tree for LazySuffixTree {
    #[inline]
    fn source(&self) -> &Text {
        &self.text
    }

    fn top(&self) -> Branch {
        self.read().nodes[0].branch
    }

    fn any_offset(&self, branch: Branch) -> usize {
        self.read().offsets.get(branch.start).copied().unwrap_or(0)
    }

    fn offsets(&self, branch: Branch, report: impl FnMut(usize)) {
        let offsets = self.read().offsets[branch.rows()].to_vec();
        offsets.into_iter().for_each(report);
    }

    fn branches(&self, branch: Branch) -> impl Iterator<Item = (Symbol, Branch)> {
        self.child_ids(branch.id).map(|id| {
            let node = &self.read().nodes[id];
            (node.symbol, node.branch)
        })
    }
}

impl std::fmt::Debug for LazySuffixTree {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let nodes = self.read().nodes.len();
        f.debug_struct("LazySuffixTree").field("text", &self.text).field("nodes", &nodes).finish()
    }
}
