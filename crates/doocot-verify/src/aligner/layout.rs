//! Where the cells of a band lie in memory: by antidiagonals, each with a guard at both ends.

use std::ops::{Range, RangeInclusive};

use super::AlignMode;
use crate::alignment::Cell;

/// The cells that are computed together. An antidiagonal is padded to a multiple of them.
pub(super) const LANES: usize = 32;

#[derive(Clone, Copy)]
pub(super) struct Layout {
    rows: isize,
    columns: isize,
    lowest: isize,
    highest: isize,
    /// The first antidiagonal that meets the band. Two empty ones are stored before it.
    first: isize,
    pub(super) stride: usize,
}

impl Layout {
    /// The part of the diagonals that lies in the matrix, if it holds an alignment of this mode.
    pub(super) fn new(
        pattern_len: usize,
        text_len: usize,
        diagonals: RangeInclusive<isize>,
        mode: AlignMode,
    ) -> Option<Self> {
        let (rows, columns) = (pattern_len as isize, text_len as isize);
        let (lowest, highest) = ((*diagonals.start()).max(-rows), (*diagonals.end()).min(columns));
        let has_ends = match mode {
            AlignMode::Global => diagonals.contains(&0) && diagonals.contains(&(columns - rows)),
            AlignMode::SemiGlobal => highest >= 0 && lowest <= columns - rows,
            AlignMode::Local | AlignMode::Overlap | AlignMode::Clipped(_) => true,
        };
        (has_ends && lowest <= highest).then(|| {
            let longest = rows.min(columns).min((highest - lowest) / 2) + 1;
            let first = lowest.max(-highest).max(0);
            let stride = (longest as usize).next_multiple_of(LANES) + 2;
            Self { rows, columns, lowest, highest, first, stride }
        })
    }

    /// The sums of row and column that cells of the band have.
    #[inline(always)]
    pub(super) fn antidiagonals(&self) -> Range<usize> {
        let last = (self.rows + self.columns)
            .min(2 * self.rows + self.highest)
            .min(2 * self.columns - self.lowest);
        self.first as usize..last as usize + 1
    }

    pub(super) fn cells(&self) -> usize {
        (self.antidiagonals().len() + 2).saturating_mul(self.stride)
    }

    /// The rows in which an antidiagonal meets the band.
    #[inline(always)]
    pub(super) fn rows(&self, antidiagonal: usize) -> Range<usize> {
        let sum = antidiagonal as isize;
        let first = (sum - self.columns).max((sum - self.highest + 1) >> 1).max(0);
        let last = self.rows.min(sum).min((sum - self.lowest) >> 1);
        first as usize..(last + 1) as usize
    }

    /// The index of an antidiagonal's first cell.
    #[inline(always)]
    pub(super) fn start(&self, antidiagonal: usize) -> usize {
        (antidiagonal + 2 - self.first as usize) * self.stride + 1
    }

    /// The index of a cell of the matrix, if it lies in the band.
    #[inline]
    pub(super) fn index(&self, (row, column): Cell) -> Option<usize> {
        (self.lowest..=self.highest)
            .contains(&(column as isize - row as isize))
            .then(|| self.start(row + column) + row - self.rows(row + column).start)
    }
}
