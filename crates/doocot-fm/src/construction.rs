//! Sorts the rows part by part, so that a text of any length needs no whole suffix array.
//!
//! Each part's prefixes are ranked among the rows so far by steps of the FM-index, sorted among
//! themselves by libsais, and merged in place (Ferragina, Gagie and Manzini, "Lightweight data
//! indexing and compression in external memory", 2012).

mod ranks;

use std::ops::Range;

use doocot_store::{ArrayMut, PackedInts, PackedIntsMut, cpu};
use doocot_text::{Alphabet, Text};

use crate::column::{AnyColumn, Cell, Column, DnaColumn, WaveletColumn};

/// The first part needs no ranks, and the result's memory is still untouched, so it can be longer.
const FIRST_PART_FACTOR: usize = 4;
/// Keeps every part within libsais' 32-bit suffix array.
const MAX_PART_LEN: usize = (1 << 29) - 1;
pub(crate) const DEFAULT_PART_LEN: usize = 3 << 26;

/// The sorted rows of a text.
pub(crate) struct Rows {
    pub(crate) column: AnyColumn,
    /// For each marked row, its prefix's length divided by the sampling rate.
    pub(crate) samples: PackedInts,
    /// For each row that holds a terminator, the terminator's offset.
    pub(crate) terminators: PackedInts,
}

/// Sorts the rows, and tells `progress` how many are done after each part.
pub(crate) fn sort_rows(
    text: &Text,
    sampling_rate: usize,
    part_len: usize,
    progress: &mut dyn FnMut(usize),
) -> Rows {
    let part_len = part_len.clamp(1, MAX_PART_LEN);
    match text.alphabet() {
        Alphabet::Dna => {
            Sorter::<DnaColumn>::new(text, sampling_rate).run(part_len, progress, AnyColumn::Dna)
        }
        _ => Sorter::<WaveletColumn>::new(text, sampling_rate).run(
            part_len,
            progress,
            AnyColumn::Wavelet,
        ),
    }
}

/// A number of rows, and how many of them are marked and hold a terminator.
#[derive(Clone, Copy, Default)]
struct Extent {
    rows: usize,
    marks: usize,
    terminators: usize,
}

impl Extent {
    fn add<C: Cell>(&mut self, cells: &[C]) {
        self.rows += cells.len();
        self.marks += cells.iter().filter(|cell| cell.is_marked()).count();
        self.terminators += cells.iter().filter(|cell| cell.order() == 0).count();
    }
}

struct Sorter<'t, C: Column> {
    text: &'t Text,
    sampling_rate: usize,
    cells: ArrayMut<C::Cell>,
    samples: PackedIntsMut,
    terminators: PackedIntsMut,
    sorted: Extent,
    /// The row of the longest prefix so far, which is called the pivot.
    pivot_row: usize,
}

impl<'t, C: Column> Sorter<'t, C> {
    fn new(text: &'t Text, sampling_rate: usize) -> Self {
        let last = text.len().saturating_sub(1);
        Self {
            text,
            sampling_rate,
            cells: ArrayMut::zeroed(text.len()),
            samples: PackedIntsMut::zeroed(
                text.len().div_ceil(sampling_rate),
                last / sampling_rate,
            ),
            terminators: PackedIntsMut::zeroed(text.sequence_count(), last),
            sorted: Extent::default(),
            pivot_row: 0,
        }
    }

    fn run(
        mut self,
        part_len: usize,
        progress: &mut dyn FnMut(usize),
        wrap: fn(C) -> AnyColumn,
    ) -> Rows {
        let len = self.text.len();
        // The empty prefix is the first row, and its zeroed samples are right as they are.
        let empty_prefix = self.cells_of(0..len.min(1));
        self.cells[..empty_prefix.len()].copy_from_slice(&empty_prefix);
        self.sorted.add(&empty_prefix);
        while self.sorted.rows < len {
            let factor = if self.sorted.rows == 1 { FIRST_PART_FACTOR } else { 1 };
            self.add_part(self.sorted.rows..len.min(self.sorted.rows + factor * part_len));
            progress(self.sorted.rows);
        }
        Rows {
            column: wrap(C::new(&self.cells, self.text.alphabet())),
            samples: self.samples.freeze(),
            terminators: self.terminators.freeze(),
        }
    }

