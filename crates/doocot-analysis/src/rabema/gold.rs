//! The intervals that a mapper should find.

use std::ops::Range;

use doocot_map::{Mapper, Mapping, Options, Read, Report};
use doocot_text::{Alphabet, Distance, Strand, Symbol, Text};
use doocot_trie::TextIndex;
use doocot_verify::Myers;

use super::Placement;
use crate::{AnalysisError, tasks};

const BATCH: usize = 1 << 9;

/// Matches of a read that count as one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct GoldInterval {
    sequence: usize,
    strand: Strand,
    ends: Range<usize>,
    errors: usize,
}

impl GoldInterval {
    /// The number of the sequence.
    pub fn sequence(&self) -> usize {
        self.sequence
    }

    /// The strand that the read matches.
    pub fn strand(&self) -> Strand {
        self.strand
    }

    /// Where in the sequence the read may end: on the forward strand the position after the match,
    /// and on the reverse strand its leftmost position.
    pub fn ends(&self) -> Range<usize> {
        self.ends.clone()
    }

    /// The least distance of a match here.
    pub fn errors(&self) -> usize {
        self.errors
    }
}

/// Everything that a mapper should find for a set of reads, as the Rabema benchmark defines it
/// (Holtgrewe et al., "A novel and well-defined benchmarking method for second generation read
/// mapping", 2011). An [`Evaluation`](crate::Evaluation) scores a mapper against it.
///
/// An interval is a run of neighbouring ends within the limit. Two runs are one interval if the
/// longest best matches at their facing ends start at the same base. The runs come from the
/// mapper's [`Report::All`], each widened by Myers' algorithm.
///
/// ```
/// use doocot_analysis::{Distance, Evaluation, GoldStandard, Placement, Report, Strand, Text};
/// use doocot_fm::FmIndex;
///
/// let index = FmIndex::new(Text::dna("CCGATTACAGATCCCCCCCCGATTACTGATCCCC"));
/// let gold = GoldStandard::new(&index, ["GATTACAGAT"], 10.0, Distance::Edit)?;
/// assert_eq!(gold.intervals(0)[0].ends(), 11..14);
///
/// let mut evaluation = Evaluation::new(&gold);
/// evaluation.add(0, Placement::new(0, 2..12, Strand::Forward));
/// assert_eq!(evaluation.score(Report::AllBest), 100.0);
/// assert_eq!(evaluation.score(Report::All), 50.0);
/// # Ok::<(), doocot_analysis::AnalysisError>(())
/// ```
#[derive(Clone, Debug)]
pub struct GoldStandard {
    pub(super) text: Text,
    names: Vec<Box<[u8]>>,
    intervals: Vec<GoldInterval>,
    /// The number of each read's first interval, and then their count.
    firsts: Vec<usize>,
}

impl GoldStandard {
    /// Finds the intervals of the reads, which are numbered from 0 as they come. Mates are two
    /// reads in a row with one name. With the `rayon` feature it runs on the current thread pool.
    ///
    /// # Errors
    ///
    /// If the mapper refuses the index, the rate or a read.
    pub fn new<'r>(
        index: &(impl TextIndex + Sync),
        reads: impl IntoIterator<Item = impl Into<Read<'r>>>,
        error_percent: f64,
        distance: Distance,
    ) -> Result<Self, AnalysisError> {
        let (names, intervals) = Default::default();
        let mut gold = Self { text: index.text().clone(), names, intervals, firsts: vec![0] };
        gold.extend(index, reads.into_iter().map(Into::into).collect(), error_percent, distance)?;
        Ok(gold)
    }

    pub(super) fn extend(
        &mut self,
        index: &(impl TextIndex + Sync),
        reads: Vec<Read<'_>>,
        error_percent: f64,
        distance: Distance,
    ) -> Result<(), AnalysisError> {
        let options = Options::new().error_percent(error_percent).distance(distance);
        let mapper = Mapper::new(index, options.report(Report::All))?;
        let find = |numbers: Range<usize>| {
            let reads = &reads[numbers];
            let mut intervals = vec![Vec::new(); reads.len()];
            mapper.worker().map(reads, |number, mapping| {
                let letters = reads[number].letters();
                let landscape = Landscape {
                    text: &self.text,
                    myers: Myers::new(Alphabet::Dna, letters),
                    max_errors: mapper.options().max_errors_for(letters.len()),
                    distance,
                };
                intervals[number] = landscape.intervals(mapping);
                Ok::<_, AnalysisError>(())
            })?;
            Ok(intervals)
        };
        for intervals in tasks::map_ranges(reads.len(), BATCH, find)?.into_iter().flatten() {
            self.intervals.extend(intervals);
            self.firsts.push(self.intervals.len());
        }
        self.names.extend(reads.iter().map(|read| read.name().into()));
        Ok(())
    }

    /// The number of reads.
    pub fn read_count(&self) -> usize {
        self.names.len()
    }

    /// The number of intervals of all reads.
    pub fn interval_count(&self) -> usize {
        self.intervals.len()
    }

    /// A read's name, which may be empty.
    ///
    /// # Panics
    ///
    /// If there is no such read.
    pub fn name(&self, read: usize) -> &[u8] {
        &self.names[read]
    }

    /// A read's intervals, by sequence, strand and place.
    ///
    /// # Panics
    ///
    /// If there is no such read.
    pub fn intervals(&self, read: usize) -> &[GoldInterval] {
        &self.intervals[self.numbers(read)]
    }

    pub(super) fn numbers(&self, read: usize) -> Range<usize> {
        self.firsts[read]..self.firsts[read + 1]
    }
}

