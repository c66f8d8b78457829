//! A file as it comes, turned into plain bytes and lines.

#[cfg(any(feature = "bzip2", feature = "gzip", feature = "xz", feature = "zstd"))]
mod archive;
mod decode;
mod utf16;

use std::fmt;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};

use crate::{IoError, IoErrorKind};

/// The most bytes in a line of reads or in a FASTA header. A reference's sequence lines have no
/// limit.
pub const MAX_LINE_LEN: usize = 1 << 22;
/// The bytes asked of the source at a time: few enough to stay in the cache.
const STEP: usize = 1 << 17;

pub(crate) type Source = Box<dyn Read + Send>;

/// A file, pipe or other stream, which is read once from start to end.
///
/// Its first bytes tell how to decode it: gzip with any number of members, BGZF, zstd, bzip2 or
/// xz, and then UTF-8 or UTF-16, with or without a byte-order mark.
pub struct Input {
    path: Arc<Path>,
    source: Source,
    is_decoding: bool,
    is_exhausted: bool,
    meter: Arc<Meter>,
    buffer: Vec<u8>,
    start: usize,
    end: usize,
    line_end: u8,
    lines: u64,
}

/// What an input shares with the layers that decode it.
#[derive(Debug, Default)]
pub(crate) struct Meter {
    /// The length of a regular file.
    pub(crate) size: Option<u64>,
    /// The bytes taken from the file so far.
    pub(crate) taken: AtomicU64,
    /// How many threads may decompress ahead of the reader.
    pub(crate) helpers: AtomicUsize,
    /// Nanoseconds spent on decompression, over all threads.
    pub(crate) decompressing: AtomicU64,
    /// Nanoseconds for which the reader did or awaited decompression.
    pub(crate) held_up: AtomicU64,
}

/// What a file holds, going by its first bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Content {
    Nothing,
    Fasta,
    Fastq,
    Sam,
    Bam,
    Cram,
    Index,
    Other,
}

