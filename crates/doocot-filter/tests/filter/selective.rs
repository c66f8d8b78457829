//! What the filters drop, and which parameters they refuse.

use std::collections::BTreeSet;

use doocot_filter::Distance::{Edit, Hamming};
use doocot_filter::{Approximate, Distance, Filter, FilterError, Pex, QGramCounting, Query, Shape};
use doocot_suffix::SuffixArray;
use doocot_text::Alphabet::{Bytes, Dna};
use doocot_text::Text;
use doocot_verify::Myers;

fn diagonals(
    filter: &impl Filter,
    text: &Text,
    query: Query,
    distance: Distance,
) -> BTreeSet<isize> {
    let mut found = BTreeSet::new();
    let report =
        |candidate: doocot_filter::Candidate| _ = found.insert(candidate.diagonal().unwrap());
    filter.candidates(&SuffixArray::new(text), &[query], distance, report).unwrap();
    found
}

fn scanned(text: &Text, query: Query) -> BTreeSet<isize> {
    let mut found = BTreeSet::new();
    Pex::new().scan(text, &[query], Edit, |candidate| found.extend(candidate.diagonal())).unwrap();
    found
}

fn random_dna(len: usize) -> Vec<u8> {
    let states =
        std::iter::successors(Some(1_u64), |x| Some(x.wrapping_mul(0x5851_F42D_4C95_7F2D) ^ 2));
    states.take(len).map(|state| b"ACGT"[(state >> 62) as usize]).collect()
}

#[test]
fn pex_finds_annual() {
    let pattern = Bytes.encode_all("annual");
    let ends = |letters: &str| {
        let (text, query, mut ends) = (Text::bytes(letters), Query::new(&pattern, 2), Vec::new());
        assert_eq!(scanned(&text, query), diagonals(&Pex::new(), &text, query, Edit));
        let (myers, symbols) = (Myers::from_symbols(Bytes, &pattern), Bytes.encode_all(letters));
        for diagonal in scanned(&text, query) {
            myers.ends_in_band(&symbols, diagonal - 2..=diagonal + 2, 2, |end, k| {
                ends.push((end, k))
            });
        }
        ends.sort_unstable();
        ends.dedup_by_key(|end| end.0);
        ends
    };
    assert_eq!(ends("annual_CPM_anniversary"), [(4, 2), (5, 1), (6, 0), (7, 1), (8, 2)]);
    assert_eq!(ends("any_annealing"), [(9, 2), (10, 1), (11, 2)]);
    assert_eq!(ends("an_unusual_example_with_numerous_verifications"), []);
}

#[test]
fn pex_drops_a_piece_whose_ancestor_fails() {
    let pattern = Bytes.encode_all("aaabbbcccddd");
    let passed = |text, distance| {
        diagonals(&Pex::new(), &Text::bytes(text), Query::new(&pattern, 3), distance).len()
    };
    assert_eq!([passed("xxxbbbxxxxxx", Edit), passed("xaabbbxxxxxx", Hamming)], [0, 1]);
    assert_eq!([passed("xaaaxbbxxxxx", Hamming), passed("xaaaxbbbxxxx", Edit)], [1, 2]);
    assert_eq!(passed("xaaaxxbbbxxx", Hamming), 0);
}

#[test]
fn pex_scans_across_its_stretches_and_past_its_buffer() {
    let text = Text::dna("A".repeat(70_000));
    let pattern = Dna.encode_all("AAAAAAAA");
    assert!(scanned(&text, Query::new(&pattern, 0)).into_iter().eq(0..=70_000 - 8));
}

#[test]
fn in_random_text_little_but_the_origin_passes() {
    let letters = random_dna(20_000);
    let (text, pattern) = (Text::dna(&letters), Dna.encode_all(&letters[7_000..7_060]));
    let (query, origin) = (Query::new(&pattern, 7), BTreeSet::from([7_000]));
    let gapped = QGramCounting::with_shapes("###-#--##".parse::<Shape>().unwrap());
    assert_eq!(diagonals(&QGramCounting::new(), &text, query, Hamming), origin);
    assert_eq!(diagonals(&gapped, &text, query, Hamming), origin);
    assert_eq!(diagonals(&QGramCounting::with_q(6), &text, query, Edit), origin);
    assert!(diagonals(&Pex::new(), &text, query, Edit).len() < 3);
    assert!(diagonals(&Approximate::new(), &text, query, Hamming).len() < 200);
}

#[test]
fn parameters_that_would_lose_matches_are_refused() {
    let pattern = Dna.encode_all(random_dna(50));
    let (query, index) = (Query::new(&pattern, 5), SuffixArray::new(Text::dna("ACGT")));
    let counting =
        |filter: QGramCounting, distance| filter.candidates(&index, &[query], distance, |_| {});
    let gapped = || QGramCounting::with_shapes("###-#--###-#--###-#".parse::<Shape>().unwrap());
    assert_eq!(counting(QGramCounting::with_q(8), Edit), Ok(()));
    assert_eq!(counting(gapped(), Hamming), Ok(()));
    assert_eq!(counting(gapped(), Edit), Err(FilterError::ShapesUnderEditDistance));
    assert!(matches!(counting(QGramCounting::with_q(0), Edit), Err(FilterError::Zero { .. })));
    for q in [9, 51, usize::MAX] {
        let refusal = counting(QGramCounting::with_q(q), Hamming);
        assert!(matches!(refusal, Err(FilterError::NoThreshold { len: 50, max_errors: 5, .. })));
    }

    let seeds = |pieces, query| {
        Approximate::new().pieces(pieces).candidates(&index, &[query], Edit, |_| {})
    };
    assert_eq!(seeds(50, query), Ok(()));
    assert!(matches!(seeds(51, query), Err(FilterError::TooManyPieces { pieces: 51, .. })));
    assert!(matches!(seeds(0, query), Err(FilterError::Zero { .. })));
    let everything = Query::new(&pattern, usize::MAX);
    assert!(matches!(seeds(2, everything), Err(FilterError::TooManyErrors { .. })));
}
