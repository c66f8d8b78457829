use crate::gaps::{Gap, Gaps, TERMINATOR};
use crate::text::Symbols;
use crate::{Alphabet, DnaWord, PackedDna, Symbol, Text};

/// Builds a [`Text`] from named sequences. DNA is packed as it arrives.
///
/// ```
/// use doocot_text::{Alphabet, TextBuilder};
///
/// let mut builder = TextBuilder::new(Alphabet::Dna);
/// builder.push("chr1", "ACGT").extend("TT").push("chr2", "GG");
/// let text = builder.build();
/// assert_eq!((text.name(0), text.sequence(0)), ("chr1", b"ACGTTT".to_vec()));
/// ```
#[derive(Clone, Debug)]
pub struct TextBuilder {
    alphabet: Alphabet,
    words: Vec<[u64; 2]>,
    /// The symbols after those in `words`: all of them, unless the alphabet is DNA.
    unpacked: Vec<Symbol>,
    starts: Vec<u64>,
    gaps: Vec<Gap>,
    names: Vec<String>,
}

impl TextBuilder {
    /// A builder without sequences.
    pub fn new(alphabet: Alphabet) -> Self {
        let (words, unpacked, starts, gaps, names) = Default::default();
        Self { alphabet, words, unpacked, starts, gaps, names }
    }

    /// Adds a sequence.
    pub fn push(&mut self, name: impl Into<String>, letters: impl AsRef<[u8]>) -> &mut Self {
        self.terminate();
        self.starts.push(self.len() as u64);
        self.names.push(name.into());
        self.extend(letters)
    }

    /// Appends letters to the last sequence, or starts one with an empty name if there is none.
    pub fn extend(&mut self, letters: impl AsRef<[u8]>) -> &mut Self {
        if self.starts.is_empty() {
            return self.push("", letters);
        }
        let alphabet = self.alphabet;
        for chunk in letters.as_ref().chunks(1 << 16) {
            let (offset, first) = (self.len(), self.unpacked.len());
            alphabet.encode_into(chunk, &mut self.unpacked);
            let largest = self.unpacked[first..].iter().fold(0, |max, s| s.code().max(max));
            if !alphabet.is_known(Symbol::new(largest)) {
                self.note_unknown_letters(offset, chunk);
            }
            self.pack_whole_words();
        }
        self
    }

    /// Finishes the text.
    pub fn build(mut self) -> Text {
        self.terminate();
        let len = self.len();
        self.starts.push(len as u64);
        let symbols = if self.alphabet == Alphabet::Dna {
            self.unpacked.resize(self.unpacked.len().next_multiple_of(64), Symbol::new(0));
            self.pack_whole_words();
            Symbols::Packed(PackedDna { words: self.words.into() })
        } else {
            Symbols::Plain(self.unpacked.into_iter().map(Symbol::code).collect::<Vec<_>>().into())
        };
        let gaps = Gaps::new(&self.gaps, len).expect("runs are noted in order");
        Text::assemble(self.alphabet, symbols, self.starts.into(), gaps, self.names)
    }

    fn len(&self) -> usize {
        64 * self.words.len() + self.unpacked.len()
    }

    fn terminate(&mut self) {
        if !self.starts.is_empty() {
            self.note_gap(self.len(), TERMINATOR);
            self.unpacked.push(Symbol::new(0));
        }
    }

    fn note_unknown_letters(&mut self, offset: usize, letters: &[u8]) {
        for (i, letter) in letters.iter().enumerate() {
            let symbol = self.alphabet.encode(*letter);
            if !self.alphabet.is_known(symbol) {
                let upper = letter.to_ascii_uppercase();
                let kept =
                    if upper.is_ascii_uppercase() { upper } else { self.alphabet.decode(symbol) };
                self.note_gap(offset + i, kept);
            }
        }
    }

    fn note_gap(&mut self, offset: usize, letter: u8) {
        match self.gaps.last_mut() {
            Some(last) if last.range.end == offset && last.letter == letter => last.range.end += 1,
            _ => self.gaps.push(Gap { range: offset..offset + 1, letter }),
        }
    }

    fn pack_whole_words(&mut self) {
        if self.alphabet == Alphabet::Dna {
            let whole = self.unpacked.as_chunks::<64>().0;
            let words = whole.iter().map(|symbols| DnaWord::pack(symbols).0);
            self.words.extend(words.map(|word| [word.low(), word.high()]));
            self.unpacked.drain(..64 * whole.len());
        }
    }
}
