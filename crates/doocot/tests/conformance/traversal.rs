//! Every method of `Trie`, at every node.

use doocot_text::Symbol;
use doocot_trie::{Reach, TextIndex, Trie, Walk, preorder};

use crate::Case;
use crate::naive::Label;

pub(crate) fn check(index: &impl TextIndex, case: &Case) {
    let (text, cut) = (&case.naive.text, index.max_depth().unwrap_or(usize::MAX));
    assert_eq!(index.alphabet(), text.alphabet());
    assert_eq!(index.text().letters(0..usize::MAX), text.letters(0..usize::MAX));

    let nodes: Vec<_> = preorder(index, usize::MAX).collect();
    let expected: Vec<_> = case.naive.starts.iter().filter(|node| node.0.len() <= cut).collect();
    let labels: Vec<_> = nodes.iter().map(|&node| index.label(node)).collect();
    assert_eq!(Vec::from_iter(&labels), Vec::from_iter(expected.iter().map(|node| node.0)));
    assert_eq!(preorder(index, 2).count(), labels.iter().filter(|label| label.len() <= 2).count());

    let mut batched_starts = vec![Vec::new(); nodes.len()];
    index.occurrences_batch(&nodes, |place, start| batched_starts[place].push(start));
    let mut edges = Vec::new();
    for (place, (&node, &(label, starts))) in nodes.iter().zip(&expected).enumerate() {
        index.prefetch(node);
        assert_eq!((index.depth(node), index.occurrence_count(node)), (label.len(), starts.len()));
        assert_eq!(&sorted_starts(index, node), starts);
        batched_starts[place].sort_unstable();
        assert_eq!(&batched_starts[place], starts);

        let first = edges.len();
        index.children(node, |symbol, child| edges.push((place, symbol, index.label(child))));
        assert_eq!(index.is_leaf(node), edges.len() == first);
        // Every code at the top, those outside the alphabet included, and a few below.
        let codes = (0..=u8::MAX).filter(|&code| label.len() < 2 || !(5..254).contains(&code));
        for symbol in codes.map(Symbol::new).chain(edges[first..].iter().map(|edge| edge.1)) {
            let longer = [label, &[symbol][..]].concat();
            let starts = case.naive.starts.get(&longer).filter(|_| longer.len() <= cut);
            let child = index.child(node, symbol);
            assert_eq!(child.map(|child| sorted_starts(index, child)).as_ref(), starts);
            assert!(child.is_none_or(|child| index.label(child) == longer));
            assert_eq!(child.is_some(), edges[first..].contains(&(place, symbol, longer)));
        }
    }
    let mut batched_edges = Vec::new();
    index.children_batch(&nodes, |place, symbol, child| {
        batched_edges.push((place, symbol, index.label(child)));
    });
    assert_eq!(batched_edges, edges);

    for reach in [Reach::End, Reach::Rare] {
        check_walks(index, case, &nodes, reach);
    }
}

pub(crate) fn sorted_starts<T: Trie>(trie: &T, node: T::Node) -> Vec<usize> {
    let mut starts = Vec::new();
    trie.occurrences(node, |start| starts.push(start));
    starts.sort_unstable();
    starts
}

/// Walks along the patterns and along labels, from the root and from the nodes on their way.
fn check_walks<T: Trie>(trie: &T, case: &Case, nodes: &[T::Node], reach: Reach) {
    let cut = trie.max_depth().unwrap_or(usize::MAX);
    let paths = case.symbols.iter().chain(case.naive.starts.keys().step_by(7));
    let mut walks = Vec::new();
    for (number, path) in paths.enumerate() {
        let (head, tail) = path.split_at(path.len().min(number % 5));
        let on_the_way = head.iter().try_fold(trie.root(), |node, &s| trie.child(node, s));
        walks.extend(on_the_way.map(|node| Walk::new(node, tail)));
        walks.extend([trie.root(), nodes[number % nodes.len()]].map(|node| Walk::new(node, path)));
    }
    let mut failed = Walk::new(trie.root(), &case.symbols[0]);
    failed.advance(0, None);
    walks.push(failed);

    let before = walks.clone();
    trie.descend_batch(&mut walks, reach);
    assert!(walks.pop().is_some_and(|failed| failed.node().is_none()));
    for (before, after) in before.iter().zip(walks) {
        let (from, symbols) = (trie.label(before.node().unwrap()), before.rest());
        let reached = |steps: usize| {
            let label: Label = [&from, &symbols[..steps]].concat();
            let known = symbols[..steps].iter().all(|&symbol| trie.alphabet().is_known(symbol));
            case.naive.starts.get_key_value(&label).filter(|_| known)
        };
        let most_steps = symbols.len().min(cut - from.len());
        let Some(node) = after.node() else {
            assert_eq!(reached(most_steps), None, "a walk failed on its way to a node");
            continue;
        };
        let steps = symbols.len() - after.rest().len();
        assert!(steps == most_steps || (reach == Reach::Rare && steps < most_steps));
        assert_eq!(after.rest(), &symbols[steps..]);
        assert_eq!(Some((&trie.label(node), &sorted_starts(trie, node))), reached(steps));
    }
}
