//! The step at the heart of Myers' algorithm.

/// The bits at which a line of the matrix rises by 1 and falls by 1.
#[derive(Clone, Copy, Default)]
pub(crate) struct Deltas {
    pub(crate) rises: u64,
    pub(crate) falls: u64,
}

impl Deltas {
    /// Turns 64 cells of a line into those of the next line. The matrix is symmetric, so lines may
    /// be columns or rows.
    ///
    /// `carry` holds in bit 0 how the cell before these changes from one line to the next, and the
    /// result holds the same for cell `last`.
    #[inline(always)]
    pub(crate) fn advance(&mut self, matches: u64, carry: Self, last: usize) -> Self {
        let along = matches | self.falls;
        let matches = matches | carry.falls;
        let across = ((matches & self.rises).wrapping_add(self.rises) ^ self.rises) | matches;
        let (rises, falls) = (self.falls | !(across | self.rises), self.rises & across);
        let out = Self { rises: rises >> last & 1, falls: falls >> last & 1 };
        let (rises, falls) = (rises << 1 | carry.rises, falls << 1 | carry.falls);
        *self = Self { rises: falls | !(along | rises), falls: rises & along };
        out
    }
}
