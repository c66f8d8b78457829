//! A changed index file is refused. One whose checksums were put right again may open, and must
//! then be safe to use.
#![no_main]

use std::sync::LazyLock;

use doocot::io::{Input, Pipeline, Reads};
use doocot::map::{Mapper, Options, Report};
use doocot::store::Reader;
use doocot::text::{Alphabet, Text};
use doocot::trie::TextIndex;
use doocot::{Index, IndexKind};
use libfuzzer_sys::arbitrary::{self, Arbitrary};

const SEQUENCES: [&str; 3] =
    ["GATTACAGATTACANNNCCGTAGGCTTAACGGATCRTTGACCATGCAGTCAGGATTCAAGC", "AAAAAAAAAAAAAAAAAAAA", "T"];
const READS: &str = ">a\nGATTACAGATT\n>b\nGACCATGCTGTCAGGATTCAAG\n>c\nTTTTTTT\n";

static FILES: LazyLock<[Vec<u8>; 3]> = LazyLock::new(|| {
    let text = Text::from_sequences(Alphabet::Dna, SEQUENCES);
    let kinds = [IndexKind::Fm, IndexKind::SuffixArray, IndexKind::QGram];
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("index");
    kinds.map(|kind| {
        Index::builder().kind(kind).build(&text).save(&path).unwrap();
        std::fs::read(&path).unwrap()
    })
});

#[derive(Arbitrary, Debug)]
struct Damage {
    kind: u8,
    mends_checksums: bool,
    cut: Option<u16>,
    changes: Vec<(u16, u8)>,
}

libfuzzer_sys::fuzz_target!(|damage: Damage| {
    let whole = &FILES[usize::from(damage.kind) % FILES.len()];
    let mut file = whole.clone();
    for (place, byte) in damage.changes {
        file[usize::from(place) % whole.len()] = byte;
    }
    file.truncate(damage.cut.map_or(whole.len(), usize::from));
    if damage.mends_checksums {
        mend_checksums(&mut file);
    }
    let Ok(index) = Reader::from_bytes(&file).and_then(|reader| Index::from_reader(&reader)) else {
        assert_ne!(&file, whole);
        return;
    };
    assert!(damage.mends_checksums || &file == whole, "the damage went unnoticed");

    // The results may be wrong, but there must be neither a panic nor an endless loop.
    for pattern in ["", "A", "GATTACA", "AAAAAAAAAAAAAAAAAAAA"] {
        std::hint::black_box((index.count(pattern), index.locate(pattern)));
    }
    if let Ok(mapper) = Mapper::new(&index, Options::default().max_errors(2).report(Report::All)) {
        let reads = Reads::new(Input::new("reads", READS.as_bytes())).unwrap();
        let _ = Pipeline::new(&mapper).threads(1).run(reads, std::io::sink());
    }
});

/// Follows `docs/index-format.md` for as long as the file does.
fn mend_checksums(file: &mut [u8]) -> Option<()> {
    let number = |file: &[u8], at: usize| {
        let number = u64::from_le_bytes(*file.get(at..)?.first_chunk()?);
        (number <= file.len() as u64).then_some(number as usize)
    };
    let head_len = number(file, 16)?;
    let mut at = 40 + number(file, 32)?;
    let (sections, mut start) = (number(file, at)?, head_len);
    at += 8;
    for _ in 0..sections {
        at += 8 + number(file, at)?;
        let end = start + number(file, at)?.next_multiple_of(64);
        let checksum = crc32fast::hash(file.get(start..end)?);
        file.get_mut(at + 8..at + 12)?.copy_from_slice(&checksum.to_le_bytes());
        (at, start) = (at + 12, end);
    }
    let checksum = crc32fast::hash(&[file.get(..12)?, file.get(16..head_len)?].concat());
    file[12..16].copy_from_slice(&checksum.to_le_bytes());
    Some(())
}
