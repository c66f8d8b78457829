use doocot_text::{Alphabet, DnaWord, Symbol, complement, reverse_complement};
use proptest::prelude::*;

#[test]
fn every_byte_has_the_code_of_its_place_in_the_alphabet() {
    for byte in 0..=255_u8 {
        let upper = byte.to_ascii_uppercase();
        let place = |letters: &[u8], letter| letters.iter().take_while(|&&l| l != letter).count();
        let base = if upper == b'U' { b'T' } else { upper };
        assert_eq!(Alphabet::Dna.encode(byte).index(), place(b"ACGT", base));
        assert_eq!(Alphabet::Protein.encode(byte).index(), place(b"ACDEFGHIKLMNOPQRSTUVWY", upper));
        assert_eq!(Alphabet::Bytes.encode(byte).code(), byte);
    }
}

#[test]
fn symbols_survive_printing_and_only_the_unknown_one_matches_nothing() {
    for (alphabet, count) in [(Alphabet::Dna, 5), (Alphabet::Protein, 23), (Alphabet::Bytes, 256)] {
        let symbols: Vec<_> = alphabet.symbols().collect();
        assert_eq!(symbols.len(), count);
        assert_eq!(alphabet.encode_all(alphabet.decode_all(&symbols)), symbols);
        for symbol in symbols {
            assert_eq!(alphabet.matches(symbol, symbol), Some(symbol) != alphabet.unknown());
        }
    }
    assert_eq!([Alphabet::Dna, Alphabet::Protein].map(|a| a.decode(Symbol::new(200))), *b"NX");
}

#[test]
fn letters_and_symbols_agree_on_complements() {
    assert_eq!(reverse_complement("ACGTUrykmBVDHSWN-"), b"-NWSDHBVkmryAACGT");
    for byte in 0..=255 {
        assert_eq!(Alphabet::Dna.encode(complement(byte)), Alphabet::Dna.encode(byte).complement());
    }
}

proptest! {
    #![proptest_config(ProptestConfig { failure_persistence: None, ..Default::default() })]

    #[test]
    fn a_word_holds_the_first_64_bases(codes in prop::collection::vec(prop_oneof![9 => 0..5_u8, 1 => any::<u8>()], 0..80)) {
        let (word, unknown) = DnaWord::pack(&codes.iter().map(|&code| Symbol::new(code)).collect::<Vec<_>>());
        let opposite = word.reverse_complement();
        for i in 0..64 {
            let code = codes.get(i).copied().unwrap_or(0);
            let base = Symbol::new(if code < 4 { code } else { 0 });
            prop_assert_eq!((word.unpack()[i], unknown >> i & 1 == 1), (base, code >= 4));
            prop_assert_eq!(opposite.unpack()[63 - i], base.complement());
            prop_assert_eq!(word.differences(opposite) >> i & 1 == 1, base != opposite.unpack()[i]);
        }
    }
}
