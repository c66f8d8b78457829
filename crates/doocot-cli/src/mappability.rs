//! `doocot mappability`

use std::path::PathBuf;
use std::time::Instant;

use doocot::analysis::Mappability;
use doocot::io::Input;
use doocot::map::{MAX_ERRORS, MAX_READ_LEN};

use crate::Result;
use crate::common::{self, Distance, Threads, count};
use crate::console::Console;
use crate::interrupt::Guard;

const EXAMPLES: &str = "\
Examples:
  doocot mappability genome.doocot -q 36 -k 2 --distance hamming -o 36.bedgraph
  doocot mappability genome.fa -q 100 -k 2 | awk '$4 == 1' > unique.bed";

/// Write, as bedGraph, 1 over the number of locations of the q-gram at each position
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Arguments {
    /// An index, or FASTA to be indexed in memory; - for standard input
    #[arg(value_name = "INDEX|REF.fa")]
    reference: PathBuf,

    /// The length of the q-grams
    #[arg(short = 'q', long, value_name = "LENGTH", value_parser = count(1..=MAX_READ_LEN as u64))]
    length: usize,

    /// The most errors of a location
    #[arg(short = 'k', long, value_name = "ERRORS", value_parser = count(0..=MAX_ERRORS as u64))]
    max_errors: usize,

    /// What counts as an error. Hamming distance is far faster for short q-grams
    #[arg(long, default_value = "edit")]
    distance: Distance,

    /// The bedGraph file to write; - for standard output
    #[arg(short, long, value_name = "FILE", default_value = "-")]
    output: PathBuf,

    #[command(flatten)]
    threads: Threads,
}

pub(crate) fn run(arguments: &Arguments, console: Console) -> Result {
    let &Arguments { ref reference, length, max_errors, distance, ref output, threads } = arguments;
    if max_errors >= length {
        return Err(common::usage("-k must be below -q, or every place would match").into());
    }
    let start = Instant::now();
    let input = Input::open(reference)?;
    let guard = Guard::default();
    let mut output = guard.create(output, &[reference])?;
    let index = common::open_or_build_index(reference, input, None, threads, console)?;

    let bar = console.bar("Counting");
    let builder = Mappability::builder(length, max_errors)
        .distance(distance.into())
        .progress(move |done, total| bar.show(Some(done as f64 / total as f64), ""));
    let mappability = threads.install(|| builder.build(&index))??;
    mappability.write_bedgraph(&mut output)?;
    output.commit()?;
    let (unique, seconds) = (100.0 * mappability.uniqueome(), start.elapsed().as_secs_f64());
    console.note(format_args!("{unique:.2}% of the {length}-grams are unique ({seconds:.1} s)"));
    Ok(())
}
