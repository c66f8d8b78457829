use doocot_filter::FilterError;
use doocot_map::MapError;
use doocot_text::Alphabet;

/// Why an analysis could not run.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum AnalysisError {
    /// A parameter is out of its range.
    #[error("{name} must be from {least} to {most}, not {value}")]
    #[non_exhaustive]
    OutOfRange {
        /// What the parameter is.
        name: &'static str,
        /// The value that it was given.
        value: f64,
        /// The lowest that it may have.
        least: f64,
        /// The highest that it may have.
        most: f64,
    },
    /// The index is over another alphabet than the analysis or its scores.
    #[error("the index must be over the alphabet {needed:?}, not {found:?}")]
    #[non_exhaustive]
    WrongAlphabet {
        /// The alphabet that is needed.
        needed: Alphabet,
        /// That of the index.
        found: Alphabet,
    },
    /// A record names a read that is not among those being scored.
    #[error("a record names the read {0:?}, which is not among the reads to score")]
    UnknownRead(String),
    /// Two reads that are not mates have one name, so records cannot be told apart.
    #[error("more than one read is named {0:?}")]
    DuplicateRead(String),
    /// A record names a sequence that the reference lacks.
    #[error("a record names the sequence {0:?}, which is not in the reference")]
    UnknownSequence(String),
    /// The mapper refused a read.
    #[error(transparent)]
    Map(#[from] MapError),
    /// The filter cannot be lossless for a pattern.
    #[error(transparent)]
    Filter(#[from] FilterError),
    /// A match is too long to align.
    #[error(transparent)]
    Align(#[from] doocot_verify::AlignError),
    /// A file could not be read.
    #[cfg(feature = "io")]
    #[error(transparent)]
    Io(#[from] doocot_io::IoError),
}

/// The bound of lengths and scores that have no tighter one.
pub(crate) const LARGE: usize = 1 << 30;

pub(crate) fn check_range(
    name: &'static str,
    value: f64,
    [least, most]: [f64; 2],
) -> Result<(), AnalysisError> {
    let is_within = (least..=most).contains(&value);
    if is_within { Ok(()) } else { Err(AnalysisError::OutOfRange { name, value, least, most }) }
}

pub(crate) fn check_count(
    name: &'static str,
    value: usize,
    bounds: [usize; 2],
) -> Result<(), AnalysisError> {
    check_range(name, value as f64, bounds.map(|bound| bound as f64))
}

pub(crate) fn check_alphabet(needed: Alphabet, found: Alphabet) -> Result<(), AnalysisError> {
    if needed == found { Ok(()) } else { Err(AnalysisError::WrongAlphabet { needed, found }) }
}
