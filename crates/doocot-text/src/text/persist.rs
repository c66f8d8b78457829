use doocot_store::{Persist, Reader, StoreError, Writer};

use super::{Symbols, Text};
use crate::gaps::{Gap, Gaps, TERMINATOR};
use crate::{Alphabet, PackedDna, Symbol};

/// An alphabet's place in this list is its number in a file.
const ALPHABETS: [Alphabet; 3] = [Alphabet::Dna, Alphabet::Protein, Alphabet::Bytes];

impl Persist for Text {
    const KIND: &'static str = "text";

    fn write<'a>(&'a self, writer: &mut Writer<'a>) {
        writer.number("alphabet", ALPHABETS.iter().take_while(|&&a| a != self.alphabet).count());
        writer.array("starts", &self.starts);
        match &self.symbols {
            Symbols::Packed(dna) => writer.array("symbols", &dna.words),
            Symbols::Plain(codes) => writer.array("symbols", codes),
        }
        let encode = |gap: Gap| [gap.range.start as u64, gap.range.end as u64, gap.letter.into()];
        writer.array_copy("gaps", &self.gaps.within(0..self.len).map(encode).collect::<Vec<_>>());
        let name_lens: Vec<u64> = self.names.iter().map(|name| name.len() as u64).collect();
        writer.array_copy("name-lengths", &name_lens);
        writer.array_copy("names", self.names.concat().as_bytes());
    }

    fn read(reader: &Reader) -> Result<Self, StoreError> {
        let alphabet = ALPHABETS.get(reader.number("alphabet")?);
        let alphabet = *alphabet.ok_or_else(|| reader.damaged("alphabet"))?;
        let starts = reader.array::<u64>("starts")?;
        reader.ensure("starts", starts.first() == Some(&0) && starts.is_sorted_by(|a, b| a < b))?;
        let len =
            usize::try_from(starts[starts.len() - 1]).map_err(|_| reader.damaged("starts"))?;

        let symbols = if alphabet == Alphabet::Dna {
            let words = reader.array("symbols")?;
            reader.ensure("symbols", words.len() == len.div_ceil(64))?;
            Symbols::Packed(PackedDna { words })
        } else {
            let codes = reader.array::<u8>("symbols")?;
            let largest = Symbol::new(codes.iter().fold(0, |max, &code| code.max(max)));
            reader.ensure("symbols", codes.len() == len && largest.index() <= alphabet.size())?;
            Symbols::Plain(codes)
        };

        let decode = |&[start, end, letter]: &[u64; 3]| Gap {
            range: start as usize..end as usize,
            letter: letter as u8,
        };
        let runs: Vec<Gap> = reader.array("gaps")?.iter().map(decode).collect();
        let gaps = Gaps::new(&runs, len).ok_or_else(|| reader.damaged("gaps"))?;
        let (terminators, unknown): (Vec<_>, Vec<_>) =
            runs.iter().partition(|run| run.letter == TERMINATOR);
        let ends = starts[1..].iter().map(|&next| next as usize - 1);
        reader.ensure("gaps", terminators.iter().flat_map(|run| run.range.clone()).eq(ends))?;
        reader.ensure("gaps", unknown.iter().all(|run| run.letter.is_ascii_uppercase()))?;

        let names = read_names(reader)?;
        reader.ensure("names", names.len() + 1 == starts.len())?;
        Ok(Self::assemble(alphabet, symbols, starts, gaps, names))
    }
}

fn read_names(reader: &Reader) -> Result<Vec<String>, StoreError> {
    let bytes = reader.array::<u8>("names")?;
    let mut rest = &*bytes;
    let mut next = |len: u64| String::from_utf8(rest.split_off(..len as usize)?.to_vec()).ok();
    let names: Option<_> = reader.array("name-lengths")?.iter().map(|&len| next(len)).collect();
    names.ok_or_else(|| reader.damaged("names"))
}
