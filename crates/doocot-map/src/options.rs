use std::fmt;
use std::str::FromStr;

use doocot_text::{Distance, Strand};

use crate::{MAX_ERRORS, MapError};

/// Which locations within the error limit are reported. It parses from, and prints as, the names
/// `any-best`, `all-best`, `all` and `strata:N`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Report {
    /// One of those with the read's least distance.
    #[default]
    AnyBest,
    /// All with the read's least distance.
    AllBest,
    /// Every one.
    All,
    /// All within this many errors of the read's least distance.
    Strata(usize),
}

impl Report {
    /// How far above the least distance reported locations may lie.
    pub(crate) fn strata(self) -> usize {
        match self {
            Self::AnyBest | Self::AllBest => 0,
            Self::All => MAX_ERRORS,
            Self::Strata(strata) => strata.min(MAX_ERRORS),
        }
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::AnyBest => f.write_str("any-best"),
            Self::AllBest => f.write_str("all-best"),
            Self::All => f.write_str("all"),
            Self::Strata(strata) => write!(f, "strata:{strata}"),
        }
    }
}

/// A name that is not that of a [`Report`] mode.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0:?} is not one of any-best, all-best, all and strata:N")]
pub struct ParseReportError(String);

impl FromStr for Report {
    type Err = ParseReportError;

    fn from_str(name: &str) -> Result<Self, ParseReportError> {
        let plain = [Self::AnyBest, Self::AllBest, Self::All]
            .into_iter()
            .find(|mode| mode.to_string() == name);
        let strata = || name.strip_prefix("strata:")?.parse().ok().map(Self::Strata);
        plain.or_else(strata).ok_or_else(|| ParseReportError(name.to_owned()))
    }
}

#[derive(Clone, Copy, Debug)]
enum Limit {
    Percent(f64),
    Errors(usize),
}

/// What a [`Mapper`](crate::Mapper) looks for and reports.
///
/// The default is one best location within 5% edits, on both strands, without rescue.
#[derive(Clone, Debug)]
#[must_use]
pub struct Options {
    limit: Limit,
    pub(crate) distance: Distance,
    pub(crate) report: Report,
    pub(crate) strands: &'static [Strand],
    pub(crate) max_locations: usize,
    pub(crate) rescue: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            limit: Limit::Percent(5.0),
            distance: Distance::Edit,
            report: Report::AnyBest,
            strands: &Strand::BOTH,
            max_locations: usize::MAX,
            rescue: false,
        }
    }
}

impl Options {
    /// The default options.
    pub fn new() -> Self {
        Self::default()
    }

    /// Limits the errors to this share of each read's length, rounded down. It replaces
    /// [`max_errors`](Self::max_errors).
    pub fn error_percent(self, percent: f64) -> Self {
        Self { limit: Limit::Percent(percent), ..self }
    }

    /// Limits the errors to this number. It replaces [`error_percent`](Self::error_percent).
    pub fn max_errors(self, errors: usize) -> Self {
        Self { limit: Limit::Errors(errors), ..self }
    }

    /// Sets what counts as an error.
    pub fn distance(self, distance: Distance) -> Self {
        Self { distance, ..self }
    }

    /// Sets which locations are reported.
    pub fn report(self, report: Report) -> Self {
        Self { report, ..self }
    }

    /// Searches one strand only.
    pub fn strand(self, strand: Strand) -> Self {
        let strands: &[Strand] = match strand {
            Strand::Forward => &[Strand::Forward],
            Strand::Reverse => &[Strand::Reverse],
        };
        Self { strands, ..self }
    }

    /// Reports at most this many locations of a read, best first.
    /// [`Mapping::is_capped`](crate::Mapping::is_capped) tells when some were left out.
    pub fn max_locations(self, max_locations: usize) -> Self {
        Self { max_locations, ..self }
    }

    /// Gives a read with no location within the limit a best-effort alignment, with affine gaps
    /// and soft clips. [`Mapping::is_rescued`](crate::Mapping::is_rescued) marks it as outside the
    /// guarantee.
    pub fn rescue(self, rescue: bool) -> Self {
        Self { rescue, ..self }
    }

    pub(crate) fn check(&self) -> Result<(), MapError> {
        match self.limit {
            Limit::Percent(percent) if !(0.0..=100.0).contains(&percent) => {
                Err(MapError::ErrorPercent(percent))
            }
            Limit::Errors(errors) if errors > MAX_ERRORS => Err(MapError::TooManyErrors(errors)),
            _ if self.max_locations == 0 => Err(MapError::NoLocations),
            _ => Ok(()),
        }
    }

    /// The error limit for a read of this length. It is never above the length.
    #[inline]
    pub fn max_errors_for(&self, len: usize) -> usize {
        match self.limit {
            // The margin keeps a product that should be whole from falling just short.
            Limit::Percent(percent) => (len as f64 * percent * 0.01 + 1e-9) as usize,
            Limit::Errors(errors) => errors,
        }
        .min(len)
    }
}
