//! Verification of many candidates at once in a DNA text, and the locations that they give.

mod bands;
mod canonical;
mod clefts;
mod lanes;
mod patterns;
mod runs;
mod traceback;
mod window;

use std::ops::{Range, RangeInclusive};

use doocot_text::{Distance, Strand, Text};

use self::bands::{Bands, Job};
use self::canonical::Canonical;
use self::clefts::Clefts;
pub use self::patterns::DnaPatterns;
pub use self::runs::Site;
use crate::{Cigar, CigarOp, Operation};

/// One end of a match, ordered by strand, then by place, then by errors.
///
/// It is the end at which the pattern's last base lies. So on the forward strand the `anchor` is
/// the offset after the match, and on the reverse strand it is the match's first offset.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct End(u64);

impl End {
    #[inline(always)]
    fn new(strand: Strand, anchor: usize, errors: usize) -> Self {
        Self((strand as u64) << 63 | (anchor as u64) << 16 | errors as u64)
    }

    #[inline(always)]
    fn strand(self) -> Strand {
        Strand::BOTH[(self.0 >> 63) as usize]
    }

    #[inline(always)]
    fn anchor(self) -> usize {
        (self.0 << 1 >> 17) as usize
    }

    #[inline(always)]
    fn errors(self) -> usize {
        usize::from(self.0 as u16)
    }

    /// The diagonal on which a pattern of this length ends here.
    #[inline(always)]
    fn diagonal(self, len: usize) -> isize {
        self.anchor() as isize - if self.strand() == Strand::Forward { len as isize } else { 0 }
    }
}

/// What is wanted of one pattern, and what has been found.
#[derive(Clone, Debug, Default)]
struct Findings {
    max_errors: usize,
    strata: usize,
    least_errors: Option<usize>,
    ends: Vec<End>,
}

impl Findings {
    #[inline]
    fn limit(&self) -> usize {
        self.least_errors
            .map_or(self.max_errors, |least| self.max_errors.min(least.saturating_add(self.strata)))
    }

    #[inline]
    fn record(&mut self, end: End) {
        if end.errors() <= self.limit() {
            self.least_errors = Some(self.least_errors.unwrap_or(usize::MAX).min(end.errors()));
            self.ends.push(end);
        }
    }
}

/// Checks a filter's candidates in a DNA text, and gives each pattern's locations.
///
/// A candidate is a *diagonal*: the offset at which the pattern, or its reverse complement, would
/// start if it had no gaps. Under edit distance, each SIMD lane runs Myers' algorithm in a band
/// around one candidate (Hyyrö 2003): 16 at a time up to 15 errors and 8 up to 31, and with
/// AVX-512, 32 up to 7. Under Hamming distance an XOR compares 64 bases. Candidates queue, so that
/// their cache misses overlap.
///
/// ```
/// use doocot_verify::{Cigar, Distance, DnaPatterns, Strand, Text, Verifier};
///
/// let text = Text::dna("CCCCCGATTACAGATTCCCCC");
/// let mut patterns = DnaPatterns::new();
/// let read = patterns.push("GATTAAGATT");
///
/// let mut verifier = Verifier::new(&text, Distance::Edit).expect("the text is DNA");
/// verifier.start(&patterns, |_| 1, usize::MAX);
/// verifier.add(&patterns, read, Strand::Forward, 5, 1);
/// verifier.finish(&patterns);
///
/// let (mut sites, mut cigar) = (Vec::new(), Cigar::new());
/// verifier.sites_into(&patterns, read, &mut sites);
/// assert_eq!(verifier.align(&patterns, read, &sites[0], &mut cigar), 5..16);
/// assert_eq!(cigar.to_string(), "5M1D5M");
/// ```
///
/// # Panics
///
/// Its methods may panic if they get other patterns than [`start`](Self::start) got, or a number
/// that none of them has.
#[derive(Debug)]
pub struct Verifier<'t> {
    bands: Bands<'t>,
    canonical: Canonical,
    clefts: Clefts,
    findings: Vec<Findings>,
    queue: Vec<Job>,
    /// Recent candidates by hash, since the seeds of one match mostly name the same diagonal.
    recent: Box<[Job; RECENT]>,
    probes: Vec<Job>,
    probed: Vec<End>,
}

const RECENT: usize = 1 << 12;
/// Long enough for the loads of the text to overlap, short enough for a good match to tighten the limit soon.
const QUEUE_LEN: usize = 256;

impl<'t> Verifier<'t> {
    /// The highest error limit. Higher ones are lowered to it.
    pub const MAX_ERRORS: usize = u16::MAX as usize;

    /// A verifier for a text, or `None` if that is not DNA.
    pub fn new(text: &'t Text, distance: Distance) -> Option<Self> {
        Some(Self {
            bands: Bands::new(text, distance)?,
            canonical: Canonical::default(),
            clefts: Clefts::new(),
            findings: Vec::new(),
            queue: Vec::new(),
            recent: Box::new([Job::NONE; RECENT]),
            probes: Vec::new(),
            probed: Vec::new(),
        })
    }

