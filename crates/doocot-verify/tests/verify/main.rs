//! Every verifier against plain dynamic programming.

mod myers;
mod naive;
