//! From rows to offsets in the text.
//!
//! Within as many steps as the sampling rate, each row meets exactly one mark, or else the end of
//! its sequence. So a whole interval takes the steps together, splitting by symbol, and reads the
//! samples of its marked rows at each step. Those lie side by side.

use std::ops::Range;

use doocot_trie::Interval;

use super::FmIndex;
use crate::column::{Column, with_column};
use crate::rounds::in_turn;

/// Nodes that are located together. Their state then stays in the cache.
const GROUP: usize = 2048;
/// Occurrences that are handed over together.
const BUFFER: usize = 512;

/// Takes pairs of a node's place and one of its occurrences.
type Report<'a> = dyn FnMut(&[(usize, usize)]) + 'a;

/// Rows, or the numbers of their samples, that descend from the node at `place`.
struct Part {
    range: Range<usize>,
    place: usize,
}

/// Parts, with those of one element kept apart: they need no branch and half the queries.
#[derive(Default)]
struct Parts {
    /// An element, and its node's place.
    single: Vec<(usize, usize)>,
    wide: Vec<Part>,
}

impl Parts {
    #[inline(always)]
    fn push(&mut self, range: Range<usize>, place: usize) {
        match range.len() {
            0 => {}
            1 => self.single.push((range.start, place)),
            _ => self.wide.push(Part { range, place }),
        }
    }

    fn clear(&mut self) {
        self.single.clear();
        self.wide.clear();
    }
}

/// Collects occurrences, so that the loops here are compiled once and not for every caller.
struct Output<'a> {
    nodes: &'a [Interval],
    last_offset: usize,
    found: Vec<(usize, usize)>,
    report: &'a mut Report<'a>,
}

impl Output<'_> {
    /// Notes an occurrence whose row, `steps` steps on, is that of the prefix of length `end`.
    #[inline(always)]
    fn push(&mut self, place: usize, end: usize, steps: usize) {
        // The bound only matters to a forged file.
        let start = end.wrapping_sub(steps + self.nodes[place].depth()).min(self.last_offset);
        self.found.push((place, start));
        if self.found.len() == BUFFER {
            self.flush();
        }
    }

    fn flush(&mut self) {
        (self.report)(&self.found);
        self.found.clear();
    }
}

impl FmIndex {
    pub(super) fn locate_nodes<'a>(&self, nodes: &'a [Interval], report: &'a mut Report<'a>) {
        let mut output = Output {
            nodes,
            last_offset: self.text.len().saturating_sub(1),
            found: Vec::new(),
            report,
        };
        let [mut rows, mut next, mut sampled] = <[Parts; 3]>::default();
        for first in (0..nodes.len()).step_by(GROUP) {
            (first..nodes.len().min(first + GROUP))
                .for_each(|place| rows.push(nodes[place].rows(), place));
            for steps in 0..self.sampling_rate {
                let mut step = Step {
                    index: self,
                    steps,
                    next: &mut next,
                    sampled: &mut sampled,
                    output: &mut output,
                };
                with_column!(&self.column, column => {
                    step.single_rows(column, &rows.single);
                    step.wide_rows(column, &rows.wide);
                });
                step.read_samples();
                rows.clear();
                std::mem::swap(&mut rows, &mut next);
                if rows.single.is_empty() && rows.wide.is_empty() {
                    break;
                }
            }
        }
        output.flush();
    }
}

/// Sorts the rows that have taken `steps` steps into those with a sample and those that go on.
struct Step<'a, 'o> {
    index: &'a FmIndex,
    steps: usize,
    next: &'a mut Parts,
    sampled: &'a mut Parts,
    output: &'a mut Output<'o>,
}

impl Step<'_, '_> {
    #[inline(always)]
    fn is_last(&self) -> bool {
        self.steps + 1 == self.index.sampling_rate
    }

    #[inline(always)]
    fn single_rows(&mut self, column: &impl Column, rows: &[(usize, usize)]) {
        // Each row is written to both lists and kept in one, since nothing predicts a mark.
        let (mut sampled, mut next) = (0, 0);
        self.sampled.single.resize(rows.len(), (0, 0));
        self.next.single.resize(rows.len(), (0, 0));
        in_turn(
            rows,
            |&(row, _)| column.prefetch(row),
            #[inline(always)]
            |_, &(row, place)| {
                let is_marked = column.is_marked(row);
                self.sampled.single[sampled] = (column.marks_before(row), place);
                sampled += usize::from(is_marked);
                if self.is_last() {
                    return;
                }
                match column.entry(row) {
                    Some((symbol, rank)) => {
                        self.next.single[next] =
                            (self.index.rows_of(symbol, rank..rank).start, place);
                        next += usize::from(!is_marked);
                    }
                    None => self.unmarked_ends(column, row..row.saturating_add(1), place),
                }
            },
        );
        self.sampled.single.truncate(sampled);
        self.next.single.truncate(next);
    }

    #[inline(always)]
    fn wide_rows(&mut self, column: &impl Column, parts: &[Part]) {
        in_turn(
            parts,
            |part| {
                column.prefetch(part.range.start);
                column.prefetch(part.range.end);
            },
            #[inline(always)]
            |_, &Part { range: Range { start, end }, place }| {
                self.sampled.push(column.marks_before(start)..column.marks_before(end), place);
                if self.is_last() {
                    return;
                }
                let mut left = end - start;
                column.symbols_in(
                    start..end,
                    #[inline(always)]
                    |symbol, ranks| {
                        // More rows than there were would be a forged file's way to grow without end.
                        if let Some(rest) = left.checked_sub(ranks.len()) {
                            left = rest;
                            self.next.push(self.index.rows_of(symbol, ranks), place);
                        }
                    },
                );
                if left > 0 {
                    self.unmarked_ends(column, start..end, place);
                }
            },
        );
    }

    /// Reports the terminators in `rows` that have met no mark on their way.
    #[cold]
    #[inline(never)]
    fn unmarked_ends(&mut self, column: &impl Column, rows: Range<usize>, place: usize) {
        let FmIndex { terminators, sampling_rate, .. } = self.index;
        let numbers = column.terminators_before(rows.start)
            ..column.terminators_before(rows.end).min(terminators.len());
        for end in numbers
            .map(|number| terminators.get(number))
            .filter(|end| end % sampling_rate > self.steps)
        {
            self.output.push(place, end, self.steps);
        }
    }

    fn read_samples(&mut self) {
        let FmIndex { samples, sampling_rate, .. } = self.index;
        let mut read = |sample: usize, place: usize| {
            self.output.push(place, samples.get(sample).wrapping_mul(*sampling_rate), self.steps);
        };
        in_turn(
            &self.sampled.single,
            |&(sample, _)| samples.prefetch(sample),
            |_, &(sample, place)| read(sample, place),
        );
        in_turn(
            &self.sampled.wide,
            |part| {
                samples.prefetch(part.range.start);
                samples.prefetch(part.range.end);
            },
            |_, Part { range, place }| {
                (range.start..range.end.min(samples.len())).for_each(|sample| read(sample, *place))
            },
        );
        self.sampled.clear();
    }
}
