//! Myers' algorithm on decoded text: exact at unknown bases and at the ends of sequences.

use std::ops::{Range, RangeInclusive};

use doocot_text::{Alphabet, Strand, Symbol, Text};

use super::End;
use crate::Myers;

/// Makes `symbols` a piece of the text as it reads along a strand.
pub(super) fn strand_symbols_into(
    text: &Text,
    strand: Strand,
    piece: Range<usize>,
    symbols: &mut Vec<Symbol>,
) {
    symbols.clear();
    text.symbols_into(piece, symbols);
    if strand == Strand::Reverse {
        symbols.reverse();
        symbols.iter_mut().for_each(|symbol| *symbol = symbol.complement());
    }
}

#[derive(Debug)]
pub(super) struct Window {
    myers: Myers,
    symbols: Vec<Symbol>,
}

impl Window {
    pub(super) fn new() -> Self {
        Self { myers: Myers::from_symbols(Alphabet::Dna, &[]), symbols: Vec::new() }
    }

    /// Takes a pattern as it was read.
    pub(super) fn set_pattern(&mut self, pattern: &[Symbol]) {
        if self.myers.symbols() != pattern {
            self.myers.set_symbols(pattern);
        }
    }

    /// Reports the ends of all alignments within `limit` that stay on the diagonals of `band`, and
    /// perhaps of others. An end can come more than once.
    pub(super) fn ends(
        &mut self,
        text: &Text,
        strand: Strand,
        band: RangeInclusive<isize>,
        limit: usize,
        report: &mut dyn FnMut(End),
    ) {
        let len = self.myers.symbols().len();
        let clamp = |offset: isize| offset.clamp(0, text.len() as isize) as usize;
        let (first, last) = (clamp(*band.start()), clamp(band.end() + len as isize));
        let overlap = len + limit;
        let piece_len = (8 * overlap).max(1 << 16);
        for sequence in text.position(first).sequence()..text.sequence_count() {
            let bounds = text.range(sequence);
            if bounds.start >= last {
                break;
            }
            let (mut start, end) = (bounds.start.max(first), bounds.end.min(last));
            while start < end {
                let piece = start..end.min(start + piece_len);
                start = if piece.end < end { piece.end - overlap } else { end };
                self.search(text, strand, piece, &band, limit, report);
            }
        }
    }

    fn search(
        &mut self,
        text: &Text,
        strand: Strand,
        piece: Range<usize>,
        band: &RangeInclusive<isize>,
        limit: usize,
        report: &mut dyn FnMut(End),
    ) {
        strand_symbols_into(text, strand, piece.clone(), &mut self.symbols);
        let len = self.myers.symbols().len() as isize;
        let band = match strand {
            Strand::Forward => {
                band.start() - piece.start as isize..=band.end() - piece.start as isize
            }
            Strand::Reverse => {
                piece.end as isize - len - band.end()..=piece.end as isize - len - band.start()
            }
        };
        // An alignment that covers no base has no place in the text.
        let found = |end: usize, errors| match strand {
            _ if end == 0 => {}
            Strand::Forward => report(End::new(strand, piece.start + end, errors)),
            Strand::Reverse => report(End::new(strand, piece.end - end, errors)),
        };
        if band.end() - band.start() < len {
            self.myers.ends_in_band(&self.symbols, band, limit, found);
        } else {
            self.myers.ends(&self.symbols, limit, found);
        }
    }

    /// Whether every anchor of the range is the end of a match within `limit`.
    pub(super) fn all_within(
        &mut self,
        text: &Text,
        strand: Strand,
        mut anchors: Range<usize>,
        limit: usize,
    ) -> bool {
        let len = self.myers.symbols().len();
        // Most runs break at once, and a few go on through a whole satellite.
        let mut step = 32;
        while !anchors.is_empty() {
            let part = anchors.start..anchors.end.min(anchors.start + step);
            let diagonal = |anchor| End::new(strand, anchor, 0).diagonal(len);
            let band =
                diagonal(part.start) - limit as isize..=diagonal(part.end - 1) + limit as isize;
            // A part is far shorter than a piece, so each end comes once.
            let mut within = 0;
            self.ends(text, strand, band, limit, &mut |end| {
                within += usize::from(part.contains(&end.anchor()))
            });
            if within < part.len() {
                return false;
            }
            (anchors.start, step) = (part.end, (2 * step).min(1 << 12));
        }
        true
    }
}
