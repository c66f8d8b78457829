//! Loops that hide memory latency by keeping many independent queries in flight.

/// How many items ahead of the one at work the loads are started.
const AHEAD: usize = 32;

/// Steps each item in turn, again and again, until its step returns false. Leaves `items` empty.
#[inline(always)]
pub(crate) fn in_rounds<T: Copy>(
    items: &mut Vec<T>,
    prefetch: impl Fn(&T),
    mut step: impl FnMut(&mut T) -> bool,
) {
    let mut live = items.as_mut_slice();
    live.iter().take(AHEAD).for_each(&prefetch);
    while !live.is_empty() {
        let mut kept = 0;
        for i in 0..live.len() {
            if let Some(later) = live.get(i + AHEAD) {
                prefetch(later);
            }
            let mut item = live[i];
            if step(&mut item) {
                // These open the next round, where nothing comes before them.
                if kept < AHEAD {
                    prefetch(&item);
                }
                live[kept] = item;
                kept += 1;
            }
        }
        live = &mut live[..kept];
    }
    items.clear();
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
