//! What the mapper says about a read.

use std::fmt;
use std::ops::Range;

use doocot_text::{Position, Strand, Text};
use doocot_verify::CigarOp;

#[derive(Clone, Debug, PartialEq, Eq)]
struct Entry {
    position: Position,
    offset: usize,
    first_op: usize,
    op_count: u32,
    len: u32,
    errors: u32,
    strand: Strand,
}

/// The locations of one read, and how sure the first one is.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Mapping {
    entries: Vec<Entry>,
    ops: Vec<CigarOp>,
    pub(crate) quality: u8,
    pub(crate) best_count: usize,
    pub(crate) next_count: usize,
    pub(crate) is_rescued: bool,
    pub(crate) is_capped: bool,
}

impl Mapping {
    pub(crate) fn clear(&mut self) {
        let (mut entries, mut ops) =
            (std::mem::take(&mut self.entries), std::mem::take(&mut self.ops));
        entries.clear();
        ops.clear();
        *self = Self { entries, ops, ..Self::default() };
    }

    pub(crate) fn push(
        &mut self,
        text: &Text,
        offsets: Range<usize>,
        strand: Strand,
        errors: usize,
        cigar: &[CigarOp],
    ) {
        self.entries.push(Entry {
            position: text.position(offsets.start),
            offset: offsets.start,
            first_op: self.ops.len(),
            op_count: cigar.len() as u32,
            len: offsets.len() as u32,
            errors: errors as u32,
            strand,
        });
        self.ops.extend(cigar.iter().copied());
    }

    /// The likeliest location, or `None` if the read is unmapped.
    ///
    /// For a single read it has the least distance. A mate's may have more errors, if that puts it
    /// near the other mate.
    #[inline]
    pub fn primary(&self) -> Option<Location<'_>> {
        self.locations().next()
    }

    /// The reported locations: the primary one, then the others by errors, strand and position.
    #[inline]
    pub fn locations(&self) -> impl ExactSizeIterator<Item = Location<'_>> + Clone {
        self.entries.iter().map(|entry| Location {
            entry,
            cigar: &self.ops[entry.first_op..][..entry.op_count as usize],
        })
    }

    /// The mapping quality: −10 log₁₀ of the probability that the primary location is not the
    /// read's origin, from 0 to 60. It is 0 for an unmapped read.
    #[inline]
    pub fn quality(&self) -> u8 {
        self.quality
    }

    /// How many locations within the limit have the least distance, reported or not.
    #[inline]
    pub fn best_count(&self) -> usize {
        self.best_count
    }

    /// How many locations within the limit have one error more than that.
    #[inline]
    pub fn next_count(&self) -> usize {
        self.next_count
    }

    /// Whether the read has no location within the limit, and its alignment is a best effort.
    #[inline]
    pub fn is_rescued(&self) -> bool {
        self.is_rescued
    }

    /// Whether [`Options::max_locations`](crate::Options::max_locations) has left locations out.
    #[inline]
    pub fn is_capped(&self) -> bool {
        self.is_capped
    }
}

/// One alignment of a read. It prints as `sequence:start-end strand CIGAR errors`, with the
/// sequence's number and positions from 0.
#[derive(Clone, Copy, Debug)]
pub struct Location<'a> {
    entry: &'a Entry,
    cigar: &'a [CigarOp],
}

impl<'a> Location<'a> {
    /// The leftmost reference base that is covered.
    #[inline]
    pub fn position(&self) -> Position {
        self.entry.position
    }

    /// The covered bases, counted within their sequence.
    #[inline]
    pub fn range(&self) -> Range<usize> {
        let start = self.entry.position.offset();
        start..start + self.entry.len as usize
    }

    /// The covered offsets of the whole [`Text`].
    #[inline]
    pub fn offsets(&self) -> Range<usize> {
        self.entry.offset..self.entry.offset + self.entry.len as usize
    }

    /// The strand that the read matches.
    #[inline]
    pub fn strand(&self) -> Strand {
        self.entry.strand
    }

    /// The mismatched, inserted and deleted bases: SAM's `NM`.
    #[inline]
    pub fn errors(&self) -> usize {
        self.entry.errors as usize
    }

    /// The alignment along the forward strand, as in SAM. To print it, make a
    /// [`Cigar`](crate::Cigar) with `Cigar::from`.
    #[inline]
    pub fn cigar(&self) -> &'a [CigarOp] {
        self.cigar
    }
}

impl fmt::Display for Location<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let position = self.position();
        write!(
            f,
            "{}:{}-{} {} ",
            position.sequence(),
            position.offset(),
            self.range().end,
            self.strand()
        )?;
        self.cigar.iter().try_for_each(|run| run.fmt(f))?;
        write!(f, " {}", self.errors())
    }
}

/// The mappings of two mates.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct PairMapping {
    pub(crate) mates: [Mapping; 2],
    pub(crate) is_proper: bool,
}

impl PairMapping {
    /// The first mate's mapping and the second's.
    #[inline]
    pub fn mates(&self) -> [&Mapping; 2] {
        self.mates.each_ref()
    }

    /// Whether the primary locations have the orientation and distance of a fragment.
    #[inline]
    pub fn is_proper(&self) -> bool {
        self.is_proper
    }
}
