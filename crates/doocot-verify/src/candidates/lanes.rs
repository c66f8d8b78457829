//! Banded Myers with one candidate in each SIMD lane.
//!
//! A lane's word is one row of the band: bit j stands for the j-th diagonal. The loops over lanes
//! have a fixed length and no branch, so the compiler turns them into vector instructions.

use std::ops::{BitAnd, BitOr, BitXor, Not, Shl, Shr};

use doocot_text::{DnaWord, PackedDna, Strand};

use super::DnaPatterns;
use super::bands::Job;
use super::patterns::Word;

pub(super) trait Lane:
    Copy
    + Ord
    + Into<u64>
    + Not<Output = Self>
    + BitAnd<Output = Self>
    + BitOr<Output = Self>
    + BitXor<Output = Self>
    + Shl<usize, Output = Self>
    + Shr<usize, Output = Self>
{
    const BITS: usize = 8 * size_of::<Self>();
    /// The diagonals that the band covers at least, on each side of the candidate.
    const REACH: usize = Self::BITS / 2 - 1;

    fn truncate(bits: u64) -> Self;
    fn plus(self, other: Self) -> Self;
    fn minus(self, other: Self) -> Self;
    fn ones(self) -> Self;
}

macro_rules! lanes {
    ($($word:ty),*) => {$(
        impl Lane for $word {
            #[inline(always)]
            fn truncate(bits: u64) -> Self {
                bits as Self
            }

            #[inline(always)]
            fn plus(self, other: Self) -> Self {
                self.wrapping_add(other)
            }

            #[inline(always)]
            fn minus(self, other: Self) -> Self {
                self.wrapping_sub(other)
            }

            #[inline(always)]
            fn ones(self) -> Self {
                self.count_ones() as Self
            }
        }
    )*};
}
lanes!(u16, u32, u64);

/// The last row of a band. Its distances hold for a text and a pattern whose unknown bases are A.
#[derive(Clone, Copy)]
pub(super) struct LastRow {
    first: usize,
    /// Bit j says that the distance rises, or falls, from diagonal j to diagonal j + 1.
    rises: u64,
    falls: u64,
    width: usize,
}

impl LastRow {
    /// Reports each local minimum within `limit`, with how far past the candidate it ends along
    /// the pattern's own strand.
    #[inline(always)]
    pub(super) fn minima(self, limit: usize, mut report: impl FnMut(isize, usize)) {
        let mut minima = !(self.rises << 1 | self.falls) & u64::MAX >> (64 - self.width);
        while minima != 0 {
            let before = !minima & (minima - 1);
            let errors = self.first + (self.rises & before).count_ones() as usize
                - (self.falls & before).count_ones() as usize;
            if errors <= limit {
                report(minima.trailing_zeros() as isize - (self.width / 2 - 1) as isize, errors);
            }
            minima &= minima - 1;
        }
    }
}

/// The two bit planes of some bases, for each lane.
#[derive(Clone, Copy)]
struct Planes<L, const N: usize> {
    low: [L; N],
    high: [L; N],
}

impl<const N: usize> Planes<u64, N> {
    #[inline(always)]
    fn set(&mut self, lane: usize, word: DnaWord) {
        (self.low[lane], self.high[lane]) = (word.low(), word.high());
    }

    #[inline(always)]
    fn narrow<L: Lane>(&self, first_base: usize) -> Planes<L, N> {
        let mut narrow = Planes { low: [L::truncate(0); N], high: [L::truncate(0); N] };
        for lane in 0..N {
            narrow.low[lane] = L::truncate(self.low[lane] >> (first_base % 64));
            narrow.high[lane] = L::truncate(self.high[lane] >> (first_base % 64));
        }
        narrow
    }
}

/// Up to `N` candidates. A reverse one reads the text backward and complemented.
struct Group<'a, const N: usize> {
    dna: &'a PackedDna,
    patterns: [&'a [Word]; N],
    /// Where the first 64 bases of the window start, and all ones on the reverse strand.
    origins: [isize; N],
    reversed: [u64; N],
    len: usize,
}

impl<const N: usize> Group<'_, N> {
    #[inline(always)]
    fn load_text(&self, done: usize, planes: &mut Planes<u64, N>) {
        for lane in 0..self.len.min(N) {
            let reversed = self.reversed[lane] as isize;
            planes.set(
                lane,
                self.dna.word(self.origins[lane] + ((done as isize ^ reversed) - reversed)),
            );
        }
        for plane in [&mut planes.low, &mut planes.high] {
            for (bits, reversed) in plane.iter_mut().zip(&self.reversed) {
                *bits = (*bits & !reversed) | (!bits.reverse_bits() & reversed);
            }
        }
    }

    #[inline(always)]
    fn load_patterns(&self, done: usize, planes: &mut Planes<u64, N>) {
        for lane in 0..self.len.min(N) {
            if let Some(word) = self.patterns[lane].get(done / 64) {
                planes.set(lane, word.bases);
            }
        }
    }
}

