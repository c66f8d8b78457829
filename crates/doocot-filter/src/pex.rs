mod ancestors;

use aho_corasick::AhoCorasick;
use doocot_text::{Distance, Text};
use doocot_trie::TextIndex;

use self::ancestors::Ancestors;
use crate::seeds::{Seeds, equal_part};
use crate::{Candidate, Filter, FilterError, Query};

/// The pigeonhole filter with hierarchical verification (Navarro and Baeza-Yates, "Very fast and
/// simple approximate string matching", 1999). It takes any query, and needs no index.
///
/// The k + 1 pieces are the leaves of a balanced binary tree. A match has a path down that tree
/// on which each node of n pieces holds fewer than n errors. So a piece's occurrence is checked
/// against each ancestor below the root in turn, and most chance occurrences fail at the first,
/// which is short. The root is left to the verifier.
///
/// ```
/// use doocot_filter::{Distance, Pex, Query};
/// use doocot_text::{Alphabet, Text};
///
/// // `bbb` occurs, but `aaabbb` is not there within one error.
/// let pattern = Alphabet::Bytes.encode_all("aaabbbcccddd");
/// let (text, mut count) = (Text::bytes("xxxbbbxxxxxx"), 0);
/// Pex::new().scan(&text, &[Query::new(&pattern, 3)], Distance::Edit, |_| count += 1)?;
/// assert_eq!(count, 0);
/// # Ok::<(), doocot_filter::FilterError>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Pex;

impl Pex {
    /// The filter.
    pub fn new() -> Self {
        Self
    }

    /// Reports candidates as [`Filter::candidates`] does, in a text that has no index. One pass
    /// with an Aho-Corasick automaton finds the pieces of all queries.
    ///
    /// # Errors
    ///
    /// [`FilterError::BatchTooLarge`] if the pieces need an automaton of 2³¹ states.
    pub fn scan(
        &self,
        text: &Text,
        queries: &[Query<'_>],
        distance: Distance,
        mut report: impl FnMut(Candidate),
    ) -> Result<(), FilterError> {
        const STRETCH: usize = 1 << 16;
        let (mut pieces, mut origins) = (Vec::<Vec<u8>>::new(), Vec::new());
        for query in divisible(queries, &mut report) {
            let (symbols, count) = (queries[query].symbols(), queries[query].max_errors() + 1);
            for range in (0..count).map(|number| equal_part(symbols.len(), count, number)) {
                if symbols[range.clone()].iter().all(|&symbol| text.alphabet().is_known(symbol)) {
                    origins.push((query, range.start));
                    pieces.push(symbols[range].iter().map(|symbol| symbol.code()).collect());
                }
            }
        }
        let Some(longest) = pieces.iter().map(Vec::len).max() else { return Ok(()) };
        let automaton = AhoCorasick::new(&pieces).map_err(|_| FilterError::BatchTooLarge)?;

        let mut ancestors = Ancestors::new(text, queries, distance, report);
        let (mut symbols, mut codes) = (Vec::new(), Vec::new());
        for start in (0..text.len()).step_by(STRETCH) {
            symbols.clear();
            text.symbols_into(start..start + STRETCH + longest - 1, &mut symbols);
            codes.clear();
            codes.extend(symbols.iter().map(|symbol| symbol.code()));
            for found in automaton.find_overlapping_iter(&codes).filter(|f| f.start() < STRETCH) {
                let (query, pattern_offset) = origins[found.pattern().as_usize()];
                ancestors.push(query, pattern_offset, start + found.start());
            }
        }
        ancestors.flush();
        Ok(())
    }
}

impl Filter for Pex {
    fn candidates<I: TextIndex>(
        &self,
        index: &I,
        queries: &[Query<'_>],
        distance: Distance,
        mut report: impl FnMut(Candidate),
    ) -> Result<(), FilterError> {
        let seeds = Seeds::equal(index, queries, divisible(queries, &mut report).into_iter());
        let mut ancestors = Ancestors::new(index.text(), queries, distance, report);
        seeds.occurrences(index, |query, pattern_offset, offset| {
            ancestors.push(query, pattern_offset, offset);
        });
        ancestors.flush();
        Ok(())
    }
}

/// The queries that have k + 1 pieces. The others are reported to match anywhere.
fn divisible(queries: &[Query<'_>], report: impl FnMut(Candidate)) -> Vec<usize> {
    let has_pieces = |&query: &usize| queries[query].symbols().len() > queries[query].max_errors();
    let (divisible, short): (Vec<_>, Vec<_>) = (0..queries.len()).partition(has_pieces);
    short.into_iter().map(Candidate::anywhere).for_each(report);
    divisible
}
