//! Mappability, Rabema scoring, dictionary search, overlaps and local similarity.
//!
//! ```
//! use doocot_analysis::{Distance, Mappability, Text};
//! use doocot_fm::FmIndex;
//!
//! let index = FmIndex::new(Text::dna("GATTACACCGATTACT"));
//! let mappability = Mappability::new(&index, 7, 1, Distance::Hamming)?;
//! assert_eq!(mappability.frequencies(0), [2, 1, 1, 1, 1, 1, 1, 1, 1, 2]);
//! assert_eq!(mappability.uniqueome(), 0.8);
//! # Ok::<(), doocot_analysis::AnalysisError>(())
//! ```
//!
//! | question | answer |
//! |---|---|
//! | How unique is each q-gram of a genome? | [`Mappability`] |
//! | How well do simulated reads map back? | [`GenomeMappabilityScore`] |
//! | What share of all locations did a mapper find? | [`GoldStandard`] |
//! | Did it find each read's origin? | [`Accuracy`] |
//! | Which strings of a list are near this one? | [`Dictionary`], [`IndexedDictionary`] |
//! | Which strings end as others begin? | [`OverlapSearch`] |
//! | Which parts of a pattern score well against a text? | [`BwtSw`], [`Blast`] |
//! | Which long parts match within an error rate? | [`Swift`] |
//! | Where do the parts of a chimeric read belong? | [`split_alignment`] |
//!
//! All that take an index run on any [`TextIndex`], and give the same results on each.

mod dictionary;
mod error;
mod local;
mod mappability;
mod overlap;
mod rabema;
mod rate;
mod tasks;

pub use dictionary::{Dictionary, IndexedDictionary, Neighbour};
pub use doocot_map::Report;
pub use doocot_text::{Alphabet, Distance, Position, Strand, Text};
pub use doocot_trie::TextIndex;
pub use doocot_verify::{Cigar, Scoring, SubstitutionMatrix};
pub use error::AnalysisError;
pub use local::{Blast, BwtSw, LocalMatch, Swift, split_alignment};
pub use mappability::{GenomeMappabilityScore, Mappability, MappabilityBuilder};
pub use overlap::{Overlap, OverlapSearch};
pub use rabema::{Accuracy, Evaluation, GoldInterval, GoldStandard, Placement};
