//! Decompression, in the reader's thread or in helper threads that run ahead of it.
//!
//! An archive yields pieces one after another. A piece of BGZF is still compressed, so several
//! helpers can inflate pieces at once. Other formats are serial, and get one helper.

use std::io::{self, BufRead, BufReader, Cursor, Read};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;
use std::time::Instant;

use super::decode::Codec;
use super::{Meter, Source};
#[cfg(feature = "gzip")]
use crate::bgzf;
use crate::{IoError, IoErrorKind};

const PIECE_LEN: usize = 1 << 18;
/// The pieces that may wait for the reader, beside one for each helper.
const PIECES_AHEAD: usize = 4;

pub(super) fn decompressed(codec: Codec, source: Source, meter: &Arc<Meter>) -> io::Result<Source> {
    let source = BufReader::with_capacity(1 << 16, source);
    let decoder = match codec {
        #[cfg(feature = "gzip")]
        Codec::Gzip => Decoder::Blocks { source, may_end: false },
        #[cfg(feature = "zstd")]
        Codec::Zstd => Decoder::Stream(Box::new(zstd::Decoder::with_buffer(source)?)),
        #[cfg(feature = "bzip2")]
        Codec::Bzip2 => Decoder::Stream(Box::new(bzip2::bufread::MultiBzDecoder::new(source))),
        #[cfg(feature = "xz")]
        Codec::Xz => {
            Decoder::Stream(Box::new(liblzma::bufread::XzDecoder::new_multi_decoder(source)))
        }
        #[allow(unreachable_patterns)]
        _ => return Err(codec.unsupported()),
    };
    let archive = Archive { codec, decoder: Mutex::new(decoder), meter: Arc::clone(meter) };
    Ok(Box::new(Pieces { archive: Arc::new(archive), piece: Cursor::default(), ahead: None }))
}

enum Decoder {
    /// Gzip members, for as long as they are BGZF blocks.
    #[cfg(feature = "gzip")]
    Blocks {
        source: BufReader<Source>,
        may_end: bool,
    },
    Stream(Source),
    Failed(io::Error),
    Finished,
}

enum Piece {
    #[cfg(feature = "gzip")]
    Blocks(Vec<Vec<u8>>),
    Plain(Vec<u8>),
}

impl Decoder {
    /// The next piece. A pipe gives what it has and no more: its writer may be feeding the mates'
    /// pipe too, and be stuck there until we move on.
    fn next(&mut self, is_pipe: bool) -> io::Result<Option<Piece>> {
        match std::mem::replace(self, Self::Finished) {
            #[cfg(feature = "gzip")]
            Self::Blocks { source, may_end } => {
                self.next_blocks(source, may_end, is_pipe).map(Some)
            }
            Self::Stream(mut stream) => {
                let (mut piece, mut len) = (vec![0; PIECE_LEN], 0);
                *self = loop {
                    match stream.read(&mut piece[len..]) {
                        Ok(0) => break Self::Finished,
                        Ok(more) => len += more,
                        // What precedes a cut is sound, and tells the reader in which record it is.
                        Err(cut) if cut.kind() == io::ErrorKind::UnexpectedEof => {
                            break Self::Failed(cut);
                        }
                        Err(error) => return Err(error),
                    }
                    if is_pipe || len == PIECE_LEN {
                        break Self::Stream(stream);
                    }
                };
                piece.truncate(len);
                Ok(Some(Piece::Plain(piece)))
            }
            Self::Failed(error) => Err(error),
            Self::Finished => Ok(None),
        }
    }

    #[cfg(feature = "gzip")]
    fn next_blocks(
        &mut self,
        mut source: BufReader<Source>,
        mut may_end: bool,
        is_pipe: bool,
    ) -> io::Result<Piece> {
        let mut blocks = Vec::new();
        *self = loop {
            match bgzf::read_member(&mut source) {
                Ok(bgzf::Member::Block(block)) => {
                    may_end = bgzf::is_end_marker(&block);
                    blocks.push(block);
                }
                Ok(bgzf::Member::Other(start)) => {
                    let members = Cursor::new(start).chain(source);
                    break Self::Stream(Box::new(flate2::bufread::MultiGzDecoder::new(members)));
                }
                Ok(bgzf::Member::None) if may_end => break Self::Finished,
                Ok(bgzf::Member::None) => break Self::Failed(io::ErrorKind::UnexpectedEof.into()),
                Err(error) => break Self::Failed(error),
            }
            if is_pipe || blocks.len() * bgzf::MAX_BLOCK_LEN >= PIECE_LEN {
                break Self::Blocks { source, may_end };
            }
        };
        Ok(Piece::Blocks(blocks))
    }
}

