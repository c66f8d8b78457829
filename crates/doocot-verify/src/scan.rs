//! Search in a long text with no index.

mod edit;
mod hamming;
mod hits;
mod planes;

use std::ops::Range;

use doocot_text::{Alphabet, Distance, Strand, Symbol, Text};

use crate::{Alignment, CigarOp, Myers, Operation};
pub use hits::{MatchEnd, MatchEnds};
use planes::Source;

/// Finds every end of a match within `max_errors` of a pattern, in a text with no index.
///
/// The bit vectors run along the text, so that a row of the matrix advances by 512 symbols at once
/// in SIMD lanes, and rows are computed only until all their cells are over the limit. On random
/// text that takes O(nk/512) steps whatever the pattern's length, and at worst O(nm/512). For edit
/// distance this is Myers' algorithm as Sassy lays it out (Beeloo and Groot Koerkamp, "Sassy:
/// searching short DNA strings in the 2020s", bioRxiv 2025).
///
/// ```
/// use doocot_verify::{Alphabet, Scanner, Strand};
///
/// let text = "TTGATTACATTTTTGTATCTT";
/// let scanner = Scanner::new(Alphabet::Dna, "GATTACA", 1).both_strands(true);
/// let ends: Vec<_> = scanner.scan(text).map(|hit| (hit.end(), hit.errors())).collect();
/// assert_eq!(ends, [(8, 1), (9, 0), (10, 1), (19, 1)]);
///
/// let last = scanner.scan(text).last().unwrap();
/// assert_eq!(last.strand(), Strand::Reverse);
/// assert_eq!(scanner.align(text, last).unwrap().text_range(), 13..19);
/// ```
#[derive(Clone, Debug)]
pub struct Scanner {
    /// The pattern and, for DNA, its reverse complement.
    patterns: Vec<Myers>,
    max_errors: usize,
    distance: Distance,
    both_strands: bool,
}

impl Scanner {
    /// A scanner for this pattern under edit distance, on the forward strand.
    pub fn new(alphabet: Alphabet, pattern: impl AsRef<[u8]>, max_errors: usize) -> Self {
        Self::from_symbols(alphabet, &alphabet.encode_all(pattern), max_errors)
    }

    /// Like [`new`](Self::new), for a pattern of symbols.
    pub fn from_symbols(alphabet: Alphabet, pattern: &[Symbol], max_errors: usize) -> Self {
        let mut patterns = vec![Myers::from_symbols(alphabet, pattern)];
        if alphabet == Alphabet::Dna {
            let opposite: Vec<_> = pattern.iter().rev().map(|symbol| symbol.complement()).collect();
            patterns.push(Myers::from_symbols(alphabet, &opposite));
        }
        let max_errors = max_errors.min(pattern.len());
        Self { patterns, max_errors, distance: Distance::Edit, both_strands: false }
    }

    /// Sets what counts as an error.
    #[must_use]
    pub fn distance(self, distance: Distance) -> Self {
        Self { distance, ..self }
    }

    /// Sets whether the reverse complement of a DNA pattern is searched too. Other alphabets have
    /// one strand.
    #[must_use]
    pub fn both_strands(self, both_strands: bool) -> Self {
        Self { both_strands, ..self }
    }

    /// The hits in a string of letters.
    ///
    /// The empty pattern has a hit at every offset from 0 to the text's length, and so under edit
    /// distance has any pattern that is no longer than `max_errors`.
    pub fn scan<'a>(&'a self, text: &'a (impl AsRef<[u8]> + ?Sized)) -> MatchEnds<'a> {
        MatchEnds::new(self, Source::Letters(text.as_ref()), 0..usize::MAX)
    }

    /// The hits in all sequences of a text, with ends as offsets. No match spans two sequences.
    /// A text over another alphabet is read as its letters.
    pub fn scan_text<'a>(&'a self, text: &'a Text) -> MatchEnds<'a> {
        self.scan_range(text, 0..text.len())
    }

    /// Like [`scan_text`](Self::scan_text), as if the text held only the symbols at these offsets.
    pub fn scan_range<'a>(&'a self, text: &'a Text, range: Range<usize>) -> MatchEnds<'a> {
        MatchEnds::new(self, Source::Text(text), range)
    }

    /// The start and the steps of a hit of [`scan`](Self::scan), or `None` if this text has no
    /// such hit. On the reverse strand it aligns the pattern's reverse complement, as SAM does.
    pub fn align(&self, text: impl AsRef<[u8]>, hit: MatchEnd) -> Option<Alignment> {
        self.align_in(Source::Letters(text.as_ref()), hit)
    }

    /// Like [`align`](Self::align), for a hit in a [`Text`]. The text range is in offsets.
    pub fn align_in_text(&self, text: &Text, hit: MatchEnd) -> Option<Alignment> {
        self.align_in(Source::Text(text), hit)
    }

    fn align_in(&self, source: Source<'_>, hit: MatchEnd) -> Option<Alignment> {
        let myers = self.patterns.get(usize::from(hit.strand() == Strand::Reverse))?;
        let sequence = source.sequence(source.sequence_at(hit.end()))?;
        let start = hit.end().saturating_sub(self.longest_match()).max(sequence.start);
        let mut window = Vec::new();
        source.symbols_into(self.alphabet(), start..hit.end().min(sequence.end), &mut window);
        let alignment = match self.distance {
            _ if hit.end() > sequence.end => None,
            Distance::Edit => myers.align_suffix(&window, hit.errors()),
            Distance::Hamming => gapless(myers, &window).filter(|a| a.errors() <= hit.errors()),
        };
        Some(alignment?.shifted(start))
    }

    fn alphabet(&self) -> Alphabet {
        self.patterns[0].alphabet()
    }

    fn pattern_len(&self) -> usize {
        self.patterns[0].symbols().len()
    }

    fn longest_match(&self) -> usize {
        self.pattern_len() + if self.distance == Distance::Edit { self.max_errors } else { 0 }
    }

    fn strands(&self) -> impl Iterator<Item = (Strand, &Myers)> {
        Strand::BOTH.into_iter().zip(&self.patterns).take(1 + usize::from(self.both_strands))
    }
}

fn gapless(myers: &Myers, text: &[Symbol]) -> Option<Alignment> {
    let (alphabet, pattern) = (myers.alphabet(), myers.symbols());
    (pattern.len() == text.len()).then(|| {
        let errors = pattern.iter().zip(text).filter(|&(&a, &b)| !alphabet.matches(a, b)).count();
        let mut alignment = Alignment::empty(alphabet);
        alignment.trace(pattern, text, (text.len(), text.len()), -(errors as i64), |(row, _)| {
            (row > 0).then_some(CigarOp::new(Operation::Match, row))
        });
        alignment
    })
}
