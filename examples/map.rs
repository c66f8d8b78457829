//! Maps reads to a genome and prints SAM: `cargo run --release --example map [REF.fa READS.fq]`.
//!
//! Without arguments it maps 1,000 real reads to the genome of the deformed wing virus.

use std::error::Error;
use std::process::ExitCode;

use doocot::Index;
use doocot::io::{Pipeline, Reads, Reference};
use doocot::map::{Mapper, Options};

const DATA: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/data");

fn map(reference: &str, reads: &str) -> Result<(), Box<dyn Error>> {
    let index = Index::new(Reference::open(reference)?.into_text());
    let mapper = Mapper::new(&index, Options::default().error_percent(5.0))?;
    let summary = Pipeline::new(&mapper).run(Reads::open(reads)?, std::io::stdout())?;
    eprintln!("{summary}");
    Ok(())
}

fn main() -> ExitCode {
    let outcome = match &std::env::args().collect::<Vec<_>>()[1..] {
        [] => map(&format!("{DATA}/virus.fa"), &format!("{DATA}/virus.fq")),
        [reference, reads] => map(reference, reads),
        _ => Err("give a reference and reads, or neither".into()),
    };
    outcome
        .inspect_err(|error| eprintln!("error: {error}"))
        .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}
