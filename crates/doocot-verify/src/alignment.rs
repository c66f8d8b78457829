//! The result of a traceback.

use std::fmt::{self, Write};
use std::ops::Range;

use doocot_text::{Alphabet, Symbol};

use crate::{Cigar, CigarOp, Operation};

/// How a pattern, or a part of it, lines up with a part of a text.
///
/// It prints as three lines, with the pattern above the text, and its [`cigar`](Self::cigar)
/// prints as in SAM. Bytes other than printable ASCII show as `?`.
///
/// ```
/// use doocot_verify::{Alphabet, align};
///
/// let alignment = align(Alphabet::Dna, "GATTTACA", "GATTAGA");
/// assert_eq!(alignment.cigar().to_string(), "2M1I5M");
/// assert_eq!(alignment.to_string(), "GATTTACA\n\
///                                    || |||.|\n\
///                                    GA-TTAGA");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Alignment {
    alphabet: Alphabet,
    cigar: Cigar,
    score: i64,
    pattern_start: usize,
    text_start: usize,
    /// The aligned parts alone.
    pattern: Vec<Symbol>,
    text: Vec<Symbol>,
}

/// A cell of the matrix: the numbers of pattern and text symbols before it.
pub(crate) type Cell = (usize, usize);

impl Alignment {
    pub(crate) fn empty(alphabet: Alphabet) -> Self {
        let (cigar, pattern, text) = Default::default();
        Self { alphabet, cigar, score: 0, pattern_start: 0, text_start: 0, pattern, text }
    }

    /// Becomes the path that leads back from `end`, where `step` gives the run that enters a
    /// cell, or nothing at the start.
    pub(crate) fn trace(
        &mut self,
        pattern: &[Symbol],
        text: &[Symbol],
        end: Cell,
        score: i64,
        mut step: impl FnMut(Cell) -> Option<CigarOp>,
    ) {
        let (mut row, mut column) = end;
        self.cigar.clear();
        self.cigar.push(CigarOp::new(Operation::SoftClip, pattern.len() - row));
        while let Some(run) = step((row, column)) {
            row -= if run.operation().consumes_pattern() { run.len() } else { 0 };
            column -= if run.operation().consumes_text() { run.len() } else { 0 };
            self.cigar.push(run);
        }
        self.cigar.push(CigarOp::new(Operation::SoftClip, row));
        self.cigar.reverse();
        (self.score, self.pattern_start, self.text_start) = (score, row, column);
        pattern[row..end.0].clone_into(&mut self.pattern);
        text[column..end.1].clone_into(&mut self.text);
    }

    /// Counts text offsets from further left, for a text that was a window of a longer one.
    pub(crate) fn shifted(self, offset: usize) -> Self {
        Self { text_start: self.text_start + offset, ..self }
    }

    /// The steps. They cover the whole pattern, with soft clips for the ends that are left out.
    #[inline]
    pub fn cigar(&self) -> &Cigar {
        &self.cigar
    }

    /// The score, with any clip penalties taken off. Under unit costs it is minus the errors.
    #[inline]
    pub fn score(&self) -> i64 {
        self.score
    }

    /// The number of mismatched, inserted and deleted symbols: SAM's `NM`.
    pub fn errors(&self) -> usize {
        self.columns().filter(|&column| !self.is_match(column)).count()
    }

    /// The part of the pattern that is aligned.
    #[inline]
    pub fn pattern_range(&self) -> Range<usize> {
        self.pattern_start..self.pattern_start + self.pattern.len()
    }

    /// The part of the text that is aligned.
    #[inline]
    pub fn text_range(&self) -> Range<usize> {
        self.text_start..self.text_start + self.text.len()
    }

    /// The symbols of pattern and text that face each other, with `None` in a gap.
    fn columns(&self) -> impl Iterator<Item = [Option<Symbol>; 2]> {
        let (mut pattern, mut text) = (self.pattern.iter().copied(), self.text.iter().copied());
        let runs = self.cigar.iter().filter(|run| run.operation() != Operation::SoftClip);
        runs.flat_map(|run| std::iter::repeat_n(run.operation(), run.len())).map(move |step| {
            [
                if step.consumes_pattern() { pattern.next() } else { None },
                if step.consumes_text() { text.next() } else { None },
            ]
        })
    }

    fn is_match(&self, [a, b]: [Option<Symbol>; 2]) -> bool {
        a.zip(b).is_some_and(|(a, b)| self.alphabet.matches(a, b))
    }
}

impl fmt::Display for Alignment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let letter = |symbol: Option<Symbol>| match symbol.map(|s| self.alphabet.decode(s)) {
            Some(letter @ b' '..=b'~') => char::from(letter),
            Some(_) => '?',
            None => '-',
        };
        let mark = |column: [Option<Symbol>; 2]| match column {
            _ if self.is_match(column) => '|',
            [Some(_), Some(_)] => '.',
            _ => ' ',
        };
        self.columns().try_for_each(|[pattern, _]| f.write_char(letter(pattern)))?;
        f.write_char('\n')?;
        self.columns().try_for_each(|column| f.write_char(mark(column)))?;
        f.write_char('\n')?;
        self.columns().try_for_each(|[_, text]| f.write_char(letter(text)))
    }
}
