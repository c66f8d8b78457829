use std::ops::RangeInclusive;

use doocot_store::cpu::InstructionSet;
use doocot_verify::Operation::{Deletion, Insertion, Match, SoftClip};
use doocot_verify::{
    AlignError, AlignMode, Aligner, Alignment, Alphabet, Scoring, SubstitutionMatrix, Symbol,
};
use proptest::prelude::*;

use crate::naive::{EVERY_DIAGONAL, alphabets, cases, related};

const NONE: i64 = i64::MIN / 4;

/// What it costs to leave out these many symbols at one end, if the mode allows it.
fn cost_of_leaving(mode: AlignMode, pattern: usize, text: usize) -> Option<i64> {
    match mode {
        AlignMode::Global => (pattern == 0 && text == 0).then_some(0),
        AlignMode::SemiGlobal => (pattern == 0).then_some(0),
        AlignMode::Overlap => (pattern == 0 || text == 0).then_some(0),
        AlignMode::Clipped(penalty) if pattern > 0 => Some(penalty.into()),
        _ => Some(0),
    }
}

/// Gotoh's three matrices, cell by cell.
fn best_score(
    scoring: &Scoring,
    mode: AlignMode,
    pattern: &[Symbol],
    text: &[Symbol],
    diagonals: RangeInclusive<isize>,
) -> Option<i64> {
    let (open, extend) = (i64::from(scoring.gap_open()), i64::from(scoring.gap_extend()));
    let mut cells = vec![vec![[NONE; 3]; text.len() + 2]; pattern.len() + 2];
    let mut best = NONE;
    for i in 0..=pattern.len() {
        for j in (0..=text.len()).filter(|&j| diagonals.contains(&(j as isize - i as isize))) {
            let (corner, above, left) = (cells[i][j], cells[i][j + 1], cells[i + 1][j]);
            let insertion = above[1].max(above[0] - open) - extend;
            let deletion = left[2].max(left[0] - open) - extend;
            let mut score = cost_of_leaving(mode, i, j).map_or(NONE, |cost| -cost);
            if i > 0 && j > 0 {
                let pair = scoring.matrix().score(pattern[i - 1], text[j - 1]);
                score = score.max(corner[0] + i64::from(pair));
            }
            score = score.max(insertion).max(deletion);
            cells[i + 1][j + 1] = [score, insertion, deletion];
            if let Some(cost) = cost_of_leaving(mode, pattern.len() - i, text.len() - j) {
                best = best.max(score - cost);
            }
        }
    }
    (best > NONE / 2).then_some(best)
}

/// Checks that the steps fit mode and band, add up to the score, and leave no gap that could move
/// to the left.
pub(crate) fn check_path(
    alignment: &Alignment,
    scoring: &Scoring,
    mode: AlignMode,
    pattern: &[Symbol],
    text: &[Symbol],
    diagonals: RangeInclusive<isize>,
) {
    let (mut i, mut j) = (alignment.pattern_range().start, alignment.text_range().start);
    let mut score = -cost_of_leaving(mode, i, j).expect("a start that the mode allows");
    let pair = |i: usize, j: usize| i64::from(scoring.matrix().score(pattern[i], text[j]));
    let mut after_match = false;
    for run in alignment.cigar().iter().filter(|run| run.operation() != SoftClip) {
        let before = (i, j);
        match run.operation() {
            Insertion => i += run.len(),
            Deletion => j += run.len(),
            _ => (i, j) = (i + run.len(), j + run.len()),
        }
        assert!(diagonals.contains(&(j as isize - i as isize)));
        if run.operation() == Match {
            score += (1..=run.len()).map(|back| pair(i - back, j - back)).sum::<i64>();
        } else {
            score -= i64::from(scoring.gap_open());
            score -= run.len() as i64 * i64::from(scoring.gap_extend());
            assert!(!after_match || pair(i - 1, j - 1) < pair(before.0 - 1, before.1 - 1));
        }
        after_match = run.operation() == Match;
    }
    assert_eq!((i, j), (alignment.pattern_range().end, alignment.text_range().end));
    score -= cost_of_leaving(mode, pattern.len() - i, text.len() - j).expect("an allowed end");
    assert_eq!(score, alignment.score());
    assert_eq!(alignment.cigar().pattern_len(), pattern.len());
}

