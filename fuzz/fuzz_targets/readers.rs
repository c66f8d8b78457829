//! Any bytes, as a reference, as reads and as alignments, give an error or sound results.
//!
//! The first byte chooses how the rest is presented, since a fuzzer cannot guess checksums.
#![no_main]

use std::io::{Cursor, Write};
use std::sync::LazyLock;

use doocot::Index;
use doocot::io::{Format, Input, IoError, Pipeline, Reads, Reference, SamReader, SamRecord};
use doocot::map::{Mapper, Options};
use doocot::text::Text;

static INDEX: LazyLock<Index> =
    LazyLock::new(|| Index::new(Text::dna("AAAAAAAACCCCGATTACAGGGGTTTTACGTNACGT")));

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&choice, rest)) = data.split_first() else { return };
    let start: &[u8] = match choice % 4 {
        0 => b"BAM\x01\0\0\0\0\0\0\0\0",
        _ => b"",
    };
    let mut bytes = [start, rest].concat();
    if choice & 0x1C == 0 {
        let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::none());
        encoder.write_all(&bytes).unwrap();
        bytes = encoder.finish().unwrap();
    }
    let input = || Input::new("fuzz", Cursor::new(bytes.clone()));

    if let Ok(reference) = Reference::read(input()) {
        let text = reference.into_text();
        assert!(
            (0..text.sequence_count())
                .all(|i| !text.range(i).is_empty() && !text.name(i).is_empty())
        );
    }
    for record in SamReader::new(input()).into_iter().flatten().flatten() {
        assert!(record.range().is_none_or(|range| range.start <= range.end));
    }
    let open = || match choice >> 6 {
        0 => Reads::paired(input(), input()),
        1 => Reads::interleaved(input()),
        _ => Reads::new(input()),
    };
    let [sam, bam] =
        [Format::Sam, Format::Bam].map(|format| map(open()?.phred64(choice & 0x20 != 0), format));
    assert_eq!(sam.ok(), bam.ok());
});

/// Whatever the reads' names and comments are, the output must read back as a primary record for each.
fn map(reads: Reads, format: Format) -> Result<Vec<SamRecord>, IoError> {
    let mapper = Mapper::new(&*INDEX, Options::default().max_errors(1))?;
    let mut output = Vec::new();
    let pipeline =
        Pipeline::new(&mapper).threads(1).format(format).compression(0).keep_comments(true);
    let summary = pipeline.run(reads, &mut output)?;
    if format == Format::Sam {
        assert!(output.iter().all(|byte| matches!(byte, b'\t' | b'\n' | b' '..=b'~')));
    }
    let records = SamReader::new(Input::new("output", Cursor::new(output))).unwrap();
    let records: Vec<_> = records.map(Result::unwrap).collect();
    assert_eq!(records.iter().filter(|record| record.is_primary()).count() as u64, summary.reads());
    Ok(records)
}
