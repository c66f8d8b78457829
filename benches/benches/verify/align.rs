//! Local alignment with affine gaps and traceback. An element is an alignment.

use criterion::{Criterion, Throughput};
use doocot_benches::random;
use doocot_verify::{AlignMode, Aligner, Alphabet, Scoring, SubstitutionMatrix};

const PAIRS: usize = 20;

pub fn bench(criterion: &mut Criterion, genome: &[u8]) {
    let mut random = random(3);
    let reads = [(); PAIRS].map(|()| {
        let window = &genome[random(genome.len() - 500)..][..500];
        (crate::mutated(&window[175..], 150, 8, &mut random), window.to_vec())
    });
    let mut protein = || (0..300).map(|_| b"ACDEFGHIKLMNPQRSTVWY"[random(20)]).collect();
    let proteins = [(); PAIRS].map(|()| (protein(), protein()));

    for (name, matrix, gap_open, pairs) in [
        ("DNA, 150 by 500", SubstitutionMatrix::uniform(Alphabet::Dna, 1, -4), 6, reads),
        ("BLOSUM62, 300 by 300", SubstitutionMatrix::blosum62(), 11, proteins),
    ] {
        let mut group = criterion.benchmark_group(format!("align/{name}"));
        group.throughput(Throughput::Elements(PAIRS as u64));
        let mut aligner =
            Aligner::new(Scoring::affine(matrix.clone(), gap_open, 1), AlignMode::Local);
        let mut ours = || pairs.each_ref().map(|(a, b)| aligner.align(a, b).unwrap().score());
        group.bench_function("Aligner", |b| b.iter(&mut ours));

        #[cfg(feature = "verify-peers")]
        {
            let is_dna = matrix.alphabet() == Alphabet::Dna;
            let score = |a: u8, b: u8| match is_dna {
                true => [-4, 1][usize::from(a == b)],
                false => bio::scores::blosum62(a, b),
            };
            // Its opening cost includes the first symbol of the gap.
            let first_symbol = i32::from(gap_open) + 1;
            let mut peer = bio::alignment::pairwise::Aligner::new(-first_symbol, -1, score);
            let mut theirs = || pairs.each_ref().map(|(a, b)| i64::from(peer.local(a, b).score));
            assert_eq!(theirs(), ours());
            group.bench_function("rust-bio", |b| b.iter(&mut theirs));
        }
    }
}
