use std::io::{self, Cursor, Read};

use doocot_io::{
    Input, IoError, IoErrorKind, MAX_LINE_LEN, ReadBatch, Reads, Reference, SamReader,
};
use proptest::prelude::*;

/// Gives a few bytes at a time, as a pipe may.
struct Trickle(Cursor<Vec<u8>>, usize);

impl Read for Trickle {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = buffer.len().min(self.1);
        self.0.read(&mut buffer[..len])
    }
}

fn input(bytes: impl Into<Vec<u8>>, step: usize) -> Input {
    Input::new("test", Trickle(Cursor::new(bytes.into()), step))
}

/// Name, letters and qualities.
type Record = (String, String, String);

fn read_all(input: Input, batch_len: usize) -> Result<Vec<Record>, IoError> {
    let text = |bytes: &[u8]| String::from_utf8(bytes.to_vec()).unwrap();
    let (mut reads, mut batch, mut all) = (Reads::new(input)?, ReadBatch::new(), Vec::new());
    while reads.read_batch(&mut batch, batch_len)? {
        assert!(batch.len() <= batch_len);
        all.extend(batch.iter().map(|read| {
            (text(read.name()), text(read.letters()), text(read.qualities().unwrap_or_default()))
        }));
    }
    Ok(all)
}

/// Qualities are mostly the characters that start other lines.
fn records() -> impl Strategy<Value = Vec<Record>> {
    let record = ("[a-z:#+>]{1,8}", "[ACGTN]{0,30}", "[@+>;I!~]{30}");
    let cut = |(name, letters, qualities): Record| {
        let qualities = qualities[..letters.len()].to_owned();
        (name, letters, qualities)
    };
    prop::collection::vec(record.prop_map(cut), 0..12)
}

fn line_ends() -> impl Strategy<Value = &'static str> {
    prop::sample::select(&["\n", "\r\n", "\r", " \t\n", "\n\n"][..])
}

fn wrapped(text: &str, width: usize, end: &str) -> String {
    text.as_bytes()
        .chunks(width)
        .map(|line| format!("{}{end}", str::from_utf8(line).unwrap()))
        .collect()
}

fn fastq(records: &[Record], widths: [usize; 2], end: &str) -> String {
    let spell = |(name, letters, qualities): &Record| {
        let (letters, qualities) =
            (wrapped(letters, widths[0], end), wrapped(qualities, widths[1], end));
        format!("@{name} a comment{end}{letters}+{end}{qualities}")
    };
    records.iter().map(spell).collect()
}

fn fasta(records: &[Record], width: usize, end: &str) -> String {
    let spell =
        |(name, letters, _): &Record| format!(">{name}{end}{}", wrapped(letters, width, end));
    records.iter().map(spell).collect()
}

proptest! {
    #![proptest_config(ProptestConfig { failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn fastq_is_read_in_any_layout(
        records in records(), widths in [1..40usize, 1..40usize], end in line_ends(),
        step in 1..50usize, batch_len in 1..5usize,
    ) {
        let file = fastq(&records, widths, end);
        prop_assert_eq!(read_all(input(file.trim_end(), step), batch_len)?, records);
    }

    #[test]
    fn fasta_is_read_in_any_layout(
        mut records in records(), width in 1..40usize, end in line_ends(), step in 1..50usize,
    ) {
        for (i, record) in records.iter_mut().enumerate() {
            (record.0, record.2) = (format!("s{i}"), String::new());
        }
        let file = fasta(&records, width, end);
        prop_assert_eq!(&read_all(input(file.as_str(), step), 3)?, &records);

        records.retain(|record| !record.1.is_empty());
        let found = Reference::read(input(file, step)).map_or(Vec::new(), |reference| {
            let text = reference.into_text();
            let letters = |i| String::from_utf8(text.sequence(i)).unwrap();
            (0..text.sequence_count()).map(|i| (text.name(i).into(), letters(i), String::new())).collect()
        });
        prop_assert_eq!(found, records);
    }

    #[test]
    fn a_cut_fastq_file_gives_an_error_or_whole_records(records in records(), cut: prop::sample::Index) {
        let file = fastq(&records, [40, 40], "\n");
        if let Ok(found) = read_all(input(&file[..cut.index(file.len() + 1)], 64), 4) {
            prop_assert_eq!(&found[..], &records[..found.len()]);
        }
    }
}

#[test]
fn an_error_after_the_preview_has_its_place() {
    let file = "@r\nACGT\n+\nIIII\n".repeat(2500) + "@bad\nAC7T\n+\nIIII\n@cut\nAC";
    let error = read_all(input(file, 1 << 20), 1000).unwrap_err();
    assert_eq!(
        (error.kind(), error.record(), error.line()),
        (IoErrorKind::Malformed, Some(2501), Some(10_001))
    );
}

#[test]
fn endless_lines_and_reads_are_refused() {
    for (start, filler) in [("@", b'x'), ("@r\n", b'A'), (">r\n", b'A')] {
        let endless = Input::new("test", start.as_bytes().chain(io::repeat(filler)));
        assert_eq!(Reads::new(endless).unwrap_err().kind(), IoErrorKind::Limit, "{start:?}");
    }
}

#[test]
fn a_reference_line_has_no_limit() {
    let len = MAX_LINE_LEN + 100;
    let file = b">long\n".chain(io::repeat(b'c').take(len as u64));
    assert_eq!(Reference::read(Input::new("test", file)).unwrap().into_text().range(0), 0..len);
}

#[test]
fn a_failing_source_is_not_blamed_on_the_file() {
    struct Failing;
    impl Read for Failing {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::ErrorKind::TimedOut.into())
        }
    }
    let error = Reads::new(Input::new("test", b"@r\nAC".chain(Failing))).unwrap_err();
    assert_eq!(error.kind(), IoErrorKind::Io(io::ErrorKind::TimedOut));
}

#[test]
fn a_malformed_sam_record_ends_the_reading() {
    let good = "r\t4\t*\t0\t0\t*\t*\t0\t0\tA\tI\n";
    for bad in ["r\t4\t*", "r\tx\t*\t0\t0\t*\t*\t0\t0\tA\tI", "r\t0\tc\t1\t0\t1Q\t*\t0\t0\tA\tI"] {
        let file = format!("@HD\tVN:1.6\n{good}{bad}\n{good}");
        let results: Vec<_> = SamReader::new(input(file, 7)).unwrap().collect();
        let [Ok(record), Err(error)] = &results[..] else { panic!("{results:?}") };
        assert_eq!((record.range(), error.record(), error.line()), (None, Some(2), Some(3)));
    }
}
