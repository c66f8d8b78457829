//! The searches on a trie of patterns and on a toy index, against plain dynamic programming.
//! The `doocot` crate holds them to the same on every real index.

mod schemes;
mod searches;
mod toy;
