//! Holds the indices of this crate to naive search.

mod index;