fn scorings() -> impl Strategy<Value = Scoring> {
    let uniform = (alphabets(), 0..4_i16, -6..0_i16, 0..8_u16, 0..3_u16, 0..4_u8).prop_map(
        |(alphabet, equal, unequal, open, extend, large)| {
            // Large scores take the path with four bytes a cell.
            let scale = if large == 0 { 500 } else { 1 };
            let matrix = SubstitutionMatrix::uniform(alphabet, equal * scale, unequal * scale);
            Scoring::affine(matrix, open * scale as u16, extend * scale as u16)
        },
    );
    let lopsided =
        SubstitutionMatrix::from_fn(Alphabet::Dna, |a, b| i16::from(a % 5) - i16::from(b % 7));
    prop_oneof![
        4 => uniform,
        1 => alphabets().prop_map(Scoring::unit),
        1 => Just(Scoring::affine(SubstitutionMatrix::blosum62(), 11, 1)),
        1 => Just(Scoring::linear(lopsided, 2)),
    ]
}

fn modes() -> impl Strategy<Value = AlignMode> {
    let fixed = [AlignMode::Global, AlignMode::SemiGlobal, AlignMode::Local, AlignMode::Overlap];
    (0..6_usize, 0..9_u16)
        .prop_map(move |(n, p)| fixed.get(n).copied().unwrap_or(AlignMode::Clipped(p)))
}

proptest! {
    #![proptest_config(cases(1500))]

    #[test]
    fn alignments_are_optimal_and_left_aligned(
        scoring in scorings(), mode in modes(), (pattern, text) in related(90, 30), swap: bool,
        diagonals in prop_oneof![
            Just(EVERY_DIAGONAL),
            (-40..30_isize, -1..90_isize).prop_map(|(low, more)| low..=low + more),
            (-3..3_isize, 0..3_isize).prop_map(|(low, more)| low..=low + more),
        ],
    ) {
        let alphabet = scoring.matrix().alphabet();
        let (pattern, text) = if swap { (text, pattern) } else { (pattern, text) };
        let (pattern, text) = (alphabet.encode_all(pattern), alphabet.encode_all(text));
        let expected = best_score(&scoring, mode, &pattern, &text, diagonals.clone());
        let mut aligner = Aligner::new(scoring.clone(), mode);
        // What an earlier call leaves behind must not matter.
        aligner.align_symbols(&text, &text).unwrap();
        let results: Vec<_> = InstructionSet::available()
            .map(|set| set.scope(|| aligner.align_in_band(&pattern, &text, diagonals.clone()).cloned()))
            .collect();
        prop_assert!(results.iter().all(|result| *result == results[0]));
        prop_assert_eq!(results[0].as_ref().ok().map(Alignment::score), expected);
        if let Ok(alignment) = &results[0] {
            check_path(alignment, &scoring, mode, &pattern, &text, diagonals);
        }
    }
}

#[test]
fn a_mismatch_wins_over_an_insertion_at_either_end() {
    let mut aligner = Aligner::new(Scoring::unit(Alphabet::Dna), AlignMode::SemiGlobal);
    let alignment = aligner.align("CCGATTACAGG", "TTTTGATTACATTTT").unwrap();
    assert_eq!((alignment.cigar().to_string(), alignment.text_range()), ("11M".into(), 2..13));
}

#[test]
fn proteins_align_locally_under_blosum62() {
    let mut aligner =
        Aligner::new(Scoring::linear(SubstitutionMatrix::blosum62(), 5), AlignMode::Local);
    let alignment = aligner.align("PPHEAGWW", "CCHEGWYCC").unwrap();
    assert_eq!(alignment.to_string(), "HEAGWW\n|| ||.\nHE-GWY");
    assert_eq!(alignment.cigar().to_string(), "2S2M1I3M");
    assert_eq!((alignment.score(), alignment.errors()), (8 + 5 - 5 + 6 + 11 + 2, 2));
}

#[test]
fn a_matrix_that_is_too_large_is_refused_but_its_band_is_not() {
    let long = Alphabet::Dna.encode_all("ACGT".repeat(10_000));
    let mut aligner = Aligner::new(Scoring::unit(Alphabet::Dna), AlignMode::Global);
    assert!(matches!(aligner.align_symbols(&long, &long), Err(AlignError::TooLarge { .. })));
    assert_eq!(aligner.align_in_band(&long, &long[1..], -2..=2).unwrap().errors(), 1);
    assert!(matches!(
        aligner.align_in_band(&long, &long, 1..=2),
        Err(AlignError::OutsideBand { .. })
    ));
}
