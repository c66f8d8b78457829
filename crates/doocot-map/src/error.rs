use doocot_filter::FilterError;

use crate::{MAX_ERRORS, MAX_READ_LEN};

/// Why a mapper could not be made, or a read not be mapped.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum MapError {
    /// The index is over another alphabet.
    #[error("reads can only be mapped to an index of DNA")]
    NotDna,
    /// The error rate is not between 0 and 100.
    #[error("the error rate must be between 0 and 100 percent, not {0}")]
    ErrorPercent(f64),
    /// The limit, as given or as the rate makes it for some read, is above [`MAX_ERRORS`].
    #[error("a limit of {0} errors is above the highest, {MAX_ERRORS}")]
    TooManyErrors(usize),
    /// A cap of 0 locations was asked for.
    #[error("the cap on locations must be at least 1")]
    NoLocations,
    /// A read is longer than [`MAX_READ_LEN`].
    #[error("read {name:?} has {len} bases, and the longest that can be mapped has {MAX_READ_LEN}")]
    #[non_exhaustive]
    ReadTooLong {
        /// The read's name.
        name: String,
        /// Its length.
        len: usize,
    },
    /// A read has more or fewer qualities than bases.
    #[error("read {name:?} has {len} bases but {qualities} qualities")]
    #[non_exhaustive]
    QualityCount {
        /// The read's name.
        name: String,
        /// Its length.
        len: usize,
        /// The number of its qualities.
        qualities: usize,
    },
    /// The filter failed on a query that it had accepted.
    #[error(transparent)]
    Filter(#[from] FilterError),
}
