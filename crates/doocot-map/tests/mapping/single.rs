use doocot_fm::FmIndex;
use doocot_map::{MAX_READ_LEN, MapError, Mapper, Mapping, Options, Read, Report, Strand};
use doocot_text::reverse_complement;

use crate::cases::{Random, index};

fn map<'r>(genome: &[u8], options: Options, read: impl Into<Read<'r>>) -> Mapping {
    Mapper::new(&index(&[genome.to_vec()]), options).unwrap().map(read).unwrap()
}

fn other_base(base: u8) -> u8 {
    if base == b'A' { b'C' } else { b'A' }
}

#[test]
fn copies_share_the_primaries_evenly_and_lower_the_quality() {
    let mut random = Random(1);
    let repeat = random.bases(80);
    let genome: Vec<u8> =
        (0..4).flat_map(|_| [random.bases(120), repeat.clone()].concat()).collect();
    let index = index(&[genome]);
    let names: Vec<String> = (0..2000).map(|number| format!("read.{number}")).collect();
    let reads = names.iter().map(|name| Read::new(&repeat).with_name(name.as_bytes()));
    let mut primaries = [0; 4];
    for mapping in Mapper::new(&index, Options::new()).unwrap().map_batch(reads).unwrap() {
        assert_eq!((mapping.best_count(), mapping.quality(), mapping.locations().len()), (4, 1, 1));
        primaries[mapping.primary().unwrap().position().offset() / 200] += 1;
    }
    assert!(primaries.iter().all(|count| (430..570).contains(count)), "{primaries:?}");
}

#[test]
fn the_quality_of_the_deciding_base_sets_the_mapping_quality() {
    let read = Random(2).bases(60);
    let mut copy = read.clone();
    copy[10] = other_base(copy[10]);
    let genome = [read.clone(), vec![b'N'; 20], reverse_complement(copy)].concat();
    let quality = |deciding: u8| {
        let mut qualities = vec![b'I'; 60];
        qualities[10] = b'!' + deciding;
        let mapping = map(&genome, Options::new(), Read::new(&read).with_qualities(&qualities));
        assert_eq!((mapping.best_count(), mapping.next_count()), (1, 1));
        mapping.quality()
    };
    // (ε / 3) / (1 − ε), where ε includes the floor of 0.004.
    assert_eq!([quality(10), quality(20), quality(40)], [14, 23, 29]);
    assert_eq!(map(&read, Options::new(), &read).quality(), 60);
}

#[test]
fn a_tandem_repeat_is_one_location_of_low_quality() {
    let mapping = map(&b"AACG".repeat(60), Options::new(), &b"AACG".repeat(25));
    assert_eq!((mapping.best_count(), mapping.quality()), (1, 0));
}

#[test]
fn a_cap_and_a_strand_leave_locations_out() {
    let genome = b"GATTACAGGCNNGATTACAGGCNNGCCTGTAATC";
    let options = || Options::new().report(Report::All);
    let counts = |options| {
        let mapping = map(genome, options, "GATTACAGGC");
        (mapping.locations().len(), mapping.best_count(), mapping.is_capped())
    };
    assert_eq!(counts(options().max_locations(2)), (2, 3, true));
    assert_eq!(counts(options().max_locations(3)), (3, 3, false));
    assert_eq!(counts(options().strand(Strand::Reverse)), (1, 1, false));
}

#[test]
fn rescue_clips_an_adapter_and_opens_a_long_gap() {
    let genome = Random(3).bases(2000);
    let adapter: Vec<u8> = genome[570..600].iter().map(|&base| other_base(base)).collect();
    let tailed = reverse_complement([&genome[500..570], &adapter].concat());
    let gapped = [&genome[900..950], &genome[970..1020]].concat();
    assert!(map(&genome, Options::new(), &tailed).primary().is_none());

    let rescued = |read: &[u8]| map(&genome, Options::new().rescue(true), read);
    assert_eq!(rescued(&tailed).primary().unwrap().to_string(), "0:500-570 - 70M30S 0");
    let mapping = rescued(&gapped);
    let location = mapping.primary().unwrap();
    assert_eq!((location.offsets(), location.errors(), location.cigar().len()), (900..1020, 20, 3));
    assert!(mapping.is_rescued() && mapping.best_count() == 0 && mapping.quality() >= 30);
    assert!(rescued(&Random(4).bases(100)).primary().is_none());
    assert!(!rescued(&genome[..100]).is_rescued());
}

#[test]
fn the_rate_is_rounded_down() {
    let limits = [(5.0, 19), (5.0, 20), (7.0, 100), (29.0, 100), (2.5, 79)];
    assert_eq!(
        limits.map(|(percent, len)| Options::new().error_percent(percent).max_errors_for(len)),
        [0, 1, 7, 29, 1]
    );
}

#[test]
fn bad_options_and_reads_are_typed_errors() {
    let dna = index(&[b"ACGT".to_vec()]);
    let refusal = |options| Mapper::new(&dna, options).unwrap_err();
    assert_eq!(Mapper::new(&FmIndex::new("text"), Options::new()).unwrap_err(), MapError::NotDna);
    assert!(matches!(refusal(Options::new().error_percent(f64::NAN)), MapError::ErrorPercent(_)));
    assert_eq!(refusal(Options::new().max_errors(usize::MAX)), MapError::TooManyErrors(usize::MAX));
    assert_eq!(refusal(Options::new().max_locations(0)), MapError::NoLocations);
    assert_eq!("strata:3".parse(), Ok(Report::Strata(3)));
    assert!("strata:".parse::<Report>().is_err());

    let mapper = Mapper::new(&dna, Options::new()).unwrap();
    assert!(matches!(mapper.map(&vec![b'A'; MAX_READ_LEN + 1]), Err(MapError::ReadTooLong { .. })));
    assert!(matches!(
        mapper.map(Read::new(b"AC").with_qualities(b"I")),
        Err(MapError::QualityCount { .. })
    ));
    assert!(
        Mapper::new(&index(&[]), Options::new().rescue(true))
            .unwrap()
            .map("ACGT")
            .unwrap()
            .primary()
            .is_none()
    );
}