    /// The cells of the prefixes with these lengths, in the order of the text.
    fn cells_of(&self, prefixes: Range<usize>) -> ArrayMut<C::Cell> {
        const CHUNK: usize = 1 << 16;
        let mut cells = ArrayMut::zeroed(prefixes.len());
        let mut symbols = Vec::new();
        for (chunk, start) in cells.chunks_mut(CHUNK).zip(prefixes.clone().step_by(CHUNK)) {
            symbols.clear();
            self.text.symbols_into(start..start + chunk.len(), &mut symbols);
            chunk
                .iter_mut()
                .zip(&symbols)
                .for_each(|(cell, &s)| *cell = C::Cell::new(Some(s), false));
        }
        let sequences = self.text.position(prefixes.start).sequence()..self.text.sequence_count();
        let ends = sequences.map(|sequence| self.text.range(sequence).end);
        for end in ends.take_while(|&end| end < prefixes.end) {
            cells[end - prefixes.start] = C::Cell::new(None, false);
        }
        let first_mark =
            (self.sampling_rate - prefixes.start % self.sampling_rate) % self.sampling_rate;
        for cell in cells.iter_mut().skip(first_mark).step_by(self.sampling_rate) {
            *cell = C::Cell::new(cell.symbol(), true);
        }
        cells
    }

    fn add_part(&mut self, prefixes: Range<usize>) {
        // The pivot comes first: its cell is the last symbol of the part's first prefix.
        let cells = self.cells_of(prefixes.start - 1..prefixes.end);
        let old = C::new(&self.cells[..self.sorted.rows], self.text.alphabet());
        let ranks = (prefixes.start > 1)
            .then(|| ranks::among_rows(&old, self.text.alphabet(), self.pivot_row, &cells));
        let ranks = ranks.as_deref().unwrap_or_default();
        let order = self.sort_part(&cells, ranks);
        cpu::dispatch(
            #[inline(always)]
            || self.merge(&old, &cells, ranks, &order),
        );
    }

    /// The order of the pivot and the part's prefixes, each given as its distance from the last.
    ///
    /// A comparison that runs back to the pivot is decided by which side of the pivot the other
    /// prefix lies on. Folding that side into each symbol lets the part be sorted on its own.
    fn sort_part(&self, cells: &[C::Cell], ranks: &[u64]) -> ArrayMut<u32> {
        let mut keys = ArrayMut::<C::Cell>::zeroed(cells.len());
        let (pivot_key, part_keys) = keys.split_last_mut().expect("the pivot is there");
        for (i, (key, last)) in part_keys.iter_mut().rev().zip(cells).enumerate() {
            let above_pivot = ranks.get(i + 1).is_none_or(|&rank| rank > self.pivot_row as u64);
            *key = C::Cell::truncate(3 * last.order() + 2 * usize::from(above_pivot));
        }
        let before_pivot = self.sorted.rows.checked_sub(2).and_then(|offset| self.text.get(offset));
        *pivot_key = C::Cell::truncate(3 * C::Cell::new(before_pivot, false).order() + 1);

        let mut order = ArrayMut::<u32>::zeroed(cells.len());
        C::Cell::sort_suffixes(&keys, bytemuck::cast_slice_mut(&mut order));
        order
    }

    /// Merges from the back, so that no row is overwritten before it has moved.
    #[inline(always)]
    fn merge(&mut self, old: &C, cells: &[C::Cell], ranks: &[u64], order: &[u32]) {
        const AHEAD: usize = 48;
        let (pivot, last) = (self.sorted.rows - 1, cells.len() - 1);
        let mut from = self.sorted;
        self.sorted.add(&cells[1..]);
        let mut to = self.sorted;
        let rows = &mut *self.cells;
        for (place, &distance) in order.iter().enumerate().rev() {
            if let Some(&later) = order.get(place.wrapping_sub(AHEAD)) {
                cpu::prefetch(cells, last - later as usize);
                if !ranks.is_empty() {
                    cpu::prefetch(ranks, last - later as usize);
                }
            }
            let i = last - distance as usize;
            if i == 0 {
                continue;
            }
            let rank = ranks.get(i).map_or(1, |&rank| rank as usize);
            if rank < from.rows {
                to.rows -= from.rows - rank;
                rows.copy_within(rank..from.rows, to.rows);
                from.rows = rank;
                move_up(&mut self.samples, old.marks_before(rank), &mut from.marks, &mut to.marks);
                let kept = old.terminators_before(rank);
                move_up(&mut self.terminators, kept, &mut from.terminators, &mut to.terminators);
            }
            to.rows -= 1;
            rows[to.rows] = cells[i];
            if cells[i].is_marked() {
                to.marks -= 1;
                self.samples.set(to.marks, (pivot + i) / self.sampling_rate);
            }
            if cells[i].order() == 0 {
                to.terminators -= 1;
                self.terminators.set(to.terminators, pivot + i);
            }
            if i == last {
                self.pivot_row = to.rows;
            }
        }
    }
}

/// Moves the values at `kept..from` so that they end at `to`, and lowers both ends past them.
#[inline(always)]
fn move_up(values: &mut PackedIntsMut, kept: usize, from: &mut usize, to: &mut usize) {
    while *from > kept {
        (*from, *to) = (*from - 1, *to - 1);
        values.set(*to, values.get(*from));
    }
}
