//! Finds a pattern's q-grams, gapped or not, in any index.

use doocot_text::Symbol;
use doocot_trie::{Reach, Trie, Walk};

/// The windows that go down together. Each gap multiplies their nodes.
const GROUP: usize = 128;

/// For each start of the shape in the pattern, reports nodes among whose occurrences are all
/// windows of the text that agree with it at the shape's `offsets`.
///
/// A search that the index stops early reports more occurrences, which can only raise a count.
pub(super) fn search<T: Trie>(
    trie: &T,
    pattern: &[Symbol],
    offsets: impl Iterator<Item = usize>,
    mut report: impl FnMut(usize, T::Node),
) {
    let offsets: Vec<usize> = offsets.collect();
    let starts = pattern.len().saturating_sub(offsets.last().copied().unwrap_or(0));
    let cut = trie.max_depth().unwrap_or(usize::MAX);
    let (mut live, mut walks) = (Vec::new(), Vec::new());
    for first in (0..starts).step_by(GROUP) {
        live.extend((first..starts.min(first + GROUP)).map(|start| (start, trie.root())));
        let mut depth = 0;
        for run in offsets.chunk_by(|a, b| a + 1 == *b) {
            for gap in depth..run[0] {
                let is_final =
                    |&mut (_, node): &mut _| gap >= cut || trie.occurrence_count(node) <= 1;
                live.extract_if(.., is_final).for_each(|(start, node)| report(start, node));
                let (starts, nodes): (Vec<_>, Vec<_>) = live.drain(..).unzip();
                trie.children_batch(&nodes, |parent, _, child| live.push((starts[parent], child)));
            }
            depth = run[0] + run.len();
            walks.clear();
            walks.extend(
                live.iter().map(|&(start, node)| Walk::new(node, &pattern[start..][run[0]..depth])),
            );
            trie.descend_batch(&mut walks, Reach::Rare);
            let mut walks = walks.iter();
            live.retain_mut(|(start, node)| match walks.next().map(|w| (w.node(), w.rest())) {
                Some((Some(reached), [])) => {
                    *node = reached;
                    true
                }
                Some((Some(stopped), _)) => {
                    report(*start, stopped);
                    false
                }
                _ => false,
            });
        }
        live.drain(..).for_each(|(start, node)| report(start, node));
    }
}