struct Rows<L, const N: usize> {
    /// The bases that the band faces in this row, and those that will move in.
    text: Planes<L, N>,
    coming: Planes<L, N>,
    pattern: Planes<L, N>,
    rises: [L; N],
    falls: [L; N],
    /// How often the first diagonal's distance has not grown.
    matches: [L; N],
}

impl<L: Lane, const N: usize> Rows<L, N> {
    #[inline(always)]
    fn step(&mut self) {
        let (zero, one) = (L::truncate(0), L::truncate(1));
        for i in 0..N {
            let low = self.text.low[i] ^ zero.minus(self.pattern.low[i] & one);
            let high = self.text.high[i] ^ zero.minus(self.pattern.high[i] & one);
            let (equal, rises, falls) = (!(low | high), self.rises[i], self.falls[i]);
            let level = ((equal & rises).plus(rises) ^ rises) | equal | falls;
            let up = falls | !(level | rises);
            self.rises[i] = (rises & level) | !(level >> 1 | up);
            self.falls[i] = level >> 1 & up;
            self.matches[i] = self.matches[i].plus(level & one);

            self.text.low[i] = self.text.low[i] >> 1 | self.coming.low[i] << (L::BITS - 1);
            self.text.high[i] = self.text.high[i] >> 1 | self.coming.high[i] << (L::BITS - 1);
            self.coming.low[i] = self.coming.low[i] >> 1;
            self.coming.high[i] = self.coming.high[i] >> 1;
            self.pattern.low[i] = self.pattern.low[i] >> 1;
            self.pattern.high[i] = self.pattern.high[i] >> 1;
        }
    }
}

/// A bit for each lane that passes the test.
#[inline(always)]
fn lanes_where<const N: usize>(test: impl Fn(usize) -> bool) -> u32 {
    let mut lanes = 0;
    for lane in 0..N {
        lanes |= u32::from(test(lane)) << lane;
    }
    lanes
}

/// Runs up to `N` jobs, whose patterns are not empty and no longer than a lane can count, and
/// reports the last row of each that may be within its limit.
#[inline(always)]
pub(super) fn run<L: Lane, const N: usize>(
    dna: &PackedDna,
    patterns: &DnaPatterns,
    jobs: &[Job],
    mut report: impl FnMut(Job, LastRow),
) {
    /// The rows between two looks at whether any lane can still match.
    const STRIDE: usize = 16;
    let zeros = [L::truncate(0); N];
    let mut group =
        Group { dna, patterns: [&[]; N], origins: [0; N], reversed: [0; N], len: jobs.len() };
    let (mut lens, mut limits, mut next_end) = (zeros, zeros, usize::MAX);
    for (lane, job) in (0..N).zip(jobs) {
        let len = patterns.pattern_len(job.pattern());
        let reversed = job.strand() == Strand::Reverse;
        group.patterns[lane] = patterns.words(job.pattern(), Strand::Forward);
        group.reversed[lane] = u64::from(reversed).wrapping_neg();
        let shift = std::hint::select_unpredictable(
            reversed,
            (len + L::REACH) as isize - 64,
            -(L::REACH as isize),
        );
        group.origins[lane] = job.diagonal() + shift;
        (lens[lane], limits[lane]) = (L::truncate(len as u64), L::truncate(job.limit() as u64));
        next_end = next_end.min(len);
    }

    let mut text = Planes { low: [0; N], high: [0; N] };
    let mut pattern = text;
    group.load_text(0, &mut text);
    let first = text.narrow(0);
    let mut rows = Rows {
        text: first,
        coming: first,
        pattern: first,
        rises: zeros,
        falls: zeros,
        matches: zeros,
    };
    let mut done = 0;
    loop {
        if done % L::BITS == 0 {
            if done % 64 == 0 {
                group.load_patterns(done, &mut pattern);
            }
            if (done + L::BITS) % 64 == 0 {
                group.load_text(done + L::BITS, &mut text);
            }
            (rows.coming, rows.pattern) = (text.narrow(done + L::BITS), pattern.narrow(done));
        }
        let stop = next_end.min((done / STRIDE + 1) * STRIDE);
        for _ in done..stop {
            rows.step();
        }
        done = stop;

        // No cell of the row is below the first one less all falls.
        let row = L::truncate(done as u64);
        let (rises, falls, matches) = (rows.rises, rows.falls, rows.matches);
        let least = |i: usize| row.minus(matches[i]).max(falls[i].ones()).minus(falls[i].ones());
        let hopeful = lanes_where::<N>(
            #[inline(always)]
            |i| (least(i) <= limits[i]) & (lens[i] >= row),
        );
        let mut ending = hopeful
            & lanes_where::<N>(
                #[inline(always)]
                |i| lens[i] == row,
            );
        let all_end = ending == hopeful;
        while ending != 0 {
            let i = ending.trailing_zeros() as usize;
            let first = done - matches[i].into() as usize;
            report(
                jobs[i],
                LastRow { first, rises: rises[i].into(), falls: falls[i].into(), width: L::BITS },
            );
            ending &= ending - 1;
        }
        if all_end {
            return;
        }
        if done == next_end {
            let later = lens.iter().map(|&len| len.into() as usize).filter(|&len| len > done);
            next_end = later.min().unwrap_or(usize::MAX);
        }
    }
}
