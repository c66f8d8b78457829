//! Specificity and loss, by sampling.

use std::f64::consts::E;
use std::ops::{Range, RangeInclusive};

use crate::Shape;
use crate::error::{ShapeError, require};
use crate::occurrences::Occurrences;

/// The positions that all samples together may visit, roughly.
const MAX_WORK: usize = 1 << 31;
const WORK_LIMIT: &str = "sampling takes at most 2^31 steps; allow a larger error";

/// A count that was found by sampling.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Estimate {
    value: f64,
    low: f64,
    high: f64,
}

impl Estimate {
    /// The estimate itself.
    pub fn value(self) -> f64 {
        self.value
    }

    /// Where the true count lies, with the sampler's confidence.
    pub fn bounds(self) -> RangeInclusive<f64> {
        self.low..=self.high
    }
}

/// Estimates specificity and loss for patterns of up to 1,000 symbols and shapes of any span.
///
/// The same seed gives the same estimates.
///
/// ```
/// use doocot_shape::{Sampler, Shape, false_positives};
///
/// let shape: Shape = "###-#--###".parse()?;
/// let estimate = Sampler::new(0.05, 0.999)?.false_positives(&shape, 40, 3, 1)?;
/// assert!(estimate.bounds().contains(&(false_positives(&shape, 40, 3, 1)? as f64)));
/// # Ok::<(), doocot_shape::ShapeError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sampler {
    error: f64,
    confidence: f64,
    seed: u64,
}

impl Sampler {
    /// A sampler whose estimates are within `error` with probability `confidence`. The number of
    /// samples grows with 1/error² and with log 1/(1 − confidence).
    ///
    /// # Errors
    ///
    /// [`ShapeError::Accuracy`] unless both lie strictly between 0 and 1.
    pub fn new(error: f64, confidence: f64) -> Result<Self, ShapeError> {
        let valid = [error, confidence].iter().all(|&share| 0.0 < share && share < 1.0);
        if valid { Ok(Self { error, confidence, seed: 0 }) } else { Err(ShapeError::Accuracy) }
    }

    /// Sets the seed of the random numbers, which is 0 at first.
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Estimates [`false_positives`](crate::false_positives), to an error relative to the count.
    ///
    /// It draws an occurrence, then a placement that this survives, and weighs that by one over
    /// its survivors (Karp and Luby, "Monte-Carlo algorithms for enumeration and reliability
    /// problems", FOCS 1983). It stops by the rule of Dagum, Karp, Luby and Ross ("An optimal
    /// algorithm for Monte Carlo estimation", SIAM J. Comput. 2000).
    ///
    /// # Errors
    ///
    /// [`ShapeError::TooLarge`] if the error is too small to reach, as when the threshold is so
    /// high that next to nothing passes.
    pub fn false_positives(
        &self,
        shapes: impl AsRef<[Shape]>,
        pattern_len: usize,
        max_errors: usize,
        threshold: usize,
    ) -> Result<Estimate, ShapeError> {
        let mut trial = Trial::new(shapes.as_ref(), pattern_len, self.seed)?;
        let too_many = max_errors.saturating_add(1)..usize::MAX;
        let exactly = |value| Ok(Estimate { value, low: value, high: value });
        if threshold == 0 {
            return exactly(Weights::of_errors(pattern_len, too_many).total());
        }
        let weights = shapes.as_ref().iter().filter(|shape| shape.span() <= pattern_len);
        let by_shape: Vec<_> = weights
            .map(|s| {
                (
                    s.starts(pattern_len),
                    Weights::of_errors(pattern_len - s.weight(), too_many.clone()),
                )
            })
            .collect();
        let clauses: Vec<_> =
            by_shape.iter().flat_map(|(n, w)| std::iter::repeat_n(w, *n)).collect();
        let choice = Weights::new(clauses.iter().map(|errors| errors.total()));
        if choice.total() == 0.0 || threshold > clauses.len() {
            return exactly(0.0);
        }

        let goal = 1.0 + (1.0 + self.error) * 4.0 * (E - 2.0) * self.hardness();
        let (mut sum, mut samples) = (0.0, 0);
        while sum < goal {
            samples += 1;
            require(samples <= trial.max_samples(), WORK_LIMIT)?;
            let clause = choice.draw(&mut trial.random);
            let survivors = trial.survivors(clauses[clause], Some(clause));
            // Scaled so that a sample is at most 1, and as near to it as can be.
            sum += if survivors >= threshold { threshold as f64 / survivors as f64 } else { 0.0 };
        }
        let value = goal / samples as f64 / threshold as f64 * choice.total();
        Ok(Estimate { value, low: value / (1.0 + self.error), high: value / (1.0 - self.error) })
    }

