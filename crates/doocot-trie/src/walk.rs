use doocot_text::Symbol;

use crate::Trie;

/// How far [`Trie::descend_batch`] must take a walk. Going to the end is always right.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Reach {
    /// To the end of its symbols.
    End,
    /// To the end, or to any node from which the index judges it cheaper to check the occurrences
    /// in the text than to go on. That is enough for a filter.
    Rare,
}

/// A descent along some symbols, for [`Trie::descend_batch`].
#[derive(Clone, Copy, Debug)]
pub struct Walk<'a, Node> {
    node: Option<Node>,
    rest: &'a [Symbol],
}

impl<'a, Node: Copy> Walk<'a, Node> {
    /// A walk that is to start at `node`.
    #[inline]
    pub fn new(node: Node, symbols: &'a [Symbol]) -> Self {
        Self { node: Some(node), rest: symbols }
    }

    /// Where the walk stands, or `None` if it has failed.
    #[inline]
    pub fn node(&self) -> Option<Node> {
        self.node
    }

    /// The symbols that it has not followed. Unspecified once it has failed.
    #[inline]
    pub fn rest(&self) -> &'a [Symbol] {
        self.rest
    }

    /// Records that the next `steps` symbols led to `node`, or with `None` that they fail.
    ///
    /// # Panics
    ///
    /// If fewer symbols are left.
    #[inline]
    pub fn advance(&mut self, steps: usize, node: Option<Node>) {
        *self = Self { node, rest: &self.rest[steps..] };
    }
}

/// The default of [`Trie::descend_batch`]: a group of walks takes one step each, in turn.
pub(crate) fn descend_in_turn<T: Trie + ?Sized>(
    trie: &T,
    walks: &mut [Walk<'_, T::Node>],
    reach: Reach,
) {
    const GROUP: usize = 32;
    let (alphabet, max_depth) = (trie.alphabet(), trie.max_depth().unwrap_or(usize::MAX));
    let goes_on = |node| {
        trie.depth(node) < max_depth && (reach == Reach::End || trie.occurrence_count(node) > 1)
    };
    for group in walks.chunks_mut(GROUP) {
        let mut moved = true;
        while std::mem::take(&mut moved) {
            for walk in group.iter_mut() {
                if let (Some(node), Some(&symbol)) = (walk.node, walk.rest.first())
                    && goes_on(node)
                {
                    let child =
                        alphabet.is_known(symbol).then(|| trie.child(node, symbol)).flatten();
                    walk.advance(1, child.inspect(|&child| trie.prefetch(child)));
                    moved = true;
                }
            }
        }
    }
}
