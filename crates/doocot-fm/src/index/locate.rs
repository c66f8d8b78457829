//! From rows to offsets in the text.
//!
//! Within as many steps as the sampling rate, each row meets exactly one mark, or else the end of
//! its sequence. So a whole interval takes the steps together, splitting by symbol, and reads the
//! samples of its marked rows at each step. Those lie side by side.

use std::ops::Range;

use doocot_trie::Interval;

use super::FmIndex;
use crate::column::Column;
use crate::rounds::in_turn;

/// Nodes that are located together. Their state then stays in the cache.
const GROUP: usize = 2048;

/// Rows, or the numbers of their samples, that descend from the node at `place`.
struct Part {
    range: Range<usize>,
    place: usize,
}

impl FmIndex {
    #[inline(always)]
    pub(super) fn locate_nodes(
        &self,
        column: &impl Column,
        nodes: &[Interval],
        report: &mut impl FnMut(usize, usize),
    ) {
        let list = || Vec::<Part>::with_capacity(nodes.len().min(GROUP));
        let (mut parts, mut next, mut sampled) = (list(), list(), list());
        let (rate, last) = (self.sampling_rate, self.text.len().saturating_sub(1));
        for first in (0..nodes.len()).step_by(GROUP) {
            let places = first..nodes.len().min(first + GROUP);
            parts.extend(places.map(|place| Part { range: nodes[place].rows(), place }));
            for steps in 0..rate {
                // The bound only matters to a forged file.
                let start_of = |end: usize, place: usize| {
                    end.wrapping_sub(steps + nodes[place].depth()).min(last)
                };
                let goes_on = steps + 1 < rate;
                in_turn(
                    &parts,
                    |part| {
                        column.prefetch(part.range.start);
                        column.prefetch(part.range.end);
                    },
                    #[inline(always)]
                    |_, &Part { range: Range { start, end }, place }| {
                        let mut onward = |symbol, ranks| {
                            next.push(Part { range: self.rows_of(symbol, ranks), place })
                        };
                        if start.wrapping_add(1) == end {
                            if column.is_marked(start) {
                                let sample = column.marks_before(start);
                                return sampled
                                    .push(Part { range: sample..sample.wrapping_add(1), place });
                            }
                            if goes_on && let Some(symbol) = column.symbol(start) {
                                let rank = column.rank(symbol, start);
                                return onward(symbol, rank..rank.wrapping_add(1));
                            }
                        } else {
                            sampled.push(Part {
                                range: column.marks_before(start)..column.marks_before(end),
                                place,
                            });
                        }
                        if !goes_on {
                            return;
                        }
                        let mut continued = 0_usize;
                        column.symbols_in(
                            start..end,
                            #[inline(always)]
                            |symbol, ranks| {
                                continued = continued.wrapping_add(ranks.len());
                                onward(symbol, ranks);
                            },
                        );
                        if continued != (start..end).len() {
                            self.unmarked_ends(column, start..end, steps, |end| {
                                report(place, start_of(end, place))
                            });
                        }
                    },
                );
                in_turn(
                    &sampled,
                    |part| {
                        self.samples.prefetch(part.range.start);
                        self.samples.prefetch(part.range.end);
                    },
                    #[inline(always)]
                    |_, Part { range, place }| {
                        for sample in range.start..range.end.min(self.samples.len()) {
                            report(
                                *place,
                                start_of(self.samples.get(sample).wrapping_mul(rate), *place),
                            );
                        }
                    },
                );
                sampled.clear();
                parts.clear();
                std::mem::swap(&mut parts, &mut next);
                if parts.is_empty() {
                    break;
                }
            }
        }
    }

    /// Reports the offsets of the terminators in `rows` that have met no mark in `steps` steps.
    #[cold]
    fn unmarked_ends(
        &self,
        column: &impl Column,
        rows: Range<usize>,
        steps: usize,
        report: impl FnMut(usize),
    ) {
        let last = column.terminators_before(rows.end).min(self.terminators.len());
        let ends = (column.terminators_before(rows.start)..last).map(|i| self.terminators.get(i));
        ends.filter(|end| end % self.sampling_rate > steps).for_each(report);
    }
}
