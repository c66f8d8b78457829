//! Finds the parts of a chimeric read with each of the three local searches, and chains them.

use doocot::analysis::{Blast, BwtSw, Scoring, SubstitutionMatrix, Swift, split_alignment};
use doocot::io::Reference;
use doocot::text::reverse_complement;
use doocot::{Alphabet, Index};

const GENOME: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/data/virus.fa");

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let genome = Reference::open(GENOME)?.into_text();
    let read =
        [genome.letters(1000..1070), reverse_complement(genome.letters(6000..6080))].concat();
    let index = Index::new(genome);

    let scoring = Scoring::affine(SubstitutionMatrix::uniform(Alphabet::Dna, 1, -3), 5, 2);
    let [mut exact, mut seeded, mut by_rate] = [const { Vec::new() }; 3];
    BwtSw::new(scoring.clone(), 25).search(&index, &read, |found| exact.push(found))?;
    Blast::new(scoring, 25)
        .q(11)
        .threshold(11)
        .search(&index, &read, |found| seeded.push(found))?;
    Swift::new(30, 5.0).search(&index, &read, |found| by_rate.push(found))?;

    for (name, matches) in [("BWT-SW", exact), ("BLAST", seeded), ("SWIFT", by_rate)] {
        split_alignment(matches, 10).iter().for_each(|part| println!("{name}: {part}"));
    }
    Ok(())
}
