use doocot_fm::{Alphabet, FmIndex, Persist, Position, Text, TextIndex};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

fn naive_locate(text: &Text, pattern: &[u8]) -> Vec<Position> {
    let alphabet = text.alphabet();
    let agrees = |(&a, &b): (&u8, &u8)| alphabet.matches(alphabet.encode(a), alphabet.encode(b));
    let mut found = Vec::new();
    for number in 0..text.sequence_count() {
        let sequence = text.sequence(number);
        let starts = 0..(sequence.len() + 1).saturating_sub(pattern.len());
        let hits = starts.filter(|&start| sequence[start..].iter().zip(pattern).all(agrees));
        found.extend(hits.map(|start| Position::new(number, start)));
    }
    found
}

fn repetitive() -> impl Strategy<Value = Vec<u8>> {
    let unit = vec(select(&b"AAACCGTTN\0"[..]), 1..6);
    vec((unit, 1..20_usize), 0..8)
        .prop_map(|runs| runs.iter().flat_map(|(unit, n)| unit.repeat(*n)).collect())
}

proptest! {
    #![proptest_config(ProptestConfig { failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn settings_never_change_a_result(
        alphabet in select(&[Alphabet::Dna, Alphabet::Dna, Alphabet::Protein, Alphabet::Bytes][..]),
        sequences in vec(repetitive(), 0..5),
        rate in 1..9_usize,
        table_depth in 0..5_usize,
        part_len in 1..100_usize,
    ) {
        let text = Text::from_sequences(alphabet, &sequences);
        let builder = || FmIndex::builder().sampling_rate(rate).table_depth(table_depth);
        let index = builder().part_len(part_len).build(&text);
        prop_assert!(index.to_bytes() == builder().build(&text).to_bytes(), "parts change the index");
        let all = sequences.concat();
        for len in [0, 1, 2, 4, 9] {
            for pattern in all.windows(len.max(1)).step_by(17).map(|window| &window[..len]) {
                let expected = naive_locate(&text, pattern);
                prop_assert_eq!(index.count(pattern), expected.len());
                prop_assert_eq!(index.locate(pattern), expected);
            }
        }
    }
}

/// Long enough for several spans of counts, several pieces of ranks, and a deep table.
#[test]
fn a_long_text_is_the_same_in_parts_and_whole() {
    let mut state = 1_u64;
    let mut letters: Vec<u8> = std::iter::repeat_with(|| {
        state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        b"ACGT"[(state >> 62) as usize]
    })
    .take(1_100_000)
    .collect();
    letters[500_000..560_000].fill(b'N');
    letters.copy_within(1000..101_000, 900_000);
    let text = Text::from_sequences(Alphabet::Dna, letters.chunks(300_001));
    let index = FmIndex::builder().table_depth(9).part_len(150_000).build(&text);
    assert!(index.to_bytes() == FmIndex::builder().table_depth(9).build(&text).to_bytes());
    for (start, len) in
        [(0, 9), (2000, 30), (299_995, 6), (299_995, 12), (499_990, 10), (1_099_990, 10)]
    {
        let pattern = &letters[start..start + len];
        assert_eq!(index.locate(pattern), naive_locate(&text, pattern));
    }
}
