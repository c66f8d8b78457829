//! Longest common prefixes of neighbouring suffixes.

use doocot_store::{PackedInts, PackedIntsMut, Persist, Reader, StoreError, Writer};
use doocot_text::Symbol;
use doocot_trie::TextIndex;

use crate::{AHEAD, SuffixArray};

/// For each row of a [`SuffixArray`], how many symbols its suffix shares with the row before.
///
/// The first row has 0. A terminator equals nothing, and the unknown symbol equals itself, as it
/// does in the sorting. It is computed in linear time in the order of the text, where each value
/// is at least the last one less 1 (Kärkkäinen, Manzini and Puglisi, "Permuted
/// longest-common-prefix array", 2009), and takes the bits that its largest value needs.
///
/// ```
/// use doocot_suffix::{LcpArray, SuffixArray};
///
/// assert!(LcpArray::new(&SuffixArray::new("banana")).iter().eq([0, 0, 1, 3, 0, 0, 2]));
/// ```
#[derive(Clone, Debug)]
pub struct LcpArray {
    lengths: PackedInts,
}

impl LcpArray {
    /// The array for these suffixes.
    pub fn new(suffixes: &SuffixArray) -> Self {
        Self::over(suffixes, |_| true)
    }

    /// The array in which a common prefix ends before the first symbol that is not `allowed`.
    pub(crate) fn over(suffixes: &SuffixArray, allowed: impl Fn(Symbol) -> bool) -> Self {
        let (text, len) = (suffixes.text(), suffixes.len());
        // First the suffix that sorts before each offset, and then the length shared with it.
        let mut by_offset = PackedIntsMut::zeroed(len, len);
        for row in 1..len {
            by_offset.prefetch(suffixes.offset(row + AHEAD));
            by_offset.set(suffixes.offset(row), suffixes.offset(row - 1));
        }
        let (mut shared, mut longest) = (0, 0);
        for offset in 0..len {
            text.prefetch(by_offset.get(offset + AHEAD) + shared);
            let before = by_offset.get(offset);
            while let Some(symbol) = text.get(offset + shared)
                && allowed(symbol)
                && text.get(before + shared) == Some(symbol)
            {
                shared += 1;
            }
            by_offset.set(offset, shared);
            longest = longest.max(shared);
            shared = shared.saturating_sub(1);
        }
        let mut lengths = PackedIntsMut::zeroed(len, longest);
        for row in 0..len {
            by_offset.prefetch(suffixes.offset(row + AHEAD));
            lengths.set(row, by_offset.get(suffixes.offset(row)));
        }
        Self { lengths: lengths.freeze() }
    }

    /// The number of rows.
    #[inline]
    pub fn len(&self) -> usize {
        self.lengths.len()
    }

    /// Whether there are no rows.
    pub fn is_empty(&self) -> bool {
        self.lengths.is_empty()
    }

    /// The value of a row, or `None` past the end.
    #[inline]
    pub fn get(&self, row: usize) -> Option<usize> {
        (row < self.len()).then(|| self.lengths.get(row))
    }

    /// The value of each row.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = usize> + DoubleEndedIterator + Clone {
        (0..self.len()).map(|row| self.lengths.get(row))
    }

    /// The memory that the array takes.
    pub fn size_in_bytes(&self) -> usize {
        self.lengths.size_in_bytes()
    }
}

impl Persist for LcpArray {
    const KIND: &'static str = "lcp";

    fn write<'a>(&'a self, writer: &mut Writer<'a>) {
        self.lengths.write(writer);
    }

    fn read(reader: &Reader) -> Result<Self, StoreError> {
        Ok(Self { lengths: PackedInts::read(reader)? })
    }
}
