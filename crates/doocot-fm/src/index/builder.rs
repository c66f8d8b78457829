use std::fmt;

use doocot_text::Text;

use super::FmIndex;
use super::table::Table;
use crate::column::{AnyColumn, Column, with_column};
use crate::construction::{DEFAULT_PART_LEN, Rows, sort_rows};

pub(super) const MAX_SAMPLING_RATE: usize = 1 << 16;

/// The settings of an [`FmIndex`]. They trade memory for speed, and never change a result.
///
/// ```
/// use doocot_fm::{FmIndex, Text, TextIndex};
///
/// let small = FmIndex::builder().sampling_rate(32).table_depth(0).build(Text::dna("GATTACA"));
/// assert_eq!(small.locate("TAC")[0].offset(), 3);
/// ```
#[derive(Default)]
#[must_use]
pub struct FmIndexBuilder<'a> {
    sampling_rate: Option<usize>,
    table_depth: Option<usize>,
    part_len: Option<usize>,
    progress: Option<Box<dyn FnMut(usize, usize) + Send + 'a>>,
}

impl<'a> FmIndexBuilder<'a> {
    /// Keeps the position of every `rate`-th symbol, clamped to 1 to 65,536. A higher rate makes
    /// the index smaller and locating slower. The default is 2, or 3 past 2³⁰ symbols, which keeps
    /// a DNA index within 3 bytes a base.
    pub fn sampling_rate(mut self, rate: usize) -> Self {
        self.sampling_rate = Some(rate.clamp(1, MAX_SAMPLING_RATE));
        self
    }

    /// Looks up the first `depth` bases of a search, at most 15, in a table of 4 × 4^`depth` bytes.
    /// The default is the deepest within 0.55 bytes a base. Only DNA has a table.
    pub fn table_depth(mut self, depth: usize) -> Self {
        self.table_depth = Some(depth);
        self
    }

    /// Sorts this many symbols at a time, and four times as many in the first part. A part needs
    /// 14 bytes a symbol beside the growing index. The default is 201 million.
    pub fn part_len(mut self, symbols: usize) -> Self {
        self.part_len = Some(symbols);
        self
    }

    /// Calls `report` with the number of symbols done and their total, at the start and after
    /// each part.
    pub fn progress(mut self, report: impl FnMut(usize, usize) + Send + 'a) -> Self {
        self.progress = Some(Box::new(report));
        self
    }

    /// Indexes a text.
    pub fn build(self, text: impl Into<Text>) -> FmIndex {
        self.build_text(text.into())
    }

    fn build_text(mut self, text: Text) -> FmIndex {
        let sampling_rate = self.sampling_rate.unwrap_or(if text.len() > 1 << 30 { 3 } else { 2 });
        let mut progress =
            |done| self.progress.iter_mut().for_each(|report| report(done, text.len()));
        progress(0);
        let Rows { column, samples, terminators } = sort_rows(
            &text,
            sampling_rate,
            self.part_len.unwrap_or(DEFAULT_PART_LEN),
            &mut progress,
        );
        let first_rows = with_column!(&column, column => column.first_rows(text.alphabet()));
        let table = match &column {
            AnyColumn::Dna(column) => Table::new(column, &first_rows, self.table_depth),
            AnyColumn::Wavelet(_) => Table::default(),
        };
        FmIndex { text, column, first_rows, table, sampling_rate, samples, terminators }
    }
}

impl fmt::Debug for FmIndexBuilder<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("FmIndexBuilder")
            .field("sampling_rate", &self.sampling_rate)
            .field("table_depth", &self.table_depth)
            .field("part_len", &self.part_len)
            .finish_non_exhaustive()
    }
}
