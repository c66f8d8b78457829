use std::collections::BTreeSet;

use doocot_trie::Alphabet::{Bytes, Dna};
use doocot_trie::Distance::{Edit, Hamming};
use doocot_trie::{
    Distance, Hit, Match, PatternTrie, Reach, SearchScheme, Searcher, Symbol, Text, TextIndex,
    Trie, find, preorder, search,
};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::toy::Toy;

fn errors_between(a: &[Symbol], b: &[Symbol], distance: Distance) -> Option<usize> {
    let cost = |x, y| usize::from(!Dna.matches(x, y));
    if distance == Hamming {
        return (a.len() == b.len()).then(|| a.iter().zip(b).map(|(&x, &y)| cost(x, y)).sum());
    }
    let mut row: Vec<_> = (0..=b.len()).collect();
    for &x in a {
        let above = row.clone();
        row[0] += 1;
        for (j, &y) in b.iter().enumerate() {
            row[j + 1] = (above[j] + cost(x, y)).min(above[j + 1] + 1).min(row[j] + 1);
        }
    }
    row.pop()
}

fn letters(len: std::ops::Range<usize>) -> impl Strategy<Value = Vec<u8>> {
    vec(proptest::sample::select(&b"AAAACCCGTN"[..]), len)
}

fn sorted<N: Copy + Ord>(run: impl FnOnce(&mut dyn FnMut(Hit<N>))) -> Vec<(usize, N, usize)> {
    let mut hits = Vec::new();
    run(&mut |hit| hits.push((hit.pattern(), hit.node(), hit.errors())));
    hits.sort_unstable();
    hits
}

proptest! {
    #![proptest_config(ProptestConfig { failure_persistence: None, ..Default::default() })]

    #[test]
    fn every_search_reports_the_labels_within_the_limit(
        sequences in vec(letters(0..25), 0..3),
        patterns in vec(letters(0..9), 0..5),
        max_errors in 0..5usize,
        distance in prop_oneof![Just(Hamming), Just(Edit)],
        cut in 0..6usize,
    ) {
        let text = Text::from_sequences(Dna, &sequences);
        let (toy, cut) = (Toy::new(text.clone(), None), Toy::new(text, Some(cut)));
        let trie = PatternTrie::new(Dna, &patterns);
        let symbols: Vec<_> = (0..trie.len()).map(|number| trie.pattern(number)).collect();
        let limited: Vec<_> = symbols.iter().map(|&pattern| (pattern, max_errors)).collect();
        let mut expected = Vec::new();
        for node in preorder(&toy, usize::MAX) {
            for (number, pattern) in symbols.iter().enumerate() {
                let errors = errors_between(pattern, &toy.label(node), distance);
                expected.extend(errors.filter(|&e| e <= max_errors).map(|e| (number, node, e)));
            }
        }
        expected.sort_unstable();

        let (mut s, scheme) = (Searcher::new(), SearchScheme::new(max_errors));
        let (k, end) = (max_errors, Reach::End);
        prop_assert_eq!(&sorted(|r| s.search_batch(&toy, &limited, distance, end, r)), &expected);
        prop_assert_eq!(&sorted(|r| s.search_trie(&toy, &trie, k, distance, end, r)), &expected);
        prop_assert_eq!(&sorted(|r| s.search_scheme(&toy, &symbols, &scheme, distance, r)), &expected);

        let starts = |hits: &[(usize, _, usize)]| {
            let mut starts = BTreeSet::new();
            hits.iter().for_each(|hit| toy.occurrences(hit.1, |at| _ = starts.insert((hit.0, at))));
            starts
        };
        for index in [&toy, &cut] {
            let one_by_one = sorted(|r| s.search_batch(index, &limited, distance, Reach::Rare, r));
            let together = sorted(|r| s.search_trie(index, &trie, k, distance, Reach::Rare, r));
            prop_assert!(starts(&one_by_one).is_superset(&starts(&expected)));
            prop_assert!(starts(&together).is_superset(&starts(&expected)));
        }

        let whole: Vec<_> = patterns.iter().map(|p| toy.locate_within(p, k, distance)).collect();
        prop_assert_eq!(&trie.locate_in(&cut, k, distance), &whole);
        for (pattern, matches) in patterns.iter().zip(&whole) {
            prop_assert_eq!(&cut.locate_within(pattern, k, distance), matches);
        }
    }

    #[test]
    fn columns_of_several_words_are_exact(
        word in letters(55..200),
        edits in vec((0..200usize, 0..3usize, letters(0..3)), 0..4),
        max_errors in 0..80usize,
    ) {
        let mut pattern = word.clone();
        for (at, removed, added) in edits {
            let at = at % (pattern.len() - removed);
            pattern.splice(at..at + removed, added);
        }
        let (trie, symbols) = (PatternTrie::new(Dna, [&word]), Dna.encode_all(&pattern));
        let expected = preorder(&trie, usize::MAX).filter_map(|node| {
            let label = Some(trie.label(node)).filter(|l| l.len() + max_errors >= symbols.len())?;
            Some((0, node, errors_between(&label, &symbols, Edit).filter(|&e| e <= max_errors)?))
        });
        let expected: Vec<_> = expected.collect();
        prop_assert_eq!(sorted(|r| search(&trie, &pattern, max_errors, Edit, r)), expected);
    }

    #[test]
    fn a_pattern_trie_finds_what_exact_search_finds(
        sequences in vec(letters(0..30), 0..3),
        patterns in vec(letters(0..4), 0..12),
    ) {
        let toy = Toy::new(Text::from_sequences(Dna, &sequences), None);
        let mut found = vec![Vec::new(); patterns.len()];
        PatternTrie::new(Dna, &patterns).scan(toy.text(), |number, at| found[number].push(at));
        prop_assert_eq!(found, Vec::from_iter(patterns.iter().map(|p| toy.locate(p))));
    }
}

#[test]
fn one_mismatch_in_panamabananas() {
    let toy = Toy::new(Text::bytes("panamabananas"), None);
    let starts = toy.locate_within("asa", 1, Hamming).into_iter().map(|m| m.range().start);
    assert_eq!(Vec::from_iter(starts), [1, 3, 5, 7, 9]);
}

#[test]
fn patterns_may_be_prefixes_and_duplicates() {
    let trie = PatternTrie::new(Bytes, ["pantry", "pan", "", "pan"]);
    let ending = |label| trie.patterns_ending_at(find(&trie, label).unwrap().node()).to_vec();
    assert_eq!(["", "pa", "pan", "pantry"].map(ending), [vec![2], vec![], vec![1, 3], vec![0]]);
    assert_eq!(trie.occurrence_count(find(&trie, "pa").unwrap().node()), 3);
    assert_eq!(find(&trie, "pants"), None);
}

#[test]
fn long_patterns_and_huge_limits_overflow_nothing() {
    let long = "ACGT".repeat(10_000);
    let trie = PatternTrie::new(Dna, [&long]);
    assert_eq!(sorted(|r| search(&trie, &long, 1, Hamming, r)).len(), 1);
    assert_eq!(sorted(|r| search(&trie, &long, 1, Edit, r)).len(), 2);
    let toy = Toy::new(Text::dna("ACG"), None);
    assert_eq!(sorted(|r| search(&toy, "CG", usize::MAX, Edit, r)).len(), 7);
    let errors =
        Vec::from_iter(toy.locate_within("CG", usize::MAX, Edit).iter().map(Match::errors));
    assert_eq!(errors, [1, 0, 1, 2]);
}
