use std::ops::Range;

use doocot_text::{Position, Strand, Symbol, Text};
use doocot_trie::TextIndex;
use doocot_verify::Scoring;

use super::sweep::Sweep;
use super::{LocalMatch, Oriented};
use crate::AnalysisError;
use crate::error::check_count;

const MAX_Q: usize = 64;
/// The seeds that are held at a time.
const SEEDS: usize = 1 << 20;
/// How far before a gapless segment, and how far off its diagonal, an alignment may start.
const LEAD: usize = 128;
const BAND: usize = 16;

/// Finds local alignments from seeds, as BLAST does (Altschul et al., "Basic local alignment search
/// tool", 1990). It is a heuristic: an alignment without a good seed is missed.
///
/// A *seed* is a q-gram of the text that scores at least the threshold against a q-gram of the
/// pattern. These neighbourhoods are listed on the index, so words that the text lacks cost little.
/// Each seed is extended without gaps until its score has dropped too far. Around a segment that
/// reaches the trigger, alignments with gaps are found and reported as by [`BwtSw`](crate::BwtSw).
///
/// The defaults suit proteins under BLOSUM62. For DNA, set q to about 11 and the threshold to q
/// matches. Seeds are many, so use an index that locates fast, such as a q-gram index.
///
/// ```
/// use doocot_analysis::{Blast, Scoring, SubstitutionMatrix, Text};
/// use doocot_fm::FmIndex;
///
/// let index = FmIndex::new(Text::protein("GGGGMKWVTFISLLFLFSSAYSGGGG"));
/// let blast = Blast::new(Scoring::affine(SubstitutionMatrix::blosum62(), 11, 1), 50);
/// let mut found = Vec::new();
/// blast.search(&index, "MRWITYLSLIFMFTSAY", |at| found.push((at.range(), at.errors())))?;
/// assert_eq!(found, [(4..21, 7)]);
/// # Ok::<(), doocot_analysis::AnalysisError>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Blast {
    sweep: Sweep,
    q: usize,
    threshold: i64,
    max_drop: u32,
    trigger: i64,
}

impl Blast {
    /// Asks for the alignments with at least this score.
    pub fn new(scoring: Scoring, min_score: i64) -> Self {
        let trigger = min_score.min(41);
        Self { sweep: Sweep { scoring, min_score }, q: 3, threshold: 11, max_drop: 16, trigger }
    }

    /// Sets the length of a seed, from 1 to 64. The default is 3.
    pub fn q(self, q: usize) -> Self {
        Self { q, ..self }
    }

    /// Sets the least score of a seed. The default is 11.
    pub fn threshold(self, threshold: i64) -> Self {
        Self { threshold, ..self }
    }

    /// Ends a gapless extension when it is more than this below its best. The default is 16.
    pub fn max_drop(self, max_drop: u32) -> Self {
        Self { max_drop, ..self }
    }

    /// Sets the score at which a gapless segment is aligned with gaps. The default is 41, or the
    /// least score if that is lower.
    pub fn trigger(self, trigger: i64) -> Self {
        Self { trigger, ..self }
    }

    /// Reports every seed, in any order: the start of the pattern's q-gram, the start of the
    /// text's, and the strand. A pattern shorter than q has none.
    ///
    /// # Errors
    ///
    /// As for [`search`](Self::search).
    pub fn seeds(
        &self,
        index: &impl TextIndex,
        pattern: impl AsRef<[u8]>,
        mut report: impl FnMut(usize, Position, Strand),
    ) -> Result<(), AnalysisError> {
        for pattern in self.strands(index.text(), pattern.as_ref())? {
            self.find_seeds(index, &pattern.symbols, |row, offset| {
                let start = pattern.pattern_range(row..row + self.q).start;
                report(start, index.text().position(offset), pattern.strand);
            });
        }
        Ok(())
    }

    /// Reports the matches of a pattern, by strand and then by position.
    ///
    /// # Errors
    ///
    /// If q is out of range, or as for [`BwtSw::search`](crate::BwtSw::search).
    pub fn search(
        &self,
        index: &impl TextIndex,
        pattern: impl AsRef<[u8]>,
        mut report: impl FnMut(LocalMatch),
    ) -> Result<(), AnalysisError> {
        let text = index.text();
        for pattern in self.strands(text, pattern.as_ref())? {
            let (mut seeds, mut segments) = (Vec::new(), Vec::new());
            self.find_seeds(index, &pattern.symbols, |row, offset| {
                seeds.push((offset, row));
                if seeds.len() == SEEDS {
                    self.extend_into(text, &pattern.symbols, &mut seeds, &mut segments);
                }
            });
            self.extend_into(text, &pattern.symbols, &mut seeds, &mut segments);
            segments.sort_unstable();
            segments.dedup();
            let around = |&(offset, row): &(usize, usize)| {
                let len = pattern.symbols.len();
                (0..=LEAD.min(offset).min(row + BAND)).map(move |back| {
                    let rows = row.saturating_sub(back + BAND)..len.min(row + BAND + 1 - back);
                    (offset - back, rows)
                })
            };
            let mut starts: Vec<(usize, Range<usize>)> = segments.iter().flat_map(around).collect();
            starts.sort_unstable_by_key(|&(offset, _)| offset);
            self.sweep.run(text, &pattern, starts.into_iter(), &mut report)?;
        }
        Ok(())
    }

