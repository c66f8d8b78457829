//! Rank dictionaries for bits, DNA and bytes that answer from one cache line.
//!
//! The *rank* of a symbol at an index is how often it occurs before that index.
//!
//! ```
//! use doocot_rank::{BitRank, DnaRank, WaveletRank};
//!
//! let bits: BitRank = "010101100100".bytes().map(|digit| digit == b'1').collect();
//! assert_eq!(bits.rank(6), 3);
//!
//! let dna = DnaRank::new(&[0, 1, 2, 3, 3, 0])?;
//! assert_eq!(dna.rank(3, 5), 2);
//! assert_eq!(dna.rank_all(5), [1, 1, 1, 2]);
//!
//! let bytes = WaveletRank::new(b"panamabananas");
//! assert_eq!(bytes.rank(b'a', 6), 3);
//! # Ok::<(), doocot_rank::SymbolError>(())
//! ```
//!
//! | dictionary | symbols | bits a symbol | cache lines a query |
//! |---|---|---|---|
//! | [`BitRank`] | 2 | 1.14 | 1 |
//! | [`LeveledBitRank`] | 2 | from 1.004 | 1, with blocks of 128, 256 or 512 bits |
//! | [`DnaRank`] | 4 | 2.67 | 1 |
//! | [`ProteinRank`] | 24 | 9 | 2 or 3, loaded at once |
//! | [`WaveletRank`] | 256 | 1.14 for each bit of the largest symbol | 1 a bit, one after another |
//!
//! An index past the end counts as the end, and a symbol outside the alphabet has rank 0: no
//! query panics. All take more than 2<sup>32</sup> symbols, and save to a file by [`Persist`].
//!
//! On a large dictionary the time goes to cache misses. The `_batch` methods overlap them, and
//! choose the processor's instructions at run time. A loop of your own gets the same from
//! `prefetch` and [`cpu::dispatch`].

mod batch;
mod bits;
mod interleaved;
mod wavelet;

pub use bits::{BitRank, LeveledBitRank};
pub use doocot_store::{Persist, StoreError, cpu};
pub use interleaved::{DnaRank, InterleavedRank, ProteinRank, SymbolError};
pub use wavelet::WaveletRank;
