use std::fmt;
use std::str::FromStr;

use crate::{IoError, IoErrorKind};

/// One of several shares of the reads, for mapping on several machines.
///
/// Reads or pairs are dealt out in turn, so the shares are equally hard however the file is sorted.
///
/// ```
/// use doocot_io::Shard;
///
/// assert_eq!("2/8".parse::<Shard>()?, Shard::new(2, 8)?);
/// assert!(Shard::new(0, 8).is_err());
/// # Ok::<(), doocot_io::IoError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Shard {
    number: u64,
    count: u64,
}

impl Shard {
    /// All reads.
    pub const WHOLE: Self = Self { number: 1, count: 1 };

    /// The share with this number, from 1 to `count`.
    pub fn new(number: usize, count: usize) -> Result<Self, IoError> {
        let shard = Self { number: number as u64, count: count as u64 };
        if (1..=count).contains(&number) { Ok(shard) } else { Err(invalid()) }
    }

    /// Whether the fragment at this place in the input, counted from 0, belongs to the share.
    #[inline]
    pub(crate) fn holds(self, place: u64) -> bool {
        self.count == 1 || place % self.count + 1 == self.number
    }
}

impl FromStr for Shard {
    type Err = IoError;

    fn from_str(text: &str) -> Result<Self, IoError> {
        match text.split_once('/').map(|(number, count)| (number.parse(), count.parse())) {
            Some((Ok(number), Ok(count))) => Self::new(number, count),
            _ => Err(invalid()),
        }
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.number, self.count)
    }
}

fn invalid() -> IoError {
    IoError::new(IoErrorKind::Setting, "a shard is I/N with I from 1 to N, such as 1/8")
}
