//! What the dictionaries share: the loop of a batch, and counting from the nearer anchor.

use doocot_store::cpu;

/// Enough queries in flight to hide the latency of main memory.
const AHEAD: usize = 32;

/// Answers the queries in order, each some time after its prefetch.
#[inline(always)]
pub(crate) fn answer_in_order<Q: Copy>(
    queries: &[Q],
    prefetch: impl Fn(Q),
    mut answer: impl FnMut(usize, Q),
) {
    cpu::dispatch(
        #[inline(always)]
        || {
            queries.iter().take(AHEAD).for_each(|&query| prefetch(query));
            for (place, &query) in queries.iter().enumerate() {
                if let Some(&later) = queries.get(place + AHEAD) {
                    prefetch(later);
                }
                answer(place, query);
            }
        },
    );
}

/// The ones between an anchor and a place in a block, to be added with wrapping. `word` holds it.
///
/// Counts are stored before every second word of a block. An even word counts on from the anchor
/// before it and an odd one back from the anchor after it, so one popcount is always enough.
/// Tables take fewer instructions than arithmetic, so that more queries fit in flight.
#[inline(always)]
pub(crate) fn ones_from_anchor(word: u64, place: usize) -> usize {
    const SIGNS: [isize; 8] = [1, -1, 1, -1, 1, -1, 1, -1];
    const MASKS: [u64; 128] = {
        let (mut masks, mut bit) = ([0; 128], 0);
        while bit < 64 {
            (masks[bit], masks[64 + bit]) = ((1 << bit) - 1, u64::MAX << bit);
            bit += 1;
        }
        masks
    };
    ((word & MASKS[place % 128]).count_ones() as isize * SIGNS[place / 64]) as usize
}
