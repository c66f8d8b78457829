//! Maps reads with a filter of its own, and prints SAM: `cargo run --example own_filter`.

use std::error::Error;

use doocot::filter::{Candidate, FilterError, Query, Reach, Walk};
use doocot::io::{Pipeline, Reads, Reference};
use doocot::{Distance, Filter, Index, Mapper, Options, TextIndex};

const DATA: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/data");
const Q: usize = 12;

/// Looks up the first k + 1 disjoint q-grams of a read. One of them has no error.
struct FirstQGrams;

impl Filter for FirstQGrams {
    /// The mapper gives what this refuses to its own filter, so nothing is lost.
    fn check(&self, query: Query<'_>, _: Distance) -> Result<(), FilterError> {
        let fits = query.symbols().len() / Q > query.max_errors();
        fits.then_some(()).ok_or_else(|| FilterError::Other("too few q-grams".into()))
    }

    fn candidates<I: TextIndex>(
        &self,
        index: &I,
        queries: &[Query<'_>],
        distance: Distance,
        mut report: impl FnMut(Candidate),
    ) -> Result<(), FilterError> {
        for (place, &query) in queries.iter().enumerate() {
            self.check(query, distance)?;
            let grams = query.symbols().chunks(Q).take(query.max_errors() + 1);
            let mut walks: Vec<_> = grams.map(|gram| Walk::new(index.root(), gram)).collect();
            index.descend_batch(&mut walks, Reach::Rare);
            for (gram, walk) in walks.iter().enumerate() {
                let Some(node) = walk.node() else { continue };
                index.occurrences(node, |offset| report(Candidate::new(place, gram * Q, offset)));
            }
        }
        Ok(())
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let index = Index::new(Reference::open(format!("{DATA}/virus.fa"))?.into_text());
    let mapper = Mapper::new(&index, Options::new())?.with_filter(FirstQGrams);
    let reads = Reads::open(format!("{DATA}/virus.fq"))?;
    eprintln!("{}", Pipeline::new(&mapper).run(reads, std::io::stdout())?);
    Ok(())
}
