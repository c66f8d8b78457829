use doocot_fm::bwt::{self, Bwt, BwtError};
use proptest::collection::vec;
use proptest::prelude::*;

#[test]
fn known_transforms() {
    let pairs = [
        ("panamabananas", "smnpbnnaaaaa$a"),
        ("ATCATTAAATCATG", "GTAA$CCTTTTAAAA"),
        ("abracadabra", "ard$rcaaaabb"),
        ("twelveplusone", "enwvpeoseu$llt"),
        ("", "$"),
    ];
    for (string, transform) in pairs {
        assert_eq!(Bwt::new(string).to_letters(b'$'), transform.as_bytes());
        let read = Bwt::from_letters(transform, b'$').unwrap();
        assert_eq!(read.invert(), string.as_bytes());
        assert!(read.invert_forward().eq(string.bytes()));
    }
    assert_eq!(Bwt::new("panamabananas").lf(), [13, 8, 9, 12, 7, 10, 11, 1, 2, 3, 4, 5, 0, 6]);
}

#[test]
fn known_runs() {
    let runs = [(b'T', 5), (b'G', 3), (b'A', 4), (b'C', 6), (b'A', 1)];
    assert!(bwt::runs("TTTTTGGGAAAACCCCCCA").eq(runs));
    assert!(bwt::expand_runs(runs).eq(*b"TTTTTGGGAAAACCCCCCA"));
}

#[test]
fn letters_that_are_no_transform_are_refused() {
    let error = |letters| Bwt::from_letters(letters, b'$').unwrap_err();
    assert!(matches!(error(""), BwtError::Terminators { count: 0, .. }));
    assert!(matches!(error("a$$"), BwtError::Terminators { count: 2, .. }));
    assert!(matches!(error("a$b"), BwtError::Cycle { recovered: 1, .. }));
}

proptest! {
    #![proptest_config(ProptestConfig { failure_persistence: None, ..Default::default() })]

    #[test]
    fn the_transform_follows_the_sorted_suffixes(
        string in vec(proptest::sample::select(&[0, 0, 1, b'$', 255][..]), 0..80),
    ) {
        let mut starts: Vec<_> = (0..=string.len()).collect();
        starts.sort_by_key(|&start| &string[start..]);
        let before = starts.iter().map(|&start| if start == 0 { b'#' } else { string[start - 1] });
        let bwt = Bwt::new(&string);
        prop_assert_eq!(bwt.to_letters(b'#'), Vec::from_iter(before));
        prop_assert_eq!(starts[bwt.terminator_row()], 0);
        prop_assert_eq!(&bwt.invert(), &string);
        prop_assert!(bwt.invert_forward().eq(string));
    }
}
