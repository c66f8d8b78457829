use std::ops::{Range, RangeInclusive};

use doocot_text::Distance;

use crate::{BidirectionalTrie, Match, Searcher, TextIndex, matches};

/// One step of a search: the part that it adds, and the errors allowed in all parts so far.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SchemeStep {
    part: usize,
    errors: RangeInclusive<usize>,
}

impl SchemeStep {
    /// A step that adds the part with this number, counted from 0.
    pub const fn new(part: usize, errors: RangeInclusive<usize>) -> Self {
        Self { part, errors }
    }

    /// The number of the part.
    pub const fn part(&self) -> usize {
        self.part
    }

    /// The bounds on the errors in this part and all earlier ones together.
    pub fn errors(&self) -> RangeInclusive<usize> {
        self.errors.clone()
    }
}

/// Why some searches are no [`SearchScheme`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SchemeError {
    /// There is no search, or the first has no step.
    #[error("a search scheme needs at least one search and one part")]
    Empty,
    /// A search skips or repeats a part, or takes one that does not border on those before it.
    #[error("search {search} must take each part once, and each next to the parts before it")]
    #[non_exhaustive]
    Order {
        /// The number of the search.
        search: usize,
    },
    /// The searches would miss matches.
    #[error("no search finds a match whose parts have {errors:?} errors")]
    #[non_exhaustive]
    Uncovered {
        /// The errors in each part of a match that no search finds.
        errors: Vec<usize>,
    },
}

/// Searches that together find every match within some number of errors, on a
/// [`BidirectionalTrie`] (Kucherov, Salikhov and Tsur 2016).
///
/// The pattern is cut into parts. Each search takes them in its own order and with its own bounds,
/// so that it allows few errors near the root, where branching is dear. A value of this type
/// always covers every distribution of the errors over the parts.
///
/// ```
/// use doocot_trie::{SchemeError, SchemeStep, SearchScheme};
///
/// let forward = vec![SchemeStep::new(0, 0..=0), SchemeStep::new(1, 0..=1)];
/// let backward = vec![SchemeStep::new(1, 0..=0), SchemeStep::new(0, 1..=1)];
/// assert_eq!(SearchScheme::from_searches(1, [forward.clone(), backward])?, SearchScheme::new(1));
///
/// let error = SearchScheme::from_searches(1, [forward]).unwrap_err();
/// assert_eq!(error.to_string(), "no search finds a match whose parts have [1, 0] errors");
/// # Ok::<(), SchemeError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SearchScheme {
    max_errors: usize,
    searches: Vec<Vec<SchemeStep>>,
}

impl SearchScheme {
    /// A scheme of k + 1 parts and as many searches, for any k. It takes O(k²) space.
    ///
    /// If n parts hold fewer than n errors, then so does their left half, in proportion, or else
    /// their right half. Halving again and again ends at a part without errors, and each search
    /// retraces one such path from its end.
    pub fn new(max_errors: usize) -> Self {
        let search = |first: usize| {
            let mut path = Vec::new();
            let mut parts = 0..max_errors + 1;
            while parts.len() > 1 {
                let middle = parts.start + parts.len().div_ceil(2);
                let (left, right) = (parts.start..middle, middle..parts.end);
                let (own, other) = if first < middle { (left, right) } else { (right, left) };
                path.push((other, parts.len() - 1));
                parts = own;
            }
            let (mut steps, mut least) = (vec![SchemeStep::new(first, 0..=0)], 0);
            for (other, most) in path.into_iter().rev() {
                if other.start > first {
                    steps.extend(other.map(|part| SchemeStep::new(part, least..=most)));
                    continue;
                }
                // The right half is chosen only if the left has an error for each of its parts.
                for part in other.clone().rev() {
                    least += if part == other.start { other.len() } else { 0 };
                    steps.push(SchemeStep::new(part, least..=most));
                }
            }
            steps
        };
        Self { max_errors, searches: (0..=max_errors).map(search).collect() }
    }

    /// A scheme of your own searches.
    ///
    /// # Errors
    ///
    /// If a search is malformed, or some distribution of up to `max_errors` errors is found by
    /// none. The check tries all C(k + p, p) distributions over the p parts.
    pub fn from_searches(
        max_errors: usize,
        searches: impl IntoIterator<Item = impl IntoIterator<Item = SchemeStep>>,
    ) -> Result<Self, SchemeError> {
        let searches: Vec<_> = searches.into_iter().map(Vec::from_iter).collect();
        let parts = searches.first().map_or(0, Vec::len);
        if parts == 0 {
            return Err(SchemeError::Empty);
        }
        if let Some(search) = searches.iter().position(|steps| !is_connected(steps, parts)) {
            return Err(SchemeError::Order { search });
        }
        let mut errors = vec![0; parts];
        while searches.iter().any(|steps| covers(steps, &errors)) {
            if !next_distribution(&mut errors, max_errors) {
                return Ok(Self { max_errors, searches });
            }
        }
        Err(SchemeError::Uncovered { errors })
    }

    /// The most errors that a match may have.
    pub fn max_errors(&self) -> usize {
        self.max_errors
    }

    /// The steps of each search.
    pub fn searches(&self) -> impl ExactSizeIterator<Item = &[SchemeStep]> {
        self.searches.iter().map(Vec::as_slice)
    }

    /// The matches of [`TextIndex::locate_within`], found by this scheme.
    pub fn locate<I: TextIndex + BidirectionalTrie + ?Sized>(
        &self,
        index: &I,
        pattern: impl AsRef<[u8]>,
        distance: Distance,
    ) -> Vec<Match> {
        let (symbols, mut hits) = (index.alphabet().encode_all(pattern), Vec::new());
        Searcher::new().search_scheme(index, &[&symbols], self, distance, |hit| hits.push(hit));
        matches::of_hits(index, &hits, &symbols, self.max_errors, distance)
    }

    pub(crate) fn part_range(&self, part: usize, pattern_len: usize) -> Range<usize> {
        let parts = self.searches[0].len();
        part * pattern_len / parts..(part + 1) * pattern_len / parts
    }
}

fn is_connected(steps: &[SchemeStep], parts: usize) -> bool {
    let mut taken = steps.first().map_or(0..0, |step| step.part..step.part);
    for step in steps {
        match step.part {
            part if part >= parts => return false,
            part if part == taken.end => taken.end += 1,
            part if part + 1 == taken.start => taken.start -= 1,
            _ => return false,
        }
    }
    taken == (0..parts)
}

fn covers(steps: &[SchemeStep], errors: &[usize]) -> bool {
    let mut sum = 0;
    steps.iter().all(|step| {
        sum += errors[step.part];
        step.errors.contains(&sum)
    })
}

/// Counts up like an odometer whose digits sum to at most `max_errors`, until it runs over.
fn next_distribution(errors: &mut [usize], max_errors: usize) -> bool {
    let mut sum: usize = errors.iter().sum();
    for digit in errors {
        if sum < max_errors {
            *digit += 1;
            return true;
        }
        sum -= std::mem::take(digit);
    }
    false
}
