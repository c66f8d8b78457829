/// Why a shape cannot be made, or a question about it not be answered.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ShapeError {
    /// A shape has no position, or a family no shape.
    #[error("a shape needs at least one position, and a family at least one shape")]
    Empty,
    /// A shape is written with something other than `#` and `-`, or `1` and `0`.
    #[error("{character:?} at offset {offset} of a shape is neither '#' nor '-'")]
    #[non_exhaustive]
    Character {
        /// What was found.
        character: char,
        /// Where in the shape, counted from 0.
        offset: usize,
    },
    /// A shape starts or ends with a gap.
    #[error("a shape must start and end with '#'")]
    GapAtEnd,
    /// The answer would take too much time or memory.
    #[error("the problem is too large: {limit}")]
    #[non_exhaustive]
    TooLarge {
        /// The limit that was passed, in words.
        limit: &'static str,
    },
    /// A sampler's error or confidence is not a number between 0 and 1.
    #[error("error and confidence must lie strictly between 0 and 1")]
    Accuracy,
    /// The solver of the integer programs has failed.
    #[error("the solver failed: {message}")]
    #[non_exhaustive]
    Solver {
        /// What the solver said.
        message: String,
    },
}

/// Refuses a problem that is not within a limit.
pub(crate) fn require(within: bool, limit: &'static str) -> Result<(), ShapeError> {
    if within { Ok(()) } else { Err(ShapeError::TooLarge { limit }) }
}
