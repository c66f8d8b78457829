mod smems;

use doocot_store::{Persist, Reader, StoreError, Writer};
use doocot_text::{Alphabet, Position, Symbol, Text, TextBuilder};
use doocot_trie::{BidirectionalTrie, Interval, Reach, TextIndex, Trie, Walk};

pub use smems::Smem;

use super::FmIndex;
use super::builder::MAX_SAMPLING_RATE;
use crate::column::{AnyColumn, Column, with_column};
use crate::construction::{DEFAULT_PART_LEN, sort_rows};
use crate::rounds::{in_rounds, in_turn};

/// A node of a [`BidirectionalFmIndex`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct BidirectionalNode {
    /// The first row of the label in the text's column, and that of its mirror image in the other.
    starts: [usize; 2],
    count: usize,
    depth: usize,
}

/// The sides to which a label grows, as places in [`BidirectionalNode::starts`].
const RIGHT: usize = 0;
const LEFT: usize = 1;

impl BidirectionalNode {
    #[inline(always)]
    fn interval(self, side: usize) -> Interval {
        Interval::new(self.starts[side]..self.starts[side].wrapping_add(self.count), self.depth)
    }
}

/// An [`FmIndex`] in which a match can grow at both ends (Lam et al., "High throughput short read
/// alignment via bi-directional BWT", 2009), for [search schemes](doocot_trie::SearchScheme) and
/// [maximal exact matches](Self::smems).
///
/// It adds the transform of the reversed text, which takes half a byte a base for DNA, and keeps
/// a label's rows in both. A step counts all smaller symbols too: for DNA they share one cache
/// line, and for other alphabets it takes time in proportion to the symbols that occur.
///
/// ```
/// use doocot_fm::{BidirectionalFmIndex, Distance, SearchScheme, Text};
///
/// let index = BidirectionalFmIndex::new(Text::dna("ATCATTAAATCATG"));
/// let matches = SearchScheme::new(1).locate(&index, "TCATG", Distance::Hamming);
/// let found: Vec<_> = matches.iter().map(|found| (found.range(), found.errors())).collect();
/// assert_eq!(found, [(1..6, 1), (9..14, 0)]);
/// ```
///
/// For other settings, build an [`FmIndex`] and convert it with [`From`].
#[derive(Clone, Debug)]
pub struct BidirectionalFmIndex {
    forward: FmIndex,
    mirror: AnyColumn,
}

impl From<FmIndex> for BidirectionalFmIndex {
    fn from(forward: FmIndex) -> Self {
        let text = &forward.text;
        let mut reversed = TextBuilder::new(text.alphabet());
        for sequence in 0..text.sequence_count() {
            let mut letters = text.sequence(sequence);
            letters.reverse();
            reversed.push("", letters);
        }
        let rows = sort_rows(&reversed.build(), MAX_SAMPLING_RATE, DEFAULT_PART_LEN, &mut |_| {});
        Self { forward, mirror: rows.column }
    }
}

impl BidirectionalFmIndex {
    /// Indexes a text with the default settings.
    pub fn new(text: impl Into<Text>) -> Self {
        FmIndex::new(text).into()
    }

    /// The index of one direction. It is the faster one for searches that only go right.
    pub fn as_fm_index(&self) -> &FmIndex {
        &self.forward
    }

    /// The memory that the index takes, with its text.
    pub fn size_in_bytes(&self) -> usize {
        self.forward.size_in_bytes() + with_column!(&self.mirror, column => column.size_in_bytes())
    }

    /// Visits the labels that are one symbol longer on the side whose column is given.
    ///
    /// On the other side the node's rows are sorted by just that symbol, terminators first, so
    /// the longer labels divide them in order.
    #[inline(always)]
    fn extensions(
        &self,
        (column, side): (&impl Column, usize),
        node: BidirectionalNode,
        mut visit: impl FnMut(Symbol, BidirectionalNode),
    ) {
        let rows = node.interval(side).rows();
        let ended =
            column.terminators_before(rows.end).wrapping_sub(column.terminators_before(rows.start));
        let mut other_start = node.starts[1 - side].wrapping_add(ended);
        column.symbols_in(
            rows,
            #[inline(always)]
            |symbol, ranks| {
                // Both texts hold the same symbols, so they agree in their first rows.
                let rows = self.forward.rows_of(symbol, ranks);
                let mut starts = [other_start; 2];
                starts[side] = rows.start;
                other_start = other_start.wrapping_add(rows.len());
                visit(
                    symbol,
                    BidirectionalNode { starts, count: rows.len(), depth: node.depth + 1 },
                );
            },
        );
    }

    #[inline(always)]
    fn extension(
        &self,
        column_and_side: (&impl Column, usize),
        node: BidirectionalNode,
        wanted: Symbol,
    ) -> Option<BidirectionalNode> {
        let mut found = None;
        self.extensions(
            column_and_side,
            node,
            #[inline(always)]
            |symbol, longer| found = if symbol == wanted { Some(longer) } else { found },
        );
        found
    }
}

