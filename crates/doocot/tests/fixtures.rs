//! Files of every kind in format version 1. They never change, and must always give these answers.

use std::path::PathBuf;

use doocot::fm::{BidirectionalFmIndex, FmIndex, SearchScheme};
use doocot::rank::{BitRank, DnaRank, WaveletRank};
use doocot::store::Persist;
use doocot::suffix::{EnhancedSuffixArray, GappedQGramIndex, LcpArray, SuffixTree};
use doocot::{Distance, Index, IndexKind, Position, Text, TextIndex};

fn fixture(name: &str) -> PathBuf {
    PathBuf::from_iter([env!("CARGO_MANIFEST_DIR"), "tests/fixtures/v1", name])
}

fn open<P: Persist>(name: &str) -> P {
    P::open(fixture(name)).unwrap()
}

/// The text of the DNA files.
fn genome() -> Text {
    doocot::io::Reference::open(fixture("genome.fa")).unwrap().into_text()
}

fn sequences(text: &Text) -> Vec<(&str, Vec<u8>)> {
    (0..text.sequence_count()).map(|i| (text.name(i), text.sequence(i))).collect()
}

/// Compares the index's text, and where it finds substrings, with the text itself.
fn check(index: &impl TextIndex, text: &Text) {
    let expected = sequences(text);
    assert_eq!(sequences(index.text()), expected);
    let alphabet = text.alphabet();
    for len in [1, 3, 9] {
        for pattern in expected.iter().flat_map(|(_, letters)| letters.windows(len).step_by(5)) {
            let is_known = pattern.iter().all(|&letter| alphabet.is_known(alphabet.encode(letter)));
            let mut places = Vec::new();
            for (sequence, (_, letters)) in expected.iter().enumerate().filter(|_| is_known) {
                let starts = (0..letters.len()).filter(|&at| letters[at..].starts_with(pattern));
                places.extend(starts.map(|at| Position::new(sequence, at)));
            }
            assert_eq!(index.locate(pattern), places);
        }
    }
}

#[test]
fn the_indices_of_the_mapper_find_and_map() {
    for kind in [IndexKind::Fm, IndexKind::SuffixArray, IndexKind::QGram] {
        let index = Index::open(fixture(&format!("{kind}.doocot"))).unwrap();
        assert_eq!(index.kind(), kind);
        check(&index, &genome());

        let mut sites = Vec::new();
        let note = |_, site: doocot::Location<'_>| sites.push(site.to_string());
        doocot::find_all(&index, &["GATTACAGATCCGTTAGC"], 1, Distance::Edit, note).unwrap();
        assert_eq!(sites, ["0:100-118 + 18M 0", "2:50-69 - 8M1D10M 1"]);
    }
}

#[test]
fn the_other_indices_find() {
    check(&open::<BidirectionalFmIndex>("bidirectional.doocot"), &genome());
    check(&open::<EnhancedSuffixArray>("enhanced.doocot"), &genome());
    check(&open::<SuffixTree>("tree.doocot"), &genome());
    check(&open::<FmIndex>("fm-bytes.doocot"), &Text::from("panamabananas"));
    check(&open::<FmIndex>("fm-protein.doocot"), &Text::protein("MKVLAAGIVGXLLAAGKV"));

    let gapped: GappedQGramIndex = open("gapped.doocot");
    assert_eq!(gapped.locate("ACNT"), [Position::new(0, 0), Position::new(0, 4)]);
}

#[test]
fn the_bidirectional_index_extends_to_the_left() {
    let index: BidirectionalFmIndex = open("bidirectional.doocot");
    let (pattern, scheme) = ("CATTACAGATCCGTTAGC", SearchScheme::new(1));
    let found = scheme.locate(&index, pattern, Distance::Hamming);
    assert!(found.iter().map(|found| (found.range(), found.errors())).eq([(100..118, 1)]));
}

#[test]
fn the_parts_keep_their_values() {
    assert_eq!(sequences(&open("text.doocot")), sequences(&genome()));
    assert!(open::<LcpArray>("lcp.doocot").iter().eq([0, 0, 1, 1, 3, 3, 1, 0, 0, 0, 2, 2, 0, 0]));

    // These hold, at each i below 1,000: whether 3 divides it, i mod 4, and i mod 200.
    let bits: BitRank = open("bit-rank.doocot");
    let (bases, bytes): (DnaRank, WaveletRank) = (open("dna-rank.doocot"), open("wavelet.doocot"));
    for i in 0..=1000_usize {
        assert_eq!(bits.rank(i), i.div_ceil(3));
        assert_eq!(bases.rank(2, i), (i + 1) / 4);
        assert_eq!(bytes.rank(150, i), (i + 49) / 200);
    }
}
