//! Smith-Waterman along the text, for the alignments that start at chosen cells.

use std::collections::BTreeMap;
use std::ops::Range;

use doocot_text::Text;
use doocot_verify::{AlignMode, Aligner, Scoring};

use super::column::{Cell, Path, step_into};
use super::{Cells, LocalMatch, Oriented};
use crate::AnalysisError;
use crate::error::{LARGE, check_alphabet, check_range};

/// A path that knows its first cell. Of two with one score, the later start wins.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Rooted {
    score: i64,
    offset: usize,
    row: usize,
}

impl Path for Rooted {
    #[inline(always)]
    fn score(self) -> i64 {
        self.score
    }

    #[inline(always)]
    fn plus(self, score: i64) -> Self {
        Self { score: self.score + score, ..self }
    }
}

/// The scores of a local search.
#[derive(Clone, Debug)]
pub(super) struct Sweep {
    pub(super) scoring: Scoring,
    pub(super) min_score: i64,
}

impl Sweep {
    pub(super) fn check(&self, text: &Text) -> Result<(), AnalysisError> {
        check_alphabet(self.scoring.matrix().alphabet(), text.alphabet())?;
        check_range("the least score", self.min_score as f64, [1.0, LARGE as f64])?;
        let extend = self.scoring.gap_extend().into();
        check_range("the cost of a gap's symbol", extend, [1.0, u16::MAX.into()])
    }

    /// Lets alignments start at these offsets, which ascend, and rows. Each cell belongs to the
    /// start of its best alignment, and each start is reported with the first of its best cells.
    pub(super) fn run(
        &self,
        text: &Text,
        pattern: &Oriented,
        starts: impl Iterator<Item = (usize, Range<usize>)>,
        report: &mut impl FnMut(LocalMatch),
    ) -> Result<(), AnalysisError> {
        let mut aligner = Aligner::new(self.scoring.clone(), AlignMode::Global);
        let mut starts = starts.peekable();
        let (mut column, mut next) = (Vec::<Cell<Rooted>>::new(), Vec::new());
        let mut peaks = BTreeMap::<(usize, usize), (i64, Cells)>::new();
        while let Some(&(first, _)) = starts.peek() {
            for offset in first.. {
                while let Some((_, rows)) = starts.next_if(|&(start, _)| start == offset) {
                    open_rows(&column, offset, rows, &mut next);
                    std::mem::swap(&mut column, &mut next);
                }
                next.clear();
                if let Some(symbol) = text.get(offset) {
                    step_into(&self.scoring, &pattern.symbols, &column, symbol, &mut next);
                }
                std::mem::swap(&mut column, &mut next);
                if column.is_empty() {
                    break;
                }
                // Neighbouring cells mostly share their start, and only the highest can be its peak.
                let high = column.iter().filter(|cell| cell.best.score >= self.min_score);
                let mut highest = Rooted::default();
                for &Cell { row, best, .. } in high {
                    if (Rooted { score: highest.score, ..best }) == highest && best <= highest {
                        continue;
                    }
                    highest = best;
                    let cells = Cells { rows: best.row..row, offsets: best.offset..offset + 1 };
                    let peak = peaks.entry((best.offset, best.row)).or_insert((0, cells.clone()));
                    if best.score > peak.0 {
                        *peak = (best.score, cells);
                    }
                }
            }
            for (score, cells) in std::mem::take(&mut peaks).into_values() {
                let part = &pattern.symbols[cells.rows.clone()];
                let alignment = aligner.align_symbols(part, &cells.text_symbols(text))?;
                report(pattern.matched(text, &cells, alignment, score));
            }
        }
        Ok(())
    }
}

/// Makes `opened` the column with a start in each of these rows that has no cell.
fn open_rows(
    column: &[Cell<Rooted>],
    offset: usize,
    mut rows: Range<usize>,
    opened: &mut Vec<Cell<Rooted>>,
) {
    let start = |row| Cell::start(row, Rooted { score: 0, offset, row });
    opened.clear();
    for &cell in column {
        opened.extend((rows.start..rows.end.min(cell.row)).map(start));
        opened.push(cell);
        rows.start = rows.start.max(cell.row + 1);
    }
    opened.extend(rows.map(start));
}
