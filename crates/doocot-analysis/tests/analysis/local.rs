use std::collections::BTreeMap;
use std::ops::Range;

use doocot_analysis::{
    Alphabet, Blast, BwtSw, Distance, LocalMatch, Scoring, Strand, SubstitutionMatrix, Swift, Text,
    TextIndex, split_alignment,
};
use doocot_fm::FmIndex;
use doocot_text::reverse_complement;
use proptest::prelude::*;

use crate::naive::{self, config, cut, fm, random_dna, related};

fn scoring([hit, miss, open, extend]: [i64; 4]) -> Scoring {
    let matrix = SubstitutionMatrix::uniform(Alphabet::Dna, hit as i16, -miss as i16);
    Scoring::affine(matrix, open as u16, extend as u16)
}

fn oriented(pattern: &[u8], strand: Strand) -> Vec<u8> {
    if strand == Strand::Forward { pattern.to_vec() } else { reverse_complement(pattern) }
}

fn rows(found: &LocalMatch, len: usize) -> Range<usize> {
    let range = found.pattern_range();
    if found.strand() == Strand::Forward { range } else { len - range.end..len - range.start }
}

/// Smith-Waterman in full. A cell holds its score, and the column and row at which it starts.
fn peaks(
    pattern: &[u8],
    text: &[u8],
    costs: [i64; 4],
    least: i64,
) -> Vec<(Range<usize>, Range<usize>, i64)> {
    let [hit, miss, open, extend] = costs;
    let plus = |(score, j, i): (i64, usize, usize), more| (score + more, j, i);
    let none = (-1000, 0, 0);
    let mut best: Vec<_> = (0..=pattern.len()).map(|i| (0, 0, i)).collect();
    let (mut deleting, mut peaks) = (vec![none; pattern.len() + 1], BTreeMap::new());
    for j in 1..=text.len() {
        let (before, mut inserting) = (best.clone(), none);
        best[0] = (0, j, 0);
        for i in 1..=pattern.len() {
            deleting[i] = plus(before[i], -open - extend).max(plus(deleting[i], -extend));
            inserting = plus(best[i - 1], -open - extend).max(plus(inserting, -extend));
            let facing = if naive::cost(pattern[i - 1], text[j - 1]) == 0 { hit } else { -miss };
            best[i] = plus(before[i - 1], facing).max(deleting[i]).max(inserting).max((0, j, i));
            let (score, column, row) = best[i];
            if score >= least && peaks.get(&(column, row)).is_none_or(|&(_, _, peak)| score > peak)
            {
                peaks.insert((column, row), (row..i, column..j, score));
            }
        }
    }
    peaks.into_values().collect()
}

fn swift(
    index: &impl TextIndex,
    pattern: &[u8],
    min_len: usize,
    percent: usize,
) -> Vec<LocalMatch> {
    let mut found = Vec::new();
    Swift::new(min_len, percent as f64).search(index, pattern, |at| found.push(at)).unwrap();
    found
}

fn chain_score(parts: &[&LocalMatch], penalty: i64) -> Option<i64> {
    let first = parts.first().map_or(0, |part| part.score());
    parts.windows(2).try_fold(first, |sum, pair| {
        let (a, b) = (pair[0].pattern_range(), pair[1].pattern_range());
        let lost = (pair[1].score() as usize * a.end.saturating_sub(b.start)).div_ceil(b.len());
        (a.start < b.start && a.end < b.end).then(|| sum + pair[1].score() - lost as i64 - penalty)
    })
}

