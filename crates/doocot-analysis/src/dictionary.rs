//! The strings of a list that are near a pattern, by the distance of whole to whole.

use doocot_filter::{Auto, Filter, Query};
use doocot_text::{Alphabet, Distance, Symbol, Text};
use doocot_trie::{PatternTrie, Reach, Searcher, TextIndex, Trie};
use doocot_verify::Myers;

use crate::AnalysisError;

/// The patterns that are searched together.
const BATCH: usize = 256;

/// A word that is within the limit of a pattern. Neighbours are ordered by errors, then by word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Neighbour {
    errors: usize,
    word: usize,
}

impl Neighbour {
    /// The word's number in the list.
    pub fn word(&self) -> usize {
        self.word
    }

    /// Its distance to the pattern.
    pub fn errors(&self) -> usize {
        self.errors
    }
}

/// A list of words in a trie, searched by [backtracking](Searcher::search_batch).
///
/// The time grows steeply with the error limit and slowly with the list, so it suits short words
/// and up to two errors. For more, see [`IndexedDictionary`]. Words and patterns may be empty.
/// Under Hamming distance only words of the pattern's length are near it.
///
/// ```
/// use doocot_analysis::{Alphabet, Dictionary, Distance};
///
/// let words = ["dove", "dover", "glove", "pigeon"];
/// let dictionary = Dictionary::new(Alphabet::Bytes, words);
/// let near = dictionary.search("dovw", 2, Distance::Edit);
/// assert!(near.iter().map(|near| (words[near.word()], near.errors())).eq([("dove", 1), ("dover", 2)]));
/// ```
#[derive(Clone, Debug)]
pub struct Dictionary {
    trie: PatternTrie,
}

impl Dictionary {
    /// Takes the words, and numbers them from 0.
    pub fn new(alphabet: Alphabet, words: impl IntoIterator<Item = impl AsRef<[u8]>>) -> Self {
        Self { trie: PatternTrie::new(alphabet, words) }
    }

    /// The words within `max_errors` of the pattern, nearest first.
    pub fn search(
        &self,
        pattern: impl AsRef<[u8]>,
        max_errors: usize,
        distance: Distance,
    ) -> Vec<Neighbour> {
        let mut neighbours = Vec::new();
        self.search_batch(&[pattern], max_errors, distance, |_, found| neighbours.push(found));
        neighbours.sort_unstable();
        neighbours
    }

    /// Reports each pattern's neighbours, after its place in `patterns`, in any order.
    pub fn search_batch(
        &self,
        patterns: &[impl AsRef<[u8]>],
        max_errors: usize,
        distance: Distance,
        mut report: impl FnMut(usize, Neighbour),
    ) {
        let mut searcher = Searcher::new();
        for (number, batch) in patterns.chunks(BATCH).enumerate() {
            let encoded = encode(self.trie.alphabet(), batch);
            let limited: Vec<_> =
                encoded.iter().map(|symbols| (&symbols[..], max_errors)).collect();
            searcher.search_batch(&self.trie, &limited, distance, Reach::End, |hit| {
                for &word in self.trie.patterns_ending_at(hit.node()) {
                    report(
                        number * BATCH + hit.pattern(),
                        Neighbour { errors: hit.errors(), word },
                    );
                }
            });
        }
    }

    /// For each pattern, the word within `max_errors` that is nearer than every other, if there is
    /// one. This corrects barcodes. Only patterns with no nearer word are searched with more errors.
    ///
    /// ```
    /// use doocot_analysis::{Alphabet, Dictionary, Distance};
    ///
    /// let barcodes = Dictionary::new(Alphabet::Dna, ["AACC", "AAGG", "TTTT"]);
    /// let nearest = barcodes.nearest_batch(&["TNTT", "AACG", "CCCC"], 1, Distance::Hamming);
    /// assert!(nearest.iter().map(|found| Some((*found)?.word())).eq([Some(2), None, None]));
    /// ```
    pub fn nearest_batch(
        &self,
        patterns: &[impl AsRef<[u8]>],
        max_errors: usize,
        distance: Distance,
    ) -> Vec<Option<Neighbour>> {
        let (mut nearest, mut is_tied) = (vec![None; patterns.len()], vec![false; patterns.len()]);
        let mut open: Vec<usize> = (0..patterns.len()).collect();
        let mut limit = 0;
        while !open.is_empty() {
            let letters: Vec<&[u8]> = open.iter().map(|&place| patterns[place].as_ref()).collect();
            self.search_batch(&letters, limit, distance, |place, found| {
                let (best, is_tied) = (&mut nearest[open[place]], &mut is_tied[open[place]]);
                match best.map(|best: Neighbour| found.errors.cmp(&best.errors)) {
                    None | Some(std::cmp::Ordering::Less) => {
                        (*best, *is_tied) = (Some(found), false)
                    }
                    Some(order) => *is_tied |= order.is_eq(),
                }
            });
            open.retain(|&place| nearest[place].is_none() && limit < max_errors);
            limit = max_errors.min(limit.saturating_add(1 + limit / 4));
        }
        nearest.iter().zip(is_tied).map(|(best, is_tied)| best.filter(|_| !is_tied)).collect()
    }

    /// The memory that the dictionary takes.
    pub fn size_in_bytes(&self) -> usize {
        self.trie.size_in_bytes()
    }
}

