//! A stretch of text as bit planes, in which a few word operations compare 64 symbols.

use std::ops::Range;

use doocot_text::{Alphabet, Symbol, Text};

/// The words that advance together.
pub(super) const LANES: usize = 8;

pub(super) type Lanes = [u64; LANES];

/// Symbols that are converted at a time, few enough to stay in the first cache.
const BATCH: usize = 4096;

/// What is scanned.
#[derive(Clone, Copy, Debug)]
pub(super) enum Source<'a> {
    Letters(&'a [u8]),
    Text(&'a Text),
}

impl Source<'_> {
    pub(super) fn sequence(self, number: usize) -> Option<Range<usize>> {
        match self {
            Self::Letters(letters) => (number == 0).then_some(0..letters.len()),
            Self::Text(text) => (number < text.sequence_count()).then(|| text.range(number)),
        }
    }

    pub(super) fn sequence_at(self, offset: usize) -> usize {
        match self {
            Self::Letters(_) => 0,
            Self::Text(text) => text.position(offset).sequence(),
        }
    }

    #[inline(always)]
    pub(super) fn symbols_into(
        self,
        alphabet: Alphabet,
        range: Range<usize>,
        out: &mut Vec<Symbol>,
    ) {
        match self {
            Self::Letters(letters) => alphabet.encode_into(letters.get(range).unwrap_or(&[]), out),
            Self::Text(text) if text.alphabet() == alphabet => text.symbols_into(range, out),
            Self::Text(text) => alphabet.encode_into(&text.letters(range), out),
        }
    }
}

/// Plane b holds bit b of each symbol's code. What follows the last symbol is arbitrary.
#[derive(Clone, Debug, Default)]
pub(super) struct Planes {
    planes: [Vec<[u8; 8]>; 8],
    len: usize,
    symbols: Vec<Symbol>,
}

impl Planes {
    /// Reads the first `BITS` planes of some offsets of one sequence.
    #[inline(always)]
    pub(super) fn load<const BITS: usize>(
        &mut self,
        source: Source<'_>,
        alphabet: Alphabet,
        range: Range<usize>,
    ) {
        self.len = range.len();
        for plane in &mut self.planes[..BITS] {
            // The last lanes may read past the end.
            plane.resize(plane.len().max(self.len.div_ceil(64) + LANES + 1), [0; 8]);
        }
        for start in range.clone().step_by(BATCH) {
            let batch = start..range.end.min(start + BATCH);
            let words = (start - range.start) / 64..(batch.end - range.start).div_ceil(64);
            if let Source::Text(text) = source
                && let Some(dna) = text.packed_dna()
                && alphabet == Alphabet::Dna
                && text.is_plain(batch.clone())
            {
                let [low, high, unknown, ..] = &mut self.planes;
                unknown[words.clone()].fill([0; 8]);
                let pairs = low[words.clone()].iter_mut().zip(&mut high[words]);
                for ((low, high), offset) in pairs.zip(batch.step_by(64)) {
                    let word = dna.word(offset as isize);
                    (*low, *high) = (word.low().to_le_bytes(), word.high().to_le_bytes());
                }
                continue;
            }
            self.symbols.clear();
            source.symbols_into(alphabet, batch, &mut self.symbols);
            self.symbols.resize(64 * words.len(), Symbol::default());
            for (bit, plane) in self.planes[..BITS].iter_mut().enumerate() {
                let bytes = plane[words.clone()].as_flattened_mut();
                for (byte, eight) in bytes.iter_mut().zip(self.symbols.as_chunks::<8>().0) {
                    let codes = u64::from_le_bytes(eight.map(Symbol::code));
                    let spread = codes >> bit & 0x0101_0101_0101_0101;
                    *byte = (spread.wrapping_mul(0x0102_0408_1020_4080) >> 56) as u8;
                }
            }
        }
    }

    /// The number of symbols.
    #[inline(always)]
    pub(super) fn len(&self) -> usize {
        self.len
    }

    /// One word of a plane for each lane, `stride` words apart.
    #[inline(always)]
    pub(super) fn lanes(&self, bit: usize, first: usize, stride: usize) -> Lanes {
        let words = &self.planes[bit][first..=first + (LANES - 1) * stride];
        let mut lanes = [0; LANES];
        for (lane, word) in lanes.iter_mut().enumerate() {
            *word = u64::from_le_bytes(words[lane * stride]);
        }
        lanes
    }
}

/// For each symbol of a pattern and each plane, a word that is filled with that bit of its code.
/// An unknown symbol gets the highest code, which no text over its alphabet has.
pub(super) fn spread_codes(alphabet: Alphabet, pattern: &[Symbol]) -> Vec<[u64; 8]> {
    let code = |symbol: Symbol| if alphabet.is_known(symbol) { symbol.code() } else { u8::MAX };
    let spread = |code: u8| std::array::from_fn(|bit| u64::from(code >> bit & 1).wrapping_neg());
    pattern.iter().map(|&symbol| spread(code(symbol))).collect()
}
