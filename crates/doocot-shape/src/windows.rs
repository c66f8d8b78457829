//! Dynamic programming along a pattern, with the mismatches of the last span − 1 positions as
//! the state.

use crate::Shape;
use crate::error::{ShapeError, require};

const MAX_CELLS: u128 = 1 << 24;
const MAX_UPDATES: u128 = 1 << 32;
const LIMIT: &str = "dynamic programming over shapes takes at most 2^24 states and 2^32 steps";

/// The number of ways to place at most `max_errors` mismatches, cut at `u128::MAX`.
pub(crate) fn placements(len: usize, max_errors: usize) -> u128 {
    let mut ways = vec![1_u128; max_errors.min(len) + 1];
    for _ in 0..len {
        for errors in (1..ways.len()).rev() {
            ways[errors] = ways[errors].saturating_add(ways[errors - 1]);
        }
    }
    ways[ways.len() - 1]
}

/// What one more position of the pattern does to a state.
pub(crate) struct Step {
    /// 1 if the position is a mismatch, and otherwise 0.
    pub(crate) errors: usize,
    /// The occurrences that end at it and survive.
    pub(crate) survivors: usize,
}

/// Gives each state a row of `width` values, takes every step from every state at each position,
/// and returns the last rows. The first state's first value starts as `seed` and all others as
/// `blank`. States with more than `max_errors` mismatches are left out.
pub(crate) fn sweep<T: Copy>(
    shapes: &[Shape],
    pattern_len: usize,
    max_errors: usize,
    width: usize,
    [seed, blank]: [T; 2],
    take: impl Fn(Step, &[T], &mut [T]),
) -> Result<Vec<T>, ShapeError> {
    let shapes: Vec<_> = shapes.iter().filter(|shape| shape.span() <= pattern_len).collect();
    let memory = shapes.iter().map(|shape| shape.span() - 1).max().unwrap_or(0);
    require(memory < 128, "dynamic programming takes spans up to 128")?;
    let cells = placements(memory, max_errors).saturating_mul(width as u128);
    require(cells <= MAX_CELLS && cells * pattern_len as u128 <= MAX_UPDATES, LIMIT)?;

    // Bit 0 is the latest position. Each round adds larger states, so they stay sorted.
    let mut states = vec![0_u128];
    for bit in 0..memory {
        for index in 0..states.len() {
            if (states[index].count_ones() as usize) < max_errors {
                states.push(states[index] | 1 << bit);
            }
        }
    }
    let successor = |window: u128| states.binary_search(&(window & ((1 << memory) - 1))).ok();
    let successors: Vec<_> = states
        .iter()
        .map(|s| [0, 1].map(|bit| successor(s << 1 | bit).map(|n| n as u32)))
        .collect();

    let mut survivors = vec![0_u32; states.len()];
    let mut rows = vec![blank; cells as usize];
    let mut next_rows = rows.clone();
    rows[0] = seed;
    for covered in 1..=pattern_len {
        for shape in shapes.iter().filter(|shape| shape.span() == covered) {
            let read = shape.offsets().fold(0, |read, offset| read | 1 << (covered - 1 - offset));
            for (state, count) in states.iter().zip(&mut survivors) {
                *count += u32::from(state << 1 & read == 0);
            }
        }
        next_rows.fill(blank);
        for (state, row) in rows.chunks_exact(width).enumerate() {
            // Every shape reads its last position, so none survives a mismatch there.
            for (errors, survivors) in [(0, survivors[state] as usize), (1, 0)] {
                if let Some(next) = successors[state][errors] {
                    let step = Step { errors, survivors };
                    take(step, row, &mut next_rows[next as usize * width..][..width]);
                }
            }
        }
        std::mem::swap(&mut rows, &mut next_rows);
    }
    Ok(rows)
}
