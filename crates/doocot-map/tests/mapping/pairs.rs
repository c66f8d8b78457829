use doocot_map::{Fragments, MapError, Mapper, Options, Orientation, PairMapping, Read};
use doocot_text::reverse_complement;

use crate::cases::{Random, index};

fn map_pair(sequences: &[Vec<u8>], options: Options, mates: [&[u8]; 2]) -> PairMapping {
    let (index, fragments) = (index(sequences), Fragments::new(Orientation::Inward, 300.0, 30.0));
    let mut result = PairMapping::default();
    let keep = |_, pair: &PairMapping| {
        result = pair.clone();
        Ok::<_, MapError>(())
    };
    Mapper::new(&index, options)
        .unwrap()
        .worker()
        .map_pairs(&[mates.map(Read::new)], &fragments, keep)
        .unwrap();
    result
}

fn starts(pair: &PairMapping) -> [Vec<usize>; 2] {
    pair.mates().map(|mate| mate.locations().map(|location| location.offsets().start).collect())
}

#[test]
fn a_unique_mate_places_a_repetitive_one() {
    let mut genome = Random(1).bases(3000);
    genome.copy_within(700..800, 2000);
    let pair = map_pair(
        std::slice::from_ref(&genome),
        Options::new(),
        [&genome[1800..1900], &reverse_complement(&genome[2000..2100])],
    );
    assert_eq!(starts(&pair), [[1800], [2000]]);
    assert!(
        pair.is_proper() && pair.mates()[1].best_count() == 2 && pair.mates()[1].quality() >= 40
    );
}

#[test]
fn a_poorer_location_near_the_mate_is_primary_and_the_best_is_still_reported() {
    let mut genome = Random(2).bases(3000);
    genome.copy_within(700..800, 2000);
    let second = reverse_complement(&genome[700..800]);
    [2010, 2040, 2070].into_iter().for_each(|offset| genome[offset] = b'N');
    let pair =
        map_pair(std::slice::from_ref(&genome), Options::new(), [&genome[1800..1900], &second]);
    assert_eq!(starts(&pair), [vec![1800], vec![2000, 700]]);
}

#[test]
fn mates_on_two_sequences_are_no_proper_pair() {
    let genome = Random(3).bases(400);
    let sequences = [genome[..200].to_vec(), genome[200..].to_vec()];
    let pair = map_pair(
        &sequences,
        Options::new(),
        [&genome[50..150], &reverse_complement(&genome[250..350])],
    );
    assert_eq!((starts(&pair), pair.is_proper()), ([vec![50], vec![251]], false));
}

#[test]
fn a_mate_without_any_seed_is_rescued_near_the_other() {
    let genome = Random(4).bases(2000);
    let mut second = reverse_complement(&genome[700..800]);
    second.iter_mut().skip(9).step_by(10).take(9).for_each(|base| *base = b'N');
    let pair = map_pair(
        std::slice::from_ref(&genome),
        Options::new().rescue(true),
        [&genome[500..600], &second],
    );
    assert_eq!(
        (starts(&pair), pair.is_proper(), pair.mates()[1].is_rescued()),
        ([vec![500], vec![700]], true, true)
    );
}

#[test]
fn each_orientation_and_its_lengths_are_estimated() {
    let mut random = Random(5);
    let genome = random.bases(20_000);
    let index = index(std::slice::from_ref(&genome));
    for orientation in [Orientation::Inward, Orientation::Outward, Orientation::Tandem] {
        let mut fragment = |number: usize| {
            // Uniform from 450 to 550, with a chimera now and then.
            let (start, len) = (
                random.below(10_000),
                if number.is_multiple_of(40) { 9000 } else { 450 + random.below(101) },
            );
            let forward = &genome[start..start + len];
            let bases = if number.is_multiple_of(2) {
                forward.to_vec()
            } else {
                reverse_complement(forward)
            };
            let (left, right) = (bases[..50].to_vec(), bases[len - 70..].to_vec());
            match orientation {
                Orientation::Inward => [left, reverse_complement(right)],
                Orientation::Outward => [reverse_complement(left), right],
                _ => [left, right],
            }
        };
        let mates: Vec<_> = (0..400).map(&mut fragment).collect();
        let pairs: Vec<_> = mates.iter().map(|mates| mates.each_ref().map(Read::from)).collect();
        let mapper = Mapper::new(&index, Options::new()).unwrap();
        let fragments = mapper.worker().estimate_fragments(&pairs, None).unwrap();
        assert_eq!(fragments.orientation(), orientation);
        assert!(
            (fragments.mean() - 500.0).abs() < 5.0 && (fragments.deviation() - 29.0).abs() < 3.0,
            "{fragments:?}"
        );
        let is_proper = |place: usize, pair: &PairMapping| {
            assert_eq!(pair.is_proper(), !place.is_multiple_of(40));
            Ok::<_, MapError>(())
        };
        mapper.worker().map_pairs(&pairs, &fragments, is_proper).unwrap();
    }
}

#[test]
fn a_mate_of_three_bases_lies_near_the_other() {
    let genome = Random(8).bases(40_000);
    let mates = [&genome[1800..1900], &reverse_complement(&genome[2097..2100])];
    let pair = map_pair(std::slice::from_ref(&genome), Options::new(), mates);
    let [first, second] = pair.mates();
    assert!(pair.is_proper() && first.quality() == 60 && second.best_count() > 1000);
    assert!(starts(&pair)[1][0].abs_diff(2097) < 60);
}
