//! Plain dynamic programming, and repetitive input.

use std::ops::Range;

use doocot_analysis::{Alphabet, Distance, Text};
use doocot_fm::FmIndex;
use doocot_suffix::QGramIndex;
use doocot_text::reverse_complement;
use proptest::collection::vec;
use proptest::prelude::*;

pub(crate) fn config(cases: u32) -> ProptestConfig {
    ProptestConfig { cases, failure_persistence: None, ..ProptestConfig::default() }
}

pub(crate) fn distance() -> impl Strategy<Value = Distance> {
    prop_oneof![Just(Distance::Hamming), Just(Distance::Edit)]
}

/// Sequences of up to `parts` pieces of one source, each with edits and Ns, from either strand,
/// and some in tandem. Their count is in `count`.
pub(crate) fn related(
    count: Range<usize>,
    parts: usize,
    source_len: usize,
) -> impl Strategy<Value = Vec<Vec<u8>>> {
    let edit = (0..source_len, 0..3, prop::sample::select(&b"ACGTACGTN"[..]));
    let part = (0..=source_len / 3, 0..=source_len, vec(edit, 0..3), 0..8);
    let source = vec(prop::sample::select(&b"AACGTT"[..]), source_len);
    (source, vec(vec(part, 0..=parts), count)).prop_map(|(source, sequences)| {
        let spell = |(start, len, edits, form): (usize, usize, Vec<(usize, i32, u8)>, i32)| {
            let mut part: Vec<u8> = match form {
                0 => source[start..].iter().take(1 + len % 4).cycle().take(len).copied().collect(),
                1 | 2 => reverse_complement(&source[start..]),
                3 => source[start..].iter().take(len).copied().collect(),
                _ => source[start..].to_vec(),
            };
            for (at, kind, letter) in edits {
                match kind {
                    _ if at >= part.len() => {}
                    0 => part[at] = letter,
                    1 => part.insert(at, letter),
                    _ => drop(part.remove(at)),
                }
            }
            part
        };
        sequences.into_iter().map(|parts| parts.into_iter().flat_map(spell).collect()).collect()
    })
}

pub(crate) fn random_dna(mut state: u64, len: usize) -> Vec<u8> {
    let base = |_| {
        state =
            state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        b"ACGT"[(state >> 62) as usize]
    };
    (0..len + 3).map(base).skip(3).collect()
}

pub(crate) fn fm(sequences: &[Vec<u8>]) -> FmIndex {
    FmIndex::new(Text::from_sequences(Alphabet::Dna, sequences))
}

/// A trie that ends at depth 2.
pub(crate) fn cut(sequences: &[Vec<u8>]) -> QGramIndex {
    let text = Text::from_sequences(Alphabet::Dna, sequences);
    QGramIndex::builder().q(2).hybrid(false).build(text).unwrap()
}

pub(crate) fn cost(a: u8, b: u8) -> usize {
    usize::from(a != b || a == b'N')
}

pub(crate) fn between(a: &[u8], b: &[u8], distance: Distance) -> Option<usize> {
    match distance {
        Distance::Hamming => {
            (a.len() == b.len()).then(|| a.iter().zip(b).map(|(&a, &b)| cost(a, b)).sum())
        }
        Distance::Edit => rows(a, b, (0..=b.len()).collect()).last().unwrap().pop(),
    }
}

/// The rows of the matrix of edit distances, from this first one on.
pub(crate) fn rows(
    pattern: &[u8],
    text: &[u8],
    first: Vec<usize>,
) -> impl Iterator<Item = Vec<usize>> {
    let mut letters = pattern.iter();
    std::iter::successors(Some(first), move |above| {
        let (&letter, mut row) = (letters.next()?, vec![above[0] + 1; above.len()]);
        for (j, &other) in text.iter().enumerate() {
            row[j + 1] = (above[j] + cost(letter, other)).min(above[j + 1] + 1).min(row[j] + 1);
        }
        Some(row)
    })
}

/// For each end in the text, the least distance of a match.
pub(crate) fn landscape(pattern: &[u8], text: &[u8], distance: Distance) -> Vec<usize> {
    let gapless =
        |end: usize| between(pattern, &text[end.checked_sub(pattern.len())?..end], distance);
    match distance {
        Distance::Edit => rows(pattern, text, vec![0; text.len() + 1]).last().unwrap(),
        Distance::Hamming => {
            (0..=text.len()).map(|end| gapless(end).unwrap_or(usize::MAX)).collect()
        }
    }
}

/// The runs of neighbouring ends within the limit.
pub(crate) fn runs(landscape: &[usize], max_errors: usize) -> Vec<Range<usize>> {
    let ends: Vec<usize> =
        (0..landscape.len()).filter(|&end| landscape[end] <= max_errors).collect();
    ends.chunk_by(|a, b| a + 1 == *b).map(|run| run[0]..run[0] + run.len()).collect()
}
