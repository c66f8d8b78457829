//! The plain algorithms that the others are held to, and the inputs that they are tried on.

use std::ops::RangeInclusive;

use doocot_verify::{Alphabet, Symbol};
use proptest::collection::vec;
use proptest::prelude::*;

pub(crate) const EVERY_DIAGONAL: RangeInclusive<isize> = isize::MIN..=isize::MAX;
const FAR: usize = usize::MAX / 2;

pub(crate) fn cases(cases: u32) -> ProptestConfig {
    ProptestConfig { cases, failure_persistence: None, ..ProptestConfig::default() }
}

/// The last row of the edit-distance matrix, cut to some diagonals.
pub(crate) fn last_row(
    alphabet: Alphabet,
    pattern: &[Symbol],
    text: &[Symbol],
    diagonals: RangeInclusive<isize>,
    free_start: bool,
) -> Vec<usize> {
    let mut row = vec![FAR; text.len() + 1];
    for i in 0..=pattern.len() {
        let above = std::mem::replace(&mut row, vec![FAR; text.len() + 1]);
        for j in (0..=text.len()).filter(|&j| diagonals.contains(&(j as isize - i as isize))) {
            let mut best = if i == 0 && (j == 0 || free_start) { 0 } else { above[j] + 1 };
            if j > 0 {
                best = best.min(row[j - 1] + 1);
            }
            if i > 0 && j > 0 {
                let differ = !alphabet.matches(pattern[i - 1], text[j - 1]);
                best = best.min(above[j - 1] + usize::from(differ));
            }
            row[j] = best;
        }
    }
    row
}

/// The offsets and values of the cells that are within the limit.
pub(crate) fn within(row: Vec<usize>, max_errors: usize) -> Vec<(usize, usize)> {
    row.into_iter().enumerate().filter(|&(_, errors)| errors <= max_errors.min(FAR - 1)).collect()
}

pub(crate) fn alphabets() -> impl Strategy<Value = Alphabet> {
    prop_oneof![3 => Just(Alphabet::Dna), 1 => Just(Alphabet::Protein), 1 => Just(Alphabet::Bytes)]
}

/// Random letters with a few unknown ones, or a tandem repeat.
pub(crate) fn letters(max_len: usize) -> impl Strategy<Value = Vec<u8>> {
    let letter = || (0..41_usize).prop_map(|n| if n == 40 { b'*' } else { b"ACGT"[n % 4] });
    let repeat = (vec(letter(), 1..4), 0..=max_len)
        .prop_map(|(unit, len)| unit.into_iter().cycle().take(len).collect());
    prop_oneof![3 => vec(letter(), 0..=max_len), 1 => vec(letter(), 0..=max_len.min(3)), 1 => repeat]
}

/// A pattern, and a text that holds a changed copy of it between two flanks.
pub(crate) fn related(len: usize, flank: usize) -> impl Strategy<Value = (Vec<u8>, Vec<u8>)> {
    let edits = vec((any::<usize>(), 0..3_usize, letters(2)), 0..=len / 12 + 1);
    (letters(len), edits, letters(flank), letters(flank)).prop_map(
        |(pattern, edits, left, right)| {
            let mut copy = pattern.clone();
            for (place, removed, inserted) in edits {
                let start = place % (copy.len() + 1);
                copy.splice(start..(start + removed).min(copy.len()), inserted);
            }
            (pattern, [left, copy, right].concat())
        },
    )
}
