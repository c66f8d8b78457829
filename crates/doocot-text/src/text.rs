mod persist;

use std::ops::Range;
use std::sync::Arc;

use doocot_store::Array;

use crate::gaps::{Gap, Gaps, TERMINATOR};
use crate::{Alphabet, DnaWord, PackedDna, Position, Symbol, TextBuilder};

#[derive(Clone, Debug)]
pub(crate) enum Symbols {
    Packed(PackedDna),
    Plain(Array<u8>),
}

/// A collection of named sequences over one alphabet. Clones share the memory.
///
/// An *offset* counts through the sequences one after another, each followed by one terminator.
/// [`position`](Self::position) turns it into a sequence and a place within that. DNA takes two
/// bits a base, and other alphabets a byte a symbol.
///
/// Strings and byte slices convert into a text of one sequence over [`Alphabet::Bytes`].
#[derive(Clone, Debug)]
pub struct Text {
    alphabet: Alphabet,
    symbols: Symbols,
    /// The offset of each sequence, and then the text's length.
    starts: Array<u64>,
    len: usize,
    gaps: Arc<Gaps>,
    names: Arc<[String]>,
}

impl Text {
    pub(crate) fn assemble(
        alphabet: Alphabet,
        symbols: Symbols,
        starts: Array<u64>,
        gaps: Gaps,
        names: Vec<String>,
    ) -> Self {
        let len = starts.last().map_or(0, |&len| len as usize);
        Self { alphabet, symbols, starts, len, gaps: Arc::new(gaps), names: names.into() }
    }

    /// A text of one DNA sequence.
    pub fn dna(letters: impl AsRef<[u8]>) -> Self {
        Self::from_sequences(Alphabet::Dna, [letters])
    }

    /// A text of one protein sequence.
    pub fn protein(letters: impl AsRef<[u8]>) -> Self {
        Self::from_sequences(Alphabet::Protein, [letters])
    }

    /// A text of one string of bytes.
    pub fn bytes(letters: impl AsRef<[u8]>) -> Self {
        Self::from_sequences(Alphabet::Bytes, [letters])
    }

    /// A text of sequences that are named by their numbers. [`TextBuilder`] takes other names.
    pub fn from_sequences(
        alphabet: Alphabet,
        sequences: impl IntoIterator<Item = impl AsRef<[u8]>>,
    ) -> Self {
        let mut builder = TextBuilder::new(alphabet);
        for (number, letters) in sequences.into_iter().enumerate() {
            builder.push(number.to_string(), letters);
        }
        builder.build()
    }

    /// The alphabet.
    #[inline]
    pub fn alphabet(&self) -> Alphabet {
        self.alphabet
    }

    /// The number of offsets: all symbols, and one terminator for each sequence.
    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there is no sequence, not even an empty one.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The number of sequences.
    #[inline]
    pub fn sequence_count(&self) -> usize {
        self.names.len()
    }

    /// The name of a sequence.
    ///
    /// # Panics
    ///
    /// If there is no such sequence.
    #[inline]
    pub fn name(&self, sequence: usize) -> &str {
        &self.names[sequence]
    }

    /// The offsets of a sequence's symbols. Its terminator stands at the range's end.
    ///
    /// # Panics
    ///
    /// If there is no such sequence.
    #[inline]
    pub fn range(&self, sequence: usize) -> Range<usize> {
        self.starts[sequence] as usize..self.starts[sequence + 1] as usize - 1
    }

    /// The [letters](Self::letters) of a sequence.
    ///
    /// # Panics
    ///
    /// If there is no such sequence.
    pub fn sequence(&self, sequence: usize) -> Vec<u8> {
        self.letters(self.range(sequence))
    }

    /// The sequence that holds an offset, and the place within it, by binary search. A terminator
    /// belongs to the sequence that it ends, and offsets past the text to the last one.
    #[inline]
    pub fn position(&self, offset: usize) -> Position {
        let starts = &self.starts[..self.sequence_count()];
        let sequence = starts.partition_point(|&start| start <= offset as u64).saturating_sub(1);
        Position::new(sequence, offset - self.starts[sequence] as usize)
    }

    /// The offset of a position: the inverse of [`position`](Self::position).
    ///
    /// # Panics
    ///
    /// If there is no such sequence.
    #[inline]
    pub fn offset(&self, position: Position) -> usize {
        self.range(position.sequence()).start + position.offset()
    }

