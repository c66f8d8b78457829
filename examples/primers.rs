//! Finds every site within 2 edits of some primers or guide RNAs, on both strands:
//! `cargo run --example primers [REF.fa PRIMER...]`.
//!
//! Without arguments it tries three made-up primers on the genome of the deformed wing virus.

use std::error::Error;

use doocot::io::Reference;
use doocot::{Cigar, Distance, Index, TextIndex};

const VIRUS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/data/virus.fa");

fn main() -> Result<(), Box<dyn Error>> {
    let mut arguments: Vec<_> = std::env::args().skip(1).collect();
    if arguments.is_empty() {
        let example =
            [VIRUS, "ATGCCTTCCATAGCGAATTACG", "GGTGCTACTAACATTTTAGATAG", "GATCAATACGTCGTGAGCTACTA"];
        arguments = example.map(String::from).into();
    }
    let index = Index::new(Reference::open(&arguments[0])?.into_text());
    let primers = &arguments[1..];

    doocot::find_all(&index, primers, 2, Distance::Edit, |primer, site| {
        println!(
            "{}\t{}\t{:?}\t{}\t{}\t{}",
            primers[primer],
            index.text().name(site.position().sequence()),
            site.range(),
            site.strand(),
            Cigar::from(site.cigar()),
            site.errors(),
        );
    })?;
    Ok(())
}
