//! Random rank queries on `human.fa`, beside sucds, quadrank and qwt.
//!
//! `loop` asks one query after another. `batch` prefetches 32 queries ahead, where a dictionary
//! can. The peers answer through their unchecked calls, where they have them.

use std::hint::black_box;

use criterion::{Criterion, Throughput};
use doocot_benches::{random, sequences, short_runs};
use doocot_rank::{DnaRank, LeveledBitRank};

const QUERIES: usize = 1 << 20;

struct Workload {
    codes: Vec<u8>,
    /// A bit for each base, set for C and T.
    bits: Vec<u64>,
    queries: Vec<(u8, usize)>,
    indices: Vec<usize>,
    criterion: Criterion,
}

impl Workload {
    /// Times a run over all queries, which must give the sum of ranks that `expected` is.
    fn time(
        &mut self,
        name: &str,
        expected: usize,
        run: impl Fn(&[(u8, usize)], &[usize]) -> usize,
    ) {
        assert_eq!(run(&self.queries, &self.indices), expected, "{name}");
        let (group, name) = name.split_once('/').expect("a group and a name");
        let mut group = self.criterion.benchmark_group(group);
        group.throughput(Throughput::Elements(QUERIES as u64));
        group.bench_function(name, |b| {
            b.iter(|| run(black_box(&self.queries), black_box(&self.indices)))
        });
    }

    fn time_loop(&mut self, name: &str, expected: usize, rank: impl Fn(u8, usize) -> usize) {
        self.time(name, expected, |queries, _| queries.iter().map(|&(s, i)| rank(s, i)).sum());
    }

    fn leveled<const LEVELS: usize>(&mut self, expected: usize) {
        let bits = LeveledBitRank::<LEVELS>::from_words(&self.bits, self.codes.len());
        self.time_loop(&format!("bit-loop/doocot-{LEVELS}"), expected, |_, i| bits.rank(i));
        self.time(&format!("bit-batch/doocot-{LEVELS}"), expected, |_, indices| {
            let mut sum = 0;
            bits.rank_batch(indices, |_, rank| sum += rank);
            sum
        });
    }
}

/// Makes the sum of all four ranks depend on each.
fn weigh(ranks: [usize; 4]) -> usize {
    ranks[0] ^ (ranks[1] + ranks[2]) ^ ranks[3]
}

fn main() {
    let code = |letter: &u8| b"ACGT".iter().position(|base| base == letter).map(|code| code as u8);
    let codes: Vec<u8> = sequences("human.fa").iter().flatten().filter_map(code).collect();
    let pack = |codes: &[u8]| codes.iter().rfold(0, |word, code| word << 1 | u64::from(code & 1));
    let mut next = random(1);
    let queries: Vec<_> = (0..QUERIES).map(|_| (next(4) as u8, next(codes.len()))).collect();
    let mut work = Workload {
        bits: codes.chunks(64).map(pack).collect(),
        indices: queries.iter().map(|&(_, index)| index).collect(),
        criterion: short_runs().configure_from_args(),
        codes,
        queries,
    };

    let dna = DnaRank::new(&work.codes).expect("four codes");
    let ones = work.indices.iter().map(|&i| dna.rank(1, i) + dna.rank(3, i)).sum();
    let single = work.queries.iter().map(|&(symbol, i)| dna.rank(symbol, i)).sum();
    let all = work.indices.iter().map(|&i| weigh(dna.rank_all(i))).sum();

    work.leveled::<1>(ones);
    work.leveled::<2>(ones);
    work.leveled::<3>(ones);
    work.time_loop("dna-loop/doocot", single, |symbol, i| dna.rank(symbol, i));
    work.time("dna-batch/doocot", single, |queries, _| {
        let mut sum = 0;
        dna.rank_batch(queries, |_, rank| sum += rank);
        sum
    });
    work.time("dna-all/doocot", all, |_, indices| {
        let mut sum = 0;
        dna.rank_all_batch(indices, |_, ranks| sum += weigh(ranks));
        sum
    });
    #[cfg(feature = "rank-peers")]
    peers::time(&mut work, ones, single, all);
}

#[cfg(feature = "rank-peers")]
mod peers {
    use quadrank::{QuadRank16, QuadRank24_8, QuadRank64, QuadRanker};
    use qwt::{RSQVector256, RSQVector512, WTSupport};
    use sucds::bit_vectors::{Rank, Rank9Sel};

    use super::{Workload, weigh};

    pub fn time(work: &mut Workload, ones: usize, single: usize, all: usize) {
        let rank9 = Rank9Sel::from_bits(work.codes.iter().map(|code| code & 1 == 1));
        work.time_loop("bit-loop/sucds", ones, |_, i| rank9.rank1(i).unwrap_or(0));

        let pack = |codes: &[u8]| codes.iter().rfold(0, |word, &code| word << 2 | u64::from(code));
        let packed: Vec<u64> = work.codes.chunks(32).map(pack).collect();
        quadrank(work, "quadrank-16", QuadRank16::new_packed(&packed), single, all);
        quadrank(work, "quadrank-24-8", QuadRank24_8::new_packed(&packed), single, all);
        quadrank(work, "quadrank-64", QuadRank64::new_packed(&packed), single, all);
        qwt(work, "qwt-256", RSQVector256::new(&work.codes), single);
        qwt(work, "qwt-512", RSQVector512::new(&work.codes), single);
    }

    fn quadrank(work: &mut Workload, name: &str, peer: impl QuadRanker, single: usize, all: usize) {
        // SAFETY: each symbol is below 4 and each index within the text.
        let rank = |symbol, i| unsafe { peer.rank1_unchecked(i, symbol) as usize };
        // SAFETY: as above.
        let rank_all = |i| weigh(unsafe { peer.rank4_unchecked(i) }.map(|rank| rank as usize));
        work.time_loop(&format!("dna-loop/{name}"), single, rank);
        work.time(&format!("dna-batch/{name}"), single, |queries, _| {
            prefetched(queries, |(s, i)| peer.prefetch1(i, s), |(s, i)| rank(s, i))
        });
        work.time(&format!("dna-all/{name}"), all, |_, indices| {
            prefetched(indices, |i| peer.prefetch4(i), rank_all)
        });
    }

    fn qwt(work: &mut Workload, name: &str, peer: impl WTSupport, single: usize) {
        // SAFETY: each symbol is below 4 and each index within the text.
        let rank = |symbol, i| unsafe { peer.rank_unchecked(symbol, i) };
        let prefetch = |(_, i)| {
            peer.prefetch_info(i);
            peer.prefetch_data(i);
        };
        work.time_loop(&format!("dna-loop/{name}"), single, rank);
        work.time(&format!("dna-batch/{name}"), single, |queries, _| {
            prefetched(queries, prefetch, |(s, i)| rank(s, i))
        });
    }

    fn prefetched<Q: Copy>(
        queries: &[Q],
        prefetch: impl Fn(Q),
        rank: impl Fn(Q) -> usize,
    ) -> usize {
        let (most, last) = queries.split_at(queries.len() - 32);
        let answer = |(&query, &later): (&Q, &Q)| {
            prefetch(later);
            rank(query)
        };
        most.iter().zip(&queries[32..]).map(answer).sum::<usize>()
            + last.iter().map(|&query| rank(query)).sum::<usize>()
    }
}