impl Trie for BidirectionalFmIndex {
    type Node = BidirectionalNode;

    #[inline]
    fn alphabet(&self) -> Alphabet {
        self.forward.alphabet()
    }

    #[inline]
    fn root(&self) -> Self::Node {
        BidirectionalNode { starts: [0; 2], count: self.forward.text.len(), depth: 0 }
    }

    #[inline]
    fn child(&self, node: Self::Node, symbol: Symbol) -> Option<Self::Node> {
        with_column!(&self.forward.column, column => self.extension((column, RIGHT), node, symbol))
    }

    #[inline]
    fn depth(&self, node: Self::Node) -> usize {
        node.depth
    }

    fn label(&self, node: Self::Node) -> Vec<Symbol> {
        self.forward.label(node.interval(RIGHT))
    }

    #[inline]
    fn occurrence_count(&self, node: Self::Node) -> usize {
        node.count
    }

    fn occurrences(&self, node: Self::Node, report: impl FnMut(usize)) {
        self.forward.occurrences(node.interval(RIGHT), report);
    }

    fn children(&self, node: Self::Node, visit: impl FnMut(Symbol, Self::Node)) {
        with_column!(&self.forward.column, column => self.extensions((column, RIGHT), node, visit));
    }

    fn is_leaf(&self, node: Self::Node) -> bool {
        self.forward.is_leaf(node.interval(RIGHT))
    }

    #[inline]
    fn prefetch(&self, node: Self::Node) {
        self.forward.prefetch(node.interval(RIGHT));
    }

    fn descend_batch(&self, walks: &mut [Walk<'_, Self::Node>], reach: Reach) {
        let mut live: Vec<_> = walks.iter_mut().filter(|walk| !walk.rest().is_empty()).collect();
        let mut steps: Vec<_> = live
            .iter()
            .enumerate()
            .filter_map(|(place, walk)| Some((place, walk.node()?)))
            .collect();
        with_column!(&self.forward.column, column => in_rounds(
            &mut steps,
            |&(_, node)| self.prefetch(node),
            #[inline(always)]
            |(place, node)| {
                let (walk, right) = (&mut *live[*place], (column, RIGHT));
                let symbol = walk.rest()[0];
                let known = self.alphabet().is_known(symbol);
                walk.advance(1, self.extension(right, *node, symbol).filter(|_| known));
                let Some(child) = walk.node() else { return false };
                *node = child;
                !walk.rest().is_empty() && (reach == Reach::End || child.count > 1)
            },
        ));
    }

    fn children_batch(
        &self,
        nodes: &[Self::Node],
        mut visit: impl FnMut(usize, Symbol, Self::Node),
    ) {
        with_column!(&self.forward.column, column => in_turn(
            nodes,
            |&node| self.prefetch(node),
            #[inline(always)]
            |parent, &node| {
                self.extensions((column, RIGHT), node, |symbol, child| visit(parent, symbol, child))
            },
        ));
    }

    fn occurrences_batch(&self, nodes: &[Self::Node], report: impl FnMut(usize, usize)) {
        let intervals: Vec<_> = nodes.iter().map(|node| node.interval(RIGHT)).collect();
        self.forward.occurrences_batch(&intervals, report);
    }
}

impl BidirectionalTrie for BidirectionalFmIndex {
    #[inline]
    fn left_child(&self, node: Self::Node, symbol: Symbol) -> Option<Self::Node> {
        with_column!(&self.mirror, column => self.extension((column, LEFT), node, symbol))
    }

    fn left_children(&self, node: Self::Node, visit: impl FnMut(Symbol, Self::Node)) {
        with_column!(&self.mirror, column => self.extensions((column, LEFT), node, visit));
    }

    #[inline]
    fn prefetch_left(&self, node: Self::Node) {
        let rows = node.interval(LEFT).rows();
        self.mirror.prefetch(rows.start);
        self.mirror.prefetch(rows.end);
    }
}

impl TextIndex for BidirectionalFmIndex {
    #[inline]
    fn text(&self) -> &Text {
        &self.forward.text
    }

    fn count_batch(&self, patterns: &[impl AsRef<[u8]>]) -> Vec<usize> {
        self.forward.count_batch(patterns)
    }

    fn locate_batch(&self, patterns: &[impl AsRef<[u8]>], report: impl FnMut(usize, Position)) {
        self.forward.locate_batch(patterns, report);
    }
}

impl Persist for BidirectionalFmIndex {
    const KIND: &'static str = "bidirectional-fm";

    fn write<'a>(&'a self, writer: &mut Writer<'a>) {
        writer.part("forward", &self.forward);
        self.mirror.write("mirror", writer);
    }

    fn read(reader: &Reader) -> Result<Self, StoreError> {
        let forward: FmIndex = reader.part("forward")?;
        let mirror = AnyColumn::read("mirror", reader, &forward.text)?;
        let first_rows = with_column!(&mirror, column => column.first_rows(forward.alphabet()));
        reader.ensure("mirror", first_rows == forward.first_rows)?;
        Ok(Self { forward, mirror })
    }
}
