//! The least distance of 100 bp reads at their candidates, within 5 edits. An element is a
//! candidate, and the time includes preparing the reads.

use criterion::{Criterion, Throughput};
use doocot_benches::random;
use doocot_verify::{Alphabet, Distance, DnaPatterns, Myers, Strand, Text, Verifier};

const LEN: usize = 100;
const K: usize = 5;
const READS: usize = 1000;

/// A read, and the offsets at which it might start.
type Read = (Vec<u8>, Vec<usize>);

pub fn bench(criterion: &mut Criterion, genome: &[u8]) {
    let text = Text::dna(genome);
    let window = |start: usize| start - K..start + LEN + K;
    let mut random = random(2);
    // The first candidate is the read's origin, with 0 to 5 edits, and the others are random.
    for per_read in [1, 16] {
        let reads: Vec<Read> = (0..READS)
            .map(|number| {
                let starts: Vec<_> =
                    (0..per_read).map(|_| K + random(genome.len() - 2 * LEN)).collect();
                (crate::mutated(&genome[starts[0]..], LEN, number % (K + 1), &mut random), starts)
            })
            .collect();

        let mut symbols = Vec::new();
        let mut one_by_one = |(read, starts): &Read| {
            let (myers, mut least) = (Myers::new(Alphabet::Dna, read), usize::MAX);
            for &start in starts {
                symbols.clear();
                text.symbols_into(window(start), &mut symbols);
                myers.ends_in_band(&symbols, 0..=2 * K as isize, K, |_, e| least = least.min(e));
            }
            (least <= K).then_some(least)
        };
        let expected: Vec<_> = reads.iter().map(&mut one_by_one).collect();

        let mut group = criterion.benchmark_group(format!("candidates/{per_read} a read"));
        group.throughput(Throughput::Elements((READS * per_read) as u64));
        let mut time = |name: &str, least: &mut dyn FnMut() -> Vec<Option<usize>>| {
            assert_eq!(least(), expected, "{name}");
            group.bench_function(name, |b| b.iter(&mut *least));
        };
        time("Myers", &mut || reads.iter().map(&mut one_by_one).collect());

        let mut patterns = DnaPatterns::new();
        let mut verifier = Verifier::new(&text, Distance::Edit).expect("a DNA text");
        time("Verifier", &mut || {
            patterns.clear();
            for (read, _) in &reads {
                patterns.push(read);
            }
            verifier.start(&patterns, |_| K, usize::MAX);
            for (number, (_, starts)) in reads.iter().enumerate() {
                for &start in starts {
                    verifier.add(&patterns, number, Strand::Forward, start as isize, K);
                }
            }
            verifier.finish(&patterns);
            (0..READS).map(|number| verifier.least_errors(number)).collect()
        });

        #[cfg(feature = "edlib")]
        time("edlib", &mut || {
            let at =
                |read: &[u8], start| crate::edlib::infix_distance(read, &genome[window(start)], K);
            reads
                .iter()
                .map(|(read, starts)| starts.iter().filter_map(|&s| at(read, s)).min())
                .collect()
        });
    }
}
