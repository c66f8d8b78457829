use doocot_analysis::{AnalysisError, Distance, GenomeMappabilityScore, Mappability};
use doocot_fm::FmIndex;
use doocot_map::{Mapper, Options};
use doocot_store::cpu::InstructionSet;
use doocot_text::reverse_complement;
use proptest::prelude::*;

use crate::naive::{self, config, cut, fm, random_dna, related};

fn frequencies(sequences: &[Vec<u8>], q: usize, k: usize, distance: Distance) -> Vec<Vec<u32>> {
    let strands: Vec<_> =
        sequences.iter().flat_map(|s| [s.clone(), reverse_complement(s)]).collect();
    let count = |gram: &[u8], text: &[u8]| match distance {
        Distance::Edit => naive::runs(&naive::landscape(gram, text, distance), k).len(),
        Distance::Hamming => {
            text.windows(q).filter(|other| naive::between(gram, other, distance) <= Some(k)).count()
        }
    };
    let frequency = |gram| strands.iter().map(|text| count(gram, text) as u32).sum();
    sequences.iter().map(|sequence| sequence.windows(q).map(frequency).collect()).collect()
}

fn all(mappability: Result<Mappability, AnalysisError>, count: usize) -> Vec<Vec<u32>> {
    let mappability = mappability.unwrap();
    (0..count).map(|sequence| mappability.frequencies(sequence).to_vec()).collect()
}

/// Runs on one thread, since a scope holds only there.
fn with_instructions<R: Send>(set: InstructionSet, work: impl FnOnce() -> R + Send) -> R {
    #[cfg(feature = "rayon")]
    return rayon::ThreadPoolBuilder::new()
        .num_threads(1)
        .build()
        .unwrap()
        .install(|| set.scope(work));
    #[cfg(not(feature = "rayon"))]
    set.scope(work)
}

proptest! {
    #![proptest_config(config(100))]

    #[test]
    fn short_grams_have_their_frequencies(
        sequences in related(0..4, 3, 30), q in 1_usize..26, k in 0_usize..5, distance in naive::distance(),
    ) {
        let k = k.min(q - 1);
        let expected = frequencies(&sequences, q, k, distance);
        prop_assert_eq!(&all(Mappability::new(&fm(&sequences), q, k, distance), sequences.len()), &expected);
        prop_assert_eq!(&all(Mappability::new(&cut(&sequences), q, k, distance), sequences.len()), &expected);
    }

    #[test]
    fn pileup_is_the_mean_of_the_covering_grams(sequences in related(1..2, 3, 30), q in 1_usize..20) {
        let mappability = Mappability::new(&fm(&sequences), q, 0, Distance::Hamming).unwrap();
        let values: Vec<f64> = mappability.values(0).collect();
        prop_assert_eq!(mappability.pileup(0).len(), sequences[0].len());
        for (at, mean) in mappability.pileup(0).enumerate() {
            let covering = &values[(at + 1).saturating_sub(q).min(values.len())..values.len().min(at + 1)];
            prop_assert!((mean - covering.iter().sum::<f64>() / covering.len().max(1) as f64).abs() < 1e-9);
        }
    }
}

proptest! {
    #![proptest_config(config(16))]

    #[test]
    fn grams_around_a_word_have_their_frequencies(
        sequences in related(2..3, 2, 100), q in 62_usize..68, k in 0_usize..5, distance in naive::distance(),
    ) {
        let found = all(Mappability::new(&fm(&sequences), q, k, distance), 2);
        prop_assert_eq!(found, frequencies(&sequences, q, k, distance));
    }
}

/// The cut trie has seeds of two bases, so these buckets are merged and split.
#[test]
fn large_buckets_count_alike_with_every_instruction_set() {
    let mut genome = b"AAC".repeat(900);
    let noise = random_dna(1, 2 * genome.len());
    for (base, noise) in genome.iter_mut().zip(noise.chunks(2)) {
        *base = if noise[0] == b'A' { noise[1] } else { *base };
    }
    let sequences = [genome[..2000].to_vec(), reverse_complement(&genome[2000..])];
    for (q, k) in [(14, 1), (19, 2)] {
        let expected = frequencies(&sequences, q, k, Distance::Hamming);
        for set in InstructionSet::available() {
            let found = with_instructions(set, || {
                Mappability::new(&cut(&sequences), q, k, Distance::Hamming)
            });
            assert_eq!(all(found, 2), expected, "{set:?}");
        }
    }
}

#[test]
fn copies_in_distant_tasks_are_counted_and_progress_ends() {
    let unit = random_dna(5, 20_000);
    let index = fm(&[[&unit[..], b"NN", &unit].concat()]);
    for distance in [Distance::Hamming, Distance::Edit] {
        let mut last = (0, 1);
        let builder = Mappability::builder(40, 1).distance(distance);
        let found = all(builder.progress(|done, total| last = (done, total)).build(&index), 1);
        assert!(found[0][..19_961].iter().chain(&found[0][20_002..]).all(|&count| count == 2));
        assert!(found[0][19_962..20_001].iter().all(|&count| count == 0));
        assert_eq!(last.0, last.1);
    }
}

#[test]
fn the_score_falls_with_the_copies_and_does_not_depend_on_the_cut() {
    let [unique, repeat] = [1, 2].map(|seed| random_dna(seed, 600));
    let index = fm(&[[&unique[..], &repeat, &[b'N'; 100]].concat(), repeat]);
    let mapper = Mapper::new(&index, Options::new().error_percent(10.0)).unwrap();
    let score = GenomeMappabilityScore::new(40).step(3);
    let whole = score.scores(&mapper, 0, 0..1300).unwrap();
    let mean = |scores: &[f64]| scores.iter().sum::<f64>() / scores.len() as f64;
    assert!(mean(&whole[..560]) > 99.0);
    // Half of the reads go to the right copy, and the mapper gives each even odds.
    assert!((18.0..32.0).contains(&mean(&whole[650..1150])));
    assert_eq!(mean(&whole[1250..]), 0.0);
    assert_eq!(score.scores(&mapper, 0, 577..701).unwrap(), whole[577..701]);
    assert!(mean(&score.clone().error_percent(30.0).scores(&mapper, 0, 0..500).unwrap()) < 10.0);
    assert!(score.scores(&mapper, 0, 0..1301).is_err() && score.scores(&mapper, 2, 0..0).is_err());
    assert!(score.step(0).scores(&mapper, 0, 0..1).is_err());
}

#[test]
fn bad_parameters_are_named() {
    let message = |index: &FmIndex, q, k| {
        Mappability::new(index, q, k, Distance::Edit).unwrap_err().to_string()
    };
    let index = fm(&[b"ACGT".to_vec()]);
    assert_eq!(message(&index, 0, 0), "the q-gram length must be from 1 to 50000, not 0");
    assert_eq!(message(&index, 4, 4), "the error limit must be from 0 to 3, not 4");
    assert!(message(&FmIndex::new("words"), 4, 1).contains("Dna"));
}
