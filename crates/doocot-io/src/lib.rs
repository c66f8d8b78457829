//! FASTA and FASTQ in, SAM and BAM out, and the pipeline that streams reads through a mapper.
//!
//! ```
//! use doocot_fm::FmIndex;
//! use doocot_io::{Input, Pipeline, Reads, Reference};
//! use doocot_map::{Mapper, Options};
//!
//! // `Reference::open` and `Reads::open` take paths.
//! let genome = Input::new("genome.fa", &b">chr1\nTTGACCATGCAGTCAGGATTCAAGC\n"[..]);
//! let reads = Input::new("reads.fq", &b"@r1\nCATGCAGTGAGGATT\n+\nIIIIIIIIIIIIIII\n"[..]);
//!
//! let index = FmIndex::new(Reference::read(genome)?.into_text());
//! let mapper = Mapper::new(&index, Options::default().max_errors(1))?;
//! let mut sam = Vec::new();
//! let summary = Pipeline::new(&mapper).run(Reads::new(reads)?, &mut sam)?;
//!
//! assert_eq!(summary.mapped_by_errors(), [0, 1]);
//! let sam = String::from_utf8(sam)?;
//! assert!(sam.contains("r1\t0\tchr1\t6\t") && sam.contains("MD:Z:8C6"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | to | use |
//! |---|---|
//! | read a genome | [`Reference`] |
//! | read single reads or pairs | [`Reads`] |
//! | map them and write SAM or BAM | [`Pipeline`], and [`Output`] for a file |
//! | read any mapper's SAM or BAM | [`SamReader`] |
//!
//! Every reader takes an [`Input`], which recognises compression and encoding by content. Bad
//! input gives an [`IoError`] that names the file, the record and the cause.
//!
//! # Features
//!
//! All are on by default: `gzip` (with BGZF), `zstd`, `bzip2` and `xz` read those archives, `bam`
//! reads and writes BAM, and `rayon` lets a pipeline use several threads. A file that needs a
//! missing feature gets an error that names it.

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
mod output;
mod pipeline;
mod reads;
mod reference;
mod shard;
mod write;

pub use alignments::{SamReader, SamRecord};
pub use doocot_text::{Strand, Text};
pub use error::{IoError, IoErrorKind};
pub use input::{Input, MAX_LINE_LEN};
pub use output::Output;
pub use pipeline::{Pipeline, Progress, Stage, Summary};
pub use reads::{ReadBatch, ReadRecord, Reads};
pub use reference::Reference;
pub use shard::Shard;
pub use write::{Format, ReadGroup, SecondaryStyle};
