//! Sends each candidate to the cheapest method that is exact for it.

use std::ops::RangeInclusive;

use doocot_store::cpu::{self, InstructionSet};
use doocot_text::{Alphabet, Distance, PackedDna, Strand, Text};

use super::lanes::{self, Lane};
use super::patterns::Target;
use super::window::Window;
use super::{DnaPatterns, End};
use crate::Scanner;

/// A candidate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C)]
pub(super) struct Job {
    /// Twice the pattern's number, and 1 more on the reverse strand.
    query: u32,
    /// The diagonals to look at on each side.
    reach: u16,
    limit: u16,
    diagonal: isize,
}

impl Job {
    pub(super) const NONE: Self = Self { query: 0, reach: 0, limit: 0, diagonal: isize::MIN };

    #[inline(always)]
    pub(super) fn pattern(self) -> usize {
        self.query as usize / 2
    }

    #[inline(always)]
    pub(super) fn strand(self) -> Strand {
        Strand::BOTH[self.query as usize % 2]
    }

    #[inline(always)]
    pub(super) fn diagonal(self) -> isize {
        self.diagonal
    }

    #[inline(always)]
    pub(super) fn reach(self) -> usize {
        self.reach.into()
    }

    #[inline(always)]
    pub(super) fn limit(self) -> usize {
        self.limit.into()
    }

    #[inline(always)]
    pub(super) fn set_limit(&mut self, limit: usize) {
        self.limit = limit as u16;
    }

    #[inline(always)]
    pub(super) fn hash(self) -> usize {
        ((self.diagonal as u64 ^ u64::from(self.query) << 32).wrapping_mul(0x9E37_79B9_7F4A_7C15)
            >> 40) as usize
    }

    /// Takes the place of another job, and tells whether that was the same.
    #[inline(always)]
    pub(super) fn replace(self, place: &mut Self) -> bool {
        let other = std::mem::replace(place, self);
        (self.query == other.query)
            & (self.reach == other.reach)
            & (self.diagonal == other.diagonal)
    }

    /// The end of a match that runs `past` bases further along its strand than a gapless one.
    #[inline(always)]
    fn end(self, len: usize, past: isize, errors: usize) -> End {
        let forward = self.strand() == Strand::Forward;
        let anchor =
            self.diagonal + std::hint::select_unpredictable(forward, len as isize + past, -past);
        End::new(self.strand(), anchor as usize, errors)
    }
}

/// The jobs whose text is on its way.
const AHEAD: usize = 32;
/// Keeps sums of diagonals and lengths far from overflow.
const FARTHEST: isize = isize::MAX / 4;

#[derive(Debug)]
pub(super) struct Bands<'t> {
    text: &'t Text,
    dna: &'t PackedDna,
    distance: Distance,
    /// Jobs by the width of their lanes: 16, 32 and 64 bits.
    by_width: [Vec<Job>; 3],
    /// Jobs that are too wide for a lane, or that meet an unknown base or a sequence's end.
    deferred: Vec<Job>,
    /// The ends that the jobs have given, each after its pattern's number.
    pub(super) found: Vec<(usize, End)>,
    pub(super) window: Window,
}

impl<'t> Bands<'t> {
    pub(super) fn new(text: &'t Text, distance: Distance) -> Option<Self> {
        let (by_width, deferred, found) = Default::default();
        Some(Self {
            text,
            dna: text.packed_dna()?,
            distance,
            by_width,
            deferred,
            found,
            window: Window::new(),
        })
    }

    pub(super) fn distance(&self) -> Distance {
        self.distance
    }

    pub(super) fn has_deferred(&self) -> bool {
        !self.deferred.is_empty()
    }

