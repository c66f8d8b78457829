//! Every search, as nodes and as positions.

use std::collections::BTreeSet;

use doocot_text::{Distance, Position};
use doocot_trie::{
    BidirectionalTrie, Hit, Match, PatternTrie, Reach, SearchScheme, Searcher, TextIndex, Trie,
    find,
};

use crate::Case;
use crate::naive::Label;
use crate::traversal::sorted_starts;

const DISTANCES: [Distance; 2] = [Distance::Hamming, Distance::Edit];

/// A pattern's number, a label, and their distance.
type Found = (usize, Label, usize);
/// Where a best match starts, its errors, and its length.
type Best = (Position, usize, usize);

pub(crate) fn check_exact(index: &impl TextIndex, case: &Case) {
    let mut batched = vec![Vec::new(); case.patterns.len()];
    index.locate_batch(&case.patterns, |number, position| batched[number].push(position));
    let counts = index.count_batch(&case.patterns);
    let expected = best_matches(case, &labels_within(case, 0, Distance::Hamming));
    for (number, pattern) in case.patterns.iter().enumerate() {
        let positions: Vec<_> = expected[number].iter().map(|best| best.0).collect();
        batched[number].sort_unstable();
        assert_eq!((&index.locate(pattern), &batched[number]), (&positions, &positions));
        assert_eq!((index.count(pattern), counts[number]), (positions.len(), positions.len()));
        match find(index, pattern) {
            Some(hit) if hit.is_open() => {
                assert_eq!(Some(index.depth(hit.node())), index.max_depth())
            }
            hit => {
                assert_eq!(hit.map_or(0, |hit| index.occurrence_count(hit.node())), positions.len())
            }
        }
    }
}

pub(crate) fn check_approximate(index: &impl TextIndex, case: &Case) {
    let (max_errors, mut searcher) = (case.max_errors, Searcher::new());
    let patterns = PatternTrie::new(index.alphabet(), &case.patterns);
    let limited: Vec<_> = case.symbols.iter().map(|symbols| (&symbols[..], max_errors)).collect();
    for distance in DISTANCES {
        let expected = labels_within(case, max_errors, distance);
        for reach in [Reach::End, Reach::Rare] {
            let (mut one_by_one, mut together) = (Vec::new(), Vec::new());
            searcher.search_batch(index, &limited, distance, reach, |hit| one_by_one.push(hit));
            searcher.search_trie(index, &patterns, max_errors, distance, reach, |hit| {
                together.push(hit);
            });
            check_hits(index, case, &one_by_one, &expected, reach);
            check_hits(index, case, &together, &expected, reach);
        }
        let best = best_matches(case, &expected);
        let located = case.patterns.iter().map(|p| index.locate_within(p, max_errors, distance));
        assert_eq!(unpack(located), best);
        assert_eq!(unpack(patterns.locate_in(index, max_errors, distance)), best);
    }
}

pub(crate) fn check_schemes(index: &(impl TextIndex + BidirectionalTrie), case: &Case) {
    let scheme = SearchScheme::new(case.max_errors);
    let patterns: Vec<_> = case.symbols.iter().map(Vec::as_slice).collect();
    for distance in DISTANCES {
        let (expected, mut hits) = (labels_within(case, case.max_errors, distance), Vec::new());
        Searcher::new().search_scheme(index, &patterns, &scheme, distance, |hit| hits.push(hit));
        check_hits(index, case, &hits, &expected, Reach::End);
        let located = case.patterns.iter().map(|pattern| scheme.locate(index, pattern, distance));
        assert_eq!(unpack(located), best_matches(case, &expected));
    }
}

fn check_hits<T: Trie>(trie: &T, case: &Case, hits: &[Hit<T::Node>], all: &[Found], reach: Reach) {
    let cut = trie.max_depth().unwrap_or(usize::MAX);
    if reach == Reach::End {
        let (open, closed): (Vec<&Hit<_>>, Vec<_>) = hits.iter().partition(|hit| hit.is_open());
        assert!(open.iter().all(|hit| trie.depth(hit.node()) == cut));
        let describe = |hit: &Hit<_>| (hit.pattern(), trie.label(hit.node()), hit.errors());
        let mut closed: Vec<_> = closed.into_iter().map(describe).collect();
        closed.sort_unstable();
        assert_eq!(
            closed,
            Vec::from_iter(all.iter().filter(|found| found.1.len() <= cut).cloned())
        );
    }
    let starts_of = |hit: &Hit<_>| {
        let pattern = hit.pattern();
        sorted_starts(trie, hit.node()).into_iter().map(move |start| (pattern, start))
    };
    let covered: BTreeSet<_> = hits.iter().flat_map(starts_of).collect();
    for (pattern, label, _) in all {
        assert!(case.naive.starts[label].iter().all(|&start| covered.contains(&(*pattern, start))));
    }
}

fn labels_within(case: &Case, max_errors: usize, distance: Distance) -> Vec<Found> {
    let mut found = Vec::new();
    for (number, pattern) in case.symbols.iter().enumerate() {
        let labels = case.naive.within(pattern, max_errors, distance).into_iter();
        found.extend(labels.map(|(label, errors)| (number, label.clone(), errors)));
    }
    found
}

fn best_matches(case: &Case, all: &[Found]) -> Vec<Vec<Best>> {
    let mut best = vec![Vec::new(); case.patterns.len()];
    for (pattern, label, errors) in all {
        let positions = case.naive.starts[label].iter().map(|&at| case.naive.text.position(at));
        best[*pattern].extend(positions.map(|position| (position, *errors, label.len())));
    }
    for matches in &mut best {
        matches.sort_unstable();
        matches.dedup_by_key(|found| found.0);
    }
    best
}

fn unpack(matches: impl IntoIterator<Item = Vec<Match>>) -> Vec<Vec<Best>> {
    let parts = |found: Match| (found.position(), found.errors(), found.range().len());
    matches.into_iter().map(|matches| matches.into_iter().map(parts).collect()).collect()
}
