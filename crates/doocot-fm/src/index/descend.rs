//! Exact search for many patterns at once.

use std::hint::select_unpredictable;

use doocot_text::Symbol;
use doocot_trie::{Interval, Reach, Trie, Walk};

use super::FmIndex;
use crate::column::Column;
use crate::rounds::{in_rounds, in_turn};

#[derive(Clone, Copy)]
struct Descent<'a> {
    start: usize,
    end: usize,
    rest: &'a [Symbol],
    /// The steps since the number of rows last fell.
    idle: usize,
    walk: usize,
}

impl Descent<'_> {
    #[inline(always)]
    fn record(&self, walk: &mut Walk<'_, Interval>) {
        let steps = walk.rest().len() - self.rest.len();
        let below = |from: Interval| Interval::new(self.start..self.end, from.depth() + steps);
        walk.advance(steps, walk.node().filter(|_| self.start < self.end).map(below));
    }
}

impl FmIndex {
    #[inline(always)]
    pub(super) fn descend(
        &self,
        column: &impl Column,
        walks: &mut [Walk<'_, Interval>],
        reach: Reach,
    ) {
        let mut descents = Vec::with_capacity(walks.len());
        let mut lookups = Vec::with_capacity(walks.len());
        for (place, walk) in walks.iter().enumerate() {
            let (Some(node), rest @ [_, ..]) = (walk.node(), walk.rest()) else { continue };
            match if node.depth() == 0 { self.table.code(rest) } else { None } {
                Some(code) => lookups.push((code, place)),
                None => {
                    let (start, end) = (node.rows().start, node.rows().end);
                    descents.push(Descent { start, end, rest, idle: 0, walk: place });
                }
            }
        }

        in_turn(
            &lookups,
            |&(code, _)| self.table.prefetch(code),
            #[inline(always)]
            |_, &(code, walk)| {
                let (rows, steps) = match self.table.rows(code) {
                    Some(rows) => (rows, self.table.depth()),
                    None => (self.root().rows(), 0),
                };
                let (start, end) = (rows.start, rows.end.min(self.text.len()));
                let descent =
                    Descent { start, end, rest: &walks[walk].rest()[steps..], idle: 0, walk };
                if start < end && !descent.rest.is_empty() {
                    descents.push(descent);
                } else {
                    descent.record(&mut walks[walk]);
                }
            },
        );

        let known = self.alphabet().size();
        // Under `Reach::Rare` a walk stops once it has taken about half as many steps without
        // losing an occurrence as it would take to locate them all and check them in the text.
        // Those past the fourth count half, since they share their cache lines.
        let patience = (self.sampling_rate / 2).max(2);
        let idle_step = usize::from(reach == Reach::Rare);
        in_rounds(
            &mut descents,
            |descent| {
                column.prefetch(descent.start);
                column.prefetch(descent.end);
            },
            #[inline(always)]
            |descent| {
                let (symbol, rows) = (descent.rest[0], descent.start..descent.end);
                let before = rows.end.wrapping_sub(rows.start);
                let next =
                    if symbol.index() < known { self.step(column, rows, symbol) } else { 0..0 };
                let count = next.end.max(next.start) - next.start;
                descent.idle = select_unpredictable(count == before, descent.idle + idle_step, 0);
                (descent.start, descent.end, descent.rest) =
                    (next.start, next.end, &descent.rest[1..]);
                (2 * (descent.idle + 1) < patience * (count + count.min(4)))
                    & !descent.rest.is_empty()
            },
        );
        descents.iter().for_each(|descent| descent.record(&mut walks[descent.walk]));
    }
}
