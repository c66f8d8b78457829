//! Ranks the prefixes of a new part among the rows that are already sorted.
//!
//! Each rank follows from the one before it by a step of the FM-index: one long chain of cache
//! misses. So the chain is cut. A piece starts from the widest bounds on its first rank, which
//! soon meet, and the few ranks before that are filled in afterwards.

use doocot_store::{ArrayMut, cpu};
use doocot_text::Alphabet;
#[cfg(feature = "rayon")]
use rayon::prelude::*;

use crate::column::{Cell, Column};
use crate::rounds::in_rounds;

/// An odd number of cache lines, so that the pieces' cursors fall into different cache sets.
const PIECE_LEN: usize = (1 << 14) + 64;
const PIECES_IN_FLIGHT: usize = 64;
const UNSETTLED: u64 = u64::MAX;

struct Stepper<'a, C: Column> {
    old: &'a C,
    first_rows: Box<[usize; 256]>,
    /// The pivot's symbol and row.
    pivot: (usize, usize),
}

impl<C: Column> Stepper<'_, C> {
    /// The rank of a prefix that is one `cell` longer than a prefix of this rank.
    #[inline(always)]
    fn step(&self, cell: C::Cell, rank: usize) -> usize {
        let smaller = match cell.symbol() {
            Some(symbol) => self.first_rows[symbol.index()] + self.old.rank(symbol, rank),
            None => self.old.terminators_before(rank),
        };
        // The empty prefix follows no row, and the prefix that follows the pivot is not a row yet.
        smaller + 1 - usize::from((cell.order(), rank) > self.pivot)
    }

    #[inline(always)]
    fn rank_pieces(&self, cells: &[C::Cell], ranks: &mut [u64]) {
        let starts = (0..ranks.len()).step_by(PIECE_LEN);
        let mut pieces: Vec<_> = starts.map(|start| (start, 0, self.old.len())).collect();
        in_rounds(
            &mut pieces,
            |&(_, low, _)| self.old.prefetch(low),
            #[inline(always)]
            |(i, low, high)| {
                let settled = low == high;
                ranks[*i] = if settled { *low as u64 } else { UNSETTLED };
                *low = self.step(cells[*i], *low);
                *high = if settled { *low } else { self.step(cells[*i], *high) };
                *i += 1;
                *i % PIECE_LEN != 0 && *i < ranks.len()
            },
        );
    }
}

/// For the pivot and each later prefix, given by their cells, how many rows of `old` are smaller.
pub(super) fn among_rows<C: Column>(
    old: &C,
    alphabet: Alphabet,
    pivot_row: usize,
    cells: &[C::Cell],
) -> ArrayMut<u64> {
    let stepper =
        Stepper { old, first_rows: old.first_rows(alphabet), pivot: (cells[0].order(), pivot_row) };
    let mut ranks = ArrayMut::zeroed(cells.len());
    let group = PIECE_LEN * PIECES_IN_FLIGHT;
    #[cfg(feature = "rayon")]
    let groups = cells.par_chunks(group).zip(ranks.par_chunks_mut(group));
    #[cfg(not(feature = "rayon"))]
    let groups = cells.chunks(group).zip(ranks.chunks_mut(group));
    groups.for_each(|(cells, ranks)| {
        cpu::dispatch(
            #[inline(always)]
            || stepper.rank_pieces(cells, ranks),
        )
    });

    let settled = &mut *ranks;
    settled[0] = pivot_row as u64;
    cpu::dispatch(
        #[inline(always)]
        || {
            for i in 1..settled.len() {
                if settled[i] == UNSETTLED {
                    settled[i] = stepper.step(cells[i - 1], settled[i - 1] as usize) as u64;
                }
            }
        },
    );
    ranks
}
