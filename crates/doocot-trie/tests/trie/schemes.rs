use doocot_trie::{Distance, SchemeError, SchemeStep, SearchScheme, Text, TextIndex};

use crate::toy::Toy;

fn search(parts: &[usize], lower: &[usize], upper: &[usize]) -> Vec<SchemeStep> {
    (0..parts.len()).map(|i| SchemeStep::new(parts[i], lower[i]..=upper[i])).collect()
}

#[test]
fn built_in_schemes_cover_everything_and_need_every_search() {
    for max_errors in 0..=8 {
        let scheme = SearchScheme::new(max_errors);
        let searches: Vec<_> = scheme.searches().map(<[_]>::to_vec).collect();
        assert_eq!(SearchScheme::from_searches(max_errors, searches.clone()), Ok(scheme));
        assert!(SearchScheme::from_searches(max_errors + 1, searches.clone()).is_err());
        for dropped in 0..searches.len() {
            let mut fewer = searches.clone();
            fewer.remove(dropped);
            assert!(SearchScheme::from_searches(max_errors, fewer).is_err());
        }
    }
}

#[test]
fn the_check_names_what_is_missed() {
    let forward = search(&[0, 1, 2], &[0, 0, 0], &[0, 1, 2]);
    let backward = search(&[2, 1, 0], &[0, 0, 0], &[0, 1, 2]);
    let middle = search(&[1, 0, 2], &[0, 0, 1], &[0, 1, 2]);
    let error = SearchScheme::from_searches(2, [forward, backward, middle]).unwrap_err();
    assert!(matches!(error, SchemeError::Uncovered { errors, .. } if errors == [0, 2, 0]));
}

#[test]
fn malformed_searches_are_refused() {
    assert_eq!(SearchScheme::from_searches(0, [[]]), Err(SchemeError::Empty));
    let whole = search(&[0, 1, 2], &[0; 3], &[1; 3]);
    for parts in [&[0, 2, 1][..], &[0, 1], &[1, 1, 0], &[1, 2, 3], &[usize::MAX, 0, 1], &[]] {
        let result =
            SearchScheme::from_searches(1, [whole.clone(), search(parts, &[0; 3], &[1; 3])]);
        assert!(matches!(result, Err(SchemeError::Order { search: 1, .. })), "{parts:?}");
    }
}

#[test]
fn a_scheme_of_ones_own_finds_what_backtracking_finds() {
    let searches = [
        search(&[0, 1, 2, 3], &[0, 0, 1, 1], &[0, 0, 2, 2]),
        search(&[2, 1, 0, 3], &[0, 0, 0, 0], &[0, 1, 1, 2]),
        search(&[3, 2, 1, 0], &[0, 0, 0, 2], &[0, 1, 2, 2]),
    ];
    let scheme = SearchScheme::from_searches(2, searches).unwrap();
    let letters = "ACGTACCGTTACGNACGAACGTTTACAGTACG";
    let toy = Toy::new(Text::dna(letters), None);
    for pattern in [3, 6, 9].into_iter().flat_map(|len| letters.as_bytes().windows(len)) {
        for distance in [Distance::Hamming, Distance::Edit] {
            assert_eq!(
                scheme.locate(&toy, pattern, distance),
                toy.locate_within(pattern, 2, distance)
            );
        }
    }
}
