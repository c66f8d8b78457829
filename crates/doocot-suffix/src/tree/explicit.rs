use std::ops::Range;

use doocot_store::{Array, PackedInts, PackedIntsMut, Persist, Reader, StoreError, Writer};
use doocot_text::{Symbol, Text};
use doocot_trie::TextIndex;

use super::{Branch, Tree};
use crate::{EnhancedSuffixArray, SuffixArray};

/// The numbers that a node has: its first row, its end row, its depth and its first child.
const FIELDS: usize = 4;

/// A suffix tree (Weiner, 1973) with every node and the first symbol of every edge stored.
///
/// It is built from the suffix and LCP arrays in linear time. The children of a node lie side by
/// side, so a step down takes O(log σ) and reads the text only within an edge. There are fewer
/// than 2n nodes, each of 4 log₂ 2n + 8 bits, beside the suffix array.
///
/// ```
/// use doocot_suffix::{SuffixTree, Trie};
///
/// let tree = SuffixTree::new("banana");
/// let mut first_letters = Vec::new();
/// tree.children(tree.root(), |symbol, _| first_letters.push(symbol.code()));
/// assert_eq!(first_letters, b"abn");
/// ```
#[derive(Clone, Debug)]
pub struct SuffixTree {
    suffixes: SuffixArray,
    /// In breadth-first order, so that a node's children end where the next node's start.
    nodes: PackedInts,
    /// The first symbol of the edge above each node.
    symbols: Array<u8>,
}

impl SuffixTree {
    /// The tree of a text.
    pub fn new(text: impl Into<Text>) -> Self {
        EnhancedSuffixArray::new(text).into()
    }

    /// The memory that the tree and its text take.
    pub fn size_in_bytes(&self) -> usize {
        self.suffixes.size_in_bytes() + self.nodes.size_in_bytes() + self.symbols.len()
    }

    #[inline]
    fn node(&self, id: usize) -> Branch {
        let [start, end, depth] = [0, 1, 2].map(|field| self.nodes.get(FIELDS * id + field));
        Branch { id, start, end, depth }
    }

    #[inline]
    fn child_ids(&self, id: usize) -> Range<usize> {
        let first = |id| self.nodes.get(FIELDS * id + 3);
        first(id)..if id + 1 < self.symbols.len() { first(id + 1) } else { self.symbols.len() }
    }
}

impl From<EnhancedSuffixArray> for SuffixTree {
    fn from(array: EnhancedSuffixArray) -> Self {
        let suffixes = array.suffix_array().clone();
        let most = 2 * suffixes.len() + 1;
        // Until a node has had its turn, its last field holds its split in the array.
        let mut nodes = PackedIntsMut::zeroed(FIELDS * most, most);
        let put = |nodes: &mut PackedIntsMut, id: usize, branch: Branch| {
            let fields = [branch.start, branch.end, branch.depth, branch.id.min(branch.end)];
            (FIELDS * id..).zip(fields).for_each(|(index, value)| nodes.set(index, value));
        };
        put(&mut nodes, 0, array.top());
        let (mut symbols, mut id) = (vec![0], 0);
        while id < symbols.len() {
            let [start, end, depth, split] =
                [0, 1, 2, 3].map(|field| nodes.get(FIELDS * id + field));
            nodes.set(FIELDS * id + 3, symbols.len());
            if depth < suffixes.len() {
                for (symbol, below) in array.branches(Branch { id: split, start, end, depth }) {
                    put(&mut nodes, symbols.len(), below);
                    symbols.push(symbol.code());
                }
            }
            id += 1;
        }
        let mut used = PackedIntsMut::zeroed(FIELDS * id, id.max(suffixes.len()));
        (0..FIELDS * id).for_each(|index| used.set(index, nodes.get(index)));
        Self { suffixes, nodes: used.freeze(), symbols: symbols.into() }
    }
}

impl Tree for SuffixTree {
    #[inline]
    fn source(&self) -> &Text {
        self.suffixes.text()
    }

    fn top(&self) -> Branch {
        self.node(0)
    }

    #[inline]
    fn any_offset(&self, branch: Branch) -> usize {
        self.suffixes.offset(branch.start)
    }

    fn offsets(&self, branch: Branch, mut report: impl FnMut(usize)) {
        branch.rows().for_each(|row| report(self.suffixes.offset(row)));
    }

    fn branches(&self, branch: Branch) -> impl Iterator<Item = (Symbol, Branch)> {
        self.child_ids(branch.id).map(|id| (Symbol::new(self.symbols[id]), self.node(id)))
    }

    fn branch(&self, branch: Branch, symbol: Symbol) -> Option<Branch> {
        let ids = self.child_ids(branch.id);
        let place = self.symbols[ids.clone()].binary_search(&symbol.code()).ok()?;
        Some(self.node(ids.start + place))
    }
}

impl Persist for SuffixTree {
    const KIND: &'static str = "suffix-tree";

    fn write<'a>(&'a self, writer: &mut Writer<'a>) {
        self.suffixes.write(writer);
        writer.part("nodes", &self.nodes);
        writer.array("symbols", &self.symbols);
    }

    fn read(reader: &Reader) -> Result<Self, StoreError> {
        let suffixes = SuffixArray::read(reader)?;
        let tree =
            Self { suffixes, nodes: reader.part("nodes")?, symbols: reader.array("symbols")? };
        let (count, alphabet) = (tree.symbols.len(), tree.source().alphabet());
        reader
            .ensure("symbols", tree.symbols.iter().all(|&s| usize::from(s) <= alphabet.size()))?;
        reader.ensure("nodes", count > 0 && tree.nodes.len() == FIELDS * count)?;
        let is_sound = |id| {
            let children = tree.child_ids(id);
            id < children.start
                && children.start <= children.end
                && tree.node(id).end <= tree.suffixes.len()
        };
        reader.ensure("nodes", (0..count).all(is_sound))?;
        Ok(tree)
    }
}
