use std::ops::Range;

use crate::Shape;
use crate::error::{ShapeError, require};

/// The occurrences of some shapes in a pattern, each as the positions that it reads.
pub(crate) struct Occurrences {
    positions: Vec<usize>,
    ranges: Vec<Range<usize>>,
}

impl Occurrences {
    pub(crate) fn new(shapes: &[Shape], pattern_len: usize) -> Result<Self, ShapeError> {
        let read =
            shapes.iter().map(|shape| shape.starts(pattern_len).saturating_mul(shape.weight()));
        let size = read.fold(pattern_len, usize::saturating_add);
        require(size <= 1 << 24, "all occurrences together read at most 2^24 positions")?;
        let (mut positions, mut ranges) = (Vec::new(), Vec::new());
        for shape in shapes {
            for start in 0..shape.starts(pattern_len) {
                let first = positions.len();
                positions.extend(shape.offsets().map(|offset| start + offset));
                ranges.push(first..positions.len());
            }
        }
        Ok(Self { positions, ranges })
    }

    pub(crate) fn len(&self) -> usize {
        self.ranges.len()
    }

    pub(crate) fn get(&self, occurrence: usize) -> &[usize] {
        &self.positions[self.ranges[occurrence].clone()]
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &[usize]> {
        (0..self.len()).map(|occurrence| self.get(occurrence))
    }
}
