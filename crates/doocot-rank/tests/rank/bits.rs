use doocot_rank::cpu::InstructionSet;
use doocot_rank::{BitRank, LeveledBitRank, Persist, StoreError};
use doocot_store::{Reader, StoreErrorKind, Writer};
use proptest::prelude::*;

use crate::{codes, config, indices, reopened};

fn check<const LEVELS: usize, const WORDS: usize>(bits: &[bool]) {
    let built: LeveledBitRank<LEVELS, WORDS> = bits.iter().copied().collect();
    let mut ranks = vec![0];
    bits.iter().for_each(|&bit| ranks.push(ranks[ranks.len() - 1] + usize::from(bit)));
    let indices = indices(bits.len());
    let expected: Vec<_> = indices.iter().map(|&i| ranks[i.min(bits.len())]).enumerate().collect();
    for (&index, &(_, rank)) in indices.iter().zip(&expected) {
        assert_eq!((built.rank(index), built.get(index)), (rank, bits.get(index) == Some(&true)));
    }
    for set in InstructionSet::available() {
        let mut found = Vec::new();
        set.scope(|| reopened(&built).rank_batch(&indices, |place, r| found.push((place, r))));
        assert_eq!(found, expected);
    }
    assert_eq!(built.len(), bits.len());
}

fn check_layouts(bits: &[bool]) {
    check::<1, 2>(bits);
    check::<1, 8>(bits);
    check::<2, 3>(bits);
    check::<2, 8>(bits);
    check::<2, 64>(bits);
    check::<3, 2>(bits);
    check::<3, 5>(bits);
    check::<3, 8>(bits);
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn every_layout_counts(codes in codes(2)) {
        check_layouts(&codes.iter().map(|&code| code == 1).collect::<Vec<_>>());
    }
}

#[test]
fn full_blocks_and_superblocks_do_not_overflow() {
    for len in [0, 63, 64, 447, 448, 449, 496, 896, 140_000] {
        check_layouts(&vec![true; len]);
    }
    let len = 16_000_000;
    let ones = reopened(&BitRank::from_words(&vec![u64::MAX; len / 64], len));
    assert!((0..=len).step_by(61).all(|index| ones.rank(index) == index));
}

#[test]
fn words_are_cut_or_padded_to_the_length() {
    assert_eq!(BitRank::from_words(&[u64::MAX; 9], 70).rank(600), 70);
    assert_eq!(BitRank::from_words(&[u64::MAX], 1000).rank(1000), 64);
}

#[test]
#[ignore = "takes 1.2 GB"]
fn ranks_pass_32_bits() {
    let len = (1 << 32) + 100_000;
    let words = vec![u64::MAX; len / 64 + 1];
    assert_eq!(LeveledBitRank::<1>::from_words(&words, len).rank(len - 1), len - 1);
    assert_eq!(LeveledBitRank::<2>::from_words(&words, len).rank(len - 1), len - 1);
    assert_eq!(BitRank::from_words(&words, len).rank(len - 1), len - 1);
}

#[test]
fn another_layout_or_a_forged_count_is_refused() {
    struct Forged([u64; 8]);
    impl Persist for Forged {
        const KIND: &'static str = BitRank::KIND;

        fn write<'a>(&'a self, writer: &mut Writer<'a>) {
            writer.number("levels", 3);
            writer.number("block-words", 8);
            writer.number("len", 100);
            writer.array("blocks", &self.0);
        }

        fn read(reader: &Reader) -> Result<Self, StoreError> {
            Err(reader.damaged("blocks"))
        }
    }
    let load = |bytes: Vec<u8>| {
        let loaded = Reader::from_bytes(&bytes).unwrap().load::<BitRank>();
        loaded.map(|bits| bits.len()).map_err(|error| error.kind())
    };
    assert_eq!(load(Forged([0; 8]).to_bytes()), Ok(100));
    assert_eq!(load(Forged([1; 8]).to_bytes()), Err(StoreErrorKind::Damaged));
    let other = LeveledBitRank::<2>::from_words(&[], 5);
    assert_eq!(load(other.to_bytes()), Err(StoreErrorKind::Damaged));
}
