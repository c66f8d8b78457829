//! A run of the pipeline: the header, then the same loop in every thread.

use std::io::Write;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

use doocot_map::{Filter, Fragments, MapError, Mapper, Read, TextIndex, Worker};

use super::feed::Feed;
use super::order::{Order, cancelled};
use super::outlet::Outlet;
use super::stages::Clock;
use super::{Settings, Stage, Summary};
use crate::write::{RecordWriter, write_header};
use crate::{IoError, IoErrorKind, ReadBatch, ReadRecord, Reads};

/// Inflating BGZF is about this many times as fast as mapping.
const THREADS_PER_HELPER: usize = 8;

pub(super) fn run<I: TextIndex + Sync, F: Filter + Sync>(
    mapper: &Mapper<'_, I, F>,
    settings: &Settings<'_>,
    mut reads: Reads,
    writer: &mut (dyn Write + Send),
) -> Result<Summary, IoError> {
    let start = Instant::now();
    if cfg!(not(feature = "bam")) && settings.layout.format == crate::Format::Bam {
        return Err(IoError::unsupported("BAM", "bam"));
    }
    if settings.threads > 1 {
        let helpers = settings.threads.div_ceil(THREADS_PER_HELPER);
        reads.meters().iter().for_each(|meter| meter.helpers.store(helpers, Relaxed));
    }
    reads.refuse_if_genome(mapper.text())?;
    let fragments =
        reads.is_paired().then(|| fragments(mapper, settings, &mut reads)).transpose()?;

    let order = Order::new(writer);
    let mut frame = Outlet::new(&order, settings);
    write_header(mapper.text(), &settings.layout, &mut frame)?;
    frame.finish()?;

    let feed = Feed::new(reads, settings);
    let nanoseconds = |pick: fn(&crate::input::Meter) -> u64| {
        Duration::from_nanos(feed.meters.iter().map(|meter| pick(meter)).sum())
    };
    let held_up_before = nanoseconds(|meter| meter.held_up.load(Relaxed));
    let run = Run { mapper, settings, fragments: fragments.as_ref(), feed: &feed, order: &order };
    let threads = on_threads(settings.threads, || run.work())?;
    if let Err(error) = frame.start(feed.last_chunk() + 1).and_then(|()| frame.close()) {
        order.abort(error);
    }
    drop(frame);
    order.into_result()?;

    let mut summary = Summary::default();
    threads.iter().for_each(|(counts, _)| summary.add_counts(counts));
    (summary.fragments, summary.elapsed) = (fragments, start.elapsed());
    if settings.times_stages {
        let held_up = nanoseconds(|meter| meter.held_up.load(Relaxed)) - held_up_before;
        let time = |stage| {
            let booked: Duration =
                threads.iter().map(|(_, clock)| clock.times[stage as usize]).sum();
            match stage {
                Stage::Decompression => nanoseconds(|meter| meter.decompressing.load(Relaxed)),
                Stage::Reading => booked.saturating_sub(held_up),
                Stage::Waiting if settings.threads > 1 => booked + held_up,
                _ => booked,
            }
        };
        summary.stage_times = Stage::ALL.map(|stage| (stage, time(stage))).into();
    }
    Ok(summary)
}

/// What the user has set, and an estimate of the rest from the input's first pairs.
fn fragments<I: TextIndex, F: Filter>(
    mapper: &Mapper<'_, I, F>,
    settings: &Settings<'_>,
    reads: &mut Reads,
) -> Result<Fragments, IoError> {
    let mut estimate = || {
        let sample = reads.preview(Fragments::SAMPLE)?;
        let estimate = mapper.worker().estimate_fragments(&pairs(&sample), settings.orientation);
        estimate.map_err(IoError::from)
    };
    let Some((mean, deviation)) = settings.fragment_len else { return estimate() };
    let orientation = match settings.orientation {
        Some(orientation) => orientation,
        None => estimate()?.orientation(),
    };
    Ok(Fragments::new(orientation, mean, deviation))
}

