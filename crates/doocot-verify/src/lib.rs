//! Edit distance, search and alignment by Myers' bit-vector algorithm and by dynamic programming.
//!
//! ```
//! use doocot_verify::{Alphabet, Scanner, edit_distance};
//!
//! assert_eq!(edit_distance(Alphabet::Bytes, "kitten", "sitting"), 3);
//!
//! // Every place within one edit of a primer, on both strands.
//! let genome = "CCGATTTCACCCCTGTATCCC";
//! let scanner = Scanner::new(Alphabet::Dna, "GATTACA", 1).both_strands(true);
//! let mut places = Vec::new();
//! for hit in scanner.scan(genome) {
//!     let alignment = scanner.align(genome, hit).unwrap();
//!     places.push(format!("{} {:?} {}", hit.strand(), alignment.text_range(), alignment.cigar()));
//! }
//! assert_eq!(places, ["+ 2..9 7M", "- 13..19 3M1I3M"]);
//! ```
//!
//! | job | call |
//! |---|---|
//! | The distance of two strings | [`edit_distance`], [`edit_distance_within`], [`hamming_distance`] |
//! | An alignment with the fewest edits | [`align`], or [`best_match`] for a part of the text |
//! | Every match in a long text | [`Scanner`] |
//! | One pattern against many short texts, or in a band | [`Myers`] |
//! | Many candidates in a DNA text at once | [`Verifier`] |
//! | Growing a seed to a whole match | [`Extender`] |
//! | Scores, affine gaps, local alignment, overlaps, clipping | [`Aligner`] |
//!
//! *Letters* are bytes as they are typed, and an [`Alphabet`] turns them into [`Symbol`]s. DNA and
//! protein ignore case, and a letter outside them matches nothing, not even itself. An insertion
//! is in the pattern and not in the text. Pattern and text may be empty. SIMD instructions are
//! chosen at run time, and all give the same results.

mod aligner;
mod alignment;
mod candidates;
mod cigar;
mod distance;
mod error;
mod myers;
mod scan;
mod scoring;

pub use aligner::{AlignMode, Aligner};
pub use alignment::Alignment;
pub use candidates::{DnaPatterns, Site, Verifier};
pub use cigar::{Cigar, CigarOp, Operation};
pub use distance::{align, best_match, edit_distance, edit_distance_within, hamming_distance};
pub use doocot_text::{Alphabet, Distance, Strand, Symbol, Text};
pub use error::AlignError;
pub use myers::{Extender, Myers, Seed};
pub use scan::{MatchEnd, MatchEnds, Scanner};
pub use scoring::{Scoring, SubstitutionMatrix};
