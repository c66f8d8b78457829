//! One top-down traversal trait for text indices, and exact and approximate searches on it.
//!
//! ```
//! use doocot_trie::{Alphabet, Distance, PatternTrie, Trie, search};
//!
//! // Any trie will do: an FM-index, a suffix array, or as here a list of words.
//! let words = PatternTrie::new(Alphabet::Bytes, ["pan", "pantry", "plan", "banana"]);
//! let mut near = Vec::new();
//! search(&words, "pin", 1, Distance::Edit, |hit| {
//!     near.extend_from_slice(words.patterns_ending_at(hit.node()));
//! });
//! assert_eq!(near, [0]);
//! ```
//!
//! Implement [`Trie`] and [`TextIndex`] for an index, and all of these run on it:
//!
//! | to find | as nodes, streamed | as positions |
//! |---|---|---|
//! | all labels up to a length | [`preorder`] | |
//! | a pattern | [`find`] | [`TextIndex::locate`] |
//! | a pattern with errors | [`search`], [`Searcher::search_batch`] | [`TextIndex::locate_within`] |
//! | patterns that share prefixes | [`Searcher::search_trie`] | [`PatternTrie::locate_in`] |
//! | a pattern with errors, on a [`BidirectionalTrie`] | [`Searcher::search_scheme`] | [`SearchScheme::locate`] |
//!
//! The unknown symbol is an error wherever it stands, on an edge or in a pattern. No search
//! recurses, so patterns may have any length.

mod bidirectional;
mod exact;
mod interval;
mod matches;
mod pattern_trie;
mod preorder;
mod scheme;
mod search;
mod text_index;
mod trie;
mod walk;

pub use bidirectional::BidirectionalTrie;
pub use doocot_text::{Alphabet, Distance, Position, Symbol, Text};
pub use interval::Interval;
pub use matches::Match;
pub use pattern_trie::{PatternNode, PatternTrie};
pub use preorder::preorder;
pub use scheme::{SchemeError, SchemeStep, SearchScheme};
pub use search::{Hit, Searcher, find, search};
pub use text_index::TextIndex;
pub use trie::Trie;
pub use walk::{Reach, Walk};
