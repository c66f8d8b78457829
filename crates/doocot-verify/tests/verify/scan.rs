use doocot_store::cpu::InstructionSet;
use doocot_verify::{Alphabet, Distance, MatchEnd, Myers, Scanner, Strand, Symbol, Text};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::naive::{EVERY_DIAGONAL, alphabets, cases, last_row, letters, related, within};

type Found = (usize, Strand, usize);

fn parts(hit: MatchEnd) -> Found {
    (hit.end(), hit.strand(), hit.errors())
}

fn mismatches(alphabet: Alphabet, pattern: &[Symbol], text: &[Symbol]) -> Vec<usize> {
    let differ = |&(&a, &b): &(&Symbol, &Symbol)| !alphabet.matches(a, b);
    let at = |start: usize| pattern.iter().zip(&text[start..]).filter(differ).count();
    (0..=text.len()).map(|end| end.checked_sub(pattern.len()).map_or(usize::MAX, at)).collect()
}

/// The hits on both strands, by the plain algorithms.
fn expected(
    alphabet: Alphabet,
    pattern: &[u8],
    text: &[u8],
    distance: Distance,
    limit: usize,
) -> Vec<Found> {
    let mut patterns = vec![(Strand::Forward, pattern.to_vec())];
    if alphabet == Alphabet::Dna {
        patterns.push((Strand::Reverse, doocot_text::reverse_complement(pattern)));
    }
    let (text, mut hits) = (alphabet.encode_all(text), Vec::new());
    for (strand, pattern) in patterns {
        let pattern = alphabet.encode_all(pattern);
        let row = match distance {
            Distance::Edit => last_row(alphabet, &pattern, &text, EVERY_DIAGONAL, true),
            Distance::Hamming => mismatches(alphabet, &pattern, &text),
        };
        hits.extend(within(row, limit).into_iter().map(|(end, errors)| (end, strand, errors)));
    }
    hits.sort();
    hits
}

fn distances() -> impl Strategy<Value = Distance> {
    prop_oneof![2 => Just(Distance::Edit), 1 => Just(Distance::Hamming)]
}

fn limits() -> impl Strategy<Value = usize> {
    prop_oneof![8 => 0..12_usize, 3 => 0..100_usize, 1 => Just(usize::MAX)]
}

proptest! {
    #![proptest_config(cases(300))]

    #[test]
    fn scans_of_letters_find_every_end(
        alphabet in alphabets(), (pattern, text) in prop_oneof![related(30, 900), related(200, 900)],
        distance in distances(), limit in limits(),
    ) {
        let scanner = Scanner::new(alphabet, &pattern, limit).distance(distance).both_strands(true);
        let expected = expected(alphabet, &pattern, &text, distance, limit);
        for set in InstructionSet::available() {
            prop_assert_eq!(&set.scope(|| scanner.scan(&text).map(parts).collect::<Vec<_>>()), &expected);
        }
        for hit in scanner.scan(&text).step_by(expected.len() / 5 + 1) {
            let alignment = scanner.align(&text, hit).unwrap();
            prop_assert_eq!((alignment.text_range().end, alignment.errors()), (hit.end(), hit.errors()));
            prop_assert!(hit.end() == 0 || scanner.align(&text[..hit.end() - 1], hit).is_none());
        }
    }

    #[test]
    fn scans_of_texts_keep_to_sequences_and_range(
        alphabet in alphabets(), stored in alphabets(), pattern in letters(12),
        sequences in vec(letters(200), 0..5), distance in distances(), limit in 0..4_usize,
        (start, end) in (0..200_usize, 0..900_usize),
    ) {
        let text = Text::from_sequences(stored, &sequences);
        let scanner = Scanner::new(alphabet, &pattern, limit).distance(distance).both_strands(true);
        for (hits, range) in [(scanner.scan_text(&text), 0..text.len()), (scanner.scan_range(&text, start..end), start..end)] {
            let mut all = Vec::new();
            for sequence in (0..sequences.len()).map(|number| text.range(number)) {
                let (start, end) = (sequence.start.max(range.start), sequence.end.min(range.end));
                if start <= end {
                    let hits = expected(alphabet, &pattern, &text.letters(start..end), distance, limit);
                    all.extend(hits.into_iter().map(|(end, strand, errors)| (start + end, strand, errors)));
                }
            }
            prop_assert_eq!(hits.map(parts).collect::<Vec<_>>(), all);
        }
        for hit in scanner.scan_text(&text).take(20) {
            let alignment = scanner.align_in_text(&text, hit).unwrap();
            let [first, last] = [alignment.text_range().start, hit.end()].map(|o| text.position(o).sequence());
            prop_assert_eq!((first, alignment.errors()), (last, hit.errors()));
        }
    }
}

proptest! {
    #![proptest_config(cases(24))]

    /// Copies lie all over a text of several stretches, and so on the borders of lanes too.
    #[test]
    fn long_texts_lose_nothing_between_lanes(
        (pattern, copy) in related(150, 0), filler in vec(0..4_usize, 1..3000), limit in 0..14_usize,
    ) {
        let unit = [copy, filler.iter().map(|&base| b"ACGT"[base]).collect()].concat();
        let letters: Vec<_> = unit.into_iter().cycle().take(140_000).collect();
        let (text, symbols) = (Text::dna(&letters), Alphabet::Dna.encode_all(&letters));
        let myers = Myers::new(Alphabet::Dna, &pattern);
        let mut by_edits = Vec::new();
        myers.ends(&symbols, limit, |end, errors| by_edits.push((end, errors)));
        let by_mismatches = within(mismatches(Alphabet::Dna, myers.symbols(), &symbols), limit);
        for (distance, expected) in [(Distance::Edit, by_edits), (Distance::Hamming, by_mismatches)] {
            let scanner = Scanner::new(Alphabet::Dna, &pattern, limit).distance(distance);
            for hits in [scanner.scan(&letters), scanner.scan_text(&text)] {
                prop_assert!(hits.map(|hit| (hit.end(), hit.errors())).eq(expected.iter().copied()));
            }
        }
    }
}
