//! FASTA and FASTQ in, SAM and BAM out.
#![allow(dead_code, unused_imports)] // Until the writers use them.

mod alignments;
mod bam;
#[cfg(feature = "gzip")]
mod bgzf;
mod comment;
mod error;
mod flags;
mod input;
mod letters;
mod names;
mod reads;
mod reference;
mod shard;

pub use alignments::{SamReader, SamRecord};
pub use error::{IoError, IoErrorKind};
pub use input::{Input, MAX_LINE_LEN};
pub use reads::{ReadBatch, ReadRecord, Reads};
pub use reference::Reference;
pub use shard::Shard;
