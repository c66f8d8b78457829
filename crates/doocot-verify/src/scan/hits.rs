//! The hits of a scan, found one stretch of text at a time.

use std::iter::FusedIterator;
use std::ops::Range;

use doocot_store::cpu;
use doocot_text::{Alphabet, Distance, Strand};

use super::edit::EditScan;
use super::planes::{LANES, Planes, Source, spread_codes};
use super::{Scanner, hamming};

/// The end of a match. Ends order by end, and then by strand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct MatchEnd {
    end: usize,
    strand: Strand,
    errors: usize,
}

impl MatchEnd {
    /// The offset after the match's last symbol, in the text as it is written.
    #[inline]
    pub fn end(self) -> usize {
        self.end
    }

    /// [`Strand::Reverse`] if it is the pattern's reverse complement that matches.
    #[inline]
    pub fn strand(self) -> Strand {
        self.strand
    }

    /// The least distance of a match that ends here on this strand.
    #[inline]
    pub fn errors(self) -> usize {
        self.errors
    }
}

/// The [`MatchEnd`]s of a [`Scanner`], in order. The text is read as they are asked for, and memory
/// does not grow with its length or with their number.
#[derive(Clone, Debug)]
#[must_use = "nothing is scanned until the hits are asked for"]
pub struct MatchEnds<'a> {
    scanner: &'a Scanner,
    source: Source<'a>,
    range: Range<usize>,
    next_sequence: usize,
    /// The part of the current sequence that lies in the range, and how far it has been scanned.
    piece: Range<usize>,
    scanned: usize,
    searches: Vec<Search>,
    planes: Planes,
    /// The hits of the latest stretch that are still to come, last first.
    pending: Vec<MatchEnd>,
}

#[derive(Clone, Debug)]
struct Search {
    strand: Strand,
    codes: Vec<[u64; 8]>,
    /// Nothing under Hamming distance.
    edit: Option<EditScan>,
}

impl<'a> MatchEnds<'a> {
    pub(super) fn new(scanner: &'a Scanner, source: Source<'a>, range: Range<usize>) -> Self {
        let searches = scanner.strands().map(|(strand, myers)| Search {
            strand,
            codes: spread_codes(myers.alphabet(), myers.symbols()),
            edit: (scanner.distance == Distance::Edit)
                .then(|| EditScan::new(scanner.pattern_len(), scanner.max_errors)),
        });
        Self {
            scanner,
            source,
            next_sequence: source.sequence_at(range.start),
            range,
            piece: 0..0,
            scanned: 0,
            searches: searches.collect(),
            planes: Planes::default(),
            pending: Vec::new(),
        }
    }

    /// Fills `pending` from the next stretch, if there is one.
    fn advance(&mut self) -> Option<()> {
        if self.scanned < self.piece.end {
            match self.scanner.alphabet() {
                Alphabet::Dna => self.scan_stretch::<3>(),
                Alphabet::Protein => self.scan_stretch::<5>(),
                _ => self.scan_stretch::<8>(),
            }
        } else {
            self.enter_sequence()?;
        }
        self.pending.sort_unstable_by(|a, b| b.cmp(a));
        Some(())
    }

    fn enter_sequence(&mut self) -> Option<()> {
        let sequence = self.source.sequence(self.next_sequence);
        let sequence = sequence.filter(|sequence| sequence.start <= self.range.end)?;
        self.next_sequence += 1;
        self.piece = sequence.start.max(self.range.start)..sequence.end.min(self.range.end);
        self.scanned = self.piece.start;
        let (end, errors) = (self.piece.start, self.scanner.pattern_len());
        let all_inserted =
            self.scanner.distance == Distance::Edit && errors == self.scanner.max_errors;
        if end <= self.piece.end && (errors == 0 || all_inserted) {
            self.pending.extend(self.searches.iter().map(|s| MatchEnd {
                end,
                strand: s.strand,
                errors,
            }));
        }
        Some(())
    }

    /// `BITS` is the width of the alphabet's codes.
    fn scan_stretch<const BITS: usize>(&mut self) {
        let overlap = self.scanner.longest_match().div_ceil(64);
        let start = self.scanned.saturating_sub(64 * overlap).max(self.piece.start);
        // Long enough that the lanes' overlaps count for little.
        let words = LANES * (8 * overlap).max(128) + overlap;
        let (reported, end) = (self.scanned, self.piece.end.min(start + 64 * words));
        self.scanned = end;
        cpu::dispatch(
            #[inline(always)]
            || self.planes.load::<BITS>(self.source, self.scanner.alphabet(), start..end),
        );
        for Search { strand, codes, edit } in &mut self.searches {
            let found = |end: usize, errors: usize| {
                if start + end > reported {
                    self.pending.push(MatchEnd { end: start + end, strand: *strand, errors });
                }
            };
            let (planes, max_errors) = (&self.planes, self.scanner.max_errors);
            match edit {
                Some(edit) => cpu::dispatch(
                    #[inline(always)]
                    || edit.run::<BITS>(codes, planes, overlap, found),
                ),
                None => cpu::dispatch(
                    #[inline(always)]
                    || hamming::run::<BITS>(codes, planes, max_errors, found),
                ),
            }
        }
    }
}

impl Iterator for MatchEnds<'_> {
    type Item = MatchEnd;

    #[inline]
    fn next(&mut self) -> Option<MatchEnd> {
        while self.pending.is_empty() {
            self.advance()?;
        }
        self.pending.pop()
    }
}

impl FusedIterator for MatchEnds<'_> {}
