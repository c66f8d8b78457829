use std::ops::Range;

use doocot_store::{PackedInts, PackedIntsMut, Persist, Reader, StoreError, Writer};
use doocot_text::{Symbol, Text};
use doocot_trie::TextIndex;

use super::{Branch, Tree};
use crate::{AHEAD, LcpArray, SuffixArray};

/// A suffix array with its LCP array and a child table, which together act as a suffix tree
/// (Abouelhoda, Kurtz and Ohlebusch, 2004).
///
/// The rows of a node split where the LCP value is least, and the table holds those places, so a
/// step down takes O(σ) and no binary search. It is built in linear time, and takes at most
/// 3 log₂ n bits a symbol.
///
/// ```
/// use doocot_suffix::{EnhancedSuffixArray, TextIndex};
///
/// let index = EnhancedSuffixArray::new("panamabananas");
/// assert_eq!((index.count("ana"), index.lcp().iter().max()), (3, Some(3)));
/// ```
#[derive(Clone, Debug)]
pub struct EnhancedSuffixArray {
    suffixes: SuffixArray,
    lcp: LcpArray,
    /// A range of rows splits in two at its first least LCP value. The split of the lower part
    /// stands in its last row, and that of the upper part, or of all rows, in its first.
    splits: PackedInts,
}

impl EnhancedSuffixArray {
    /// The index of a text.
    pub fn new(text: impl Into<Text>) -> Self {
        SuffixArray::new(text).into()
    }

    /// The suffix array.
    pub fn suffix_array(&self) -> &SuffixArray {
        &self.suffixes
    }

    /// The LCP array.
    pub fn lcp(&self) -> &LcpArray {
        &self.lcp
    }

    /// The memory that the index and its text take.
    pub fn size_in_bytes(&self) -> usize {
        self.suffixes.size_in_bytes() + self.lcp.size_in_bytes() + self.splits.size_in_bytes()
    }

    /// The branch of some rows, whose split stands in row `holder`.
    #[inline]
    fn branch_of(&self, Range { start, end }: Range<usize>, holder: usize) -> Branch {
        let split = self.splits.get(holder);
        let depth = self.lcp.get(split).filter(|_| start < split && split < end);
        Branch { id: split, start, end, depth: depth.unwrap_or(self.suffixes.len()) }
    }
}

impl From<SuffixArray> for EnhancedSuffixArray {
    fn from(suffixes: SuffixArray) -> Self {
        let lcp = LcpArray::new(&suffixes);
        let mut splits = PackedIntsMut::zeroed(suffixes.len(), suffixes.len());
        // The splits are a Cartesian tree, and these rows its right edge so far.
        let mut edge: Vec<(usize, (usize, bool))> = Vec::new();
        for (row, shared) in lcp.iter().enumerate().skip(1) {
            suffixes.text().prefetch(suffixes.offset(row + AHEAD) + shared);
            // Suffixes that end together stay together, or a node could have a child a sequence.
            let key = (shared, suffixes.symbol(row, shared).is_none());
            let mut lower = None;
            while let Some((passed, _)) = edge.pop_if(|(_, other)| *other > key) {
                lower = Some(passed);
            }
            if let Some(lower) = lower {
                splits.set(row - 1, lower);
            }
            splits.set(edge.last().map_or(0, |&(parent, _)| parent), row);
            edge.push((row, key));
        }
        Self { suffixes, lcp, splits: splits.freeze() }
    }
}

impl Tree for EnhancedSuffixArray {
    #[inline]
    fn source(&self) -> &Text {
        self.suffixes.text()
    }

    fn top(&self) -> Branch {
        self.branch_of(0..self.suffixes.len(), 0)
    }

    #[inline]
    fn any_offset(&self, branch: Branch) -> usize {
        self.suffixes.offset(branch.start)
    }

    fn offsets(&self, branch: Branch, mut report: impl FnMut(usize)) {
        branch.rows().for_each(|row| report(self.suffixes.offset(row)));
    }

    fn branches(&self, branch: Branch) -> impl Iterator<Item = (Symbol, Branch)> {
        let mut rest = Some(branch);
        let parts = std::iter::from_fn(move || {
            let part = rest.take()?;
            if part.depth != branch.depth || !(part.start + 1..part.end).contains(&part.id) {
                return Some(part);
            }
            rest = Some(self.branch_of(part.id..part.end, part.id));
            Some(self.branch_of(part.start..part.id, part.id - 1))
        });
        let edge =
            move |part: Branch| Some((self.suffixes.symbol(part.start, branch.depth)?, part));
        // Only the first part can be of suffixes that end here, unless all are.
        let mut edges = parts.map(edge).peekable();
        edges.next_if(Option::is_none);
        edges.map_while(|edge| edge)
    }
}

impl Persist for EnhancedSuffixArray {
    const KIND: &'static str = "enhanced-sa";

    fn write<'a>(&'a self, writer: &mut Writer<'a>) {
        self.suffixes.write(writer);
        writer.part("lcp", &self.lcp);
        writer.part("splits", &self.splits);
    }

    fn read(reader: &Reader) -> Result<Self, StoreError> {
        let suffixes = SuffixArray::read(reader)?;
        let (lcp, splits): (LcpArray, PackedInts) = (reader.part("lcp")?, reader.part("splits")?);
        let len = suffixes.len();
        reader.ensure("lcp", lcp.len() == len && lcp.iter().all(|shared| shared < len))?;
        reader.ensure("splits", splits.len() == len)?;
        Ok(Self { suffixes, lcp, splits })
    }
}
