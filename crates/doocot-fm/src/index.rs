mod bidirectional;
mod builder;
mod descend;
mod locate;
mod table;

use std::ops::Range;

use doocot_store::{PackedInts, Persist, Reader, StoreError, Writer};
use doocot_text::{Alphabet, Symbol, Text};
use doocot_trie::{Interval, Reach, TextIndex, Trie, Walk};

pub use bidirectional::{BidirectionalFmIndex, BidirectionalNode, Smem};
pub use builder::FmIndexBuilder;
use table::Table;

use crate::column::{AnyColumn, Column, with_column};
use crate::rounds::in_turn;

/// A compressed index that counts a pattern in one step a symbol, whatever the text's length
/// (Ferragina and Manzini, "Opportunistic data structures with applications", 2000).
///
/// Search it through [`TextIndex`], walk it through [`Trie`], and save it through [`Persist`].
///
/// For DNA a step reads one cache line for each end of the interval, and a table of short
/// q-grams replaces the first steps. Locating takes fewer steps than the
/// [sampling rate](FmIndexBuilder::sampling_rate), and the occurrences of a frequent pattern take
/// them together (Cheng, Wu and Xu, "FMtree", 2018). Other alphabets use a wavelet matrix.
/// Construction takes linear time for texts of up to 800 million symbols, and merges
/// [parts](FmIndexBuilder::part_len) above that.
///
/// ```
/// use doocot_fm::{FmIndex, Position, TextIndex};
///
/// let index = FmIndex::new("panamabananas");
/// assert_eq!(index.count("ana"), 3);
/// assert_eq!(index.locate("ban"), [Position::new(0, 6)]);
/// assert_eq!(index.extract(6..12), b"banana");
/// ```
#[derive(Clone, Debug)]
pub struct FmIndex {
    text: Text,
    column: AnyColumn,
    /// For each symbol, the first row that ends in it.
    first_rows: Box<[usize; 256]>,
    table: Table,
    sampling_rate: usize,
    samples: PackedInts,
    terminators: PackedInts,
}

impl FmIndex {
    /// Indexes a text with the default settings.
    pub fn new(text: impl Into<Text>) -> Self {
        Self::builder().build(text)
    }

    /// Starts an index with other settings.
    pub fn builder<'a>() -> FmIndexBuilder<'a> {
        FmIndexBuilder::default()
    }

    /// The letters at these offsets, as [`Text::letters`] gives them.
    pub fn extract(&self, offsets: Range<usize>) -> Vec<u8> {
        self.text.letters(offsets)
    }

    /// The distance in the text between sampled positions.
    pub fn sampling_rate(&self) -> usize {
        self.sampling_rate
    }

    /// The memory that the index takes, with its text.
    pub fn size_in_bytes(&self) -> usize {
        self.text.size_in_bytes()
            + with_column!(&self.column, column => column.size_in_bytes())
            + self.table.size_in_bytes()
            + self.samples.size_in_bytes()
            + self.terminators.size_in_bytes()
    }

    /// The rows that end in `symbol` and have these ranks among their like.
    ///
    /// They are cut to the text, which keeps a forged file from claiming more occurrences.
    #[inline(always)]
    fn rows_of(&self, symbol: Symbol, ranks: Range<usize>) -> Range<usize> {
        let first = self.first_rows[symbol.index()];
        first.wrapping_add(ranks.start)..first.wrapping_add(ranks.end).min(self.text.len())
    }

    #[inline(always)]
    fn step(&self, column: &impl Column, rows: Range<usize>, symbol: Symbol) -> Range<usize> {
        self.rows_of(symbol, column.ranks(symbol, rows))
    }

    #[inline(always)]
    fn visit_children(
        &self,
        column: &impl Column,
        node: Interval,
        mut visit: impl FnMut(Symbol, Interval),
    ) {
        column.symbols_in(
            node.rows(),
            #[inline(always)]
            |symbol, ranks| {
                visit(symbol, Interval::new(self.rows_of(symbol, ranks), node.depth() + 1))
            },
        );
    }
}

impl Trie for FmIndex {
    type Node = Interval;

