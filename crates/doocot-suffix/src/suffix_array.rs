//! The suffix array, and its traversal by binary search.

use std::ops::Range;

use doocot_store::{PackedInts, Persist, Reader, StoreError, Writer};
use doocot_text::{Alphabet, Symbol, Text};
use doocot_trie::{Interval, Reach, TextIndex, Trie, Walk};

use crate::AHEAD;
use crate::search::{self, Search};
use crate::sort::sort_suffixes;

/// The offsets of a text's suffixes in sorted order (Manber and Myers, 1993).
///
/// A place in the array is a *row*. Each sequence has a terminator of its own, which sorts before
/// every symbol and after those of earlier sequences. The unknown symbol sorts last.
///
/// libsais builds it in linear time by induced sorting (Nong, Zhang and Chan, 2009), with 4 bytes
/// a symbol of working space beside the result, or 8 from 2<sup>31</sup> symbols on. The result
/// takes log₂ n bits a symbol. A step down takes O(log n), and a whole pattern O(m log n) at worst
/// and about m + log n as a rule.
///
/// ```
/// use doocot_suffix::SuffixArray;
///
/// let array = SuffixArray::new("banana");
/// assert!(array.iter().eq([6, 5, 3, 1, 0, 4, 2]));
/// assert_eq!(array.rows("ana"), 2..4);
/// ```
#[derive(Clone, Debug)]
pub struct SuffixArray {
    text: Text,
    offsets: PackedInts,
}

impl SuffixArray {
    /// Sorts the suffixes of a text.
    pub fn new(text: impl Into<Text>) -> Self {
        let text = text.into();
        Self { offsets: sort_suffixes(&text), text }
    }

    /// An array that may be sorted only to some depth, and is then searched no deeper.
    pub(crate) fn from_parts(text: Text, offsets: PackedInts) -> Self {
        Self { text, offsets }
    }

    /// The number of rows, which is the text's [length](Text::len).
    #[inline]
    pub fn len(&self) -> usize {
        self.text.len()
    }

    /// Whether there are no rows.
    pub fn is_empty(&self) -> bool {
        self.text.is_empty()
    }

    /// The offset of the suffix in a row, or `None` past the end.
    #[inline]
    pub fn get(&self, row: usize) -> Option<usize> {
        (row < self.len()).then(|| self.offset(row))
    }

    /// The offset of each row.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = usize> + DoubleEndedIterator + Clone {
        (0..self.len()).map(|row| self.offset(row))
    }

    /// The rows of the suffixes that start with the pattern. If there are none, `0..0`.
    pub fn rows(&self, pattern: impl AsRef<[u8]>) -> Range<usize> {
        let symbols = self.alphabet().encode_all(pattern);
        let mut walks = [Walk::new(self.root(), &symbols)];
        self.descend_batch(&mut walks, Reach::End);
        walks[0].node().map_or(0..0, Interval::rows)
    }

    /// The memory that the array and its text take.
    pub fn size_in_bytes(&self) -> usize {
        self.offsets.size_in_bytes() + self.text.size_in_bytes()
    }

    /// Within the text even if the file was forged, which spares a pass when it is opened.
    #[inline(always)]
    pub(crate) fn offset(&self, row: usize) -> usize {
        self.offsets.get(row).min(self.len().saturating_sub(1))
    }

    #[inline(always)]
    pub(crate) fn prefetch_row(&self, row: usize) {
        self.offsets.prefetch(row);
    }

    #[inline]
    pub(crate) fn symbol(&self, row: usize, depth: usize) -> Option<Symbol> {
        self.text.get(self.offset(row) + depth)
    }

    /// The first of the rows whose symbol at `depth` is not `before`.
    #[inline]
    fn partition(
        &self,
        Range { mut start, mut end }: Range<usize>,
        depth: usize,
        before: impl Fn(Option<Symbol>) -> bool,
    ) -> usize {
        while start < end {
            let middle = start.midpoint(end);
            if before(self.symbol(middle, depth)) { start = middle + 1 } else { end = middle }
        }
        start
    }

    /// Starts to load the text that the children of the nodes depend on: for a small node all of
    /// it, and for a large one its first rows'.
    pub(crate) fn prefetch_edges(&self, nodes: &[Interval]) {
        const ROWS: usize = 8;
        nodes.iter().for_each(|&node| self.prefetch(node));
        for node in nodes {
            node.rows()
                .take(ROWS)
                .for_each(|row| self.text.prefetch(self.offset(row) + node.depth()));
        }
    }
}

