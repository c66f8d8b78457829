//! Indices with a table of all q-grams.

mod directory;
mod gapped;
mod grams;
mod index;

pub use gapped::GappedQGramIndex;
pub use grams::QGramError;
pub use index::{QGramIndex, QGramIndexBuilder};
