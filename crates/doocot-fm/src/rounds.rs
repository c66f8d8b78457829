//! Loops that hide memory latency by keeping many independent queries in flight.

/// How many items ahead of the one at work the loads are started.
const AHEAD: usize = 32;

/// Steps each item in turn, again and again, until its step returns false.
#[inline(always)]
pub(crate) fn in_rounds<T>(
    items: &mut [T],
    prefetch: impl Fn(&T),
    mut step: impl FnMut(&mut T) -> bool,
) {
    let mut places: Vec<usize> = (0..items.len()).collect();
    let mut live = places.as_mut_slice();
    items.iter().take(AHEAD).for_each(&prefetch);
    while !live.is_empty() {
        let mut kept = 0;
        for i in 0..live.len() {
            if let Some(&later) = live.get(i + AHEAD) {
                prefetch(&items[later]);
            }
            let place = live[i];
            let goes_on = step(&mut items[place]);
            // These open the next round, where nothing comes before them.
            if kept < AHEAD {
                prefetch(&items[place]);
            }
            // No branch, since nothing predicts when a search ends.
            live[kept] = place;
            kept += usize::from(goes_on);
        }
        live = &mut live[..kept];
    }
}

/// Visits each item once, in order, with its place.
#[inline(always)]
pub(crate) fn in_turn<T>(items: &[T], prefetch: impl Fn(&T), mut visit: impl FnMut(usize, &T)) {
    items.iter().take(AHEAD).for_each(&prefetch);
    for (i, item) in items.iter().enumerate() {
        if let Some(later) = items.get(i + AHEAD) {
            prefetch(later);
        }
        visit(i, item);
    }
}
