use doocot_suffix::{Alphabet, LcpArray, QGramIndex, SuffixArray, Text, TextIndex};
use proptest::prelude::*;

use crate::{config, reopened, suffixes, text};

#[test]
fn known_arrays() {
    let array = SuffixArray::new("panamabananas");
    assert!(array.iter().eq([13, 5, 3, 1, 7, 9, 11, 6, 4, 2, 8, 10, 0, 12]));
    assert!(LcpArray::new(&array).iter().eq([0, 0, 1, 1, 3, 3, 1, 0, 0, 0, 2, 2, 0, 0]));
    assert_eq!((array.rows("ana"), array.rows("x"), array.rows("")), (3..6, 0..0, 0..14));
    assert_eq!((array.get(13), array.get(14)), (Some(12), None));

    let both = SuffixArray::new(Text::from_sequences(Alphabet::Bytes, ["ANANAS", "CACAO"]));
    let positions = both.iter().map(|offset| both.text().position(offset));
    let (sequences, offsets): (Vec<_>, Vec<_>) =
        positions.map(|p| (p.sequence(), p.offset())).unzip();
    assert_eq!(sequences, [0, 1, 1, 0, 0, 1, 0, 1, 1, 0, 0, 1, 0]);
    assert_eq!(offsets, [6, 5, 1, 0, 2, 3, 4, 0, 2, 1, 3, 4, 5]);
}

#[test]
fn a_text_of_many_chunks_is_searched_like_a_scan() {
    let mut state = 1_u32;
    let mut letter = |i: usize| {
        state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        if i % 20_000 < 30 { b'N' } else { b"ACGT"[(state >> 30) as usize] }
    };
    let letters: Vec<u8> = (0..70_000).map(&mut letter).collect();
    let patterns: Vec<_> = (0..300).map(|i| &letters[233 * i..][..1 + i % 12]).collect();
    let scan = |pattern: &&[u8]| match pattern.contains(&b'N') {
        true => 0,
        false => letters.windows(pattern.len()).filter(|window| window == pattern).count(),
    };
    let (text, expected) = (Text::dna(&letters), patterns.iter().map(scan).collect::<Vec<_>>());
    let hybrid = QGramIndex::new(&text);
    let alone = QGramIndex::builder().hybrid(false).build(&text).unwrap();
    assert_eq!(hybrid.q(), 7);
    assert_eq!(hybrid.count_batch(&patterns), expected);
    assert_eq!(alone.count_batch(&patterns), expected);
    assert_eq!(SuffixArray::new(text).count_batch(&patterns), expected);
}

proptest! {
    #![proptest_config(config(256))]

    #[test]
    fn arrays_equal_those_of_sorting(text in text()) {
        let suffixes = suffixes(&text);
        let mut sorted: Vec<usize> = (0..text.len()).collect();
        sorted.sort_by_key(|&offset| &suffixes[offset]);
        let array = reopened(&SuffixArray::new(&text));
        prop_assert_eq!(&array.iter().collect::<Vec<_>>(), &sorted);

        let shared = |row: usize| {
            let before = row.checked_sub(1).map_or(&[][..], |row| &suffixes[sorted[row]]);
            before.iter().zip(&suffixes[sorted[row]]).take_while(|(a, b)| a == b).count()
        };
        prop_assert!(reopened(&LcpArray::new(&array)).iter().eq((0..text.len()).map(shared)));
    }
}
