//! Every end within k on the forward strand, with no traceback. An element is a base of the text.

use criterion::{Criterion, Throughput};
use doocot_benches::random;
use doocot_verify::{Alphabet, Distance, Scanner, Text};

const PATTERNS: usize = 4;

pub fn bench(criterion: &mut Criterion, genome: &[u8]) {
    let text = Text::dna(genome);
    let mut random = random(1);
    for (len, k) in [(100, 5), (23, 3)] {
        let patterns = [(); PATTERNS].map(|()| &genome[random(genome.len() - len)..][..len]);
        let scanner = |pattern: &[u8]| Scanner::new(Alphabet::Dna, pattern, k);
        let mut group = criterion.benchmark_group(format!("scan/{len} within {k}"));
        group.throughput(Throughput::Elements((PATTERNS * genome.len()) as u64));
        for distance in [Distance::Edit, Distance::Hamming] {
            let expected = patterns.map(|p| scanner(p).distance(distance).scan(genome).count());
            let mut time = |name: &str, count: &mut dyn FnMut(&[u8]) -> usize| {
                assert_eq!(patterns.map(&mut *count), expected, "{name}");
                let name = format!("{distance:?}/{name}");
                group.bench_function(name, |b| b.iter(|| patterns.map(&mut *count)));
            };
            time("letters", &mut |p| scanner(p).distance(distance).scan(genome).count());
            time("Text", &mut |p| scanner(p).distance(distance).scan_text(&text).count());
            #[cfg(feature = "verify-peers")]
            if distance == Distance::Edit {
                use bio::pattern_matching::myers::{Myers, long};

                let mut sassy = sassy::Searcher::<sassy::profiles::Dna>::new_fwd().without_trace();
                time("sassy", &mut |p| sassy.search_all(p, genome, k).len());
                time("rust-bio", &mut |p| match len {
                    ..=64 => Myers::<u64>::new(p).find_all_end(genome, k as u8).count(),
                    _ => long::Myers::<u64>::new(p).find_all_end(genome, k).count(),
                });
                if len > 64 {
                    let wide =
                        |p: &[u8]| Myers::<u128>::new(p).find_all_end(genome, k as u8).count();
                    time("rust-bio, 128 bits", &mut { wide });
                }
            }
        }
    }
}
