//! Every structure against sorting and scanning.

mod arrays;
mod gapped;
mod substrings;
mod traversal;

use doocot_store::{Persist, Reader};
use doocot_suffix::{Alphabet, Symbol, Text};
use proptest::prelude::*;

fn config(cases: u32) -> ProptestConfig {
    ProptestConfig { cases, failure_persistence: None, ..ProptestConfig::default() }
}

/// Tandem repeats of a few letters, among them the first, the last and the unknown one.
fn sequence(letters: &'static [u8]) -> impl Strategy<Value = Vec<u8>> {
    let unit = prop::collection::vec(prop::sample::select(letters), 1..5);
    let repeat = (unit, prop_oneof![12 => 1..3_usize, 1 => 3..40_usize]);
    prop::collection::vec(repeat, 0..7)
        .prop_map(|repeats| repeats.iter().flat_map(|(unit, times)| unit.repeat(*times)).collect())
}

fn text_over(alphabet: Alphabet, letters: &'static [u8]) -> impl Strategy<Value = Text> {
    prop::collection::vec(sequence(letters), 0..5)
        .prop_map(move |sequences| Text::from_sequences(alphabet, sequences))
}

fn text() -> impl Strategy<Value = Text> {
    prop_oneof![
        text_over(Alphabet::Dna, b"AAACGTTN"),
        text_over(Alphabet::Dna, b"AT"),
        text_over(Alphabet::Protein, b"ACYX"),
        text_over(Alphabet::Bytes, b"\0a$\xFF"),
        text_over(Alphabet::Bytes, b"\0a\xFD"),
    ]
}

/// The symbols from each offset to the end of its sequence.
fn suffixes(text: &Text) -> Vec<Vec<Symbol>> {
    (0..text.len()).map(|start| (start..).map_while(|offset| text.get(offset)).collect()).collect()
}

fn reopened<P: Persist>(value: &P) -> P {
    Reader::from_bytes(&value.to_bytes()).unwrap().load().unwrap()
}
