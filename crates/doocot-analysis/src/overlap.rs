//! Suffix-prefix overlaps among the sequences of a collection.

use std::ops::Range;

use doocot_text::{Distance, Symbol, Text};
use doocot_trie::TextIndex;
use doocot_verify::Myers;

use crate::AnalysisError;
use crate::dictionary::mismatches;
use crate::error::{LARGE, check_count};
use crate::rate::Rate;

/// The sequences whose pieces are searched together.
const BATCH: usize = 128;

/// The end of one sequence that matches the start of another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Overlap {
    right: usize,
    left: usize,
    prefix_len: usize,
    suffix_len: usize,
    errors: usize,
}

impl Overlap {
    /// The number of the sequence whose suffix matches.
    pub fn left(&self) -> usize {
        self.left
    }

    /// The number of the sequence whose prefix matches.
    pub fn right(&self) -> usize {
        self.right
    }

    /// The length of the left sequence's suffix.
    pub fn suffix_len(&self) -> usize {
        self.suffix_len
    }

    /// The length of the right sequence's prefix.
    pub fn prefix_len(&self) -> usize {
        self.prefix_len
    }

    /// The distance between the two.
    pub fn errors(&self) -> usize {
        self.errors
    }
}

/// Finds all suffix-prefix overlaps among the sequences of an index.
///
/// An overlap is a prefix of one sequence, of at least the least length, that is within the error
/// rate of a suffix of another. The rate is taken of the prefix's length, and either part may be a
/// whole sequence. Under edit distance an overlap is left out if the prefix one symbol longer or
/// shorter is an overlap with fewer errors. For both strands, index the reverse complements too.
///
/// The start of each sequence is cut into equal pieces, short enough that a prefix with k errors
/// holds k + 1. One of them then occurs exactly in the other sequence, and tells the overlap's
/// length to within k. The time is that of locating the pieces and verifying their occurrences.
///
/// ```
/// use doocot_analysis::{Alphabet, OverlapSearch, Text};
/// use doocot_fm::FmIndex;
///
/// let reads = ["CCCCCGATTACAGGT", "GATTCCAGGTAAAAA"];
/// let index = FmIndex::new(Text::from_sequences(Alphabet::Dna, reads));
/// let mut found = Vec::new();
/// OverlapSearch::new(8).error_percent(10.0).search(&index, |overlap| {
///     found.push((overlap.left(), overlap.right(), overlap.prefix_len(), overlap.errors()));
/// })?;
/// assert_eq!(found, [(0, 1, 10, 1)]);
/// # Ok::<(), doocot_analysis::AnalysisError>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct OverlapSearch {
    min_len: usize,
    error_percent: f64,
    distance: Distance,
}

impl OverlapSearch {
    /// Asks for exact overlaps of at least this length.
    pub fn new(min_len: usize) -> Self {
        Self { min_len, error_percent: 0.0, distance: Distance::Edit }
    }

    /// Allows errors in this share of the prefix's length, rounded down.
    pub fn error_percent(self, error_percent: f64) -> Self {
        Self { error_percent, ..self }
    }

    /// Sets what counts as an error. The default is edit distance.
    pub fn distance(self, distance: Distance) -> Self {
        Self { distance, ..self }
    }

    /// Reports the overlaps, ordered by right sequence, left sequence and length.
    ///
    /// # Errors
    ///
    /// If the least length is 0, or the rate is not from 0 to 50 percent.
    pub fn search(
        &self,
        index: &impl TextIndex,
        report: impl FnMut(Overlap),
    ) -> Result<(), AnalysisError> {
        self.search_range(index, 0..index.text().sequence_count(), report)
    }

    /// Like [`search`](Self::search), for the overlaps whose right sequence is one of these. It
    /// lets threads share the work. Numbers past the last sequence are ignored.
    pub fn search_range(
        &self,
        index: &impl TextIndex,
        sequences: Range<usize>,
        mut report: impl FnMut(Overlap),
    ) -> Result<(), AnalysisError> {
        check_count("the least length", self.min_len, [1, LARGE])?;
        let (text, rate) = (index.text(), Rate::new(self.error_percent, 50.0)?);
        let end = sequences.end.min(text.sequence_count());
        for first in (sequences.start..end).step_by(BATCH) {
            let batch = first..end.min(first + BATCH);
            for (right, candidates) in batch.clone().zip(self.candidates(index, &rate, batch)) {
                self.verify(text, &rate, right, &candidates, &mut report);
            }
        }
        Ok(())
    }

