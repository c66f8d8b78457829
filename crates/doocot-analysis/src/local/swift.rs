use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};
use std::ops::Range;

use doocot_text::Text;
use doocot_trie::TextIndex;
use doocot_verify::{Cigar, Myers};

use super::reach::{ERROR_COST, Stride, strides};
use super::{Cells, LocalMatch, Oriented};
use crate::AnalysisError;
use crate::error::check_count;
use crate::rate::Rate;

/// The q-grams whose hits are held at a time.
const CHUNK: usize = 1 << 12;
/// How far a seed is extended to each side. It bounds the memory of an alignment.
const MAX_REACH: usize = 1 << 15;
const MAX_Q: usize = 32;
/// By default q is the largest that leaves this threshold.
const USEFUL_THRESHOLD: usize = 4;

/// Finds the local matches of a least length within an error rate, by counting q-grams in bands of
/// diagonals (Rasmussen, Stoye and Myers, "Efficient q-gram filters for finding all ε-matches over
/// a given length", 2006) and extending those that pass (Kehr, Weese and Reinert, "STELLAR", 2011).
///
/// An *ε-match* is a part of the pattern, of at least the least length, whose edit distance to a
/// part of the text is within the rate of that length. Every reported match is one, and every
/// ε-match overlaps a reported match in both pattern and text. DNA is searched on both strands.
///
/// Around each seed it takes the ε-match with the best score, which is its length in the pattern
/// less 4 for each error. A match that goes on for more than 32,768 symbols beside its seed comes
/// in overlapping pieces. The time is that of locating each q-gram, and O(k²) for each seed.
///
/// ```
/// use doocot_analysis::{Swift, Text};
/// use doocot_fm::FmIndex;
///
/// let index = FmIndex::new(Text::dna("CCCCCCGATTACAGGTCATGGACTTACCCCCC"));
/// let mut found = Vec::new();
/// Swift::new(20, 5.0).search(&index, "TTGATTACAGGTTCATGGACTTATT", |at| found.push(at.to_string()))?;
/// assert_eq!(found, ["2-23 0:6-26 + 9M1I11M 17"]);
/// # Ok::<(), doocot_analysis::AnalysisError>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Swift {
    min_len: usize,
    error_percent: f64,
    q: Option<usize>,
}

impl Swift {
    /// Asks for the matches of at least this length, with errors in at most this share of it.
    pub fn new(min_len: usize, error_percent: f64) -> Self {
        Self { min_len, error_percent, q: None }
    }

    /// Sets the length of the q-grams. By default it follows from length and rate.
    pub fn q(self, q: usize) -> Self {
        Self { q: Some(q), ..self }
    }

    /// Reports the matches of a pattern, those of the forward strand first.
    ///
    /// # Errors
    ///
    /// If the least length is not from 1 to 16,384, the rate is not from 0 to 25 percent, or q is
    /// so long that a match might share no q-gram.
    pub fn search(
        &self,
        index: &impl TextIndex,
        pattern: impl AsRef<[u8]>,
        mut report: impl FnMut(LocalMatch),
    ) -> Result<(), AnalysisError> {
        let plan = self.plan()?;
        for pattern in Oriented::strands(index.alphabet(), pattern.as_ref()) {
            plan.search(index, &pattern, &mut report);
        }
        Ok(())
    }

    /// One half of an ε-match is within the rate too. So each holds a *core*: an ε-match shorter
    /// than twice the least length. The filter has only to be lossless for those.
    fn plan(&self) -> Result<Plan, AnalysisError> {
        let (min_len, rate) = (self.min_len, Rate::new(self.error_percent, 25.0)?);
        check_count("the least length", min_len, [1, MAX_REACH / 2])?;
        let threshold = |q: usize| {
            let shared = |len: usize| (len + 1).saturating_sub(q * (rate.limit(len) + 1));
            (min_len..2 * min_len).map(shared).min().unwrap_or(0)
        };
        let longest = |least| (1..=MAX_Q).rev().find(|&q| threshold(q) >= least).unwrap_or(1);
        let q = self.q.unwrap_or_else(|| longest(USEFUL_THRESHOLD));
        check_count("the q-gram length", q, [1, longest(1)])?;
        let (threshold, core_errors) = (threshold(q), rate.limit(2 * min_len - 1));
        Ok(Plan { min_len, rate, q, threshold, core_errors })
    }
}

struct Plan {
    min_len: usize,
    rate: Rate,
    q: usize,
    threshold: usize,
    core_errors: usize,
}

/// A q-gram that pattern and text share.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Hit {
    diagonal: isize,
    row: usize,
}

/// The paths of the matches that have been reported and may still be met.
#[derive(Default)]
struct Reported {
    /// For each band, the rows that a match spends there, and the whole match.
    bands: HashMap<isize, Vec<(Range<usize>, Cells)>>,
    matches: HashSet<Cells>,
}

