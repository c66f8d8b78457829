//! The mapper against plain dynamic programming, on every index, filter, distance and mode.
#![no_main]

#[path = "../../crates/doocot-map/tests/mapping/oracle.rs"]
mod oracle;

use doocot::map::FilterKind;
use doocot::text::reverse_complement;
use doocot::{Alphabet, Distance, Index, IndexKind, Mapper, Options, Report, Text};
use libfuzzer_sys::arbitrary::{self, Arbitrary};

const FILTERS: [&str; 5] = ["auto", "pigeonhole", "pex", "approximate", "qgram"];
/// Keeps the oracle's quadratic time short.
const MAX_SEQUENCE_LEN: usize = 400;

#[derive(Arbitrary, Debug)]
struct Case {
    kind: u8,
    filter: u8,
    is_hamming: bool,
    report: u8,
    max_errors: u8,
    reads: [Excerpt; 2],
    pieces: Vec<Piece>,
}

/// The genome is grown from these, because random letters would have no repeats.
#[derive(Arbitrary, Debug)]
enum Piece {
    Bases(u32),
    Letter(u8),
    /// A copy of earlier letters, which is a tandem repeat if it overlaps itself.
    Copy {
        back: u8,
        len: u8,
    },
    NextSequence,
}

/// A read: part of the joined sequences, so that it may cross their ends, with some edits.
#[derive(Arbitrary, Debug)]
struct Excerpt {
    start: u16,
    len: u8,
    is_reverse: bool,
    edits: Vec<(u8, Edit)>,
}

#[derive(Arbitrary, Debug)]
enum Edit {
    Replace(u8),
    Insert(u8),
    Delete,
}

fn letter(code: u8) -> u8 {
    b"ACGTACGTNRau"[usize::from(code) % 12]
}

/// All letters, and the sequences that they are cut into.
fn genome(pieces: &[Piece]) -> (Vec<u8>, Vec<Vec<u8>>) {
    let (mut letters, mut bounds) = (Vec::new(), vec![0]);
    for piece in pieces.iter().take(64) {
        match *piece {
            Piece::Bases(bits) => {
                letters.extend((0..16).map(|i| letter((bits >> (2 * i) & 3) as u8)))
            }
            Piece::Letter(code) => letters.push(letter(code)),
            Piece::Copy { back, len } if !letters.is_empty() => {
                let back = usize::from(back) % letters.len() + 1;
                (0..len).for_each(|_| letters.push(letters[letters.len() - back]));
            }
            _ => bounds.push(letters.len()),
        }
        letters.truncate(MAX_SEQUENCE_LEN);
    }
    bounds.push(letters.len());
    let sequences = bounds.windows(2).map(|two| letters[two[0]..two[1]].to_vec()).collect();
    (letters, sequences)
}

fn read(excerpt: &Excerpt, letters: &[u8]) -> Vec<u8> {
    let start = usize::from(excerpt.start) % (letters.len() + 1);
    let mut read: Vec<u8> = letters[start..].iter().copied().take(excerpt.len.into()).collect();
    for (place, edit) in excerpt.edits.iter().take(20) {
        let place = usize::from(*place) % (read.len() + 1);
        match *edit {
            Edit::Insert(code) => read.insert(place, letter(code)),
            _ if place == read.len() => {}
            Edit::Replace(code) => read[place] = letter(code),
            Edit::Delete => drop(read.remove(place)),
        }
    }
    if excerpt.is_reverse { reverse_complement(read) } else { read }
}

fn pick<T: Copy>(values: &[T], choice: u8) -> T {
    values[usize::from(choice) % values.len()]
}

libfuzzer_sys::fuzz_target!(|case: Case| {
    let (letters, sequences) = genome(&case.pieces);
    let promise = oracle::Promise {
        max_errors: usize::from(case.max_errors % 20),
        distance: if case.is_hamming { Distance::Hamming } else { Distance::Edit },
        report: pick(
            &[Report::All, Report::AllBest, Report::AnyBest, Report::Strata(1)],
            case.report,
        ),
    };
    let kind = pick(&[IndexKind::Fm, IndexKind::SuffixArray, IndexKind::QGram], case.kind);
    let filter: FilterKind = pick(&FILTERS, case.filter).parse().unwrap();

    let index = Index::builder().kind(kind).build(Text::from_sequences(Alphabet::Dna, &sequences));
    let options = Options::new()
        .max_errors(promise.max_errors)
        .distance(promise.distance)
        .report(promise.report);
    let mapper = Mapper::new(&index, options).unwrap().with_filter(filter);
    let reads = case.reads.each_ref().map(|excerpt| read(excerpt, &letters));
    for (read, mapping) in reads.iter().zip(mapper.map_batch(&reads).unwrap()) {
        oracle::check(&sequences, read, promise, &mapping, false);
    }
});