/// Runs `work` once on each of that many threads. One thread is the caller's.
fn on_threads<R: Send>(threads: usize, work: impl Fn() -> R + Sync) -> Result<Vec<R>, IoError> {
    #[cfg(feature = "rayon")]
    if threads > 1 {
        // A pool of our own: these jobs block, and would starve any other work in a shared one.
        let pool =
            rayon::ThreadPoolBuilder::new().num_threads(threads).build().map_err(|error| {
                IoError::new(
                    IoErrorKind::Setting,
                    format!("cannot start {threads} threads: {error}"),
                )
            })?;
        return Ok(pool.broadcast(|_| work()));
    }
    debug_assert_eq!(threads, 1);
    Ok(vec![work()])
}

/// What the threads share.
struct Run<'a, 'w, I, F> {
    mapper: &'a Mapper<'a, I, F>,
    settings: &'a Settings<'a>,
    fragments: Option<&'a Fragments>,
    feed: &'a Feed,
    order: &'a Order<'w>,
}

impl<I: TextIndex, F: Filter> Run<'_, '_, I, F> {
    fn work(&self) -> (Summary, Clock) {
        let _guard = AbortOnPanic(self.order);
        let mut worker = self.mapper.worker();
        let mut records = RecordWriter::new(self.mapper.text(), &self.settings.layout);
        let mut outlet = Outlet::new(self.order, self.settings);
        let (mut batch, mut counts) = (ReadBatch::new(), Summary::default());
        while let Some((chunk, rest_of_input)) = self.feed.next(&mut batch, &mut outlet.clock) {
            let process = || {
                outlet.start(chunk)?;
                outlet.clock.switch(Stage::Checking);
                batch.check().and(rest_of_input)?;
                self.map(&batch, &mut worker, &mut records, &mut outlet, &mut counts)?;
                outlet.finish()
            };
            match process() {
                Ok(bytes) => self.feed.note(&batch, bytes, |progress| {
                    self.settings.progress.iter().for_each(|report| report(progress));
                }),
                Err(error) => {
                    self.order.fail(chunk, error);
                    break;
                }
            }
        }
        (counts, outlet.clock)
    }

    fn map(
        &self,
        batch: &ReadBatch,
        worker: &mut Worker<'_, I, F>,
        records: &mut RecordWriter<'_>,
        outlet: &mut Outlet<'_, '_>,
        counts: &mut Summary,
    ) -> Result<(), IoError> {
        outlet.clock.switch(Stage::Mapping);
        match self.fragments {
            None => {
                let reads: Vec<_> =
                    (0..batch.len()).map(|place| batch.get(place, 0).into()).collect();
                worker.map(&reads, |place, mapping| {
                    outlet.clock.switch(Stage::Formatting);
                    counts.count(mapping);
                    records.single(batch.get(place, 0), mapping, outlet)?;
                    outlet.clock.switch(Stage::Mapping);
                    Ok(())
                })
            }
            Some(fragments) => worker.map_pairs(&pairs(batch), fragments, |place, pair| {
                outlet.clock.switch(Stage::Formatting);
                pair.mates().into_iter().for_each(|mapping| counts.count(mapping));
                counts.proper += 2 * u64::from(pair.is_proper());
                let reads = [0, 1].map(|mate| batch.get(place, mate));
                records.pair(reads, pair.mates(), pair.is_proper(), outlet)?;
                outlet.clock.switch(Stage::Mapping);
                Ok(())
            }),
        }
    }
}

fn pairs(batch: &ReadBatch) -> Vec<[Read<'_>; 2]> {
    (0..batch.len()).map(|place| [0, 1].map(|mate| batch.get(place, mate).into())).collect()
}

impl<'a> From<ReadRecord<'a>> for Read<'a> {
    #[inline]
    fn from(record: ReadRecord<'a>) -> Self {
        let read = Read::new(record.letters).with_name(record.name);
        record.qualities().map_or(read, |qualities| read.with_qualities(qualities))
    }
}

impl From<MapError> for IoError {
    fn from(error: MapError) -> Self {
        Self::new(IoErrorKind::Map, error.to_string())
    }
}

/// Keeps the other threads from waiting for ever for the turn of one that has panicked.
struct AbortOnPanic<'a, 'w>(&'a Order<'w>);

impl Drop for AbortOnPanic<'_, '_> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            self.0.abort(cancelled());
        }
    }
}