    #[inline]
    fn alphabet(&self) -> Alphabet {
        self.text.alphabet()
    }

    #[inline]
    fn root(&self) -> Interval {
        Interval::new(0..self.text.len(), 0)
    }

    #[inline]
    fn child(&self, node: Interval, symbol: Symbol) -> Option<Interval> {
        if symbol.index() > self.alphabet().size() {
            return None;
        }
        let rows = with_column!(&self.column, column => self.step(column, node.rows(), symbol));
        (!rows.is_empty()).then(|| Interval::new(rows, node.depth() + 1))
    }

    #[inline]
    fn depth(&self, node: Interval) -> usize {
        node.depth()
    }

    fn label(&self, node: Interval) -> Vec<Symbol> {
        let mut label = Vec::new();
        if let Some(row) = node.rows().next() {
            let one = Interval::new(row..row + 1, node.depth());
            self.occurrences(one, |start| {
                self.text.symbols_into(start..start + node.depth(), &mut label)
            });
        }
        label
    }

    #[inline]
    fn occurrence_count(&self, node: Interval) -> usize {
        node.rows().len()
    }

    fn occurrences(&self, node: Interval, mut report: impl FnMut(usize)) {
        self.occurrences_batch(&[node], |_, start| report(start));
    }

    fn children(&self, node: Interval, mut visit: impl FnMut(Symbol, Interval)) {
        with_column!(&self.column, column => self.visit_children(column, node, &mut visit));
    }

    fn is_leaf(&self, node: Interval) -> bool {
        let mut is_leaf = true;
        self.children(node, |_, _| is_leaf = false);
        is_leaf
    }

    #[inline]
    fn lookup_depth(&self) -> usize {
        self.table.depth()
    }

    #[inline]
    fn prefetch(&self, node: Interval) {
        self.column.prefetch(node.rows().start);
        self.column.prefetch(node.rows().end);
    }

    fn descend_batch(&self, walks: &mut [Walk<'_, Interval>], reach: Reach) {
        with_column!(&self.column, column => self.descend(column, walks, reach));
    }

    fn children_batch(&self, nodes: &[Interval], mut visit: impl FnMut(usize, Symbol, Interval)) {
        with_column!(&self.column, column => in_turn(
            nodes,
            |&node| self.prefetch(node),
            #[inline(always)]
            |parent, &node| self.visit_children(column, node, |symbol, child| visit(parent, symbol, child)),
        ));
    }

    fn occurrences_batch(&self, nodes: &[Interval], mut report: impl FnMut(usize, usize)) {
        self.locate_nodes(nodes, &mut |found| {
            found.iter().for_each(|&(place, start)| report(place, start))
        });
    }
}

impl TextIndex for FmIndex {
    #[inline]
    fn text(&self) -> &Text {
        &self.text
    }
}

impl Persist for FmIndex {
    const KIND: &'static str = "fm";

    fn write<'a>(&'a self, writer: &mut Writer<'a>) {
        writer.part("text", &self.text);
        self.column.write("column", writer);
        writer.part("table", &self.table);
        writer.number("sampling-rate", self.sampling_rate);
        writer.part("samples", &self.samples);
        writer.part("terminators", &self.terminators);
    }

    fn read(reader: &Reader) -> Result<Self, StoreError> {
        let text: Text = reader.part("text")?;
        let column = AnyColumn::read("column", reader, &text)?;
        let table: Table = reader.part("table")?;
        reader.ensure("table", table.depth() == 0 || text.alphabet() == Alphabet::Dna)?;
        let sampling_rate = reader.number("sampling-rate")?;
        reader
            .ensure("sampling-rate", (1..=builder::MAX_SAMPLING_RATE).contains(&sampling_rate))?;
        let (samples, terminators): (PackedInts, PackedInts) =
            (reader.part("samples")?, reader.part("terminators")?);
        reader.ensure("samples", samples.len() == text.len().div_ceil(sampling_rate))?;
        reader.ensure("terminators", terminators.len() == text.sequence_count())?;
        let first_rows = with_column!(&column, column => column.first_rows(text.alphabet()));
        Ok(Self { text, column, first_rows, table, sampling_rate, samples, terminators })
    }
}
