mod bands;
mod grams;

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

use doocot_shape::Family;
use doocot_text::Distance;
use doocot_trie::TextIndex;

use self::bands::Bands;
use crate::seeds::Seeds;
use crate::{Candidate, Filter, FilterError, Query};

/// A longer q-gram is no rarer in any text that matters, and costs more steps.
const MAX_DEFAULT_Q: usize = 32;
/// Up to this many hits are counted even in a text that is shorter.
const FEW_HITS: usize = 1 << 16;

/// The q-gram counting filter: a match shares at least m − q + 1 − kq of its q-grams with the
/// pattern, and they lie in a band of k + 1 diagonals (Rasmussen, Stoye and Myers, "Efficient
/// q-gram filters for finding all ε-matches over a given length", 2006).
///
/// It locates every q-gram of the pattern, so its time goes with their occurrences, and it leaves
/// few candidates. Where they outnumber the text's symbols, it asks for a scan.
///
/// ```
/// use doocot_filter::{Distance, Filter, FilterError, QGramCounting, Query};
/// use doocot_fm::Alphabet;
///
/// // Three mismatches in 11 symbols can spoil every `###`, but not every `##-#`.
/// let pattern = Alphabet::Dna.encode_all("ACGTTGCAATC");
/// let (query, hamming) = (Query::new(&pattern, 3), Distance::Hamming);
/// let refusal = QGramCounting::with_q(3).check(query, hamming);
/// assert!(matches!(refusal, Err(FilterError::NoThreshold { .. })));
/// let gapped = QGramCounting::with_shapes("##-#".parse::<doocot_filter::Shape>()?);
/// assert_eq!(gapped.check(query, hamming), Ok(()));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct QGramCounting {
    grams: Grams,
}

#[derive(Clone, Debug, Default)]
enum Grams {
    #[default]
    Longest,
    Contiguous(usize),
    /// The shapes, and their thresholds by pattern length and limit, which are dear to compute.
    Gapped(Family, Arc<Mutex<Thresholds>>),
}

type Thresholds = HashMap<(usize, usize), Result<usize, doocot_shape::ShapeError>>;

/// What is counted for one query.
enum Counted<'a> {
    Contiguous(usize),
    Gapped(&'a Family),
}

impl QGramCounting {
    /// Takes any query, and counts the longest contiguous q-grams that lose no match, up to 32.
    pub fn new() -> Self {
        Self::default()
    }

    /// Counts contiguous q-grams of this length. It refuses a q of 0, and a query whose threshold
    /// is below 1.
    pub fn with_q(q: usize) -> Self {
        Self { grams: Grams::Contiguous(q) }
    }

    /// Counts the occurrences of a gapped shape or a family of them, against their
    /// [optimal threshold](doocot_shape::threshold). At a gap the search follows every edge.
    ///
    /// It refuses a query whose threshold is below 1 or out of reach, and under edit distance
    /// anything but one contiguous shape.
    pub fn with_shapes(shapes: impl Into<Family>) -> Self {
        let family = shapes.into();
        match &*family {
            [shape] if shape.is_contiguous() => Self::with_q(shape.weight()),
            _ => Self { grams: Grams::Gapped(family, Arc::default()) },
        }
    }

    /// What to count and how many a match has, or `None` if the query may match anywhere.
    fn plan(
        &self,
        query: Query<'_>,
        distance: Distance,
    ) -> Result<Option<(Counted<'_>, usize)>, FilterError> {
        let (len, max_errors) = (query.symbols().len(), query.max_errors());
        let pieces = max_errors.saturating_add(1);
        let contiguous =
            |q: usize| (Counted::Contiguous(q), (len + 1).saturating_sub(q.saturating_mul(pieces)));
        let (counted, threshold) = match &self.grams {
            Grams::Longest if len < pieces => return Ok(None),
            Grams::Longest => contiguous(MAX_DEFAULT_Q.min(len / pieces)),
            Grams::Contiguous(0) => return Err(FilterError::Zero { parameter: "q" }),
            Grams::Contiguous(q) => contiguous(*q),
            Grams::Gapped(..) if distance == Distance::Edit => {
                return Err(FilterError::ShapesUnderEditDistance);
            }
            Grams::Gapped(family, thresholds) => {
                let mut thresholds = thresholds.lock().unwrap_or_else(PoisonError::into_inner);
                let compute = || doocot_shape::threshold(family, len, max_errors);
                let threshold = thresholds.entry((len, max_errors)).or_insert_with(compute);
                (Counted::Gapped(family), threshold.clone()?)
            }
        };
        match threshold {
            0 => Err(FilterError::NoThreshold { len, max_errors }),
            _ => Ok(Some((counted, threshold))),
        }
    }
}

impl Filter for QGramCounting {
    fn candidates<I: TextIndex>(
        &self,
        index: &I,
        queries: &[Query<'_>],
        distance: Distance,
        mut report: impl FnMut(Candidate),
    ) -> Result<(), FilterError> {
        let plans = queries.iter().map(|&query| self.plan(query, distance));
        let plans = plans.collect::<Result<Vec<_>, _>>()?;
        let mut bands = Bands::default();
        // One query has enough q-grams for their cache misses to overlap.
        for (number, (query, plan)) in queries.iter().zip(plans).enumerate() {
            let Some((counted, threshold)) = plan else {
                report(Candidate::anywhere(number));
                continue;
            };
            let mut seeds = Seeds::new();
            let mut found = |start, node| seeds.push(number, start, node);
            match counted {
                Counted::Contiguous(q) => grams::search(index, query.symbols(), 0..q, found),
                Counted::Gapped(family) => family.iter().for_each(|shape| {
                    grams::search(index, query.symbols(), shape.offsets(), &mut found);
                }),
            }
            if seeds.counts(index).map(|seed| seed.1).sum::<usize>()
                > index.text().len().max(FEW_HITS)
            {
                report(Candidate::anywhere(number));
                continue;
            }
            // Counting diagonals from the pattern's end keeps them from being negative.
            let len = query.symbols().len();
            seeds.occurrences(index, |_, start, offset| bands.push(offset + len - start));
            let width = if distance == Distance::Edit { query.max_errors() + 1 } else { 1 };
            bands.drain(width, threshold, |end| report(Candidate::new(number, len, end)));
        }
        Ok(())
    }

    fn check(&self, query: Query<'_>, distance: Distance) -> Result<(), FilterError> {
        self.plan(query, distance).map(|_| ())
    }
}
