use std::io;
use std::path::{Path, PathBuf};

/// Why a container could not be opened or saved, and which file it was.
#[derive(Debug, thiserror::Error)]
#[error("{}: {detail}", path.display())]
pub struct StoreError {
    kind: StoreErrorKind,
    path: PathBuf,
    detail: String,
}

/// The cause of a [`StoreError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum StoreErrorKind {
    /// The system failed to read or write.
    Io(io::ErrorKind),
    /// The file is not a doocot container.
    Foreign,
    /// The file is of a later format version.
    Newer,
    /// The file is cut short.
    Truncated,
    /// A checksum fails, or the contents contradict each other.
    Damaged,
    /// The file is whole, but holds another kind of structure.
    WrongKind,
}

impl StoreError {
    pub(crate) fn new(kind: StoreErrorKind, path: &Path, detail: impl Into<String>) -> Self {
        Self { kind, path: path.to_owned(), detail: detail.into() }
    }

    pub(crate) fn io(path: &Path, error: io::Error) -> Self {
        Self::new(StoreErrorKind::Io(error.kind()), path, error.to_string())
    }

    pub(crate) fn damaged(path: &Path, what: &str) -> Self {
        let detail = format!("the index file is damaged ({what}); build it again");
        Self::new(StoreErrorKind::Damaged, path, detail)
    }

    /// The cause.
    pub fn kind(&self) -> StoreErrorKind {
        self.kind
    }

    /// The file.
    pub fn path(&self) -> &Path {
        &self.path
    }
}
