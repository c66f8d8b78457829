use super::{Placement, percent};

/// Recall and precision of a mapper, for reads whose origins are known.
///
/// ```
/// use doocot_analysis::{Accuracy, Placement, Strand::Forward};
///
/// let at = |start| Placement::new(0, start..start + 100, Forward);
/// let mut accuracy = Accuracy::new([at(500), at(900), at(2000), at(7000)], 5);
/// accuracy.add(0, at(502));
/// accuracy.add(1, at(4000));
/// accuracy.add(2, at(2000));
/// accuracy.add(2, at(3000));
/// assert_eq!((accuracy.recall(), accuracy.precision()), (50.0, 50.0));
/// ```
#[derive(Clone, Debug)]
pub struct Accuracy {
    reads: Vec<Outcome>,
    tolerance: usize,
}

#[derive(Clone, Debug)]
struct Outcome {
    origin: Placement,
    placements: usize,
    is_found: bool,
}

impl Accuracy {
    /// Starts with each read's origin. A placement is right if it has the origin's sequence and
    /// strand, and its start or its end is within `tolerance` bases of the origin's.
    pub fn new(origins: impl IntoIterator<Item = Placement>, tolerance: usize) -> Self {
        let unmapped = |origin| Outcome { origin, placements: 0, is_found: false };
        Self { reads: origins.into_iter().map(unmapped).collect(), tolerance }
    }

    /// Notes one of the places that the mapper reports for the read with this number.
    ///
    /// # Panics
    ///
    /// If there is no such read.
    pub fn add(&mut self, read: usize, placement: impl Into<Placement>) {
        let outcome = &mut self.reads[read];
        outcome.placements += 1;
        outcome.is_found |= outcome.origin.is_near(&placement.into(), self.tolerance);
    }

    /// The percentage of reads whose origin is reported, or 100 if there are no reads.
    pub fn recall(&self) -> f64 {
        percent(self.reads.iter().filter(|read| read.is_found).count() as f64, self.reads.len())
    }

    /// The percentage of reads with exactly one placement for which that is right, or 100 if
    /// there are none.
    pub fn precision(&self) -> f64 {
        let unique = self.reads.iter().filter(|read| read.placements == 1);
        percent(unique.clone().filter(|read| read.is_found).count() as f64, unique.count())
    }
}