proptest! {
    #![proptest_config(config(150))]

    #[test]
    fn bwt_sw_finds_the_peaks_of_smith_waterman(
        strings in related(1..4, 3, 24), costs in [1_i64..4, 1..5, 0..6, 1..3], least in 1_i64..25,
    ) {
        let (pattern, sequences) = strings.split_first().unwrap();
        let mut expected = Vec::new();
        for strand in Strand::BOTH {
            for (sequence, text) in sequences.iter().enumerate() {
                let peaks = peaks(&oriented(pattern, strand), text, costs, least);
                expected.extend(peaks.into_iter().map(|peak| (strand, sequence, peak)));
            }
        }
        let (search, mut found, mut on_cut) = (BwtSw::new(scoring(costs), least), Vec::new(), Vec::new());
        search.search(&fm(sequences), pattern, |at| found.push(at))?;
        search.search(&cut(sequences), pattern, |at| on_cut.push(at))?;
        prop_assert_eq!(&on_cut, &found);
        let named = |at: &LocalMatch| (at.strand(), at.position().sequence(), (rows(at, pattern.len()), at.range(), at.score()));
        prop_assert_eq!(Vec::from_iter(found.iter().map(named)), expected);

        // With every match a seed that triggers, the heuristic loses nothing.
        let mut seeded = Vec::new();
        let blast = Blast::new(scoring(costs), least).q(1).threshold(1).trigger(1).max_drop(0);
        blast.search(&fm(sequences), pattern, |at| seeded.push(at))?;
        prop_assert_eq!(seeded, found);
    }

    #[test]
    fn seeds_are_the_pairs_of_grams_that_reach_the_threshold(
        pattern in "[AILVWFYKRX]{0,12}", text in "[AILVWFYKRX]{0,60}", q in 1_usize..5, threshold in -3_i64..16,
    ) {
        let (matrix, protein) = (SubstitutionMatrix::blosum62(), Alphabet::Protein);
        let (a, b) = (protein.encode_all(&pattern), protein.encode_all(&text));
        let mut expected = Vec::new();
        for (i, word) in a.windows(q).enumerate() {
            let score = |other: &[_]| word.iter().zip(other).map(|(&x, &y)| matrix.score(x, y)).sum::<i32>();
            expected.extend(b.windows(q).enumerate().filter(|(_, other)| i64::from(score(other)) >= threshold).map(|(j, _)| (i, j)));
        }
        let blast = Blast::new(Scoring::affine(matrix, 11, 1), 30).q(q).threshold(threshold);
        let cut = doocot_suffix::QGramIndex::builder().q(2).hybrid(false).build(Text::protein(&text))?;
        let [mut found, mut on_cut] = [const { Vec::new() }; 2];
        blast.seeds(&FmIndex::new(Text::protein(&text)), &pattern, |i, at, _| found.push((i, at.offset())))?;
        blast.seeds(&cut, &pattern, |i, at, _| on_cut.push((i, at.offset())))?;
        found.sort_unstable();
        on_cut.sort_unstable();
        prop_assert_eq!((&found, &on_cut), (&expected, &expected));
    }

    #[test]
    fn swift_reports_epsilon_matches_and_overlaps_every_one(
        strings in related(2..4, 2, 24), min_len in 1_usize..22, percent in 0_usize..=25,
    ) {
        let (pattern, sequences) = strings.split_first().unwrap();
        let found = swift(&fm(sequences), pattern, min_len, percent);
        prop_assert_eq!(&swift(&cut(sequences), pattern, min_len, percent), &found);
        for at in &found {
            let part = oriented(&pattern[at.pattern_range()], at.strand());
            let errors = naive::between(&part, &sequences[at.position().sequence()][at.range()], Distance::Edit);
            prop_assert_eq!(errors, Some(at.errors()));
            prop_assert!(part.len() >= min_len && at.errors() <= part.len() * percent / 100);
        }
        let meet = |a: Range<usize>, b: Range<usize>| a.start < b.end && b.start < a.end;
        for (strand, sequence) in Strand::BOTH.into_iter().flat_map(|s| (0..sequences.len()).map(move |n| (s, n))) {
            let (pattern, text) = (oriented(pattern, strand), &sequences[sequence]);
            let here: Vec<_> = found.iter().filter(|at| (at.strand(), at.position().sequence()) == (strand, sequence)).collect();
            for (i, j) in (0..pattern.len()).flat_map(|i| (0..text.len()).map(move |j| (i, j))) {
                let most = (pattern.len() - i) * percent / 100;
                let matrix = naive::rows(&pattern[i..], &text[j..], (0..=text.len() - j).collect());
                for (len, row) in matrix.take_while(|row| row.iter().any(|&e| e <= most)).enumerate().skip(min_len) {
                    for width in (0..row.len()).filter(|&width| row[width] <= len * percent / 100) {
                        let overlaps = |at: &&LocalMatch| meet(rows(at, pattern.len()), i..i + len) && meet(at.range(), j..j + width);
                        prop_assert!(here.iter().any(overlaps), "{strand} {i}+{len} {j}+{width}");
                    }
                }
            }
        }
    }

    #[test]
    fn the_chain_is_the_best_of_all_subsets(strings in related(2..3, 4, 20), penalty in 0_u32..8) {
        let mut matches = swift(&fm(&strings[1..]), &strings[0], 6, 10);
        matches.truncate(9);
        let chain = split_alignment(matches.clone(), penalty);
        matches.sort_by_key(|part| part.pattern_range().end);
        let subset = |bits: usize| Vec::from_iter((0..matches.len()).filter(|i| bits >> i & 1 == 1).map(|i| &matches[i]));
        let best = (0..1 << matches.len()).filter_map(|bits| chain_score(&subset(bits), penalty.into())).max();
        prop_assert_eq!(chain_score(&Vec::from_iter(&chain), penalty.into()), best);
    }
}

#[test]
fn a_long_match_is_reported_once_and_a_very_long_one_is_covered() {
    let text = random_dna(7, 80_000);
    let pattern: Vec<u8> = text.chunks(100).flat_map(|part| &part[1..]).copied().collect();
    let index = fm(&[text]);
    let once = swift(&index, &pattern[..19_800], 100, 5);
    assert_eq!(Vec::from_iter(once.iter().map(|at| (at.range(), at.errors()))), [(1..20_000, 199)]);
    let pieces = swift(&index, &pattern, 100, 5);
    assert!(pieces.len() <= 3);
    assert!(
        (0..pattern.len()).all(|at| pieces.iter().any(|piece| piece.pattern_range().contains(&at)))
    );
}

#[test]
fn bad_parameters_are_refused() {
    let (index, good) = (fm(&[]), scoring([1, 3, 5, 2]));
    for search in [
        Swift::new(0, 5.0),
        Swift::new(50, 26.0),
        Swift::new(50, 5.0).q(16),
        Swift::new(50, 5.0).q(0),
    ] {
        assert!(search.search(&index, "ACGT", drop).is_err());
    }
    assert!(Swift::new(50, 5.0).q(15).search(&index, "ACGT", drop).is_ok());
    assert!(BwtSw::new(good.clone(), 0).search(&index, "ACGT", drop).is_err());
    assert!(BwtSw::new(scoring([1, 3, 5, 0]), 9).search(&index, "ACGT", drop).is_err());
    assert!(BwtSw::new(good.clone(), 9).search(&FmIndex::new("words"), "ACGT", drop).is_err());
    assert!(Blast::new(good, 9).q(0).search(&index, "ACGT", drop).is_err());
}
