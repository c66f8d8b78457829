//! Myers' algorithm on a band of diagonals, which slides one row down with each column.
//!
//! Bit b of the band lies on diagonal `highest - b`. Rows above the matrix are filled in so that
//! they give its first row the right values, which spares the band's start a loop of its own.

use std::ops::RangeInclusive;

use doocot_store::cpu;
use doocot_text::Symbol;

use super::{Myers, with_scratch};
use crate::alignment::Cell;

/// Columns between two tests whether the whole band is over the limit.
const GIVE_UP_INTERVAL: isize = 32;

/// Where in the text an alignment may start.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Start {
    Anywhere,
    AtZero,
}

/// 64 diagonals of one column.
#[derive(Clone, Copy, Default)]
pub(super) struct Word {
    /// Whether the cell below is larger.
    rises: u64,
    /// Whether the cell below is smaller.
    falls: u64,
    /// Whether the cell equals the one before it on its diagonal.
    pub(super) level: u64,
    /// Whether the cell is larger than the one to its left.
    pub(super) above_left: u64,
}

pub(super) struct Band<'a> {
    myers: &'a Myers,
    text: &'a [Symbol],
    lowest: isize,
    highest: isize,
    start: Start,
}

/// A word whose lowest `count` bits are set.
#[inline(always)]
fn low_bits(count: isize) -> u64 {
    if count >= 64 { !0 } else { (1 << count.max(0)) - 1 }
}

impl<'a> Band<'a> {
    /// The part of the diagonals that lies in the matrix, if an alignment can start in it.
    pub(super) fn new(
        myers: &'a Myers,
        text: &'a [Symbol],
        diagonals: RangeInclusive<isize>,
        start: Start,
    ) -> Option<Self> {
        let lowest = (*diagonals.start()).max(-(myers.pattern.len() as isize));
        let highest = (*diagonals.end()).min(text.len() as isize);
        let usable = !diagonals.is_empty()
            && lowest.max(0) <= highest
            && (start == Start::Anywhere || lowest <= 0);
        usable.then_some(Self { myers, text, lowest, highest, start })
    }

    fn width(&self) -> isize {
        self.highest - self.lowest + 1
    }

    /// A cell's word, counted through all computed columns, and its bit.
    pub(super) fn locate(&self, (row, column): Cell) -> (usize, u64) {
        let depth = (row as isize - column as isize + self.highest) as usize;
        let earlier = column - self.lowest.max(0) as usize - 1;
        (earlier * (self.width() as usize).div_ceil(64) + depth / 64, 1 << (depth % 64))
    }

    /// Reports the ends within the limit, and shows `computed` each column after the first.
    pub(super) fn ends(
        &self,
        max_errors: usize,
        computed: impl FnMut(&[Word]),
        found: impl FnMut(usize, usize),
    ) {
        cpu::dispatch(
            #[inline(always)]
            || match (self.width() as usize).div_ceil(64) {
                // A length that the compiler knows keeps the word in registers.
                1 => self.run(&mut [Word::default()], max_errors, computed, found),
                words => with_scratch(
                    Word::default(),
                    words,
                    #[inline(always)]
                    |words| self.run(words, max_errors, computed, found),
                ),
            },
        );
    }

    #[inline(always)]
    fn run(
        &self,
        words: &mut [Word],
        max_errors: usize,
        mut computed: impl FnMut(&[Word]),
        mut found: impl FnMut(usize, usize),
    ) {
        let rows = self.myers.pattern.len() as isize;
        let first = self.lowest.max(0);
        let last = (rows + self.highest).min(self.text.len() as isize);
        let anchored = self.start == Start::AtZero;
        for (number, word) in words.iter_mut().enumerate() {
            let above_matrix = low_bits(self.highest - first - 64 * number as isize);
            word.rises = !above_matrix;
            word.falls = if anchored { above_matrix } else { 0 };
        }
        // The cell on the highest diagonal.
        let mut top = if anchored { self.highest as usize } else { 0 };
        for column in first..last + 1 {
            let top_row = column - self.highest;
            if column > first {
                self.advance(words, self.text[column as usize - 1], top_row);
                top += (!words[0].level & 1) as usize;
                computed(words);
            }
            let below_top = rows - top_row;
            if below_top < self.width() {
                let errors = cell(words, top, below_top);
                if errors <= max_errors {
                    found(column as usize, errors);
                }
            }
            if top > max_errors
                && column % GIVE_UP_INTERVAL == 0
                && !any_within(words, top, below_top.min(self.width() - 1), max_errors)
            {
                return;
            }
        }
    }

    #[inline(always)]
    fn advance(&self, words: &mut [Word], symbol: Symbol, top_row: isize) {
        let mask = self.myers.mask(symbol);
        let above_matrix = if self.start == Start::Anywhere { !0 } else { 0 };
        let mask_word = |index: isize| match mask.get(index as usize) {
            Some(&word) => word,
            None if index < 0 => above_matrix,
            None => 0,
        };
        let (first, shift) = ((top_row - 1) >> 6, (top_row - 1) & 63);
        let mut low = mask_word(first);
        let mut carry = false;
        let mut level_of = |word: Word, number: usize| {
            let high = mask_word(first + 1 + number as isize);
            let matches = ((u128::from(high) << 64 | u128::from(low)) >> shift) as u64;
            low = high;
            let sum;
            (sum, carry) = (matches & word.rises).carrying_add(word.rises, carry);
            (sum ^ word.rises) | matches | word.falls
        };
        let finish = |word: &mut Word, level: u64, level_below: u64| {
            let above_left = word.falls | !(level | word.rises);
            let rises = (word.rises & level) | !(level_below | above_left);
            *word = Word { rises, falls: level_below & above_left, level, above_left };
        };
        let mut level = level_of(words[0], 0);
        for number in 1..words.len() {
            let next = level_of(words[number], number);
            finish(&mut words[number - 1], level, level >> 1 | next << 63);
            level = next;
        }
        // Nothing may enter from the diagonal below the band.
        let last = words.len() - 1;
        let in_band = low_bits(self.width() - 64 * last as isize);
        finish(&mut words[last], level, (level & in_band) >> 1);
    }
}

/// The cell `depth` rows below the top one.
#[inline(always)]
fn cell(words: &[Word], top: usize, depth: isize) -> usize {
    let mut errors = top;
    for (number, word) in words.iter().enumerate() {
        let above = low_bits(depth - 64 * number as isize);
        errors += (word.rises & above).count_ones() as usize;
        errors -= (word.falls & above).count_ones() as usize;
    }
    errors
}

/// Whether one of the `depth` cells below the top one is within the limit.
#[inline(always)]
fn any_within(words: &[Word], top: usize, depth: isize, max_errors: usize) -> bool {
    let mut errors = top;
    (0..depth as usize).any(|bit| {
        let word = &words[bit / 64];
        errors += (word.rises >> (bit % 64) & 1) as usize;
        errors -= (word.falls >> (bit % 64) & 1) as usize;
        errors <= max_errors
    })
}
