//! The transformed text with rank support.
//!
//! A *row* is a prefix of the text. Rows are sorted by their last symbol, then by the one before
//! it, and so on: that is the suffix array of the reversed text, and it makes a step of the
//! FM-index spell the text forward. The *column* holds the symbol that follows each row's prefix,
//! and a mark where the prefix's length is sampled.

mod dna;
mod wavelet;

use std::ops::Range;

use doocot_store::{Element, Persist};
use doocot_text::{Alphabet, Symbol};

pub(crate) use dna::DnaColumn;
pub(crate) use wavelet::WaveletColumn;

/// A row's entry during construction: its mark in the lowest bit, and above that 0 for a
/// terminator or 1 more than its symbol's code.
pub(crate) trait Cell: Element + Default + Into<usize> {
    fn truncate(value: usize) -> Self;

    /// Writes the suffix array of `keys` into `order`.
    fn sort_suffixes(keys: &[Self], order: &mut [i32]);

    #[inline(always)]
    fn new(symbol: Option<Symbol>, marked: bool) -> Self {
        Self::truncate(symbol.map_or(0, |symbol| symbol.index() + 1) << 1 | usize::from(marked))
    }

    /// Orders cells as their symbols are ordered.
    #[inline(always)]
    fn order(self) -> usize {
        self.into() >> 1
    }

    #[inline(always)]
    fn symbol(self) -> Option<Symbol> {
        self.order().checked_sub(1).map(|code| Symbol::new(code as u8))
    }

    #[inline(always)]
    fn is_marked(self) -> bool {
        self.into() & 1 == 1
    }
}

macro_rules! cells {
    ($($cell:ty),*) => {$(
        impl Cell for $cell {
            #[inline(always)]
            fn truncate(value: usize) -> Self {
                value as Self
            }

            fn sort_suffixes(keys: &[Self], order: &mut [i32]) {
                let sorter = libsais::SuffixArrayConstruction::for_text(keys).in_borrowed_buffer(order);
                sorter.single_threaded().run().expect("libsais fails only when memory runs out");
            }
        }
    )*};
}
cells!(u8, u16);

/// Rank queries on a column. A row past the end gives an unspecified result, but no panic.
pub(crate) trait Column: Persist + Sync {
    type Cell: Cell;

    fn new(cells: &[Self::Cell], alphabet: Alphabet) -> Self;

    fn len(&self) -> usize;

    /// The row's symbol, or `None` for a terminator.
    fn symbol(&self, row: usize) -> Option<Symbol>;

    fn is_marked(&self, row: usize) -> bool;

    /// How often the symbol, which must be of the alphabet, stands before the row.
    fn rank(&self, symbol: Symbol, row: usize) -> usize;

    /// The symbol's ranks at both ends of the rows.
    #[inline(always)]
    fn ranks(&self, symbol: Symbol, rows: Range<usize>) -> Range<usize> {
        self.rank(symbol, rows.start)..self.rank(symbol, rows.end)
    }

    /// The row's symbol and its rank there, or `None` for a terminator.
    #[inline(always)]
    fn entry(&self, row: usize) -> Option<(Symbol, usize)> {
        self.symbol(row).map(|symbol| (symbol, self.rank(symbol, row)))
    }

    /// Visits each symbol that stands in the rows, in order, with its ranks at both ends.
    fn symbols_in(&self, rows: Range<usize>, visit: impl FnMut(Symbol, Range<usize>));

    fn marks_before(&self, row: usize) -> usize;

    fn terminators_before(&self, row: usize) -> usize;

    fn prefetch(&self, row: usize);

    fn size_in_bytes(&self) -> usize;

    /// For each symbol, how many entries of the column are smaller. In a whole text's column,
    /// that is the first row that ends in the symbol.
    fn first_rows(&self, alphabet: Alphabet) -> Box<[usize; 256]> {
        let mut first_rows = Box::new([0; 256]);
        let mut smaller = self.terminators_before(self.len());
        for symbol in alphabet.symbols() {
            first_rows[symbol.index()] = smaller;
            smaller = smaller.wrapping_add(self.rank(symbol, self.len()));
        }
        first_rows
    }
}

/// The column that suits an alphabet.
#[derive(Clone, Debug)]
pub(crate) enum AnyColumn {
    Dna(DnaColumn),
    Wavelet(WaveletColumn),
}

/// Evaluates the body for the concrete column, compiled for the processor at hand.
macro_rules! with_column {
    ($any:expr, $column:ident => $body:expr) => {
        match $any {
            $crate::column::AnyColumn::Dna($column) => doocot_store::cpu::dispatch(
                #[inline(always)]
                || $body,
            ),
            $crate::column::AnyColumn::Wavelet($column) => $body,
        }
    };
}
pub(crate) use with_column;

impl AnyColumn {
    pub(crate) fn write<'a>(&'a self, name: &str, writer: &mut doocot_store::Writer<'a>) {
        match self {
            Self::Dna(column) => writer.part(name, column),
            Self::Wavelet(column) => writer.part(name, column),
        }
    }

    pub(crate) fn read(
        name: &str,
        reader: &doocot_store::Reader,
        text: &doocot_text::Text,
    ) -> Result<Self, doocot_store::StoreError> {
        let any = match text.alphabet() {
            Alphabet::Dna => Self::Dna(reader.part(name)?),
            _ => Self::Wavelet(reader.part(name)?),
        };
        let shape =
            with_column!(&any, column => (column.len(), column.terminators_before(column.len())));
        reader.ensure(name, shape == (text.len(), text.sequence_count()))?;
        Ok(any)
    }

    #[inline(always)]
    pub(crate) fn prefetch(&self, row: usize) {
        match self {
            Self::Dna(column) => column.prefetch(row),
            Self::Wavelet(column) => column.prefetch(row),
        }
    }
}
