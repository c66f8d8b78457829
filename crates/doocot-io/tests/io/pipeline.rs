use std::io::{self, Cursor, Write};
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use doocot_fm::FmIndex;
use doocot_io::{Input, IoErrorKind, Pipeline, Reads, Stage};
use doocot_map::{Mapper, Options, Report};
use doocot_text::{Alphabet, Text, TextBuilder, reverse_complement};

struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (self.0 >> 33) as usize % bound
    }

    fn dna(&mut self, len: usize) -> Vec<u8> {
        (0..len).map(|_| b"ACGT"[self.below(4)]).collect()
    }
}

/// Two sequences that share a repeat, with some ambiguity codes.
fn genome() -> Text {
    let mut random = Random(1);
    let repeat = random.dna(400);
    let mut builder = TextBuilder::new(Alphabet::Dna);
    for name in ["one", "two"] {
        builder.push(name, random.dna(900)).extend("NR").extend(&repeat).extend(random.dna(900));
    }
    builder.build()
}

/// Interleaved pairs with mismatches, N and indels. Some mates are random, or empty.
fn pairs(text: &Text, count: usize) -> String {
    let mut random = Random(2);
    let mut file = String::new();
    for pair in 0..count {
        let sequence = text.sequence(random.below(2));
        let fragment = &sequence[random.below(sequence.len() - 260)..][..240 + random.below(20)];
        let mut mates = [fragment[..61].to_vec(), reverse_complement(fragment)[..70].to_vec()];
        mates.rotate_left(random.below(2));
        for mut mate in mates {
            for _ in 0..random.below(4) {
                let place = random.below(mate.len());
                match random.below(4) {
                    0 => drop(mate.remove(place)),
                    1 => mate.insert(place, b'A'),
                    _ => mate[place] = b"ACGTN"[random.below(5)],
                }
            }
            match random.below(30) {
                0 => mate = random.dna(50),
                1 => mate.clear(),
                2 => mate.extend(random.dna(25)),
                _ => {}
            }
            let qualities: String =
                mate.iter().map(|_| char::from(b'#' + random.below(39) as u8)).collect();
            file += &format!("@p{pair} XY:i:-{pair}\n{}\n+\n{qualities}\n", mate.escape_ascii());
        }
    }
    file
}

fn interleaved(file: &str) -> Reads {
    Reads::interleaved(Input::new("pairs.fq", Cursor::new(file.to_owned()))).unwrap()
}

fn single(file: &str) -> Reads {
    Reads::new(Input::new("reads.fq", Cursor::new(file.to_owned()))).unwrap()
}

fn all() -> Options {
    Options::default().report(Report::All).rescue(true)
}

fn tag<'a>(fields: &[&'a str], key: &str) -> Option<&'a str> {
    fields[11..].iter().find_map(|field| field.strip_prefix(key))
}

fn records(sam: &[u8]) -> Vec<Vec<&str>> {
    let lines = str::from_utf8(sam).unwrap().lines().filter(|line| !line.starts_with('@'));
    lines.map(|line| line.split('\t').collect()).collect()
}

/// NM, MD and the end of an alignment, letter by letter.
fn walk(cigar: &str, read: &[u8], reference: &[u8], start: usize) -> (usize, String, usize) {
    let (mut errors, mut md, mut matches, mut i, mut j) = (0, String::new(), 0, 0, start);
    for run in cigar.split_inclusive(char::is_alphabetic) {
        let (len, operation) = run.split_at(run.len() - 1);
        for step in 0..len.parse().unwrap() {
            let is_match = operation == "M" && read[i] == reference[j] && read[i] != b'N';
            if operation == "M" && !is_match || operation == "D" && step == 0 {
                md += &format!(
                    "{}{}",
                    std::mem::take(&mut matches),
                    if operation == "D" { "^" } else { "" }
                );
            }
            if !is_match && "MD".contains(operation) {
                md.push(reference[j].into());
            }
            matches += usize::from(is_match);
            errors += usize::from(!is_match && operation != "S");
            i += usize::from(operation != "D");
            j += usize::from("MD".contains(operation));
        }
    }
    assert_eq!(i, read.len());
    (errors, format!("{md}{matches}"), j)
}

