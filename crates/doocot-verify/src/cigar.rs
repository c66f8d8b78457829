//! The steps of an alignment, run-length coded as in SAM.

use std::fmt;
use std::ops::Deref;

/// One kind of step of an alignment. It prints as its letter in SAM.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Operation {
    /// `M`: a symbol of the pattern faces one of the text, equal or not.
    Match,
    /// `I`: a symbol of the pattern that is not in the text.
    Insertion,
    /// `D`: a symbol of the text that is not in the pattern.
    Deletion,
    /// `S`: a symbol at either end of the pattern that is left out of the alignment.
    SoftClip,
}

impl Operation {
    /// The operation's letter in SAM.
    #[inline]
    pub const fn letter(self) -> u8 {
        b"MIDS"[self as usize]
    }

    /// The operation's number in BAM.
    #[inline]
    pub const fn code(self) -> u8 {
        [0, 1, 2, 4][self as usize]
    }

    /// Whether the step moves along the pattern.
    #[inline]
    pub const fn consumes_pattern(self) -> bool {
        !matches!(self, Self::Deletion)
    }

    /// Whether the step moves along the text.
    #[inline]
    pub const fn consumes_text(self) -> bool {
        matches!(self, Self::Match | Self::Deletion)
    }
}

impl fmt::Display for Operation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        char::from(self.letter()).fmt(f)
    }
}

/// A run of one [`Operation`]. It prints as `12M`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct CigarOp(u64);

impl CigarOp {
    /// A run of `len` steps, where `len` is below 2⁶².
    #[inline]
    pub const fn new(operation: Operation, len: usize) -> Self {
        Self((len as u64) << 2 | operation as u64)
    }

    /// The kind of step.
    #[inline]
    pub const fn operation(self) -> Operation {
        match self.0 & 3 {
            0 => Operation::Match,
            1 => Operation::Insertion,
            2 => Operation::Deletion,
            _ => Operation::SoftClip,
        }
    }

    /// The number of steps.
    #[inline]
    pub const fn len(self) -> usize {
        (self.0 >> 2) as usize
    }

    /// Whether the run has no step. A [`Cigar`] holds no such run.
    #[inline]
    pub const fn is_empty(self) -> bool {
        self.len() == 0
    }
}

impl fmt::Display for CigarOp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.len(), self.operation())
    }
}

impl fmt::Debug for CigarOp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// The steps of an alignment, as runs of which no two neighbours have the same operation.
///
/// It prints as in SAM, so an empty one is `*`.
///
/// ```
/// use doocot_verify::{Cigar, CigarOp, Operation::{Deletion, Match}};
///
/// let mut cigar = Cigar::new();
/// for (operation, len) in [(Match, 10), (Match, 2), (Deletion, 1), (Match, 5)] {
///     cigar.push(CigarOp::new(operation, len));
/// }
/// assert_eq!(cigar.to_string(), "12M1D5M");
/// assert_eq!((cigar.pattern_len(), cigar.text_len()), (17, 18));
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Cigar(Vec<CigarOp>);

impl Cigar {
    /// No steps.
    #[inline]
    pub const fn new() -> Self {
        Self(Vec::new())
    }

    /// Appends a run, or lengthens the last one if it has the same operation. An empty run is
    /// dropped.
    #[inline]
    pub fn push(&mut self, run: CigarOp) {
        match self.0.last_mut() {
            Some(last) if last.operation() == run.operation() => {
                *last = CigarOp::new(run.operation(), last.len() + run.len());
            }
            _ if run.is_empty() => {}
            _ => self.0.push(run),
        }
    }

    /// Removes all runs and keeps the memory.
    #[inline]
    pub fn clear(&mut self) {
        self.0.clear();
    }

    /// Reverses the order of the runs, as after a traceback or for the other strand.
    #[inline]
    pub fn reverse(&mut self) {
        self.0.reverse();
    }

    /// The number of pattern symbols that the steps cover, clipped ones included.
    pub fn pattern_len(&self) -> usize {
        self.iter().filter(|run| run.operation().consumes_pattern()).map(|run| run.len()).sum()
    }

    /// The number of text symbols that the steps cover.
    pub fn text_len(&self) -> usize {
        self.iter().filter(|run| run.operation().consumes_text()).map(|run| run.len()).sum()
    }
}

impl Deref for Cigar {
    type Target = [CigarOp];

    #[inline]
    fn deref(&self) -> &[CigarOp] {
        &self.0
    }
}

impl From<&[CigarOp]> for Cigar {
    fn from(runs: &[CigarOp]) -> Self {
        runs.iter().copied().collect()
    }
}

impl Extend<CigarOp> for Cigar {
    fn extend<I: IntoIterator<Item = CigarOp>>(&mut self, runs: I) {
        runs.into_iter().for_each(|run| self.push(run));
    }
}

impl FromIterator<CigarOp> for Cigar {
    fn from_iter<I: IntoIterator<Item = CigarOp>>(runs: I) -> Self {
        let mut cigar = Self::new();
        cigar.extend(runs);
        cigar
    }
}

impl fmt::Display for Cigar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_empty() {
            return f.write_str("*");
        }
        self.iter().try_for_each(|run| run.fmt(f))
    }
}
