use crate::{MAX_READ_LEN, MapError};

/// A read to map. Strings and byte slices convert into one.
#[derive(Clone, Copy, Debug, Default)]
pub struct Read<'a> {
    letters: &'a [u8],
    name: &'a [u8],
    qualities: Option<&'a [u8]>,
}

impl<'a> Read<'a> {
    /// A read without name or qualities. If it is empty or all N, it maps nowhere.
    #[inline]
    pub fn new(letters: &'a [u8]) -> Self {
        Self { letters, ..Self::default() }
    }

    /// Names the read. Name and bases decide which of several equal locations is the primary one.
    #[inline]
    #[must_use]
    pub fn with_name(self, name: &'a [u8]) -> Self {
        Self { name, ..self }
    }

    /// Adds a quality for each base, as in FASTQ (Phred+33). Qualities weigh on mapping quality and
    /// on the choice of the primary location, never on which locations are found.
    #[inline]
    #[must_use]
    pub fn with_qualities(self, qualities: &'a [u8]) -> Self {
        Self { qualities: Some(qualities), ..self }
    }

    /// The bases.
    #[inline]
    pub fn letters(&self) -> &'a [u8] {
        self.letters
    }

    /// The name, which may be empty.
    #[inline]
    pub fn name(&self) -> &'a [u8] {
        self.name
    }

    /// The qualities.
    #[inline]
    pub fn qualities(&self) -> Option<&'a [u8]> {
        self.qualities
    }

    #[inline]
    pub(crate) fn check(&self) -> Result<(), MapError> {
        let (name, len) = (|| String::from_utf8_lossy(self.name).into_owned(), self.letters.len());
        match self.qualities.map_or(len, <[u8]>::len) {
            _ if len > MAX_READ_LEN => Err(MapError::ReadTooLong { name: name(), len }),
            qualities if qualities != len => {
                Err(MapError::QualityCount { name: name(), len, qualities })
            }
            _ => Ok(()),
        }
    }
}

impl<'a, T: AsRef<[u8]> + ?Sized> From<&'a T> for Read<'a> {
    fn from(letters: &'a T) -> Self {
        Self::new(letters.as_ref())
    }
}