    /// For each right sequence, the left sequences and prefix lengths that may overlap, in order.
    fn candidates(
        &self,
        index: &impl TextIndex,
        rate: &Rate,
        batch: Range<usize>,
    ) -> Vec<Vec<(usize, usize)>> {
        let text = index.text();
        let (mut pieces, mut owners) = (Vec::new(), Vec::new());
        for right in batch.clone() {
            let range = text.range(right);
            let lens = (self.min_len..=range.len()).map(|len| len / (rate.limit(len) + 1));
            let Some(piece_len) = lens.min() else { continue };
            for piece in 0..=rate.limit(range.len()) {
                let start = range.start + piece * piece_len;
                pieces.push(text.letters(start..start + piece_len));
                owners.push((right, piece * piece_len));
            }
        }
        let mut candidates = vec![Vec::new(); batch.len()];
        index.locate_batch(&pieces, |piece, found| {
            let ((right, before), left) = (owners[piece], found.sequence());
            if left != right {
                let gapless_len = before + text.range(left).len() - found.offset();
                candidates[right - batch.start].push((left, gapless_len));
            }
        });

        let drift = |len| if self.distance == Distance::Edit { rate.limit(len) } else { 0 };
        for (right, candidates) in batch.zip(&mut candidates) {
            candidates.sort_unstable();
            candidates.dedup();
            let longest = text.range(right).len();
            let around = |(left, gapless): (usize, usize)| {
                let shortest = self.min_len.max(gapless.saturating_sub(drift(longest)));
                (shortest..=longest.min(gapless + drift(longest)))
                    .filter(move |&len| len.abs_diff(gapless) <= drift(len))
                    .map(move |len| (left, len))
            };
            *candidates = candidates.iter().copied().flat_map(around).collect();
            candidates.sort_unstable();
            candidates.dedup();
        }
        candidates
    }

    fn verify(
        &self,
        text: &Text,
        rate: &Rate,
        right: usize,
        candidates: &[(usize, usize)],
        report: &mut impl FnMut(Overlap),
    ) {
        let alphabet = text.alphabet();
        let (mut prefixes, mut suffixes) = (Vec::new(), Vec::new());
        let (mut myers, mut found) = (Myers::new(alphabet, ""), Vec::new());
        text.symbols_into(text.range(right), &mut prefixes);
        for group in candidates.chunk_by(|a, b| a.0 == b.0) {
            let (left, longest) = group[group.len() - 1];
            let Range { start, end } = text.range(left);
            suffixes.clear();
            let reach = longest + rate.limit(longest);
            text.symbols_into(start.max(end.saturating_sub(reach))..end, &mut suffixes);

            found.clear();
            found.extend(group.iter().filter_map(|&(_, len)| {
                let (prefix, limit) = (&prefixes[..len], rate.limit(len));
                let errors = if self.distance == Distance::Hamming || limit == 0 {
                    mismatches(
                        alphabet,
                        prefix,
                        &suffixes[suffixes.len().checked_sub(len)?..],
                        limit,
                    )
                } else {
                    myers.set_symbols(prefix);
                    suffix_distance(&myers, &suffixes, limit)
                };
                Some((len, errors?))
            }));
            for (place, &(prefix_len, errors)) in found.iter().enumerate() {
                let mut suffix_len = prefix_len;
                if self.distance == Distance::Edit && errors > 0 {
                    let beside = &found[place.saturating_sub(1)..found.len().min(place + 2)];
                    if beside.iter().any(|&(len, e)| len.abs_diff(prefix_len) == 1 && e < errors) {
                        continue;
                    }
                    myers.set_symbols(&prefixes[..prefix_len]);
                    let alignment = myers.align_suffix(&suffixes, errors);
                    suffix_len = alignment.map_or(prefix_len, |found| found.text_range().len());
                }
                report(Overlap { right, left, prefix_len, suffix_len, errors });
            }
        }
    }
}

/// The distance of the pattern to the nearest suffix of the text, if it is within the limit.
fn suffix_distance(myers: &Myers, text: &[Symbol], max_errors: usize) -> Option<usize> {
    let (last, drift) = (text.len() as isize - myers.symbols().len() as isize, max_errors as isize);
    let mut distance = None;
    myers.ends_in_band(text, last - drift..=last + drift, max_errors, |end, errors| {
        distance = (end == text.len()).then_some(errors);
    });
    distance
}
