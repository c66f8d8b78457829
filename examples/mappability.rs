//! How much of a small genome can short reads tell apart?

use doocot::analysis::{GenomeMappabilityScore, Mappability};
use doocot::io::Reference;
use doocot::{Distance, Index, Mapper, Options, TextIndex};

const GENOME: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/data/virus.fa");

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let index = Index::new(Reference::open(GENOME)?.into_text());
    let mapper = Mapper::new(&index, Options::new().max_errors(1))?;
    let len = index.text().range(0).len();
    for q in [10, 12, 16] {
        let unique = 100.0 * Mappability::new(&index, q, 1, Distance::Edit)?.uniqueome();
        let scores = GenomeMappabilityScore::new(q).scores(&mapper, 0, 0..len)?;
        let score = scores.iter().sum::<f64>() / len as f64;
        println!("{q}-grams: {unique:.1}% unique within 1 edit, mappability score {score:.1}");
    }
    Ok(())
}
