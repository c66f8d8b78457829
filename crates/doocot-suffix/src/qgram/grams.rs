//! The q-grams of a shape as numbers.

use doocot_shape::Shape;
use doocot_store::PackedIntsMut;
use doocot_text::{Alphabet, Symbol, Text};

use crate::AHEAD;

/// The most q-grams that a table may have: DNA's at q = 15.
const MAX_GRAMS: usize = 1 << 30;
const NO_CODE: u32 = u32::MAX;

/// A q or a shape that no table can be built for.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum QGramError {
    /// q is 0, or the table would have more than 2<sup>30</sup> entries.
    #[error("a q-gram must have from 1 to {most} symbols in this alphabet, not {weight}")]
    #[non_exhaustive]
    Weight {
        /// The number of symbols that was asked for.
        weight: usize,
        /// The most that the alphabet allows: 15 for DNA, 6 for protein and 3 for bytes.
        most: usize,
    },
}

/// Reads the symbols at a shape's offsets as the digits of a number, the q-gram's *code*.
#[derive(Clone, Debug)]
pub(super) struct Grams {
    alphabet: Alphabet,
    offsets: Vec<usize>,
}

impl Grams {
    pub(super) fn new(alphabet: Alphabet, shape: &Shape) -> Result<Self, QGramError> {
        Self::check_weight(alphabet, shape.weight())?;
        Ok(Self { alphabet, offsets: shape.offsets().collect() })
    }

    pub(super) fn contiguous(alphabet: Alphabet, q: usize) -> Result<Self, QGramError> {
        Self::check_weight(alphabet, q)?;
        Ok(Self { alphabet, offsets: (0..q).collect() })
    }

    /// The largest q with at least four suffixes for each q-gram: the table is then at most a
    /// quarter of the suffix array's size, and what is left to search lies in a cache line or two.
    pub(super) fn suited_to(text: &Text) -> Self {
        let q = (text.len() / 4).clamp(1, MAX_GRAMS).ilog(text.alphabet().size()).max(1);
        Self { alphabet: text.alphabet(), offsets: (0..q as usize).collect() }
    }

    fn check_weight(alphabet: Alphabet, weight: usize) -> Result<(), QGramError> {
        let most = MAX_GRAMS.ilog(alphabet.size()) as usize;
        if (1..=most).contains(&weight) { Ok(()) } else { Err(QGramError::Weight { weight, most }) }
    }

    #[inline]
    pub(super) fn weight(&self) -> usize {
        self.offsets.len()
    }

    #[inline]
    pub(super) fn span(&self) -> usize {
        self.offsets[self.weight() - 1] + 1
    }

    #[inline]
    pub(super) fn radix(&self) -> usize {
        self.alphabet.size()
    }

    /// The number of codes.
    pub(super) fn count(&self) -> usize {
        self.radix().pow(self.weight() as u32)
    }

    /// The code of the q-gram that starts a window, unless it is cut short or has an unknown symbol.
    #[inline]
    pub(super) fn code(&self, window: &[Symbol]) -> Option<usize> {
        self.offsets.iter().try_fold(0, |code, &offset| {
            let symbol = window.get(offset).filter(|&&symbol| self.alphabet.is_known(symbol))?;
            Some(code * self.radix() + symbol.index())
        })
    }

    /// Visits all offsets of the text in order, some at a time.
    pub(super) fn scan(&self, text: &Text, mut visit: impl FnMut(&Chunk)) {
        const CHUNK: usize = 1 << 12;
        let (span, radix) = (self.span(), self.radix() as u32);
        let mut chunk = Chunk { start: 0, span, codes: Vec::new(), symbols: Vec::new() };
        for range in (0..text.sequence_count()).map(|sequence| text.range(sequence)) {
            for start in (range.start..=range.end).step_by(CHUNK) {
                let len = CHUNK.min(range.end + 1 - start);
                let Chunk { codes, symbols, .. } = &mut chunk;
                symbols.clear();
                text.symbols_into(start..range.end.min(start + len + span - 1), symbols);
                codes.clear();
                let largest = symbols.iter().fold(0, |largest, symbol| symbol.code().max(largest));
                if self.alphabet.is_known(Symbol::new(largest)) {
                    // A digit of all codes at a time, which vectorises.
                    codes.resize((symbols.len() + 1).saturating_sub(span), 0);
                    for &offset in &self.offsets {
                        let digits = symbols.get(offset..).unwrap_or_default();
                        for (code, digit) in codes.iter_mut().zip(digits) {
                            *code = *code * radix + u32::from(digit.code());
                        }
                    }
                }
                let code_at = |i| self.code(&symbols[i..]).map_or(NO_CODE, |code| code as u32);
                codes.extend((codes.len()..len).map(code_at));
                chunk.start = start;
                visit(&chunk);
            }
        }
    }
}

/// Neighbouring offsets of one sequence, with the two passes of a counting sort over them. In
/// both, the entry of a code is the one after it.
pub(super) struct Chunk {
    start: usize,
    span: usize,
    codes: Vec<u32>,
    symbols: Vec<Symbol>,
}

impl Chunk {
    /// Adds `step` to the entry of each q-gram.
    pub(super) fn tally(&self, table: &mut PackedIntsMut, step: usize) {
        self.advance(table, step, |_, _| {});
    }

    /// Writes the offset of each q-gram to the next free row of its entry.
    pub(super) fn place(&self, free_rows: &mut PackedIntsMut, offsets: &mut PackedIntsMut) {
        let mut places = Vec::with_capacity(self.codes.len());
        self.advance(free_rows, 1, |row, offset| places.push((row, offset)));
        for (i, &(row, offset)) in places.iter().enumerate() {
            offsets.prefetch(places.get(i + AHEAD).map_or(0, |&(later, _)| later));
            offsets.set(row, offset);
        }
    }

    /// The offsets without a code, each with its symbols up to the span or the sequence's end.
    pub(super) fn strays(&self) -> impl Iterator<Item = (usize, &[Symbol])> {
        let places = (0..self.codes.len()).filter(|&i| self.codes[i] == NO_CODE);
        places.map(|i| (self.start + i, &self.symbols[i..self.symbols.len().min(i + self.span)]))
    }

    fn advance(&self, table: &mut PackedIntsMut, step: usize, mut visit: impl FnMut(usize, usize)) {
        for (i, &code) in self.codes.iter().enumerate().filter(|&(_, &code)| code != NO_CODE) {
            table.prefetch(self.codes.get(i + AHEAD).map_or(0, |&later| later as usize));
            let entry = table.get(code as usize + 1);
            table.set(code as usize + 1, entry + step);
            visit(entry, self.start + i);
        }
    }
}
