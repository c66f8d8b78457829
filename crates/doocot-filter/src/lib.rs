//! Lossless filters for approximate string matching.
