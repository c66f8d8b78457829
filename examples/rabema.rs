//! Scores any mapper: `cargo run --release --example rabema REF.fa READS.fq MAPPED.sam`.
//!
//! Without arguments it scores a search for mismatches alone against the gold standard for edits.

use doocot::analysis::{Evaluation, GoldStandard};
use doocot::io::{Input, Pipeline, Reads, Reference, SamReader};
use doocot::{Distance, Index, Mapper, Options, Report};

const DATA: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/data");

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let (reference, reads, mapped) = match &std::env::args().collect::<Vec<_>>()[1..] {
        [] => (format!("{DATA}/virus.fa"), format!("{DATA}/virus.fq"), None),
        [reference, reads, mapped] => (reference.clone(), reads.clone(), Some(mapped.clone())),
        _ => return Err("give a reference, reads and their SAM or BAM, or nothing".into()),
    };
    let index = Index::new(Reference::open(reference)?.into_text());
    let records = match mapped {
        Some(path) => SamReader::open(path)?,
        None => {
            let mapper = Mapper::new(&index, Options::new().distance(Distance::Hamming))?;
            let mut sam = Vec::new();
            Pipeline::new(&mapper).run(Reads::open(&reads)?, &mut sam)?;
            SamReader::new(Input::new("hamming.sam", std::io::Cursor::new(sam)))?
        }
    };

    let gold = GoldStandard::from_reads(&index, Reads::open(reads)?, 5.0, Distance::Edit)?;
    let mut evaluation = Evaluation::new(&gold);
    evaluation.add_sam(records)?;
    for category in [Report::All, Report::AllBest, Report::AnyBest] {
        println!("{category}: {:.4}%", evaluation.score(category));
    }
    Ok(())
}
