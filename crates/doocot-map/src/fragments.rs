//! How the two mates of a library lie to each other.

use std::ops::RangeInclusive;

use doocot_text::Strand;

use crate::Location;

/// The strands of two mates.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Orientation {
    /// They face each other, as in a paired-end library (FR).
    Inward,
    /// They face away from each other, as in a mate-pair library (RF).
    Outward,
    /// They lie on one strand, the first before the second (FF).
    Tandem,
}

impl Orientation {
    const ALL: [Self; 3] = [Self::Inward, Self::Outward, Self::Tandem];

    /// For a mate on this strand: the other's strand, and whether the other lies to its right.
    fn other(self, mate: usize, strand: Strand) -> (Strand, bool) {
        let is_forward = strand == Strand::Forward;
        match self {
            Self::Inward => (strand.opposite(), is_forward),
            Self::Outward => (strand.opposite(), !is_forward),
            Self::Tandem => (strand, is_forward == (mate == 0)),
        }
    }

    /// The length of the fragment, if the mates lie like this.
    fn measure(self, [first, second]: [Location<'_>; 2]) -> Option<usize> {
        let (strand, second_is_right) = self.other(0, first.strand());
        let (left, right) = if second_is_right { (first, second) } else { (second, first) };
        // Mates that overlap fit both opposite orientations, and are far likelier to face inward.
        let is_ordered = self == Self::Inward
            || left.range().end <= right.position().offset()
            || self == Self::Tandem;
        let fits = second.strand() == strand
            && first.position().sequence() == second.position().sequence()
            && is_ordered;
        right.range().end.checked_sub(left.position().offset()).filter(|_| fits)
    }
}

/// The orientation of a library's mates, and the normal distribution of its fragments' lengths.
///
/// A fragment reaches from the outer end of one mate to that of the other. A pair is proper within
/// five deviations of the mean.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fragments {
    orientation: Orientation,
    mean: f64,
    deviation: f64,
}

const PROPER_DEVIATIONS: f64 = 5.0;
const LONGEST: f64 = 1e6;
/// A few indels must not make a pair of an amplicon library improper.
const LEAST_DEVIATION: f64 = 4.0;
const FEWEST_SAMPLES: usize = 10;

impl Fragments {
    /// How many of the first pairs make a good estimate.
    pub const SAMPLE: usize = 4096;

    /// Known fragments. The mean is clamped to 0 to 10⁶, and the deviation to 4 to 10⁶.
    pub fn new(orientation: Orientation, mean: f64, deviation: f64) -> Self {
        let clamp =
            |value: f64, least: f64| if value >= least { value.min(LONGEST) } else { least };
        Self { orientation, mean: clamp(mean, 0.0), deviation: clamp(deviation, LEAST_DEVIATION) }
    }

    /// The orientation.
    pub fn orientation(&self) -> Orientation {
        self.orientation
    }

    /// The mean length.
    pub fn mean(&self) -> f64 {
        self.mean
    }

    /// The standard deviation of the length.
    pub fn deviation(&self) -> f64 {
        self.deviation
    }

    /// Where the other mate belongs, for a mate on this strand and diagonal.
    pub(crate) fn expect(
        &self,
        mate: usize,
        (strand, diagonal): (Strand, isize),
        lens: [usize; 2],
    ) -> Expected {
        let (strand, is_right) = self.orientation.other(mate, strand);
        let (mean, spread) = (self.mean as isize, (PROPER_DEVIATIONS * self.deviation) as isize);
        let (shortest, longest) = ((mean - spread).max(1), mean + spread);
        let (middle, diagonals) = if is_right {
            let empty = diagonal - lens[1 - mate] as isize;
            (empty + mean, empty + shortest..=empty + longest)
        } else {
            let empty = diagonal + lens[mate] as isize;
            (empty - mean, empty - longest..=empty - shortest)
        };
        Expected { strand, diagonals, middle, deviation: self.deviation as f32 }
    }
}

impl Default for Fragments {
    /// A paired-end library of which little is known: inward, 400 ± 200 bases.
    fn default() -> Self {
        Self::new(Orientation::Inward, 400.0, 200.0)
    }
}

/// The places of a mate that make a proper pair.
#[derive(Clone, Debug)]
pub(crate) struct Expected {
    pub(crate) strand: Strand,
    pub(crate) diagonals: RangeInclusive<isize>,
    middle: isize,
    deviation: f32,
}

impl Expected {
    pub(crate) fn contains(&self, (strand, diagonal): (Strand, isize)) -> bool {
        strand == self.strand && self.diagonals.contains(&diagonal)
    }

    /// The cost of the fragment's length, over that of the mean length.
    pub(crate) fn cost(&self, diagonal: isize) -> f32 {
        let deviations = (diagonal - self.middle) as f32 / self.deviation;
        5.0 * std::f32::consts::LOG10_E * deviations * deviations
    }
}

/// The fragment lengths of confidently mapped pairs, by orientation.
#[derive(Debug, Default)]
pub(crate) struct Sample([Vec<usize>; 3]);

impl Sample {
    pub(crate) fn add(&mut self, mates: [Location<'_>; 2]) {
        for (lens, orientation) in self.0.iter_mut().zip(Orientation::ALL) {
            lens.extend(orientation.measure(mates).filter(|&len| len as f64 <= LONGEST / 10.0));
        }
    }

    pub(crate) fn estimate(self, given: Option<Orientation>) -> Fragments {
        let allowed = Orientation::ALL
            .into_iter()
            .zip(self.0)
            .filter(|&(o, _)| given.is_none_or(|given| given == o));
        let commonest = allowed.rev().max_by_key(|(_, lens)| lens.len());
        let Some((orientation, mut lens)) =
            commonest.filter(|(_, lens)| lens.len() >= FEWEST_SAMPLES)
        else {
            return Fragments {
                orientation: given.unwrap_or(Orientation::Inward),
                ..Fragments::default()
            };
        };
        // Tukey's outer fences keep chimeras out.
        lens.sort_unstable();
        let (lower, upper) = (lens[lens.len() / 4], lens[3 * lens.len() / 4]);
        lens.retain(|&len| {
            len + 3 * (upper - lower) >= lower && len <= upper + 3 * (upper - lower)
        });
        let mean_of = |term: &dyn Fn(f64) -> f64| {
            lens.iter().map(|&len| term(len as f64)).sum::<f64>() / lens.len() as f64
        };
        let mean = mean_of(&|len| len);
        Fragments::new(orientation, mean, mean_of(&|len| (len - mean) * (len - mean)).sqrt())
    }
}
