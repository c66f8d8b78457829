//! Edit distance, search and alignment by Myers' bit-vector algorithm and by dynamic programming.

mod cigar;
mod myers;

pub use cigar::{Cigar, CigarOp, Operation};
pub use doocot_text::{Alphabet, Distance, Strand, Symbol, Text};
pub use myers::Myers;