impl Input {
    /// Opens a file, or standard input for `-`. Nothing is read yet.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, IoError> {
        let path = path.as_ref();
        if path == Path::new("-") {
            return Ok(Self::new("standard input", io::stdin()));
        }
        let failed = |error| IoError::io(error).in_file(path);
        let file = File::open(path).map_err(failed)?;
        let metadata = file.metadata().map_err(failed)?;
        let meter =
            Meter { size: metadata.is_file().then_some(metadata.len()), ..Meter::default() };
        Ok(Self { meter: Arc::new(meter), ..Self::new(path, file) })
    }

    /// Takes the bytes of `reader`. Errors speak of it as `name`.
    pub fn new(name: impl AsRef<Path>, reader: impl Read + Send + 'static) -> Self {
        Self {
            path: name.as_ref().into(),
            source: Box::new(reader),
            is_decoding: false,
            is_exhausted: false,
            meter: Arc::default(),
            buffer: Vec::new(),
            start: 0,
            end: 0,
            line_end: b'\n',
            lines: 0,
        }
    }

    /// The path or name.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Whether this is an index file. The bytes that tell are kept, so a pipe loses nothing.
    pub fn is_index(&mut self) -> Result<bool, IoError> {
        Ok(doocot_store::Reader::recognises(self.peek(8)?))
    }

    /// All decoded bytes.
    pub fn into_bytes(mut self) -> Result<Vec<u8>, IoError> {
        let mut bytes = self.peek(1)?.to_vec();
        self.source.read_to_end(&mut bytes).map_err(|error| self.blame(IoError::io(error)))?;
        Ok(bytes)
    }

    pub(crate) fn shared_path(&self) -> Arc<Path> {
        Arc::clone(&self.path)
    }

    pub(crate) fn meter(&self) -> &Arc<Meter> {
        &self.meter
    }

    /// The number of the line that was last taken.
    pub(crate) fn line_number(&self) -> u64 {
        self.lines
    }

    pub(crate) fn blame(&self, error: IoError) -> IoError {
        error.in_file(&self.path)
    }

    /// Tells the format, and leaves the input before its first record.
    pub(crate) fn content(&mut self) -> Result<Content, IoError> {
        if self.is_index()? {
            return Ok(Content::Index);
        }
        match self.peek(4)? {
            [b'B', b'A', b'M', 1, ..] => return Ok(Content::Bam),
            [b'C', b'R', b'A', b'M', 1..=4, ..] => return Ok(Content::Cram),
            _ => {}
        }
        // The last byte may be the first half of a CRLF.
        if let Some((_, start)) = self.peek(1 << 10)?.split_last()
            && start.contains(&b'\r')
            && !self.buffered().contains(&b'\n')
        {
            self.line_end = b'\r';
        }
        Ok(match self.skip_blanks()? {
            None => Content::Nothing,
            Some(b'>' | b';') => Content::Fasta,
            Some(b'@') => match self.peek(7)? {
                [b'@', b'H', b'D', b'\t', _, _, b':', ..]
                | [b'@', b'S', b'Q', b'\t', _, _, b':', ..]
                | [b'@', b'R' | b'P', b'G', b'\t', _, _, b':', ..] => Content::Sam,
                _ => Content::Fastq,
            },
            Some(_) => Content::Other,
        })
    }

    /// Moves to the next byte that is neither white space nor a byte-order mark, and returns it.
    /// Marks stand inside files that were joined with `cat`.
    #[inline]
    pub(crate) fn skip_blanks(&mut self) -> Result<Option<u8>, IoError> {
        loop {
            match self.peek(1)?.first().copied() {
                Some(byte) if byte.is_ascii_whitespace() => {
                    self.lines += u64::from(byte == self.line_end);
                    self.start += 1;
                }
                Some(0xEF) if self.peek(3)?.starts_with("\u{FEFF}".as_bytes()) => self.start += 3,
                next => return Ok(next),
            }
        }
    }

    /// The next line, without white space at either end.
    #[inline]
    pub(crate) fn line(&mut self) -> Result<Option<&[u8]>, IoError> {
        let len = match memchr::memchr(self.line_end, self.buffered()) {
            Some(len) => len,
            None => self.await_line()?,
        };
        if self.start == self.end {
            return Ok(None);
        }
        let line = self.start..self.start + len;
        self.start = self.end.min(line.end + 1);
        self.lines += 1;
        Ok(Some(self.buffer[line].trim_ascii()))
    }

    /// The next part of a line of any length, and whether the line ends with it.
    pub(crate) fn line_part(&mut self) -> Result<(&[u8], bool), IoError> {
        let line_end = self.line_end;
        let bytes = self.peek(1)?;
        let found = memchr::memchr(line_end, bytes);
        let len = found.unwrap_or(bytes.len());
        let part = self.start..self.start + len;
        self.start = part.end + usize::from(found.is_some());
        self.lines += u64::from(found.is_some());
        Ok((&self.buffer[part], found.is_some() || len == 0))
    }

    /// The next bytes: at least `len`, unless the input ends before.
    #[inline]
    pub(crate) fn peek(&mut self, len: usize) -> Result<&[u8], IoError> {
        while self.end - self.start < len && self.fill()? {}
        Ok(self.buffered())
    }

    /// The next `len` bytes, or `None` if the input ends before.
    #[inline]
    pub(crate) fn take(&mut self, len: usize) -> Result<Option<&[u8]>, IoError> {
        if self.peek(len)?.len() < len {
            return Ok(None);
        }
        self.start += len;
        Ok(Some(&self.buffer[self.start - len..self.start]))
    }

    #[inline]
    fn buffered(&self) -> &[u8] {
        &self.buffer[self.start..self.end]
    }

    /// Reads on until a whole line is in the buffer, and returns its length.
    #[cold]
    fn await_line(&mut self) -> Result<usize, IoError> {
        loop {
            let searched = self.end - self.start;
            if searched > MAX_LINE_LEN {
                let cause = format!("the line is longer than the limit of {MAX_LINE_LEN} bytes");
                let error = IoError::new(IoErrorKind::Limit, cause);
                return Err(self.blame(error).at_line(self.lines + 1));
            }
            if !self.fill()? {
                return Ok(searched);
            }
            if let Some(more) = memchr::memchr(self.line_end, &self.buffered()[searched..]) {
                return Ok(searched + more);
            }
        }
    }

    /// Reads once, and tells whether that gave any bytes.
    #[cold]
    fn fill(&mut self) -> Result<bool, IoError> {
        self.try_fill().map_err(|error| self.blame(IoError::io(error)))
    }

    fn try_fill(&mut self) -> io::Result<bool> {
        if self.is_exhausted {
            return Ok(false);
        }
        if !self.is_decoding {
            self.is_decoding = true;
            let file = std::mem::replace(&mut self.source, Box::new(io::empty()));
            self.source =
                decode::decoded(Box::new(Metered(file, self.meter.clone())), &self.meter)?;
        }
        if self.start > 0 {
            self.buffer.copy_within(self.start..self.end, 0);
            (self.start, self.end) = (0, self.end - self.start);
        }
        if self.buffer.len() < self.end + STEP {
            self.buffer.resize(self.end + STEP, 0);
        }
        let len = self.source.read(&mut self.buffer[self.end..self.end + STEP])?;
        self.end += len;
        self.is_exhausted = len == 0;
        Ok(len > 0)
    }
}

impl fmt::Debug for Input {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Input").field("path", &self.path).finish_non_exhaustive()
    }
}

/// The lowest layer. It counts bytes, retries after a signal, and marks its errors as the
/// system's so that no decoder passes them off as corruption.
struct Metered(Source, Arc<Meter>);

impl Read for Metered {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            match self.0.read(buffer) {
                Ok(len) => {
                    self.1.taken.fetch_add(len as u64, Relaxed);
                    return Ok(len);
                }
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(IoError::io(error).into_io()),
            }
        }
    }
}
