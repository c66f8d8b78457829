//! One suite that holds every index, as built and as read back from its file, to a naive suffix
//! trie: in its traversal, its batch methods and each search.

mod naive;
mod searches;
mod traversal;

use doocot_fm::{BidirectionalFmIndex, FmIndex};
use doocot_store::{Persist, Reader};
use doocot_suffix::{EnhancedSuffixArray, LazySuffixTree, QGramIndex, SuffixArray, SuffixTree};
use doocot_text::{Alphabet, Text};
use doocot_trie::{TextIndex, Trie};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::TestRunner;

use crate::naive::{Label, NaiveTrie};

const ALPHABETS: [Alphabet; 3] = [Alphabet::Dna, Alphabet::Protein, Alphabet::Bytes];

/// A text, and what to search in it. There is always a pattern.
struct Case {
    naive: NaiveTrie,
    patterns: Vec<Vec<u8>>,
    symbols: Vec<Label>,
    max_errors: usize,
}

impl Case {
    fn new(text: &Text, patterns: Vec<Vec<u8>>, max_errors: usize) -> Self {
        let symbols = patterns.iter().map(|pattern| text.alphabet().encode_all(pattern)).collect();
        Self { naive: NaiveTrie::new(text), patterns, symbols, max_errors }
    }
}

/// Runs and tandem repeats, with unknown letters and the least and greatest byte.
fn letters(max_repeats: usize) -> impl Strategy<Value = Vec<u8>> {
    let unit = vec(select(&b"AAAACCCGGTTaNXWY$\0\xff"[..]), 1..5);
    let repeat = (unit, select(&[1, 1, 1, 2, 5][..])).prop_map(|(unit, times)| unit.repeat(times));
    vec(repeat, 0..=max_repeats).prop_map(|repeats| repeats.concat())
}

/// Checks the border cases, then random ones. Each comes with a number from 0 to 3, by which
/// `check` varies the settings of its index.
fn for_each_case(check: impl Fn(&Text, usize, &Case)) {
    let long = "ACGTTGCAAT".repeat(7);
    let borders: [&[&str]; 6] =
        [&[], &[""], &["", "", ""], &["NNNNN"], &["AAAAAAA", "", "AAA", "A"], &[&long, &long]];
    for (number, sequences) in borders.into_iter().enumerate() {
        for alphabet in ALPHABETS {
            let text = Text::from_sequences(alphabet, sequences);
            let patterns = ["", "A", "N", "AAAA", "AAAA", "ANA", &long[1..68]].map(Vec::from);
            check(&text, number % 4, &Case::new(&text, patterns.to_vec(), 1 + number % 2));
        }
    }

    let excerpts = vec((any::<Index>(), 0..12usize, letters(1)), 1..5);
    let alphabets = prop_oneof![Just(Alphabet::Dna), select(&ALPHABETS[..])];
    let cases = (alphabets, vec(letters(7), 1..4), excerpts, 0..4usize, 0..4usize);
    let config = ProptestConfig { cases: 40, failure_persistence: None, ..Default::default() };
    let result =
        TestRunner::new(config).run(&cases, |(alphabet, sequences, excerpts, k, setting)| {
            // Excerpts with an insertion, which may span the end of a sequence.
            let joined = sequences.concat();
            let patterns = excerpts.into_iter().map(|(start, len, inserted)| {
                let rest = &joined[start.index(joined.len() + 1)..];
                let (head, tail) = rest[..len.min(rest.len())].split_at(len.min(rest.len()) / 2);
                [head, &inserted[..inserted.len() % 3], tail].concat()
            });
            let text = Text::from_sequences(alphabet, &sequences);
            check(&text, setting, &Case::new(&text, patterns.collect(), k));
            Ok(())
        });
    result.unwrap();
}

fn conforms(index: &impl TextIndex, case: &Case) {
    traversal::check(index, case);
    searches::check_exact(index, case);
    searches::check_approximate(index, case);
}

fn reopened<P: Persist>(index: &P) -> P {
    Reader::from_bytes(&index.to_bytes()).and_then(|reader| reader.load()).unwrap()
}

fn conforms_when_saved_too(index: &(impl TextIndex + Persist), case: &Case) {
    conforms(index, case);
    conforms(&reopened(index), case);
}

#[test]
fn fm_index() {
    for_each_case(|text, _, case| conforms_when_saved_too(&FmIndex::new(text), case));
}

#[test]
fn fm_index_with_other_settings() {
    for_each_case(|text, setting, case| {
        let (rate, depth, part_len) = [(1, 0, 1), (3, 2, 5), (7, 4, 1000), (64, 8, 16)][setting];
        let builder = FmIndex::builder().sampling_rate(rate).table_depth(depth).part_len(part_len);
        conforms_when_saved_too(&builder.build(text), case);
    });
}

#[test]
fn bidirectional_fm_index() {
    for_each_case(|text, _, case| {
        let built = BidirectionalFmIndex::new(text);
        for index in [reopened(&built), built] {
            conforms(&index, case);
            searches::check_schemes(&index, case);
        }
    });
}

#[test]
fn suffix_array() {
    for_each_case(|text, _, case| conforms_when_saved_too(&SuffixArray::new(text), case));
}

#[test]
fn enhanced_suffix_array() {
    for_each_case(|text, _, case| conforms_when_saved_too(&EnhancedSuffixArray::new(text), case));
}

#[test]
fn suffix_tree() {
    for_each_case(|text, _, case| conforms_when_saved_too(&SuffixTree::new(text), case));
}

#[test]
fn lazy_suffix_tree() {
    for_each_case(|text, _, case| {
        // Each check gets a tree in which no node is expanded yet.
        traversal::check(&LazySuffixTree::new(text), case);
        searches::check_exact(&LazySuffixTree::new(text), case);
        searches::check_approximate(&LazySuffixTree::new(text), case);
    });
}

fn q_gram_index(text: &Text, setting: usize, hybrid: bool) -> QGramIndex {
    let q = if text.alphabet() == Alphabet::Dna { [1, 2, 4, 6][setting] } else { 1 + setting % 2 };
    QGramIndex::builder().q(q).hybrid(hybrid).build(text).unwrap()
}

#[test]
fn q_gram_index_alone() {
    for_each_case(|text, setting, case| {
        let index = q_gram_index(text, setting, false);
        assert_eq!(index.max_depth(), Some(index.q()));
        conforms_when_saved_too(&index, case);
    });
}

#[test]
fn hybrid_q_gram_index() {
    for_each_case(|text, setting, case| {
        conforms(&QGramIndex::new(text), case);
        conforms_when_saved_too(&q_gram_index(text, setting, true), case);
    });
}
