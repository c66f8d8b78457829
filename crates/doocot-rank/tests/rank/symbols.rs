use doocot_rank::cpu::InstructionSet;
use doocot_rank::{DnaRank, InterleavedRank, WaveletRank};
use proptest::prelude::*;

use crate::{codes, config, indices, reopened};

type Query = (u8, usize);

/// Calls `visit` with each index and the count of every byte before it.
fn each_prefix(codes: &[u8], mut visit: impl FnMut(usize, &[usize; 256])) {
    let mut counts = [0; 256];
    for index in indices(codes.len()) {
        visit(index, &counts);
        codes.get(index).into_iter().for_each(|&code| counts[usize::from(code)] += 1);
    }
}

/// Queries for the symbol at each index and for one that may be absent, and their answers.
fn queries(codes: &[u8]) -> (Vec<Query>, Vec<(usize, usize)>) {
    let (mut queries, mut ranks) = (Vec::new(), Vec::new());
    each_prefix(codes, |index, counts| {
        for symbol in [codes.get(index).copied().unwrap_or(0), index as u8] {
            ranks.push((queries.len(), counts[usize::from(symbol)]));
            queries.push((symbol, index));
        }
    });
    (queries, ranks)
}

fn check_interleaved<const SYMBOLS: usize>(codes: &[u8]) {
    let built = reopened(&InterleavedRank::<SYMBOLS>::new(codes).unwrap());
    assert_eq!(built.len(), codes.len());
    let mut all = Vec::new();
    each_prefix(codes, |index, counts| {
        assert_eq!(built.rank_all(index), counts[..SYMBOLS]);
        assert_eq!(built.get(index), codes.get(index).copied());
        all.push((all.len(), built.rank_all(index)));
    });
    let (queries, expected) = queries(codes);
    for set in InstructionSet::available() {
        let (mut found, mut found_all) = (Vec::new(), Vec::new());
        set.scope(|| {
            built.rank_batch(&queries, |place, rank| found.push((place, rank)));
            built.rank_all_batch(&indices(codes.len()), |place, r| found_all.push((place, r)));
        });
        assert_eq!((&found, &found_all), (&expected, &all));
    }
}

fn check_wavelet(codes: &[u8]) {
    let built = reopened(&WaveletRank::new(codes));
    assert_eq!(built.len(), codes.len());
    each_prefix(codes, |index, counts| {
        let code = codes.get(index).copied();
        assert_eq!(built.get(index), code);
        assert_eq!(built.get_with_rank(index), code.map(|c| (c, counts[usize::from(c)])));
        if index % 15 == 0 {
            assert_eq!(&built.rank_all(index), counts);
        }
    });
    let (queries, expected) = queries(codes);
    assert!(queries.iter().zip(&expected).all(|(&(s, i), &(_, rank))| built.rank(s, i) == rank));
    for set in InstructionSet::available() {
        let mut found = Vec::new();
        set.scope(|| built.rank_batch(&queries, |place, rank| found.push((place, rank))));
        assert_eq!(found, expected);
    }
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn interleaved_dictionaries_count(two in codes(2), dna in codes(4), five in codes(5), protein in codes(24)) {
        check_interleaved::<2>(&two);
        check_interleaved::<4>(&dna);
        check_interleaved::<5>(&five);
        check_interleaved::<24>(&protein);
    }

    #[test]
    fn the_wavelet_matrix_counts(codes in prop_oneof![codes(1), codes(5), codes(100), codes(256)]) {
        check_wavelet(&codes);
    }
}

#[test]
fn lengths_at_the_borders_of_blocks() {
    for len in [0, 1, 64, 127, 128, 191, 192, 193, 384, 448] {
        for code in [0, 3] {
            check_interleaved::<4>(&vec![code; len]);
            check_wavelet(&vec![code; len]);
        }
    }
}

#[test]
fn one_symbol_fills_superblocks_past_24_bits() {
    let len = 19_000_000;
    let dna = reopened(&DnaRank::new(&vec![2; len]).unwrap());
    assert!((0..=len).step_by(61).all(|index| dna.rank_all(index) == [0, 0, index, 0]));
}

#[test]
#[ignore = "takes 1.5 GB"]
fn ranks_pass_32_bits() {
    let len = (1 << 32) + 100_000;
    assert_eq!(DnaRank::new(&vec![0; len]).unwrap().rank(0, len - 1), len - 1);
}

#[test]
fn a_code_outside_the_alphabet_is_named() {
    let error = DnaRank::new(&[0, 3, 4, 9]).unwrap_err();
    assert_eq!(error.index(), 2);
    assert!(error.to_string().starts_with("the code 4 at index 2"));
}
