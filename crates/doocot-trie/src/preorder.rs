use crate::Trie;

/// The nodes down to `max_depth`, the root included, in the lexicographic order of their labels.
///
/// ```
/// use doocot_trie::{Alphabet, PatternTrie, Trie, preorder};
///
/// let trie = PatternTrie::new(Alphabet::Dna, ["GAT", "GC", "A"]);
/// let labels = preorder(&trie, 2).map(|node| Alphabet::Dna.decode_all(&trie.label(node)));
/// assert!(labels.eq(["", "A", "G", "GA", "GC"].map(str::as_bytes)));
/// ```
pub fn preorder<T: Trie + ?Sized>(trie: &T, max_depth: usize) -> impl Iterator<Item = T::Node> {
    let mut stack = vec![trie.root()];
    std::iter::from_fn(move || {
        let node = stack.pop()?;
        if trie.depth(node) < max_depth {
            let first = stack.len();
            trie.children(node, |_, child| stack.push(child));
            stack[first..].reverse();
        }
        Some(node)
    })
}
