//! Locates patterns in a genome: `cargo run --example locate [REF.fa PATTERN...]`.
//!
//! Without arguments it finds three restriction sites in the genome of the deformed wing virus.

use std::error::Error;

use doocot::io::Reference;
use doocot::{Index, TextIndex};

const VIRUS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/data/virus.fa");

fn main() -> Result<(), Box<dyn Error>> {
    let mut arguments: Vec<_> = std::env::args().skip(1).collect();
    if arguments.is_empty() {
        arguments = [VIRUS, "GAATTC", "GGATCC", "AAGCTT"].map(String::from).into();
    }
    let index = Index::new(Reference::open(&arguments[0])?.into_text());
    for pattern in &arguments[1..] {
        for position in index.locate(pattern) {
            let sequence = index.text().name(position.sequence());
            println!("{pattern}\t{sequence}\t{}", position.offset());
        }
    }
    Ok(())
}
