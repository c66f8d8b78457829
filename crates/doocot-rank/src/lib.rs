//! Rank dictionaries for bits, DNA and bytes that answer from one cache line.
