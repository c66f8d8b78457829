//! Lists the overlaps of at least 60 bases, within 3% edits, among 1,000 real reads.

use doocot::analysis::OverlapSearch;
use doocot::io::{ReadBatch, Reads};
use doocot::{Alphabet, Index, Text};

const READS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/data/virus.fq");

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut reads = ReadBatch::new();
    Reads::open(READS)?.read_batch(&mut reads, 1000)?;
    let letters = reads.iter().map(|read| read.letters());
    let index = Index::new(Text::from_sequences(Alphabet::Dna, letters));

    println!("left\tright\tlength\terrors");
    OverlapSearch::new(60).error_percent(3.0).search(&index, |found| {
        println!("{}\t{}\t{}\t{}", found.left(), found.right(), found.prefix_len(), found.errors());
    })?;
    Ok(())
}
