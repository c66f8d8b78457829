//! Deals out the reads in numbered chunks, sized so that each gives about the same output.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex};

use super::order::lock;
use super::stages::{Clock, Stage};
use super::{Progress, Settings};
use crate::input::Meter;
use crate::{IoError, ReadBatch, Reads, Shard};

/// The output that a chunk should give: well under what a thread may hold, so that it need not
/// wait for its turn.
const TARGET_BYTES: f64 = (1 << 20) as f64;
/// The size of a chunk while nothing is known.
const FIRST_LEN: usize = 8;

pub(super) struct Feed {
    /// The reads, until they end or fail, and the number of the last chunk.
    source: Mutex<(Option<Reads>, u64)>,
    pace: Mutex<Pace>,
    pub(super) meters: Vec<Arc<Meter>>,
    shard: Shard,
    lens: std::ops::RangeInclusive<usize>,
}

#[derive(Default)]
struct Pace {
    /// Sums over recent chunks, in which older ones fade.
    fragments: f64,
    bytes: f64,
    reads_done: u64,
}

impl Feed {
    /// Chunks count from 1, since the header is chunk 0.
    pub(super) fn new(reads: Reads, settings: &Settings<'_>) -> Self {
        let shortest = if settings.threads == 1 { settings.chunk_len } else { 1 };
        Self {
            meters: reads.meters(),
            source: Mutex::new((Some(reads), 0)),
            pace: Mutex::default(),
            shard: settings.shard,
            lens: shortest..=settings.chunk_len,
        }
    }

    /// Fills the batch with the next chunk, and returns its number and whether the input is sound
    /// after it.
    pub(super) fn next(
        &self,
        batch: &mut ReadBatch,
        clock: &mut Clock,
    ) -> Option<(u64, Result<(), IoError>)> {
        clock.switch(Stage::Waiting);
        let (reads, last) = &mut *lock(&self.source);
        clock.switch(Stage::Reading);
        let outcome = reads.as_mut()?.cut(batch, self.chunk_len(), self.shard);
        if outcome.is_err() || batch.is_empty() {
            *reads = None;
        }
        *last += 1;
        Some((*last, outcome))
    }

    pub(super) fn last_chunk(&self) -> u64 {
        lock(&self.source).1
    }

    fn chunk_len(&self) -> usize {
        let Pace { fragments, bytes, .. } = *lock(&self.pace);
        // It grows no faster than the evidence, since a few reads may hold most of the locations.
        let len = (TARGET_BYTES * fragments / bytes.max(1.0)).min(fragments);
        let len = if fragments == 0.0 { FIRST_LEN } else { len.ceil() as usize };
        len.clamp(*self.lens.start(), *self.lens.end())
    }

    /// Notes what a chunk gave, and reports the progress. Calls to `report` never overlap.
    pub(super) fn note(&self, batch: &ReadBatch, bytes: usize, report: impl FnOnce(&Progress)) {
        const KEPT: f64 = 0.9;
        let mut pace = lock(&self.pace);
        pace.fragments = KEPT * pace.fragments + batch.len() as f64;
        pace.bytes = KEPT * pace.bytes + bytes as f64;
        pace.reads_done += (batch.len() * batch.mates()) as u64;
        let taken: u64 = self.meters.iter().map(|meter| meter.taken.load(Relaxed)).sum();
        let size: Option<u64> = self.meters.iter().map(|meter| meter.size).sum();
        let share = size.map(|size| if taken < size { taken as f64 / size as f64 } else { 1.0 });
        report(&Progress { reads: pace.reads_done, share });
    }
}
