//! Every dictionary against counting.

mod bits;
mod symbols;

use doocot_store::{Persist, Reader};
use proptest::prelude::*;

fn config() -> ProptestConfig {
    ProptestConfig { cases: 48, failure_persistence: None, ..ProptestConfig::default() }
}

/// Codes below `symbols`, as single ones and as runs that fill whole blocks.
fn codes(symbols: usize) -> impl Strategy<Value = Vec<u8>> {
    let run = (0..symbols, prop_oneof![30 => 1..3_usize, 1 => 60..600_usize]);
    prop::collection::vec(run, 0..150)
        .prop_map(|runs| runs.iter().flat_map(|&(code, len)| vec![code as u8; len]).collect())
}

/// Every index, and some past the end.
fn indices(len: usize) -> Vec<usize> {
    (0..len + 3).chain([len + 1000, usize::MAX]).collect()
}

fn reopened<P: Persist>(value: &P) -> P {
    Reader::from_bytes(&value.to_bytes()).unwrap().load().unwrap()
}
