//! Rank over small alphabets.

use doocot_store::{Array, ArrayMut, Persist, Reader, StoreError, Writer, cpu};

use crate::batch::{answer_in_order, ones_from_anchor};

/// Groups of 64 symbols in a block.
const GROUPS: usize = 3;
const BLOCK: usize = 64 * GROUPS;
/// Blocks in a superblock, whose symbols then number less than 2^24.
const SUPERBLOCK: usize = 1 << 15;

/// Rank over the codes 0 to 3 in one cache line and one popcount, at 2.67 bits a base.
pub type DnaRank = InterleavedRank<4>;

/// Rank over the codes 0 to 23, at 9 bits a symbol. That is room for 22 amino acids, an unknown
/// symbol and a terminator.
pub type ProteinRank = InterleavedRank<24>;

/// A code that is too large for the alphabet of an [`InterleavedRank`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error(
    "the code {code} at index {index} is outside the alphabet, whose codes are below {symbols}"
)]
pub struct SymbolError {
    code: u8,
    index: usize,
    symbols: usize,
}

impl SymbolError {
    /// The index of the first such code.
    pub fn index(&self) -> usize {
        self.index
    }
}

/// Rank over the codes below `SYMBOLS`, which is from 2 to 64. See [`DnaRank`] and [`ProteinRank`].
///
/// A block holds 192 symbols as bit planes, and before them two counts for each code: of the
/// symbols between the superblock and the block, and of the block's first 128. So no index is
/// more than a word away from a count, and a query is one popcount. For DNA this is the division
/// of a cache line that the `quadrank` crate calls `QuadRank24_8`.
///
/// ```
/// use doocot_rank::InterleavedRank;
///
/// let codes = InterleavedRank::<5>::new(&[4, 0, 4, 2])?;
/// let mut ranks = Vec::new();
/// codes.rank_batch(&[(4, 1), (4, 3), (2, 3)], |_, rank| ranks.push(rank));
/// assert_eq!(ranks, [1, 2, 0]);
/// # Ok::<(), doocot_rank::SymbolError>(())
/// ```
#[derive(Clone, Debug)]
pub struct InterleavedRank<const SYMBOLS: usize> {
    /// One block more than the symbols fill, so that the end has a block too.
    words: Array<u64>,
    superblocks: Array<[u64; SYMBOLS]>,
    len: usize,
}

impl<const SYMBOLS: usize> InterleavedRank<SYMBOLS> {
    const PLANES: usize = {
        assert!(matches!(SYMBOLS, 2..=64), "no such layout");
        (SYMBOLS - 1).ilog2() as usize + 1
    };
    const COUNT_WORDS: usize = SYMBOLS.div_ceil(2);
    const BLOCK_WORDS: usize = Self::COUNT_WORDS + GROUPS * Self::PLANES;
    /// For each plane and symbol, all ones if the symbol's bit is 0.
    const FLIPS: [[u64; SYMBOLS]; 6] = {
        let (mut flips, mut i) = ([[0; SYMBOLS]; 6], 0);
        while i < 6 * SYMBOLS {
            let (bit, symbol) = (i / SYMBOLS, i % SYMBOLS);
            flips[bit][symbol] = (symbol as u64 >> bit & 1).wrapping_sub(1);
            i += 1;
        }
        flips
    };

    /// The dictionary of these codes. It fails if one is `SYMBOLS` or more.
    pub fn new(codes: &[u8]) -> Result<Self, SymbolError> {
        if let Some(index) = codes.iter().position(|&code| usize::from(code) >= SYMBOLS) {
            return Err(SymbolError { code: codes[index], index, symbols: SYMBOLS });
        }
        let mut words = ArrayMut::<u64>::zeroed((codes.len() / BLOCK + 1) * Self::BLOCK_WORDS);
        let (mut counter, mut groups) = (Counter::new(), codes.chunks(64));
        for (number, block) in words.chunks_exact_mut(Self::BLOCK_WORDS).enumerate() {
            let planes = block[Self::COUNT_WORDS..].chunks_exact_mut(Self::PLANES);
            planes.zip(&mut groups).for_each(|(planes, group)| transpose(group, planes));
            let counts = counter.counts_of(number, block);
            bytemuck::cast_slice_mut(block)[..SYMBOLS].copy_from_slice(&counts);
        }
        let superblocks = counter.superblocks.into();
        Ok(Self { words: words.freeze(), superblocks, len: codes.len() })
    }