    /// The symbol at an offset, or `None` at a terminator and past the text.
    #[inline]
    pub fn get(&self, offset: usize) -> Option<Symbol> {
        if offset >= self.len {
            return None;
        }
        let stored = match &self.symbols {
            Symbols::Packed(dna) => dna.base(offset),
            Symbols::Plain(codes) => Symbol::new(codes[offset]),
        };
        // Gaps are stored as code 0 or as the unknown symbol, so other codes need no look-up.
        if stored.code() != 0 || !self.gaps.may_touch(&(offset..offset + 1)) {
            return Some(stored);
        }
        match self.gaps.within(offset..offset + 1).next() {
            Some(Gap { letter: TERMINATOR, .. }) => None,
            Some(_) => self.alphabet.unknown(),
            None => Some(stored),
        }
    }

    /// Whether the offsets lie within one sequence and hold no unknown symbol.
    #[inline]
    pub fn is_plain(&self, range: Range<usize>) -> bool {
        range.end <= self.len && !(self.gaps.may_touch(&range) && self.gaps.touches(range))
    }

    /// Whether these symbols stand at an offset, within one sequence. An unknown one never does.
    #[inline]
    pub fn matches_at(&self, offset: usize, symbols: &[Symbol]) -> bool {
        let range = offset..offset.saturating_add(symbols.len());
        self.is_plain(range.clone())
            && match &self.symbols {
                Symbols::Packed(dna) => dna.matches_at(offset, symbols),
                Symbols::Plain(codes) => {
                    codes[range].iter().copied().eq(symbols.iter().map(|s| s.code()))
                }
            }
    }

    /// Appends the symbols at these offsets, cut to the text. A terminator reads as the unknown
    /// symbol, or as byte 0.
    pub fn symbols_into(&self, range: Range<usize>, symbols: &mut Vec<Symbol>) {
        let filler = self.alphabet.unknown().unwrap_or_default();
        self.decode_into(range, symbols, DnaWord::unpack, |symbol| symbol, |_| filler);
    }

    /// Appends the [letters](Self::letters) at these offsets.
    pub fn letters_into(&self, range: Range<usize>, letters: &mut Vec<u8>) {
        let of_word = |word: DnaWord| word.spell(*b"ACGT", |letter| letter);
        self.decode_into(
            range,
            letters,
            of_word,
            |symbol| self.alphabet.decode(symbol),
            |letter| letter,
        );
    }

    /// The letters at these offsets, cut to the text. DNA and protein come in upper case, with
    /// ambiguity codes as they were given. A terminator reads as `$`.
    pub fn letters(&self, range: Range<usize>) -> Vec<u8> {
        let mut letters = Vec::new();
        self.letters_into(range, &mut letters);
        letters
    }

    #[inline]
    fn decode_into<T: Copy>(
        &self,
        range: Range<usize>,
        out: &mut Vec<T>,
        of_word: impl Fn(DnaWord) -> [T; 64],
        of_symbol: impl Fn(Symbol) -> T,
        of_gap: impl Fn(u8) -> T,
    ) {
        let end = range.end.min(self.len);
        let range = range.start.min(end)..end;
        let first = out.len();
        match &self.symbols {
            Symbols::Packed(dna) => {
                range
                    .clone()
                    .step_by(64)
                    .for_each(|offset| out.extend_from_slice(&of_word(dna.word(offset as isize))));
                out.truncate(first + range.len());
            }
            Symbols::Plain(codes) => {
                out.extend(codes[range.clone()].iter().map(|&code| of_symbol(Symbol::new(code))));
            }
        }
        if self.gaps.may_touch(&range) {
            for gap in self.gaps.within(range.clone()) {
                out[first + gap.range.start - range.start..][..gap.range.len()]
                    .fill(of_gap(gap.letter));
            }
        }
    }

    /// The packed bases, if the alphabet is DNA.
    #[inline]
    pub fn packed_dna(&self) -> Option<&PackedDna> {
        match &self.symbols {
            Symbols::Packed(dna) => Some(dna),
            Symbols::Plain(_) => None,
        }
    }

    /// Starts to load the symbol at an offset.
    #[inline]
    pub fn prefetch(&self, offset: usize) {
        match &self.symbols {
            Symbols::Packed(dna) => dna.prefetch(offset as isize),
            Symbols::Plain(codes) => doocot_store::cpu::prefetch(codes, offset),
        }
    }

    /// The memory that the symbols and the sequence bounds take.
    pub fn size_in_bytes(&self) -> usize {
        size_of_val(&*self.starts)
            + match &self.symbols {
                Symbols::Packed(dna) => size_of_val(&*dna.words),
                Symbols::Plain(codes) => codes.len(),
            }
    }
}

impl<T: AsRef<[u8]> + ?Sized> From<&T> for Text {
    fn from(letters: &T) -> Self {
        Self::bytes(letters)
    }
}

impl From<&Text> for Text {
    fn from(text: &Text) -> Self {
        text.clone()
    }
}
