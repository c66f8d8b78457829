use std::fmt;
use std::str::FromStr;

use bitvec::vec::BitVec;

use crate::error::{ShapeError, require};

/// The positions of a window that a gapped q-gram reads.
///
/// It is written with `#` for a position and `-` for a gap, and parses from `1` and `0` too.
///
/// ```
/// let shape: doocot_shape::Shape = "##-#".parse()?;
/// assert_eq!((shape.weight(), shape.span()), (3, 4));
/// assert!(shape.offsets().eq([0, 1, 3]));
/// # Ok::<(), doocot_shape::ShapeError>(())
/// ```
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Shape {
    /// The first and the last bit are set.
    positions: BitVec,
}

impl Shape {
    /// The shape of an ordinary q-gram.
    ///
    /// # Errors
    ///
    /// As for [`from_offsets`](Self::from_offsets).
    pub fn contiguous(weight: usize) -> Result<Self, ShapeError> {
        Self::from_offsets(0..weight)
    }

    /// The shape that reads these offsets, given in any order.
    ///
    /// # Errors
    ///
    /// If 0 is not among them, or the span is over 65,536.
    pub fn from_offsets(offsets: impl IntoIterator<Item = usize>) -> Result<Self, ShapeError> {
        let mut positions = BitVec::new();
        for offset in offsets {
            require(offset < 1 << 16, "a shape spans at most 65,536 symbols")?;
            positions.resize(positions.len().max(offset + 1), false);
            positions.set(offset, true);
        }
        match positions.first_one() {
            Some(0) => Ok(Self { positions }),
            Some(_) => Err(ShapeError::GapAtEnd),
            None => Err(ShapeError::Empty),
        }
    }

    /// The number of positions: q.
    #[inline]
    pub fn weight(&self) -> usize {
        self.positions.count_ones()
    }

    /// The length of the window, gaps included.
    #[inline]
    pub fn span(&self) -> usize {
        self.positions.len()
    }

    /// The offsets of the positions, in rising order from 0.
    #[inline]
    pub fn offsets(&self) -> impl DoubleEndedIterator<Item = usize> + ExactSizeIterator + Clone {
        self.positions.iter_ones()
    }

    /// Whether the shape has no gap.
    pub fn is_contiguous(&self) -> bool {
        self.positions.all()
    }

    /// The number of occurrences in a pattern.
    pub(crate) fn starts(&self, pattern_len: usize) -> usize {
        pattern_len.saturating_sub(self.span() - 1)
    }
}

/// A shape serves wherever a family does.
impl AsRef<[Shape]> for Shape {
    fn as_ref(&self) -> &[Shape] {
        std::slice::from_ref(self)
    }
}

impl FromStr for Shape {
    type Err = ShapeError;

    fn from_str(written: &str) -> Result<Self, ShapeError> {
        let mut offsets = Vec::new();
        for (offset, character) in written.char_indices() {
            match character {
                '#' | '1' => offsets.push(offset),
                '-' | '0' => {}
                _ => return Err(ShapeError::Character { character, offset }),
            }
        }
        let shape = Self::from_offsets(offsets)?;
        if shape.span() == written.len() { Ok(shape) } else { Err(ShapeError::GapAtEnd) }
    }
}

impl fmt::Display for Shape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.positions.iter().map(|read| if *read { '#' } else { '-' }).collect::<String>())
    }
}

impl fmt::Debug for Shape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Shape({self})")
    }
}