#[test]
fn records_agree_with_the_reference_and_with_their_mates() {
    let (text, mut sam) = (genome(), Vec::new());
    let (index, file) = (FmIndex::new(&text), pairs(&text, 400));
    let mapper = Mapper::new(&index, all()).unwrap();
    let summary = Pipeline::new(&mapper).run(interleaved(&file), &mut sam).unwrap();

    let records = records(&sam);
    let flags = |fields: &[&str]| fields[1].parse::<u16>().unwrap();
    let reads: Vec<_> = records.chunk_by(|_, next| flags(next) & 0x100 != 0).collect();
    let lines: Vec<_> = file.lines().collect();
    assert_eq!(reads.len(), 800);
    let mut spans = Vec::new();
    for (own, given) in reads.iter().zip(lines.chunks(4)) {
        let letters: Vec<_> =
            given[1].bytes().map(|b| if b == b'R' || b == b'Y' { b'N' } else { b }).collect();
        spans.push(None);
        for fields in *own {
            let (mut letters, mut qualities) = (letters.clone(), given[3].as_bytes().to_vec());
            if flags(fields) & 0x10 != 0 {
                letters = reverse_complement(letters);
                qualities.reverse();
            }
            let shown =
                if letters.is_empty() { [&b"*"[..]; 2] } else { [&letters[..], &qualities] };
            assert_eq!([fields[9].as_bytes(), fields[10].as_bytes()], shown);
            if flags(fields) & 4 == 0 {
                let reference = text.sequence(usize::from(fields[2] == "two"));
                let start = fields[3].parse::<usize>().unwrap() - 1;
                let (errors, md, end) = walk(fields[5], &letters, &reference, start);
                assert_eq!(
                    (tag(fields, "NM:i:"), tag(fields, "MD:Z:")),
                    (Some(&*errors.to_string()), Some(&*md))
                );
                spans.last_mut().unwrap().get_or_insert((start, end));
            }
        }
    }
    for (place, own) in reads.iter().enumerate() {
        let (own, mate) = (&own[0], &reads[place ^ 1][0]);
        assert_eq!(flags(own) & 0xC1, if place % 2 == 0 { 0x41 } else { 0x81 });
        assert_eq!(flags(own) & 0x2A, (flags(mate) & 0x14) << 1 | flags(mate) & 2);
        assert_eq!((if own[6] == "=" { own[2] } else { own[6] }, own[7]), (mate[2], mate[3]));
        assert_eq!(tag(own, "MC:Z:").unwrap_or("*"), mate[5]);
        match (spans[place], spans[place ^ 1]) {
            (Some(here), Some(there)) if own[2] == mate[2] && here.0 != there.0 => {
                let len = here.1.max(there.1) - here.0.min(there.0);
                assert_eq!(own[8], format!("{}{len}", if here.0 < there.0 { "" } else { "-" }));
            }
            (None, _) => assert_eq!((own[2], own[3], own[4], own[8]), (mate[2], mate[3], "0", "0")),
            _ => {}
        }
    }
    let count = |bit| reads.iter().filter(|own| flags(&own[0]) & bit != 0).count() as u64;
    let rescued = records.iter().filter(|fields| tag(fields, "ZR:i:1").is_some()).count() as u64;
    assert_eq!(
        (summary.unmapped(), summary.properly_paired(), summary.rescued()),
        (count(4), count(2), rescued)
    );
    assert_eq!(summary.locations() + summary.unmapped(), records.len() as u64);
    assert!(count(4) > 0 && count(2) > 600 && rescued > 0 && records.len() > 850, "{summary}");
}

#[test]
fn threads_and_chunks_do_not_change_a_byte() {
    let text = genome();
    let (index, file) = (FmIndex::new(&text), pairs(&text, 300));
    let mapper = Mapper::new(&index, all()).unwrap();
    for open in [single, interleaved] {
        let run = |threads, chunk_len| {
            let mut sam = Vec::new();
            Pipeline::new(&mapper)
                .threads(threads)
                .chunk_len(chunk_len)
                .run(open(&file), &mut sam)
                .unwrap();
            sam
        };
        let expected = run(1, 1000);
        for (threads, chunk_len) in [(1, 1), (2, 7), (5, 1), (3, 1000)] {
            assert!(
                run(threads, chunk_len) == expected,
                "{threads} threads, chunks of {chunk_len}"
            );
        }
    }
}