    pub(super) fn text(&self) -> &'t Text {
        self.text
    }

    #[inline(always)]
    pub(super) fn target<'a>(
        &self,
        patterns: &'a DnaPatterns,
        pattern: usize,
        strand: Strand,
    ) -> Target<'a>
    where
        't: 'a,
    {
        let (symbols, words) = (patterns.symbols(pattern, strand), patterns.words(pattern, strand));
        Target { text: self.text, dna: self.dna, symbols, words }
    }

    /// A job whose band holds every alignment with this many `errors` that touches the diagonal.
    /// The reach is that of the whole lane, so that a later round can tell a repeated job.
    #[inline(always)]
    pub(super) fn job(
        &self,
        pattern: usize,
        strand: Strand,
        diagonal: isize,
        errors: usize,
    ) -> Job {
        let reach = match errors {
            _ if self.distance == Distance::Hamming => 0,
            _ if errors <= u16::REACH => u16::REACH,
            _ if errors <= u32::REACH => u32::REACH,
            _ => errors.clamp(u64::REACH, u16::MAX.into()),
        };
        let query = (2 * pattern + strand as usize) as u32;
        Job { query, reach: reach as u16, limit: 0, diagonal: diagonal.clamp(-FARTHEST, FARTHEST) }
    }

    /// Starts to load the text for the first 128 rows, after which most candidates have failed.
    #[inline(always)]
    fn prefetch(&self, patterns: &DnaPatterns, jobs: &[Job]) {
        // A word is cut from two, so the loads reach further than the window.
        let margin = if self.distance == Distance::Hamming { 0 } else { 32 };
        let len = jobs.first().map_or(0, |job| patterns.pattern_len(job.pattern()));
        let far = margin + len.min(128).next_multiple_of(64) as isize;
        for job in jobs {
            self.dna.prefetch(job.diagonal - margin);
            self.dna.prefetch(job.diagonal + far);
        }
    }

    /// Visits the jobs in groups of `N`, and loads the text a little ahead of them. A processor
    /// drops prefetches when it gets hundreds at once.
    #[inline(always)]
    fn in_groups<const N: usize>(
        &mut self,
        patterns: &DnaPatterns,
        jobs: &[Job],
        mut visit: impl FnMut(&mut Self, &[Job]),
    ) {
        let (first, later) = jobs.split_at(jobs.len().min(AHEAD));
        self.prefetch(patterns, first);
        let mut later = later.chunks(N);
        for group in jobs.chunks(N) {
            self.prefetch(patterns, later.next().unwrap_or_default());
            visit(self, group);
        }
    }

    /// Checks the jobs, but may keep some back until [`finish`](Self::finish).
    pub(super) fn check(&mut self, patterns: &DnaPatterns, jobs: &[Job]) {
        if self.distance == Distance::Hamming {
            return self
                .in_groups::<16>(patterns, jobs, |bands, jobs| bands.compare(patterns, jobs));
        }
        let is_narrow = |job: &Job| job.reach() == u16::REACH;
        if patterns.all_fit_narrow_lanes() && jobs.iter().all(is_narrow) {
            self.run_narrow(patterns, jobs);
        } else {
            self.check_mixed(patterns, jobs);
        }
        if self.deferred.len() > 1 << 16 {
            self.finish(patterns);
        }
    }

    fn compare(&mut self, patterns: &DnaPatterns, jobs: &[Job]) {
        cpu::dispatch(
            #[inline(always)]
            || {
                for &job in jobs {
                    let target = self.target(patterns, job.pattern(), job.strand());
                    if let Some(errors) =
                        target.hamming(job.diagonal, job.limit()).filter(|_| target.len() > 0)
                    {
                        self.found.push((job.pattern(), job.end(target.len(), 0, errors)));
                    }
                }
            },
        );
    }

    fn check_mixed(&mut self, patterns: &DnaPatterns, jobs: &[Job]) {
        let mut by_width = std::mem::take(&mut self.by_width);
        by_width.iter_mut().for_each(Vec::clear);
        for &job in jobs {
            match (job.reach(), patterns.pattern_len(job.pattern())) {
                (_, 0) => {}
                (u16::REACH, ..=0xFFFF) => by_width[0].push(job),
                (..=u32::REACH, _) => by_width[1].push(job),
                (..=u64::REACH, _) => by_width[2].push(job),
                _ => self.deferred.push(job),
            }
        }
        self.run_narrow(patterns, &by_width[0]);
        self.run_lanes::<u32, 16>(patterns, &by_width[1]);
        self.run_lanes::<u64, 8>(patterns, &by_width[2]);
        self.by_width = by_width;
    }

    /// Below AVX-512, the rows of 32 lanes do not fit the registers.
    fn run_narrow(&mut self, patterns: &DnaPatterns, jobs: &[Job]) {
        if InstructionSet::current() >= InstructionSet::Avx512 {
            self.run_lanes::<u16, 32>(patterns, jobs);
        } else {
            self.run_lanes::<u16, 16>(patterns, jobs);
        }
    }

    fn run_lanes<L: Lane, const N: usize>(&mut self, patterns: &DnaPatterns, jobs: &[Job]) {
        self.in_groups::<N>(patterns, jobs, |Self { text, dna, deferred, found, .. }, jobs| {
            cpu::dispatch(
                #[inline(always)]
                || {
                    lanes::run::<L, N>(
                        dna,
                        patterns,
                        jobs,
                        #[inline(always)]
                        |job, row| {
                            let (len, before) = (patterns.pattern_len(job.pattern()), found.len());
                            row.minima(
                                job.limit(),
                                #[inline(always)]
                                |past, errors| {
                                    found.push((job.pattern(), job.end(len, past, errors)))
                                },
                            );
                            let first = usize::try_from(job.diagonal - L::BITS as isize / 2);
                            let is_exact = patterns.unknown_count(job.pattern()) == 0
                                && first
                                    .is_ok_and(|first| text.is_plain(first..first + len + L::BITS));
                            if !is_exact && found.len() > before {
                                found.truncate(before);
                                deferred.push(job);
                            }
                        },
                    );
                },
            );
        });
    }

    /// Checks the jobs that were kept back. Those whose bands overlap share one pass.
    pub(super) fn finish(&mut self, patterns: &DnaPatterns) {
        self.deferred.sort_unstable_by_key(|job| (job.query, job.diagonal));
        let overlap =
            |a: &Job, b: &Job| a.query == b.query && a.diagonal.abs_diff(b.diagonal) <= a.reach();
        for jobs in self.deferred.chunk_by(overlap) {
            let (first, last) = (jobs[0], jobs[jobs.len() - 1]);
            let most = |of: fn(Job) -> usize| jobs.iter().copied().map(of).max().unwrap_or(0);
            let (reach, limit) = (most(Job::reach) as isize, most(Job::limit));
            let band = first.diagonal - reach..=last.diagonal + reach;
            self.window.set_pattern(patterns.symbols(first.pattern(), Strand::Forward));
            self.window.ends(self.text, first.strand(), band, limit, &mut |end| {
                self.found.push((first.pattern(), end))
            });
        }
        self.deferred.clear();
    }

    pub(super) fn scan(
        &mut self,
        patterns: &DnaPatterns,
        pattern: usize,
        strand: Strand,
        diagonals: RangeInclusive<isize>,
        limit: usize,
        report: &mut dyn FnMut(End),
    ) {
        let len = patterns.pattern_len(pattern) as isize;
        let (first, last) =
            ((*diagonals.start()).max(-len), (*diagonals.end()).min(self.text.len() as isize));
        if len == 0 || first > last {
            return;
        }
        // The scanner is fast, but its ends are all on the forward strand. So under edit distance
        // it only names the stretches to look at.
        let slack = if self.distance == Distance::Edit { limit as isize } else { 0 };
        let symbols = patterns.symbols(pattern, strand);
        let scanner = Scanner::from_symbols(Alphabet::Dna, symbols, limit).distance(self.distance);
        let offsets = (first - slack).max(0) as usize..(last + len + slack).max(0) as usize;
        let mut hits = scanner
            .scan_range(self.text, offsets)
            .map(|hit| (hit.end() as isize - len, hit.errors()))
            .peekable();
        self.window.set_pattern(patterns.symbols(pattern, Strand::Forward));
        while let Some((first, errors)) = hits.next() {
            if self.distance == Distance::Hamming {
                report(self.job(pattern, strand, first, 0).end(len as usize, 0, errors));
                continue;
            }
            let mut last = first;
            while let Some((next, _)) = hits.next_if(|&(next, _)| next <= last + 2 * slack + 1) {
                last = next;
            }
            self.window.ends(self.text, strand, first - slack..=last + slack, limit, report);
        }
    }
}
