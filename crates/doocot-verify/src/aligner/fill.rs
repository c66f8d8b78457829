//! The score pass. The cells of an antidiagonal do not depend on each other, so they fill lanes.

use std::ops::{Add, Sub};

use doocot_store::cpu;

use super::layout::LANES;
use super::{AlignMode, Task};
use crate::scoring::Scores;

/// The integer type of a cell.
pub(super) trait Score:
    Copy + Ord + Into<i64> + From<i16> + Add<Output = Self> + Sub<Output = Self>
{
    /// Below every real score, with room to take more off.
    const NONE: Self;
    const MAX: Self;

    /// A cost that [fits](Self::holds).
    fn cost(cost: u16) -> Self;

    fn holds(reach: u64) -> bool {
        reach < Self::NONE.into().unsigned_abs()
    }
}

impl Score for i16 {
    const NONE: Self = Self::MIN / 2;
    const MAX: Self = Self::MAX;

    fn cost(cost: u16) -> Self {
        cost as Self
    }
}

impl Score for i32 {
    const NONE: Self = Self::MIN / 2;
    const MAX: Self = Self::MAX;

    fn cost(cost: u16) -> Self {
        cost.into()
    }
}

/// Gotoh's three matrices, of which the traceback needs only the first in full.
#[derive(Clone, Debug, Default)]
pub(super) struct Matrix<T> {
    /// The best score of an alignment that ends in each cell.
    pub(super) cells: Vec<T>,
    /// The highest cell of each antidiagonal, where the mode may end anywhere.
    pub(super) peaks: Vec<T>,
    /// By row: the best score that ends in the row's latest cell with a deletion.
    deletions: Vec<T>,
    /// By column, from the right: the same with an insertion.
    insertions: Vec<T>,
    /// The symbol codes, indexed like `deletions` and `insertions`.
    pattern: Vec<T>,
    text: Vec<T>,
}

/// So many sets of lanes from `start` on. The arrays are padded for the last one.
#[inline(always)]
fn lanes<T>(values: &mut [T], start: usize, count: usize) -> &mut [[T; LANES]] {
    &mut values[start..].as_chunks_mut().0[..count]
}

impl<T: Score> Matrix<T> {
    pub(super) fn fill(&mut self, task: &Task<'_>) {
        let matrix = task.scoring.matrix();
        let size = matrix.alphabet().size();
        match &matrix.scores {
            &Scores::Uniform { equal, unequal } => {
                // An unknown symbol of the pattern gets a code that no text has.
                self.prepare(task, size + 1);
                let (equal, unequal) = (T::from(equal), T::from(unequal));
                cpu::dispatch(
                    #[inline(always)]
                    || self.sweep(task, move |a, b| if a == b { equal } else { unequal }),
                );
            }
            Scores::Table(table) => {
                self.prepare(task, size);
                let index = |a: T, b: T| a.into() as usize * (size + 1) + b.into() as usize;
                cpu::dispatch(
                    #[inline(always)]
                    || self.sweep(task, |a, b| T::from(table[index(a, b)])),
                );
            }
        }
    }

    fn prepare(&mut self, task: &Task<'_>, unknown_in_pattern: usize) {
        let size = task.scoring.matrix().alphabet().size();
        let code = |code, unknown| T::from(if code < size { code } else { unknown } as i16);
        self.pattern.clear();
        self.pattern.push(T::from(0));
        self.pattern.extend(task.pattern.iter().map(|s| code(s.index(), unknown_in_pattern)));
        self.pattern.extend([T::from(0); LANES]);
        self.text.clear();
        self.text.extend(task.text.iter().rev().map(|s| code(s.index(), size)));
        self.text.extend([T::from(0); LANES + 1]);
        for (gaps, len) in
            [(&mut self.deletions, self.pattern.len()), (&mut self.insertions, self.text.len())]
        {
            gaps.clear();
            gaps.resize(len, T::NONE);
        }
        self.peaks.clear();
        // Old scores may stay: they reach only lanes outside the band, and those are capped.
        self.cells.resize(task.layout.cells().max(self.cells.len()), T::NONE);
        self.cells[..2 * task.layout.stride].fill(T::NONE);
    }

