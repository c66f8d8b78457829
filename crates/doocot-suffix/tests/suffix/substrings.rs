use std::cmp::Reverse;

use doocot_suffix::{
    Alphabet, Substring, Symbol, Text, longest_repeat, longest_shared, shortest_non_shared,
};
use proptest::prelude::*;

use crate::{config, suffixes, text_over};

fn shared(a: &[Symbol], b: &[Symbol]) -> usize {
    a.iter().zip(b).take_while(|&(&a, &b)| Alphabet::Dna.matches(a, b)).count()
}

fn place(text: &Text, found: Option<Substring>) -> Option<(usize, usize)> {
    let found = found?;
    let (len, offset) = (found.letters().len(), text.offset(found.position()));
    assert_eq!(found.letters(), text.letters(offset..offset + len));
    Some((len, offset))
}

fn longest(lengths: impl Iterator<Item = usize>) -> Option<(usize, usize)> {
    lengths.zip(0..).filter(|&(len, _)| len > 0).min_by_key(|&(len, offset)| (Reverse(len), offset))
}

proptest! {
    #![proptest_config(config(200))]

    #[test]
    fn substrings_are_those_of_comparing_all_suffixes(
        text in text_over(Alphabet::Dna, b"AACGN"),
        other in text_over(Alphabet::Dna, b"AACGN"),
    ) {
        let (ours, theirs) = (suffixes(&text), suffixes(&other));
        let repeated = (0..ours.len()).map(|i| {
            (0..ours.len()).filter(|&j| j != i).map(|j| shared(&ours[i], &ours[j])).fold(0, usize::max)
        });
        prop_assert_eq!(place(&text, longest_repeat(&text)), longest(repeated));

        let common = ours.iter().map(|a| theirs.iter().map(|b| shared(a, b)).fold(0, usize::max));
        prop_assert_eq!(place(&text, longest_shared(&text, &other)), longest(common.clone()));

        let missing = common.map(|len| len + 1).zip(0..).filter(|&(len, i)| len <= shared(&ours[i], &ours[i]));
        prop_assert_eq!(place(&text, shortest_non_shared(&text, &other)), missing.min());
    }
}

#[test]
fn known_substrings() {
    assert_eq!(longest_repeat("panamabananas").unwrap().letters(), b"ana");
    assert_eq!(longest_shared("panama", "bananas").unwrap().letters(), b"ana");
    assert_eq!(shortest_non_shared("panama", "bananas").unwrap().letters(), b"p");
    assert_eq!(
        [longest_repeat(""), longest_shared("a", "b"), shortest_non_shared("an", "ban")],
        [None, None, None]
    );
}