    fn strands(&self, text: &Text, pattern: &[u8]) -> Result<Vec<Oriented>, AnalysisError> {
        self.sweep.check(text)?;
        check_count("the seed length", self.q, [1, MAX_Q])?;
        Ok(Oriented::strands(text.alphabet(), pattern))
    }

    #[inline]
    fn score(&self, pattern: Symbol, text: Symbol) -> i64 {
        self.sweep.scoring.matrix().score(pattern, text).into()
    }

    /// Reports the row and the offset of each seed. A branch ends when the best symbols for the
    /// rest of the q-gram cannot lift it to the threshold.
    fn find_seeds<I: TextIndex>(
        &self,
        index: &I,
        pattern: &[Symbol],
        mut report: impl FnMut(usize, usize),
    ) {
        let (text, depth) = (index.text(), self.q.min(index.max_depth().unwrap_or(usize::MAX)));
        let best = |&symbol: &Symbol| {
            index.alphabet().symbols().map(|other| self.score(symbol, other)).max().unwrap_or(0)
        };
        let best: Vec<i64> = pattern.iter().map(best).collect();
        for (row, word) in pattern.windows(self.q).enumerate() {
            let (mut nodes, mut scores) = (vec![index.root()], vec![0]);
            for place in 0..depth {
                let to_come: i64 = best[row + place + 1..row + self.q].iter().sum();
                let (parents, above) = (std::mem::take(&mut nodes), std::mem::take(&mut scores));
                index.children_batch(&parents, |parent, symbol, child| {
                    let score = above[parent] + self.score(word[place], symbol);
                    if score + to_come >= self.threshold {
                        nodes.push(child);
                        scores.push(score);
                    }
                });
            }
            index.occurrences_batch(&nodes, |node, offset| {
                // What lies below a cut trie is read in the text.
                let rest =
                    (depth..self.q).map(|i| Some(self.score(word[i], text.get(offset + i)?)));
                if rest
                    .sum::<Option<i64>>()
                    .is_some_and(|rest| scores[node] + rest >= self.threshold)
                {
                    report(row, offset);
                }
            });
        }
    }

    /// Takes all seeds, and appends the first offset and row of each one's gapless segment if that
    /// reaches the trigger. In the order of the text, neighbours share one decoded window.
    fn extend_into(
        &self,
        text: &Text,
        pattern: &[Symbol],
        seeds: &mut Vec<(usize, usize)>,
        segments: &mut Vec<(usize, usize)>,
    ) {
        seeds.sort_unstable_by_key(|&(offset, _)| offset);
        let (mut window, mut first, mut served_until) = (Vec::new(), 0, 0);
        let score = |(&a, &b): (&Symbol, &Symbol)| self.score(a, b);
        for (offset, row) in seeds.drain(..) {
            if offset >= served_until {
                let bounds = text.range(text.position(offset).sequence());
                first = bounds.start.max(offset.saturating_sub(pattern.len()));
                served_until = bounds.end.min(offset + pattern.len());
                window.clear();
                text.symbols_into(first..bounds.end.min(served_until + pattern.len()), &mut window);
            }
            let ((above, below), (before, after)) =
                (pattern.split_at(row), window.split_at(offset - first));
            let (right, _) = self.peak(below.iter().zip(after).map(score));
            let (left, len) = self.peak(above.iter().rev().zip(before.iter().rev()).map(score));
            segments.extend((left + right >= self.trigger).then_some((offset - len, row - len)));
        }
    }

    /// The best sum of a prefix of the scores before they drop too far, and that prefix's length.
    #[inline]
    fn peak(&self, scores: impl Iterator<Item = i64>) -> (i64, usize) {
        let (mut sum, mut peak) = (0, (0, 0));
        for (len, score) in (1..).zip(scores) {
            sum += score;
            if sum > peak.0 {
                peak = (sum, len);
            } else if peak.0 - sum > self.max_drop.into() {
                break;
            }
        }
        peak
    }
}
