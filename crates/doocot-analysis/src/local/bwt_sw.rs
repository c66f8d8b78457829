use doocot_text::Symbol;
use doocot_trie::TextIndex;
use doocot_verify::Scoring;

use super::column::{Cell, step_into};
use super::sweep::Sweep;
use super::{LocalMatch, Oriented};
use crate::AnalysisError;

/// The nodes that are expanded together, so that their cache misses overlap.
const CHUNK: usize = 32;

/// Finds the local alignments that Smith-Waterman would, by backtracking on an index (Lam et al.,
/// "Compressed indexing and local alignment of DNA", 2008).
///
/// Each pair of ends in pattern and text has a best local alignment; of equal ones, the one that
/// starts last. Among those that share their start, the highest-scoring is reported if it reaches
/// the least score. So the best alignment with each sequence is always reported, and its shortened
/// and lengthened forms are not. DNA is searched on both strands.
///
/// A column of the matrix goes down the trie, and a branch ends when no cell is positive. Where
/// the least score is reached, the search goes on in the text. With steep penalties, such as 1 and
/// −3, it visits a small part of the index. With mild ones it can be slower than the whole matrix.
///
/// ```
/// use doocot_analysis::{Alphabet, BwtSw, Scoring, SubstitutionMatrix, Text};
/// use doocot_fm::FmIndex;
///
/// let index = FmIndex::new(Text::dna("CCCCCCGATTACAGGTCATGCCCCCC"));
/// let scoring = Scoring::affine(SubstitutionMatrix::uniform(Alphabet::Dna, 1, -3), 5, 2);
/// let mut found = Vec::new();
/// BwtSw::new(scoring, 10).search(&index, "TTGATTACATGTCATGTT", |at| found.push(at.to_string()))?;
/// assert_eq!(found, ["2-16 0:6-20 + 14M 10"]);
/// # Ok::<(), doocot_analysis::AnalysisError>(())
/// ```
#[derive(Clone, Debug)]
pub struct BwtSw {
    sweep: Sweep,
}

impl BwtSw {
    /// Asks for the alignments with at least this score.
    pub fn new(scoring: Scoring, min_score: i64) -> Self {
        Self { sweep: Sweep { scoring, min_score } }
    }

    /// Reports the matches of a pattern, by strand and then by position. The empty one has none.
    ///
    /// # Errors
    ///
    /// If the least score or the cost of a gap's symbol is below 1, the index has another alphabet
    /// than the scores, or a match is too long for an [`Aligner`](doocot_verify::Aligner).
    pub fn search(
        &self,
        index: &impl TextIndex,
        pattern: impl AsRef<[u8]>,
        mut report: impl FnMut(LocalMatch),
    ) -> Result<(), AnalysisError> {
        self.sweep.check(index.text())?;
        Oriented::strands(index.alphabet(), pattern.as_ref()).iter().try_for_each(|pattern| {
            let starts = self.starts(index, &pattern.symbols).into_iter();
            let starts = starts.map(|offset| (offset, 0..pattern.symbols.len()));
            self.sweep.run(index.text(), pattern, starts, &mut report)
        })
    }

    /// The offsets, in order, at which an alignment may start that reaches the least score.
    fn starts<I: TextIndex>(&self, index: &I, pattern: &[Symbol]) -> Vec<usize> {
        let cut = index.max_depth().unwrap_or(usize::MAX);
        // The stack holds the columns one after another, and with each node where its own begins.
        let mut cells: Vec<_> = (0..pattern.len()).map(|row| Cell::start(row, 0_i64)).collect();
        let (mut nodes, mut firsts) = (vec![index.root()], vec![0]);
        let (mut parents, mut borders, mut columns) = (Vec::new(), Vec::new(), Vec::new());
        let mut reached = Vec::new();
        while !nodes.is_empty() {
            let kept = nodes.len().saturating_sub(CHUNK);
            let base = firsts[kept];
            parents.splice(.., nodes.drain(kept..));
            borders.splice(.., firsts.drain(kept..).chain([cells.len()]).map(|at| at - base));
            columns.splice(.., cells.drain(base..));
            index.children_batch(&parents, |parent, symbol, child| {
                let (column, first) = (&columns[borders[parent]..borders[parent + 1]], cells.len());
                step_into(&self.sweep.scoring, pattern, column, symbol, &mut cells);
                let Some(best) = cells[first..].iter().map(|cell| cell.best).max() else { return };
                if best >= self.sweep.min_score || index.depth(child) >= cut {
                    reached.push(child);
                    cells.truncate(first);
                } else {
                    nodes.push(child);
                    firsts.push(first);
                }
            });
        }
        let mut starts = Vec::new();
        index.occurrences_batch(&reached, |_, offset| starts.push(offset));
        starts.sort_unstable();
        starts
    }
}
