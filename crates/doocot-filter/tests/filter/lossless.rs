//! No filter drops a match that plain dynamic programming finds, on any kind of index.

use std::collections::BTreeSet;

use doocot_filter::{
    Approximate, Auto, Candidate, Distance, Family, Filter, Pex, Pigeonhole, QGramCounting, Query,
    Symbol, TextIndex,
};
use doocot_fm::{BidirectionalFmIndex, FmIndex};
use doocot_suffix::{QGramIndex, SuffixArray};
use doocot_text::{Alphabet, Text};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};

#[derive(Debug)]
struct Case {
    text: Text,
    patterns: Vec<(Vec<Symbol>, usize)>,
    distance: Distance,
}

/// Repetitive sequences, and excerpts of them with about as many errors as their limit allows.
fn cases() -> impl Strategy<Value = Case> {
    let letter = || select(&b"AAAAACCCCCGGGGGTTTTTN"[..]);
    let repeat = (vec(letter(), 1..9), select(&[1, 1, 1, 4][..])).prop_map(|(u, n)| u.repeat(n));
    let sequences = vec(vec(repeat, 0..16).prop_map(|repeats| repeats.concat()), 1..4);
    let edits = vec((any::<Index>(), 0..4usize, letter()), 0..7);
    let excerpts = vec((any::<Index>(), 0..50usize, edits, 0..2usize), 1..5);
    let alphabet = select(&[Alphabet::Dna, Alphabet::Dna, Alphabet::Protein, Alphabet::Bytes][..]);
    let distance = select(&[Distance::Hamming, Distance::Edit][..]);
    (alphabet, sequences, excerpts, distance).prop_map(
        |(alphabet, sequences, excerpts, distance)| {
            let joined = sequences.concat();
            let patterns = excerpts.into_iter().map(|(start, len, edits, spare)| {
                let rest = &joined[start.index(joined.len().saturating_sub(len / 2) + 1)..];
                let mut pattern = rest[..len.min(rest.len())].to_vec();
                for &(at, kind, letter) in &edits {
                    match (at.index(pattern.len() + 1), kind, distance) {
                        (at, 0, Distance::Edit) => pattern.insert(at, letter),
                        (at, ..) if at == pattern.len() => {}
                        (at, 1, Distance::Edit) => _ = pattern.remove(at),
                        (at, ..) => pattern[at] = letter,
                    }
                }
                (alphabet.encode_all(pattern), edits.len() + spare)
            });
            Case {
                patterns: patterns.collect(),
                text: Text::from_sequences(alphabet, sequences),
                distance,
            }
        },
    )
}

/// A substring within the limit of which no best alignment touches one of the diagonals.
fn missed(case: &Case, query: Query<'_>, diagonals: &BTreeSet<isize>) -> Option<(usize, usize)> {
    let (text, pattern) = (&case.text, query.symbols());
    let indel = if case.distance == Distance::Edit { 1 } else { query.max_errors() + 1 };
    for start in 0..text.len() {
        // A cell holds the distance, and whether all alignments with it avoid the diagonals.
        let mut column: Vec<(usize, bool)> = Vec::new();
        for end in start.. {
            let (left, symbol) = (std::mem::take(&mut column), text.get(end.wrapping_sub(1)));
            for row in 0..=pattern.len() {
                let step = |from: Option<&(usize, bool)>, cost| from.map(|f| (f.0 + cost, f.1));
                let differs = row == 0
                    || symbol
                        .is_none_or(|symbol| !text.alphabet().matches(symbol, pattern[row - 1]));
                let ways = [
                    step(left.get(row.wrapping_sub(1)), usize::from(differs)),
                    step(left.get(row), indel),
                    step(column.last(), indel),
                ];
                let (errors, avoids) = ways.into_iter().flatten().min().unwrap_or((0, true));
                column
                    .push((errors, avoids && !diagonals.contains(&(end as isize - row as isize))));
            }
            if matches!(column[pattern.len()], (errors, true) if errors <= query.max_errors()) {
                return Some((start, end));
            }
            if text.get(end).is_none() || column.iter().all(|cell| cell.0 > query.max_errors()) {
                break;
            }
        }
    }
    None
}

