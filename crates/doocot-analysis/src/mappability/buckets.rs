//! Frequencies under Hamming distance, by bringing together the q-grams that share a seed.
//!
//! Two q-grams within k mismatches agree in one of k + 1 seeds. So every possible seed is located
//! once, and for each of the k + 1 places that it can have in a q-gram, the q-grams around its
//! occurrences form a bucket. A pair counts in the bucket of the first seed in which it agrees.

use std::ops::Range;
use std::sync::atomic::Ordering::Relaxed;

use doocot_store::cpu;
use doocot_text::{PackedDna, Symbol};
use doocot_trie::{Reach, TextIndex, Walk};

use super::Job;
use super::blocks::{BATCH, Locator, STRETCH};
use super::pairs::Bucket;
use crate::{AnalysisError, tasks};

const MOST_TASKS: usize = 1 << 12;
/// The seeds that are searched together.
const SEEDS: usize = 128;
/// The occurrences that are located together, unless one seed has more.
const OCCURRENCES: usize = 1 << 12;

impl<I: TextIndex + Sync> Job<'_, I> {
    pub(super) fn count_in_buckets(&self, dna: &PackedDna) -> Result<(), AnalysisError> {
        let len = self.frequencies.len();
        // Longer seeds would mostly not occur.
        let filling = (len / 4).max(4).ilog(4) as usize;
        let cut = self.index.max_depth().unwrap_or(usize::MAX);
        let seed_len = filling.min(cut).min(self.q / (self.max_errors + 1));
        let seeds = 1_usize << (2 * seed_len);

        tasks::map_ranges(len, STRETCH, |stretch| {
            self.count_selves(stretch);
            Ok(())
        })?;
        tasks::map_ranges(len, STRETCH, |stretch| self.count_unknown(stretch))?;
        let count = |codes: Range<usize>| {
            let mut bucket = Bucket::new(self.q, self.max_errors, seed_len);
            for first in codes.clone().step_by(SEEDS) {
                self.count_seeds(dna, first..codes.end.min(first + SEEDS), &mut bucket);
            }
            (self.advance)(codes.len(), seeds);
            Ok(())
        };
        tasks::map_ranges(seeds, seeds.div_ceil(MOST_TASKS), count).map(drop)
    }

    /// Most q-grams find only themselves. Noting that in order spares each a cache miss.
    fn count_selves(&self, stretch: Range<usize>) {
        let note = |start: usize| self.frequencies[start].store(1, Relaxed);
        if self.index.text().is_plain(stretch.start..stretch.end + self.q) {
            stretch.for_each(note);
        } else {
            self.starts(stretch, 0..=0).into_iter().for_each(note);
        }
    }

    /// Buckets hold no q-gram with an unknown base. These few are searched, and since distance is
    /// symmetric, each also adds to the frequency of the plain q-grams that it finds.
    fn count_unknown(&self, stretch: Range<usize>) -> Result<(), AnalysisError> {
        let text = self.index.text();
        if text.is_plain(stretch.start..stretch.end + self.q) {
            return Ok(());
        }
        let mut locator = Locator::new(self)?;
        self.starts(stretch, 1..=self.max_errors).chunks(BATCH).try_for_each(|batch| {
            locator.locate(batch, |start, sites, _| {
                self.add(start, sites.len() as u64);
                let others = sites.iter().map(|site| site.diagonal() as usize);
                others.filter(|&at| text.is_plain(at..at + self.q)).for_each(|at| self.add(at, 1));
            })
        })
    }

    #[inline]
    fn add(&self, start: usize, count: u64) {
        let count = u32::try_from(count).unwrap_or(u32::MAX);
        let sum = |old: u32| Some(old.saturating_add(count));
        let _ = self.frequencies[start].fetch_update(Relaxed, Relaxed, sum);
    }

    /// A seed and its reverse complement need the same occurrences, so the lesser does both.
    fn count_seeds(&self, dna: &PackedDna, codes: Range<usize>, bucket: &mut Bucket) {
        let seed_len = bucket.seed_len();
        let mut symbols = Vec::new();
        for code in codes {
            let seed = (0..seed_len).map(|i| Symbol::new((code >> (2 * i)) as u8 & 3));
            let opposite = seed.clone().rev().map(Symbol::complement);
            if seed.clone().le(opposite.clone()) {
                symbols.extend(seed.chain(opposite));
            }
        }
        let seeds: Vec<&[Symbol]> = symbols.chunks(seed_len).collect();
        let mut walks: Vec<_> =
            seeds.iter().map(|seed| Walk::new(self.index.root(), seed)).collect();
        self.index.descend_batch(&mut walks, Reach::End);

        let mut occurrences = vec![Vec::new(); seeds.len()];
        let (mut places, mut nodes, mut first, mut waiting) = (Vec::new(), Vec::new(), 0, 0);
        for (place, walk) in walks.iter().enumerate() {
            if let Some(node) = walk.node() {
                let count = self.index.occurrence_count(node);
                occurrences[place].reserve_exact(count);
                waiting += count;
                places.push(place);
                nodes.push(node);
            }
            if place % 2 == 0 || (waiting < OCCURRENCES && place + 1 < walks.len()) {
                continue;
            }
            self.index.occurrences_batch(&nodes, |node, offset| {
                dna.prefetch(offset as isize - self.q as isize);
                dna.prefetch((offset + self.q) as isize);
                occurrences[places[node]].push(offset);
            });
            for pair in (first..place).step_by(2) {
                let [one, other] = [pair, pair + 1].map(|i| std::mem::take(&mut occurrences[i]));
                self.count_seed(dna, &one, &other, bucket);
                if seeds[pair] != seeds[pair + 1] {
                    self.count_seed(dna, &other, &one, bucket);
                }
            }
            places.clear();
            nodes.clear();
            (first, waiting) = (place + 1, 0);
        }
    }

    /// Counts for the q-grams around the `forward` occurrences of a seed. Its reverse complement
    /// occurs at `reverse`.
    fn count_seed(
        &self,
        dna: &PackedDna,
        forward: &[usize],
        reverse: &[usize],
        bucket: &mut Bucket,
    ) {
        let (text, q, seed_len) = (self.index.text(), self.q, bucket.seed_len());
        let start_of = |offset: usize, before: usize| {
            offset.checked_sub(before).filter(|&start| text.is_plain(start..start + q))
        };
        let mut counts = Vec::new();
        cpu::dispatch(
            #[inline(always)]
            || {
                for seed in 0..=self.max_errors {
                    let before = seed * seed_len;
                    for start in forward.iter().filter_map(|&offset| start_of(offset, before)) {
                        bucket.push(dna.word(start as isize), Some(start));
                    }
                    let after = q - before - seed_len;
                    for start in reverse.iter().filter_map(|&offset| start_of(offset, after)) {
                        bucket.push(dna.word((start + q) as isize - 64).reverse_complement(), None);
                    }
                    bucket.drain(seed, |start, count| {
                        cpu::prefetch(self.frequencies, start);
                        counts.push((start, count));
                    });
                }
            },
        );
        counts.into_iter().for_each(|(start, count)| self.add(start, count));
    }
}