    /// Forgets all findings and starts on these patterns. For each, it keeps the matches within
    /// `max_errors(pattern)` that are also within `strata` of the pattern's best match.
    pub fn start(
        &mut self,
        patterns: &DnaPatterns,
        max_errors: impl Fn(usize) -> usize,
        strata: usize,
    ) {
        self.queue.clear();
        self.recent.fill(Job::NONE);
        self.findings.resize_with(patterns.len(), Findings::default);
        for (pattern, findings) in self.findings.iter_mut().enumerate() {
            findings.max_errors = max_errors(pattern).min(Self::MAX_ERRORS);
            (findings.strata, findings.least_errors) = (strata, None);
            findings.ends.clear();
            // Or else every slot would in time keep the memory of a repetitive pattern.
            findings.ends.shrink_to(64);
        }
    }

    /// Queues a candidate from a filter that ran with the limit `filter_errors`.
    ///
    /// Every match within that limit that touches the diagonal is found. A match with more errors
    /// may be found too, and then perhaps with too many.
    #[inline(always)]
    pub fn add(
        &mut self,
        patterns: &DnaPatterns,
        pattern: usize,
        strand: Strand,
        diagonal: isize,
        filter_errors: usize,
    ) {
        self.queue.push(self.bands.job(pattern, strand, diagonal, filter_errors));
        if self.queue.len() == QUEUE_LEN {
            self.drain(patterns);
        }
    }

    /// Checks all of these diagonals at once, which is a scan of that part of the text. Every
    /// match that is wanted and touches one of them is found.
    pub fn scan(
        &mut self,
        patterns: &DnaPatterns,
        pattern: usize,
        strand: Strand,
        diagonals: RangeInclusive<isize>,
    ) {
        let findings = &mut self.findings[pattern];
        self.bands.scan(patterns, pattern, strand, diagonals, findings.limit(), &mut |end| {
            findings.record(end)
        });
    }

    #[inline(never)]
    fn drain(&mut self, patterns: &DnaPatterns) {
        // No branch, since nothing predicts which jobs are new.
        let (jobs, mut kept) = (self.queue.as_mut_slice(), 0);
        for i in 0..jobs.len() {
            let job = jobs[i];
            jobs[kept] = job;
            kept += usize::from(!job.replace(&mut self.recent[job.hash() % RECENT]));
        }
        let jobs = &mut jobs[..kept];
        jobs.iter_mut().for_each(|job| job.set_limit(self.findings[job.pattern()].limit()));
        self.bands.check(patterns, jobs);
        self.queue.clear();
        self.record_found();
    }

    fn record_found(&mut self) {
        self.bands.found.drain(..).for_each(|(pattern, end)| self.findings[pattern].record(end));
    }

    /// Checks the candidates that are still queued.
    pub fn finish(&mut self, patterns: &DnaPatterns) {
        self.drain(patterns);
        self.bands.finish(patterns);
        self.record_found();
    }

    /// The most errors that a match may have and still be wanted. It falls as matches are found,
    /// and a search is complete once a filter has run with this limit.
    #[inline]
    pub fn limit(&self, pattern: usize) -> usize {
        self.findings[pattern].limit()
    }

    /// The errors of the best match so far.
    #[inline]
    pub fn least_errors(&self, pattern: usize) -> Option<usize> {
        self.findings[pattern].least_errors
    }

    /// From now on, keeps the pattern's matches within this many errors of its best.
    pub fn set_strata(&mut self, pattern: usize, strata: usize) {
        let findings = &mut self.findings[pattern];
        let limit = findings.limit();
        findings.ends.retain(|end| end.errors() <= limit);
        findings.strata = strata;
        self.recent.fill(Job::NONE);
    }

    /// Aligns the pattern at one of the sites that [`sites_into`](Self::sites_into) last gave for
    /// it. Returns the offsets that it covers, and writes its CIGAR for the forward strand.
    ///
    /// Of the alignments with the site's distance, it takes one with the fewest gaps, then with
    /// the fewest bases in gaps, then the leftmost. Gaps stand as far left as they can.
    pub fn align(
        &mut self,
        patterns: &DnaPatterns,
        pattern: usize,
        site: &Site,
        cigar: &mut Cigar,
    ) -> Range<usize> {
        let ends = site.best_ends(&self.findings[pattern].ends);
        self.canonical.align(self.bands.target(patterns, pattern, site.strand()), ends, cigar)
    }

    /// Calls `visit` with each mismatch of an alignment that starts at this offset, counted along
    /// the pattern as it lies on the forward strand. An unknown base of the text counts as A.
    #[inline]
    pub fn mismatches(
        &self,
        patterns: &DnaPatterns,
        pattern: usize,
        strand: Strand,
        start: usize,
        cigar: &[CigarOp],
        mut visit: impl FnMut(usize),
    ) {
        let target = self.bands.target(patterns, pattern, strand);
        let (mut done, mut offset) = (0, start as isize);
        for run in cigar {
            if run.operation() == Operation::Match {
                let words = target.mismatches(offset - done as isize).enumerate();
                for (word, mut bits) in words.take((done + run.len()).div_ceil(64)).skip(done / 64)
                {
                    while bits != 0 {
                        let place = 64 * word + bits.trailing_zeros() as usize;
                        if (done..done + run.len()).contains(&place) {
                            visit(place);
                        }
                        bits &= bits - 1;
                    }
                }
            }
            done += if run.operation().consumes_pattern() { run.len() } else { 0 };
            offset += if run.operation().consumes_text() { run.len() as isize } else { 0 };
        }
    }
}
