//! The small values that describe a match.

/// A place in a collection: a sequence, and an offset within it. Both count from 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    sequence: usize,
    offset: usize,
}

impl Position {
    /// The place `offset` symbols into the sequence with this number.
    #[inline]
    pub const fn new(sequence: usize, offset: usize) -> Self {
        Self { sequence, offset }
    }

    /// The number of the sequence.
    #[inline]
    pub const fn sequence(self) -> usize {
        self.sequence
    }

    /// The offset within the sequence.
    #[inline]
    pub const fn offset(self) -> usize {
        self.offset
    }
}

/// One of the two strands of DNA. It prints as `+` or `-`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Strand {
    /// The sequence as it is written.
    Forward,
    /// Its reverse complement.
    Reverse,
}

impl Strand {
    /// Both strands, forward first.
    pub const BOTH: [Self; 2] = [Self::Forward, Self::Reverse];

    /// The other strand.
    #[inline]
    pub const fn opposite(self) -> Self {
        match self {
            Self::Forward => Self::Reverse,
            Self::Reverse => Self::Forward,
        }
    }
}

impl std::fmt::Display for Strand {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(if *self == Self::Forward { "+" } else { "-" })
    }
}

/// What counts as one error.
///
/// The list is closed, because a filter can be lossless only under distances that it knows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Distance {
    /// A mismatch.
    Hamming,
    /// A mismatch, an inserted symbol or a deleted symbol.
    #[default]
    Edit,
}
