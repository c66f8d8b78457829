use std::path::Path;

use crate::{OutputFile, Reader, StoreError, Writer};

/// A structure that saves to and opens from a container file.
pub trait Persist: Sized {
    /// Names this structure in a file's header.
    const KIND: &'static str;

    /// Hands the structure's arrays and numbers to the writer, each under a name of its own.
    fn write<'a>(&'a self, writer: &mut Writer<'a>);

    /// Puts the structure together from what [`write`](Self::write) wrote.
    ///
    /// Checksums catch accidents, but anyone can compute them. Check whatever later code relies
    /// on, with [`Reader::ensure`].
    fn read(reader: &Reader) -> Result<Self, StoreError>;

    /// Saves to a file, which appears under its name only when it is whole.
    fn save(&self, path: impl AsRef<Path>) -> Result<(), StoreError> {
        let path = path.as_ref();
        let save = || {
            let mut file = OutputFile::create(path)?;
            Writer::write_whole(self, &mut file)?;
            file.sync()?;
            file.commit()
        };
        save().map_err(|error| StoreError::io(path, error))
    }

    /// Reads a saved file into memory and verifies it. The error says whether the file is cut,
    /// damaged, foreign or newer.
    fn open(path: impl AsRef<Path>) -> Result<Self, StoreError> {
        Reader::open(path)?.load()
    }

    /// The bytes that [`save`](Self::save) writes. [`Reader::from_bytes`] opens them.
    fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        Writer::write_whole(self, &mut bytes).expect("writing to a Vec cannot fail");
        bytes
    }
}
