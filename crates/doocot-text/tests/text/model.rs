use doocot_store::{Persist, Reader};
use doocot_text::{Alphabet, Position, Symbol, Text, TextBuilder};
use proptest::prelude::*;

/// What the text must say of one offset.
#[derive(Clone, Copy)]
struct Cell {
    symbol: Option<Symbol>,
    letter: u8,
    position: Position,
}

fn cells(alphabet: Alphabet, sequences: &[Vec<u8>]) -> Vec<Cell> {
    let printed = |letter: u8| match alphabet.encode(letter) {
        symbol if alphabet.is_known(symbol) || !letter.is_ascii_alphabetic() => {
            alphabet.decode(symbol)
        }
        _ => letter.to_ascii_uppercase(),
    };
    let mut cells = Vec::new();
    for (number, sequence) in sequences.iter().enumerate() {
        cells.extend((0..=sequence.len()).map(|offset| Cell {
            symbol: sequence.get(offset).map(|&letter| alphabet.encode(letter)),
            letter: sequence.get(offset).map_or(b'$', |&letter| printed(letter)),
            position: Position::new(number, offset),
        }));
    }
    cells
}

fn check(text: &Text, sequences: &[Vec<u8>]) {
    let (alphabet, cells) = (text.alphabet(), cells(text.alphabet(), sequences));
    assert_eq!((text.len(), text.sequence_count()), (cells.len(), sequences.len()));
    for (offset, cell) in cells.iter().enumerate() {
        assert_eq!((text.get(offset), text.position(offset)), (cell.symbol, cell.position));
        assert_eq!(text.offset(cell.position), offset);
    }
    for (number, sequence) in sequences.iter().enumerate() {
        let start = text.offset(Position::new(number, 0));
        assert_eq!(text.range(number), start..start + sequence.len());
        assert!(
            text.sequence(number)
                .into_iter()
                .eq(cells[text.range(number)].iter().map(|c| c.letter))
        );
    }
    assert_eq!([text.get(cells.len()), text.get(usize::MAX)], [None, None]);

    let known = |cell: &Cell| cell.symbol.filter(|&symbol| alphabet.is_known(symbol));
    for start in 0..cells.len() + 2 {
        let range = start..start + [1, 2, 7, 64, 65, 600][start % 6];
        let inside = &cells[start.min(cells.len())..range.end.min(cells.len())];
        let plain = inside.len() == range.len() && inside.iter().all(|cell| known(cell).is_some());
        assert_eq!(text.is_plain(range.clone()), plain);
        assert!(text.letters(range.clone()).into_iter().eq(inside.iter().map(|cell| cell.letter)));
        let (mut symbols, filler) = (vec![Symbol::new(9)], alphabet.unknown().unwrap_or_default());
        text.symbols_into(range, &mut symbols);
        assert!(symbols.drain(1..).eq(inside.iter().map(|cell| cell.symbol.unwrap_or(filler))));
    }

    assert_eq!(text.packed_dna().is_some(), alphabet == Alphabet::Dna);
    if let Some(dna) = text.packed_dna() {
        let base = |offset: isize| cells.get(offset as usize).and_then(known).unwrap_or_default();
        for offset in -130..cells.len() as isize + 130 {
            assert!(dna.word(offset).unpack().into_iter().eq((offset..offset + 64).map(base)));
            assert_eq!(dna.base(offset as usize), base(offset));
        }
    }
}

fn sequences() -> impl Strategy<Value = Vec<Vec<u8>>> {
    let letter = prop::sample::select(&b"AAACGTacguNNnRX$-\0\xFF"[..]);
    let run = (letter, prop_oneof![20 => 1..3_usize, 1 => 60..700_usize]);
    let sequence = prop::collection::vec(run, 0..20)
        .prop_map(|runs| runs.iter().flat_map(|&(letter, len)| vec![letter; len]).collect());
    prop::collection::vec(sequence, 0..5)
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 96, failure_persistence: None, ..Default::default() })]

    #[test]
    fn a_text_acts_like_its_letters(sequences in sequences(), piece in 1..100_usize) {
        for alphabet in [Alphabet::Dna, Alphabet::Protein, Alphabet::Bytes] {
            let text = Text::from_sequences(alphabet, &sequences);
            check(&text, &sequences);
            check(&Reader::from_bytes(&text.to_bytes())?.load()?, &sequences);

            let mut builder = TextBuilder::new(alphabet);
            for (number, sequence) in sequences.iter().enumerate() {
                builder.push(number.to_string(), "");
                for letters in sequence.chunks(piece) {
                    builder.extend(letters);
                }
            }
            prop_assert_eq!(builder.build().to_bytes(), text.to_bytes());
        }
    }
}

#[test]
fn a_run_of_unknown_letters_crosses_the_builders_chunks() {
    let sequences = [[b"ACGT".repeat(16_380), b"N".repeat(40), b"TA".repeat(9)].concat()];
    check(&Text::dna(&sequences[0]), &sequences);
}

#[test]
fn ranges_and_offsets_outside_the_text_do_not_panic() {
    for text in [Text::dna("ACGT"), Text::bytes(""), TextBuilder::new(Alphabet::Dna).build()] {
        let len = text.len();
        assert_eq!(text.letters(0..usize::MAX).len(), len);
        assert_eq!(text.position(len + 5), Position::new(0, len + 5));
        assert!(!text.is_plain(0..usize::MAX));
        for start in [len + 1, usize::MAX] {
            assert!(text.letters(start..len).is_empty());
            // An empty range holds nothing that is not plain.
            assert!(text.is_plain(start..len));
        }
    }
}
