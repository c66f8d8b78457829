//! Rank over bits.

use doocot_store::{Array, ArrayMut, Persist, Reader, StoreError, Writer, cpu};

use crate::batch::{answer_in_order, ones_from_anchor};

/// With three levels, a block's first word has its own count in the low 32 bits, and from these
/// bits on the counts of its first 2, 4 and 6 words of data, in 9 bits each.
const INNER: [u8; 3] = [32, 41, 50];
/// Where the anchor of each word of data stands. The first is at the start, and the top bit is 0.
const ANCHORS: [u8; 7] = [63, INNER[0], INNER[0], INNER[1], INNER[1], INNER[2], INNER[2]];

/// Rank over bits in one cache line and one popcount, at 14% more space than the bits.
///
/// ```
/// use doocot_rank::BitRank;
///
/// let bits = BitRank::from_words(&[0b1101], 4);
/// assert_eq!((bits.rank(3), bits.get(3)), (2, true));
/// ```
pub type BitRank = LeveledBitRank<3, 8>;

/// Rank over bits, with a chosen number of levels of counts and a chosen block size.
///
/// A block is `WORDS` words of 64 bits. It starts with the number of ones before it and goes on
/// with the bits, so that a query finds both in one place. [`BitRank`] is the usual choice.
///
/// | `LEVELS` | counts | bits for them in a block | words counted in a query |
/// |---|---|---|---|
/// | 1 | before each block | 64 | all of the block |
/// | 2 | before each superblock, and from there to the block | 16 | all of the block |
/// | 3 | those, and from the block to every second word | 64 | one |
///
/// `WORDS` is from 2 to 64, and at most 8 with three levels; other values do not compile. The
/// levels are those of Jacobson, "Space-efficient static trees and graphs" (1989), and the third
/// is packed as in Vigna, "Broadword implementation of rank/select queries" (2008).
///
/// ```
/// use doocot_rank::LeveledBitRank;
///
/// let small = LeveledBitRank::<2>::from_words(&[u64::MAX; 1000], 64_000);
/// assert_eq!(small.rank(12_345), 12_345);
/// assert!(small.size_in_bytes() < 8_400);
/// ```
#[derive(Clone, Debug)]
pub struct LeveledBitRank<const LEVELS: usize = 3, const WORDS: usize = 8> {
    /// One more than the bits fill, so that the end has a block too.
    blocks: Array<[u64; WORDS]>,
    superblocks: Array<u64>,
    len: usize,
}

impl<const LEVELS: usize, const WORDS: usize> LeveledBitRank<LEVELS, WORDS> {
    const HEAD_BITS: usize = {
        assert!(matches!((LEVELS, WORDS), (1 | 2, 2..=64) | (3, 2..=8)), "no such layout");
        if LEVELS == 2 { 16 } else { 64 }
    };
    const HEAD_MASK: u64 = u64::MAX >> (64 - Self::HEAD_BITS);
    const DATA_BITS: usize = 64 * WORDS - Self::HEAD_BITS;
    const SUPERBLOCK: usize = match LEVELS {
        1 => usize::MAX,
        2 => 1 << ((1 << 16) / Self::DATA_BITS).ilog2(),
        _ => 1 << 14,
    };

    /// The first `len` bits of `words`, lowest bit first. Bits past the words are zeros.
    pub fn from_words(words: &[u64], len: usize) -> Self {
        let mut blocks = ArrayMut::<[u64; WORDS]>::zeroed(len / Self::DATA_BITS + 1);
        let mut counter = Counter::<LEVELS, WORDS>::default();
        for (number, block) in blocks.iter_mut().enumerate() {
            let first = number * Self::DATA_BITS;
            block[0] =
                bits_at(words, len, first).checked_shl(Self::HEAD_BITS as u32).unwrap_or_default();
            for (i, word) in block.iter_mut().enumerate().skip(1) {
                *word = bits_at(words, len, first + 64 * i - Self::HEAD_BITS);
            }
            block[0] |= counter.head_of(number, block);
        }
        Self { blocks: blocks.freeze(), superblocks: counter.superblocks.into(), len }
    }

    /// The number of bits.
    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there are no bits.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The bit at `index`, or `false` past the end.
    #[inline(always)]
    pub fn get(&self, index: usize) -> bool {
        let bit = index % Self::DATA_BITS + Self::HEAD_BITS;
        index < self.len && self.blocks[index / Self::DATA_BITS][bit / 64] >> (bit % 64) & 1 == 1
    }

    /// The number of ones before `index`, or in all if that is past the end.
    #[inline(always)]
    pub fn rank(&self, index: usize) -> usize {
        let index = index.min(self.len);
        let number = index / Self::DATA_BITS;
        let place = index % Self::DATA_BITS;
        let block = &self.blocks[number];
        let head = block[0] & Self::HEAD_MASK;
        let outer = if LEVELS == 1 { 0 } else { self.superblocks[number / Self::SUPERBLOCK] };
        if LEVELS == 3 {
            let inner = (head >> ANCHORS[place / 64]) % (1 << 9);
            let anchor = (outer + u64::from(head as u32) + inner) as usize;
            return anchor.wrapping_add(ones_from_anchor(block[1 + place / 64], place));
        }
        // Every word is masked and counted, which has no branch to mispredict and vectorises.
        let mut ones = 0;
        for (i, word) in Self::data(block).iter().enumerate() {
            let kept = ((place + Self::HEAD_BITS) as i64 - 64 * i as i64).max(0);
            let dropped = if kept < 64 { u64::MAX << kept } else { 0 };
            ones += u64::from((word & !dropped).count_ones());
        }
        (outer + head + ones) as usize
    }

