//! Recognises compression and character encoding by a stream's first bytes.

use std::io::{self, Cursor, Read};
use std::sync::Arc;

use super::utf16::Utf16;
use super::{Meter, Source};
use crate::IoError;

/// Pipelines do compress files twice by accident, but not more often than this.
const MOST_LAYERS: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Codec {
    Gzip,
    Zstd,
    Bzip2,
    Xz,
}

impl Codec {
    fn of(start: &[u8]) -> Option<Self> {
        match start {
            [0x1F, 0x8B, ..] => Some(Self::Gzip),
            // The second form is a skippable frame, with which pzstd begins.
            [0x28, 0xB5, 0x2F, 0xFD, ..] | [0x50..=0x5F, 0x2A, 0x4D, 0x18, ..] => Some(Self::Zstd),
            [b'B', b'Z', b'h', b'1'..=b'9', ..] => Some(Self::Bzip2),
            [0xFD, b'7', b'z', b'X', ..] => Some(Self::Xz),
            _ => None,
        }
    }

    /// The name of the format, and of the feature that reads it.
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Gzip => "gzip",
            Self::Zstd => "zstd",
            Self::Bzip2 => "bzip2",
            Self::Xz => "xz",
        }
    }

    pub(super) fn unsupported(self) -> io::Error {
        IoError::unsupported(self.name(), self.name()).into_io()
    }
}

/// Stacks on `source` whatever turns it into plain bytes.
pub(super) fn decoded(mut source: Source, meter: &Arc<Meter>) -> io::Result<Source> {
    for _ in 0..=MOST_LAYERS {
        let mut start = Vec::new();
        source.by_ref().take(4).read_to_end(&mut start)?;
        let whole: Source = Box::new(Cursor::new(start.clone()).chain(source));
        let Some(codec) = Codec::of(&start) else {
            return Ok(match start[..] {
                [0xFF, 0xFE, ..] | [1..=0x7F, 0, 1..=0x7F, 0] => {
                    Box::new(Utf16::new(whole, u16::from_le_bytes))
                }
                [0xFE, 0xFF, ..] | [0, 1..=0x7F, 0, 1..=0x7F] => {
                    Box::new(Utf16::new(whole, u16::from_be_bytes))
                }
                _ => whole,
            });
        };
        source = decompressed(codec, whole, meter)?;
    }
    Err(IoError::malformed("the file is compressed over and over").into_io())
}

#[cfg(any(feature = "bzip2", feature = "gzip", feature = "xz", feature = "zstd"))]
use super::archive::decompressed;

#[cfg(not(any(feature = "bzip2", feature = "gzip", feature = "xz", feature = "zstd")))]
fn decompressed(codec: Codec, _: Source, _: &Arc<Meter>) -> io::Result<Source> {
    Err(codec.unsupported())
}
