//! Groups the ends of matches into locations.

use std::ops::Range;

use doocot_text::{Distance, Strand};

use super::{DnaPatterns, End, Verifier};

/// A location of a pattern, not yet aligned.
///
/// Under Hamming distance it is one start. Under edit distance it is a run of neighbouring ends,
/// along the pattern's own strand, that are all within the pattern's error limit (Holtgrewe et
/// al., "A novel and well-defined benchmarking method for second generation read mapping", 2011).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Site {
    /// The leftmost end with the least errors.
    best: End,
    diagonal: isize,
    pub(super) ends: Range<usize>,
}

impl Site {
    /// The site of some of a pattern's ends, unless they are none.
    #[inline]
    pub(super) fn new(all: &[End], ends: Range<usize>, pattern_len: usize) -> Option<Self> {
        let best = all[ends.clone()].iter().copied().min_by_key(|end| end.errors())?;
        Some(Self { best, diagonal: best.diagonal(pattern_len), ends })
    }

    /// The strand.
    #[inline]
    pub fn strand(&self) -> Strand {
        self.best.strand()
    }

    /// The least distance of a match here.
    #[inline]
    pub fn errors(&self) -> usize {
        self.best.errors()
    }

    /// Where the leftmost best match would start if it had no gaps.
    #[inline]
    pub fn diagonal(&self) -> isize {
        self.diagonal
    }

    /// Whether only one end was noted, so that there are no [shifted matches](Verifier::shifted_matches).
    #[inline]
    pub fn is_sharp(&self) -> bool {
        self.ends.len() == 1
    }

    #[inline]
    pub(super) fn best_ends<'a>(
        &self,
        ends: &'a [End],
    ) -> impl Iterator<Item = End> + Clone + use<'a> {
        let errors = self.errors();
        ends[self.ends.clone()].iter().copied().filter(move |end| end.errors() == errors)
    }
}

impl Verifier<'_> {
    /// Appends the pattern's locations that are within its [`limit`](Self::limit): those of the
    /// forward strand in the order of the text, then those of the reverse strand.
    pub fn sites_into(&mut self, patterns: &DnaPatterns, pattern: usize, sites: &mut Vec<Site>) {
        if !self.queue.is_empty() || self.bands.has_deferred() {
            self.finish(patterns);
        }
        let findings = &mut self.findings[pattern];
        if let [best] = findings.ends[..] {
            return sites.push(Site {
                best,
                diagonal: best.diagonal(patterns.pattern_len(pattern)),
                ends: 0..1,
            });
        }
        let (limit, max_errors) = (findings.limit(), findings.max_errors);
        let mut ends = std::mem::take(&mut findings.ends);
        ends.retain(|end| end.errors() <= limit);
        ends.sort_unstable();
        ends.dedup_by_key(|end| (end.strand(), end.anchor()));

        let has_runs = self.bands.distance() == Distance::Edit && ends.len() > 1;
        if has_runs {
            self.probe_gaps(patterns, pattern, &ends, max_errors);
        }
        let (len, mut first) = (patterns.pattern_len(pattern), 0);
        for run in
            ends.chunk_by(|&a, &b| has_runs && self.joins(patterns, pattern, [a, b], max_errors))
        {
            sites.extend(Site::new(&ends, first..first + run.len(), len));
            first += run.len();
        }
        self.findings[pattern].ends = ends;
    }

    /// Calls `visit` with the start and the errors of each gapless match in one of the sites that
    /// [`sites_into`](Self::sites_into) last gave, up to one error above the site's least, but for
    /// any on the site's own diagonal. In a tandem repeat there are many, although it is one location.
    #[inline]
    pub fn shifted_matches(
        &self,
        patterns: &DnaPatterns,
        pattern: usize,
        site: &Site,
        mut visit: impl FnMut(usize, usize),
    ) {
        let ends = &self.findings[pattern].ends[site.ends.clone()];
        if ends.len() == 1 {
            return;
        }
        let target = self.bands.target(patterns, pattern, site.strand());
        for (i, end) in ends.iter().enumerate().filter(|(_, end)| end.errors() <= site.errors() + 1)
        {
            // Whether an end beside a better one was noted depends on the candidates.
            let is_better = |other: &End| {
                other.errors() < end.errors() && other.anchor().abs_diff(end.anchor()) == 1
            };
            let diagonal = end.diagonal(target.len());
            if diagonal != site.diagonal
                && !ends[i.saturating_sub(1)..ends.len().min(i + 2)].iter().any(is_better)
                && let Some(errors) = target.hamming(diagonal, end.errors())
            {
                visit(diagonal as usize, errors);
            }
        }
    }

    /// How far past an end its gap is probed, and how far from there the probe can see.
    fn probe_geometry(&self, max_errors: usize) -> (usize, usize) {
        let sight = self.bands.job(0, Strand::Forward, 0, max_errors).reach() + 1;
        (2 * sight + max_errors + 2, sight)
    }

    /// Looks for a match within `max_errors` at one place in each wide gap between ends. If there
    /// is none, as nearly always, the gap parts two runs.
    fn probe_gaps(
        &mut self,
        patterns: &DnaPatterns,
        pattern: usize,
        ends: &[End],
        max_errors: usize,
    ) {
        let (offset, _) = self.probe_geometry(max_errors);
        let len = patterns.pattern_len(pattern);
        let gaps = ends
            .iter()
            .zip(&ends[1..])
            .filter(|(a, b)| a.strand() == b.strand() && a.anchor() + offset < b.anchor());
        let mut probes = std::mem::take(&mut self.probes);
        probes.extend(gaps.map(|(a, _)| {
            let mut job =
                self.bands.job(pattern, a.strand(), a.diagonal(len) + offset as isize, max_errors);
            job.set_limit(max_errors);
            job
        }));
        self.probed.clear();
        for jobs in probes.chunks(super::QUEUE_LEN) {
            self.bands.check(patterns, jobs);
        }
        self.bands.finish(patterns);
        self.probed.extend(self.bands.found.drain(..).map(|(_, end)| end));
        self.probed.sort_unstable();
        probes.clear();
        self.probes = probes;
    }

    /// Whether all ends between two that were found are within `max_errors`.
    fn joins(
        &mut self,
        patterns: &DnaPatterns,
        pattern: usize,
        [a, b]: [End; 2],
        max_errors: usize,
    ) -> bool {
        let (strand, text) = (a.strand(), self.bands.text());
        if strand != b.strand() {
            return false;
        }
        let (offset, sight) = self.probe_geometry(max_errors);
        let probe = a.anchor() + offset;
        if probe < b.anchor() {
            let next = self.probed.partition_point(|&end| end < End::new(strand, probe - sight, 0));
            if self
                .probed
                .get(next)
                .is_none_or(|&end| end >= End::new(strand, probe + sight + 1, 0))
            {
                return false;
            }
        }
        // A forward anchor can be a terminator's offset, which belongs to the sequence before it.
        if text.position(a.anchor()).sequence() != text.position(b.anchor()).sequence() {
            return false;
        }
        // The distance changes by at most 1 from one end to the next.
        let unsure = a.anchor() + max_errors - a.errors() + 1
            ..b.anchor().saturating_sub(max_errors - b.errors());
        unsure.is_empty() || {
            self.bands.window.set_pattern(patterns.symbols(pattern, Strand::Forward));
            self.bands.window.all_within(text, strand, unsure, max_errors)
        }
    }
}
