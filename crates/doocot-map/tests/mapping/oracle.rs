//! The guarantee, checked by plain dynamic programming that shares no code with the mapper.

use std::ops::RangeInclusive;

use doocot_map::{Distance, Location, Mapping, Operation, Report, Strand};

/// What a mapping is held to.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Promise {
    pub(crate) max_errors: usize,
    pub(crate) distance: Distance,
    pub(crate) report: Report,
}

/// Errors, gaps and bases in gaps: the order in which alignments are preferred.
type Cost = (usize, usize, usize);

#[derive(Debug)]
struct Run {
    sequence: usize,
    strand: Strand,
    /// Counted along the strand.
    ends: RangeInclusive<usize>,
    best: Cost,
}

fn normal(letters: &[u8]) -> Vec<u8> {
    let base = |letter: &u8| match letter.to_ascii_uppercase() {
        b'U' => b'T',
        base @ (b'A' | b'C' | b'G' | b'T') => base,
        _ => b'N',
    };
    letters.iter().map(base).collect()
}

fn along(strand: Strand, bases: &[u8]) -> Vec<u8> {
    let complement =
        |base: &u8| b"ACGTN".iter().position(|known| known == base).map_or(b'N', |i| b"TGCAN"[i]);
    if strand == Strand::Forward {
        bases.to_vec()
    } else {
        bases.iter().rev().map(complement).collect()
    }
}

fn differ(a: u8, b: u8) -> usize {
    usize::from(a != b || a == b'N')
}

/// The best cost of the whole read for each end from 1 on.
fn costs_by_end(read: &[u8], text: &[u8], distance: Distance) -> Vec<Cost> {
    const FAR: Cost = (usize::MAX / 2, 0, 0);
    if distance == Distance::Hamming {
        let at = |start: usize| {
            (read.iter().zip(&text[start..]).map(|(&a, &b)| differ(a, b)).sum(), 0, 0)
        };
        return (1..=text.len()).map(|end| end.checked_sub(read.len()).map_or(FAR, at)).collect();
    }
    let gap = |open: Cost, any: Cost| {
        (open.0 + 1, open.1, open.2 + 1).min((any.0 + 1, any.1 + 1, any.2 + 1))
    };
    let mut above = vec![((0, 0, 0), FAR); text.len() + 1];
    for &base in read {
        let first = gap(above[0].1, above[0].0);
        let (mut row, mut deletion) = (vec![(first, first)], FAR);
        for (j, &other) in text.iter().enumerate() {
            let (diagonal, insertion) = (above[j].0, gap(above[j + 1].1, above[j + 1].0));
            deletion = gap(deletion, row[j].0);
            row.push((
                (diagonal.0 + differ(base, other), diagonal.1, diagonal.2)
                    .min(insertion)
                    .min(deletion),
                insertion,
            ));
        }
        above = row;
    }
    above[1..].iter().map(|cell| cell.0).collect()
}

/// For each end from 1 on: the least errors with the read's last base against the text, and the
/// first start that has them.
fn facing_by_end(read: &[u8], text: &[u8]) -> Vec<(usize, usize)> {
    let plus = |(errors, start): (usize, usize), more: usize| (errors + more, start);
    let mut above: Vec<_> = (0..=text.len()).map(|start| (0, start)).collect();
    let mut facing = Vec::new();
    for &base in read {
        facing = text
            .iter()
            .zip(&above)
            .map(|(&other, &cell)| plus(cell, differ(base, other)))
            .collect();
        let mut row = vec![plus(above[0], 1)];
        (0..text.len()).for_each(|j| row.push(facing[j].min(plus(above[j + 1].min(row[j]), 1))));
        above = row;
    }
    facing
}

/// The ends between two firm ones whose matches start at different bases.
fn clefts(read: &[u8], text: &[u8], max_errors: usize) -> Vec<usize> {
    let firm =
        (1..).zip(facing_by_end(read, text)).filter(|(_, (errors, _))| *errors <= max_errors);
    let pairs = firm.clone().zip(firm.skip(1));
    pairs.filter(|((_, a), (_, b))| a.1 != b.1).flat_map(|((a, _), (b, _))| a + 1..b).collect()
}

