//! Takes a batch of reads through filter and verifier, at rising limits.
//!
//! The work grows steeply with the limit, and most reads are settled at the first. A match that
//! the verifier finds beyond a round's limit tells at once how far the next round must go.

use doocot_filter::{Auto, Candidate, Filter, Query};
use doocot_text::{Strand, Text};
use doocot_trie::TextIndex;
use doocot_verify::{DnaPatterns, Verifier};

use crate::abundant::Abundant;
use crate::choices::Subject;
use crate::{MAX_ERRORS, MapError, Mapper, Options, Read};

/// Enough for cache misses to overlap, and few enough for the batch's own state to stay cached.
const MOST_READS: usize = 512;
const FEWEST_READS: usize = 2;
const MOST_BASES: usize = 1 << 18;
/// A batch holds its matches until it is done, so its size follows the candidates of the last one.
const CANDIDATES_PER_BATCH: usize = 1 << 19;
/// A read with no more candidates in a round is unlikely to have a better match hidden in a repeat.
const FEW_CANDIDATES: usize = 8;
/// If fewer than one read in this many has a match after a round, the reads come from elsewhere.
const READS_PER_MATCH: usize = 32;

/// A read that is still being searched.
#[derive(Clone, Copy, Debug)]
struct Open {
    pattern: usize,
    /// The limit of the filter in this round.
    errors: usize,
    candidates: usize,
}

/// The reads at work, and their matches.
#[derive(Debug)]
pub(crate) struct Batch<'t> {
    pub(crate) text: &'t Text,
    pub(crate) strands: &'static [Strand],
    pub(crate) patterns: DnaPatterns,
    pub(crate) verifier: Verifier<'t>,
    /// For each read, the number of its locations if it is [`Abundant`], and else 0.
    pub(crate) counted: Vec<usize>,
    open: Vec<Open>,
    capacity: usize,
}

impl<'t> Batch<'t> {
    pub(crate) fn new(text: &'t Text, options: &Options) -> Self {
        let verifier = Verifier::new(text, options.distance).expect("a mapper's text is DNA");
        Self {
            text,
            strands: options.strands,
            patterns: DnaPatterns::new(),
            verifier,
            counted: Vec::new(),
            open: Vec::new(),
            capacity: 32,
        }
    }