    #[inline(always)]
    fn sweep(&mut self, task: &Task<'_>, substitution: impl Fn(T, T) -> T) {
        let (layout, zero) = (task.layout, T::from(0));
        let (open, extend) = (T::cost(task.scoring.gap_open()), T::cost(task.scoring.gap_extend()));
        let penalty = task.mode.clip_penalty();
        let floor = penalty.map_or(T::NONE, |penalty| zero - T::cost(penalty));
        let mut caps = [T::NONE; 2 * LANES];
        caps[..LANES].fill(T::MAX);
        let (cells, pattern, text) = (&mut *self.cells, &mut *self.pattern, &mut *self.text);
        let (deletions, insertions) = (&mut *self.deletions, &mut *self.insertions);

        // The first rows of the two antidiagonals before this one.
        let mut earlier = [layout.rows(layout.antidiagonals().start).start; 2];
        for antidiagonal in layout.antidiagonals() {
            let (rows, start) = (layout.rows(antidiagonal), layout.start(antidiagonal));
            let left = start - layout.stride + rows.start - earlier[0];
            let corner = start - 2 * layout.stride + rows.start - earlier[1] - 1;
            earlier = [rows.start, earlier[0]];
            let (before, current) = cells.split_at_mut(start);
            before[start - 1] = T::NONE;
            current[rows.len()] = T::NONE;

            let count = rows.len().div_ceil(LANES);
            let from_right = task.text.len() + rows.start - antidiagonal;
            let stored = |at: usize| &before[at..].as_chunks::<LANES>().0[..count];
            let (left, above, corner) = (stored(left), stored(left - 1), stored(corner));
            let (pattern, text) =
                (lanes(pattern, rows.start, count), lanes(text, from_right, count));
            let deletions = lanes(deletions, rows.start, count);
            let insertions = lanes(insertions, from_right, count);
            let current = lanes(current, 0, count);
            let mut peaks = [T::NONE; LANES];
            for set in 0..count {
                let cap = lanes(&mut caps, LANES.saturating_sub(rows.len() - set * LANES), 1)[0];
                let (a, b, left, above) = (pattern[set], text[set], left[set], above[set]);
                let (mut best, mut deletion, mut insertion) =
                    (corner[set], deletions[set], insertions[set]);
                // A loop of its own, or a look-up in a table would keep the next from vectorising.
                for i in 0..LANES {
                    best[i] = best[i] + substitution(a[i], b[i]);
                }
                for i in 0..LANES {
                    deletion[i] = (deletion[i].max(left[i] - open) - extend).min(cap[i]);
                    insertion[i] = insertion[i].max(above[i] - open) - extend;
                    let gap = deletion[i].max(insertion[i]);
                    best[i] = best[i].max(gap).max(floor).min(cap[i]);
                    peaks[i] = peaks[i].max(best[i]);
                }
                (current[set], deletions[set], insertions[set]) = (best, deletion, insertion);
            }

            let mut peak = peaks.into_iter().fold(T::NONE, T::max);
            if rows.contains(&0) && task.mode.starts_for_free((0, antidiagonal)) {
                cells[start] = zero;
                peak = peak.max(zero);
            }
            if rows.contains(&antidiagonal) && task.mode.starts_for_free((antidiagonal, 0)) {
                cells[start + rows.len() - 1] = zero;
            }
            if penalty.is_some() {
                self.peaks.push(peak);
            }
        }
    }
}

impl AlignMode {
    /// Whether a cell is one of the border's at which an alignment may start.
    #[inline(always)]
    pub(super) fn starts_for_free(self, cell: (usize, usize)) -> bool {
        match cell {
            (0, 0) => true,
            (0, _) => self != Self::Global,
            (_, 0) => self == Self::Overlap,
            _ => false,
        }
    }
}
