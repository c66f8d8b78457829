use std::ops::Range;

/// The node of an index that sorts suffixes: the rows that share a label, and the label's length.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Interval {
    start: usize,
    end: usize,
    depth: usize,
}

impl Interval {
    /// The node of these rows at this depth.
    #[inline(always)]
    pub const fn new(rows: Range<usize>, depth: usize) -> Self {
        Self { start: rows.start, end: rows.end, depth }
    }

    /// The rows.
    #[inline(always)]
    pub const fn rows(self) -> Range<usize> {
        self.start..self.end
    }

    /// The length of the label.
    #[inline(always)]
    pub const fn depth(self) -> usize {
        self.depth
    }
}
