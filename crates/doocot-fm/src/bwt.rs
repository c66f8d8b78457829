//! The Burrows-Wheeler transform of a string of bytes, its inversion, and run-length coding.
//!
//! ```
//! use doocot_fm::bwt::{self, Bwt};
//!
//! let letters = Bwt::new("panamabananas").to_letters(b'$');
//! assert_eq!(letters, b"smnpbnnaaaaa$a");
//! assert_eq!(bwt::runs(&letters).max_by_key(|run| run.1), Some((b'a', 5)));
//! assert_eq!(Bwt::from_letters(letters, b'$')?.invert(), b"panamabananas");
//! # Ok::<(), bwt::BwtError>(())
//! ```

use doocot_text::{Symbol, Text};

use crate::column::{Column, with_column};
use crate::construction::{DEFAULT_PART_LEN, sort_rows};

/// Why some letters are not the transform of any string.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum BwtError {
    /// The terminator is missing or repeated.
    #[error("a transform holds its terminator once, not {count} times")]
    #[non_exhaustive]
    Terminators {
        /// How often it stands there.
        count: usize,
    },
    /// Inversion comes to the terminator before it has used every letter.
    #[error("the letters are no transform: inversion ends after {recovered} of them")]
    #[non_exhaustive]
    Cycle {
        /// How many letters it has used by then.
        recovered: usize,
    },
}

/// The letter before each suffix of a string, in the order of the suffixes (Burrows and Wheeler
/// 1994). Equal contexts come together, so repeats become runs.
///
/// There is a *row* for each suffix, the empty one first. The whole string has the terminator
/// before it, which is smaller than every byte and is none of them. Transform and inversion take
/// linear time.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Bwt {
    /// A letter for each row, with 0 in the terminator's.
    letters: Vec<u8>,
    terminator_row: usize,
}

impl Bwt {
    /// Transforms a string, which may hold any bytes.
    pub fn new(letters: impl AsRef<[u8]>) -> Self {
        // The index sorts prefixes from their ends, which are the suffixes of the reversed string.
        let reversed = Text::bytes(Vec::from_iter(letters.as_ref().iter().rev().copied()));
        let column = sort_rows(&reversed, reversed.len(), DEFAULT_PART_LEN, &mut |_| {}).column;
        let mut terminator_row = 0;
        let letter = |row| {
            let symbol = with_column!(&column, column => column.symbol(row));
            if symbol.is_none() {
                terminator_row = row;
            }
            symbol.map_or(0, Symbol::code)
        };
        Self { letters: (0..reversed.len()).map(letter).collect(), terminator_row }
    }

    /// Reads a transform in which the byte `terminator` stands for the terminator.
    ///
    /// # Errors
    ///
    /// If no string has this transform.
    pub fn from_letters(letters: impl AsRef<[u8]>, terminator: u8) -> Result<Self, BwtError> {
        let mut letters = letters.as_ref().to_vec();
        let mut rows = (0..letters.len()).filter(|&row| letters[row] == terminator);
        let terminator_row = match (rows.next(), rows.count()) {
            (Some(row), 0) => row,
            (first, more) => {
                return Err(BwtError::Terminators { count: first.iter().len() + more });
            }
        };
        letters[terminator_row] = 0;
        let bwt = Self { letters, terminator_row };
        match bwt.invert().len() {
            recovered if recovered + 1 < bwt.letters.len() => Err(BwtError::Cycle { recovered }),
            _ => Ok(bwt),
        }
    }

    /// The letter of each row, with the byte `terminator` for the terminator.
    pub fn to_letters(&self, terminator: u8) -> Vec<u8> {
        let mut letters = self.letters.clone();
        letters[self.terminator_row] = terminator;
        letters
    }

    /// The row of the whole string, which holds the terminator.
    pub fn terminator_row(&self) -> usize {
        self.terminator_row
    }

    /// The last-to-first mapping: for each row, the row of the suffix that is one letter longer.
    /// The whole string maps to the empty suffix.
    pub fn lf(&self) -> Vec<usize> {
        let mut next_rows = [0; 256];
        self.letters.iter().for_each(|&letter| next_rows[usize::from(letter)] += 1);
        // The terminator was counted as byte 0, and takes the first of those rows.
        let mut smaller = 0;
        for next in &mut next_rows {
            smaller += std::mem::replace(next, smaller);
        }
        next_rows[0] = 1;
        let map = |(row, &letter): (usize, &u8)| {
            if row == self.terminator_row {
                return 0;
            }
            next_rows[usize::from(letter)] += 1;
            next_rows[usize::from(letter)] - 1
        };
        self.letters.iter().enumerate().map(map).collect()
    }

    /// Ψ, the inverse of [`lf`](Self::lf): for each row, that of the suffix one letter shorter.
    pub fn psi(&self) -> Vec<usize> {
        let mut psi = vec![0; self.letters.len()];
        self.lf().into_iter().enumerate().for_each(|(row, longer)| psi[longer] = row);
        psi
    }

    /// The original string, recovered from its end by [`lf`](Self::lf).
    pub fn invert(&self) -> Vec<u8> {
        let mut letters: Vec<_> = self.follow(self.lf(), 0).collect();
        letters.reverse();
        letters
    }

    /// The letters of the original string from its start, recovered by [`psi`](Self::psi).
    pub fn invert_forward(&self) -> impl Iterator<Item = u8> {
        let psi = self.psi();
        let second_suffix = psi[self.terminator_row];
        self.follow(psi, second_suffix)
    }

    /// The letters along a permutation of the rows, up to the terminator.
    fn follow(&self, next: Vec<usize>, first: usize) -> impl Iterator<Item = u8> {
        std::iter::successors(Some(first), move |&row| Some(next[row]))
            .take_while(|&row| row != self.terminator_row)
            .map(|row| self.letters[row])
    }
}

/// Run-length coding: each run of one letter, as the letter and the run's length.
pub fn runs(letters: &(impl AsRef<[u8]> + ?Sized)) -> impl Iterator<Item = (u8, usize)> {
    letters.as_ref().chunk_by(u8::eq).map(|run| (run[0], run.len()))
}

/// The inverse of [`runs`].
pub fn expand_runs(runs: impl IntoIterator<Item = (u8, usize)>) -> impl Iterator<Item = u8> {
    runs.into_iter().flat_map(|(letter, len)| std::iter::repeat_n(letter, len))
}
