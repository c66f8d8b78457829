//! Suffix sorting, by libsais.

use doocot_store::{ArrayMut, Element, PackedInts, PackedIntsMut};
use doocot_text::{Alphabet, Text};
use libsais::{IsValidOutputFor, SmallAlphabet, SuffixArrayConstruction};

/// libsais refuses an empty sequence, so its terminator gets this code and joins the next
/// sequence as a first symbol. No other suffix sees it, and it sorts among the terminators.
const EMPTY: u8 = 1;
/// Added to each symbol, to leave room for terminators (0) and [`EMPTY`].
const SHIFT: u8 = 2;

/// The offsets of all suffixes, in their order.
pub(crate) fn sort_suffixes(text: &Text) -> PackedInts {
    sort_with_width(text, i32::try_from(text.len()).is_err())
}

fn sort_with_width(text: &Text, wide: bool) -> PackedInts {
    let fits_a_byte = |offset| text.get(offset).is_none_or(|s| s.code() <= u8::MAX - SHIFT);
    let small = text.alphabet() != Alphabet::Bytes || (0..text.len()).all(fits_a_byte);
    match (small, wide) {
        (true, false) => sort::<u8, i32>(text),
        (true, true) => sort::<u8, i64>(text),
        (false, false) => sort::<u16, i32>(text),
        (false, true) => sort::<u16, i64>(text),
    }
}

fn sort<Code, Offset>(text: &Text) -> PackedInts
where
    Code: SmallAlphabet + Element + From<u8> + std::ops::Add<Output = Code>,
    Offset: IsValidOutputFor<Code> + Into<i64>,
{
    let sequences = || (0..text.sequence_count()).map(|sequence| text.range(sequence));
    let mut packed = PackedIntsMut::zeroed(text.len(), text.len());
    sequences().enumerate().for_each(|(row, range)| packed.set(row, range.end));
    // Empty sequences at the end have nothing to join, and are left out.
    let Some(last) = sequences().rfind(|range| !range.is_empty()) else {
        return packed.freeze();
    };
    let len = last.end + 1;

    let (mut codes, mut symbols) = (ArrayMut::<Code>::zeroed(len), Vec::new());
    for (number, chunk) in codes.chunks_mut(1 << 16).enumerate() {
        symbols.clear();
        text.symbols_into(number << 16..(number + 1) << 16, &mut symbols);
        for (code, symbol) in chunk.iter_mut().zip(&symbols) {
            *code = <Code as From<u8>>::from(symbol.code()) + SHIFT.into();
        }
    }
    for range in sequences().take_while(|range| range.end < len) {
        codes[range.end] = if range.is_empty() { EMPTY } else { 0 }.into();
    }

    let mut buffer = ArrayMut::<u8>::zeroed(len * size_of::<Offset>());
    let offsets: &mut [Offset] = bytemuck::cast_slice_mut(&mut buffer);
    SuffixArrayConstruction::for_text(&codes)
        .in_borrowed_buffer(offsets)
        .single_threaded()
        .generalized_suffix_array()
        .run()
        .expect("libsais has run out of memory");
    drop(codes);
    for row in text.sequence_count()..text.len() {
        let offset: i64 = offsets[row - (text.len() - len)].into();
        packed.set(row, offset as usize);
    }
    packed.freeze()
}

#[cfg(test)]
mod tests {
    use doocot_store::Persist;
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig { failure_persistence: None, ..Default::default() })]

        #[test]
        fn wide_offsets_sort_as_narrow_ones_do(
            sequences in prop::collection::vec(
                prop::collection::vec(prop::sample::select(&b"AAAC\0\xFF"[..]), 0..60), 0..5),
        ) {
            for alphabet in [Alphabet::Dna, Alphabet::Bytes] {
                let text = Text::from_sequences(alphabet, &sequences);
                let sorted = |wide| sort_with_width(&text, wide).to_bytes();
                prop_assert_eq!(sorted(true), sorted(false));
            }
        }
    }
}
