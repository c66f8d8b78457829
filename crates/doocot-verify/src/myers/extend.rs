//! Seed extension.

use std::ops::Range;

use doocot_text::{Alphabet, Symbol};

use super::Myers;
use super::band::{Band, Start};

/// Extends seeds to matches of the whole pattern, under edit distance.
///
/// On each side of the seed it skips what matches exactly and runs banded Myers on the rest: to
/// the left with all the errors that the seed has left, and to the right with those that then
/// remain (Siragusa, Weese and Reinert, "Fast and accurate read mapping with approximate seeds and
/// multiple backtracking", Nucleic Acids Research 2013). That takes O(m⌈k/64⌉) time, and no
/// allocation once the extender has grown.
///
/// ```
/// use doocot_verify::{Alphabet::Bytes, Extender, Seed};
///
/// let (pattern, text) = (Bytes.encode_all("annual"), Bytes.encode_all("any_annealing"));
/// let seed = Seed::new(4..6, 8..10, 0);
/// let found = Extender::new(Bytes).extend(&pattern, &text, &seed, 2).unwrap();
/// assert_eq!((found.text_range(), found.errors()), (4..10, 1));
/// ```
#[derive(Clone, Debug)]
pub struct Extender {
    flank: Myers,
    /// The left flanks of pattern and text, read away from the seed.
    reversed: [Vec<Symbol>; 2],
}

/// A part of a pattern that matches a part of a text with some errors.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Seed {
    pattern_range: Range<usize>,
    text_range: Range<usize>,
    errors: usize,
}

impl Seed {
    /// A seed with these parts. Its errors are taken on trust.
    pub fn new(pattern_range: Range<usize>, text_range: Range<usize>, errors: usize) -> Self {
        Self { pattern_range, text_range, errors }
    }

    /// The part of the pattern.
    pub fn pattern_range(&self) -> Range<usize> {
        self.pattern_range.clone()
    }

    /// The part of the text.
    pub fn text_range(&self) -> Range<usize> {
        self.text_range.clone()
    }

    /// The edits between the two parts.
    pub fn errors(&self) -> usize {
        self.errors
    }
}

impl Extender {
    /// An extender for symbols of this alphabet.
    pub fn new(alphabet: Alphabet) -> Self {
        Self { flank: Myers::from_symbols(alphabet, &[]), reversed: Default::default() }
    }

    /// Grows a seed to the whole pattern with the fewest errors, if they are at most `max_errors`.
    /// Of equal extensions it takes the one nearest to the seed's diagonal. A seed that does not
    /// lie within pattern and text has none.
    pub fn extend(
        &mut self,
        pattern: &[Symbol],
        text: &[Symbol],
        seed: &Seed,
        max_errors: usize,
    ) -> Option<Seed> {
        pattern.get(seed.pattern_range())?;
        text.get(seed.text_range())?;
        let budget = max_errors.checked_sub(seed.errors)?;
        let (in_pattern, in_text) = (seed.pattern_range(), seed.text_range());

        let reach = in_text.start.saturating_sub(in_pattern.start.saturating_add(budget));
        let flanks = [&pattern[..in_pattern.start], &text[reach..in_text.start]];
        for (reversed, flank) in self.reversed.iter_mut().zip(flanks) {
            reversed.clear();
            reversed.extend(flank.iter().rev());
        }
        let [left_pattern, left_text] = &self.reversed;
        let (left, left_errors) = best_prefix(&mut self.flank, left_pattern, left_text, budget)?;

        let (right_pattern, right_text) = (&pattern[in_pattern.end..], &text[in_text.end..]);
        let (right, right_errors) =
            best_prefix(&mut self.flank, right_pattern, right_text, budget - left_errors)?;
        let errors = seed.errors + left_errors + right_errors;
        Some(Seed::new(0..pattern.len(), in_text.start - left..in_text.end + right, errors))
    }
}

/// The length and distance of the prefix of the text that is nearest to the pattern.
fn best_prefix(
    myers: &mut Myers,
    pattern: &[Symbol],
    text: &[Symbol],
    max_errors: usize,
) -> Option<(usize, usize)> {
    let common =
        pattern.iter().zip(text).take_while(|&(&a, &b)| myers.alphabet.matches(a, b)).count();
    let (pattern, text) = (&pattern[common..], &text[common..]);
    if pattern.is_empty() {
        return Some((common, 0));
    }
    myers.set_symbols(pattern);
    let reach = max_errors.min(pattern.len()) as isize;
    let mut best = (usize::MAX, 0, 0);
    Band::new(myers, text, -reach..=reach, Start::AtZero)?.ends(
        max_errors,
        |_| {},
        |end, errors| best = best.min((errors, end.abs_diff(pattern.len()), end)),
    );
    let (errors, _, end) = best;
    (errors != usize::MAX).then_some((common + end, errors))
}
