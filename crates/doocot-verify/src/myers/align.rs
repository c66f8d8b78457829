//! Global distance and traceback, both on the narrowest band that is safe.

use std::ops::RangeInclusive;

use doocot_text::Symbol;

use super::Myers;
use super::band::{Band, Start};
use crate::{Alignment, CigarOp, Operation};

impl Myers {
    /// The edit distance of the pattern to the whole text.
    ///
    /// The band is doubled until it holds the distance d, which takes O(n⌈d/64⌉) time (Ukkonen,
    /// "Algorithms for approximate string matching", Information and Control 1985).
    pub fn distance(&self, text: &[Symbol]) -> usize {
        let mut max_errors = self.pattern.len().abs_diff(text.len()) | 63;
        loop {
            match self.distance_within(text, max_errors) {
                Some(errors) => return errors,
                None => max_errors = 2 * max_errors + 1,
            }
        }
    }

    /// The edit distance of the pattern to the whole text, if it is at most `max_errors`.
    ///
    /// An alignment within k cannot leave a band of k + 1 diagonals, so the time is O(n⌈k/64⌉).
    pub fn distance_within(&self, text: &[Symbol], max_errors: usize) -> Option<usize> {
        let mut distance = None;
        let diagonals = self.global_band(text, max_errors)?;
        Band::new(self, text, diagonals, Start::AtZero)?.ends(
            max_errors,
            |_| {},
            |end, errors| distance = (end == text.len()).then_some(errors),
        );
        distance
    }

    /// Each step away from the diagonals between start and end costs one edit out and one back.
    fn global_band(&self, text: &[Symbol], max_errors: usize) -> Option<RangeInclusive<isize>> {
        let last = text.len() as isize - self.pattern.len() as isize;
        let max_errors = max_errors.min(text.len().max(self.pattern.len()));
        let spare = (max_errors.checked_sub(last.unsigned_abs())? / 2) as isize;
        Some(last.min(0) - spare..=last.max(0) + spare)
    }

    /// An alignment of the pattern to the whole text with the fewest edits, and gaps as far left
    /// as they can stand. At distance d it takes O(n⌈d/64⌉) time and memory.
    pub fn align(&self, text: &[Symbol]) -> Alignment {
        let errors = self.distance(text);
        let diagonals = self.global_band(text, errors).expect("a distance covers the lengths");
        self.trace(text, diagonals, Start::AtZero, errors)
    }

    /// An alignment of the pattern to the nearest substring of the text, if that is within
    /// `max_errors` edits.
    ///
    /// Of several best ends it takes the first run of neighbouring ones, and of that the last, so
    /// that the alignment ends in a mismatch rather than an insertion.
    pub fn best_match(&self, text: &[Symbol], max_errors: usize) -> Option<Alignment> {
        let mut best: Option<(usize, usize)> = None;
        self.ends(text, max_errors, |end, errors| {
            if best.is_none_or(|best| errors < best.1 || best == (end - 1, errors)) {
                best = Some((end, errors));
            }
        });
        best.and_then(|(end, errors)| self.align_suffix(&text[..end], errors))
    }

    /// An alignment of the pattern to the nearest suffix of the text, if that is within
    /// `max_errors` edits. Pass `&text[..end]` to learn the start and the steps of a match that
    /// [`ends`](Self::ends) has found. It takes O(m⌈k/64⌉) time and memory.
    pub fn align_suffix(&self, text: &[Symbol], max_errors: usize) -> Option<Alignment> {
        let last = text.len() as isize - self.pattern.len() as isize;
        let around = |errors: usize| last - errors as isize..=last + errors as isize;
        let max_errors = max_errors.min(self.pattern.len());
        let mut least = None;
        self.ends_in_band(text, around(max_errors), max_errors, |end, errors| {
            least = (end == text.len()).then_some(errors);
        });
        least.map(|errors| self.trace(text, around(errors), Start::Anywhere, errors))
    }

    /// Where the longest suffix of the text starts that is within `max_errors` of the pattern.
    pub(crate) fn first_start(&self, text: &[Symbol], max_errors: usize) -> Option<usize> {
        let backward =
            |symbols: &[Symbol], len| Vec::from_iter(symbols.iter().rev().take(len).copied());
        let (len, reach) = (self.pattern.len(), max_errors as isize);
        let myers = Self::from_symbols(self.alphabet, &backward(&self.pattern, len));
        let (suffix, mut start) = (backward(text, len + max_errors), None);
        let band = Band::new(&myers, &suffix, -reach..=reach, Start::AtZero)?;
        band.ends(max_errors, |_| {}, |end, _| start = Some(text.len() - end));
        start
    }

    /// Traces back from the last cell, which the band is known to reach with these errors.
    fn trace(
        &self,
        text: &[Symbol],
        diagonals: RangeInclusive<isize>,
        start: Start,
        errors: usize,
    ) -> Alignment {
        let band = Band::new(self, text, diagonals, start).expect("the band holds an alignment");
        let mut steps = Vec::new();
        band.ends(
            errors,
            |column| steps.extend(column.iter().map(|word| (word.level, word.above_left))),
            |_, _| {},
        );
        let mut alignment = Alignment::empty(self.alphabet);
        let end = (self.pattern.len(), text.len());
        alignment.trace(&self.pattern, text, end, -(errors as i64), |(row, column)| {
            let operation = match (row, column) {
                (0, _) if column == 0 || start == Start::Anywhere => return None,
                (0, _) => Operation::Deletion,
                (_, 0) => Operation::Insertion,
                _ if self.alphabet.matches(self.pattern[row - 1], text[column - 1]) => {
                    Operation::Match
                }
                _ => match band.locate((row, column)) {
                    (word, bit) if steps[word].0 & bit == 0 => Operation::Match,
                    (word, bit) if steps[word].1 & bit != 0 => Operation::Deletion,
                    _ => Operation::Insertion,
                },
            };
            Some(CigarOp::new(operation, 1))
        });
        alignment
    }
}
