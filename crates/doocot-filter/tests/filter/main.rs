//! The filters, against plain dynamic programming.

mod lossless;
mod selective;
