/// Why a filter cannot be lossless for a query.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum FilterError {
    /// Some piece of the pattern would be empty.
    #[error("a pattern of {len} symbols cannot be cut into {pieces} pieces")]
    #[non_exhaustive]
    TooManyPieces {
        /// The number of pieces that the filter needs.
        pieces: usize,
        /// The pattern's length.
        len: usize,
    },
    /// Every string is within the limit, so no seed says anything.
    #[error("a pattern of {len} symbols has no seeds within {max_errors} errors")]
    #[non_exhaustive]
    TooManyErrors {
        /// The error limit.
        max_errors: usize,
        /// The pattern's length.
        len: usize,
    },
    /// The errors can spoil every q-gram of the pattern.
    #[error("{max_errors} errors in {len} symbols can spoil every q-gram; choose a smaller q")]
    #[non_exhaustive]
    NoThreshold {
        /// The pattern's length.
        len: usize,
        /// The error limit.
        max_errors: usize,
    },
    /// The threshold of some shapes is out of reach.
    #[error("the threshold of the shapes cannot be computed")]
    Threshold(#[from] doocot_shape::ShapeError),
    /// An indel within a gap spoils a q-gram too, which the thresholds of shapes leave out.
    #[error("gapped shapes and families are lossless under Hamming distance only")]
    ShapesUnderEditDistance,
    /// A parameter that must be at least 1 is 0.
    #[error("{parameter} must be at least 1")]
    #[non_exhaustive]
    Zero {
        /// The parameter, in words.
        parameter: &'static str,
    },
    /// The pieces of a batch do not fit into one automaton.
    #[error("the queries are too many to scan for at once; split the batch")]
    BatchTooLarge,
    /// The reason of a filter from another crate.
    #[error("{0}")]
    Other(String),
}
