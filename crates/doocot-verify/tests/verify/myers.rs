use doocot_store::cpu::InstructionSet;
use doocot_verify::{Alphabet, Myers};
use proptest::prelude::*;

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
}
