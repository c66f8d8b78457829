//! Suffix arrays, LCP arrays, suffix trees and q-gram indices.
//!
//! ```
//! use doocot_suffix::{Position, QGramIndex, SuffixArray, Text, TextIndex, longest_repeat};
//!
//! let index = SuffixArray::new("panamabananas");
//! assert_eq!(index.count("ana"), 3);
//! assert_eq!(longest_repeat("panamabananas").unwrap().letters(), b"ana");
//!
//! let genome = QGramIndex::new(Text::dna("ATCATTAAATCATG"));
//! assert_eq!(genome.locate("tca"), [Position::new(0, 1), Position::new(0, 9)]);
//! ```
//!
//! Each index takes DNA, protein or bytes, and one sequence or many. All but the gapped one are a
//! [`Trie`] and a [`TextIndex`], so every search of `doocot-trie` runs on them, and all but the
//! lazy tree save to a file by [`Persist`].
//!
//! | index | a step down | choose it for |
//! |---|---|---|
//! | [`QGramIndex`] | a table look-up, then binary search | the fastest exact search |
//! | [`SuffixArray`] | binary search | the sorted suffixes themselves |
//! | [`EnhancedSuffixArray`] | a scan of the children | traversals that also need the [`LcpArray`] |
//! | [`SuffixTree`] | a search among stored edges | many traversals, if memory allows |
//! | [`LazySuffixTree`] | a sort of the node, the first time | a few searches in a new text |
//! | [`GappedQGramIndex`] | | spaced seeds |

mod lcp;
mod qgram;
mod search;
mod sort;
mod substrings;
mod suffix_array;
mod tree;

pub use doocot_shape::Shape;
pub use doocot_store::{Persist, StoreError};
pub use doocot_text::{Alphabet, Position, Symbol, Text};
pub use doocot_trie::{Interval, TextIndex, Trie};
pub use lcp::LcpArray;
pub use qgram::{GappedQGramIndex, QGramError, QGramIndex, QGramIndexBuilder};
pub use substrings::{Substring, longest_repeat, longest_shared, shortest_non_shared};
pub use suffix_array::SuffixArray;
pub use tree::{EnhancedSuffixArray, LazySuffixTree, SuffixTree, TreeNode};

/// How many random accesses a loop prefetches ahead.
const AHEAD: usize = 32;
