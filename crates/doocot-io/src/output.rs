use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use doocot_store::OutputFile;

use crate::{IoError, IoErrorKind};

/// Where results go: standard output, or a file that appears under its name only when it is whole.
///
/// A device or a pipe is written to directly. Writes are not buffered, and their errors name the
/// file. Clones write to the same place, so that one can [`discard`](Self::discard) the file when
/// the program is interrupted.
#[derive(Clone, Debug)]
pub struct Output {
    path: PathBuf,
    target: Arc<Mutex<Target>>,
}

#[derive(Debug)]
enum Target {
    Stdout,
    File(OutputFile),
    Closed,
}

impl Output {
    /// Starts a file, or takes standard output for `-`. It refuses to be one of the `inputs`,
    /// under whatever name.
    pub fn create(
        path: impl AsRef<Path>,
        inputs: impl IntoIterator<Item = impl AsRef<Path>>,
    ) -> Result<Self, IoError> {
        let path = path.as_ref();
        let name = if is_dash(path) { Path::new("standard output") } else { path };
        let own = identity(path, "/dev/stdout");
        let is_own = |input: &Path| own.is_some() && identity(input, "/dev/stdin") == own;
        if let Some(input) = inputs.into_iter().find(|input| is_own(input.as_ref())) {
            let cause =
                format!("the output would overwrite the input {}", input.as_ref().display());
            return Err(IoError::new(IoErrorKind::Setting, cause).in_file(name));
        }
        let target = if is_dash(path) {
            Target::Stdout
        } else {
            Target::File(OutputFile::create(path).map_err(|error| failed(name, &error))?)
        };
        Ok(Self { path: name.to_owned(), target: Arc::new(Mutex::new(target)) })
    }

    /// Gives the file its name. Without this call it is removed when the last clone is dropped.
    pub fn commit(self) -> Result<(), IoError> {
        let mut target = self.target();
        match std::mem::replace(&mut *target, Target::Closed) {
            Target::Stdout => io::stdout().flush(),
            Target::File(file) => file.commit(),
            Target::Closed => Err(closed()),
        }
        .map_err(|error| failed(&self.path, &error))
    }

    /// Removes the unfinished file, once a write that is under way has ended. Later writes fail.
    pub fn discard(self) {
        *self.target() = Target::Closed;
    }

    fn target(&self) -> MutexGuard<'_, Target> {
        self.target.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn with<T>(&self, action: impl FnOnce(&mut dyn Write) -> io::Result<T>) -> io::Result<T> {
        match &mut *self.target() {
            Target::Stdout => action(&mut io::stdout().lock()),
            Target::File(file) => action(file),
            Target::Closed => Err(closed()),
        }
        .map_err(|error| failed(&self.path, &error).into_io())
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.with(|target| target.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.with(|target| target.flush())
    }
}

fn closed() -> io::Error {
    io::Error::other("the output is closed")
}

fn failed(path: &Path, error: &io::Error) -> IoError {
    IoError::new(IoErrorKind::Io(error.kind()), format!("cannot write: {error}")).in_file(path)
}

fn is_dash(path: &Path) -> bool {
    path == Path::new("-")
}

/// What all names of a regular file have in common. `-` stands for `stream`.
fn identity(path: &Path, stream: &str) -> Option<impl PartialEq + use<>> {
    let path = if is_dash(path) { Path::new(stream) } else { path };
    let metadata = fs::metadata(path).ok().filter(fs::Metadata::is_file);
    #[cfg(unix)]
    {
        use std::os::unix::fs::MetadataExt;
        metadata.map(|metadata| (metadata.dev(), metadata.ino()))
    }
    #[cfg(not(unix))]
    metadata.and_then(|_| path.canonicalize().ok())
}