type Plain = io::Result<Vec<u8>>;

struct Archive {
    codec: Codec,
    decoder: Mutex<Decoder>,
    meter: Arc<Meter>,
}

impl Archive {
    /// Decompresses the next piece. `in_turn` runs before any other thread can take a piece, and
    /// may call the work off.
    fn next<T>(&self, in_turn: impl FnOnce() -> Option<T>) -> Option<(T, Plain)> {
        let mut decoder = self.decoder.lock().unwrap_or_else(PoisonError::into_inner);
        let busy = &self.meter.decompressing;
        let piece = timed(busy, || decoder.next(self.meter.size.is_none())).transpose()?;
        let turn = in_turn()?;
        drop(decoder);
        let plain = match piece {
            #[cfg(feature = "gzip")]
            Ok(Piece::Blocks(blocks)) => timed(busy, || bgzf::inflate(&blocks)),
            Ok(Piece::Plain(bytes)) => Ok(bytes),
            Err(error) => Err(error),
        };
        Some((turn, plain.map_err(|error| self.explain(error))))
    }

    /// A helper's work. It ends with the archive, or when the reader is gone.
    fn run_ahead(&self, queue: &SyncSender<Receiver<Plain>>) {
        let reserve_place = || {
            let (sender, receiver) = sync_channel(1);
            queue.send(receiver).ok().map(|()| sender)
        };
        while self.next(reserve_place).is_some_and(|(place, plain)| place.send(plain).is_ok()) {}
    }

    fn is_serial(&self) -> bool {
        matches!(self.decoder.lock().as_deref(), Ok(Decoder::Stream(_)))
    }

    fn explain(&self, error: io::Error) -> io::Error {
        let name = self.codec.name();
        let explained = error.downcast::<IoError>().unwrap_or_else(|error| {
            let cause = match error.kind() {
                io::ErrorKind::UnexpectedEof => format!("the {name} archive is cut short"),
                _ => format!("the {name} archive is corrupt ({error})"),
            };
            IoError::new(IoErrorKind::Archive, cause)
        });
        explained.into_io()
    }
}

/// The pieces of an archive, joined again.
struct Pieces {
    archive: Arc<Archive>,
    piece: Cursor<Vec<u8>>,
    ahead: Option<Receiver<Receiver<Plain>>>,
}

impl Pieces {
    fn next(&mut self) -> io::Result<Option<Vec<u8>>> {
        let helpers = self.archive.meter.helpers.load(Relaxed);
        if self.ahead.is_none() && helpers > 0 {
            let helpers = if self.archive.is_serial() { 1 } else { helpers };
            let (queue, ahead) = sync_channel(PIECES_AHEAD + helpers);
            self.ahead = Some(ahead);
            for _ in 0..helpers {
                let (archive, queue) = (Arc::clone(&self.archive), queue.clone());
                thread::Builder::new().spawn(move || archive.run_ahead(&queue))?;
            }
        }
        let next = || match &self.ahead {
            None => self.archive.next(|| Some(())).map(|((), plain)| plain),
            Some(ahead) => match ahead.recv() {
                Ok(place) => Some(place.recv().map_err(io::Error::other).flatten()),
                // A helper that panicked must not pass for the end of the file.
                Err(_) if self.archive.decoder.is_poisoned() => {
                    Some(Err(io::ErrorKind::Other.into()))
                }
                Err(_) => None,
            },
        };
        timed(&self.archive.meter.held_up, next).transpose()
    }
}

impl Read for Pieces {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.piece.fill_buf()?.is_empty() {
            match self.next()? {
                Some(piece) => self.piece = Cursor::new(piece),
                None => break,
            }
        }
        self.piece.read(buffer)
    }
}

fn timed<R>(nanoseconds: &AtomicU64, work: impl FnOnce() -> R) -> R {
    let start = Instant::now();
    let result = work();
    nanoseconds.fetch_add(start.elapsed().as_nanos() as u64, Relaxed);
    result
}
