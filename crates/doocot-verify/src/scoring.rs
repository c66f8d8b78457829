//! What the steps of an alignment are worth.

use doocot_text::{Alphabet, Symbol};

const BLOSUM62_LETTERS: &[u8; 20] = b"ARNDCQEGHILKMFPSTWYV";

/// The lower triangle of the symmetric matrix.
const BLOSUM62: [&[i16]; 20] = [
    &[4],
    &[-1, 5],
    &[-2, 0, 6],
    &[-2, -2, 1, 6],
    &[0, -3, -3, -3, 9],
    &[-1, 1, 0, 0, -3, 5],
    &[-1, 0, 0, 2, -4, 2, 5],
    &[0, -2, 0, -1, -3, -2, -2, 6],
    &[-2, 0, 1, -1, -3, 0, 0, -2, 8],
    &[-1, -3, -3, -3, -1, -3, -3, -4, -3, 4],
    &[-1, -2, -3, -4, -1, -2, -3, -4, -3, 2, 4],
    &[-1, 2, 0, -1, -3, 1, 1, -2, -1, -3, -2, 5],
    &[-1, -1, -2, -3, -1, 0, -2, -3, -2, 1, 2, -1, 5],
    &[-2, -3, -3, -3, -2, -3, -3, -3, -1, 0, 0, -3, 0, 6],
    &[-1, -2, -2, -1, -3, -1, -1, -2, -2, -3, -3, -1, -2, -4, 7],
    &[1, -1, 1, 0, -1, 0, 0, 0, -1, -2, -2, 0, -1, -2, -1, 4],
    &[0, -1, 0, -1, -1, -1, -1, -2, -2, -1, -1, -1, -1, -2, -1, 1, 5],
    &[-3, -3, -4, -4, -2, -2, -3, -2, -2, -3, -2, -3, -1, 1, -4, -3, -2, 11],
    &[-2, -2, -2, -3, -2, -1, -2, -3, 2, -1, -1, -2, -1, 3, -3, -2, -2, 2, 7],
    &[0, -3, -3, -3, -1, -2, -2, -3, -3, 3, 1, -2, 1, -1, -2, -2, 0, -3, -1, 4],
];

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Scores {
    Uniform {
        equal: i16,
        unequal: i16,
    },
    /// A row for each symbol of the pattern, and a last row and column for unknown ones.
    Table(Box<[i16]>),
}

/// The score of each symbol of a pattern against each symbol of a text. Higher is better.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SubstitutionMatrix {
    alphabet: Alphabet,
    pub(crate) scores: Scores,
    /// The largest absolute score.
    pub(crate) magnitude: u16,
}

impl SubstitutionMatrix {
    /// One score for all matches and one for all mismatches, to which the unknown symbol counts.
    /// Alignment is fastest with this form.
    pub fn uniform(alphabet: Alphabet, match_score: i16, mismatch_score: i16) -> Self {
        let scores = Scores::Uniform { equal: match_score, unequal: mismatch_score };
        let magnitude = match_score.unsigned_abs().max(mismatch_score.unsigned_abs());
        Self { alphabet, scores, magnitude }
    }

    /// The scores that a function gives to a letter of the pattern and one of the text.
    ///
    /// It is asked about the letters as [`Alphabet::decode`] gives them, so in upper case for DNA
    /// and protein, and with `N` or `X` for the unknown symbol.
    ///
    /// ```
    /// use doocot_verify::{Alphabet::Dna, SubstitutionMatrix};
    ///
    /// let matrix = SubstitutionMatrix::from_fn(Dna, |a, b| match &[a, b] {
    ///     b"AG" | b"GA" | b"CT" | b"TC" => -1,
    ///     _ if a == b && a != b'N' => 2,
    ///     _ => -3,
    /// });
    /// assert_eq!(matrix.score(Dna.encode(b'c'), Dna.encode(b'U')), -1);
    /// ```
    pub fn from_fn(alphabet: Alphabet, mut score: impl FnMut(u8, u8) -> i16) -> Self {
        let side = alphabet.size() + 1;
        let mut table = vec![0; side * side].into_boxed_slice();
        for a in alphabet.symbols() {
            for b in alphabet.symbols() {
                table[a.index() * side + b.index()] = score(alphabet.decode(a), alphabet.decode(b));
            }
        }
        let magnitude = table.iter().fold(0, |most, score| score.unsigned_abs().max(most));
        Self { alphabet, scores: Scores::Table(table), magnitude }
    }

    /// BLOSUM62 over [`Alphabet::Protein`] (Henikoff and Henikoff, "Amino acid substitution
    /// matrices from protein blocks", PNAS 1992). O, U and the unknown symbol always score −1.
    pub fn blosum62() -> Self {
        let place = |letter| BLOSUM62_LETTERS.iter().position(|&known| known == letter);
        Self::from_fn(Alphabet::Protein, |a, b| {
            place(a).zip(place(b)).map_or(-1, |(a, b)| BLOSUM62[a.max(b)][a.min(b)])
        })
    }

    /// The alphabet.
    #[inline]
    pub fn alphabet(&self) -> Alphabet {
        self.alphabet
    }

    /// The score of a symbol of the pattern against one of the text. A code outside the alphabet
    /// counts as the unknown symbol.
    #[inline]
    pub fn score(&self, pattern: Symbol, text: Symbol) -> i32 {
        let size = self.alphabet.size();
        i32::from(match &self.scores {
            Scores::Uniform { equal, .. } if self.alphabet.matches(pattern, text) => *equal,
            Scores::Uniform { unequal, .. } => *unequal,
            Scores::Table(table) => {
                table[pattern.index().min(size) * (size + 1) + text.index().min(size)]
            }
        })
    }
}

/// A substitution matrix and the cost of gaps. An alignment's score is the sum of its
/// substitution scores less the costs of its gaps.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Scoring {
    matrix: SubstitutionMatrix,
    gap_open: u16,
    gap_extend: u16,
}

impl Scoring {
    /// Each edit costs 1, so that a score is minus an edit distance.
    pub fn unit(alphabet: Alphabet) -> Self {
        Self::linear(SubstitutionMatrix::uniform(alphabet, 0, -1), 1)
    }

    /// Each inserted or deleted symbol costs `gap`.
    pub fn linear(matrix: SubstitutionMatrix, gap: u16) -> Self {
        Self::affine(matrix, 0, gap)
    }

    /// A gap of l symbols costs `gap_open + l * gap_extend`.
    pub fn affine(matrix: SubstitutionMatrix, gap_open: u16, gap_extend: u16) -> Self {
        Self { matrix, gap_open, gap_extend }
    }

    /// The substitution matrix.
    #[inline]
    pub fn matrix(&self) -> &SubstitutionMatrix {
        &self.matrix
    }

    /// What a gap costs once, whatever its length.
    #[inline]
    pub fn gap_open(&self) -> u16 {
        self.gap_open
    }

    /// What each symbol of a gap costs.
    #[inline]
    pub fn gap_extend(&self) -> u16 {
        self.gap_extend
    }
}
