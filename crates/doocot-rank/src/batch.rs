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

/// The ones between an anchor and bit `index % 64` of `word`, to be added with wrapping.
///
/// Counts are stored before every second word of a block. An even word counts on from the anchor
/// before it and an odd one back from the anchor after it, so one popcount is always enough.
#[inline(always)]
pub(crate) fn ones_from_anchor(word: u64, word_in_block: usize, index: usize) -> usize {
    let backward = (word_in_block & 1).wrapping_neg();
    let below = (1_u64 << (index % 64)) - 1;
    let ones = (word & (below ^ backward as isize as u64)).count_ones() as usize;
    (ones ^ backward).wrapping_sub(backward)
}
