//! The heaviest lossless shapes, by branch and bound.

use crate::error::{ShapeError, require};
use crate::{Family, Shape};

const MAX_STEPS: u64 = 1 << 30;
const MAX_SHAPES: usize = 4;

/// The heaviest shape of at most this span that loses no match within `max_errors` mismatches,
/// and of those one with the least span. There is none if the whole pattern may differ.
///
/// One more position never raises a shape's threshold. So for each span the search adds positions
/// only while the shape stays lossless, and while those that could still be added suffice to beat
/// the best so far.
///
/// # Errors
///
/// [`ShapeError::TooLarge`] for a pattern of more than 128 symbols, or after 2³⁰ steps, which take
/// some seconds. A smaller span helps.
pub fn best_shape(
    pattern_len: usize,
    max_errors: usize,
    max_span: usize,
) -> Result<Option<Shape>, ShapeError> {
    Ok(best_family(pattern_len, max_errors, max_span, 1)?.map(|family| family[0].clone()))
}

/// Like [`best_shape`], for a lossless family of at most `max_shapes` shapes of one weight.
///
/// # Errors
///
/// As for [`best_shape`], and for more than 4 shapes.
///
/// ```
/// use doocot_shape::{best_family, best_shape};
///
/// assert_eq!(best_shape(18, 2, 12)?.unwrap().weight(), 8);
/// assert_eq!(best_family(18, 2, 12, 2)?.unwrap()[0].weight(), 9);
/// # Ok::<(), doocot_shape::ShapeError>(())
/// ```
pub fn best_family(
    pattern_len: usize,
    max_errors: usize,
    max_span: usize,
    max_shapes: usize,
) -> Result<Option<Family>, ShapeError> {
    require(pattern_len <= 128, "the search for shapes takes patterns up to 128 symbols")?;
    require(max_shapes <= MAX_SHAPES, "the search for shapes takes families of up to 4")?;
    if max_errors >= pattern_len || max_span == 0 || max_shapes == 0 {
        return Ok(None);
    }
    let mut search = Search { pattern_len, max_errors, shapes: Vec::new(), steps: 0 };
    let mut best = vec![1_u128];
    // The spans fall from shape to shape, and count up like the digits of a number.
    let mut spans = vec![1; max_shapes];
    while spans[0] <= max_span.min(pattern_len) {
        loop {
            let weight = best[0].count_ones() + 1;
            search.shapes = spans.iter().map(|span| 1 | 1 << (span - 1)).collect();
            let fits = spans[max_shapes - 1] >= weight as usize;
            if !(fits && search.is_lossless()? && search.complete(0, weight)?) {
                break;
            }
            best.clone_from(&search.shapes);
        }
        let digit = (1..max_shapes).rfind(|&i| spans[i] < spans[i - 1]).unwrap_or(0);
        spans[digit] += 1;
        spans[digit + 1..].fill(1);
    }
    let shapes: Result<Vec<_>, _> =
        best.into_iter().map(|s| Shape::from_offsets(ones(s))).collect();
    Family::new(shapes?).map(Some)
}

/// The offsets of the set bits, in rising order.
fn ones(mut bits: u128) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let offset = (bits != 0).then(|| bits.trailing_zeros() as usize);
        bits &= bits.wrapping_sub(1);
        offset
    })
}

struct Search {
    pattern_len: usize,
    max_errors: usize,
    /// A bit for each position.
    shapes: Vec<u128>,
    steps: u64,
}

impl Search {
    /// Fills the shapes from `member` on up to this weight, keeping the family lossless. If that
    /// cannot be done they stay as they were.
    fn complete(&mut self, member: usize, weight: u32) -> Result<bool, ShapeError> {
        match self.shapes.get(member) {
            Some(&ends) => self.grow(member, weight, ((1 << ends.ilog2()) - 1) & !ends),
            None => Ok(true),
        }
    }

    fn grow(
        &mut self,
        member: usize,
        weight: u32,
        mut candidates: u128,
    ) -> Result<bool, ShapeError> {
        let shape = self.shapes[member];
        let missing = weight - shape.count_ones();
        if missing == 0 {
            return self.complete(member + 1, weight);
        }
        for offset in ones(candidates) {
            if candidates.count_ones() < missing {
                break;
            }
            self.shapes[member] = shape | 1 << offset;
            if !self.is_lossless()? {
                candidates ^= 1 << offset;
            }
        }
        for offset in ones(candidates) {
            if candidates.count_ones() < missing {
                break;
            }
            candidates ^= 1 << offset;
            self.shapes[member] = shape | 1 << offset;
            if self.grow(member, weight, candidates)? {
                return Ok(true);
            }
        }
        self.shapes[member] = shape;
        Ok(false)
    }

    fn is_lossless(&mut self) -> Result<bool, ShapeError> {
        let (mut alive, mut mirrored) = ([0; MAX_SHAPES], [0; MAX_SHAPES]);
        for (member, shape) in self.shapes.iter().enumerate() {
            alive[member] = u128::MAX >> (128 - (self.pattern_len - shape.ilog2() as usize));
            mirrored[member] = shape.reverse_bits();
        }
        let weight = self.shapes.iter().map(|shape| shape.count_ones() as usize).sum();
        let mirrored = &mirrored[..self.shapes.len()];
        let mut cover = Cover { shapes: &self.shapes, mirrored, weight, steps: self.steps };
        let spoilt = cover.spoils(alive, self.max_errors, 0);
        self.steps = cover.steps;
        require(self.steps <= MAX_STEPS, "the search for shapes takes at most 2^30 steps")?;
        Ok(!spoilt)
    }
}

/// The search for mismatches that spoil every occurrence. It only has to say yes or no, which
/// makes it far quicker than the threshold.
struct Cover<'a> {
    shapes: &'a [u128],
    /// Shifted down by 127 − p, these are the starts of the occurrences that read position p.
    mirrored: &'a [u128],
    /// The most occurrences that one mismatch spoils.
    weight: usize,
    steps: u64,
}

impl Cover<'_> {
    /// Whether `errors` mismatches, none at a position that was `tried`, can spoil the occurrences
    /// with these starts.
    fn spoils(&mut self, alive: [u128; MAX_SHAPES], errors: usize, mut tried: u128) -> bool {
        self.steps += 1;
        let starts = &alive[..self.shapes.len()];
        let survivors: usize = starts.iter().map(|starts| starts.count_ones() as usize).sum();
        if survivors <= errors {
            return true;
        }
        if survivors > errors * self.weight || self.steps > MAX_STEPS {
            return false;
        }
        // One of the first survivor's positions must be a mismatch, and late ones spoil the most.
        let firsts = starts.iter().map(|starts| starts.trailing_zeros()).zip(self.shapes);
        let mut choices = firsts.min().map_or(0, |(start, shape)| shape << start) & !tried;
        while let Some(position) = choices.checked_ilog2() {
            let mut left = alive;
            for (starts, mirrored) in left.iter_mut().zip(self.mirrored) {
                *starts &= !(mirrored >> (127 - position));
            }
            if self.spoils(left, errors - 1, tried) {
                return true;
            }
            tried |= 1 << position;
            choices ^= 1 << position;
        }
        false
    }
}
