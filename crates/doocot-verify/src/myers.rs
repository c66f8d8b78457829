//! A pattern that is prepared for Myers' bit-vector algorithm.

mod align;
mod band;
mod columns;
mod extend;
mod step;

use std::ops::RangeInclusive;

use doocot_text::{Alphabet, Symbol};

use band::{Band, Start};
pub use extend::{Extender, Seed};
pub(crate) use step::Deltas;

/// A pattern of any length, prepared for Myers' bit-vector algorithm.
///
/// Neighbouring cells of the edit-distance matrix differ by at most 1, so two bit vectors hold a
/// column, and a few word operations advance 64 of its cells (Myers, "A fast bit-vector algorithm
/// for approximate string matching based on dynamic programming", J. ACM 1999). The unknown
/// symbol, and any code outside the alphabet, matches nothing.
///
/// ```
/// use doocot_verify::{Alphabet, Myers};
///
/// let myers = Myers::new(Alphabet::Bytes, "annual");
/// let mut ends = Vec::new();
/// myers.ends(&Alphabet::Bytes.encode_all("any_annealing"), 2, |end, errors| {
///     ends.push((end, errors));
/// });
/// assert_eq!(ends, [(9, 2), (10, 1), (11, 2)]);
/// ```
#[derive(Clone, Debug)]
pub struct Myers {
    alphabet: Alphabet,
    pattern: Vec<Symbol>,
    /// The words that a bit for each symbol of the pattern takes.
    words: usize,
    /// For each symbol, where the pattern has it. The last symbol's words are all zero.
    masks: Vec<u64>,
}

impl Myers {
    /// Prepares a pattern of letters, in time O(m + σ⌈m/64⌉).
    pub fn new(alphabet: Alphabet, pattern: impl AsRef<[u8]>) -> Self {
        Self::from_symbols(alphabet, &alphabet.encode_all(pattern))
    }

    /// Prepares a pattern of symbols.
    pub fn from_symbols(alphabet: Alphabet, pattern: &[Symbol]) -> Self {
        let mut myers = Self { alphabet, pattern: Vec::new(), words: 0, masks: Vec::new() };
        myers.set_symbols(pattern);
        myers
    }

    /// Takes another pattern over the same alphabet, in the memory of the old one.
    pub fn set_symbols(&mut self, pattern: &[Symbol]) {
        self.pattern.clear();
        self.pattern.extend_from_slice(pattern);
        self.words = pattern.len().div_ceil(64);
        self.masks.clear();
        self.masks.resize((self.alphabet.size() + 1) * self.words, 0);
        for (row, &symbol) in pattern.iter().enumerate() {
            if self.alphabet.is_known(symbol) {
                self.masks[symbol.index() * self.words + row / 64] |= 1 << (row % 64);
            }
        }
    }

    /// The alphabet.
    #[inline]
    pub fn alphabet(&self) -> Alphabet {
        self.alphabet
    }

    /// The pattern.
    #[inline]
    pub fn symbols(&self) -> &[Symbol] {
        &self.pattern
    }

    /// Where the pattern has this symbol.
    #[inline(always)]
    fn mask(&self, symbol: Symbol) -> &[u64] {
        &self.masks[symbol.index().min(self.alphabet.size()) * self.words..][..self.words]
    }

    /// Calls `found(end, errors)`, in rising order, for each exclusive end of a substring of the
    /// text that is within `max_errors` edits of the pattern. `errors` is the least distance of
    /// a substring that ends there.
    ///
    /// The empty substring counts, so a pattern no longer than `max_errors` has every end from 0
    /// to `text.len()`. Only the words down to the last cell within the limit are computed
    /// (Ukkonen's cut-off): O(n⌈k/64⌉) time on random text, O(n⌈m/64⌉) at worst.
    pub fn ends(&self, text: &[Symbol], max_errors: usize, found: impl FnMut(usize, usize)) {
        columns::ends(self, text, max_errors, found);
    }

    /// Like [`ends`](Self::ends), but counts only the alignments that stay on these diagonals.
    ///
    /// Pattern offset i faces text offset j on diagonal j − i. So a gapless match at the text's
    /// start lies on diagonal 0, and a seed on diagonal d needs `d - k..=d + k`. For w diagonals
    /// the time is O((m + w)⌈w/64⌉), and the search stops soon after the whole band has passed
    /// the limit (Hyyrö, "A bit-vector algorithm for computing Levenshtein and Damerau edit
    /// distances", Nordic Journal of Computing 2003).
    pub fn ends_in_band(
        &self,
        text: &[Symbol],
        diagonals: RangeInclusive<isize>,
        max_errors: usize,
        found: impl FnMut(usize, usize),
    ) {
        if let Some(band) = Band::new(self, text, diagonals, Start::Anywhere) {
            band.ends(max_errors, |_| {}, found);
        }
    }
}

/// Lends `len` copies of a value, on the stack if they are few.
#[inline(always)]
fn with_scratch<T: Copy, R>(value: T, len: usize, work: impl FnOnce(&mut [T]) -> R) -> R {
    let (mut stack, mut heap) = ([value; 16], Vec::new());
    work(stack.get_mut(..len).unwrap_or_else(|| {
        heap.resize(len, value);
        &mut heap
    }))
}
