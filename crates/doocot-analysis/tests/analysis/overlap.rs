use doocot_analysis::{Distance, OverlapSearch};
use proptest::prelude::*;

use crate::naive::{self, config, cut, fm, related};

proptest! {
    #![proptest_config(config(200))]

    #[test]
    fn overlaps_are_those_of_all_pairs_and_lengths(
        reads in related(0..7, 2, 20),
        min_len in 1_usize..14,
        percent in prop::sample::select(&[0_usize, 7, 15, 30, 50][..]),
        distance in naive::distance(),
    ) {
        let mut expected = Vec::new();
        for (right, left) in (0..reads.len()).flat_map(|b| (0..reads.len()).map(move |a| (b, a))) {
            let errors = |len: usize| {
                let errors = naive::landscape(reads[right].get(..len)?, &reads[left], distance).pop()?;
                (left != right && len >= min_len && errors <= len * percent / 100).then_some(errors)
            };
            for len in 1..=reads[right].len() {
                let Some(own) = errors(len) else { continue };
                let is_outdone = [len - 1, len + 1].into_iter().filter_map(errors).any(|other| other < own);
                if distance == Distance::Hamming || !is_outdone {
                    expected.push((right, left, len, own));
                }
            }
        }
        let search = OverlapSearch::new(min_len).error_percent(percent as f64).distance(distance);
        let (mut found, mut in_parts) = (Vec::new(), Vec::new());
        search.search(&fm(&reads), |overlap| found.push(overlap))?;
        for part in [0..2, 2..usize::MAX] {
            search.search_range(&cut(&reads), part, |overlap| in_parts.push(overlap))?;
        }
        prop_assert_eq!(&in_parts, &found);
        let named = found.iter().map(|o| (o.right(), o.left(), o.prefix_len(), o.errors()));
        prop_assert_eq!(Vec::from_iter(named), expected);
        for overlap in found {
            let (left, prefix) = (&reads[overlap.left()], &reads[overlap.right()][..overlap.prefix_len()]);
            let suffix = &left[left.len() - overlap.suffix_len()..];
            prop_assert_eq!(naive::between(prefix, suffix, distance), Some(overlap.errors()));
        }
    }
}

#[test]
fn bad_parameters_are_refused() {
    let rated = |percent| OverlapSearch::new(5).error_percent(percent);
    for search in [OverlapSearch::new(0), rated(51.0), rated(-1.0), rated(f64::NAN)] {
        assert!(search.search(&fm(&[]), drop).is_err());
    }
}
