//! One thread's way to the output: its buffer, its compressor and its place in the order.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::Settings;
use super::order::{Order, cancelled};
use super::stages::{Clock, Stage};
use crate::IoError;
#[cfg(feature = "bam")]
use crate::bgzf::Deflater;
use crate::write::{Encoder, Sink};

/// Bytes are passed on at this size, while they are still in the cache. It is just under four
/// blocks of BGZF.
const STEP: usize = 250 << 10;
/// A thread that holds this many bytes waits for its turn.
const MOST_HELD: usize = 4 << 20;

pub(super) struct Outlet<'a, 'w> {
    order: &'a Order<'w>,
    cancel: Option<&'a AtomicBool>,
    pub(super) clock: Clock,
    chunk: u64,
    encoder: Encoder,
    /// How many of the encoder's bytes were there when it was last looked at.
    seen: usize,
    /// The uncompressed bytes of this chunk.
    produced: usize,
    #[cfg(feature = "bam")]
    blocks: Option<(Deflater, Vec<u8>)>,
}

impl<'a, 'w> Outlet<'a, 'w> {
    pub(super) fn new(order: &'a Order<'w>, settings: &Settings<'a>) -> Self {
        let format = settings.layout.format;
        Self {
            order,
            cancel: settings.cancel,
            clock: Clock::new(settings.times_stages),
            chunk: 0,
            encoder: Encoder::new(format),
            seen: 0,
            produced: 0,
            #[cfg(feature = "bam")]
            blocks: (format == crate::Format::Bam)
                .then(|| (Deflater::new(settings.compression), Vec::new())),
        }
    }

    pub(super) fn start(&mut self, chunk: u64) -> Result<(), IoError> {
        (self.chunk, self.seen, self.produced) = (chunk, 0, 0);
        self.check_cancel()
    }

    /// Ends the chunk, and returns how many bytes it gave before compression.
    pub(super) fn finish(&mut self) -> Result<usize, IoError> {
        let (order, chunk) = (self.order, self.chunk);
        let (ready, clock) = self.ready();
        order.finish(chunk, ready, clock)?;
        Ok(self.produced)
    }

    /// Ends the file, as a chunk of its own.
    pub(super) fn close(&mut self) -> Result<(), IoError> {
        #[cfg(feature = "bam")]
        if let Some((_, blocks)) = &mut self.blocks {
            blocks.extend_from_slice(crate::bgzf::END_MARKER);
        }
        self.finish().map(drop)
    }

    #[cold]
    fn pass_on(&mut self) -> Result<(), IoError> {
        self.check_cancel()?;
        let (order, chunk) = (self.order, self.chunk);
        let (ready, clock) = self.ready();
        if ready.len() + 2 * STEP >= MOST_HELD || order.is_turn_of(chunk) {
            order.write_part(chunk, ready, clock)?;
        }
        clock.switch(Stage::Formatting);
        self.seen = self.encoder.bytes.len();
        Ok(())
    }

    /// The bytes so far, as the file holds them.
    fn ready(&mut self) -> (&mut Vec<u8>, &mut Clock) {
        self.produced += self.encoder.bytes.len() - self.seen;
        #[cfg(feature = "bam")]
        if let Some((deflater, blocks)) = &mut self.blocks {
            self.clock.switch(Stage::Compression);
            deflater.deflate_into(&self.encoder.bytes, blocks);
            self.encoder.bytes.clear();
            return (blocks, &mut self.clock);
        }
        (&mut self.encoder.bytes, &mut self.clock)
    }

    fn check_cancel(&self) -> Result<(), IoError> {
        if self.cancel.is_some_and(|flag| flag.load(Relaxed)) { Err(cancelled()) } else { Ok(()) }
    }
}

impl Sink for Outlet<'_, '_> {
    #[inline]
    fn encoder(&mut self) -> &mut Encoder {
        &mut self.encoder
    }

    #[inline]
    fn settle(&mut self) -> Result<(), IoError> {
        if self.encoder.bytes.len() < self.seen + STEP { Ok(()) } else { self.pass_on() }
    }
}
