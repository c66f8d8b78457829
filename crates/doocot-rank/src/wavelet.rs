//! Rank over bytes.

use doocot_store::{Persist, Reader, StoreError, Writer, cpu};
use sucds::bit_vectors::BitVector;
use sucds::char_sequences::WaveletMatrix;
use sucds::int_vectors::CompactVector;

use crate::BitRank;

/// Rank over bytes, in one cache line for each bit of the largest byte.
///
/// A wavelet matrix (Claude, Navarro and Ordóñez, 2015) has a layer for each bit, highest first.
/// A layer holds that bit of every symbol, and hands the symbols on with the zeros before the
/// ones. `sucds` builds the layers; each is kept as a [`BitRank`], so a saved one opens in place.
///
/// ```
/// use doocot_rank::WaveletRank;
///
/// let bytes = WaveletRank::new(b"abracadabra");
/// assert_eq!((bytes.rank(b'a', 5), bytes.get(4)), (2, Some(b'c')));
/// ```
#[derive(Clone, Debug)]
pub struct WaveletRank {
    layers: Vec<Layer>,
    /// Where the copies of each symbol start below the last layer.
    starts: Vec<usize>,
    len: usize,
}

#[derive(Clone, Debug)]
struct Layer {
    bits: BitRank,
    zeros: usize,
    /// The bit of a symbol that the layer holds.
    mask: u8,
}

impl Layer {
    /// Where `index` leads in the next layer, for a symbol whose bit in this one is `bit`.
    #[inline(always)]
    fn follow(&self, bit: bool, index: usize) -> usize {
        let ones = self.bits.rank(index);
        std::hint::select_unpredictable(bit, self.zeros + ones, index - ones)
    }
}

impl WaveletRank {
    /// The dictionary of these bytes.
    pub fn new(symbols: &[u8]) -> Self {
        let mut layers = Vec::new();
        if !symbols.is_empty() {
            let keep = |layer: BitVector| {
                layers.push(BitRank::from_words(layer.words(), layer.len()));
                BitVector::new()
            };
            WaveletMatrix::new(CompactVector::from_slice(symbols), keep)
                .expect("only an empty sequence is refused");
        }
        Self::assemble(layers, symbols.len())
    }

    fn assemble(layers: Vec<BitRank>, len: usize) -> Self {
        let masks = (0..layers.len()).rev().map(|bit| 1 << bit);
        let layer = |(bits, mask): (BitRank, u8)| Layer { zeros: len - bits.rank(len), bits, mask };
        let layers: Vec<_> = layers.into_iter().zip(masks).map(layer).collect();
        let symbols = 0..1_usize << layers.len();
        let mut matrix = Self { layers, starts: Vec::new(), len };
        matrix.starts = symbols.map(|symbol| matrix.descend(symbol as u8, 0)).collect();
        matrix
    }

    /// The number of symbols.
    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there are no symbols.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The symbol at `index`, or `None` past the end.
    #[inline]
    pub fn get(&self, index: usize) -> Option<u8> {
        self.get_with_rank(index).map(|(symbol, _)| symbol)
    }

    /// The symbol at `index` and its [`rank`](Self::rank) there, for the price of either.
    #[inline(always)]
    pub fn get_with_rank(&self, mut index: usize) -> Option<(u8, usize)> {
        if index >= self.len {
            return None;
        }
        let mut symbol = 0;
        for layer in &self.layers {
            let bit = layer.bits.get(index);
            symbol = symbol << 1 | u8::from(bit);
            index = layer.follow(bit, index);
        }
        Some((symbol, index - self.starts[usize::from(symbol)]))
    }

    /// How often `symbol` occurs before `index`, or in all if that is past the end.
    #[inline(always)]
    pub fn rank(&self, symbol: u8, index: usize) -> usize {
        self.rank_below(symbol, self.descend(symbol, index.min(self.len)))
    }

    /// The [`rank`](Self::rank) of every byte at `index`.
    pub fn rank_all(&self, index: usize) -> [usize; 256] {
        let mut indices = [0; 256];
        indices[0] = index.min(self.len);
        // Symbols that share their high bits share that part of the descent.
        for (depth, layer) in self.layers.iter().enumerate() {
            for prefix in (0..1 << depth).rev() {
                let index = indices[prefix];
                indices[2 * prefix] = layer.follow(false, index);
                indices[2 * prefix + 1] = layer.follow(true, index);
            }
        }
        std::array::from_fn(|symbol| self.rank_below(symbol as u8, indices[symbol]))
    }

    /// Reports the [`rank`](Self::rank) for each symbol and index, after their place in `queries`
    /// and in order. A group of queries passes each layer together.
    pub fn rank_batch(&self, queries: &[(u8, usize)], mut report: impl FnMut(usize, usize)) {
        const GROUP: usize = 64;
        for (number, queries) in queries.chunks(GROUP).enumerate() {
            let mut group = [(0, 0); GROUP];
            let group = &mut group[..queries.len()];
            for (slot, &(symbol, index)) in group.iter_mut().zip(queries) {
                *slot = (symbol, index.min(self.len));
                self.prefetch(index);
            }
            cpu::dispatch(
                #[inline(always)]
                || self.descend_together(group),
            );
            for (i, &(symbol, index)) in group.iter().enumerate() {
                report(number * GROUP + i, self.rank_below(symbol, index));
            }
        }
    }

    /// Starts to load what a query at `index` reads first.
    #[inline(always)]
    pub fn prefetch(&self, index: usize) {
        if let Some(layer) = self.layers.first() {
            layer.bits.prefetch(index);
        }
    }

    /// The memory that the layers take.
    pub fn size_in_bytes(&self) -> usize {
        let layers: usize = self.layers.iter().map(|layer| layer.bits.size_in_bytes()).sum();
        layers + size_of_val(&*self.starts)
    }

    #[inline(always)]
    fn descend(&self, symbol: u8, mut index: usize) -> usize {
        for layer in &self.layers {
            index = layer.follow(symbol & layer.mask != 0, index);
        }
        index
    }

    #[inline(always)]
    fn descend_together(&self, queries: &mut [(u8, usize)]) {
        for (depth, layer) in self.layers.iter().enumerate() {
            for (symbol, index) in queries.iter_mut() {
                *index = layer.follow(*symbol & layer.mask != 0, *index);
                if let Some(next) = self.layers.get(depth + 1) {
                    next.bits.prefetch(*index);
                }
            }
        }
    }

    /// The rank that an index below the last layer stands for.
    #[inline(always)]
    fn rank_below(&self, symbol: u8, index: usize) -> usize {
        self.starts.get(usize::from(symbol)).map_or(0, |start| index - start)
    }
}

impl Persist for WaveletRank {
    const KIND: &'static str = "wavelet-rank";

    fn write<'a>(&'a self, writer: &mut Writer<'a>) {
        writer.number("len", self.len);
        writer.number("layers", self.layers.len());
        for (depth, layer) in self.layers.iter().enumerate() {
            writer.part(&format!("layer-{depth}"), &layer.bits);
        }
    }

    fn read(reader: &Reader) -> Result<Self, StoreError> {
        let (len, count) = (reader.number("len")?, reader.number("layers")?);
        reader.ensure("layers", count <= 8)?;
        let layers = (0..count).map(|depth| reader.part::<BitRank>(&format!("layer-{depth}")));
        let layers = layers.collect::<Result<Vec<_>, _>>()?;
        reader.ensure("len", layers.iter().all(|layer| layer.len() == len))?;
        Ok(Self::assemble(layers, len))
    }
}
