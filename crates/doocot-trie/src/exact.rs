//! Exact search for many patterns. Once a pattern is rare, the rest of it is compared with the
//! text, which takes one cache miss where the index would take one for each symbol.

use crate::{Reach, TextIndex, Walk};

/// Patterns that are searched together.
const GROUP: usize = 2048;
/// Locating an occurrence and reading the text there cost about this many steps.
const STEPS_PER_OCCURRENCE: usize = 4;

pub(crate) fn count<I: TextIndex + ?Sized>(index: &I, patterns: &[impl AsRef<[u8]>]) -> Vec<usize> {
    let mut counts = vec![0; patterns.len()];
    let (mut nearly_done, mut places, mut rare) = (Vec::new(), Vec::new(), Vec::new());
    descend_groups(index, patterns, |first, walks| {
        let is_nearly_done = |walk: &Walk<'_, I::Node>| {
            let count = walk.node().map_or(0, |node| index.occurrence_count(node));
            !walk.rest().is_empty() && walk.rest().len() <= STEPS_PER_OCCURRENCE * count
        };
        nearly_done.clear();
        nearly_done.extend((0..walks.len()).filter(|&place| is_nearly_done(&walks[place])));
        let mut finished: Vec<_> = nearly_done.iter().map(|&place| walks[place]).collect();
        index.descend_batch(&mut finished, Reach::End);
        nearly_done.iter().zip(finished).for_each(|(&place, walk)| walks[place] = walk);

        places.clear();
        rare.clear();
        for (place, walk) in walks.iter().enumerate() {
            match walk.node() {
                Some(node) if walk.rest().is_empty() => {
                    counts[first + place] = index.occurrence_count(node)
                }
                Some(node) => {
                    places.push(place);
                    rare.push(node);
                }
                None => {}
            }
        }
        confirm(index, walks, &places, &rare, |place, _| counts[first + place] += 1);
    });
    counts
}

pub(crate) fn locate<I: TextIndex + ?Sized>(
    index: &I,
    patterns: &[impl AsRef<[u8]>],
    mut report: impl FnMut(usize, usize),
) {
    descend_groups(index, patterns, |first, walks| {
        let found =
            walks.iter().enumerate().filter_map(|(place, walk)| Some((place, walk.node()?)));
        let (places, nodes): (Vec<_>, Vec<_>) = found.unzip();
        confirm(index, walks, &places, &nodes, |place, start| report(first + place, start));
    });
}

/// Walks the patterns down until they are rare, and hands over each group after its first
/// pattern's place.
fn descend_groups<I: TextIndex + ?Sized>(
    index: &I,
    patterns: &[impl AsRef<[u8]>],
    mut finish: impl FnMut(usize, &mut [Walk<'_, I::Node>]),
) {
    let (mut letters, mut symbols) = (Vec::new(), Vec::new());
    for (number, group) in patterns.chunks(GROUP).enumerate() {
        letters.clear();
        symbols.clear();
        group.iter().for_each(|pattern| letters.extend_from_slice(pattern.as_ref()));
        index.alphabet().encode_into(&letters, &mut symbols);
        let mut rest = symbols.as_slice();
        let mut take = |len| rest.split_off(..len).unwrap_or_default();
        let mut walks: Vec<_> = group
            .iter()
            .map(|pattern| Walk::new(index.root(), take(pattern.as_ref().len())))
            .collect();
        index.descend_batch(&mut walks, Reach::Rare);
        finish(number * GROUP, &mut walks);
    }
}

/// Reports the occurrences of the `nodes`, which are those of the walks at `places`, after which
/// the text goes on with the rest of the walk.
fn confirm<I: TextIndex + ?Sized>(
    index: &I,
    walks: &[Walk<'_, I::Node>],
    places: &[usize],
    nodes: &[I::Node],
    mut report: impl FnMut(usize, usize),
) {
    /// Occurrences whose text is loaded together.
    const WAITING: usize = 128;
    let text = index.text();
    let rest = |&(found, start): &(usize, usize)| {
        (start + index.depth(nodes[found]), walks[places[found]].rest())
    };
    let mut settle = |waiting: &mut Vec<(usize, usize)>| {
        for (offset, _) in waiting.iter().map(rest).filter(|(_, rest)| !rest.is_empty()) {
            text.prefetch(offset);
            text.prefetch(offset + 64);
        }
        for occurrence in waiting.drain(..) {
            let (offset, rest) = rest(&occurrence);
            if rest.is_empty() || text.matches_at(offset, rest) {
                report(places[occurrence.0], occurrence.1);
            }
        }
    };
    let mut waiting = Vec::new();
    index.occurrences_batch(nodes, |found, start| {
        waiting.push((found, start));
        if waiting.len() == WAITING {
            settle(&mut waiting);
        }
    });
    settle(&mut waiting);
}
