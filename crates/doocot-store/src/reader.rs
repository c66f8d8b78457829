use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::sync::Arc;

use crate::layout::{self, Head};
use crate::{Array, ArrayMut, Element, Persist, StoreError, StoreErrorKind};

/// An open container whose checksums have all been verified.
///
/// [`Persist::open`] is the short way. Use a reader to look at the [`kind`](Self::kind) first, or
/// to [`map`](Self::map) the file.
#[derive(Clone, Debug)]
pub struct Reader {
    path: Arc<Path>,
    file: Array<u8>,
    head: Arc<Head>,
    prefix: String,
}

impl Reader {
    /// Whether a file that starts with these bytes is a container. Eight bytes decide it.
    pub fn recognises(start: &[u8]) -> bool {
        start.starts_with(&layout::MAGIC)
    }

    /// Reads a file into memory. What happens to the file afterwards does not matter.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, StoreError> {
        let path = path.as_ref();
        let failed = |error| StoreError::io(path, error);
        let mut file = File::open(path).map_err(failed)?;
        let mut start = Vec::new();
        (&mut file).take(layout::PREAMBLE as u64).read_to_end(&mut start).map_err(failed)?;
        layout::check_preamble(&start, path)?;
        Self::verify(read_rest(file, start).map_err(failed)?, path)
    }

    /// Maps a regular file into memory. That is faster than [`open`](Self::open), and processes
    /// that map one file share its memory.
    ///
    /// # Safety
    ///
    /// Nothing may write to the file or shorten it while the reader or anything read from it
    /// lives. Deleting it, or replacing it as [`Persist::save`] does, is harmless.
    #[allow(unsafe_code)]
    pub unsafe fn map(path: impl AsRef<Path>) -> Result<Self, StoreError> {
        let path = path.as_ref();
        let failed = |error| StoreError::io(path, error);
        let file = File::open(path).map_err(failed)?;
        // SAFETY: the caller vouches that the file does not change.
        let pages = unsafe { memmap2::Mmap::map(&file) }.map_err(failed)?;
        // Only a hint: small pages are slower, and as correct.
        #[cfg(target_os = "linux")]
        let _ = pages.advise(memmap2::Advice::HugePage);
        Self::verify(Array::mapped(pages), path)
    }

    /// Whether the file is mapped mostly on small pages although the system has huge ones. Random
    /// access is then up to twice as slow as after [`open`](Self::open), which pays for its copy
    /// on a long job.
    pub fn is_on_small_pages(&self) -> bool {
        crate::pages::is_file_on_small_pages(&self.file)
    }

    /// Opens a copy of a container that is already in memory.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, StoreError> {
        Self::verify(bytes.into(), Path::new("(memory)"))
    }

    fn verify(file: Array<u8>, path: &Path) -> Result<Self, StoreError> {
        let head = layout::decode_head(&file, path)?;
        for section in &head.sections {
            let bytes = &file[section.bytes.start..layout::padded(section.bytes.end)];
            if crc32fast::hash(bytes) != section.checksum {
                let what = format!("section {:?} fails its checksum", section.name);
                return Err(StoreError::damaged(path, &what));
            }
        }
        Ok(Self { path: path.into(), file, head: Arc::new(head), prefix: String::new() })
    }

    /// The [`Persist::KIND`] of what the file holds.
    pub fn kind(&self) -> &str {
        &self.head.kind
    }

    /// What the file holds, if it is of kind `P`.
    pub fn load<P: Persist>(&self) -> Result<P, StoreError> {
        if self.kind() != P::KIND {
            let detail = format!("the index file is of kind {:?}, not {:?}", self.kind(), P::KIND);
            return Err(StoreError::new(StoreErrorKind::WrongKind, &self.path, detail));
        }
        P::read(self)
    }

    fn section(&self, name: &str) -> Option<&layout::Section> {
        let mut sections = self.head.sections.iter();
        sections.find(|section| section.name.strip_prefix(&self.prefix) == Some(name))
    }

    /// Whether there is an array or a number of this name.
    pub fn contains(&self, name: &str) -> bool {
        self.section(name).is_some()
    }

    /// The array of this name, without a copy.
    pub fn array<T: Element>(&self, name: &str) -> Result<Array<T>, StoreError> {
        let array = self.section(name).and_then(|section| self.file.view(section.bytes.clone()));
        array.ok_or_else(|| self.damaged(name))
    }

    /// The number of this name.
    pub fn number(&self, name: &str) -> Result<usize, StoreError> {
        match *self.array::<u64>(name)? {
            [number] => number.try_into().map_err(|_| self.damaged(name)),
            _ => Err(self.damaged(name)),
        }
    }

    /// The part that [`Writer::part`](crate::Writer::part) wrote under this name.
    pub fn part<P: Persist>(&self, name: &str) -> Result<P, StoreError> {
        P::read(&Self { prefix: format!("{}{name}.", self.prefix), ..self.clone() })
    }

    /// The error for a section that is missing or contradicts the others.
    pub fn damaged(&self, name: &str) -> StoreError {
        let what = format!("section \"{}{name}\" is missing or inconsistent", self.prefix);
        StoreError::damaged(&self.path, &what)
    }

    /// Fails with [`damaged`](Self::damaged) unless the section of this name is `consistent`.
    pub fn ensure(&self, name: &str, consistent: bool) -> Result<(), StoreError> {
        if consistent { Ok(()) } else { Err(self.damaged(name)) }
    }
}

fn read_rest(mut file: File, mut start: Vec<u8>) -> io::Result<Array<u8>> {
    let len = usize::try_from(file.metadata()?.len()).map_err(io::Error::other)?;
    // A pipe does not know its length.
    if len < start.len() {
        file.read_to_end(&mut start)?;
        return Ok(start.into());
    }
    let mut bytes = ArrayMut::zeroed(len);
    bytes[..start.len()].copy_from_slice(&start);
    file.read_exact(&mut bytes[start.len()..])?;
    Ok(bytes.freeze())
}
