//! Reads in, records out, on any number of threads and in bounded memory.
//!
//! Every thread runs the same loop: take the next chunk of reads, check them, map them, format and
//! compress the records, and hand the bytes to the order. Only taking and writing are serial.

mod feed;
mod order;
mod outlet;
mod run;
mod stages;
mod summary;

use std::fmt;
use std::io::Write;
use std::sync::atomic::AtomicBool;

use doocot_map::{Filter, Mapper, Orientation, TextIndex};
pub use stages::Stage;
pub use summary::{Progress, Summary};

use crate::write::Layout;
use crate::{Format, IoError, ReadGroup, Reads, SecondaryStyle, Shard};

/// Maps a stream of [`Reads`] and writes SAM or BAM. The [crate's page](crate) has an example.
///
/// Records come in input order, and are the same for any number of threads. Beside the mapper's
/// scratch memory, a run holds at most 16 MB of output and about 5 MB a thread, however many reads
/// and locations there are.
pub struct Pipeline<'a, I, F> {
    mapper: &'a Mapper<'a, I, F>,
    settings: Settings<'a>,
}

type ProgressHook<'a> = Box<dyn Fn(&Progress) + Send + Sync + 'a>;

struct Settings<'a> {
    layout: Layout,
    #[cfg(feature = "bam")]
    compression: u8,
    threads: usize,
    chunk_len: usize,
    shard: Shard,
    orientation: Option<Orientation>,
    fragment_len: Option<(f64, f64)>,
    times_stages: bool,
    progress: Option<ProgressHook<'a>>,
    cancel: Option<&'a AtomicBool>,
}

impl<'a, I: TextIndex + Sync, F: Filter + Sync> Pipeline<'a, I, F> {
    /// A pipeline that writes SAM, with a thread for each core.
    pub fn new(mapper: &'a Mapper<'a, I, F>) -> Self {
        let settings = Settings {
            layout: Layout::default(),
            #[cfg(feature = "bam")]
            compression: 1,
            threads: 1,
            chunk_len: 1024,
            shard: Shard::WHOLE,
            orientation: None,
            fragment_len: None,
            times_stages: false,
            progress: None,
            cancel: None,
        };
        Self { mapper, settings }.threads(0)
    }

    /// The threads that map, or 0 for one on each core. With 1, all work is done in the caller's
    /// thread. With more, compressed input is decompressed by further threads that run ahead.
    /// Without the feature `rayon` there is always one.
    pub fn threads(mut self, threads: usize) -> Self {
        self.settings.threads = match threads {
            _ if cfg!(not(feature = "rayon")) => 1,
            0 => std::thread::available_parallelism().map_or(1, usize::from),
            _ => threads,
        };
        self
    }

    /// SAM or BAM.
    pub fn format(mut self, format: Format) -> Self {
        self.settings.layout.format = format;
        self
    }

    /// How hard BAM is compressed, from 0 (not at all) to 12. The default is 1.
    #[cfg(feature = "bam")]
    pub fn compression(mut self, level: u8) -> Self {
        self.settings.compression = level;
        self
    }

    /// How the locations after the primary one are written.
    pub fn secondary(mut self, secondary: SecondaryStyle) -> Self {
        self.settings.layout.secondary = secondary;
        self
    }

    /// Leaves out unmapped reads, and pairs of which both mates are unmapped.
    pub fn omit_unmapped(mut self, omit: bool) -> Self {
        self.settings.layout.omits_unmapped = omit;
        self
    }

    /// Passes on each read's comment. The parts of it that are valid SAM tags stay tags, and the
    /// rest goes into `CO`.
    pub fn keep_comments(mut self, keep: bool) -> Self {
        self.settings.layout.keeps_comments = keep;
        self
    }

    /// Puts every read into this group.
    pub fn read_group(mut self, group: ReadGroup) -> Self {
        self.settings.layout.read_group = Some(group);
        self
    }

    /// The command line for the `@PG` header line. Characters that SAM cannot hold are replaced.
    pub fn command_line(mut self, line: impl Into<String>) -> Self {
        self.settings.layout.command_line = Some(line.into());
        self
    }

    /// Maps one share of the reads. The shares together give the records of a single run.
    pub fn shard(mut self, shard: Shard) -> Self {
        self.settings.shard = shard;
        self
    }

    /// The orientation of pairs, in place of an estimate from the input's first pairs.
    pub fn orientation(mut self, orientation: Orientation) -> Self {
        self.settings.orientation = Some(orientation);
        self
    }

    /// The mean and the standard deviation of the fragments' length, in place of an estimate from
    /// the input's first pairs.
    pub fn fragment_len(mut self, mean: f64, deviation: f64) -> Self {
        self.settings.fragment_len = Some((mean, deviation));
        self
    }

    /// The most reads or pairs that a thread takes at a time. It has no effect on the records.
    /// Chunks shrink by themselves when reads have many locations.
    pub fn chunk_len(mut self, len: usize) -> Self {
        self.settings.chunk_len = len.max(1);
        self
    }

    /// Measures [`Summary::stage_times`], at the cost of two looks at the clock for each read.
    pub fn time_stages(mut self, time: bool) -> Self {
        self.settings.times_stages = time;
        self
    }

    /// Calls `report` after each chunk, from any of the threads but never from two at once.
    pub fn progress(mut self, report: impl Fn(&Progress) + Send + Sync + 'a) -> Self {
        self.settings.progress = Some(Box::new(report));
        self
    }

    /// Ends the run with [`Cancelled`](crate::IoErrorKind::Cancelled) soon after `flag` is set.
    pub fn cancel_on(mut self, flag: &'a AtomicBool) -> Self {
        self.settings.cancel = Some(flag);
        self
    }

    /// Writes the header, and then the records of all reads. The writer needs no buffer.
    ///
    /// The first faulty record ends the run, when some of the records before it are written.
    /// An [`Output`](crate::Output) keeps such a part from appearing under the file's name.
    pub fn run(&self, reads: Reads, mut writer: impl Write + Send) -> Result<Summary, IoError> {
        run::run(self.mapper, &self.settings, reads, &mut writer)
    }
}

impl<I, F> fmt::Debug for Pipeline<'_, I, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Settings { layout, threads, shard, .. } = &self.settings;
        let mut fields = f.debug_struct("Pipeline");
        fields.field("layout", layout).field("threads", threads).field("shard", shard);
        fields.finish_non_exhaustive()
    }
}
