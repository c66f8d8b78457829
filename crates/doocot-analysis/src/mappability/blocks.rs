//! Frequencies by filter and verifier, with one search for each block of neighbouring q-grams.

use std::ops::{Range, RangeInclusive};
use std::sync::atomic::Ordering::Relaxed;

use doocot_filter::{Auto, Filter, Query};
use doocot_map::MapError;
use doocot_text::{Alphabet, Strand};
use doocot_trie::TextIndex;
use doocot_verify::{DnaPatterns, Site, Verifier};

use super::Job;
use crate::{AnalysisError, tasks};

/// The offsets of one task.
pub(super) const STRETCH: usize = 1 << 14;
/// The q-grams whose matches are held at a time.
pub(super) const BATCH: usize = 256;

impl<I: TextIndex + Sync> Job<'_, I> {
    pub(super) fn count_in_blocks(&self) -> Result<(), AnalysisError> {
        let len = self.frequencies.len();
        let count = |stretch: Range<usize>| {
            let mut locator = Locator::new(self)?;
            for batch in self.starts(stretch.clone(), 0..=self.max_errors).chunks(BATCH) {
                let is_open = |&start: &usize| self.frequencies[start].load(Relaxed) == 0;
                let open: Vec<usize> = batch.iter().copied().filter(is_open).collect();
                locator.locate(&open, |start, sites, copies| {
                    let frequency = u32::try_from(sites.len()).unwrap_or(u32::MAX);
                    for &copy in copies.iter().chain([&start]) {
                        self.frequencies[copy].store(frequency, Relaxed);
                    }
                })?;
            }
            (self.advance)(stretch.len(), len);
            Ok(())
        };
        tasks::map_ranges(len, STRETCH, count).map(drop)
    }

    /// The offsets at which a q-gram starts that has this many unknown bases.
    pub(super) fn starts(
        &self,
        stretch: Range<usize>,
        unknown: RangeInclusive<usize>,
    ) -> Vec<usize> {
        let text = self.index.text();
        let mut symbols = Vec::new();
        text.symbols_into(stretch.start..stretch.end + self.q, &mut symbols);
        let mut unknown_before = vec![0];
        unknown_before.extend(symbols.iter().scan(0, |count, &symbol| {
            *count += usize::from(!Alphabet::Dna.is_known(symbol));
            Some(*count)
        }));
        let mut sequence = text.position(stretch.start).sequence();
        let is_wanted = |&start: &usize| {
            sequence += usize::from(start > text.range(sequence).end);
            let counts = &unknown_before[start - stretch.start..];
            start + self.q <= text.range(sequence).end
                && unknown.contains(&(counts[self.q] - counts[0]))
        };
        stretch.clone().filter(is_wanted).collect()
    }
}

/// Finds the locations of q-grams of the text.
pub(super) struct Locator<'a, I> {
    job: &'a Job<'a, I>,
    verifier: Verifier<'a>,
    patterns: DnaPatterns,
}

impl<'a, I: TextIndex> Locator<'a, I> {
    pub(super) fn new(job: &'a Job<'a, I>) -> Result<Self, AnalysisError> {
        let verifier = Verifier::new(job.index.text(), job.distance).ok_or(MapError::NotDna)?;
        Ok(Self { job, verifier, patterns: DnaPatterns::new() })
    }

    /// For each of the ascending starts, reports the q-gram's locations and the starts of its
    /// exact copies on the forward strand.
    pub(super) fn locate(
        &mut self,
        starts: &[usize],
        mut report: impl FnMut(usize, &[Site], &[usize]),
    ) -> Result<(), AnalysisError> {
        self.patterns.clear();
        let mut letters = Vec::new();
        for &start in starts {
            letters.clear();
            self.job.index.text().letters_into(start..start + self.job.q, &mut letters);
            self.patterns.push(&letters);
        }
        self.verify(starts)?;

        let Self { verifier, patterns, .. } = self;
        let (mut sites, mut copies) = (Vec::new(), Vec::new());
        for (pattern, &start) in starts.iter().enumerate() {
            sites.clear();
            copies.clear();
            verifier.sites_into(patterns, pattern, &mut sites);
            for site in sites.iter().filter(|s| s.errors() == 0 && s.strand() == Strand::Forward) {
                copies.push(site.diagonal() as usize);
                verifier.shifted_matches(patterns, pattern, site, |copy, errors| {
                    copies.extend((errors == 0).then_some(copy));
                });
            }
            report(start, &sites, &copies);
        }
        Ok(())
    }

    /// A match of a q-gram holds a match of any part of it, so the candidates of a block's common
    /// part serve all its q-grams.
    fn verify(&mut self, starts: &[usize]) -> Result<(), AnalysisError> {
        let Self { job, verifier, patterns } = self;
        let Job { index, q, max_errors, distance, .. } = **job;
        let blocks = blocks(starts, spread(q, max_errors));
        let mut queries = Vec::new();
        for block in &blocks {
            let shift = starts[block.end - 1] - starts[block.start];
            let [forward, reverse] = Strand::BOTH.map(|s| patterns.symbols(block.start, s));
            queries.push(Query::new(&forward[shift..], max_errors));
            queries.push(Query::new(&reverse[..q - shift], max_errors));
        }
        let mut candidates = Vec::new();
        Auto::new().candidates(index, &queries, distance, |found| candidates.push(found))?;
        candidates.sort_unstable();
        candidates.dedup();

        verifier.start(patterns, |_| max_errors, usize::MAX);
        for candidate in candidates {
            let (block, strand) =
                (&blocks[candidate.query() / 2], Strand::BOTH[candidate.query() % 2]);
            for pattern in block.clone() {
                let before_common = match strand {
                    Strand::Forward => starts[block.end - 1] - starts[pattern],
                    Strand::Reverse => starts[pattern] - starts[block.start],
                };
                match candidate.diagonal().map(|diagonal| diagonal - before_common as isize) {
                    Some(diagonal) => verifier.add(patterns, pattern, strand, diagonal, max_errors),
                    None => {
                        let everywhere = -(max_errors as isize)..=index.text().len() as isize;
                        verifier.scan(patterns, pattern, strand, everywhere);
                    }
                }
            }
        }
        verifier.finish(patterns);
        Ok(())
    }
}

/// How far apart the q-grams of a block may start. A wider block saves searches, but its common
/// part is shorter and has more candidates.
fn spread(q: usize, max_errors: usize) -> usize {
    const USEFUL_SEED: usize = 10;
    q.saturating_sub(USEFUL_SEED * (max_errors + 1)).clamp(q / 8, q / 4).min(q - max_errors - 1)
}

/// Groups the places in `starts`.
fn blocks(starts: &[usize], spread: usize) -> Vec<Range<usize>> {
    let mut blocks: Vec<Range<usize>> = Vec::new();
    for (place, &start) in starts.iter().enumerate() {
        match blocks.last_mut() {
            Some(block) if start - starts[block.start] <= spread => block.end += 1,
            _ => blocks.push(place..place + 1),
        }
    }
    blocks
}
