//! Puts the output of numbered chunks in order, with a bound on what waits in memory.

use std::collections::BTreeMap;
use std::io::Write;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use super::stages::{Clock, Stage};
use crate::{IoError, IoErrorKind};

/// The memory of finished chunks that may wait for their turn while their threads go on.
const PARKED_BYTES: usize = 16 << 20;

/// It is the turn of one chunk at a time, and only its thread writes.
pub(super) struct Order<'w> {
    writer: Mutex<&'w mut (dyn Write + Send)>,
    state: Mutex<State>,
    changed: Condvar,
}

#[derive(Default)]
struct State {
    turn: u64,
    parked: BTreeMap<u64, Vec<u8>>,
    parked_bytes: usize,
    /// Emptied buffers, for threads that park theirs.
    spare: Vec<Vec<u8>>,
    failure: Option<IoError>,
}

pub(super) fn lock<T: ?Sized>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(super) fn cancelled() -> IoError {
    IoError::new(IoErrorKind::Cancelled, "the run was cancelled")
}

impl<'w> Order<'w> {
    pub(super) fn new(writer: &'w mut (dyn Write + Send)) -> Self {
        Self { writer: Mutex::new(writer), state: Mutex::default(), changed: Condvar::new() }
    }

    pub(super) fn is_turn_of(&self, chunk: u64) -> bool {
        lock(&self.state).turn == chunk
    }

    /// Waits for the chunk's turn, and empties `bytes` into the output. More may follow.
    pub(super) fn write_part(
        &self,
        chunk: u64,
        bytes: &mut Vec<u8>,
        clock: &mut Clock,
    ) -> Result<(), IoError> {
        clock.switch(Stage::Waiting);
        drop(self.wait_until(|state| state.turn == chunk)?);
        self.write(bytes, clock)
    }

    /// Takes the last bytes of a chunk, and leaves an empty buffer in their place.
    pub(super) fn finish(
        &self,
        chunk: u64,
        bytes: &mut Vec<u8>,
        clock: &mut Clock,
    ) -> Result<(), IoError> {
        clock.switch(Stage::Waiting);
        let size = |bytes: &Vec<u8>| bytes.capacity().max(1 << 12);
        let has_room = |state: &State| state.parked_bytes + size(bytes) <= PARKED_BYTES;
        let mut state = self.wait_until(|state| state.turn == chunk || has_room(state))?;
        if state.turn != chunk {
            state.parked_bytes += size(bytes);
            let spare = state.spare.pop().unwrap_or_default();
            state.parked.insert(chunk, std::mem::replace(bytes, spare));
            return Ok(());
        }
        loop {
            drop(state);
            self.write(bytes, clock)?;
            state = lock(&self.state);
            let next = state.turn + 1;
            state.turn = next;
            self.changed.notify_all();
            let Some(parked) = state.parked.remove(&next) else { return Ok(()) };
            state.parked_bytes -= size(&parked);
            state.spare.push(std::mem::replace(bytes, parked));
        }
    }

    /// Ends the run once the chunks before this one are written, so that the error is always that
    /// of the first faulty record.
    pub(super) fn fail(&self, chunk: u64, error: IoError) {
        if error.kind() == IoErrorKind::Cancelled
            || self.wait_until(|state| state.turn >= chunk).is_ok()
        {
            self.abort(error);
        }
    }

    /// Ends the run now. The first error is kept.
    pub(super) fn abort(&self, error: IoError) {
        lock(&self.state).failure.get_or_insert(error);
        self.changed.notify_all();
    }

    pub(super) fn into_result(self) -> Result<(), IoError> {
        let failure = lock(&self.state).failure.take();
        failure.map_or_else(|| lock(&self.writer).flush().map_err(IoError::io), Err)
    }

    fn write(&self, bytes: &mut Vec<u8>, clock: &mut Clock) -> Result<(), IoError> {
        clock.switch(Stage::Writing);
        lock(&self.writer).write_all(bytes).map_err(IoError::io)?;
        bytes.clear();
        Ok(())
    }

    fn wait_until(
        &self,
        is_ready: impl Fn(&State) -> bool,
    ) -> Result<MutexGuard<'_, State>, IoError> {
        let must_wait = |state: &mut State| state.failure.is_none() && !is_ready(state);
        let state = self.changed.wait_while(lock(&self.state), must_wait);
        let state = state.unwrap_or_else(PoisonError::into_inner);
        if state.failure.is_none() { Ok(state) } else { Err(cancelled()) }
    }
}
