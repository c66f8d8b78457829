//! Edit distance, search and alignment by Myers' bit-vector algorithm and by dynamic programming.

mod aligner;
mod alignment;
mod candidates;
mod cigar;
mod distance;
mod error;
mod myers;
mod scan;
mod scoring;

pub use aligner::{Aligner, Mode};
pub use alignment::Alignment;
pub use candidates::{DnaPatterns, Site, Verifier};
pub use cigar::{Cigar, CigarOp, Operation};
pub use distance::{align, best_match, edit_distance, edit_distance_within, hamming_distance};
pub use doocot_text::{Alphabet, Distance, Strand, Symbol, Text};
pub use error::Error;
pub use myers::{Extender, Myers, Seed};
pub use scan::{Hit, Hits, Scanner};
pub use scoring::{Scoring, SubstitutionMatrix};