fn runs(sequences: &[Vec<u8>], read: &[u8], promise: Promise) -> Vec<Run> {
    let mut runs: Vec<Run> = Vec::new();
    if read.iter().all(|&base| base == b'N') {
        return runs;
    }
    for (sequence, bases) in sequences.iter().enumerate() {
        for strand in Strand::BOTH {
            let (text, mut is_open) = (along(strand, bases), false);
            let costs = costs_by_end(read, &text, promise.distance);
            let is_near = |end: &usize| costs[end - 1].0 <= promise.max_errors.min(read.len());
            let clefts = match promise.distance {
                Distance::Edit => clefts(read, &text, promise.max_errors),
                Distance::Hamming => Vec::new(),
            };
            // Only a cleft within one run counts.
            let stretches = clefts.chunk_by(|a, b| a + 1 == *b);
            let cuts =
                stretches.filter(|ends| ends.iter().all(is_near)).collect::<Vec<_>>().concat();
            for (end, &cost) in (1..).zip(&costs) {
                let is_within = is_near(&end) && !cuts.contains(&end);
                match runs.last_mut() {
                    Some(run) if is_within && is_open => {
                        (run.ends, run.best) = (*run.ends.start()..=end, run.best.min(cost))
                    }
                    _ if is_within => {
                        runs.push(Run { sequence, strand, ends: end..=end, best: cost })
                    }
                    _ => {}
                }
                is_open = is_within && promise.distance == Distance::Edit;
            }
        }
    }
    runs
}

/// The cost of a reported alignment, after checking its shape.
fn replay(sequence: &[u8], read: &[u8], location: Location<'_>) -> Cost {
    let read = along(location.strand(), read);
    let (mut i, mut j, mut cost) = (0, location.position().offset(), (0, 0, 0));
    for (number, run) in location.cigar().iter().enumerate() {
        let len = run.len();
        assert!(len > 0 && run.operation() != Operation::SoftClip, "{location}");
        if run.operation() == Operation::Match {
            cost.0 +=
                (0..len).map(|step| differ(read[i + step], sequence[j + step])).sum::<usize>();
            (i, j) = (i + len, j + len);
            continue;
        }
        let (next_i, next_j) =
            if run.operation() == Operation::Insertion { (i + len, j) } else { (i, j + len) };
        if number > 0 && location.cigar()[number - 1].operation() == Operation::Match {
            let moved = differ(read[next_i - 1], sequence[next_j - 1]);
            assert!(
                moved > differ(read[i - 1], sequence[j - 1]),
                "a gap of {location} could move left"
            );
        }
        (i, j, cost) = (next_i, next_j, (cost.0 + len, cost.1 + 1, cost.2 + len));
    }
    assert_eq!((i, j, cost.0), (read.len(), location.range().end, location.errors()), "{location}");
    cost
}

/// Panics unless the mapping is just what is promised. A mate may also have one more location, as
/// its primary one.
pub(crate) fn check(
    sequences: &[Vec<u8>],
    read: &[u8],
    promise: Promise,
    mapping: &Mapping,
    is_mate: bool,
) {
    let (sequences, read): (Vec<_>, _) =
        (sequences.iter().map(|letters| normal(letters)).collect(), normal(read));
    let runs = runs(&sequences, &read, promise);
    let least = runs.iter().map(|run| run.best.0).min().unwrap_or(0);
    let count = |errors: usize| runs.iter().filter(|run| run.best.0 == errors).count();
    assert_eq!(
        (mapping.best_count(), mapping.next_count()),
        (count(least), count(least + 1)),
        "{runs:?}"
    );

    let highest = match promise.report {
        Report::All => usize::MAX,
        Report::Strata(strata) => least + strata,
        _ => least,
    };
    let mut reported = Vec::new();
    for (number, location) in mapping.locations().enumerate() {
        let (sequence, strand) = (location.position().sequence(), location.strand());
        let cost = replay(&sequences[sequence], &read, location);
        if is_mate && number == 0 && cost.0 > highest {
            assert!(cost.0 <= promise.max_errors);
            continue;
        }
        let end = match strand {
            Strand::Forward => location.range().end,
            Strand::Reverse => sequences[sequence].len() - location.position().offset(),
        };
        let run = runs.iter().position(|run| {
            (run.sequence, run.strand) == (sequence, strand) && run.ends.contains(&end)
        });
        let run = run.unwrap_or_else(|| panic!("{location} is in none of {runs:?}"));
        assert_eq!(cost, runs[run].best, "{location} is not the best of its run");
        assert!(
            cost.0 <= highest && (is_mate || number > 0 || cost.0 == least),
            "{location} is too poor"
        );
        reported.push(run);
    }
    if promise.report == Report::AnyBest {
        assert_eq!(reported.len(), runs.len().min(1));
    } else {
        reported.sort_unstable();
        let wanted: Vec<usize> =
            (0..runs.len()).filter(|&run| runs[run].best.0 <= highest).collect();
        assert_eq!(reported, wanted, "{runs:?}");
    }
}