    /// Reports the [`rank`](Self::rank) of each index, after its place in `indices` and in order.
    #[inline]
    pub fn rank_batch(&self, indices: &[usize], mut report: impl FnMut(usize, usize)) {
        answer_in_order(
            indices,
            #[inline(always)]
            |index| self.prefetch(index),
            #[inline(always)]
            |place, index| report(place, self.rank(index)),
        );
    }

    /// Starts to load what a query at `index` reads.
    #[inline(always)]
    pub fn prefetch(&self, index: usize) {
        let (words, first) = (self.blocks.as_flattened(), index / Self::DATA_BITS * WORDS);
        (0..WORDS).step_by(8).for_each(|word| cpu::prefetch(words, first + word));
        if !WORDS.is_power_of_two() {
            cpu::prefetch(words, first + WORDS - 1);
        }
    }

    /// The memory that the bits and the counts take.
    pub fn size_in_bytes(&self) -> usize {
        size_of_val(&*self.blocks) + size_of_val(&*self.superblocks)
    }

    /// A block without its counts.
    #[inline(always)]
    fn data(block: &[u64; WORDS]) -> [u64; WORDS] {
        let mut data = *block;
        data[0] &= !Self::HEAD_MASK;
        data
    }
}

/// 64 bits from bit `first` on, with zeros from bit `len` on.
fn bits_at(words: &[u64], len: usize, first: usize) -> u64 {
    let word = |i: usize| u128::from(words.get(i).copied().unwrap_or(0));
    let bits = (word(first / 64 + 1) << 64 | word(first / 64)) >> (first % 64);
    (bits & ((1 << len.saturating_sub(first).min(64)) - 1)) as u64
}

/// Computes the counts of one block after another.
#[derive(Default)]
struct Counter<const LEVELS: usize, const WORDS: usize> {
    ones: u64,
    superblocks: Vec<u64>,
}

impl<const LEVELS: usize, const WORDS: usize> Counter<LEVELS, WORDS> {
    #[inline(always)]
    fn head_of(&mut self, number: usize, block: &[u64; WORDS]) -> u64 {
        if number.is_multiple_of(LeveledBitRank::<LEVELS, WORDS>::SUPERBLOCK) {
            self.superblocks.push(self.ones);
        }
        let before = self.ones - self.superblocks.last().unwrap_or(&0);
        let data = LeveledBitRank::<LEVELS, WORDS>::data(block);
        let ones_in = |words: usize| -> u64 {
            data.iter().take(words).map(|word| u64::from(word.count_ones())).sum()
        };
        self.ones += ones_in(WORDS);
        match LEVELS {
            3 => before | ones_in(3) << INNER[0] | ones_in(5) << INNER[1] | ones_in(7) << INNER[2],
            _ => before,
        }
    }
}

impl<const LEVELS: usize, const WORDS: usize> FromIterator<bool> for LeveledBitRank<LEVELS, WORDS> {
    fn from_iter<I: IntoIterator<Item = bool>>(bits: I) -> Self {
        let (mut words, mut word, mut len) = (Vec::new(), 0, 0);
        for bit in bits {
            word |= u64::from(bit) << (len % 64);
            len += 1;
            if len % 64 == 0 {
                words.push(std::mem::take(&mut word));
            }
        }
        words.push(word);
        Self::from_words(&words, len)
    }
}

impl<const LEVELS: usize, const WORDS: usize> Persist for LeveledBitRank<LEVELS, WORDS> {
    const KIND: &'static str = "bit-rank";

    fn write<'a>(&'a self, writer: &mut Writer<'a>) {
        writer.number("levels", LEVELS);
        writer.number("block-words", WORDS);
        writer.number("len", self.len);
        writer.array("blocks", &self.blocks);
    }

    fn read(reader: &Reader) -> Result<Self, StoreError> {
        reader.ensure("levels", reader.number("levels")? == LEVELS)?;
        reader.ensure("block-words", reader.number("block-words")? == WORDS)?;
        let (len, blocks) = (reader.number("len")?, reader.array::<[u64; WORDS]>("blocks")?);
        reader.ensure("blocks", blocks.len() == len / Self::DATA_BITS + 1)?;
        // Counting again gives the superblocks, and proves every rank right.
        let mut counter = Counter::<LEVELS, WORDS>::default();
        let counts_agree = cpu::dispatch(
            #[inline(always)]
            || {
                let mut agree = true;
                for (number, block) in blocks.iter().enumerate() {
                    agree &= counter.head_of(number, block) == block[0] & Self::HEAD_MASK;
                }
                agree
            },
        );
        reader.ensure("blocks", counts_agree)?;
        Ok(Self { blocks, superblocks: counter.superblocks.into(), len })
    }
}
