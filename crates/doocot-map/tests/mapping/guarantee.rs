use doocot_map::{
    Distance, FilterKind, Fragments, MapError, Mapper, Mapping, Options, Orientation, Read, Report,
};
use doocot_store::cpu::InstructionSet;
use proptest::prelude::*;
use proptest::sample::select;

use crate::cases::{Random, index};
use crate::oracle::{Promise, check};

fn promises(max_errors: impl Strategy<Value = usize>) -> impl Strategy<Value = Promise> {
    let reports = select(
        &[Report::AnyBest, Report::AllBest, Report::All, Report::All, Report::Strata(2)][..],
    );
    let distances = select(&[Distance::Edit, Distance::Edit, Distance::Hamming][..]);
    (max_errors, distances, reports).prop_map(|(max_errors, distance, report)| Promise {
        max_errors,
        distance,
        report,
    })
}

fn options(promise: Promise) -> Options {
    Options::new().max_errors(promise.max_errors).distance(promise.distance).report(promise.report)
}

/// Checks the mappings, and that nothing but the reads and the options decides them.
fn map_and_check(sequences: &[Vec<u8>], reads: &[Vec<u8>], promise: Promise) {
    let index = index(sequences);
    let mapper = || Mapper::new(&index, options(promise)).unwrap();
    let mappings = mapper().map_batch(reads).unwrap();
    for (read, mapping) in reads.iter().zip(&mappings) {
        check(sequences, read, promise, mapping, false);
    }
    for set in InstructionSet::available() {
        let one_by_one: Vec<Mapping> =
            set.scope(|| reads.iter().map(|read| mapper().map(read).unwrap()).collect());
        assert_eq!(one_by_one, mappings, "{set:?}");
    }
    for name in ["pigeonhole", "pex", "approximate", "qgram"] {
        let filter: FilterKind = name.parse().unwrap();
        assert_eq!(mapper().with_filter(filter).map_batch(reads).unwrap(), mappings, "{filter}");
    }
}

/// Reads of mixed lengths. They are cut from the joined sequences, so some run over an end.
fn reads(
    random: &mut Random,
    sequences: &[Vec<u8>],
    count: usize,
    lens: [usize; 2],
    edits: usize,
) -> Vec<Vec<u8>> {
    let joined = sequences.concat();
    let read = |_| {
        let len = lens[0] + random.below(lens[1] - lens[0]);
        random.sample(&joined, len, edits)
    };
    (0..count).map(read).collect()
}

fn cases(default: u32) -> ProptestConfig {
    let cases = std::env::var("PROPTEST_CASES").map_or(default, |cases| cases.parse().unwrap());
    ProptestConfig {
        cases,
        failure_persistence: None,
        max_shrink_iters: 0,
        ..ProptestConfig::default()
    }
}

proptest! {
    #![proptest_config(cases(150))]

    #[test]
    fn short_reads_up_to_limits_past_their_length(seed: u64, promise in promises(0..7_usize)) {
        let mut random = Random(seed);
        let sequences = random.genome(200);
        map_and_check(&sequences, &reads(&mut random, &sequences, 8, [0, 26], promise.max_errors + 1), promise);
    }

    #[test]
    fn typical_reads(seed: u64, promise in promises(0..10_usize)) {
        let mut random = Random(seed);
        let sequences = random.genome(900);
        map_and_check(&sequences, &reads(&mut random, &sequences, 5, [30, 140], promise.max_errors + 1), promise);
    }

    #[test]
    fn mates_keep_their_locations(seed: u64, promise in promises(0..6_usize)) {
        let mut random = Random(seed);
        let sequences = random.genome(600);
        let reads = reads(&mut random, &sequences, 6, [0, 60], promise.max_errors);
        let pairs: Vec<_> = reads.chunks(2).map(|mates| [Read::new(&mates[0]), Read::new(&mates[1])]).collect();
        let orientation = [Orientation::Inward, Orientation::Outward, Orientation::Tandem][random.below(3)];
        let index = index(&sequences);
        let mapper = Mapper::new(&index, options(promise).rescue(random.below(2) == 0)).unwrap();
        mapper.worker().map_pairs(&pairs, &Fragments::new(orientation, 150.0, 25.0), |place, pair| {
            for (read, mapping) in pairs[place].iter().zip(pair.mates()) {
                let guaranteed = if mapping.is_rescued() { &Mapping::default() } else { mapping };
                check(&sequences, read.letters(), promise, guaranteed, true);
            }
            Ok::<_, MapError>(())
        }).unwrap();
    }
}

proptest! {
    #![proptest_config(cases(24))]

    #[test]
    fn wide_bands(seed: u64, promise in promises(8..45_usize)) {
        let mut random = Random(seed);
        let sequences = random.genome(1200);
        map_and_check(&sequences, &reads(&mut random, &sequences, 3, [150, 400], promise.max_errors + 5), promise);
    }

    /// So many locations that they are counted and not listed.
    #[test]
    fn reads_of_a_few_bases(seed: u64, distance in select(&[Distance::Edit, Distance::Hamming][..])) {
        let mut random = Random(seed);
        let sequences = random.genome(12_000);
        let promise = Promise { max_errors: 0, distance, report: Report::AnyBest };
        map_and_check(&sequences, &reads(&mut random, &sequences, 4, [1, 4], 0), promise);
    }

    /// So many copies that the filter leaves equal exact seeds behind.
    #[test]
    fn repeat_families(seed: u64, promise in promises(1..6_usize)) {
        let mut random = Random(seed);
        let family = random.bases(60);
        let sequences = [(0..400).flat_map(|_| random.sample(&family, 60, 9)).collect()];
        map_and_check(&sequences, &reads(&mut random, &sequences, 3, [14, 50], promise.max_errors), promise);
    }
}

#[test]
fn reads_of_three_thousand_bases_at_ten_percent() {
    let mut random = Random(7);
    let genome = random.bases(3600);
    let reads = [
        random.mutate(&genome[300..3300], 290),
        doocot_text::reverse_complement(random.mutate(&genome[..3000], 40)),
    ];
    for distance in [Distance::Edit, Distance::Hamming] {
        map_and_check(
            std::slice::from_ref(&genome),
            &reads,
            Promise { max_errors: 300, distance, report: Report::All },
        );
    }
}

/// Rabema's gold standard has two intervals here, although all seven ends are within five edits.
#[test]
fn a_run_that_rabema_cuts_is_two_locations() {
    // GRCh37, X:68153250-68153380.
    let sequences = [b"TTCCTTCCTTCCTTCCTTCCTTCCTTCCTTCCTTCCTTCCTTTCTTTCTTTCTTTCTTTCTTTCTT\
        TCTTTCTTTCTTTCTTTCTTTCTTTCTTTCTTTCTTTCTTTTTTCTTTTCTTTCTTTTTATTTTT"
        .to_vec()];
    let read = b"CCTCCTTCCTTCCTTCCTTCCTTCCCTTTCTTTCTTTCTTTCTTTCTTTC\
        TTTCTTTCTTTCTTTCTTTCTTTCTTTCTTTCTTTCTTTCTTTATTTTTC";
    let promise = Promise { max_errors: 5, distance: Distance::Edit, report: Report::All };
    map_and_check(&sequences, &[read.to_vec()], promise);
    let mapping = Mapper::new(&index(&sequences), options(promise)).unwrap().map(read).unwrap();
    let mut ends = Vec::from_iter(mapping.locations().map(|location| location.range().end));
    ends.sort_unstable();
    assert!(matches!(ends[..], [110..=111, 113..=116]), "{ends:?}");
}