#[cfg(feature = "bam")]
#[test]
fn bam_holds_the_records_of_sam() {
    use doocot_io::{Format, SamReader, SecondaryStyle};

    let text = genome();
    let (index, file) = (FmIndex::new(&text), pairs(&text, 300));
    let mapper = Mapper::new(&index, all()).unwrap();
    for (secondary, level) in [(SecondaryStyle::Record, 0), (SecondaryStyle::Tag, 1)] {
        let [sam, bam] = [Format::Sam, Format::Bam].map(|format| {
            let mut bytes = Vec::new();
            let pipeline = Pipeline::new(&mapper).format(format).compression(level).threads(3);
            pipeline
                .secondary(secondary)
                .keep_comments(true)
                .run(interleaved(&file), &mut bytes)
                .unwrap();
            SamReader::new(Input::new("out", Cursor::new(bytes)))
                .unwrap()
                .map(Result::unwrap)
                .collect::<Vec<_>>()
        });
        assert!(sam.len() >= 600 && sam == bam);
    }
}

/// Notes the longest write, which is the most that a thread has held.
#[derive(Default)]
struct Gauge {
    lines: usize,
    longest: usize,
}

impl Write for Gauge {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.lines += memchr::memchr_iter(b'\n', bytes).count();
        self.longest = self.longest.max(bytes.len());
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[test]
fn the_records_of_one_read_are_written_in_parts() {
    let index = FmIndex::new(Text::dna("ACCGT".repeat(40_000)));
    let mapper = Mapper::new(&index, Options::default().report(Report::All).max_errors(0)).unwrap();
    let file = format!(">{}\nACCGTACCGT\n", "r".repeat(200)).repeat(4);
    let mut gauge = Gauge::default();
    Pipeline::new(&mapper).threads(3).chunk_len(1).run(single(&file), &mut gauge).unwrap();
    assert_eq!(gauge.lines, 3 + 4 * 39_999);
    assert!(gauge.longest <= 4 << 20, "{} bytes were held", gauge.longest);
}

#[test]
fn the_first_faulty_record_is_reported_whatever_the_threads() {
    let index = FmIndex::new(genome());
    let mapper = Mapper::new(&index, Options::default()).unwrap();
    let good = "@r\nACGTACGTACGTACGTACGT\n+\nIIIIIIIIIIIIIIIIIIII\n";
    let file = good.repeat(1500) + &"@r\nA-\n+\nII\n".repeat(50) + "junk";
    for threads in [1, 4] {
        let error =
            Pipeline::new(&mapper).threads(threads).chunk_len(3).run(single(&file), io::sink());
        assert_eq!(error.unwrap_err().record(), Some(1501));
    }
}

#[test]
fn progress_is_reported_and_a_run_can_be_cancelled() {
    let text = genome();
    let (index, file) = (FmIndex::new(&text), pairs(&text, 200));
    let mapper = Mapper::new(&index, Options::default()).unwrap();

    let seen = Mutex::new(Vec::new());
    let pipeline = Pipeline::new(&mapper).threads(2).chunk_len(10).time_stages(true);
    let pipeline = pipeline.progress(|progress| seen.lock().unwrap().push(progress.reads()));
    let summary = pipeline.run(single(&file), io::sink()).unwrap();
    let seen = seen.lock().unwrap();
    assert!(seen.is_sorted() && seen.len() >= 40 && seen.last() == Some(&400));
    assert!(
        summary
            .stage_times()
            .iter()
            .any(|&(stage, time)| stage == Stage::Mapping && !time.is_zero())
    );

    let flag = AtomicBool::new(false);
    let pipeline = Pipeline::new(&mapper).threads(2).chunk_len(10).cancel_on(&flag);
    let mut gauge = Gauge::default();
    let outcome = pipeline.progress(|_| flag.store(true, Relaxed)).run(single(&file), &mut gauge);
    assert_eq!(outcome.unwrap_err().kind(), IoErrorKind::Cancelled);
    assert!(gauge.lines < 100);
}

#[test]
fn a_text_that_sam_cannot_describe_is_refused() {
    for (second, letters) in [("a", "C"), ("b\tLN:1", "C"), ("b", "")] {
        let mut builder = TextBuilder::new(Alphabet::Dna);
        builder.push("a", "ACGT").push(second, letters);
        let (index, mut sam) = (FmIndex::new(builder.build()), Vec::new());
        let mapper = Mapper::new(&index, Options::default()).unwrap();
        assert!(Pipeline::new(&mapper).run(single(""), &mut sam).is_err() && sam.is_empty());
    }
}
