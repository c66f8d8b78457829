//! What packed symbols cannot hold: terminators and runs of unknown letters.

use std::ops::Range;

use bitvec::vec::BitVec;
use sucds::mii_sequences::{EliasFano, EliasFanoBuilder};

/// Stands for a terminator where a run's letter is stored.
pub(crate) const TERMINATOR: u8 = b'$';
/// Offsets for each bit of the coarse map, which is then small enough to stay in the cache.
const BLOCK: usize = 512;

/// A run of one letter, or of terminators.
#[derive(Clone, Debug)]
pub(crate) struct Gap {
    pub(crate) range: Range<usize>,
    pub(crate) letter: u8,
}

#[derive(Clone, Debug)]
pub(crate) struct Gaps {
    /// The start and the end of each run in turn.
    borders: EliasFano,
    letters: Vec<u8>,
    touched_blocks: BitVec<u64>,
}

impl Gaps {
    /// `None` unless the runs are in order, not empty, and within `len`.
    pub(crate) fn new(runs: &[Gap], len: usize) -> Option<Self> {
        let mut borders = EliasFanoBuilder::new(len as u64 + 2, 2 * runs.len() + 1).ok()?;
        let mut touched_blocks = BitVec::repeat(false, len.div_ceil(BLOCK));
        for Gap { range, .. } in runs {
            if range.is_empty() || range.end > len {
                return None;
            }
            borders.extend([range.start as u64, range.end as u64]).ok()?;
            touched_blocks[range.start / BLOCK..range.end.div_ceil(BLOCK)].fill(true);
        }
        // The structure cannot be empty.
        borders.push(len as u64 + 1).ok()?;
        let letters = runs.iter().map(|run| run.letter).collect();
        Some(Self { borders: borders.build().enable_rank(), letters, touched_blocks })
    }

    /// False only if no run touches `range`, which lies within the text.
    #[inline]
    pub(crate) fn may_touch(&self, range: &Range<usize>) -> bool {
        let mut blocks = range.start / BLOCK..range.end.div_ceil(BLOCK);
        // Indexing the bit vector itself costs several times as much, and every match comes here.
        let words = self.touched_blocks.as_raw_slice();
        blocks.any(|block| words[block / 64] >> (block % 64) & 1 == 1)
    }

    #[cold]
    pub(crate) fn touches(&self, range: Range<usize>) -> bool {
        self.within(range).next().is_some()
    }

    /// The runs that touch `range`, cut to it.
    pub(crate) fn within(&self, range: Range<usize>) -> impl Iterator<Item = Gap> {
        let passed = self.borders.rank(range.start as u64 + 1).unwrap_or(usize::MAX);
        let border = |i| self.borders.select(i).unwrap_or(u64::MAX) as usize;
        (passed / 2..self.letters.len()).map_while(move |run| {
            let cut = border(2 * run).max(range.start)..border(2 * run + 1).min(range.end);
            (!cut.is_empty()).then(|| Gap { range: cut, letter: self.letters[run] })
        })
    }
}
