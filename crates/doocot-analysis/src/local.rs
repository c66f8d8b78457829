//! Matches of parts of a pattern.

mod blast;
mod bwt_sw;
mod chain;
mod column;
mod reach;
mod sweep;
mod swift;

use std::fmt;
use std::ops::Range;

use doocot_text::{Alphabet, Position, Strand, Symbol, Text};
use doocot_verify::{Alignment, Cigar};

pub use self::blast::Blast;
pub use self::bwt_sw::BwtSw;
pub use self::chain::split_alignment;
pub use self::swift::Swift;

/// A part of a pattern that is aligned to a part of one sequence.
///
/// It prints as `start-end sequence:start-end strand CIGAR score`, with the pattern's part first.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LocalMatch {
    pattern_range: Range<usize>,
    position: Position,
    strand: Strand,
    score: i64,
    errors: usize,
    cigar: Cigar,
}

impl LocalMatch {
    /// The part of the pattern as it was given, whatever the strand.
    pub fn pattern_range(&self) -> Range<usize> {
        self.pattern_range.clone()
    }

    /// The leftmost symbol of the text that is covered.
    pub fn position(&self) -> Position {
        self.position
    }

    /// The covered positions within the sequence.
    pub fn range(&self) -> Range<usize> {
        self.position.offset()..self.position.offset() + self.cigar.text_len()
    }

    /// The strand that the pattern matches. Alphabets other than DNA have only the forward one.
    pub fn strand(&self) -> Strand {
        self.strand
    }

    /// The score.
    pub fn score(&self) -> i64 {
        self.score
    }

    /// The number of mismatched, inserted and deleted symbols.
    pub fn errors(&self) -> usize {
        self.errors
    }

    /// The alignment of the two parts along the forward strand, without clips.
    pub fn cigar(&self) -> &Cigar {
        &self.cigar
    }
}

impl fmt::Display for LocalMatch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (part, sequence, range) = (&self.pattern_range, self.position.sequence(), self.range());
        write!(f, "{}-{} {sequence}:{}-{} ", part.start, part.end, range.start, range.end)?;
        write!(f, "{} {} {}", self.strand, self.cigar, self.score)
    }
}

/// A pattern as it lies on the forward strand of the text. Its symbols are the *rows* of a matrix.
struct Oriented {
    symbols: Vec<Symbol>,
    strand: Strand,
}

impl Oriented {
    /// The pattern on each strand that the alphabet has.
    fn strands(alphabet: Alphabet, pattern: &[u8]) -> Vec<Self> {
        let symbols = alphabet.encode_all(pattern);
        let reverse = (alphabet == Alphabet::Dna).then(|| Self {
            symbols: symbols.iter().rev().map(|symbol| symbol.complement()).collect(),
            strand: Strand::Reverse,
        });
        [Self { symbols, strand: Strand::Forward }].into_iter().chain(reverse).collect()
    }

    /// These rows in the pattern as it was given.
    fn pattern_range(&self, rows: Range<usize>) -> Range<usize> {
        match self.strand {
            Strand::Forward => rows,
            Strand::Reverse => self.symbols.len() - rows.end..self.symbols.len() - rows.start,
        }
    }

    fn matched(&self, text: &Text, cells: &Cells, alignment: &Alignment, score: i64) -> LocalMatch {
        LocalMatch {
            pattern_range: self.pattern_range(cells.rows.clone()),
            position: text.position(cells.offsets.start),
            strand: self.strand,
            score,
            errors: alignment.errors(),
            cigar: alignment.cigar().clone(),
        }
    }
}

/// The rectangle that an alignment spans.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Cells {
    rows: Range<usize>,
    offsets: Range<usize>,
}

impl Cells {
    fn text_symbols(&self, text: &Text) -> Vec<Symbol> {
        let mut symbols = Vec::with_capacity(self.offsets.len());
        text.symbols_into(self.offsets.clone(), &mut symbols);
        symbols
    }
}
