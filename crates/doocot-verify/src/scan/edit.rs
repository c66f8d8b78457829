//! Myers' algorithm row by row, with a chunk of the text in each lane.

use super::planes::{LANES, Lanes, Planes};
use crate::myers::Deltas;

/// Rows between two tests whether a row is over the limit. A test costs about two rows.
const TEST_INTERVAL: usize = 4;
/// The first test moves up a row after it has succeeded this often, and down when it fails.
const PATIENCE: usize = 32;

/// [`Deltas`] in each lane.
#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
struct LaneDeltas {
    rises: Lanes,
    falls: Lanes,
}

const FLAT: LaneDeltas = LaneDeltas { rises: [0; LANES], falls: [0; LANES] };
const RISING: LaneDeltas = LaneDeltas { rises: [1; LANES], falls: [0; LANES] };

/// What the search for one pattern keeps from one stretch of text to the next.
#[derive(Clone, Debug)]
pub(super) struct EditScan {
    max_errors: usize,
    /// For each row, how the column before the current words changes from the row above.
    border: Vec<LaneDeltas>,
    /// The border rises in all rows from here on.
    computed: usize,
    first_test: usize,
    successes: usize,
}

impl EditScan {
    pub(super) fn new(pattern_len: usize, max_errors: usize) -> Self {
        let (border, first_test) = (vec![RISING; pattern_len], 2 * max_errors + 8);
        Self { max_errors, border, computed: 0, first_test, successes: 0 }
    }

    /// Reports the ends from 1 on that are within the limit, in no order. Each is right if the
    /// planes start their sequence, or if it lies past their first `overlap` words.
    #[inline(always)]
    pub(super) fn run<const BITS: usize>(
        &mut self,
        codes: &[[u64; 8]],
        planes: &Planes,
        overlap: usize,
        mut found: impl FnMut(usize, usize),
    ) {
        let words = planes.len().div_ceil(64);
        let stride = words.saturating_sub(overlap).div_ceil(LANES);
        self.cut_border(0);
        for word in 0..words.min(stride + overlap) {
            let mut text = [[0; LANES]; BITS];
            for (bit, plane) in text.iter_mut().enumerate() {
                *plane = planes.lanes(bit, word, stride);
            }
            let Some((row, left, near)) = self.last_row(codes, &text) else { continue };
            // A lane's first words only lead up to what the lane before it does not reach.
            for lane in (0..if word < overlap { 1 } else { LANES }).filter(|&lane| near[lane] != 0)
            {
                let (first_end, mut errors) = (64 * (lane * stride + word) + 1, left[lane]);
                for bit in 0..64 {
                    errors = errors + (row.rises[lane] >> bit & 1) - (row.falls[lane] >> bit & 1);
                    if errors <= self.max_errors as u64 && first_end + bit <= planes.len() {
                        found(first_end + bit, errors as usize);
                    }
                }
            }
        }
    }

    /// Moves on by a word in each lane. Unless the last row is over the limit everywhere, returns
    /// it, the cells to its left, and which lanes may be within the limit.
    #[inline(always)]
    fn last_row<const BITS: usize>(
        &mut self,
        codes: &[[u64; 8]],
        text: &[Lanes; BITS],
    ) -> Option<(LaneDeltas, Lanes, Lanes)> {
        let (mut row, mut left) = (FLAT, [0; LANES]);
        let (mut done, mut goal) = (0, self.rows_needed().min(codes.len()));
        loop {
            for (border, code) in self.border[done..goal].iter_mut().zip(&codes[done..goal]) {
                let (before, mut after) = (*border, FLAT);
                for lane in 0..LANES {
                    let differ =
                        (0..BITS).fold(0, |differ, bit| differ | (text[bit][lane] ^ code[bit]));
                    let carry = Deltas { rises: before.rises[lane], falls: before.falls[lane] };
                    let mut deltas = Deltas { rises: row.rises[lane], falls: row.falls[lane] };
                    let out = deltas.advance(!differ, carry, 63);
                    (row.rises[lane], row.falls[lane]) = (deltas.rises, deltas.falls);
                    (after.rises[lane], after.falls[lane]) = (out.rises, out.falls);
                    left[lane] += carry.rises;
                    left[lane] -= carry.falls;
                }
                *border = after;
            }
            let mut near = [0; LANES];
            for lane in 0..LANES {
                let margin = left[lane].saturating_sub(self.max_errors as u64);
                near[lane] = may_fall_by(row.rises[lane], row.falls[lane], margin);
            }
            let over = near.iter().fold(0, |any, lane| any | lane) == 0;
            if done == 0 {
                self.learn(over);
            }
            if over || goal == codes.len() {
                self.cut_border(goal);
                return (!over).then_some((row, left, near));
            }
            (done, goal) = (goal, codes.len().min(goal + TEST_INTERVAL.max(goal / 8)));
        }
    }

    /// The rows before the first test. Below them the border must be over the limit.
    #[inline(always)]
    fn rows_needed(&self) -> usize {
        let mut needed = self.first_test;
        if self.computed > needed {
            let mut cells = [0; LANES];
            for (row, border) in self.border[..self.computed].iter().enumerate() {
                let mut within = false;
                for (lane, cell) in cells.iter_mut().enumerate() {
                    *cell = *cell + border.rises[lane] - border.falls[lane];
                    within |= *cell <= self.max_errors as u64;
                }
                needed = if within { needed.max(row + 1) } else { needed };
            }
        }
        needed
    }

    /// Lets the border rise below these rows. That can only raise cells that are over the limit.
    #[inline(always)]
    fn cut_border(&mut self, rows: usize) {
        self.border[rows.min(self.computed)..self.computed].fill(RISING);
        self.computed = rows;
    }

    /// Fits the first test to this text. Row k is never over the limit, so it stays below that.
    #[inline(always)]
    fn learn(&mut self, succeeded: bool) {
        self.successes += usize::from(succeeded);
        if !succeeded {
            self.first_test = self.border.len().min(self.first_test + 1).max(self.max_errors + 1);
        } else if self.successes.is_multiple_of(PATIENCE) {
            self.first_test = (self.first_test - 1).max(self.max_errors + 1);
        }
    }
}

/// Zero only if no cell of a word, nor the one before it, is `margin` or more below that one.
///
/// It sums the changes four cells at a time, as if the falls among them came first.
#[inline(always)]
fn may_fall_by(rises: u64, falls: u64, margin: u64) -> u64 {
    const LOW_NIBBLES: u64 = 0x0F0F_0F0F_0F0F_0F0F;
    let count = |bits: u64| {
        let pairs = bits - (bits >> 1 & 0x5555_5555_5555_5555);
        let nibbles = (pairs & 0x3333_3333_3333_3333) + (pairs >> 2 & 0x3333_3333_3333_3333);
        (nibbles & LOW_NIBBLES, nibbles >> 4 & LOW_NIBBLES)
    };
    let ((early_rises, late_rises), (early_falls, late_falls)) = (count(rises), count(falls));
    let change = (early_rises + late_rises).wrapping_sub(early_falls + late_falls);
    // Each byte becomes 127 plus the margin that is left before its first cell.
    let mut levels = (change << 8).wrapping_add(127 + margin.min(65));
    for shift in [8, 16, 32] {
        levels = levels.wrapping_add(levels << shift);
    }
    let early = levels - early_falls;
    !(early & (early + early_rises - late_falls)) & 0x8080_8080_8080_8080
}
