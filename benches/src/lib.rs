//! What the benchmarks share: the workload's files, random numbers and short Criterion runs.

use std::path::PathBuf;
use std::time::Duration;

use criterion::Criterion;

/// A file that `make-data` has written.
pub fn data(name: &str) -> PathBuf {
    let default = || std::env::home_dir().expect("a home folder").join(".cache/mapping-bench");
    std::env::var_os("DOOCOT_BENCH_DATA").map_or_else(default, PathBuf::from).join(name)
}

/// The sequences of one of the workload's FASTA files, in upper case.
pub fn sequences(name: &str) -> Vec<Vec<u8>> {
    let file = std::fs::read(data(name)).expect("the workload; run benches/make-data");
    let mut sequences: Vec<Vec<u8>> = Vec::new();
    for line in file.split(|&byte| byte == b'\n') {
        match sequences.last_mut() {
            Some(last) if !line.starts_with(b">") => last.extend(line.to_ascii_uppercase()),
            _ => sequences.push(Vec::new()),
        }
    }
    sequences
}

/// A seeded source of numbers, each below the bound that it is called with (SplitMix64).
pub fn random(mut state: u64) -> impl FnMut(usize) -> usize {
    move |bound| {
        state = state.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (state ^ (state >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        ((u128::from(mixed ^ (mixed >> 31)) * bound as u128) >> 64) as usize
    }
}

/// Criterion with ten samples in a second, since each sample already holds many queries.
pub fn short_runs() -> Criterion {
    Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(300))
        .measurement_time(Duration::from_secs(1))
}
