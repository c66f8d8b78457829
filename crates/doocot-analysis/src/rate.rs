use doocot_map::Options;

use crate::AnalysisError;
use crate::error::check_range;

/// An error rate, which rounds as the mapper's does.
#[derive(Clone, Debug)]
pub(crate) struct Rate(Options);

impl Rate {
    pub(crate) fn new(percent: f64, most: f64) -> Result<Self, AnalysisError> {
        check_range("the error rate in percent", percent, [0.0, most])?;
        Ok(Self(Options::new().error_percent(percent)))
    }

    /// The errors that a string of this length may have.
    #[inline]
    pub(crate) fn limit(&self, len: usize) -> usize {
        self.0.max_errors_for(len)
    }
}
