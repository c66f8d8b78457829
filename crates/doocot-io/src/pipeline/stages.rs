use std::fmt;
use std::time::{Duration, Instant};

/// A step of a [`Pipeline`](crate::Pipeline), as timed by
/// [`time_stages`](crate::Pipeline::time_stages).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Stage {
    /// Reading and decompressing archives. Serial for each file, except for BGZF.
    Decompression,
    /// Reading plain bytes and cutting them into records. Serial.
    Reading,
    /// Checking and cleaning the records.
    Checking,
    /// Finding the locations.
    Mapping,
    /// Formatting SAM or BAM.
    Formatting,
    /// Compressing BAM.
    Compression,
    /// Handing the bytes to the writer. Serial.
    Writing,
    /// Waiting for another thread to finish a serial stage.
    Waiting,
}

impl Stage {
    pub(super) const ALL: [Self; 8] = [
        Self::Decompression,
        Self::Reading,
        Self::Checking,
        Self::Mapping,
        Self::Formatting,
        Self::Compression,
        Self::Writing,
        Self::Waiting,
    ];
}

impl fmt::Display for Stage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{self:?}").to_lowercase())
    }
}

/// Books one thread's time to the stages. When it is off, it never looks at the time.
#[derive(Clone, Debug, Default)]
pub(super) struct Clock {
    running: Option<(Stage, Instant)>,
    pub(super) times: [Duration; Stage::ALL.len()],
}

impl Clock {
    pub(super) fn new(is_on: bool) -> Self {
        Self { running: is_on.then(|| (Stage::Waiting, Instant::now())), ..Self::default() }
    }

    #[inline]
    pub(super) fn switch(&mut self, next: Stage) {
        if let Some((stage, since)) = self.running {
            let now = Instant::now();
            self.times[stage as usize] += now - since;
            self.running = Some((next, now));
        }
    }
}
