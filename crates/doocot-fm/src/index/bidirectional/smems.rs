use std::ops::Range;

use doocot_text::Symbol;
use doocot_trie::{BidirectionalTrie, Trie};

use super::{BidirectionalFmIndex, BidirectionalNode};

/// A super-maximal exact match: a part of a pattern that occurs in the text, and lies within no
/// longer part that does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Smem {
    start: usize,
    node: BidirectionalNode,
}

impl Smem {
    /// The part of the pattern.
    pub fn range(&self) -> Range<usize> {
        self.start..self.start + self.node.depth
    }

    /// The node that spells it, for [`Trie::occurrence_count`] and [`Trie::occurrences`].
    pub fn node(&self) -> BidirectionalNode {
        self.node
    }
}

impl BidirectionalFmIndex {
    /// The pattern's [`Smem`]s of at least `min_len` symbols (and at least one), from left to
    /// right. None holds an unknown symbol.
    ///
    /// From the first place at which the next one can end, a match grows to the left and then to
    /// the right. That takes a step for each symbol of each result, and passes over most matches
    /// that are too short.
    ///
    /// ```
    /// use doocot_fm::{BidirectionalFmIndex, Trie};
    ///
    /// let index = BidirectionalFmIndex::new("panamabananas");
    /// let smems: Vec<_> = index.smems("cabanama", 3).collect();
    /// assert_eq!([smems[0].range(), smems[1].range()], [1..6, 3..8]);
    /// index.occurrences(smems[0].node(), |offset| assert_eq!(offset, 5));
    /// ```
    pub fn smems(&self, pattern: impl AsRef<[u8]>, min_len: usize) -> impl Iterator<Item = Smem> {
        let (symbols, min_len) = (self.alphabet().encode_all(pattern), min_len.max(1));
        let mut end = min_len;
        std::iter::from_fn(move || {
            while end <= symbols.len() {
                let node = self.grow(self.root(), symbols[..end].iter().rev(), Self::left_child);
                let start = end - node.depth;
                if node.depth >= min_len {
                    let node = self.grow(node, symbols[end..].iter(), Self::child);
                    end = start + node.depth + 1;
                    return Some(Smem { start, node });
                }
                end = start + min_len;
            }
            None
        })
    }

    /// The last node that steps along the symbols reach.
    fn grow<'a>(
        &self,
        node: BidirectionalNode,
        symbols: impl Iterator<Item = &'a Symbol>,
        step: impl Fn(&Self, BidirectionalNode, Symbol) -> Option<BidirectionalNode>,
    ) -> BidirectionalNode {
        let known = symbols.take_while(|&&symbol| self.alphabet().is_known(symbol));
        let nodes = known.scan(node, |node, &symbol| {
            *node = step(self, *node, symbol)?;
            Some(*node)
        });
        nodes.last().unwrap_or(node)
    }
}
