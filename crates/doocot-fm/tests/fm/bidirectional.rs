use doocot_fm::{Alphabet, BidirectionalFmIndex, BidirectionalTrie, Text, TextIndex, Trie};
use doocot_trie::preorder;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

fn letters(max_len: usize) -> impl Strategy<Value = Vec<u8>> {
    vec(select(&b"AAAACCCGTN\0"[..]), 0..max_len)
}

fn texts() -> impl Strategy<Value = Text> {
    let alphabets = select(&[Alphabet::Dna, Alphabet::Protein, Alphabet::Bytes][..]);
    (alphabets, vec(letters(120), 0..4))
        .prop_map(|(alphabet, sequences)| Text::from_sequences(alphabet, sequences))
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 96, failure_persistence: None, ..Default::default() })]

    #[test]
    fn a_label_has_one_node_from_either_end(text in texts()) {
        let index = BidirectionalFmIndex::new(text);
        let mut left_edges = 0;
        for node in preorder(&index, 4) {
            let mut reversed = index.label(node).into_iter().rev();
            let leftward = reversed.try_fold(index.root(), |node, s| index.left_child(node, s));
            prop_assert_eq!(leftward, Some(node));
            index.left_children(node, |_, _| left_edges += 1);
        }
        prop_assert_eq!(left_edges + 1, preorder(&index, 5).count());
    }

    #[test]
    fn smems_are_the_parts_that_cannot_grow(
        text in texts(),
        pattern in letters(30),
        min_len in 0..6usize,
    ) {
        let (index, len) = (BidirectionalFmIndex::new(text), pattern.len());
        let count = |start: usize, end| pattern.get(start..end).map_or(0, |part| index.count(part));
        let parts = (0..len).flat_map(|start| (start + min_len.max(1)..=len).map(move |e| (start, e)));
        let expected = parts
            .filter(|&(start, end)| count(start.wrapping_sub(1), end) + count(start, end + 1) == 0)
            .map(|(start, end)| (start..end, count(start, end)))
            .filter(|smem| smem.1 > 0);
        let found = index.smems(&pattern, min_len);
        let found = found.map(|smem| (smem.range(), index.occurrence_count(smem.node())));
        prop_assert_eq!(Vec::from_iter(found), Vec::from_iter(expected));
    }
}
