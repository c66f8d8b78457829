//! Candidates and time a pattern for each filter on `human.fa`, as the tables of `docs/filters.md`.
//!
//! A cell is one pass over a fixed sample, since a few repetitive reads own the time. Every filter
//! must lead to the same locations. The arguments `reads`, `shapes` and `guides` choose tables.

use std::path::Path;
use std::time::{Duration, Instant};

use doocot_benches::{data, sequences};
use doocot_filter::{
    Approximate, Auto, Candidate, Filter, Pex, Pigeonhole, QGramCounting, Query, Shape,
};
use doocot_fm::{
    Alphabet, BidirectionalFmIndex, Distance, FmIndex, Persist, Text, TextIndex, Trie,
};
use doocot_trie::{SearchScheme, Searcher};
use doocot_verify::{DnaPatterns, Strand, Verifier};

/// Sequences a call.
const BATCH: usize = 256;

/// Some sequences, and what is asked of both their strands.
struct Sample<'a> {
    sequences: &'a [Vec<u8>],
    max_errors: usize,
    distance: Distance,
    /// The number of locations, once one filter has led to them.
    locations: Option<usize>,
}

impl<'a> Sample<'a> {
    fn new(sequences: &'a [Vec<u8>], max_errors: usize, distance: Distance) -> Self {
        println!("\n{} sequences, {distance:?} distance, k = {max_errors}", sequences.len());
        println!("| filter | candidates | µs, filter | µs, verified |\n|---|--:|--:|--:|");
        Self { sequences, max_errors, distance, locations: None }
    }

    fn run(&mut self, name: &str, index: &FmIndex, filter: &impl Filter) {
        let distance = self.distance;
        self.measure(name, index.text(), |queries, found| {
            let result = filter.candidates(index, queries, distance, |one| found.push(one));
            result.expect("the filter takes the sample");
        });
    }

    /// The matches of a scheme need no check. The verifier only groups them into locations.
    fn run_scheme(&mut self, index: &BidirectionalFmIndex) {
        let (scheme, distance) = (SearchScheme::new(self.max_errors), self.distance);
        let mut searcher = Searcher::new();
        self.measure("search scheme", index.text(), |queries, found| {
            let patterns: Vec<_> = queries.iter().map(Query::symbols).collect();
            let mut hits = Vec::new();
            searcher.search_scheme(index, &patterns, &scheme, distance, |hit| hits.push(hit));
            let nodes: Vec<_> = hits.iter().map(|hit| hit.node()).collect();
            index.occurrences_batch(&nodes, |place, start| {
                found.push(Candidate::new(hits[place].pattern(), 0, start));
            });
        });
    }

    fn measure(
        &mut self,
        name: &str,
        text: &Text,
        mut filter: impl FnMut(&[Query<'_>], &mut Vec<Candidate>),
    ) {
        let mut verifier = Verifier::new(text, self.distance).expect("the text is DNA");
        let (mut patterns, mut found, mut sites) = (DnaPatterns::new(), Vec::new(), Vec::new());
        let (mut candidates, mut locations) = (0, 0);
        let [mut filtering, mut in_all] = [Duration::ZERO; 2];
        for batch in self.sequences.chunks(BATCH) {
            patterns.clear();
            batch.iter().for_each(|letters| _ = patterns.push(letters));
            let query = |number: usize| {
                Query::new(patterns.symbols(number / 2, Strand::BOTH[number % 2]), self.max_errors)
            };
            let queries: Vec<_> = (0..2 * batch.len()).map(query).collect();

            let begin = Instant::now();
            filter(&queries, &mut found);
            filtering += begin.elapsed();
            verifier.start(&patterns, |_| self.max_errors, usize::MAX);
            for candidate in &found {
                let (pattern, strand) =
                    (candidate.query() / 2, Strand::BOTH[candidate.query() % 2]);
                let diagonal = candidate.diagonal().expect("no pattern needs a scan");
                verifier.add(&patterns, pattern, strand, diagonal, self.max_errors);
            }
            verifier.finish(&patterns);
            (0..batch.len())
                .for_each(|pattern| verifier.sites_into(&patterns, pattern, &mut sites));
            in_all += begin.elapsed();

            found.sort_unstable();
            found.dedup();
            candidates += found.drain(..).len();
            locations += sites.drain(..).len();
        }
        assert_eq!(*self.locations.get_or_insert(locations), locations, "{name} differs");
        let each = |total: f64| total / self.sequences.len() as f64;
        let [filtering, in_all] = [filtering, in_all].map(|time| each(time.as_secs_f64() * 1e6));
        println!("| {name} | {:.0} | {filtering:.1} | {in_all:.1} |", each(candidates as f64));
    }
}

/// The index of `human.fa`, which is built once and kept in the target folder.
fn index() -> BidirectionalFmIndex {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join("human.bidirectional");
    BidirectionalFmIndex::open(&path).unwrap_or_else(|_| {
        let index =
            BidirectionalFmIndex::new(Text::from_sequences(Alphabet::Dna, sequences("human.fa")));
        index.save(&path).expect("a writable target folder");
        index
    })
}

fn main() {
    let tables: Vec<_> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let wanted = |name: &str| tables.is_empty() || tables.iter().any(|table| table == name);
    let fastq = std::fs::read_to_string(data("noisy100.fq")).expect("the workload");
    let reads: Vec<Vec<u8>> = fastq.lines().skip(1).step_by(4).map(Vec::from).collect();
    let bidirectional = index();
    let index = bidirectional.as_fm_index();

    if wanted("reads") {
        for (max_errors, count) in [(2, 10_000), (5, 2_000), (10, 100)] {
            let mut sample = Sample::new(&reads[..count], max_errors, Distance::Edit);
            sample.run("Auto", index, &Auto::new());
            sample.run("Pigeonhole, equal", index, &Pigeonhole::new());
            sample.run("Pigeonhole, by frequency", index, &Pigeonhole::by_frequency());
            sample.run("Pex", index, &Pex::new());
            sample.run("Approximate", index, &Approximate::new());
            sample.run(
                "Approximate, as a trie",
                index,
                &Approximate::new().multiple_backtracking(true),
            );
            sample.run("QGramCounting", index, &QGramCounting::new());
        }
    }
    if wanted("shapes") {
        let mut sample = Sample::new(&reads[..100], 10, Distance::Hamming);
        sample.run("Auto", index, &Auto::new());
        sample.run("QGramCounting, contiguous", index, &QGramCounting::new());
        let shape: Shape = doocot_shape::best_shape(100, 10, 14).ok().flatten().expect("a shape");
        sample.run(&format!("QGramCounting, `{shape}`"), index, &QGramCounting::with_shapes(shape));
    }
    if wanted("guides") {
        let guides = sequences("guides23.fa");
        for distance in [Distance::Hamming, Distance::Edit] {
            let mut sample = Sample::new(&guides[..200], 3, distance);
            sample.run("Auto", index, &Auto::new());
            sample.run_scheme(&bidirectional);
        }
    }
}
