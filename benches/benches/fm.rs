//! Batched count and locate of 32-mers of `human.fa`: our default index beside genedex with
//! sampling rate 4 and a table of depth 12. Each index is built when its first benchmark starts,
//! on one thread, and that time is printed with its memory.

use std::cell::LazyCell;
use std::time::Instant;

use criterion::{Criterion, Throughput};
use doocot_benches::{random, sequences, short_runs};
use doocot_fm::{Alphabet, FmIndex, Text, TextIndex};

/// The patterns of each benchmark, and its result: a sum of counts or of positions.
struct Task<'a> {
    patterns: Vec<&'a [u8]>,
    expected: usize,
}

trait Index {
    fn count_all(&self, patterns: &[&[u8]]) -> usize;
    fn locate_all(&self, patterns: &[&[u8]]) -> usize;
}

impl Index for FmIndex {
    fn count_all(&self, patterns: &[&[u8]]) -> usize {
        self.count_batch(patterns).iter().sum()
    }

    fn locate_all(&self, patterns: &[&[u8]]) -> usize {
        let mut sum = 0;
        self.locate_batch(patterns, |_, at| sum += at.sequence() + at.offset());
        sum
    }
}

/// Resident memory in bytes, where the system tells it.
fn resident() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kibibytes = status.split("VmRSS:").nth(1)?.split_whitespace().next()?;
    Some(kibibytes.parse::<f64>().ok()? * 1024.0)
}

fn built<I: Send>(name: &str, build: impl FnOnce() -> I + Send) -> I {
    let one_thread = rayon::ThreadPoolBuilder::new().num_threads(1).build().expect("a thread");
    let (before, start) = (resident(), Instant::now());
    let index = one_thread.install(build);
    let megabytes =
        resident().zip(before).map_or(f64::NAN, |(after, before)| (after - before) / 1e6);
    println!("{name}: built in {:.1?}, {megabytes:.0} MB", start.elapsed());
    index
}

fn time<I: Index>(
    criterion: &mut Criterion,
    name: &str,
    tasks: &[Task<'_>; 3],
    index: impl FnOnce() -> I,
) {
    let index = LazyCell::new(index);
    let runs = [
        ("count", I::count_all as fn(&I, &[&[u8]]) -> usize),
        ("locate", I::locate_all),
        ("locate-rare", I::locate_all),
    ];
    for ((group, run), task) in runs.into_iter().zip(tasks) {
        let mut group = criterion.benchmark_group(group);
        group.throughput(Throughput::Elements(task.patterns.len() as u64));
        group.bench_function(name, |bencher| {
            let index = &*index;
            bencher.iter(|| assert_eq!(run(index, &task.patterns), task.expected));
        });
    }
}

fn main() {
    let sequences = sequences("human.fa");
    let ours = built("doocot", || {
        let text = Text::from_sequences(Alphabet::Dna, &sequences);
        FmIndex::new(text)
    });

    let mut next = random(1);
    let windows = std::iter::repeat_with(|| {
        let sequence = &sequences[next(sequences.len())];
        &sequence[next(sequence.len() - 32)..][..32]
    });
    let plain = |window: &&[u8]| window.iter().all(|letter| b"ACGT".contains(letter));
    // Copied, so that reading a pattern is no cache miss.
    let letters = windows.filter(plain).take(50_000).collect::<Vec<_>>().concat();
    let all: Vec<&[u8]> = letters.chunks(32).collect();
    let rare: Vec<_> = all.iter().copied().filter(|pattern| ours.count(pattern) <= 10).collect();
    let some = all[..10_000].to_vec();
    println!("occurrences a pattern in `locate`: {}", ours.count_all(&some) / some.len());
    let tasks = [
        Task { expected: ours.count_all(&all), patterns: all },
        Task { expected: ours.locate_all(&some), patterns: some },
        Task { expected: ours.locate_all(&rare), patterns: rare },
    ];

    let mut criterion = short_runs().configure_from_args();
    time(&mut criterion, "doocot", &tasks, || ours);
    #[cfg(feature = "fm-peers")]
    peers::time_all(&mut criterion, &tasks, &sequences);
}

#[cfg(feature = "fm-peers")]
mod peers {
    use genedex::text_with_rank_support::{
        Block64, CondensedTextWithRankSupport, FlatTextWithRankSupport, TextWithRankSupport,
    };
    use genedex::{FmIndex, FmIndexConfig, alphabet};

    use super::{Criterion, Index, Task, built, time};

    impl<R: TextWithRankSupport<i32>> Index for FmIndex<i32, R> {
        fn count_all(&self, patterns: &[&[u8]]) -> usize {
            self.count_many(patterns.iter().copied()).sum()
        }

        fn locate_all(&self, patterns: &[&[u8]]) -> usize {
            let hits = self.locate_many(patterns.iter().copied()).flatten();
            hits.map(|hit| hit.text_id + hit.position).sum()
        }
    }

    pub fn time_all(criterion: &mut Criterion, tasks: &[Task<'_>; 3], sequences: &[Vec<u8>]) {
        flavour::<FlatTextWithRankSupport<i32, Block64>>(
            criterion,
            "genedex-flat",
            tasks,
            sequences,
        );
        flavour::<CondensedTextWithRankSupport<i32, Block64>>(
            criterion,
            "genedex-condensed",
            tasks,
            sequences,
        );
    }

    fn flavour<R: TextWithRankSupport<i32> + Send>(
        criterion: &mut Criterion,
        name: &str,
        tasks: &[Task<'_>; 3],
        sequences: &[Vec<u8>],
    ) {
        let build = || {
            let config = FmIndexConfig::<i32, R>::new().suffix_array_sampling_rate(4);
            config
                .lookup_table_depth(12)
                .construct_index(sequences, alphabet::ascii_dna_iupac_as_dna_with_n())
        };
        time(criterion, name, tasks, || built(name, build));
    }
}
