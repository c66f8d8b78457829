//! Short labels, kept so that a walk can start again at the root and use the trie's table.

use doocot_text::{Alphabet, Symbol};

const MAX_LEN: usize = 15;
/// Room for a label and the rest of a seed.
pub(super) type Respelled = [Symbol; 80];

/// A node's label if it is short and all known: a byte a symbol, and the length in the last byte.
#[derive(Clone, Copy, Debug)]
pub(super) struct Trail(u128);

impl Trail {
    const LOST: Self = Self(u128::MAX);

    /// The trail of a node at which a search starts.
    #[inline]
    pub(super) fn at_depth(depth: usize) -> Self {
        if depth == 0 { Self(0) } else { Self::LOST }
    }

    #[inline(always)]
    fn len(self) -> usize {
        (self.0 >> (8 * MAX_LEN)) as usize
    }

    #[inline(always)]
    pub(super) fn then(self, symbol: Symbol, alphabet: Alphabet) -> Self {
        if self.len() >= MAX_LEN || !alphabet.is_known(symbol) {
            return Self::LOST;
        }
        Self((self.0 | u128::from(symbol.code()) << (8 * self.len())) + (1 << (8 * MAX_LEN)))
    }

    /// The label followed by `rest`, if a look-up of its first symbols saves steps.
    #[inline(always)]
    pub(super) fn respell<'a>(
        self,
        rest: &[Symbol],
        lookup_depth: usize,
        buffer: &'a mut Respelled,
    ) -> Option<&'a [Symbol]> {
        let (len, whole) = (self.len(), self.len() + rest.len());
        if len == 0 || len + 1 >= lookup_depth.min(MAX_LEN) {
            return None;
        }
        if !(lookup_depth..=buffer.len()).contains(&whole) {
            return None;
        }
        buffer[..=MAX_LEN].copy_from_slice(&self.0.to_le_bytes().map(Symbol::new));
        buffer[len..whole].copy_from_slice(rest);
        Some(&buffer[..whole])
    }
}
