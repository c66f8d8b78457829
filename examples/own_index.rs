//! Maps reads with an index of its own, and prints SAM: `cargo run --example own_index`.

use std::error::Error;

use doocot::io::{Pipeline, Reads, Reference};
use doocot::trie::Interval;
use doocot::{Alphabet, Mapper, Options, Symbol, Text, TextIndex, Trie};

const DATA: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/data");

/// The plainest suffix array. A node is the rows whose suffixes start with its label.
struct SortedSuffixes {
    text: Text,
    offsets: Vec<usize>,
}

/// The symbols from an offset to the end of its sequence.
fn suffix(text: &Text, offset: usize) -> impl Iterator<Item = Symbol> {
    (offset..).map_while(|at| text.get(at))
}

impl Trie for SortedSuffixes {
    type Node = Interval;

    fn alphabet(&self) -> Alphabet {
        self.text.alphabet()
    }

    fn root(&self) -> Interval {
        Interval::new(0..self.offsets.len(), 0)
    }

    fn child(&self, node: Interval, symbol: Symbol) -> Option<Interval> {
        let (first, offsets) = (node.rows().start, &self.offsets[node.rows()]);
        let next = |offset: usize| self.text.get(offset + node.depth());
        let start = first + offsets.partition_point(|&offset| next(offset) < Some(symbol));
        let end = first + offsets.partition_point(|&offset| next(offset) <= Some(symbol));
        (start < end).then(|| Interval::new(start..end, node.depth() + 1))
    }

    fn depth(&self, node: Interval) -> usize {
        node.depth()
    }

    fn label(&self, node: Interval) -> Vec<Symbol> {
        let first = self.offsets[node.rows()].first();
        first.map_or(Vec::new(), |&offset| suffix(&self.text, offset).take(node.depth()).collect())
    }

    fn occurrence_count(&self, node: Interval) -> usize {
        node.rows().len()
    }

    fn occurrences(&self, node: Interval, report: impl FnMut(usize)) {
        self.offsets[node.rows()].iter().copied().for_each(report);
    }
}

impl TextIndex for SortedSuffixes {
    fn text(&self) -> &Text {
        &self.text
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let text = Reference::open(format!("{DATA}/virus.fa"))?.into_text();
    let mut offsets: Vec<_> = (0..text.len()).collect();
    offsets.sort_by(|&a, &b| suffix(&text, a).cmp(suffix(&text, b)));
    let index = SortedSuffixes { text, offsets };

    let mapper = Mapper::new(&index, Options::new())?;
    let reads = Reads::open(format!("{DATA}/virus.fq"))?;
    eprintln!("{}", Pipeline::new(&mapper).run(reads, std::io::stdout())?);
    Ok(())
}
