use std::ops::Range;

use doocot_analysis::{Distance, Evaluation, GoldStandard, Placement, Report, Strand};
use doocot_map::{Mapper, Options};
use doocot_text::reverse_complement;
use proptest::prelude::*;

use crate::naive::{self, config, fm, random_dna, related};

/// The intervals along one strand, each with its least distance.
fn intervals(read: &[u8], text: &[u8], k: usize, distance: Distance) -> Vec<(Range<usize>, usize)> {
    let landscape = naive::landscape(read, text, distance);
    let start = |end: usize| {
        (0..=end).find(|&start| {
            naive::between(read, &text[start..end], distance) == Some(landscape[end])
        })
    };
    let runs = naive::runs(&landscape, k);
    let joined = runs.chunk_by(|a, b| start(a.end - 1) == start(b.start));
    let ends = joined.map(|runs| runs[0].start..runs[runs.len() - 1].end);
    ends.map(|ends| (ends.clone(), *landscape[ends].iter().min().unwrap())).collect()
}

proptest! {
    #![proptest_config(config(150))]

    #[test]
    fn gold_intervals_are_those_of_the_matrix_and_the_mapper_finds_them(
        strings in related(3..6, 3, 24), percent in 0_usize..30, distance in naive::distance(),
    ) {
        let reads: Vec<&[u8]> = strings[..2].iter().map(|read| &read[..read.len().min(18)]).collect();
        let (sequences, index) = (&strings[2..], fm(&strings[2..]));
        let gold = GoldStandard::new(&index, reads.iter().copied(), percent as f64, distance)?;
        for (number, read) in reads.iter().enumerate().filter(|(_, read)| !read.is_empty()) {
            let (k, mut expected) = (read.len() * percent / 100, Vec::new());
            for (sequence, text) in sequences.iter().enumerate() {
                for (ends, errors) in intervals(read, text, k, distance) {
                    expected.push((sequence, Strand::Forward, ends, errors));
                }
                for (ends, errors) in intervals(read, &reverse_complement(text), k, distance).into_iter().rev() {
                    let mirrored = text.len() + 1 - ends.end..text.len() + 1 - ends.start;
                    expected.push((sequence, Strand::Reverse, mirrored, errors));
                }
            }
            let found = gold.intervals(number).iter().map(|at| (at.sequence(), at.strand(), at.ends(), at.errors()));
            prop_assert_eq!(Vec::from_iter(found), expected);
        }
        for report in [Report::All, Report::AllBest, Report::AnyBest, Report::Strata(1)] {
            let options = Options::new().error_percent(percent as f64).distance(distance).report(report);
            let mut evaluation = Evaluation::new(&gold);
            for (read, mapping) in Mapper::new(&index, options)?.map_batch(reads.iter().copied())?.iter().enumerate() {
                mapping.locations().for_each(|location| evaluation.add(read, location));
            }
            prop_assert_eq!((evaluation.score(report), evaluation.invalid_count()), (100.0, 0));
        }
    }
}

/// Read `a` lies at 0 and 40 exactly and at 80 with one error, and `b` at 120 in reverse.
fn case() -> (doocot_fm::FmIndex, [Vec<u8>; 2]) {
    let [a, b] = [1, 2].map(|seed| random_dna(seed, 40));
    let near = [&a[..20], b"N", &a[21..]].concat();
    (fm(&[[&a[..], &a, &near, &reverse_complement(&b)].concat()]), [a, b])
}

#[test]
fn a_read_earns_a_share_for_each_interval() {
    let (index, [a, b]) = case();
    let gold =
        GoldStandard::new(&index, [&a, &b, &random_dna(3, 40)], 5.0, Distance::Edit).unwrap();
    let mut evaluation = Evaluation::new(&gold);
    for (read, range) in
        [(0, 0..40), (0, 1..41), (0, 80..120), (0, 40..70), (1, 120..160), (2, 0..40)]
    {
        evaluation.add(read, Placement::new(0, range, Strand::Forward));
    }
    let scores =
        [Report::All, Report::AllBest, Report::AnyBest].map(|mode| evaluation.score(mode).round());
    assert_eq!(scores, [33.0, 25.0, 50.0]);
    assert_eq!((evaluation.found_count(), evaluation.invalid_count()), (2, 3));
}

#[cfg(feature = "io")]
#[test]
fn files_are_scored_by_name_and_mate() {
    use doocot_analysis::{Accuracy, AnalysisError, TextIndex};
    use doocot_io::{Input, Reads, SamReader};

    let input = |content: String| Input::new("file", std::io::Cursor::new(content));
    let sam = |records: &[(&str, u16, &str, usize)]| {
        let line = |(name, flags, on, at): &(_, _, _, _)| {
            format!("{name}\t{flags}\t{on}\t{at}\t9\t40M\t*\t0\t0\t*\t*\n")
        };
        SamReader::new(input(records.iter().map(line).collect())).unwrap()
    };
    let (index, reads) = case();
    let [a, b] = reads.map(|read| String::from_utf8(read).unwrap());
    let pair = Reads::interleaved(input(format!(">p/1\n{a}\n>p/2\n{b}\n"))).unwrap();
    let gold = GoldStandard::from_reads(&index, pair, 5.0, Distance::Edit).unwrap();
    let mapped = [
        ("p", 0x91, "0", 121),
        ("p", 0x41, "0", 1),
        ("p/1", 0x100, "0", 41),
        ("p", 0x841, "0", 81),
        ("u", 4, "*", 0),
    ];
    let mut evaluation = Evaluation::new(&gold);
    evaluation.add_sam(sam(&mapped)).unwrap();
    assert_eq!((evaluation.score(Report::AllBest), evaluation.found_count()), (100.0, 3));
    assert!(matches!(
        evaluation.add_sam(sam(&[("x", 0, "0", 1)])),
        Err(AnalysisError::UnknownRead(_))
    ));
    assert!(matches!(
        evaluation.add_sam(sam(&[("p", 0, "Y", 1)])),
        Err(AnalysisError::UnknownSequence(_))
    ));

    let accuracy = |origins: &[_]| Accuracy::from_sam(index.text(), sam(origins), sam(&mapped), 2);
    let found = accuracy(&[("p", 0x41, "0", 81), ("p", 0x91, "0", 123)]).unwrap();
    assert_eq!((found.recall(), found.precision()), (50.0, 100.0));
    assert!(matches!(accuracy(&[("p", 0, "0", 1); 2]), Err(AnalysisError::DuplicateRead(_))));
}
