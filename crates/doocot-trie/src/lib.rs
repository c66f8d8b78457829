//! One top-down traversal trait for text indices, and exact and approximate searches on it.

mod interval;
mod text_index;
mod trie;
mod walk;

pub use interval::Interval;
pub use text_index::TextIndex;
pub use trie::Trie;
pub use walk::{Reach, Walk};