/// The least distance of one read at each end in the text.
struct Landscape<'a> {
    text: &'a Text,
    myers: Myers,
    max_errors: usize,
    distance: Distance,
}

impl Landscape<'_> {
    fn intervals(&self, mapping: &Mapping) -> Vec<GoldInterval> {
        let mut intervals = Vec::with_capacity(mapping.locations().len());
        for location in mapping.locations() {
            let placement = Placement::from(location);
            let (Placement { sequence, strand, .. }, end) = (&placement, placement.end());
            let (sequence, strand, errors) = (*sequence, *strand, location.errors());
            let mut interval = GoldInterval { sequence, strand, ends: end..end + 1, errors };
            if self.distance == Distance::Edit {
                interval.ends = self.run_around(&interval);
            }
            intervals.push(interval);
        }
        intervals.sort_unstable_by_key(|run| (run.sequence, run.strand, run.ends.start));
        intervals.dedup_by(|next, run| {
            let joins = self.joins(run, next);
            if joins {
                run.ends.end = next.ends.end;
                run.errors = run.errors.min(next.errors);
            }
            joins
        });
        intervals
    }

    /// The bases, along the read's strand, in which the matches with ends from `low` to `high` lie.
    fn window(&self, run: &GoldInterval, low: usize, high: usize) -> Vec<Symbol> {
        let (bounds, reach) =
            (self.text.range(run.sequence), self.myers.symbols().len() + self.max_errors);
        let (start, end) = match run.strand {
            Strand::Forward => (low.saturating_sub(reach), high),
            Strand::Reverse => (low, bounds.len().min(high + reach)),
        };
        let mut symbols = Vec::with_capacity(end - start);
        self.text.symbols_into(bounds.start + start..bounds.start + end, &mut symbols);
        if run.strand == Strand::Reverse {
            symbols.reverse();
            symbols.iter_mut().for_each(|symbol| *symbol = symbol.complement());
        }
        symbols
    }

    /// The whole run to which an interval of one end belongs.
    fn run_around(&self, seed: &GoldInterval) -> Range<usize> {
        let (end, len) = (seed.ends.start, self.text.range(seed.sequence).len());
        let mut reach = 2 * self.max_errors + 2;
        loop {
            let (low, high) = (end.saturating_sub(reach), len.min(end + reach));
            let window = self.window(seed, low, high);
            let mut is_within = vec![false; high - low + 1];
            self.myers.ends(&window, self.max_errors, |found, _| {
                let from_last = window.len() - found;
                if let Some(from_first) = (high - low).checked_sub(from_last) {
                    let is_forward = seed.strand == Strand::Forward;
                    is_within[if is_forward { from_first } else { from_last }] = true;
                }
            });
            let (left, right) = is_within.split_at(end - low);
            let run = end - left.iter().rev().take_while(|&&within| within).count()
                ..end + right.iter().take_while(|&&within| within).count();
            if (run.start > low || low == 0) && (run.end <= high || high == len) {
                return run;
            }
            reach *= 4;
        }
    }

    fn joins(&self, run: &GoldInterval, next: &GoldInterval) -> bool {
        let (last, first) = (run.ends.end - 1, next.ends.start);
        if (run.sequence, run.strand) != (next.sequence, next.strand) || first <= last + 1 {
            return (run.sequence, run.strand) == (next.sequence, next.strand);
        }
        // Matches from one start differ in length by at most 2k.
        self.distance == Distance::Edit
            && first - last <= 2 * self.max_errors
            && self.start(run, last) == self.start(run, first)
    }

    /// Where the longest of the best matches with this end starts.
    fn start(&self, run: &GoldInterval, end: usize) -> Option<usize> {
        let window = self.window(run, end, end);
        let errors = |skipped| self.myers.distance_within(&window[skipped..], self.max_errors);
        let (_, skipped) = (0..=window.len()).filter_map(|i| Some((errors(i)?, i))).min()?;
        let len = window.len() - skipped;
        Some(if run.strand == Strand::Forward { end - len } else { end + len })
    }
}
