//! Counts the pairs within k mismatches among q-grams that share a seed.

use std::ops::Range;

use doocot_text::DnaWord;

/// The longest q-gram that fits a word.
pub(super) const MAX_Q: usize = 64;
const LANES: usize = 8;
/// Above this size, sorting a bucket to merge equal q-grams costs less than comparing them.
const WORTH_MERGING: usize = 96;
/// Above this many distinct q-grams for each piece, a bucket is split by a second seed.
const WORTH_SPLITTING: usize = 128;

/// Disjoint runs of bases, as their last bits and their other bits.
#[derive(Clone, Copy, Default)]
struct Fields {
    last: u64,
    others: u64,
}

impl Fields {
    #[inline(always)]
    fn with(self, bases: Range<usize>) -> Self {
        let last = 1 << (bases.end - 1);
        Self { last: self.last | last, others: self.others | (mask(bases) ^ last) }
    }

    /// Whether each has a difference. One among its other bits carries into its last.
    #[inline(always)]
    fn all_differ(self, differences: u64) -> bool {
        (((differences & self.others) + self.others) | differences) & self.last == self.last
    }
}

#[inline(always)]
fn mask(bases: Range<usize>) -> u64 {
    !0 >> (64 - bases.len()) << bases.start
}

/// Equal q-grams.
struct Class {
    word: DnaWord,
    members: Range<usize>,
    /// `None` if no member wants to know.
    count: Option<u64>,
}

/// The q-grams, of both strands, that have one seed at one place.
pub(super) struct Bucket {
    q: usize,
    max_errors: usize,
    seed_len: usize,
    /// Each with its start, if it is to be counted for.
    grams: Vec<(DnaWord, Option<usize>)>,
    classes: Vec<Class>,
    /// The classes that are being compared: their low planes, high planes and sizes.
    lanes: Vec<u64>,
}

impl Bucket {
    pub(super) fn new(q: usize, max_errors: usize, seed_len: usize) -> Self {
        let (grams, classes, lanes) = Default::default();
        Self { q, max_errors, seed_len, grams, classes, lanes }
    }

    pub(super) fn seed_len(&self) -> usize {
        self.seed_len
    }

    /// Adds the q-gram with which a word begins.
    #[inline(always)]
    pub(super) fn push(&mut self, word: DnaWord, start: Option<usize>) {
        self.grams.push((masked(word, mask(0..self.q)), start));
    }

    /// Empties the bucket. Reports for each start how many other q-grams are within the limit of its
    /// own and differ from it in every seed before the shared one, unless there are none.
    #[inline(always)]
    pub(super) fn drain(&mut self, shared: usize, mut report: impl FnMut(usize, u64)) {
        let Self { q, max_errors, seed_len, ref mut grams, ref mut classes, ref mut lanes } = *self;
        if grams.len() > WORTH_MERGING {
            grams.sort_unstable_by_key(|&(word, _)| key(word));
        }
        let mut first = 0;
        for equal in grams.chunk_by(|a, b| a.0 == b.0) {
            let count = equal.iter().fold(None, |any, &(_, start)| any.or(start)).map(|_| 0);
            classes.push(Class { word: equal[0].0, members: first..first + equal.len(), count });
            first += equal.len();
        }

        let seed = |number: usize| number * seed_len..(number + 1) * seed_len;
        let seeds = (0..shared).map(seed).fold(Fields::default(), Fields::with);
        let (pieces, rest) = (max_errors + 1, q - seed_len);
        if classes.len() <= WORTH_SPLITTING * pieces || rest < 2 * pieces {
            compare(classes, lanes, max_errors, [seeds]);
        } else {
            // The pigeonhole principle again, on the bases outside the seed.
            let border = |piece: usize| match piece * rest / pieces {
                base if base > seed(shared).start => base + seed_len,
                base => base,
            };
            let mut earlier = Fields::default();
            for piece in (0..pieces).map(|piece| border(piece)..border(piece + 1)) {
                let bits = mask(piece.clone());
                let piece_of = |class: &Class| key(masked(class.word, bits));
                classes.sort_unstable_by_key(piece_of);
                for group in classes.chunk_by_mut(|a, b| piece_of(a) == piece_of(b)) {
                    compare(group, lanes, max_errors, [seeds, earlier]);
                }
                earlier = earlier.with(piece);
            }
        }

        for class in classes.drain(..) {
            if let Some(count @ 1..) = class.count.map(|count| count - u64::from(shared == 0)) {
                let starts = grams[class.members].iter().filter_map(|&(_, start)| start);
                starts.for_each(|start| report(start, count));
            }
        }
        grams.clear();
    }
}

#[inline(always)]
fn masked(word: DnaWord, bits: u64) -> DnaWord {
    DnaWord::new(word.low() & bits, word.high() & bits)
}

#[inline(always)]
fn key(word: DnaWord) -> u128 {
    u128::from(word.high()) << 64 | u128::from(word.low())
}

/// Compares all with all. A pair that agrees in one of the `earlier` fields has been counted there.
#[inline(always)]
fn compare<const N: usize>(
    classes: &mut [Class],
    lanes: &mut Vec<u64>,
    max_errors: usize,
    earlier: [Fields; N],
) {
    // Padding of weight 0 spares the vectorised loop a scalar tail.
    let len = classes.len().next_multiple_of(LANES);
    lanes.resize(lanes.len().max(3 * len), 0);
    let (low, rest) = lanes.split_at_mut(len);
    let (high, rest) = rest.split_at_mut(len);
    let weight = &mut rest[..len];
    weight[len.saturating_sub(LANES)..].fill(0);
    for (place, class) in classes.iter().enumerate() {
        (low[place], high[place]) = (class.word.low(), class.word.high());
        weight[place] = class.members.len() as u64;
    }
    for class in classes {
        let Some(count) = &mut class.count else { continue };
        let mut sum = 0;
        for place in 0..len {
            let differences = class.word.differences(DnaWord::new(low[place], high[place]));
            let is_near = u64::from(differences.count_ones()) <= max_errors as u64;
            let counts = earlier.iter().fold(is_near, |all, f| all & f.all_differ(differences));
            sum += weight[place] & u64::from(counts).wrapping_neg();
        }
        *count += sum;
    }
}
