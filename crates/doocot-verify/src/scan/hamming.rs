//! Mismatches counted for 512 starts at once, with one word for each bit of the counters.

use super::planes::{LANES, Lanes, Planes};

/// Reports the ends from 1 on that are within the limit, in rising order.
#[inline(always)]
pub(super) fn run<const BITS: usize>(
    codes: &[[u64; 8]],
    planes: &Planes,
    max_errors: usize,
    found: impl FnMut(usize, usize),
) {
    // A number of digits that the compiler knows keeps the counters in registers.
    match (usize::BITS - max_errors.leading_zeros()) as usize {
        0..=3 => run_with::<BITS>(codes, planes, max_errors, &mut [[0; LANES]; 3], found),
        digits => run_with::<BITS>(codes, planes, max_errors, &mut vec![[0; LANES]; digits], found),
    }
}

#[inline(always)]
fn run_with<const BITS: usize>(
    codes: &[[u64; 8]],
    planes: &Planes,
    max_errors: usize,
    counters: &mut [Lanes],
    mut found: impl FnMut(usize, usize),
) {
    let starts = (planes.len() + 1).saturating_sub(codes.len());
    // Counters start so high that the first mismatch over the limit makes them overflow.
    let bias = (1 << counters.len()) - 1 - max_errors;
    for word in (0..starts.div_ceil(64)).step_by(LANES) {
        for (digit, counter) in counters.iter_mut().enumerate() {
            *counter = [((bias >> digit & 1) as u64).wrapping_neg(); LANES];
        }
        let Some(over) = count::<BITS>(codes, planes, word, counters) else { continue };
        for (lane, over) in over.into_iter().enumerate() {
            let mut within = !over;
            while within != 0 {
                let bit = within.trailing_zeros() as usize;
                within &= within - 1;
                let start = 64 * (word + lane) + bit;
                if start < starts && start + codes.len() > 0 {
                    let digits =
                        counters.iter().rev().map(|digit| (digit[lane] >> bit & 1) as usize);
                    found(start + codes.len(), digits.fold(0, |sum, digit| 2 * sum + digit) - bias);
                }
            }
        }
    }
}

/// Adds the mismatches of the starts from this word on. Returns which counters have overflowed,
/// unless all have.
#[inline(always)]
fn count<const BITS: usize>(
    codes: &[[u64; 8]],
    planes: &Planes,
    word: usize,
    counters: &mut [Lanes],
) -> Option<Lanes> {
    let mut over = [0; LANES];
    for (number, codes) in codes.chunks(64).enumerate() {
        let (mut text, mut ahead) = ([[0; LANES]; BITS], [[0; LANES]; BITS]);
        for bit in 0..BITS {
            text[bit] = planes.lanes(bit, word + number, 1);
            ahead[bit] = planes.lanes(bit, word + number + 1, 1);
        }
        for (shift, code) in codes.iter().enumerate() {
            let mut carry = [0; LANES];
            for bit in 0..BITS {
                for lane in 0..LANES {
                    let shifted =
                        text[bit][lane] >> shift | (ahead[bit][lane] << 1) << (63 - shift);
                    carry[lane] |= shifted ^ code[bit];
                }
            }
            for counter in &mut *counters {
                for lane in 0..LANES {
                    (counter[lane], carry[lane]) =
                        (counter[lane] ^ carry[lane], counter[lane] & carry[lane]);
                }
            }
            for lane in 0..LANES {
                over[lane] |= carry[lane];
            }
            if shift % 4 == 3 && over.iter().fold(!0, |all, lane| all & lane) == !0 {
                return None;
            }
        }
    }
    Some(over)
}
