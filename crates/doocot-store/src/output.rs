use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

/// A file that appears under its name only when it is whole.
///
/// The bytes go to a temporary file in the same folder, which [`commit`](Self::commit) renames
/// and which is removed if the value is dropped before that. A device or a pipe cannot be
/// replaced, so it is written to directly. Writes are not buffered.
#[derive(Debug)]
pub struct OutputFile {
    file: File,
    rename: Option<(TempPath, PathBuf)>,
}

impl OutputFile {
    /// Starts the file. Whatever has the name stays as it is until [`commit`](Self::commit).
    pub fn create(path: impl AsRef<Path>) -> io::Result<Self> {
        let path = path.as_ref();
        // Resolving the path would drop the slash, and make a file where a folder was meant.
        if path.to_string_lossy().ends_with(std::path::is_separator) {
            return Err(io::ErrorKind::IsADirectory.into());
        }
        let existing = fs::metadata(path).ok();
        let target = follow_links(path)?;
        // A name such as /dev/stdout stands for an open file, even if that is a regular one.
        if target.starts_with("/proc") || existing.as_ref().is_some_and(|old| !old.is_file()) {
            return Ok(Self { file: File::options().append(true).open(path)?, rename: None });
        }
        let folder = target.parent().unwrap_or(Path::new("."));
        let (file, temporary) = tempfile::Builder::new()
            .prefix(".doocot-")
            .suffix(".part")
            .make_in(folder, |path| File::create_new(path))?
            .into_parts();
        if let Some(old) = existing {
            file.set_permissions(old.permissions())?;
        }
        Ok(Self { file, rename: Some((temporary, target)) })
    }

    /// Waits until the bytes are on the disk, so that they outlast a power cut.
    pub(crate) fn sync(&self) -> io::Result<()> {
        if self.rename.is_some() { self.file.sync_data() } else { Ok(()) }
    }

    /// Gives the file its name.
    pub fn commit(self) -> io::Result<()> {
        drop(self.file);
        match self.rename {
            Some((temporary, target)) => temporary.persist(target).map_err(|failed| failed.error),
            None => Ok(()),
        }
    }
}

/// Where a path leads, whether or not a file is there, so that a link is kept and not replaced.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    const MOST_LINKS: usize = 40;
    let mut path = std::path::absolute(path)?;
    for _ in 0..MOST_LINKS {
        let (Some(folder), Some(name)) = (path.parent(), path.file_name()) else {
            return Ok(path);
        };
        let folder = folder.canonicalize()?;
        let resolved = folder.join(name);
        match fs::read_link(&resolved) {
            Ok(next) if !folder.starts_with("/proc") => path = folder.join(next),
            _ => return Ok(resolved),
        }
    }
    Err(io::Error::other("too many levels of symbolic links"))
}

impl Write for OutputFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}