impl Plan {
    fn search(
        &self,
        index: &impl TextIndex,
        pattern: &Oriented,
        report: &mut impl FnMut(LocalMatch),
    ) {
        let (text, alphabet) = (index.text(), index.alphabet());
        let (len, mut reported) = (pattern.symbols.len(), Reported::default());
        let step = CHUNK.max(8 * self.min_len);
        for first in (0..(len + 1).saturating_sub(self.min_len)).step_by(step) {
            reported.matches.retain(|cells| cells.rows.end > first);
            reported.bands.retain(|_, parts| {
                parts.retain(|(rows, _)| rows.end > first);
                !parts.is_empty()
            });
            let letters = alphabet
                .decode_all(&pattern.symbols[first..len.min(first + step + 2 * self.min_len)]);
            let mut hits = Vec::new();
            index.locate_batch(&Vec::from_iter(letters.windows(self.q)), |place, position| {
                let row = first + place;
                hits.push(Hit { diagonal: text.offset(position) as isize - row as isize, row });
            });
            for seed in self.seeds(hits) {
                if !self.is_on_path(&reported, &seed)
                    && let Some(cells) = self.extend(text, pattern, &seed)
                    && reported.matches.insert(cells.clone())
                {
                    let myers = Myers::from_symbols(alphabet, &pattern.symbols[cells.rows.clone()]);
                    let alignment = myers.align(&cells.text_symbols(text));
                    self.note_path(&mut reported, &cells, alignment.cigar());
                    let score = cells.rows.len() as i64 - ERROR_COST * alignment.errors() as i64;
                    report(pattern.matched(text, &cells, &alignment, score));
                }
            }
        }
    }

    /// A core stays within two neighbouring bands.
    fn band(&self, diagonal: isize) -> isize {
        diagonal.div_euclid(self.core_errors as isize + 1)
    }

    /// The hits among which a core could have its share. Those that follow each other on a
    /// diagonal are one seed. Long seeds come first, since they most likely lie on the best path.
    fn seeds(&self, mut hits: Vec<Hit>) -> Vec<Cells> {
        hits.sort_unstable();
        let bands: Vec<&[Hit]> =
            hits.chunk_by(|a, b| self.band(a.diagonal) == self.band(b.diagonal)).collect();
        let (mut passed, mut pair) = (Vec::new(), Vec::new());
        for (place, &band) in bands.iter().enumerate() {
            let is_beside =
                |next: &&&[Hit]| self.band(next[0].diagonal) == self.band(band[0].diagonal) + 1;
            let next = bands.get(place + 1).filter(is_beside).copied().unwrap_or_default();
            pair.splice(.., band.iter().chain(next).copied());
            pair.sort_by_key(|hit| hit.row);
            let mut taken = 0;
            for (first, window) in pair.windows(self.threshold).enumerate() {
                if window[self.threshold - 1].row - window[0].row + self.q < 2 * self.min_len {
                    passed.extend(&pair[first.max(taken)..first + self.threshold]);
                    taken = first + self.threshold;
                }
            }
        }
        passed.sort_unstable();
        passed.dedup();
        let follows = |a: &Hit, b: &Hit| (a.diagonal, a.row + 1) == (b.diagonal, b.row);
        let mut runs: Vec<&[Hit]> = passed.chunk_by(follows).collect();
        runs.sort_by_key(|run| Reverse(run.len()));
        let cells = |run: &&[Hit]| {
            let (Hit { diagonal, row }, len) = (run[0], run.len() + self.q - 1);
            let offset = row.wrapping_add_signed(diagonal);
            Cells { rows: row..row + len, offsets: offset..offset + len }
        };
        runs.iter().map(cells).collect()
    }

    /// The best ε-match that holds the whole seed.
    fn extend(&self, text: &Text, pattern: &Oriented, seed: &Cells) -> Option<Cells> {
        let (symbols, Cells { rows, offsets }) = (&pattern.symbols, seed);
        let bounds = text.range(text.position(offsets.start).sequence());
        let matches = |row: usize, offset: usize| {
            text.get(offset).is_some_and(|symbol| text.alphabet().matches(symbols[row], symbol))
        };
        let room = |pattern: usize, text| Stride { pattern: pattern.min(MAX_REACH), text };
        let left =
            strides(room(rows.start, offsets.start - bounds.start), self.core_errors, |i, j| {
                matches(rows.start - 1 - i, offsets.start - 1 - j)
            });
        let right = strides(
            room(symbols.len() - rows.end, bounds.end - offsets.end),
            self.core_errors,
            |i, j| matches(rows.end + i, offsets.end + j),
        );
        let choices = (0..left.len()).flat_map(|l| (0..right.len()).map(move |r| (l, r)));
        let (_, l, r) = choices
            .map(|(l, r)| (left[l].pattern + rows.len() + right[r].pattern, l, r))
            .filter(|&(len, l, r)| len >= self.min_len && l + r <= self.rate.limit(len))
            .min_by_key(|&(len, l, r)| (ERROR_COST * (l + r) as i64 - len as i64, len))?;
        Some(Cells {
            rows: rows.start - left[l].pattern..rows.end + right[r].pattern,
            offsets: offsets.start - left[l].text..offsets.end + right[r].text,
        })
    }

    /// Whether the seed lies within a reported match, and starts close to its path.
    fn is_on_path(&self, reported: &Reported, seed: &Cells) -> bool {
        let band = self.band(seed.offsets.start as isize - seed.rows.start as isize);
        let holds = |outer: &Range<usize>, inner: &Range<usize>| {
            outer.start <= inner.start && inner.end <= outer.end
        };
        let mut near = (band - 1..=band + 1).filter_map(|band| reported.bands.get(&band)).flatten();
        near.any(|(rows, whole)| {
            rows.contains(&seed.rows.start)
                && holds(&whole.rows, &seed.rows)
                && holds(&whole.offsets, &seed.offsets)
        })
    }

    fn note_path(&self, reported: &mut Reported, whole: &Cells, cigar: &Cigar) {
        let (mut row, mut offset) = (whole.rows.start, whole.offsets.start);
        for run in cigar.iter() {
            if run.operation().consumes_pattern() {
                let parts = reported.bands.entry(self.band(offset as isize - row as isize));
                parts.or_default().push((row..row + run.len(), whole.clone()));
                row += run.len();
            }
            offset += if run.operation().consumes_text() { run.len() } else { 0 };
        }
    }
}
