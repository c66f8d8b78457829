//! Lossless filters for approximate string matching.
//!
//! A filter names the few places where a pattern may match, and a verifier checks them. Each
//! [`Filter`] here runs on any index, and drops no match under either distance.
//!
//! ```
//! use doocot_filter::{Auto, Distance, Filter, Query};
//! use doocot_fm::{Alphabet, FmIndex};
//!
//! let index = FmIndex::new("any_annealing");
//! let pattern = Alphabet::Bytes.encode_all("annual");
//! let mut diagonals = Vec::new();
//! Auto::new().candidates(&index, &[Query::new(&pattern, 2)], Distance::Edit, |candidate| {
//!     diagonals.extend(candidate.diagonal());
//! })?;
//! assert!(diagonals.contains(&4)); // "anneal" starts there
//! # Ok::<(), doocot_filter::FilterError>(())
//! ```

mod approximate;
mod auto;
mod error;
mod filter;
mod kind;
mod partition;
mod pex;
mod pigeonhole;
mod qgram;
mod seeds;

pub use approximate::Approximate;
pub use auto::Auto;
pub use doocot_shape::{Family, Shape, ShapeError};
pub use doocot_text::{Alphabet, Distance, Symbol, Text};
pub use doocot_trie::{Reach, TextIndex, Trie, Walk};
pub use error::FilterError;
pub use filter::{Candidate, Filter, Query};
pub use kind::{FilterKind, ParseFilterKindError};
pub use pex::Pex;
pub use pigeonhole::Pigeonhole;
pub use qgram::QGramCounting;
