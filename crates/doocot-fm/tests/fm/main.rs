//! Holds the indices of this crate to naive search.

mod bidirectional;
mod bwt;
mod index;
