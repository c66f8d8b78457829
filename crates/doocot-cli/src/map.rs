//! `doocot map`

mod arguments;

use std::path::{Path, PathBuf};

pub(crate) use arguments::Arguments;
use doocot::io::{Format, Input, Pipeline, Reads, Shard};
use doocot::map::{Mapper, Report};

use crate::console::Console;
use crate::interrupt::Guard;
use crate::{Result, common};

pub(crate) fn run(arguments: &Arguments, console: Console) -> Result {
    let Arguments { reference, reads, mates, output, threads, pairs, records, .. } = arguments;
    let inputs: Vec<&PathBuf> = [reference, reads].into_iter().chain(mates).collect();
    if inputs.iter().filter(|path| path.as_path() == Path::new("-")).count() > 1 {
        let message = "only one input can be standard input; for pairs there, use --interleaved";
        return Err(common::usage(message).into());
    }
    let format = records.format.unwrap_or_else(|| Format::of_path(output));
    let is_named =
        |extension: &str| output.extension().is_some_and(|own| own.eq_ignore_ascii_case(extension));
    if records.format.is_none()
        && ["cram", "gz", "bgz", "bz2", "xz", "zst"].into_iter().any(is_named)
    {
        let message =
            "the output is plain SAM or BAM, which its name does not suggest; see --format";
        return Err(common::usage(message).into());
    }

    // Whatever can fail at once comes before the index, which may take minutes to build.
    let reference_input = Input::open(reference)?;
    let guard = Guard::default();
    let mut output = guard.create(output, &inputs)?;
    let reads = open_reads(arguments, console)?;
    let size = |path: &&PathBuf| Some(path.metadata().ok().filter(|file| file.is_file())?.len());
    // All locations of a few short reads can take long.
    let wants_best = matches!(arguments.search.report, Report::AnyBest | Report::AllBest);
    let work = inputs[1..].iter().map(size).sum::<Option<u64>>().filter(|_| wants_best);
    let index = common::open_or_build_index(reference, reference_input, work, *threads, console)?;
    let mapper =
        Mapper::new(&index, arguments.search.options())?.with_filter(arguments.search.filter);

    let bar = console.bar("Mapping");
    let mut pipeline = Pipeline::new(&mapper)
        .threads(threads.get())
        .format(format)
        .compression(records.compression)
        .secondary(records.secondary)
        .omit_unmapped(records.no_unmapped)
        .keep_comments(records.comments)
        .command_line(command_line())
        .shard(arguments.shard.unwrap_or(Shard::WHOLE))
        .time_stages(arguments.stage_times)
        .progress(move |done| bar.show(done.share(), format_args!("{} reads", done.reads())));
    if let Some(group) = &records.read_group {
        pipeline = pipeline.read_group(group.clone());
    }
    if let Some(orientation) = pairs.orientation {
        pipeline = pipeline.orientation(orientation);
    }
    if let Some(mean) = pairs.fragment_length {
        pipeline = pipeline.fragment_len(mean, pairs.fragment_deviation.unwrap_or(mean / 10.0));
    }
    let summary = pipeline.run(reads, &mut output)?;
    drop(pipeline);
    output.commit()?;
    console.note(summary);
    Ok(())
}

fn open_reads(arguments: &Arguments, console: Console) -> Result<Reads> {
    let Arguments { reads, mates, pairs, .. } = arguments;
    let first = Input::open(reads)?;
    let name = first.path().display().to_string();
    let reads = match mates {
        Some(mates) => Reads::paired(first, Input::open(mates)?),
        None if pairs.interleaved => Reads::interleaved(first),
        None => Reads::new(first),
    }?
    .phred64(arguments.phred64);
    if reads.suggests_phred64() {
        console.warn(format_args!(
            "{name}: the qualities look like Phred+64; if they are, add --phred64"
        ));
    }
    if reads.suggests_interleaved() {
        console.warn(format_args!(
            "{name}: the reads look like pairs; if they are, add --interleaved"
        ));
    }
    if !reads.is_paired() && (pairs.orientation.is_some() || pairs.fragment_length.is_some()) {
        console.warn(format_args!(
            "{name}: the reads are single, so the options for pairs do nothing"
        ));
    }
    Ok(reads)
}

fn command_line() -> String {
    let words = std::env::args_os().map(|word| word.to_string_lossy().into_owned());
    words.collect::<Vec<_>>().join(" ")
}