    /// The number of symbols.
    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there are no symbols.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The code at `index`, or `None` past the end.
    #[inline]
    pub fn get(&self, index: usize) -> Option<u8> {
        (index < self.len).then(|| {
            let planes = Self::planes(self.block(index / BLOCK), index / 64 % GROUPS);
            planes.iter().rfold(0, |code, plane| code << 1 | (plane >> (index % 64)) as u8 & 1)
        })
    }

    /// How often `symbol` occurs before `index`, or in all if that is past the end.
    #[inline(always)]
    pub fn rank(&self, symbol: u8, index: usize) -> usize {
        if usize::from(symbol) >= SYMBOLS {
            return 0;
        }
        let (block, outer, place) = self.find(index);
        let symbol = usize::from(symbol);
        let anchor = outer[symbol] as usize + Self::anchor(block, symbol, place) as usize;
        anchor.wrapping_add(ones_from_anchor(Self::matches(block, place / 64, symbol), place))
    }

    /// The [`rank`](Self::rank) of every symbol at `index`.
    #[inline(always)]
    pub fn rank_all(&self, index: usize) -> [usize; SYMBOLS] {
        let (block, outer, place) = self.find(index);
        // Kept apart, the two loops vectorise.
        let mut ranks = [0; SYMBOLS];
        for (symbol, rank) in ranks.iter_mut().enumerate() {
            *rank = ones_from_anchor(Self::matches(block, place / 64, symbol), place);
        }
        for (symbol, rank) in ranks.iter_mut().enumerate() {
            let anchor = outer[symbol] as usize + Self::anchor(block, symbol, place) as usize;
            *rank = rank.wrapping_add(anchor);
        }
        ranks
    }

    /// Reports the [`rank`](Self::rank) for each symbol and index, after their place in `queries`
    /// and in order.
    #[inline]
    pub fn rank_batch(&self, queries: &[(u8, usize)], mut report: impl FnMut(usize, usize)) {
        answer_in_order(
            queries,
            #[inline(always)]
            |(_, index)| self.prefetch(index),
            #[inline(always)]
            |place, (symbol, index)| report(place, self.rank(symbol, index)),
        );
    }

    /// Reports [`rank_all`](Self::rank_all) for each index, after its place in `indices` and in
    /// order.
    #[inline]
    pub fn rank_all_batch(
        &self,
        indices: &[usize],
        mut report: impl FnMut(usize, [usize; SYMBOLS]),
    ) {
        answer_in_order(
            indices,
            #[inline(always)]
            |index| self.prefetch(index),
            #[inline(always)]
            |place, index| report(place, self.rank_all(index)),
        );
    }

    /// Starts to load what a query at `index` reads.
    #[inline(always)]
    pub fn prefetch(&self, index: usize) {
        let first = index / BLOCK * Self::BLOCK_WORDS;
        (0..Self::BLOCK_WORDS).step_by(8).for_each(|word| cpu::prefetch(&self.words, first + word));
        if !Self::BLOCK_WORDS.is_power_of_two() {
            cpu::prefetch(&self.words, first + Self::BLOCK_WORDS - 1);
        }
    }

    /// The memory that the symbols and the counts take.
    pub fn size_in_bytes(&self) -> usize {
        size_of_val(&*self.words) + size_of_val(&*self.superblocks)
    }

    /// The block of an index, the counts before its superblock, and the place within the block.
    #[inline(always)]
    fn find(&self, index: usize) -> (&[u64], &[u64; SYMBOLS], usize) {
        let index = index.min(self.len);
        (self.block(index / BLOCK), &self.superblocks[index / BLOCK / SUPERBLOCK], index % BLOCK)
    }

