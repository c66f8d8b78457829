//! The scan, the verification of candidates and the aligner. Each peer must give our results
//! before it is timed.

mod align;
mod candidates;
#[cfg(feature = "edlib")]
mod edlib;
mod scan;

use doocot_benches::{sequences, short_runs};

/// A copy with this many random mismatches, insertions and deletions, cut to `len` bases.
fn mutated(
    bases: &[u8],
    len: usize,
    edits: usize,
    random: &mut impl FnMut(usize) -> usize,
) -> Vec<u8> {
    let mut copy = bases[..len + edits].to_vec();
    for _ in 0..edits {
        let (place, base) = (random(len), b"ACGT"[random(4)]);
        match random(3) {
            0 => copy[place] = base,
            1 => copy.insert(place, base),
            _ => drop(copy.remove(place)),
        }
    }
    copy.truncate(len);
    copy
}

fn main() {
    // Without N, on which the libraries do not agree.
    let known = sequences("human.fa").into_iter().flatten().filter(|base| b"ACGT".contains(base));
    let genome: Vec<u8> = known.take(8_000_000).collect();
    let mut criterion = short_runs().configure_from_args();
    scan::bench(&mut criterion, &genome);
    candidates::bench(&mut criterion, &genome);
    align::bench(&mut criterion, &genome);
    criterion.final_summary();
}
