//! Removes the unfinished output when the program is interrupted.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use doocot::io::Output;

use crate::Result;

/// Knows the output for as long as it lives. On SIGINT or SIGTERM a thread discards that, and the
/// program then dies of the signal. This works wherever the other threads are stuck.
#[derive(Debug, Default)]
pub(crate) struct Guard(Arc<Mutex<Option<Output>>>);

impl Guard {
    /// Starts an output that is none of the inputs.
    pub(crate) fn create(&self, path: &Path, inputs: &[&PathBuf]) -> Result<Output> {
        // Streams leave nothing behind, and a write to one may never end.
        if path == Path::new("-") || path.metadata().is_ok_and(|existing| !existing.is_file()) {
            return Ok(Output::create(path, inputs)?);
        }
        let mut guarded = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        #[cfg(unix)]
        self.watch_signals()?;
        Ok(guarded.insert(Output::create(path, inputs)?).clone())
    }

    /// Lets a signal wait until `work`, which keeps a temporary file of its own, has ended.
    pub(crate) fn uninterrupted<R>(&self, work: impl FnOnce() -> R) -> R {
        let _guarded = self.0.lock();
        work()
    }

    #[cfg(unix)]
    fn watch_signals(&self) -> std::io::Result<()> {
        use signal_hook::consts::{SIGINT, SIGTERM};

        let mut signals = signal_hook::iterator::Signals::new([SIGINT, SIGTERM])?;
        let guarded = Arc::clone(&self.0);
        std::thread::Builder::new().spawn(move || {
            for signal in signals.forever() {
                let mut guarded = guarded.lock().unwrap_or_else(PoisonError::into_inner);
                guarded.take().into_iter().for_each(Output::discard);
                let _ = signal_hook::low_level::emulate_default_handler(signal);
            }
        })?;
        Ok(())
    }
}

impl Drop for Guard {
    fn drop(&mut self) {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).take();
    }
}
