/// Why there is no alignment.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum AlignError {
    /// The band lacks a diagonal on which the mode lets an alignment start, or one on which it
    /// lets it end.
    #[error("no alignment of this mode fits on the diagonals {lowest} to {highest}")]
    #[non_exhaustive]
    OutsideBand {
        /// The band's lowest diagonal.
        lowest: isize,
        /// The band's highest diagonal.
        highest: isize,
    },
    /// The matrix would need more than 2³⁰ cells, or a score could pass 2³⁰.
    #[error(
        "{pattern_len} symbols against {text_len} are too many to align; use a band or lower scores"
    )]
    #[non_exhaustive]
    TooLarge {
        /// The pattern's length.
        pattern_len: usize,
        /// The text's length.
        text_len: usize,
    },
}
