use doocot_store::cpu::InstructionSet;
use doocot_verify::{AlignMode, Alphabet, Extender, Myers, Scoring, Seed, Symbol};
use proptest::prelude::*;

use crate::aligner::check_path;
use crate::naive::{EVERY_DIAGONAL, alphabets, cases, last_row, related, within};

fn limits() -> impl Strategy<Value = usize> {
    prop_oneof![4 => 0..30_usize, 2 => 0..200_usize, 1 => Just(usize::MAX)]
}

#[test]
fn annual_is_found_where_the_textbook_has_it() {
    let ends = |text: &str| {
        let mut ends = Vec::new();
        let text = Alphabet::Bytes.encode_all(text);
        Myers::new(Alphabet::Bytes, "annual").ends(&text, 2, |end, k| ends.push((end, k)));
        ends
    };
    assert_eq!(ends("annual_CPM_anniversary"), [(4, 2), (5, 1), (6, 0), (7, 1), (8, 2)]);
    assert_eq!(ends("an_unusual_example_with_numerous_verifications"), []);
}

proptest! {
    #![proptest_config(cases(500))]

    #[test]
    fn ends_are_those_of_the_matrix(
        alphabet in alphabets(), (pattern, text) in related(260, 80), limit in limits(),
    ) {
        let (pattern, text) = (alphabet.encode_all(pattern), alphabet.encode_all(text));
        let mut myers = Myers::from_symbols(alphabet, &text);
        myers.set_symbols(&pattern);
        let expected = within(last_row(alphabet, &pattern, &text, EVERY_DIAGONAL, true), limit);
        let (mut whole, mut banded) = (Vec::new(), Vec::new());
        myers.ends(&text, limit, |end, errors| whole.push((end, errors)));
        myers.ends_in_band(&text, EVERY_DIAGONAL, limit, |end, errors| banded.push((end, errors)));
        prop_assert_eq!(&whole, &expected);
        prop_assert_eq!(&banded, &expected);
    }

    #[test]
    fn banded_ends_are_those_of_the_banded_matrix(
        alphabet in alphabets(), (pattern, text) in related(260, 40), limit in limits(),
        centre in -5..40_isize, width in prop_oneof![0..20_isize, 62..67_isize, 126..131_isize],
    ) {
        let (pattern, text) = (alphabet.encode_all(pattern), alphabet.encode_all(text));
        let diagonals = centre - width / 2..=centre - width / 2 + width - 1;
        let expected = within(last_row(alphabet, &pattern, &text, diagonals.clone(), true), limit);
        let myers = Myers::from_symbols(alphabet, &pattern);
        for set in InstructionSet::available() {
            let mut ends = Vec::new();
            set.scope(|| {
                myers.ends_in_band(&text, diagonals.clone(), limit, |end, k| ends.push((end, k)));
            });
            prop_assert_eq!(&ends, &expected);
        }
    }

    #[test]
    fn global_distance_and_alignment_are_optimal(
        alphabet in alphabets(), (pattern, text) in prop_oneof![related(260, 3), related(260, 150)],
    ) {
        let (pattern, text) = (alphabet.encode_all(pattern), alphabet.encode_all(text));
        let expected = last_row(alphabet, &pattern, &text, EVERY_DIAGONAL, false)[text.len()];
        let myers = Myers::from_symbols(alphabet, &pattern);
        prop_assert_eq!(myers.distance(&text), expected);
        for limit in [0, expected.saturating_sub(1), expected, expected + 1, usize::MAX] {
            prop_assert_eq!(myers.distance_within(&text, limit), (expected <= limit).then_some(expected));
        }
        let alignment = myers.align(&text);
        prop_assert_eq!((alignment.errors(), alignment.score()), (expected, -(expected as i64)));
        check_path(&alignment, &Scoring::unit(alphabet), AlignMode::Global, &pattern, &text, EVERY_DIAGONAL);
    }

    #[test]
    fn matches_are_traced_with_their_least_errors(
        alphabet in alphabets(), (pattern, text) in related(200, 60), limit in limits(), end: usize,
    ) {
        let (pattern, text) = (alphabet.encode_all(pattern), alphabet.encode_all(text));
        let row = last_row(alphabet, &pattern, &text, EVERY_DIAGONAL, true);
        let myers = Myers::from_symbols(alphabet, &pattern);
        let end = end % row.len();
        let (best, suffix) = (myers.best_match(&text, limit), myers.align_suffix(&text[..end], limit));
        prop_assert!(suffix.iter().all(|suffix| suffix.text_range().end == end));
        for (found, errors) in [(best, *row.iter().min().unwrap()), (suffix, row[end])] {
            prop_assert_eq!(found.as_ref().map(|a| a.errors()), (errors <= limit).then_some(errors));
            if let Some(found) = found {
                check_path(&found, &Scoring::unit(alphabet), AlignMode::SemiGlobal, &pattern, &text, EVERY_DIAGONAL);
            }
        }
    }

    #[test]
    fn extension_finds_the_best_flanks(
        alphabet in alphabets(), left in related(100, 2), right in related(100, 2),
        limit in limits(), seed_errors in 0..3_usize,
    ) {
        let join = |left: &[u8], right: &[u8]| alphabet.encode_all([left, b"ACG", right].concat());
        let (pattern, text) = (join(&left.0, &right.0), join(&left.1, &right.1));
        let (p, t) = (left.0.len(), left.1.len());
        let row = |a: &[Symbol], b: &[Symbol], free| last_row(alphabet, a, b, EVERY_DIAGONAL, free);
        let errors = seed_errors
            + row(&pattern[..p], &text[..t], true)[t]
            + row(&pattern[p + 3..], &text[t + 3..], false).into_iter().min().unwrap();
        let seed = Seed::new(p..p + 3, t..t + 3, seed_errors);
        let mut extender = Extender::new(alphabet);
        prop_assert_eq!(extender.extend(&pattern, &text[..t + 2], &seed, limit), None);
        let found = extender.extend(&pattern, &text, &seed, limit);
        prop_assert_eq!(found.as_ref().map(Seed::errors), (errors <= limit).then_some(errors));
        if let Some(range) = found.map(|found| found.text_range()) {
            let left = row(&pattern[..p], &text[range.start..t], false).pop().unwrap();
            let right = row(&pattern[p + 3..], &text[t + 3..range.end], false).pop().unwrap();
            prop_assert_eq!(seed_errors + left + right, errors);
        }
    }
}
