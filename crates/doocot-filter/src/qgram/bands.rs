//! Counts hits in bands of neighbouring diagonals.

/// The hits of one query, each given as its diagonal.
#[derive(Default)]
pub(super) struct Bands {
    hits: Vec<usize>,
    counts: Vec<usize>,
}

impl Bands {
    #[inline]
    pub(super) fn push(&mut self, diagonal: usize) {
        self.hits.push(diagonal);
    }

    /// Reports once each diagonal that has a hit and lies in some band of `width` diagonals with
    /// at least `threshold` hits. Leaves no hits.
    pub(super) fn drain(&mut self, width: usize, threshold: usize, mut report: impl FnMut(usize)) {
        if threshold > 1 {
            self.drop_lonely(width, threshold);
        }
        let hits = &mut self.hits;
        hits.sort_unstable();
        let mut reported = None;
        let mut done = 0;
        for (first, band) in hits.windows(threshold).enumerate() {
            if band[threshold - 1] - band[0] < width {
                for &diagonal in &hits[done.max(first)..first + threshold] {
                    if reported.replace(diagonal) != Some(diagonal) {
                        report(diagonal);
                    }
                }
                done = first + threshold;
            }
        }
        hits.clear();
    }

    /// Spares most chance hits the sorting. A band lies within two neighbouring buckets, and
    /// buckets that share a counter only let more hits pass.
    fn drop_lonely(&mut self, width: usize, threshold: usize) {
        const MAX_COUNTERS: usize = 1 << 20;
        let shift = width.next_power_of_two().ilog2();
        let mask = (2 * self.hits.len()).next_power_of_two().min(MAX_COUNTERS) - 1;
        let counts = &mut self.counts;
        counts.clear();
        counts.resize(mask + 1, 0);
        self.hits.iter().for_each(|diagonal| counts[diagonal >> shift & mask] += 1);
        self.hits.retain(|diagonal| {
            let count = |step| counts[(diagonal >> shift).wrapping_add_signed(step) & mask];
            count(0) + count(-1).max(count(1)) >= threshold
        });
    }
}
