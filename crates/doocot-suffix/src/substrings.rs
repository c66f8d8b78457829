//! Repeated, shared and missing substrings, from the suffix and LCP arrays.

use std::cmp::Reverse;

use doocot_text::{Position, Text};
use doocot_trie::TextIndex;

use crate::{LcpArray, SuffixArray};

/// A substring of a text. It lies within one sequence and has no unknown symbol.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Substring {
    position: Position,
    letters: Vec<u8>,
}

impl Substring {
    fn new(text: &Text, offset: usize, len: usize) -> Self {
        Self { position: text.position(offset), letters: text.letters(offset..offset + len) }
    }

    /// Where it first occurs.
    pub fn position(&self) -> Position {
        self.position
    }

    /// Its letters.
    pub fn letters(&self) -> &[u8] {
        &self.letters
    }
}

/// The longest substring that occurs twice, overlaps included, in linear time. Of several it is
/// the leftmost, and if no symbol repeats there is none.
///
/// ```
/// assert_eq!(doocot_suffix::longest_repeat("mississippi").unwrap().letters(), b"issi");
/// ```
pub fn longest_repeat(text: impl Into<Text>) -> Option<Substring> {
    let (suffixes, lcp) = sorted(text.into());
    let pairs = suffixes.iter().zip(suffixes.iter().skip(1));
    longest(suffixes.text(), pairs.map(|(a, b)| a.min(b)).zip(lcp.iter().skip(1)))
}

/// The longest substring of `text` that `other` has too, in linear time. Of several it is the
/// leftmost, and if they share no symbol there is none. `other` is read in the alphabet of `text`.
///
/// ```
/// assert_eq!(doocot_suffix::longest_shared("panama", "bananas").unwrap().letters(), b"ana");
/// ```
pub fn longest_shared(text: impl Into<Text>, other: impl Into<Text>) -> Option<Substring> {
    let text = text.into();
    longest(&text, shared_lengths(&text, &other.into()).into_iter().enumerate())
}

/// The shortest substring of `text` that `other` lacks, in linear time. Of several it is the
/// leftmost, and if `other` has them all there is none. `other` is read in the alphabet of `text`.
///
/// ```
/// assert_eq!(doocot_suffix::shortest_non_shared("abba", "abab").unwrap().letters(), b"bb");
/// ```
pub fn shortest_non_shared(text: impl Into<Text>, other: impl Into<Text>) -> Option<Substring> {
    let text = text.into();
    let lengths = shared_lengths(&text, &other.into()).into_iter().map(|shared| shared + 1);
    let missing = lengths.zip(0..).filter(|&(len, offset)| text.is_plain(offset..offset + len));
    missing.min().map(|(len, offset)| Substring::new(&text, offset, len))
}

fn sorted(text: Text) -> (SuffixArray, LcpArray) {
    let (alphabet, suffixes) = (text.alphabet(), SuffixArray::new(text));
    let lcp = LcpArray::over(&suffixes, |symbol| alphabet.is_known(symbol));
    (suffixes, lcp)
}

/// The best of some offsets and lengths.
fn longest(text: &Text, candidates: impl Iterator<Item = (usize, usize)>) -> Option<Substring> {
    let (offset, len) = candidates.max_by_key(|&(offset, len)| (len, Reverse(offset)))?;
    (len > 0).then(|| Substring::new(text, offset, len))
}

/// For each offset of `text`, the length of the longest substring from there that `other` has.
/// With the suffixes of both sorted together, it is shared with the nearest one of `other`.
fn shared_lengths(text: &Text, other: &Text) -> Vec<usize> {
    let sequences = [text, other].map(|text| (0..text.sequence_count()).map(|i| text.sequence(i)));
    let (suffixes, lcp) =
        sorted(Text::from_sequences(text.alphabet(), sequences.into_iter().flatten()));
    let mut lengths = vec![0; text.len()];
    // Takes a row's offset and what it shares with the row visited before.
    let mut visit = |shared: usize, (offset, step): (usize, usize)| match lengths.get_mut(offset) {
        Some(length) => {
            *length = shared.min(step).max(*length);
            shared.min(step)
        }
        None => usize::MAX,
    };
    suffixes.iter().zip(lcp.iter()).fold(0, &mut visit);
    suffixes.iter().rev().zip([0].into_iter().chain(lcp.iter().rev())).fold(0, &mut visit);
    lengths
}
