//! Arguments and steps that several commands share.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use clap::builder::RangedU64ValueParser;
use doocot::io::{Input, Reference};
use doocot::store::Reader;
use doocot::text::Text;
use doocot::{Index, IndexKind};

use crate::Result;
use crate::console::Console;

const MAX_THREADS: u64 = 4096;
/// A smaller index lies within the processor's reach on pages of any size.
const SMALLEST_COPIED: u64 = 8 << 20;
/// Copying this many bytes of an index costs what small pages cost on one byte of reads.
const COPIED_PER_BYTE_OF_READS: u64 = 2;

#[derive(Clone, Copy, Debug, clap::Args)]
pub(crate) struct Threads {
    /// The number of threads [default: one for each core]
    #[arg(short, long, value_name = "N", value_parser = count(1..=MAX_THREADS))]
    threads: Option<usize>,
}

impl Threads {
    /// 0 stands for one on each core.
    pub(crate) fn get(self) -> usize {
        self.threads.unwrap_or(0)
    }

    /// Runs `work` in a rayon pool of this size.
    pub(crate) fn install<R: Send>(self, work: impl FnOnce() -> R + Send) -> Result<R> {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(self.get()).build()?;
        Ok(pool.install(work))
    }
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
pub(crate) enum Distance {
    /// Mismatches, insertions and deletions
    Edit,
    /// Mismatches only
    Hamming,
}

impl From<Distance> for doocot::text::Distance {
    fn from(distance: Distance) -> Self {
        match distance {
            Distance::Edit => Self::Edit,
            Distance::Hamming => Self::Hamming,
        }
    }
}

pub(crate) fn count(range: impl std::ops::RangeBounds<u64>) -> RangedU64ValueParser<usize> {
    RangedU64ValueParser::new().range(range)
}

/// An error that exits with code 2, for what the parser of arguments cannot see.
pub(crate) fn usage(message: impl std::fmt::Display) -> clap::Error {
    clap::Error::raw(clap::error::ErrorKind::ValueValidation, format!("{message}\n"))
}

pub(crate) fn read_fasta(input: Input, console: Console) -> Result<Text> {
    let reference = Reference::read(input)?;
    reference.warnings().iter().for_each(|warning| console.warn(warning));
    Ok(reference.into_text())
}

pub(crate) fn build_index(
    text: Text,
    kind: IndexKind,
    sampling_rate: Option<usize>,
    threads: Threads,
    console: Console,
) -> Result<Index> {
    let bar = console.bar("Indexing");
    threads.install(|| {
        let mut builder = Index::builder().kind(kind);
        if let Some(rate) = sampling_rate {
            builder = builder.sampling_rate(rate);
        }
        builder
            .progress(move |done, total| bar.show(Some(done as f64 / total.max(1) as f64), ""))
            .build(text)
    })
}

/// Opens an index file, or indexes a FASTA file in memory. `input` was opened from `path`.
/// `work` is the size in bytes of the reads to map, if that tells how long the job will take.
pub(crate) fn open_or_build_index(
    path: &Path,
    mut input: Input,
    work: Option<u64>,
    threads: Threads,
    console: Console,
) -> Result<Index> {
    if !input.is_index()? {
        return build_index(
            read_fasta(input, console)?,
            IndexKind::default(),
            None,
            threads,
            console,
        );
    }
    if is_plain_index_file(path) {
        return open_index_file(path, work);
    }
    let name = input.path().display().to_string();
    let index =
        Reader::from_bytes(&input.into_bytes()?).and_then(|reader| Index::from_reader(&reader));
    index.map_err(|error| {
        error.to_string().replacen(&error.path().display().to_string(), &name, 1).into()
    })
}

/// Uses the file in place, unless a copy on huge pages would pay for itself.
fn open_index_file(path: &Path, work: Option<u64>) -> Result<Index> {
    #[allow(unsafe_code)]
    // SAFETY: doocot replaces an index file and never changes one, and the manual asks the same of
    // other programs.
    let mapped = unsafe { Reader::map(path) }?;
    let size = path.metadata().map_or(0, |metadata| metadata.len());
    let pays =
        size >= SMALLEST_COPIED && work.is_none_or(|work| work > size / COPIED_PER_BYTE_OF_READS);
    if pays && mapped.is_on_small_pages() {
        drop(mapped);
        return Ok(Index::open(path)?);
    }
    Ok(Index::from_reader(&mapped)?)
}

/// Whether the index is neither compressed nor in a pipe, which must not be opened twice.
fn is_plain_index_file(path: &Path) -> bool {
    let mut start = [0; 8];
    path != Path::new("-")
        && path.is_file()
        && File::open(path).and_then(|mut file| file.read_exact(&mut start)).is_ok()
        && Reader::recognises(&start)
}
