use std::fmt;
use std::io;
use std::path::{Path, PathBuf};

/// Why reading, mapping or writing stopped. It prints as file, record, line and cause.
#[derive(Debug, thiserror::Error)]
#[error("{}{}", .0.place, .0.cause)]
pub struct IoError(Box<Details>);

#[derive(Debug)]
struct Details {
    kind: IoErrorKind,
    place: Place,
    cause: String,
}

#[derive(Debug, Default)]
struct Place {
    path: Option<PathBuf>,
    record: Option<u64>,
    line: Option<u64>,
}

/// The cause of an [`IoError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum IoErrorKind {
    /// The system failed to read or write.
    Io(io::ErrorKind),
    /// A compressed file is cut short or corrupt.
    Archive,
    /// A record breaks the rules of its format.
    Malformed,
    /// The file holds something else than was asked for, such as protein or an index.
    WrongContent,
    /// Mates differ in number or name.
    Mates,
    /// A name is given twice, or SAM cannot hold it.
    Name,
    /// A read, a line or a sequence is longer than its limit.
    Limit,
    /// The file needs a feature of this crate that is switched off.
    Unsupported,
    /// A setting is invalid, such as an output that is also an input.
    Setting,
    /// The mapper refused a read.
    Map,
    /// The run was cancelled.
    Cancelled,
}

impl IoError {
    #[cold]
    pub(crate) fn new(kind: IoErrorKind, cause: impl Into<String>) -> Self {
        Self(Box::new(Details { kind, place: Place::default(), cause: cause.into() }))
    }

    pub(crate) fn malformed(cause: impl Into<String>) -> Self {
        Self::new(IoErrorKind::Malformed, cause)
    }

    pub(crate) fn unsupported(format: &str, feature: &str) -> Self {
        let cause = format!("{format} needs the feature `{feature}` of doocot-io");
        Self::new(IoErrorKind::Unsupported, cause)
    }

    /// Unpacks an error of ours that has passed through `Read` or `Write`, and wraps any other.
    pub(crate) fn io(error: io::Error) -> Self {
        error.downcast().unwrap_or_else(|error: io::Error| {
            Self::new(IoErrorKind::Io(error.kind()), error.to_string())
        })
    }

    /// Packs the error for its way through `Read` or `Write`.
    pub(crate) fn into_io(self) -> io::Error {
        match self.kind() {
            IoErrorKind::Io(kind) => io::Error::new(kind, self),
            _ => io::Error::other(self),
        }
    }

    pub(crate) fn in_file(mut self, path: &Path) -> Self {
        self.0.place.path.get_or_insert_with(|| path.to_owned());
        self
    }

    pub(crate) fn at_record(mut self, record: u64) -> Self {
        self.0.place.record.get_or_insert(record);
        self
    }

    /// Line 0 stands for none, as in a binary file.
    pub(crate) fn at_line(mut self, line: u64) -> Self {
        self.0.place.line = self.0.place.line.or((line > 0).then_some(line));
        self
    }

    /// The cause.
    pub fn kind(&self) -> IoErrorKind {
        self.0.kind
    }

    /// The file, if one is to blame.
    pub fn path(&self) -> Option<&Path> {
        self.0.place.path.as_deref()
    }

    /// The number of the record in its file, from 1.
    pub fn record(&self) -> Option<u64> {
        self.0.place.record
    }

    /// The number of the line, from 1: the faulty one, or the first of the faulty record.
    pub fn line(&self) -> Option<u64> {
        self.0.place.line
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(path) = &self.path else { return Ok(()) };
        write!(f, "{}", path.display())?;
        self.record.map_or(Ok(()), |record| write!(f, ", record {record}"))?;
        self.line.map_or(Ok(()), |line| write!(f, ", line {line}"))?;
        f.write_str(": ")
    }
}

/// Bytes from a file, made short and harmless enough for a message.
pub(crate) fn quote(bytes: &[u8]) -> String {
    const SHOWN: usize = 60;
    let more = if bytes.len() > SHOWN { "..." } else { "" };
    format!("\"{}{more}\"", bytes[..bytes.len().min(SHOWN)].escape_ascii())
}