    /// Estimates [`false_negatives`](crate::false_negatives), to an error relative to the number
    /// of all placements within the limit (Hoeffding's bound). It cannot show that nothing is
    /// lost: [`threshold`](crate::threshold()) does that.
    ///
    /// # Errors
    ///
    /// [`ShapeError::TooLarge`] if the error is too small to reach.
    pub fn false_negatives(
        &self,
        shapes: impl AsRef<[Shape]>,
        pattern_len: usize,
        max_errors: usize,
        threshold: usize,
    ) -> Result<Estimate, ShapeError> {
        let mut trial = Trial::new(shapes.as_ref(), pattern_len, self.seed)?;
        let errors = Weights::of_errors(pattern_len, 0..max_errors.saturating_add(1));
        let samples = (self.hardness() / 2.0).ceil() as usize;
        require(samples <= trial.max_samples(), WORK_LIMIT)?;
        let lost = (0..samples).filter(|_| trial.survivors(&errors, None) < threshold).count();
        let count =
            |off: f64| (lost as f64 / samples as f64 + off).clamp(0.0, 1.0) * errors.total();
        Ok(Estimate { value: count(0.0), low: count(-self.error), high: count(self.error) })
    }

    /// The factor that both bounds on the number of samples share.
    fn hardness(&self) -> f64 {
        (2.0 / (1.0 - self.confidence)).ln() / (self.error * self.error)
    }
}

/// Random placements of mismatches in a pattern.
struct Trial {
    occurrences: Occurrences,
    random: fastrand::Rng,
    is_mismatch: Vec<bool>,
}

impl Trial {
    fn new(shapes: &[Shape], pattern_len: usize, seed: u64) -> Result<Self, ShapeError> {
        require(pattern_len <= 1000, "sampling takes patterns up to 1,000 symbols")?;
        let occurrences = Occurrences::new(shapes, pattern_len)?;
        let random = fastrand::Rng::with_seed(seed);
        Ok(Self { occurrences, random, is_mismatch: vec![false; pattern_len] })
    }

    fn max_samples(&self) -> usize {
        MAX_WORK / (self.is_mismatch.len() + 4 * self.occurrences.len() + 1)
    }

    /// Draws a number of mismatches, places them evenly outside the spared occurrence, and counts
    /// the survivors.
    fn survivors(&mut self, errors: &Weights, spared: Option<usize>) -> usize {
        let mut errors = errors.draw(&mut self.random) as u32;
        let spared = spared.map_or(&[][..], |occurrence| self.occurrences.get(occurrence));
        let mut open = (self.is_mismatch.len() - spared.len()) as u32;
        let mut spared = spared.iter().peekable();
        for (position, is_mismatch) in self.is_mismatch.iter_mut().enumerate() {
            *is_mismatch = false;
            if spared.next_if_eq(&&position).is_none() {
                *is_mismatch = self.random.u32(..open) < errors;
                errors -= u32::from(*is_mismatch);
                open -= 1;
            }
        }
        self.occurrences.iter().filter(|read| !read.iter().any(|&p| self.is_mismatch[p])).count()
    }
}

/// A distribution over 0, 1, 2 and so on, as running sums.
struct Weights(Vec<f64>);

impl Weights {
    fn new(weights: impl Iterator<Item = f64>) -> Self {
        let mut sum = 0.0;
        Self(
            weights
                .map(|weight| {
                    sum += weight;
                    sum
                })
                .collect(),
        )
    }

    /// For each allowed number of mismatches, the ways to place them in `len` positions.
    fn of_errors(len: usize, allowed: Range<usize>) -> Self {
        let mut ways = 1.0;
        Self::new((0..=len).map(|errors| {
            let weight = if allowed.contains(&errors) { ways } else { 0.0 };
            ways = ways * (len - errors) as f64 / (errors + 1) as f64;
            weight
        }))
    }

    fn total(&self) -> f64 {
        self.0.last().copied().unwrap_or(0.0)
    }

    fn draw(&self, random: &mut fastrand::Rng) -> usize {
        let point = (1.0 - random.f64()) * self.total();
        self.0.partition_point(|&sum| sum < point)
    }
}
