/// The code of a letter in an [`Alphabet`]. Codes count from 0 and order the symbols.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(transparent)]
pub struct Symbol(u8);

impl Symbol {
    /// The symbol with this code.
    #[inline(always)]
    pub const fn new(code: u8) -> Self {
        Self(code)
    }

    /// The symbol's code.
    #[inline(always)]
    pub const fn code(self) -> u8 {
        self.0
    }

    /// The symbol's code, for indexing a table.
    #[inline(always)]
    pub const fn index(self) -> usize {
        self.0 as usize
    }

    /// The complement of a DNA symbol. Any other symbol stays as it is.
    #[inline(always)]
    pub const fn complement(self) -> Self {
        if self.0 < 4 { Self(3 - self.0) } else { self }
    }
}

/// How letters become symbols, and which of them match.
///
/// DNA and protein ignore case, and turn each letter outside the alphabet into one
/// [unknown](Self::unknown) symbol that matches nothing, not even itself.
///
/// ```
/// use doocot_text::Alphabet::Dna;
///
/// assert!(Dna.matches(Dna.encode(b'u'), Dna.encode(b'T')));
/// assert!(!Dna.matches(Dna.encode(b'N'), Dna.encode(b'N')));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Alphabet {
    /// `ACGT`, with codes 0 to 3. U is T, and the unknown symbol prints as `N`.
    Dna,
    /// The 20 amino acids, O and U, in alphabetical order. The unknown symbol prints as `X`.
    Protein,
    /// All 256 bytes, each its own code and matching itself alone.
    Bytes,
}

const DNA_LETTERS: &[u8] = b"ACGTN";
const PROTEIN_LETTERS: &[u8] = b"ACDEFGHIKLMNOPQRSTUVWYX";

static PROTEIN_CODES: [u8; 256] = {
    let unknown = PROTEIN_LETTERS.len() - 1;
    let mut codes = [unknown as u8; 256];
    let mut code = 0;
    while code < unknown {
        codes[PROTEIN_LETTERS[code] as usize] = code as u8;
        codes[PROTEIN_LETTERS[code].to_ascii_lowercase() as usize] = code as u8;
        code += 1;
    }
    codes
};

/// Arithmetic in place of a table, so that loops over it are vectorised.
#[inline(always)]
fn dna_code(letter: u8) -> u8 {
    let upper = letter & !0x20;
    let is = |base| u8::from(upper == base).wrapping_neg();
    4 ^ (is(b'A') & 4) ^ (is(b'C') & 5) ^ (is(b'G') & 6) ^ ((is(b'T') | is(b'U')) & 7)
}

impl Alphabet {
    /// The number of symbols that can match: 4, 22 or 256.
    #[inline(always)]
    pub const fn size(self) -> usize {
        match self {
            Self::Dna => DNA_LETTERS.len() - 1,
            Self::Protein => PROTEIN_LETTERS.len() - 1,
            Self::Bytes => 256,
        }
    }

    /// The symbol that matches nothing. Its code is the last, [`size`](Self::size).
    #[inline]
    pub const fn unknown(self) -> Option<Symbol> {
        match self {
            Self::Bytes => None,
            _ => Some(Symbol(self.size() as u8)),
        }
    }

    /// All symbols in order, the unknown one included.
    #[inline]
    pub fn symbols(self) -> impl ExactSizeIterator<Item = Symbol> + DoubleEndedIterator + Clone {
        (0..(self.size() + 1).min(256)).map(|code| Symbol(code as u8))
    }

    /// Whether the symbol can match at all.
    #[inline(always)]
    pub const fn is_known(self, symbol: Symbol) -> bool {
        symbol.index() < self.size()
    }

    /// Whether two symbols are equal and known.
    #[inline(always)]
    pub const fn matches(self, a: Symbol, b: Symbol) -> bool {
        a.0 == b.0 && self.is_known(a)
    }

    /// The symbol of a letter.
    #[inline(always)]
    pub fn encode(self, letter: u8) -> Symbol {
        Symbol(match self {
            Self::Dna => dna_code(letter),
            Self::Protein => PROTEIN_CODES[letter as usize],
            Self::Bytes => letter,
        })
    }

    /// The symbols of some letters.
    pub fn encode_all(self, letters: impl AsRef<[u8]>) -> Vec<Symbol> {
        let mut symbols = Vec::new();
        self.encode_into(letters.as_ref(), &mut symbols);
        symbols
    }

    /// Appends the symbols of some letters.
    #[inline(always)]
    pub fn encode_into(self, letters: &[u8], symbols: &mut Vec<Symbol>) {
        match self {
            Self::Dna => symbols.extend(letters.iter().map(|&letter| Symbol(dna_code(letter)))),
            _ => symbols.extend(letters.iter().map(|&letter| self.encode(letter))),
        }
    }

    /// The letter of a symbol: upper case for DNA and protein, where any code outside the
    /// alphabet prints as the unknown symbol.
    #[inline]
    pub fn decode(self, symbol: Symbol) -> u8 {
        match self {
            Self::Dna => DNA_LETTERS[symbol.index().min(self.size())],
            Self::Protein => PROTEIN_LETTERS[symbol.index().min(self.size())],
            Self::Bytes => symbol.0,
        }
    }

    /// The letters of some symbols.
    pub fn decode_all(self, symbols: &[Symbol]) -> Vec<u8> {
        symbols.iter().map(|&symbol| self.decode(symbol)).collect()
    }
}
