use std::fmt;
use std::ops::Deref;
use std::str::FromStr;

use crate::{Shape, ShapeError};

/// One or more different shapes whose occurrences count together (Kucherov, Noé and Roytberg,
/// "Multiseed lossless filtration", IEEE/ACM Trans. Comput. Biol. Bioinform. 2005).
///
/// It is written with commas, and dereferences to its shapes.
///
/// ```
/// use doocot_shape::{Family, threshold};
///
/// let family: Family = "####-#-##,#-##--####".parse()?;
/// assert_eq!(family.len(), 2);
/// assert!(threshold(&family, 25, 2)? > threshold(&family[0], 25, 2)?);
/// # Ok::<(), doocot_shape::ShapeError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Family {
    shapes: Vec<Shape>,
}

impl Family {
    /// The family of these shapes, in their order and without repeats.
    ///
    /// # Errors
    ///
    /// [`ShapeError::Empty`] if there is none.
    pub fn new(shapes: impl IntoIterator<Item = Shape>) -> Result<Self, ShapeError> {
        let mut distinct = Vec::new();
        for shape in shapes {
            if !distinct.contains(&shape) {
                distinct.push(shape);
            }
        }
        if distinct.is_empty() { Err(ShapeError::Empty) } else { Ok(Self { shapes: distinct }) }
    }
}

impl From<Shape> for Family {
    fn from(shape: Shape) -> Self {
        Self { shapes: vec![shape] }
    }
}

impl Deref for Family {
    type Target = [Shape];

    #[inline]
    fn deref(&self) -> &[Shape] {
        &self.shapes
    }
}

impl AsRef<[Shape]> for Family {
    fn as_ref(&self) -> &[Shape] {
        self
    }
}

impl FromStr for Family {
    type Err = ShapeError;

    fn from_str(written: &str) -> Result<Self, ShapeError> {
        let shapes = written.split(',').map(|shape| shape.trim().parse());
        Self::new(shapes.collect::<Result<Vec<_>, _>>()?)
    }
}

impl fmt::Display for Family {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.iter().map(Shape::to_string).collect::<Vec<_>>().join(","))
    }
}
