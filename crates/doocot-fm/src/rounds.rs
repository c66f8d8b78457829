//! Loops that hide memory latency by keeping many independent queries in flight.

/// Loads are started for this many items at once, two such bursts before the items' turn.
///
/// A prefetch that misses the TLB holds up the processor until the page is found. Only prefetches
/// that stand close together look for their pages at the same time.
const BURST: usize = 16;
const AHEAD: usize = 2 * BURST;

/// Steps each item in turn, again and again, until its step returns false.
#[inline(always)]
pub(crate) fn in_rounds<T>(
    items: &mut [T],
    prefetch: impl Fn(&T),
    mut step: impl FnMut(&mut T) -> bool,
) {
    let mut places: Vec<usize> = (0..items.len()).collect();
    let mut live = places.as_mut_slice();
    while !live.is_empty() {
        let (mut kept, mut loading) = (0, 0);
        for burst in (0..live.len()).step_by(BURST) {
            let loaded = std::mem::replace(&mut loading, live.len().min(burst + BURST + AHEAD));
            live[loaded..loading].iter().for_each(|&later| prefetch(&items[later]));
            for i in burst..live.len().min(burst + BURST) {
                // No branch, since nothing predicts when a search ends.
                let place = live[i];
                live[kept] = place;
                kept += usize::from(step(&mut items[place]));
            }
        }
        live = &mut live[..kept];
    }
}

/// Visits each item once, in order, with its place.
#[inline(always)]
pub(crate) fn in_turn<T>(items: &[T], prefetch: impl Fn(&T), mut visit: impl FnMut(usize, &T)) {
    let mut later = items.iter();
    later.by_ref().take(AHEAD).for_each(&prefetch);
    for (number, burst) in items.chunks(BURST).enumerate() {
        later.by_ref().take(BURST).for_each(&prefetch);
        for (i, item) in burst.iter().enumerate() {
            visit(number * BURST + i, item);
        }
    }
}
