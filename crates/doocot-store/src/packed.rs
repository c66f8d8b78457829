//! Integers in as few bits as they need.

use crate::{Array, ArrayMut, Persist, Reader, StoreError, Writer, cpu};

/// The most that one unaligned load of eight bytes always covers.
const MAX_WIDTH: usize = 57;

fn byte_len(len: usize, width: usize) -> Option<usize> {
    Some(len.checked_mul(width)? / 8 + 8)
}

#[inline(always)]
fn load(bytes: &[u8], width: usize, index: usize) -> usize {
    let bit = index.wrapping_mul(width);
    let word = bytes.get(bit / 8..bit / 8 + 8).and_then(|word| word.try_into().ok());
    ((word.map_or(0, u64::from_le_bytes) >> (bit % 8)) & ((1 << width) - 1)) as usize
}

/// An immutable array of integers of one width in bits, such as the positions of a text.
#[derive(Clone, Debug)]
pub struct PackedInts {
    bytes: Array<u8>,
    width: usize,
    len: usize,
}

impl PackedInts {
    /// The number of integers.
    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The integer at `index`. Past the end it is unspecified, but never a panic.
    #[inline(always)]
    pub fn get(&self, index: usize) -> usize {
        load(&self.bytes, self.width, index)
    }

    /// Starts to load the integer at `index`.
    #[inline(always)]
    pub fn prefetch(&self, index: usize) {
        cpu::prefetch(&self.bytes, index.wrapping_mul(self.width) / 8);
    }

    /// The memory that the integers take.
    pub fn size_in_bytes(&self) -> usize {
        self.bytes.len()
    }
}

impl Persist for PackedInts {
    const KIND: &'static str = "packed-ints";

    fn write<'a>(&'a self, writer: &mut Writer<'a>) {
        writer.number("len", self.len);
        writer.number("width", self.width);
        writer.array("bytes", &self.bytes);
    }

    fn read(reader: &Reader) -> Result<Self, StoreError> {
        let (len, width) = (reader.number("len")?, reader.number("width")?);
        let bytes = reader.array("bytes")?;
        reader.ensure("width", (1..=MAX_WIDTH).contains(&width))?;
        reader.ensure("bytes", byte_len(len, width) == Some(bytes.len()))?;
        Ok(Self { bytes, width, len })
    }
}

/// [`PackedInts`] that are being filled.
#[derive(Debug)]
pub struct PackedIntsMut {
    bytes: ArrayMut<u8>,
    width: usize,
    len: usize,
}

impl PackedIntsMut {
    /// `len` zeros, each with room for values up to `largest`.
    ///
    /// # Panics
    ///
    /// If `largest` needs more than 57 bits.
    pub fn zeroed(len: usize, largest: usize) -> Self {
        let width = largest.max(1).ilog2() as usize + 1;
        assert!(width <= MAX_WIDTH, "{largest} is too large to pack");
        let bytes = ArrayMut::zeroed(byte_len(len, width).expect("capacity overflow"));
        Self { bytes, width, len }
    }

    /// The integer at `index`. Past the end it is unspecified, but never a panic.
    #[inline]
    pub fn get(&self, index: usize) -> usize {
        load(&self.bytes, self.width, index)
    }

    /// Starts to load the integer at `index`.
    #[inline(always)]
    pub fn prefetch(&self, index: usize) {
        cpu::prefetch(&self.bytes, index.wrapping_mul(self.width) / 8);
    }

    /// Stores `value` at `index`.
    ///
    /// # Panics
    ///
    /// If `index` is out of bounds or `value` does not fit.
    #[inline]
    pub fn set(&mut self, index: usize, value: usize) {
        let mask = (1_u64 << self.width) - 1;
        assert!(index < self.len && value as u64 <= mask);
        let bit = index * self.width;
        let word = self.bytes[bit / 8..].first_chunk_mut().expect("the array is padded");
        let others = u64::from_le_bytes(*word) & !(mask << (bit % 8));
        *word = (others | (value as u64) << (bit % 8)).to_le_bytes();
    }

    /// Ends the filling, without a copy.
    pub fn freeze(self) -> PackedInts {
        PackedInts { bytes: self.bytes.freeze(), width: self.width, len: self.len }
    }
}
