use doocot_analysis::{Alphabet, Dictionary, Distance, IndexedDictionary, Neighbour};
use doocot_filter::Pigeonhole;
use proptest::prelude::*;

use crate::naive::{self, config, cut, fm, related};

fn pairs(neighbours: Vec<Neighbour>) -> Vec<(usize, usize)> {
    neighbours.iter().map(|found| (found.errors(), found.word())).collect()
}

proptest! {
    #![proptest_config(config(200))]

    #[test]
    fn trie_and_filter_find_what_a_scan_finds(
        strings in related(3..30, 2, 12),
        k in prop_oneof![9 => 0_usize..5, 1 => Just(usize::MAX)],
        distance in naive::distance(),
    ) {
        let (patterns, words) = strings.split_at(3);
        let (dictionary, fm, cut) = (Dictionary::new(Alphabet::Dna, words), fm(words), cut(words));
        let nearest = dictionary.nearest_batch(patterns, k, distance);
        for (pattern, nearest) in patterns.iter().zip(nearest) {
            let near = |word: usize| Some((naive::between(pattern, &words[word], distance)?, word));
            let mut expected: Vec<_> = (0..words.len()).filter_map(near).filter(|near| near.0 <= k).collect();
            expected.sort_unstable();
            prop_assert_eq!(&pairs(dictionary.search(pattern, k, distance)), &expected);
            prop_assert_eq!(&pairs(IndexedDictionary::new(&fm).search(pattern, k, distance)?), &expected);
            prop_assert_eq!(&pairs(IndexedDictionary::new(&cut).search(pattern, k, distance)?), &expected);
            match IndexedDictionary::new(&fm).with_filter(Pigeonhole::new()).search(pattern, k, distance) {
                Ok(found) => prop_assert_eq!(&pairs(found), &expected),
                Err(_) => prop_assert!(pattern.len() <= k),
            }
            let alone = expected.first().filter(|best| expected.get(1).is_none_or(|next| next.0 > best.0));
            prop_assert_eq!(nearest.map(|found| (found.errors(), found.word())), alone.copied());
        }
    }
}

#[test]
fn batches_keep_their_numbers() {
    let words: Vec<_> = (0..700).map(|seed| naive::random_dna(seed, 24)).collect();
    let mut found = Vec::new();
    Dictionary::new(Alphabet::Dna, &words).search_batch(
        &words,
        1,
        Distance::Edit,
        |pattern, near| found.push((pattern, near.word())),
    );
    IndexedDictionary::new(&fm(&words))
        .search_batch(&words, 1, Distance::Edit, |pattern, near| found.push((pattern, near.word())))
        .unwrap();
    found.sort_unstable();
    assert!(found.into_iter().eq((0..700).flat_map(|word| [(word, word); 2])));
}
