use doocot_store::{Persist, Reader, StoreError, StoreErrorKind, Writer};
use doocot_text::{Alphabet, Text, TextBuilder};

/// The sections of a text, to be set at will.
#[derive(Clone)]
struct Sections {
    alphabet: usize,
    starts: Vec<u64>,
    symbols: Vec<u8>,
    gaps: Vec<[u64; 3]>,
    name_lengths: Vec<u64>,
    names: Vec<u8>,
}

impl Persist for Sections {
    const KIND: &'static str = Text::KIND;

    fn write<'a>(&'a self, writer: &mut Writer<'a>) {
        writer.number("alphabet", self.alphabet);
        writer.array("starts", &self.starts);
        writer.array("symbols", &self.symbols);
        writer.array("gaps", &self.gaps);
        writer.array("name-lengths", &self.name_lengths);
        writer.array("names", &self.names);
    }

    fn read(reader: &Reader) -> Result<Self, StoreError> {
        Ok(Self {
            alphabet: reader.number("alphabet")?,
            starts: reader.array("starts")?.to_vec(),
            symbols: reader.array("symbols")?.to_vec(),
            gaps: reader.array("gaps")?.to_vec(),
            name_lengths: reader.array("name-lengths")?.to_vec(),
            names: reader.array("names")?.to_vec(),
        })
    }
}

fn convert<P: Persist>(value: &impl Persist) -> Result<P, StoreError> {
    Reader::from_bytes(&value.to_bytes())?.load()
}

fn sample() -> Text {
    let mut builder = TextBuilder::new(Alphabet::Protein);
    builder.push("α 1", "MKXXW").push("", "AC");
    builder.build()
}

#[test]
fn names_and_letters_survive() {
    let text: Text = convert(&convert::<Sections>(&sample()).unwrap()).unwrap();
    assert_eq!((text.name(0), text.name(1)), ("α 1", ""));
    assert_eq!(text.letters(0..text.len()), b"MKXXW$AC$");
}

#[test]
fn sections_that_contradict_each_other_are_refused() {
    let forgeries: [fn(&mut Sections); 16] = [
        |text| text.alphabet = 3,
        |text| text.alphabet = 0,
        |text| text.starts.clear(),
        |text| text.starts[0] = 1,
        |text| text.starts[1] = 5,
        |text| text.starts[2] = u64::MAX,
        |text| text.symbols[0] = 23,
        |text| text.symbols.truncate(8),
        |text| text.gaps.swap(0, 1),
        |text| text.gaps[0][1] = u64::MAX,
        |text| text.gaps[0][2] = b'\n'.into(),
        |text| text.gaps.truncate(2),
        |text| text.name_lengths[0] = 1,
        |text| text.name_lengths[1] = u64::MAX,
        |text| text.name_lengths.truncate(1),
        |text| text.names.clear(),
    ];
    for (number, forge) in forgeries.into_iter().enumerate() {
        let mut sections: Sections = convert(&sample()).unwrap();
        forge(&mut sections);
        let kind = convert::<Text>(&sections).map(|_| number).unwrap_err().kind();
        assert_eq!(kind, StoreErrorKind::Damaged);
    }
}
