use std::io::{self, Cursor, Read};

use super::Source;
use crate::IoError;

/// Turns UTF-16 into UTF-8. A character that takes two units becomes two replacement characters:
/// it can stand only in a comment, where SAM has no room for it either.
pub(super) struct Utf16 {
    source: Source,
    unit: fn([u8; 2]) -> u16,
    decoded: Cursor<String>,
}

impl Utf16 {
    pub(super) fn new(source: Source, unit: fn([u8; 2]) -> u16) -> Self {
        Self { source, unit, decoded: Cursor::default() }
    }
}

impl Read for Utf16 {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.decoded.position() == self.decoded.get_ref().len() as u64 {
            let mut bytes = Vec::new();
            self.source.by_ref().take(1 << 14).read_to_end(&mut bytes)?;
            let (units, []) = bytes.as_chunks() else {
                return Err(IoError::malformed("the UTF-16 text is cut short").into_io());
            };
            let character = |&bytes| char::from_u32((self.unit)(bytes).into());
            let characters =
                units.iter().map(|u| character(u).unwrap_or(char::REPLACEMENT_CHARACTER));
            self.decoded = Cursor::new(characters.collect());
        }
        self.decoded.read(buffer)
    }
}
