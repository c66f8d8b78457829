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
    /// The name is not that of a [`FilterKind`](crate::FilterKind).
    #[error("{0:?} is not one of auto, pigeonhole, pex, approximate and qgram")]
    UnknownKind(String),
    /// The reason of a filter from another crate.
    #[error("{0}")]
    Other(String),
}
