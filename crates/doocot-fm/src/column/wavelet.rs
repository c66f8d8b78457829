//! The column of a large alphabet.

use std::ops::Range;

use doocot_rank::{BitRank, WaveletRank};
use doocot_store::{Array, Persist, Reader, StoreError, Writer};
use doocot_text::{Alphabet, Symbol};

use super::{Cell, Column};

#[derive(Clone, Debug)]
pub(crate) struct WaveletColumn {
    /// Terminators stand here as code 0, because bytes leave no code free.
    codes: WaveletRank,
    terminators: BitRank,
    marks: BitRank,
    /// The codes that occur, in order.
    present: Array<u8>,
}

impl Column for WaveletColumn {
    type Cell = u16;

    fn new(cells: &[u16], alphabet: Alphabet) -> Self {
        let codes: Vec<u8> =
            cells.iter().map(|cell| cell.symbol().map_or(0, Symbol::code)).collect();
        let mut column = Self {
            codes: WaveletRank::new(&codes),
            terminators: cells.iter().map(|cell| cell.symbol().is_none()).collect(),
            marks: cells.iter().map(|cell| cell.is_marked()).collect(),
            present: Array::default(),
        };
        let present = alphabet.symbols().filter(|&symbol| column.rank(symbol, cells.len()) > 0);
        column.present = present.map(Symbol::code).collect::<Vec<_>>().into();
        column
    }

    #[inline]
    fn len(&self) -> usize {
        self.codes.len()
    }

    #[inline]
    fn symbol(&self, row: usize) -> Option<Symbol> {
        self.codes.get(row).filter(|_| !self.terminators.get(row)).map(Symbol::new)
    }

    #[inline]
    fn is_marked(&self, row: usize) -> bool {
        self.marks.get(row)
    }

    #[inline]
    fn rank(&self, symbol: Symbol, row: usize) -> usize {
        let terminators = if symbol.code() == 0 { self.terminators.rank(row) } else { 0 };
        self.codes.rank(symbol.code(), row).wrapping_sub(terminators)
    }

    fn symbols_in(&self, rows: Range<usize>, mut visit: impl FnMut(Symbol, Range<usize>)) {
        // Reading a few rows is quicker than two rank queries for every symbol.
        let mut seen = [rows.len() >= self.present.len(); 256];
        if rows.len() < self.present.len() {
            rows.clone().filter_map(|row| self.symbol(row)).for_each(|s| seen[s.index()] = true);
        }
        for symbol in self.present.iter().map(|&code| Symbol::new(code)).filter(|s| seen[s.index()])
        {
            let ranks = self.ranks(symbol, rows.clone());
            if !ranks.is_empty() {
                visit(symbol, ranks);
            }
        }
    }

    #[inline]
    fn marks_before(&self, row: usize) -> usize {
        self.marks.rank(row)
    }

    #[inline]
    fn terminators_before(&self, row: usize) -> usize {
        self.terminators.rank(row)
    }

    #[inline]
    fn prefetch(&self, row: usize) {
        self.codes.prefetch(row);
    }

    fn size_in_bytes(&self) -> usize {
        self.codes.size_in_bytes() + self.terminators.size_in_bytes() + self.marks.size_in_bytes()
    }
}

impl Persist for WaveletColumn {
    const KIND: &'static str = "wavelet-column";

    fn write<'a>(&'a self, writer: &mut Writer<'a>) {
        writer.part("codes", &self.codes);
        writer.part("terminators", &self.terminators);
        writer.part("marks", &self.marks);
        writer.array("present", &self.present);
    }

    fn read(reader: &Reader) -> Result<Self, StoreError> {
        let column = Self {
            codes: reader.part("codes")?,
            terminators: reader.part("terminators")?,
            marks: reader.part("marks")?,
            present: reader.array("present")?,
        };
        reader.ensure("terminators", column.terminators.len() == column.len())?;
        reader.ensure("marks", column.marks.len() == column.len())?;
        reader.ensure("present", column.present.is_sorted_by(|a, b| a < b))?;
        Ok(column)
    }
}
