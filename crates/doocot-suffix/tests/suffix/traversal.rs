use std::fmt::Debug;

use doocot_store::cpu::InstructionSet;
use doocot_suffix::{
    EnhancedSuffixArray, LazySuffixTree, QGramIndex, SuffixArray, SuffixTree, Symbol, Text,
    TextIndex,
};
use doocot_trie::{Reach, Walk};
use proptest::prelude::*;

use crate::{config, reopened, suffixes, text};

/// Holds the nodes to the suffixes, one depth after another.
fn check_nodes<I: TextIndex<Node: PartialEq + Debug>>(index: &I) {
    let suffixes = suffixes(index.text());
    let mut level = vec![(index.root(), (0..suffixes.len()).collect::<Vec<_>>())];
    for depth in 0..12 {
        let (mut next, mut edges) = (Vec::new(), Vec::new());
        for (place, (node, offsets)) in level.iter().enumerate() {
            let mut found = Vec::new();
            index.occurrences(*node, |offset| found.push(offset));
            found.sort_unstable();
            assert_eq!((&found, index.occurrence_count(*node)), (offsets, offsets.len()));
            assert_eq!((index.depth(*node), index.label(*node).len()), (depth, depth));
            assert!(
                offsets.iter().all(|&offset| suffixes[offset].starts_with(&index.label(*node)))
            );

            let mut children = Vec::new();
            for symbol in index.alphabet().symbols().filter(|s| s.code() < 40 || s.code() > 95) {
                let goes_on = |offset: &usize| {
                    suffixes[*offset].get(depth) == Some(&symbol)
                        && index.max_depth() != Some(depth)
                };
                let below: Vec<_> = offsets.iter().copied().filter(goes_on).collect();
                let child = index.child(*node, symbol);
                assert_eq!(child.is_some(), !below.is_empty());
                children.extend(child.map(|child| (place, symbol, child)));
                next.extend(child.map(|child| (child, below)));
            }
            let mut visited = Vec::new();
            index.children(*node, |symbol, child| visited.push((place, symbol, child)));
            assert_eq!((&visited, index.is_leaf(*node)), (&children, children.is_empty()));
            edges.extend(children);
        }
        let (nodes, mut visited): (Vec<_>, _) =
            (level.iter().map(|(node, _)| *node).collect(), Vec::new());
        index.children_batch(&nodes, |place, symbol, child| visited.push((place, symbol, child)));
        assert_eq!(visited, edges);
        level = next;
    }
}

/// Holds batched descents, from the root and from below it, to single steps.
fn check_descents<I: TextIndex<Node: PartialEq + Debug>>(index: &I) {
    let step = |node, &symbol: &Symbol| index.child(node, symbol);
    let mut patterns = suffixes(index.text());
    for (i, pattern) in patterns.iter_mut().enumerate() {
        pattern.truncate([1, 2, 3, 5, 64, 200, 200][i % 7]);
        match (i % 3, pattern.last_mut()) {
            (0, Some(last)) => *last = Symbol::new(i as u8 % 4),
            (1, _) => pattern.push(Symbol::new(0)),
            _ => {}
        }
    }
    let (mut walks, mut expected) = (Vec::new(), Vec::new());
    for (i, pattern) in patterns.iter().enumerate() {
        let (label, rest) = pattern.split_at(pattern.len().min(i % 4));
        let Some(start) = label.iter().try_fold(index.root(), step) else { continue };
        let room = index.max_depth().map_or(usize::MAX, |depth| depth - label.len());
        let (followed, left) = rest.split_at(rest.len().min(room));
        let known = followed.iter().all(|&symbol| index.alphabet().is_known(symbol));
        walks.push(Walk::new(start, rest));
        expected
            .push(followed.iter().try_fold(start, step).filter(|_| known).map(|end| (end, left)));
    }
    for set in InstructionSet::available() {
        let mut walks = walks.clone();
        set.scope(|| index.descend_batch(&mut walks, Reach::End));
        let ends: Vec<_> = walks.iter().map(|walk| Some((walk.node()?, walk.rest()))).collect();
        assert_eq!(ends, expected);
    }
}

fn check<I: TextIndex<Node: PartialEq + Debug> + Send + Sync>(index: I) {
    check_nodes(&index);
    check_descents(&index);
}

proptest! {
    #![proptest_config(config(96))]

    #[test]
    fn suffix_array(text in text()) {
        check(SuffixArray::new(text));
    }

    #[test]
    fn q_gram_index(text in text(), q in 1..6_usize) {
        let q = q.min(70_000_usize.ilog(text.alphabet().size()) as usize);
        for hybrid in [true, false] {
            check(reopened(&QGramIndex::builder().q(q).hybrid(hybrid).build(&text).unwrap()));
        }
    }

    #[test]
    fn enhanced_suffix_array(text in text()) {
        check(reopened(&EnhancedSuffixArray::new(text)));
    }

    #[test]
    fn suffix_tree(text in text()) {
        check(reopened(&SuffixTree::new(text)));
    }

    #[test]
    fn lazy_suffix_tree(text in text()) {
        check(LazySuffixTree::new(text));
    }
}

#[test]
fn the_lazy_tree_grows_only_where_threads_search_it() {
    let text = Text::bytes((0..2000).map(|i| format!("{} ", i * i)).collect::<String>());
    let (tree, array) = (LazySuffixTree::new(&text), SuffixArray::new(&text));
    let unbuilt = tree.size_in_bytes();
    assert_eq!(tree.count("1444"), array.count("1444"));
    assert!((unbuilt + 1..unbuilt + 4000).contains(&tree.size_in_bytes()));

    let patterns: Vec<_> = (0..500).map(|i| i.to_string()).collect();
    std::thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(|| {
                patterns.iter().for_each(|p| assert_eq!(tree.locate(p), array.locate(p)))
            });
        }
    });
}
