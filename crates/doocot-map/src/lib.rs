//! A read mapper that misses no match, generic over index and filter.
//!
//! ```
//! use doocot_fm::{FmIndex, Text};
//! use doocot_map::{Mapper, Options, Report, Strand};
//!
//! let index = FmIndex::new(Text::dna("TTTTGATTACAGATCCTTTTTTTTGGATCTGTTATCTTTT"));
//! let mapper = Mapper::new(&index, Options::new().max_errors(1).report(Report::All))?;
//!
//! let mapping = mapper.map("GATTACAGATCC")?;
//! let found: Vec<_> = mapping.locations().map(|at| (at.position().offset(), at.strand(), at.errors())).collect();
//! assert_eq!(found, [(4, Strand::Forward, 0), (24, Strand::Reverse, 1)]);
//! # Ok::<(), doocot_map::MapError>(())
//! ```
//!
//! # The guarantee
//!
//! Every location within the error limit that the [`Report`] mode asks for is reported, whatever
//! the index, filter, batch size or repeat content. A match is the whole read against a substring
//! of one sequence, on either strand. N and the other ambiguity codes match nothing.
//!
//! Under Hamming distance a location is a start position. Under edit distance it is a run of
//! neighbouring end positions within the limit, along the read's own strand, and it is reported by
//! an alignment with the run's least distance. Among those, the fewest gaps win, and gaps stand as
//! far left as they can on the forward strand. A run that the Rabema benchmark
//! [cuts in two](doocot_verify::Verifier::split_sites), as in some tandem repeats, is two locations.
//!
//! # Stages
//!
//! A [`Worker`] takes a batch of reads through filter and verifier, at a low limit first and a
//! higher one only for reads that need it. It then weighs each read's locations, pairs mates,
//! chooses the primary location, and aligns what is reported.

mod abundant;
mod choices;
mod error;
mod fragments;
mod mapper;
mod mapping;
mod options;
mod pairs;
mod quality;
mod read;
mod rescue;
mod strata;
mod worker;

pub use doocot_filter::{Filter, FilterKind};
pub use doocot_text::{Distance, Position, Strand};
pub use doocot_trie::TextIndex;
pub use doocot_verify::{Cigar, CigarOp, Operation};
pub use error::MapError;
pub use fragments::{Fragments, Orientation};
pub use mapper::Mapper;
pub use mapping::{Location, Mapping, PairMapping};
pub use options::{Options, ParseReportError, Report};
pub use read::Read;
pub use worker::Worker;

/// The length of the longest read that is mapped.
pub const MAX_READ_LEN: usize = 50_000;

/// The highest error limit. An alignment takes up to two bytes for each base and error.
pub const MAX_ERRORS: usize = 5_000;
