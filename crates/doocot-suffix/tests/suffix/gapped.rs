use doocot_suffix::{GappedQGramIndex, QGramError, QGramIndex, Shape, Text};
use proptest::prelude::*;

use crate::{config, reopened, suffixes, text};

proptest! {
    #![proptest_config(config(128))]

    #[test]
    fn hits_are_those_of_a_scan(text in text(), shape in prop::sample::select(&["#", "##", "#--#", "##-#"][..])) {
        prop_assume!(text.alphabet().size() < 256 || shape != "##-#");
        let index = reopened(&GappedQGramIndex::new(&text, &shape.parse().unwrap()).unwrap());
        let (alphabet, suffixes) = (text.alphabet(), suffixes(&text));
        let pattern = text.letters(0..90);
        let mut expected = Vec::new();
        for start in 0..pattern.len() {
            let window = &pattern[start..];
            let agrees = |offset: &usize| {
                shape.match_indices('#').all(|(i, _)| {
                    let pair = window.get(i).zip(suffixes[*offset].get(i));
                    pair.is_some_and(|(&a, &b)| alphabet.matches(alphabet.encode(a), b))
                })
            };
            let offsets: Vec<_> = (0..text.len()).filter(agrees).collect();
            prop_assert_eq!(index.count(window), offsets.len());
            prop_assert!(index.locate(window).iter().map(|&p| text.offset(p)).eq(offsets.clone()));
            expected.extend(offsets.into_iter().map(|offset| (start, offset)));
        }
        let mut hits = Vec::new();
        index.hits(&pattern, |start, offset| hits.push((start, offset)));
        prop_assert_eq!(hits, expected);
    }
}

#[test]
fn impossible_shapes_are_refused() {
    let text = Text::dna("ACGT");
    let heavy = GappedQGramIndex::new(&text, &Shape::contiguous(16).unwrap());
    assert!(matches!(heavy, Err(QGramError::Weight { weight: 16, most: 15, .. })));
    for q in [0, 16, usize::MAX] {
        assert!(matches!(QGramIndex::builder().q(q).build(&text), Err(QGramError::Weight { .. })));
    }
}