    /// Finds all matches that the mode and the mapping quality need, for as many of the first
    /// fragments as make a batch. Returns their number.
    pub(crate) fn search<I: TextIndex, F: Filter, const MATES: usize>(
        &mut self,
        mapper: &Mapper<'_, I, F>,
        fragments: &[[Read<'_>; MATES]],
    ) -> Result<usize, MapError> {
        let reads = self.load(&mapper.options, fragments)?;
        self.settle_abundant(mapper, fragments.as_flattened());
        let mut candidates = 0;
        while !self.open.is_empty() {
            self.round(mapper)?;
            let matched = (0..reads).filter_map(|read| self.verifier.least_errors(read)).count();
            let is_foreign = matched < reads / READS_PER_MATCH;
            self.open.retain_mut(|open| {
                candidates += open.candidates;
                let (needed, done) = (self.verifier.limit(open.pattern), open.errors);
                let is_clear = (is_foreign || self.verifier.least_errors(open.pattern).is_some())
                    && open.candidates <= FEW_CANDIDATES;
                // A step that would leave one stratum is not worth its round.
                open.errors =
                    if is_clear || needed <= 2 * done + 2 { needed } else { 2 * done + 1 };
                open.candidates = 0;
                needed > done
            });
        }
        let fitting = CANDIDATES_PER_BATCH * reads / (candidates + 1);
        self.capacity = fitting.min(4 * self.capacity).clamp(FEWEST_READS, MOST_READS);
        Ok(reads / MATES)
    }

    fn load<const MATES: usize>(
        &mut self,
        options: &Options,
        fragments: &[[Read<'_>; MATES]],
    ) -> Result<usize, MapError> {
        // Mapping quality needs the stratum after the best.
        let strata = options.report.strata().max(1);
        self.patterns.clear();
        self.open.clear();
        let mut bases = 0;
        for mates in fragments.iter().take(self.capacity / MATES) {
            for read in mates {
                read.check()?;
                let (len, pattern) = (read.letters().len(), self.patterns.push(read.letters()));
                let (limit, unknown) =
                    (options.max_errors_for(len), self.patterns.unknown_count(pattern));
                if limit > MAX_ERRORS {
                    return Err(MapError::TooManyErrors(limit));
                }
                if unknown <= limit && unknown < len {
                    self.open.push(Open {
                        pattern,
                        errors: limit.min(unknown + strata),
                        candidates: 0,
                    });
                }
                bases += len;
            }
            if bases >= MOST_BASES {
                break;
            }
        }
        let limit =
            |pattern| options.max_errors_for(self.patterns.symbols(pattern, Strand::Forward).len());
        self.verifier.start(&self.patterns, limit, strata);
        Ok(self.patterns.len())
    }

    fn settle_abundant<I: TextIndex, F>(&mut self, mapper: &Mapper<'_, I, F>, reads: &[Read<'_>]) {
        self.counted.clear();
        self.counted.resize(self.patterns.len(), 0);
        let mut open = std::mem::take(&mut self.open);
        open.retain(|&Open { pattern, .. }| {
            let subject = Subject { read: reads[pattern], pattern, max_errors: 0 };
            if !Abundant::is_possible(&mapper.options, subject.len(), self.text.len()) {
                return true;
            }
            let hash = subject.hash(self);
            let found =
                Abundant::find(mapper.index, &mapper.options, &self.patterns, pattern, hash);
            let Some(Abundant { count, strand, diagonal }) = found else { return true };
            self.verifier.add(&self.patterns, pattern, strand, diagonal, 0);
            self.counted[pattern] = count;
            false
        });
        self.open = open;
    }

    fn round<I: TextIndex, F: Filter>(
        &mut self,
        mapper: &Mapper<'_, I, F>,
    ) -> Result<(), MapError> {
        let Self { patterns, verifier, open, .. } = self;
        let (strands, distance) = (mapper.options.strands, mapper.options.distance);
        // The queries that the filter takes, and those that it refuses.
        let mut lists = [strands.len() * open.len(), 0]
            .map(|len| (Vec::with_capacity(len), Vec::with_capacity(len)));
        for (place, read) in open.iter().enumerate() {
            for &strand in strands {
                let query = Query::new(patterns.symbols(read.pattern, strand), read.errors);
                let (queries, owners) =
                    &mut lists[usize::from(mapper.filter.check(query, distance).is_err())];
                queries.push(query);
                owners.push((place, strand));
            }
        }
        let [(taken, taken_owners), (refused, refused_owners)] = lists;
        mapper.filter.candidates(
            mapper.index,
            &taken,
            distance,
            verify(patterns, verifier, open, &taken_owners),
        )?;
        if !refused.is_empty() {
            Auto::new().candidates(
                mapper.index,
                &refused,
                distance,
                verify(patterns, verifier, open, &refused_owners),
            )?;
        }
        verifier.finish(patterns);
        Ok(())
    }
}

/// Hands each candidate to the verifier, in the name of the read and strand that own its query.
fn verify<'a>(
    patterns: &'a DnaPatterns,
    verifier: &'a mut Verifier<'_>,
    open: &'a mut [Open],
    owners: &'a [(usize, Strand)],
) -> impl FnMut(Candidate) {
    #[inline(always)]
    move |candidate| {
        let (place, strand) = owners[candidate.query()];
        let read = &mut open[place];
        read.candidates += 1;
        match candidate.diagonal() {
            Some(diagonal) => verifier.add(patterns, read.pattern, strand, diagonal, read.errors),
            None => {
                read.candidates += CANDIDATES_PER_BATCH;
                verifier.scan(patterns, read.pattern, strand, isize::MIN..=isize::MAX);
            }
        }
    }
}
