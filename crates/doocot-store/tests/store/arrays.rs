use doocot_store::cpu::InstructionSet;
use doocot_store::{Array, ArrayMut, PackedInts, PackedIntsMut, Persist, Reader};
use proptest::prelude::*;

#[test]
fn arrays_of_any_size_are_zeroed_and_start_on_a_cache_line() {
    for len in [0, 1, 1000, (1 << 19) - 1, 1 << 19, 1 << 20] {
        let mut filling = ArrayMut::<u32>::zeroed(len);
        assert!(filling.len() == len && filling.iter().all(|&value| value == 0));
        filling.iter_mut().zip(0..).for_each(|(value, i)| *value = i);
        let array = filling.freeze();
        assert_eq!(array.as_ptr().addr() % 64, 0);
        assert!(array.iter().copied().eq(0..len as u32));
    }
}

#[test]
fn a_clone_shares_the_memory_and_outlives_the_original() {
    let array = Array::from(vec![[1_u16, 2], [3, 4]]);
    let clone = array.clone();
    assert_eq!(clone.as_ptr(), array.as_ptr());
    drop(array);
    assert_eq!(std::thread::spawn(move || clone[1]).join().unwrap(), [3, 4]);
}

#[test]
fn a_scope_restores_the_instruction_set_even_after_a_panic() {
    let outer = InstructionSet::current();
    for set in InstructionSet::available() {
        assert_eq!(set.scope(InstructionSet::current), set);
    }
    assert!(std::panic::catch_unwind(|| InstructionSet::Portable.scope(|| panic!())).is_err());
    assert_eq!(InstructionSet::current(), outer);
}

#[test]
fn reading_past_the_end_of_packed_integers_is_harmless() {
    for largest in [1, 255, (1 << 57) - 1] {
        let packed = PackedIntsMut::zeroed(3, largest).freeze();
        for index in [3, 100, usize::MAX / 8, usize::MAX] {
            packed.prefetch(index);
            assert!(packed.get(index) <= largest);
        }
    }
}

#[test]
#[should_panic]
fn a_value_that_does_not_fit_is_not_cut() {
    PackedIntsMut::zeroed(3, 7).set(0, 8);
}

proptest! {
    #![proptest_config(ProptestConfig { failure_persistence: None, ..Default::default() })]

    #[test]
    fn packed_integers_act_like_a_vec(
        width in 1..=57_usize,
        len in 1..70_usize,
        writes in prop::collection::vec((any::<usize>(), prop_oneof![any::<usize>(), Just(usize::MAX)]), 0..200),
    ) {
        let largest = (1 << width) - 1;
        let (mut packed, mut plain) = (PackedIntsMut::zeroed(len, largest), vec![0; len]);
        for (index, value) in writes {
            packed.set(index % len, value & largest);
            plain[index % len] = value & largest;
            prop_assert_eq!(packed.get(index % len), value & largest);
        }
        let packed: PackedInts = Reader::from_bytes(&packed.freeze().to_bytes())?.load()?;
        prop_assert_eq!((0..packed.len()).map(|i| packed.get(i)).collect::<Vec<_>>(), plain);
        prop_assert!(packed.size_in_bytes() <= len * width / 8 + 8);
    }
}
