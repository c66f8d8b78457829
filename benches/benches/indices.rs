//! Prints the table of `docs/indices.md`: every index on `ecoli.fa`, or on the file named.

use std::time::Instant;

use doocot_benches::{random, sequences};
use doocot_fm::{BidirectionalFmIndex, FmIndex};
use doocot_suffix::{EnhancedSuffixArray, LazySuffixTree, QGramIndex, SuffixArray, SuffixTree};
use doocot_trie::{Alphabet, Distance, PatternTrie, Text, TextIndex};

const PATTERNS: usize = 50_000;
const PATTERN_LEN: usize = 24;
/// The patterns that are searched one at a time.
const FEW: usize = 5_000;

struct Table<'a> {
    text: Text,
    patterns: Vec<&'a [u8]>,
    trie: PatternTrie,
    /// The numbers of matches that the first index found.
    expected: Option<[usize; 3]>,
}

/// The result, and the seconds it took.
fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let start = Instant::now();
    (work(), start.elapsed().as_secs_f64())
}

impl Table<'_> {
    fn row<I: TextIndex>(
        &mut self,
        name: &str,
        build: impl FnOnce(Text) -> I,
        size: fn(&I) -> usize,
    ) {
        let (index, building) = timed(|| build(self.text.clone()));
        let exact = timed(|| {
            let mut found = 0;
            index.locate_batch(&self.patterns, |_, _| found += 1);
            found
        });
        let within = |pattern| index.locate_within(pattern, 1, Distance::Hamming).len();
        let single = timed(|| self.patterns[..FEW].iter().map(within).sum());
        let multiple =
            timed(|| self.trie.locate_in(&index, 1, Distance::Hamming).iter().map(Vec::len).sum());
        let found = [exact.0, single.0, multiple.0];
        assert_eq!(found, *self.expected.get_or_insert(found), "{name}");
        println!(
            "| {name} | {:.1} | {building:.2} s | {:.2} µs | {:.1} µs | {:.1} µs |",
            size(&index) as f64 / self.text.len() as f64,
            exact.1 * 1e6 / PATTERNS as f64,
            single.1 * 1e6 / FEW as f64,
            multiple.1 * 1e6 / PATTERNS as f64,
        );
    }
}

fn main() {
    let file = std::env::args().skip(1).find(|argument| !argument.starts_with('-'));
    let sequences = sequences(file.as_deref().unwrap_or("ecoli.fa"));
    let (letters, mut next) = (sequences.concat(), random(1));
    let draw = |_| &letters[next(letters.len() - PATTERN_LEN)..][..PATTERN_LEN];
    let drawn = (0..PATTERNS).map(draw).collect::<Vec<_>>().concat();
    let patterns: Vec<_> = drawn.chunks(PATTERN_LEN).collect();
    let (text, trie) = (
        Text::from_sequences(Alphabet::Dna, &sequences),
        PatternTrie::new(Alphabet::Dna, &patterns),
    );
    let mut table = Table { text, patterns, trie, expected: None };

    println!("| index | bytes a base | build | exact | 1 mismatch | multiple, 1 mismatch |");
    println!("|---|--:|--:|--:|--:|--:|");
    let alone = |text| QGramIndex::builder().hybrid(false).build(text).expect("the default q");
    let one_thread = rayon::ThreadPoolBuilder::new().num_threads(1).build().expect("a thread");
    one_thread.install(|| {
        table.row("`FmIndex`", FmIndex::new, FmIndex::size_in_bytes);
        table.row(
            "`BidirectionalFmIndex`",
            BidirectionalFmIndex::new,
            BidirectionalFmIndex::size_in_bytes,
        );
        table.row("`QGramIndex`", QGramIndex::new, QGramIndex::size_in_bytes);
        table.row("`QGramIndex`, alone", alone, QGramIndex::size_in_bytes);
        table.row("`SuffixArray`", SuffixArray::new, SuffixArray::size_in_bytes);
        table.row(
            "`EnhancedSuffixArray`",
            EnhancedSuffixArray::new,
            EnhancedSuffixArray::size_in_bytes,
        );
        table.row("`SuffixTree`", SuffixTree::new, SuffixTree::size_in_bytes);
        table.row("`LazySuffixTree`", LazySuffixTree::new, LazySuffixTree::size_in_bytes);
    });
}
