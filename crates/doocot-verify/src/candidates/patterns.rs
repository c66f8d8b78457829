use std::ops::Range;

use doocot_store::cpu;
use doocot_text::{Alphabet, DnaWord, PackedDna, Strand, Symbol, Text};

/// 64 bases of a pattern.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Word {
    pub(super) bases: DnaWord,
    unknown: u64,
    /// A bit for each base, as the last word is not full.
    used: u64,
}

#[derive(Clone, Copy, Debug)]
struct Entry {
    first_symbol: usize,
    first_word: usize,
    len: usize,
    unknown_count: usize,
}

/// DNA patterns, encoded and packed on both strands for a [`Verifier`](crate::Verifier).
#[derive(Clone, Debug, Default)]
pub struct DnaPatterns {
    /// Each pattern, followed by its reverse complement. So it is with `words`.
    symbols: Vec<Symbol>,
    words: Vec<Word>,
    entries: Vec<Entry>,
    /// Whether a pattern is empty, or too long for a lane of 16 bits to count its rows.
    has_odd_len: bool,
}

impl DnaPatterns {
    /// No patterns.
    pub fn new() -> Self {
        Self::default()
    }

    /// Removes all patterns, and keeps the memory.
    pub fn clear(&mut self) {
        self.symbols.clear();
        self.words.clear();
        self.entries.clear();
        self.has_odd_len = false;
    }

    /// Adds a pattern and returns its number. An empty pattern matches nowhere.
    pub fn push(&mut self, pattern: impl AsRef<[u8]>) -> usize {
        self.push_letters(pattern.as_ref());
        self.entries.len() - 1
    }

    fn push_letters(&mut self, letters: &[u8]) {
        let (first_symbol, first_word, len) = (self.symbols.len(), self.words.len(), letters.len());
        self.has_odd_len |= len == 0 || len > u16::MAX.into();
        cpu::dispatch(
            #[inline(always)]
            || {
                // The padding lets every word be packed from 64 symbols, which needs no copy.
                self.symbols.resize(first_symbol + 2 * len + 64, Symbol::default());
                let (forward, reverse) = self.symbols[first_symbol..].split_at_mut(len);
                encode_strands(letters, forward, &mut reverse[..len]);
                let mut unknown_count = 0;
                for start in [first_symbol, first_symbol + len] {
                    for done in (0..len).step_by(64) {
                        let (bases, unknown) = DnaWord::pack(&self.symbols[start + done..][..64]);
                        let used = u64::MAX >> 64_usize.saturating_sub(len - done);
                        unknown_count += (unknown & used).count_ones() as usize;
                        self.words.push(Word { bases, unknown, used });
                    }
                }
                self.symbols.truncate(first_symbol + 2 * len);
                self.entries.push(Entry {
                    first_symbol,
                    first_word,
                    len,
                    unknown_count: unknown_count / 2,
                });
            },
        );
    }

    /// The number of patterns.
    #[inline]
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    /// A pattern's symbols, or those of its reverse complement.
    ///
    /// # Panics
    ///
    /// If no pattern has this number.
    #[inline]
    pub fn symbols(&self, pattern: usize, strand: Strand) -> &[Symbol] {
        let Entry { first_symbol, len, .. } = self.entries[pattern];
        &self.symbols[first_symbol + strand as usize * len..][..len]
    }

    /// How many of a pattern's bases are N or another ambiguity code. Each is an error anywhere.
    ///
    /// # Panics
    ///
    /// If no pattern has this number.
    #[inline]
    pub fn unknown_count(&self, pattern: usize) -> usize {
        self.entries[pattern].unknown_count
    }

    pub(super) fn all_fit_narrow_lanes(&self) -> bool {
        !self.has_odd_len
    }

    #[inline(always)]
    pub(super) fn pattern_len(&self, pattern: usize) -> usize {
        self.entries[pattern].len
    }

    #[inline(always)]
    pub(super) fn words(&self, pattern: usize, strand: Strand) -> &[Word] {
        let Entry { first_word, len, .. } = self.entries[pattern];
        &self.words[first_word + strand as usize * len.div_ceil(64)..][..len.div_ceil(64)]
    }
}

/// Works in blocks, of which the last overlaps the one before, so that no loop over a rest is left.
#[inline(always)]
fn encode_strands(letters: &[u8], forward: &mut [Symbol], reverse: &mut [Symbol]) {
    const BLOCK: usize = 32;
    let Some(last) = letters.len().checked_sub(BLOCK) else {
        for ((&letter, forward), reverse) in
            letters.iter().zip(forward).zip(reverse.iter_mut().rev())
        {
            *forward = Alphabet::Dna.encode(letter);
            *reverse = forward.complement();
        }
        return;
    };
    for start in (0..letters.len()).step_by(BLOCK).map(|start| start.min(last)) {
        let (block, mut symbols) = (&letters[start..][..BLOCK], [Symbol::default(); BLOCK]);
        for i in 0..BLOCK {
            symbols[i] = Alphabet::Dna.encode(block[i]);
        }
        forward[start..][..BLOCK].copy_from_slice(&symbols);
        let opposite = &mut reverse[last - start..][..BLOCK];
        for i in 0..BLOCK {
            opposite[i] = symbols[BLOCK - 1 - i].complement();
        }
    }
}

/// One strand of a pattern, as it lies along the forward strand of a text.
#[derive(Clone, Copy)]
pub(super) struct Target<'a> {
    pub(super) text: &'a Text,
    pub(super) dna: &'a PackedDna,
    pub(super) symbols: &'a [Symbol],
    pub(super) words: &'a [Word],
}

impl Target<'_> {
    #[inline(always)]
    pub(super) fn len(&self) -> usize {
        self.symbols.len()
    }

    /// A bit for each mismatch on a diagonal, 64 bases at a time. It can miss some unless the
    /// text there is plain.
    #[inline(always)]
    pub(super) fn mismatches(
        &self,
        diagonal: isize,
    ) -> impl DoubleEndedIterator<Item = u64> + ExactSizeIterator {
        let (dna, words) = (self.dna, self.words);
        words.iter().enumerate().map(
            #[inline(always)]
            move |(i, word)| {
                (word.bases.differences(dna.word(diagonal + 64 * i as isize)) | word.unknown)
                    & word.used
            },
        )
    }

    /// Whether the pattern meets only known bases of one sequence on all of these diagonals.
    #[inline(always)]
    pub(super) fn is_plain(&self, diagonals: Range<isize>) -> bool {
        diagonals.start >= 0
            && self
                .text
                .is_plain(diagonals.start as usize..(diagonals.end - 1) as usize + self.len())
    }

    /// The Hamming distance on a diagonal, if it is within `limit` and within one sequence.
    #[inline(always)]
    pub(super) fn hamming(&self, diagonal: isize, limit: usize) -> Option<usize> {
        let mut errors = 0;
        for bits in self.mismatches(diagonal) {
            errors += bits.count_ones() as usize;
            if errors > limit {
                return None;
            }
        }
        if self.is_plain(diagonal..diagonal + 1) {
            Some(errors)
        } else {
            self.hamming_by_symbol(diagonal, limit)
        }
    }

    #[cold]
    fn hamming_by_symbol(&self, diagonal: isize, limit: usize) -> Option<usize> {
        let mut errors = 0;
        for (&symbol, offset) in self.symbols.iter().zip(usize::try_from(diagonal).ok()?..) {
            errors += usize::from(!Alphabet::Dna.matches(symbol, self.text.get(offset)?));
            if errors > limit {
                return None;
            }
        }
        Some(errors)
    }
}
