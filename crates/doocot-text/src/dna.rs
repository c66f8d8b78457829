//! DNA at two bits a base.

use doocot_store::{Array, cpu};

use crate::Symbol;

/// The complement of a letter. It knows the IUPAC codes, keeps case, and leaves other bytes alone.
#[inline]
pub fn complement(letter: u8) -> u8 {
    static COMPLEMENTS: [u8; 256] = {
        let (from, to) = (b"ACGTURYKMBVDH", b"TGCAAYRMKVBHD");
        let mut table = [0; 256];
        let mut i = 0;
        while i < 256 {
            table[i] = i as u8;
            i += 1;
        }
        i = 0;
        while i < from.len() {
            table[from[i] as usize] = to[i];
            table[from[i].to_ascii_lowercase() as usize] = to[i].to_ascii_lowercase();
            i += 1;
        }
        table
    };
    COMPLEMENTS[letter as usize]
}

/// The letters of the opposite strand.
///
/// ```
/// assert_eq!(doocot_text::reverse_complement("AACgR"), b"YcGTT");
/// ```
pub fn reverse_complement(letters: impl AsRef<[u8]>) -> Vec<u8> {
    letters.as_ref().iter().rev().map(|&letter| complement(letter)).collect()
}

/// 64 bases as two bit planes: bit i of each holds one bit of base i's code.
///
/// Planes let one XOR compare 64 bases. They have no room for the unknown symbol, which reads as A.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct DnaWord {
    low: u64,
    high: u64,
}

impl DnaWord {
    /// The word with these planes.
    #[inline(always)]
    pub const fn new(low: u64, high: u64) -> Self {
        Self { low, high }
    }

    /// Packs the first 64 symbols, and also returns a bit for each one that is unknown.
    #[inline(always)]
    pub fn pack(symbols: &[Symbol]) -> (Self, u64) {
        let mut padded = [Symbol::new(0); 64];
        let symbols = symbols.first_chunk().unwrap_or_else(|| {
            padded[..symbols.len()].copy_from_slice(symbols);
            &padded
        });
        let mut planes = [[0; 64]; 3];
        for (i, symbol) in symbols.iter().enumerate() {
            let code = symbol.code().min(4);
            (planes[0][i], planes[1][i], planes[2][i]) = (code << 7, code << 6, code << 5);
        }
        (
            Self::new(cpu::high_bits(&planes[0]), cpu::high_bits(&planes[1])),
            cpu::high_bits(&planes[2]),
        )
    }

    /// The plane that is set for C and T.
    #[inline(always)]
    pub const fn low(self) -> u64 {
        self.low
    }

    /// The plane that is set for G and T.
    #[inline(always)]
    pub const fn high(self) -> u64 {
        self.high
    }

    /// A bit for each base at which the two words differ.
    #[inline(always)]
    pub const fn differences(self, other: Self) -> u64 {
        (self.low ^ other.low) | (self.high ^ other.high)
    }

    /// The 64 bases of the opposite strand.
    #[inline(always)]
    pub const fn reverse_complement(self) -> Self {
        Self::new(!self.low.reverse_bits(), !self.high.reverse_bits())
    }

    /// The 64 symbols.
    #[inline(always)]
    pub fn unpack(self) -> [Symbol; 64] {
        self.spell([0, 1, 2, 3], Symbol::new)
    }

    /// The 64 bases, each as one of four bytes that rise from A to T.
    #[inline(always)]
    pub(crate) fn spell<T: Copy>(self, [a, c, g, t]: [u8; 4], wrap: impl Fn(u8) -> T) -> [T; 64] {
        let spread = |plane: u64, i: usize| {
            let copies = ((plane >> (8 * i)) & 0xFF) * 0x0101_0101_0101_0101;
            (((copies & 0x8040_2010_0804_0201) + 0x7F7F_7F7F_7F7F_7F7F) >> 7)
                & 0x0101_0101_0101_0101
        };
        let mut bases = [wrap(a); 64];
        for (i, eight) in bases.as_chunks_mut::<8>().0.iter_mut().enumerate() {
            let (low, high) = (spread(self.low, i), spread(self.high, i));
            let [a, c, g, t] = [a, c, g, t].map(u64::from);
            let bytes = a * 0x0101_0101_0101_0101
                + (c - a) * low
                + (g - a) * high
                + (t + a - c - g) * (low & high);
            *eight = bytes.to_le_bytes().map(&wrap);
        }
        bases
    }
}

/// The bases of a DNA [`Text`](crate::Text), by offset.
///
/// Unknown symbols, terminators and offsets outside the text all read as A. That can only lower a
/// distance, so it is safe for a first test; [`Text::is_plain`](crate::Text::is_plain) tells
/// whether the result is exact.
#[derive(Clone, Debug)]
pub struct PackedDna {
    pub(crate) words: Array<[u64; 2]>,
}

impl PackedDna {
    /// The 64 bases from `offset` on, which may lie before the text.
    #[inline(always)]
    pub fn word(&self, offset: isize) -> DnaWord {
        let index = (offset >> 6) as usize;
        let [first, second] = match self.words.get(index..index.wrapping_add(2)) {
            Some(&[first, second]) => [first, second],
            _ => {
                [index, index.wrapping_add(1)].map(|i| self.words.get(i).copied().unwrap_or([0; 2]))
            }
        };
        let join = |a: u64, b: u64| ((u128::from(b) << 64 | u128::from(a)) >> (offset & 63)) as u64;
        DnaWord::new(join(first[0], second[0]), join(first[1], second[1]))
    }

    #[inline]
    pub(crate) fn matches_at(&self, offset: usize, symbols: &[Symbol]) -> bool {
        symbols.chunks(64).zip((offset..).step_by(64)).all(|(symbols, offset)| {
            let (bases, unknown) = DnaWord::pack(symbols);
            (bases.differences(self.word(offset as isize)) | unknown) << (64 - symbols.len()) == 0
        })
    }

    /// The base at `offset`.
    #[inline(always)]
    pub fn base(&self, offset: usize) -> Symbol {
        let [low, high] = self.words.get(offset / 64).copied().unwrap_or([0; 2]);
        Symbol::new(((low >> (offset % 64) & 1) | (high >> (offset % 64) & 1) << 1) as u8)
    }

    /// Starts to load the cache line that holds the base at `offset`. A line holds 256 bases.
    #[inline(always)]
    pub fn prefetch(&self, offset: isize) {
        cpu::prefetch(&self.words, (offset >> 6) as usize);
    }
}