fn assert_lossless(case: &Case, queries: &[Query<'_>], candidates: &[Candidate]) {
    for (number, &query) in queries.iter().enumerate() {
        let own = candidates.iter().filter(|candidate| candidate.query() == number);
        if let Some(diagonals) = own.map(|candidate| candidate.diagonal()).collect() {
            assert_eq!(missed(case, query, &diagonals), None, "{query:?}");
        }
    }
}

fn queries(case: &Case) -> Vec<Query<'_>> {
    case.patterns.iter().map(|(symbols, max_errors)| Query::new(symbols, *max_errors)).collect()
}

/// Checks the queries that the filter takes on every index, and tells whether it takes all.
fn check(filter: &impl Filter, case: &Case) -> bool {
    fn on(index: &impl TextIndex, filter: &impl Filter, case: &Case, queries: &[Query<'_>]) {
        let mut candidates = Vec::new();
        filter.candidates(index, queries, case.distance, |found| candidates.push(found)).unwrap();
        assert_lossless(case, queries, &candidates);
    }
    let mut taken = queries(case);
    taken.retain(|&query| filter.check(query, case.distance).is_ok());
    let q = if case.text.alphabet() == Alphabet::Dna { 4 } else { 2 };
    let cut = QGramIndex::builder().q(q).hybrid(false).build(&case.text).unwrap();
    on(&cut, filter, case, &taken);
    on(&FmIndex::builder().table_depth(4).build(&case.text), filter, case, &taken);
    on(&BidirectionalFmIndex::new(&case.text), filter, case, &taken);
    on(&SuffixArray::new(&case.text), filter, case, &taken);
    taken.len() == case.patterns.len()
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 64, failure_persistence: None, ..Default::default() })]

    #[test]
    fn pigeonhole_and_auto(case in cases()) {
        check(&Pigeonhole::new(), &case);
        check(&Pigeonhole::by_frequency(), &case);
        prop_assert!(check(&Auto::new(), &case));
    }

    #[test]
    fn approximate_seeds(case in cases(), pieces in 1..6usize, together: bool) {
        let filter = Approximate::new().multiple_backtracking(together);
        prop_assert!(check(&filter, &case));
        check(&filter.pieces(pieces), &case);
    }

    #[test]
    fn pex_with_and_without_an_index(case in cases()) {
        prop_assert!(check(&Pex::new(), &case));
        let (queries, mut candidates) = (queries(&case), Vec::new());
        Pex::new().scan(&case.text, &queries, case.distance, |found| candidates.push(found)).unwrap();
        assert_lossless(&case, &queries, &candidates);
    }

    #[test]
    fn contiguous_q_grams(case in cases(), q in 1..7usize) {
        prop_assert!(check(&QGramCounting::new(), &case));
        check(&QGramCounting::with_q(q), &case);
    }

    #[test]
    fn gapped_q_grams(
        case in cases().prop_filter("shapes need it", |case| case.distance == Distance::Hamming),
        shapes in select(&["##-#", "#--#-###", "###-#,#-###", "####,##--##"][..]),
    ) {
        check(&QGramCounting::with_shapes(shapes.parse::<Family>().unwrap()), &case);
    }
}

#[test]
fn the_reference_notices_a_dropped_match() {
    let case =
        Case { text: Text::dna("TTACGTACC"), patterns: Vec::new(), distance: Distance::Edit };
    let pattern = Alphabet::Dna.encode_all("ACGT");
    let missed = |diagonal| missed(&case, Query::new(&pattern, 0), &BTreeSet::from([diagonal]));
    assert_eq!([missed(2), missed(3)], [None, Some((2, 6))]);
}
