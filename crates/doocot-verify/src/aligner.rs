//! Alignment by dynamic programming, with any scores and affine gaps.

mod fill;
mod layout;
mod traceback;

use std::ops::RangeInclusive;

use doocot_text::Symbol;

use crate::{AlignError, Alignment, Scoring};
use fill::{Matrix, Score};
use layout::Layout;

const MAX_CELLS: usize = 1 << 30;

/// Which ends of pattern and text an alignment may leave out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum AlignMode {
    /// The whole pattern against the whole text.
    Global,
    /// The whole pattern against a part of the text.
    SemiGlobal,
    /// A part of the pattern against a part of the text. Matches must score above 0, or the best
    /// alignment is the empty one.
    Local,
    /// A suffix of either against a prefix of the other, or all of one against a part of the
    /// other.
    Overlap,
    /// Like `SemiGlobal`, but either end of the pattern may be clipped for this penalty, as in
    /// BWA-MEM. An end is clipped only if that scores strictly higher.
    Clipped(u16),
}

impl AlignMode {
    /// What it costs to start or end in the middle of the matrix, if that is allowed.
    fn clip_penalty(self) -> Option<u16> {
        match self {
            Self::Local => Some(0),
            Self::Clipped(penalty) => Some(penalty),
            Self::Global | Self::SemiGlobal | Self::Overlap => None,
        }
    }
}

/// Finds an alignment of the highest score by dynamic programming (Gotoh, "An improved algorithm
/// for matching biological sequences", J. Mol. Biol. 1982).
///
/// It takes O(mn) time and memory, or O((m + n)w) in a band of w diagonals. The matrix is filled
/// by antidiagonals in SIMD lanes, with two bytes a cell where the scores allow and otherwise four.
/// An aligner keeps its memory, so the calls on symbols stop allocating once it has grown.
///
/// Among equal alignments, gaps stand as far left as they can.
///
/// ```
/// use doocot_verify::{Aligner, Alphabet, AlignMode, Scoring, SubstitutionMatrix};
///
/// let scoring = Scoring::affine(SubstitutionMatrix::uniform(Alphabet::Dna, 1, -4), 6, 1);
/// let mut aligner = Aligner::new(scoring, AlignMode::Clipped(5));
/// let alignment = aligner.align("GATTACAGATCCTTTT", "CCGATTACAGATCCGAGAGA")?;
/// assert_eq!(alignment.cigar().to_string(), "12M4S");
/// assert_eq!((alignment.text_range(), alignment.score()), (2..14, 12 - 5));
/// # Ok::<(), doocot_verify::AlignError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Aligner {
    scoring: Scoring,
    mode: AlignMode,
    narrow: Matrix<i16>,
    wide: Matrix<i32>,
    alignment: Alignment,
}

/// One call's input.
struct Task<'a> {
    scoring: &'a Scoring,
    mode: AlignMode,
    pattern: &'a [Symbol],
    text: &'a [Symbol],
    layout: Layout,
}

impl Aligner {
    /// An aligner over the alphabet of the scoring's matrix.
    pub fn new(scoring: Scoring, mode: AlignMode) -> Self {
        let alignment = Alignment::empty(scoring.matrix().alphabet());
        Self { scoring, mode, narrow: Matrix::default(), wide: Matrix::default(), alignment }
    }

    /// The best alignment of two strings of letters, either of which may be empty.
    ///
    /// # Errors
    ///
    /// [`AlignError::TooLarge`], from about 23,000 symbols on both sides.
    pub fn align(
        &mut self,
        pattern: impl AsRef<[u8]>,
        text: impl AsRef<[u8]>,
    ) -> Result<Alignment, AlignError> {
        let alphabet = self.scoring.matrix().alphabet();
        self.align_symbols(&alphabet.encode_all(pattern), &alphabet.encode_all(text)).cloned()
    }

    /// Like [`align`](Self::align), for symbols. The result is kept until the next call.
    pub fn align_symbols(
        &mut self,
        pattern: &[Symbol],
        text: &[Symbol],
    ) -> Result<&Alignment, AlignError> {
        self.align_in_band(pattern, text, isize::MIN..=isize::MAX)
    }

    /// The best alignment that stays on these diagonals, where pattern offset i faces text offset
    /// j on diagonal j − i. The result is kept until the next call.
    ///
    /// # Errors
    ///
    /// [`AlignError::OutsideBand`] if the band holds no alignment, and [`AlignError::TooLarge`].
    pub fn align_in_band(
        &mut self,
        pattern: &[Symbol],
        text: &[Symbol],
        diagonals: RangeInclusive<isize>,
    ) -> Result<&Alignment, AlignError> {
        let outside =
            AlignError::OutsideBand { lowest: *diagonals.start(), highest: *diagonals.end() };
        let layout = Layout::new(pattern.len(), text.len(), diagonals, self.mode).ok_or(outside)?;
        let task = Task { scoring: &self.scoring, mode: self.mode, pattern, text, layout };
        let reach = task.score_reach();
        if layout.cells() > MAX_CELLS || !i32::holds(reach) {
            return Err(AlignError::TooLarge { pattern_len: pattern.len(), text_len: text.len() });
        }
        if i16::holds(reach) {
            self.narrow.fill(&task);
            self.narrow.trace(&task, &mut self.alignment);
        } else {
            self.wide.fill(&task);
            self.wide.trace(&task, &mut self.alignment);
        }
        Ok(&self.alignment)
    }
}

impl Task<'_> {
    /// A bound on the absolute score of any cell, with a few steps to spare.
    fn score_reach(&self) -> u64 {
        let step = self.scoring.matrix().magnitude.max(self.scoring.gap_extend());
        let steps = (self.pattern.len() + self.text.len() + 4) as u64;
        let once =
            u64::from(self.scoring.gap_open()) + u64::from(self.mode.clip_penalty().unwrap_or(0));
        steps.saturating_mul(step.into()).saturating_add(3 * once)
    }
}
