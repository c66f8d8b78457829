//! Every verifier against plain dynamic programming.

mod aligner;
mod myers;
mod naive;
mod scan;
