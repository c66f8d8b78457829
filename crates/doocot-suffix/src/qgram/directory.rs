//! Where each q-gram's suffixes start among the sorted ones.

use std::ops::Range;

use doocot_store::{PackedInts, PackedIntsMut, Reader, StoreError, Writer};
use doocot_text::{Symbol, Text};

use super::grams::Grams;

/// For each q-gram, and for the end, a *border*: the number of suffixes that sort before it.
///
/// A suffix that meets a terminator or an unknown symbol within q symbols is a *stray*. Strays
/// lie between the q-grams' rows, so each border is stored doubled, plus 1 if strays come right
/// before it. Between two borders without that mark the rows are exactly those of the q-grams.
#[derive(Clone, Debug)]
pub(super) struct Directory {
    grams: Grams,
    borders: PackedInts,
    rows: usize,
}

/// A string of at most q known symbols, as a number.
#[derive(Clone, Copy, Default)]
pub(super) struct Prefix {
    code: usize,
    pub(super) len: usize,
}

/// What the directory knows of the rows that start with a prefix.
pub(super) enum Rows {
    Exactly(Range<usize>),
    Among(Range<usize>),
}

impl Directory {
    pub(super) fn new(text: &Text, grams: Grams) -> Self {
        let mut borders = PackedIntsMut::zeroed(grams.count() + 1, 2 * text.len() + 1);
        grams.scan(text, |chunk| {
            chunk.tally(&mut borders, 2);
            for border in chunk.strays().map(|(_, window)| border_after_stray(&grams, window)) {
                borders.set(border, (borders.get(border) + 2) | 1);
            }
        });
        let mut before = 0;
        for border in 0..=grams.count() {
            let entry = before + borders.get(border);
            borders.set(border, entry);
            before = entry & !1;
        }
        Self { grams, borders: borders.freeze(), rows: text.len() }
    }

    /// The text's offsets in the order of their first q symbols, by counting sort.
    pub(super) fn sort_offsets(&self, text: &Text) -> PackedInts {
        let mut offsets = PackedIntsMut::zeroed(text.len(), text.len());
        // The next free row before each border.
        let mut free = PackedIntsMut::zeroed(self.borders.len(), text.len());
        (1..self.borders.len()).for_each(|border| free.set(border, self.border(border - 1).0));
        let (mut strays, radix) = (Vec::new(), self.grams.radix() as u64 + 2);
        self.grams.scan(text, |chunk| {
            chunk.place(&mut free, &mut offsets);
            strays.extend(chunk.strays().map(|(offset, window)| {
                let digit = |i| window.get(i).map_or(0, |s: &Symbol| s.index() as u64 + 1);
                let key = (0..self.q()).fold(0, |key, i| key * radix + digit(i));
                (key, border_after_stray(&self.grams, window), offset)
            }));
        });
        strays.sort_unstable();
        for (_, border, offset) in strays {
            let row = free.get(border);
            offsets.set(row, offset);
            free.set(border, row + 1);
        }
        offsets.freeze()
    }

    #[inline]
    pub(super) fn q(&self) -> usize {
        self.grams.weight()
    }

    /// The prefix with as many of these known symbols appended as q allows.
    #[inline]
    pub(super) fn extend(&self, prefix: Prefix, symbols: &[Symbol]) -> Prefix {
        prefix.extend(&self.grams, symbols)
    }

    #[inline]
    pub(super) fn prefetch(&self, prefix: Prefix) {
        let codes = prefix.codes(&self.grams);
        self.borders.prefetch(codes.start);
        self.borders.prefetch(codes.end);
    }

    #[inline]
    pub(super) fn rows(&self, prefix: Prefix) -> Rows {
        let codes = prefix.codes(&self.grams);
        let ((start, strays_before), (end, strays_last)) =
            (self.border(codes.start), self.border(codes.end));
        if strays_before && prefix.len < self.q() {
            // A short suffix that starts with the prefix sorts before its first q-gram.
            Rows::Among(codes.start.checked_sub(1).map_or(0, |code| self.border(code).0)..end)
        } else if strays_last {
            Rows::Among(start..end)
        } else {
            Rows::Exactly(start..end)
        }
    }

    /// The row, which is within the text even in a forged file, and the mark.
    #[inline]
    fn border(&self, code: usize) -> (usize, bool) {
        let entry = self.borders.get(code);
        ((entry / 2).min(self.rows), entry % 2 == 1)
    }

    pub(super) fn size_in_bytes(&self) -> usize {
        self.borders.size_in_bytes()
    }

    pub(super) fn write<'a>(&'a self, writer: &mut Writer<'a>) {
        writer.number("q", self.q());
        writer.part("borders", &self.borders);
    }

    pub(super) fn read(reader: &Reader, text: &Text) -> Result<Self, StoreError> {
        let grams = Grams::contiguous(text.alphabet(), reader.number("q")?);
        let grams = grams.map_err(|_| reader.damaged("q"))?;
        let borders: PackedInts = reader.part("borders")?;
        reader.ensure("borders", borders.len() == grams.count() + 1)?;
        Ok(Self { grams, borders, rows: text.len() })
    }
}

impl Prefix {
    #[inline]
    fn extend(self, grams: &Grams, symbols: &[Symbol]) -> Self {
        let (radix, taken) =
            (grams.radix(), &symbols[..symbols.len().min(grams.weight() - self.len)]);
        let code = taken.iter().fold(self.code, |code, symbol| code * radix + symbol.index());
        Self { code, len: self.len + taken.len() }
    }

    /// The codes of the q-grams that start with it.
    #[inline]
    fn codes(self, grams: &Grams) -> Range<usize> {
        let count = grams.radix().pow((grams.weight() - self.len) as u32);
        self.code * count..(self.code + 1) * count
    }
}

/// A terminator sorts before all ways to go on, and an unknown symbol after them.
fn border_after_stray(grams: &Grams, window: &[Symbol]) -> usize {
    let known = window.iter().take_while(|symbol| symbol.index() < grams.radix()).count();
    let codes = Prefix::default().extend(grams, &window[..known]).codes(grams);
    if known == window.len() { codes.start } else { codes.end }
}
