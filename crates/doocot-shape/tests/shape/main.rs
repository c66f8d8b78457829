//! Every method against the enumeration of all placements of mismatches.

use doocot_shape::*;
use proptest::collection::vec;
use proptest::prelude::*;

/// The mismatches and the survivors of each placement.
fn enumerate(shapes: &[Shape], len: usize) -> impl Iterator<Item = (usize, usize)> {
    let mut occurrences = Vec::new();
    for shape in shapes {
        let read: u32 = shape.offsets().map(|offset| 1 << offset).sum();
        occurrences.extend((shape.span()..=len).map(|end| read << (end - shape.span())));
    }
    (0..1_u32 << len).map(move |placement| {
        let survivors = occurrences.iter().filter(|&read| read & placement == 0).count();
        (placement.count_ones() as usize, survivors)
    })
}

fn fewest_survivors(shapes: &[Shape], len: usize, limit: usize) -> usize {
    enumerate(shapes, len).filter(|&(errors, _)| errors <= limit).map(|(_, n)| n).min().unwrap()
}

/// The shape whose offsets after 0 are these bits.
fn shape(bits: u32) -> Shape {
    Shape::from_offsets((0..32).filter(|offset| (bits << 1 | 1) >> offset & 1 == 1)).unwrap()
}

fn families() -> impl Strategy<Value = Family> {
    let bits = prop_oneof![0..8_u32, 0..128_u32];
    vec(bits.prop_map(shape), 1..4).prop_map(|shapes| Family::new(shapes).unwrap())
}

proptest! {
    #![proptest_config(ProptestConfig { failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn thresholds_are_the_fewest_survivors(family in families(), len in 0..15_usize, limit in 0..5_usize) {
        let expected = fewest_survivors(&family, len, limit);
        prop_assert_eq!(threshold(&family, len, limit), Ok(expected));
        #[cfg(feature = "solver")]
        prop_assert_eq!(threshold_by_solver(&family, len, limit), Ok(expected));
        let (all, bound) = (fewest_survivors(&family, len, 0), greedy_threshold(&family, len, limit)?);
        prop_assert!(bound.at_most() >= expected);
        prop_assert!((all - bound.at_most()) as f64 >= 0.63 * (all - expected) as f64);
    }

    #[test]
    fn the_maximum_error_is_the_last_lossless_one(family in families(), len in 0..15_usize) {
        let fatal = enumerate(&family, len).filter(|&(_, n)| n == 0).map(|(errors, _)| errors).min();
        let expected = fatal.unwrap().checked_sub(1);
        prop_assert_eq!(max_errors(&family, len), Ok(expected));
        #[cfg(feature = "solver")]
        prop_assert_eq!(max_errors_by_solver(&family, len), Ok(expected));
        let bound = greedy_max_errors(&family, len)?.map(UpperBound::at_most);
        prop_assert!(bound >= expected && bound.is_some() == expected.is_some());
        prop_assert_eq!(greedy_threshold(&family, len, bound.map_or(0, |k| k + 1))?.at_most(), 0);
    }

    #[test]
    fn counts_and_estimates_hold(
        family in families(), len in 0..14_usize, limit in 0..6_usize, needed in 0..4_usize, seed: u64,
    ) {
        let count = |within: bool, passes: bool| {
            let fits = |&(errors, n): &_| (errors <= limit) == within && (n >= needed) == passes;
            enumerate(&family, len).filter(fits).count() as u128
        };
        let (lost, passed) = (count(true, false), count(false, true));
        prop_assert_eq!(false_negatives(&family, len, limit, needed), Ok(lost));
        prop_assert_eq!(false_positives(&family, len, limit, needed), Ok(passed));
        let sampler = Sampler::new(0.1, 0.999_999)?.seed(seed);
        let estimate = sampler.false_negatives(&family, len, limit, needed)?;
        prop_assert!(estimate.bounds().contains(&(lost as f64)));
        if passed > 0 {
            let estimate = sampler.false_positives(&family, len, limit, needed)?;
            prop_assert!(estimate.bounds().contains(&(passed as f64)));
        }
    }

    #[test]
    fn families_parse_as_they_print(family in families()) {
        prop_assert_eq!(family.to_string().parse(), Ok(family));
    }
}

#[test]
fn the_best_shapes_are_the_heaviest_of_all() {
    let all: Vec<_> = (0..64).map(shape).collect();
    for (len, limit) in (0..11).flat_map(|len| (0..4).map(move |limit| (len, limit))) {
        let lossless = |shapes: &[Shape]| fewest_survivors(shapes, len, limit) > 0;
        let rank = |shape: &Shape| (shape.weight(), std::cmp::Reverse(shape.span()));
        let best = best_shape(len, limit, 7).unwrap();
        assert!(best.iter().all(|shape| lossless(shape.as_ref())));
        assert_eq!(
            best.as_ref().map(rank),
            all.iter().filter(|s| lossless(s.as_ref())).map(rank).max()
        );

        let pairs = all.iter().flat_map(|a| all.iter().map(|b| [a.clone(), b.clone()]));
        let even = pairs.filter(|pair| pair[0] <= pair[1] && pair[0].weight() == pair[1].weight());
        let heaviest = even.filter(|pair| lossless(pair)).map(|pair| pair[0].weight()).max();
        let best = best_family(len, limit, 7, 2).unwrap();
        assert_eq!(
            best.as_ref().and_then(|family| family.iter().map(Shape::weight).min()),
            heaviest
        );
        assert!(best.iter().all(|family| lossless(family)));
    }
}

#[cfg(feature = "solver")]
#[test]
fn the_solver_takes_a_span_that_the_table_cannot() {
    // Two positions 150 apart pair the pattern's offsets off, so a mismatch spoils one of 20.
    let shape = Shape::from_offsets([0, 150]).unwrap();
    assert!(matches!(threshold(&shape, 170, 3), Err(ShapeError::TooLarge { .. })));
    assert_eq!(threshold_by_solver(&shape, 170, 3), Ok(17));
    assert_eq!(max_errors_by_solver(&shape, 170), Ok(Some(19)));
}

#[test]
fn bad_input_gets_its_error() {
    assert_eq!("".parse::<Shape>(), Err(ShapeError::Empty));
    assert_eq!("#,".parse::<Family>(), Err(ShapeError::Empty));
    assert_eq!("-#".parse::<Shape>(), Err(ShapeError::GapAtEnd));
    assert_eq!("#-".parse::<Shape>(), Err(ShapeError::GapAtEnd));
    assert!(matches!("#é#".parse::<Shape>(), Err(ShapeError::Character { offset: 1, .. })));
    assert_eq!(Sampler::new(f64::NAN, 0.9), Err(ShapeError::Accuracy));

    let wide = Shape::from_offsets([0, 1, 90]).unwrap();
    let errors = [
        Shape::contiguous(usize::MAX).err(),
        threshold(&wide, 200, 20).err(),
        greedy_threshold(&wide, usize::MAX, 1).err(),
        false_positives(&wide, 100, 2, 1).err(),
        Sampler::new(1e-9, 0.9).unwrap().false_negatives(&wide, 100, 2, 1).err(),
        best_shape(129, 2, 10).err(),
    ];
    assert!(
        errors.iter().all(|error| matches!(error, Some(ShapeError::TooLarge { .. }))),
        "{errors:?}"
    );
}