impl Trie for SuffixArray {
    type Node = Interval;

    #[inline]
    fn alphabet(&self) -> Alphabet {
        self.text.alphabet()
    }

    #[inline]
    fn root(&self) -> Interval {
        Interval::new(0..self.len(), 0)
    }

    fn child(&self, node: Interval, symbol: Symbol) -> Option<Interval> {
        let (rows, depth) = (node.rows(), node.depth());
        let start = self.partition(rows.clone(), depth, |found| found < Some(symbol));
        let end = self.partition(start..rows.end, depth, |found| found == Some(symbol));
        (start < end).then_some(Interval::new(start..end, depth + 1))
    }

    #[inline]
    fn depth(&self, node: Interval) -> usize {
        node.depth()
    }

    fn label(&self, node: Interval) -> Vec<Symbol> {
        let (offset, mut label) = (self.offset(node.rows().start), Vec::new());
        self.text.symbols_into(offset..offset + node.depth(), &mut label);
        label
    }

    #[inline]
    fn occurrence_count(&self, node: Interval) -> usize {
        node.rows().len()
    }

    #[inline]
    fn occurrences(&self, node: Interval, mut report: impl FnMut(usize)) {
        node.rows().for_each(|row| report(self.offset(row)));
    }

    fn children(&self, node: Interval, mut visit: impl FnMut(Symbol, Interval)) {
        let (Range { mut start, end }, depth) = (node.rows(), node.depth());
        // Deep in the trie most nodes have one child, which the last row shows without a search.
        let last = self.symbol(end.saturating_sub(1), depth);
        while start < end {
            let first = self.symbol(start, depth);
            let next = match first == last {
                true => end,
                false => self.partition(start + 1..end - 1, depth, |found| found == first),
            };
            if let Some(symbol) = first {
                visit(symbol, Interval::new(start..next, depth + 1));
            }
            start = next;
        }
    }

    fn is_leaf(&self, node: Interval) -> bool {
        node.rows().next_back().is_none_or(|last| self.symbol(last, node.depth()).is_none())
    }

    #[inline]
    fn prefetch(&self, node: Interval) {
        self.prefetch_row(node.rows().start);
    }

    /// Always goes to the end: a step of the search costs no more than a look at an occurrence.
    fn descend_batch(&self, walks: &mut [Walk<'_, Interval>], _: Reach) {
        search::descend(self, walks, usize::MAX, |_: &mut [Search<'_>]| {});
    }

    fn children_batch(&self, nodes: &[Interval], mut visit: impl FnMut(usize, Symbol, Interval)) {
        for (number, group) in nodes.chunks(search::GROUP).enumerate() {
            self.prefetch_edges(group);
            for (parent, &node) in (number * search::GROUP..).zip(group) {
                self.children(node, |symbol, child| visit(parent, symbol, child));
            }
        }
    }

    fn occurrences_batch(&self, nodes: &[Interval], mut report: impl FnMut(usize, usize)) {
        nodes.iter().take(AHEAD).for_each(|&node| self.prefetch(node));
        for (place, &node) in nodes.iter().enumerate() {
            if let Some(&later) = nodes.get(place + AHEAD) {
                self.prefetch(later);
            }
            self.occurrences(node, |offset| report(place, offset));
        }
    }
}

impl TextIndex for SuffixArray {
    #[inline]
    fn text(&self) -> &Text {
        &self.text
    }
}

impl Persist for SuffixArray {
    const KIND: &'static str = "sa";

    fn write<'a>(&'a self, writer: &mut Writer<'a>) {
        writer.part("text", &self.text);
        writer.part("offsets", &self.offsets);
    }

    fn read(reader: &Reader) -> Result<Self, StoreError> {
        let array = Self { text: reader.part("text")?, offsets: reader.part("offsets")? };
        reader.ensure("offsets", array.offsets.len() == array.text.len())?;
        Ok(array)
    }
}