    /// The count from the superblock to the anchor that is nearest to a place.
    #[inline(always)]
    fn anchor(block: &[u64], symbol: usize, place: usize) -> u32 {
        const INNER: [u32; GROUPS] = [0, 0xFF, 0xFF];
        let counts = bytemuck::cast_slice::<u64, u32>(block)[symbol];
        (counts >> 8) + (counts & INNER[place / 64])
    }

    #[inline(always)]
    fn block(&self, number: usize) -> &[u64] {
        &self.words[number * Self::BLOCK_WORDS..(number + 1) * Self::BLOCK_WORDS]
    }

    #[inline(always)]
    fn planes(block: &[u64], group: usize) -> &[u64] {
        &block[Self::COUNT_WORDS + group * Self::PLANES..][..Self::PLANES]
    }

    /// A bit for each symbol of the group that is `symbol`.
    #[inline(always)]
    fn matches(block: &[u64], group: usize, symbol: usize) -> u64 {
        let mut matches = u64::MAX;
        for (bit, plane) in Self::planes(block, group).iter().enumerate() {
            matches &= plane ^ Self::FLIPS[bit][symbol];
        }
        matches
    }
}

/// Spreads up to 64 codes over bit planes.
fn transpose(codes: &[u8], planes: &mut [u64]) {
    let mut padded = [0; 64];
    padded[..codes.len()].copy_from_slice(codes);
    for (bit, plane) in planes.iter_mut().enumerate() {
        *plane = padded.iter().rfold(0, |plane, code| plane << 1 | u64::from(code >> bit & 1));
    }
}

/// Computes the counts of one block after another.
struct Counter<const SYMBOLS: usize> {
    totals: [u64; SYMBOLS],
    superblocks: Vec<[u64; SYMBOLS]>,
}

impl<const SYMBOLS: usize> Counter<SYMBOLS> {
    fn new() -> Self {
        Self { totals: [0; SYMBOLS], superblocks: Vec::new() }
    }

    #[inline(always)]
    fn counts_of(&mut self, number: usize, block: &[u64]) -> [u32; SYMBOLS] {
        if number.is_multiple_of(SUPERBLOCK) {
            self.superblocks.push(self.totals);
        }
        let outer = &self.superblocks[number / SUPERBLOCK];
        std::array::from_fn(|symbol| {
            let count =
                |group| InterleavedRank::<SYMBOLS>::matches(block, group, symbol).count_ones();
            let before = (self.totals[symbol] - outer[symbol]) as u32;
            let inner = count(0) + count(1);
            self.totals[symbol] += u64::from(inner + count(2));
            before << 8 | inner
        })
    }
}

impl<const SYMBOLS: usize> Persist for InterleavedRank<SYMBOLS> {
    const KIND: &'static str = "interleaved-rank";

    fn write<'a>(&'a self, writer: &mut Writer<'a>) {
        writer.number("symbols", SYMBOLS);
        writer.number("len", self.len);
        writer.array("blocks", &self.words);
    }

    fn read(reader: &Reader) -> Result<Self, StoreError> {
        reader.ensure("symbols", reader.number("symbols")? == SYMBOLS)?;
        let (len, words) = (reader.number("len")?, reader.array::<u64>("blocks")?);
        let blocks = len / BLOCK + 1;
        reader.ensure("blocks", blocks.checked_mul(Self::BLOCK_WORDS) == Some(words.len()))?;
        // Counting again gives the superblocks, and proves every rank right.
        let mut counter = Counter::<SYMBOLS>::new();
        let counts_agree = words.chunks_exact(Self::BLOCK_WORDS).enumerate().all(|(i, block)| {
            bytemuck::cast_slice::<u64, u32>(block)[..SYMBOLS] == counter.counts_of(i, block)
        });
        let all_known = counter.totals.iter().sum::<u64>() == (blocks * BLOCK) as u64;
        reader.ensure("blocks", counts_agree && all_known)?;
        Ok(Self { words, superblocks: counter.superblocks.into(), len })
    }
}