/// The sequences of an index as a list of words, searched by a [`Filter`] and verified by Myers'
/// algorithm. It gives the results of a [`Dictionary`], and suits long words and many errors.
///
/// ```
/// use doocot_analysis::{Alphabet, Distance, IndexedDictionary, Text};
/// use doocot_fm::FmIndex;
///
/// let titles = ["the origin of species", "the descent of man"];
/// let index = FmIndex::new(Text::from_sequences(Alphabet::Bytes, titles));
/// let near = IndexedDictionary::new(&index).search("the decent of men", 3, Distance::Edit)?;
/// assert_eq!((near[0].word(), near[0].errors()), (1, 2));
/// # Ok::<(), doocot_analysis::AnalysisError>(())
/// ```
#[derive(Debug)]
pub struct IndexedDictionary<'i, I, F = Auto> {
    index: &'i I,
    filter: F,
}

impl<'i, I: TextIndex> IndexedDictionary<'i, I> {
    /// A dictionary with the [`Auto`] filter, which takes any pattern.
    pub fn new(index: &'i I) -> Self {
        Self { index, filter: Auto::new() }
    }
}

impl<'i, I: TextIndex, F: Filter> IndexedDictionary<'i, I, F> {
    /// Uses another filter.
    pub fn with_filter<G: Filter>(self, filter: G) -> IndexedDictionary<'i, I, G> {
        IndexedDictionary { index: self.index, filter }
    }

    /// The words within `max_errors` of the pattern, nearest first.
    ///
    /// # Errors
    ///
    /// If the filter cannot be lossless for the pattern.
    pub fn search(
        &self,
        pattern: impl AsRef<[u8]>,
        max_errors: usize,
        distance: Distance,
    ) -> Result<Vec<Neighbour>, AnalysisError> {
        let mut neighbours = Vec::new();
        self.search_batch(&[pattern], max_errors, distance, |_, found| neighbours.push(found))?;
        neighbours.sort_unstable();
        Ok(neighbours)
    }

    /// Reports each pattern's neighbours, after its place in `patterns`, in any order.
    ///
    /// # Errors
    ///
    /// If the filter cannot be lossless for a pattern.
    pub fn search_batch(
        &self,
        patterns: &[impl AsRef<[u8]>],
        max_errors: usize,
        distance: Distance,
        mut report: impl FnMut(usize, Neighbour),
    ) -> Result<(), AnalysisError> {
        let (text, alphabet) = (self.index.text(), self.index.alphabet());
        let (mut myers, mut symbols) = (Myers::new(alphabet, ""), Vec::new());
        for (number, batch) in patterns.chunks(BATCH).enumerate() {
            let encoded = encode(alphabet, batch);
            let limit = |pattern: &[Symbol]| max_errors.min(pattern.len() + text.len());
            let queries: Vec<_> = encoded.iter().map(|p| Query::new(p, limit(p))).collect();
            for (place, mut words) in self.candidates(&queries, distance)?.into_iter().enumerate() {
                let (pattern, limit) = (queries[place].symbols(), queries[place].max_errors());
                myers.set_symbols(pattern);
                let is_anywhere = words.is_none();
                words.iter_mut().for_each(|words| words.sort_unstable());
                words.iter_mut().for_each(Vec::dedup);
                let all = 0..if is_anywhere { text.sequence_count() } else { 0 };
                for word in words.into_iter().flatten().chain(all) {
                    symbols.clear();
                    text.symbols_into(text.range(word), &mut symbols);
                    let errors = match distance {
                        Distance::Edit => myers.distance_within(&symbols, limit),
                        Distance::Hamming => mismatches(alphabet, pattern, &symbols, limit),
                    };
                    if let Some(errors) = errors {
                        report(number * BATCH + place, Neighbour { errors, word });
                    }
                }
            }
        }
        Ok(())
    }

    /// The words to verify for each query, or `None` for all.
    fn candidates(
        &self,
        queries: &[Query<'_>],
        distance: Distance,
    ) -> Result<Vec<Option<Vec<usize>>>, AnalysisError> {
        let mut words = vec![Some(Vec::new()); queries.len()];
        self.filter.candidates(self.index, queries, distance, |candidate| {
            let (query, words) = (queries[candidate.query()], &mut words[candidate.query()]);
            let drift = if distance == Distance::Edit { query.max_errors() } else { 0 };
            match (candidate.diagonal(), words.as_mut()) {
                (Some(diagonal), Some(words)) => {
                    words.extend(fitting(
                        self.index.text(),
                        diagonal,
                        query.symbols().len(),
                        drift,
                    ));
                }
                _ => *words = None,
            }
        })?;
        Ok(words)
    }
}

/// The words whose two borders a pattern on this diagonal can reach with `drift` gaps in all.
fn fitting(text: &Text, diagonal: isize, len: usize, drift: usize) -> impl Iterator<Item = usize> {
    let lowest = diagonal.saturating_sub_unsigned(drift).max(0) as usize;
    let first = if text.is_empty() { 0 } else { text.position(lowest).sequence() };
    let gaps = move |border: usize, at: isize| (border as isize).abs_diff(at);
    (first..text.sequence_count())
        .take_while(move |&word| text.range(word).start as isize <= diagonal + drift as isize)
        .filter(move |&word| {
            let range = text.range(word);
            gaps(range.start, diagonal) + gaps(range.end, diagonal + len as isize) <= drift
        })
}

/// The Hamming distance, if the lengths are equal and it is within the limit.
pub(crate) fn mismatches(
    alphabet: Alphabet,
    a: &[Symbol],
    b: &[Symbol],
    max_errors: usize,
) -> Option<usize> {
    let errors = a.iter().zip(b).filter(|&(&a, &b)| !alphabet.matches(a, b)).count();
    (a.len() == b.len() && errors <= max_errors).then_some(errors)
}

fn encode(alphabet: Alphabet, patterns: &[impl AsRef<[u8]>]) -> Vec<Vec<Symbol>> {
    patterns.iter().map(|pattern| alphabet.encode_all(pattern)).collect()
}
