//! `doocot index`

use std::path::{Path, PathBuf};
use std::time::Instant;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use doocot::IndexKind;
use doocot::io::Input;

use crate::Result;
use crate::common::{self, Threads, count};
use crate::console::Console;
use crate::interrupt::Guard;

const EXAMPLES: &str = "\
Examples:
  doocot index genome.fa.gz -o genome.doocot
  cat chr*.fa | doocot index - -o genome.doocot --kind sa";

/// Index a reference genome
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Arguments {
    /// FASTA, plain or compressed; - for standard input
    #[arg(value_name = "REF.fa")]
    reference: PathBuf,

    /// The index file to write
    #[arg(short, long, value_name = "INDEX")]
    output: PathBuf,

    /// FM-index, suffix array or q-gram index. All give the same records
    #[arg(long, default_value = "fm")]
    #[arg(value_parser = PossibleValuesParser::new(["fm", "sa", "qgram"]).try_map(|kind| kind.parse::<IndexKind>()))]
    kind: IndexKind,

    /// Keep every Nth suffix in an FM-index. Higher is smaller, and slower on repeats
    #[arg(long, value_name = "N", value_parser = count(1..=1024))]
    sampling_rate: Option<usize>,

    #[command(flatten)]
    threads: Threads,
}

pub(crate) fn run(arguments: &Arguments, console: Console) -> Result {
    let Arguments { reference, output, kind, sampling_rate, threads } = arguments;
    if output == Path::new("-") {
        return Err(common::usage("an index needs a file name; /dev/stdout is one").into());
    }
    let start = Instant::now();
    let input = Input::open(reference)?;
    let guard = Guard::default();
    // Never written: it finds a bad path before the long work, and keeps a pipe open.
    let _trial = guard.create(output, &[reference])?;

    let text = common::read_fasta(input, console)?;
    let (sequences, bases) = (text.sequence_count(), text.len() - text.sequence_count());
    let index = common::build_index(text, *kind, *sampling_rate, *threads, console)?;
    guard.uninterrupted(|| index.save(output))?;
    let (plural, seconds) = (if sequences == 1 { "" } else { "s" }, start.elapsed().as_secs_f64());
    console.note(format_args!(
        "{bases} bases in {sequences} sequence{plural} indexed in {seconds:.1} s"
    ));
    Ok(())
}
