//! The Burrows-Wheeler transform, the FM-index and the bidirectional FM-index.
//!
//! ```
//! use doocot_fm::{FmIndex, Text, TextIndex};
//!
//! let index = FmIndex::new(Text::dna("ATCATTAAATCATG"));
//! assert_eq!(index.count("TCA"), 2);
//! assert_eq!(index.count_batch(&["GTC", "at"]), [0, 4]);
//!
//! let starts: Vec<_> = index.locate("TCA").iter().map(|position| position.offset()).collect();
//! assert_eq!(starts, [1, 9]);
//! ```

pub mod bwt;
mod column;
mod construction;
mod index;
mod rounds;

pub use doocot_store::{Persist, StoreError};
pub use doocot_text::{Alphabet, Distance, Position, Text};
pub use doocot_trie::{BidirectionalTrie, Match, SearchScheme, TextIndex, Trie};
pub use index::{BidirectionalFmIndex, BidirectionalNode, FmIndex, FmIndexBuilder, Smem};
