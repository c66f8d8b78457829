//! The path through a filled matrix, found from the scores alone.

use super::fill::{Matrix, Score};
use super::{AlignMode, Task};
use crate::alignment::Cell;
use crate::{Alignment, CigarOp, Operation};

impl<T: Score> Matrix<T> {
    pub(super) fn trace(&self, task: &Task<'_>, alignment: &mut Alignment) {
        let (score, end) = self.best_end(task).expect("the layout has checked for an end");
        alignment.trace(task.pattern, task.text, end, score, |cell| self.step(task, cell));
    }

    #[inline]
    fn score(&self, task: &Task<'_>, cell: Cell) -> Option<i64> {
        task.layout.index(cell).map(|index| self.cells[index].into())
    }

    fn best_end(&self, task: &Task<'_>) -> Option<(i64, Cell)> {
        let (rows, columns) = (task.pattern.len(), task.text.len());
        let scored = |cell| Some((self.score(task, cell)?, cell));
        if task.mode == AlignMode::Global {
            return scored((rows, columns));
        }
        // Of neighbouring ends that tie, the last has a mismatch where the others have a gap.
        let in_last_row =
            (0..=columns).filter_map(|column| scored((rows, column))).reduce(|best, next| {
                let follows = next.0 == best.0 && next.1.1 == best.1.1 + 1;
                if next.0 > best.0 || follows { next } else { best }
            });
        let higher =
            |best: (i64, Cell), next: (i64, Cell)| if next.0 > best.0 { next } else { best };
        match task.mode {
            AlignMode::Overlap => {
                let in_last_column = (0..rows).rev().filter_map(|row| scored((row, columns)));
                in_last_row.into_iter().chain(in_last_column).reduce(higher)
            }
            AlignMode::Local => self.first_peak(task),
            AlignMode::Clipped(penalty) => {
                let clipped = self.first_peak(task).map(|(s, cell)| (s - i64::from(penalty), cell));
                in_last_row.into_iter().chain(clipped).reduce(higher)
            }
            AlignMode::Global | AlignMode::SemiGlobal => in_last_row,
        }
    }

    /// The highest cell, on the first antidiagonal that has one.
    fn first_peak(&self, task: &Task<'_>) -> Option<(i64, Cell)> {
        let peak = self.peaks.iter().copied().max()?;
        let first = task.layout.antidiagonals().start;
        let antidiagonal = first + self.peaks.iter().position(|&score| score == peak)?;
        let mut cells = task.layout.rows(antidiagonal).map(|row| (row, antidiagonal - row));
        Some((peak.into(), cells.find(|&cell| self.score(task, cell) == Some(peak.into()))?))
    }

    /// The run that enters a cell. Going back, a gap comes last, which puts it leftmost.
    fn step(&self, task: &Task<'_>, (row, column): Cell) -> Option<CigarOp> {
        let score = self.score(task, (row, column))?;
        if task.mode.starts_for_free((row, column)) || (task.mode == AlignMode::Local && score == 0)
        {
            return None;
        }
        if row > 0 && column > 0 {
            let pair = task.scoring.matrix().score(task.pattern[row - 1], task.text[column - 1]);
            if self.score(task, (row - 1, column - 1)) == Some(score - i64::from(pair)) {
                return Some(CigarOp::new(Operation::Match, 1));
            }
        }
        let (open, extend) = (task.scoring.gap_open(), task.scoring.gap_extend());
        // Where no gap explains the score either, the pattern is clipped.
        (1..=row.max(column)).find_map(|len| {
            let before = Some(score + i64::from(open) + len as i64 * i64::from(extend));
            if len <= column && self.score(task, (row, column - len)) == before {
                Some(CigarOp::new(Operation::Deletion, len))
            } else if len <= row && self.score(task, (row - len, column)) == before {
                Some(CigarOp::new(Operation::Insertion, len))
            } else {
                None
            }
        })
    }
}
