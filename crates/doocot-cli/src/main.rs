//! The `doocot` command: arguments, progress and exit codes around the library.

mod common;
mod console;
mod index;
mod interrupt;
mod map;
mod mappability;

use std::error::Error;
use std::io::{self, Write};
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};
use doocot::io::{IoError, IoErrorKind};

use crate::console::Console;

type Result<T = ()> = std::result::Result<T, Box<dyn Error + Send + Sync>>;

const EXAMPLES: &str = "\
Examples:
  doocot index genome.fa -o genome.doocot
  doocot map genome.doocot reads.fq.gz -o out.bam
  doocot map genome.doocot guides.fa -k 3 --report all > sites.sam
  doocot mappability genome.doocot -q 36 -k 2 --distance hamming -o 36.bedgraph

Exit codes: 0 success, 1 bad input or I/O failure, 2 bad usage.";

/// A read mapper that misses no location within a limit of errors.
#[derive(Debug, Parser)]
#[command(name = "doocot", version, propagate_version = true, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: Command,

    /// Print only warnings and errors
    #[arg(long, global = true, display_order = 100)]
    quiet: bool,
}

#[derive(Debug, Subcommand)]
enum Command {
    Index(index::Arguments),
    Map(Box<map::Arguments>),
    Mappability(mappability::Arguments),
    /// Print a script that completes doocot's arguments in a shell
    #[command(after_help = "Example:\n  source <(doocot completions bash)")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

fn main() -> ExitCode {
    let cli = Cli::parse();
    let console = Console::new(cli.quiet);
    let outcome = match cli.command {
        Command::Index(arguments) => index::run(&arguments, console),
        Command::Map(arguments) => map::run(&arguments, console),
        Command::Mappability(arguments) => mappability::run(&arguments, console),
        Command::Completions { shell } => print_completions(shell),
    };
    match outcome.map_err(|error| error.downcast::<clap::Error>()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(Ok(usage)) => usage.exit(),
        Err(Err(error)) if is_closed_pipe(&*error) => ExitCode::SUCCESS,
        Err(Err(error)) => {
            console.error(error);
            ExitCode::FAILURE
        }
    }
}

fn print_completions(shell: clap_complete::Shell) -> Result {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "doocot", &mut script);
    Ok(io::stdout().write_all(&script)?)
}

/// Whoever reads the output has seen enough, as `head` does.
fn is_closed_pipe(error: &(dyn Error + 'static)) -> bool {
    const CLOSED: io::ErrorKind = io::ErrorKind::BrokenPipe;
    error.downcast_ref::<IoError>().is_some_and(|error| error.kind() == IoErrorKind::Io(CLOSED))
        || error.downcast_ref::<io::Error>().is_some_and(|error| error.kind() == CLOSED)
}
