//! Times each analysis beside a peer or a baseline, at one and at ten times the input.
//!
//! `cargo bench --bench analysis --features analysis [-- CASE]` runs each case and size in a
//! process of its own, so that the peak memory is that case's. Mappability is timed through the
//! `doocot` command.

use std::process::{Command, Stdio};
use std::time::Instant;

use doocot_analysis::{
    Alphabet, Blast, BwtSw, Dictionary, Distance, Evaluation, GoldStandard, IndexedDictionary,
    OverlapSearch, Report, Scoring, SubstitutionMatrix, Swift, Text,
};
use doocot_benches::{data, random, sequences};
use doocot_fm::FmIndex;
use doocot_io::{Reads, Reference, SamReader};
use doocot_suffix::QGramIndex;
use doocot_verify::{AlignMode, Aligner, Myers};

type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;
type Random<'a> = &'a mut dyn FnMut(usize) -> usize;
type Case = fn(usize, Random<'_>) -> Result;

const CASES: [(&str, Case); 6] = [
    ("barcodes", |scale, random| dictionary(100_000 * scale, 16, 1, random)),
    ("long-words", |scale, random| dictionary(20_000 * scale, 60, 4, random)),
    ("overlaps", overlaps),
    ("swift", swift),
    ("bwt-sw", bwt_sw),
    ("blast", blast),
];

fn main() -> Result {
    let arguments: Vec<String> =
        std::env::args().skip(1).filter(|word| word != "--bench").collect();
    let case = |name: &str| CASES.iter().find(|case| case.0 == name).ok_or("there is no such case");
    match &Vec::from_iter(arguments.iter().map(String::as_str))[..] {
        ["rabema", mapped] => rabema(mapped),
        [name, scale] => {
            println!("{name}, {scale} times the input");
            case(name)?.1(scale.parse()?, &mut random(1))
        }
        [name] => at_both_sizes(case(name)?.0),
        _ => CASES.iter().try_for_each(|case| at_both_sizes(case.0)),
    }
}

fn at_both_sizes(name: &str) -> Result {
    for scale in ["1", "10"] {
        let status = Command::new(std::env::current_exe()?).args([name, scale]).status()?;
        status.success().then_some(()).ok_or("a case failed")?;
    }
    Ok(())
}

/// Prints the time for each of `count` items, and the process's peak memory so far.
fn time<T>(label: &str, count: usize, work: impl FnOnce() -> T) -> T {
    let start = Instant::now();
    let result = std::hint::black_box(work());
    let each = start.elapsed() / count as u32;
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).unwrap_or("unknown");
    println!("  {label:<28}{each:>12.2?}, peak {}", peak.trim());
    result
}

fn letters(from: &[u8], len: usize, random: Random<'_>) -> Vec<u8> {
    (0..len).map(|_| from[random(from.len())]).collect()
}

/// Makes this many random edits, of which a fifth are gaps.
fn mutate(word: &[u8], edits: usize, from: &[u8], random: Random<'_>) -> Vec<u8> {
    let mut word = word.to_vec();
    for _ in 0..edits {
        let (at, letter) = (random(word.len()), from[random(from.len())]);
        match random(10) {
            0 => word.insert(at, letter),
            1 => drop(word.remove(at)),
            _ => word[at] = letter,
        }
    }
    word
}

fn sample(text: &[u8], len: usize, edits: usize, from: &[u8], random: Random<'_>) -> Vec<u8> {
    mutate(&text[random(text.len() - len)..][..len], edits, from, random)
}

fn genome(len: usize) -> Vec<u8> {
    sequences("ecoli.fa")[0][..len].to_vec()
}

/// `analysis rabema MAPPED.sam` scores a mapper's output for noisy100.
fn rabema(mapped: &str) -> Result {
    let text = Reference::open(data("human.fa"))?.into_text();
    let index = time("index", 1, || FmIndex::new(text));
    let reads = Reads::open(data("noisy100.fq"))?;
    let gold =
        time("gold standard", 1, || GoldStandard::from_reads(&index, reads, 5.0, Distance::Edit))?;
    let (mut evaluation, records) = (Evaluation::new(&gold), SamReader::open(mapped)?);
    time("evaluation", 1, || evaluation.add_sam(records))?;
    let (found, invalid) = (evaluation.found_count(), evaluation.invalid_count());
    println!("  {found} of {} intervals found, {invalid} records invalid", gold.interval_count());
    for category in [Report::All, Report::AllBest, Report::AnyBest] {
        println!("  {category}: {:.4}", evaluation.score(category));
    }
    Ok(())
}

fn dictionary(count: usize, len: usize, k: usize, random: Random<'_>) -> Result {
    let words: Vec<_> = (0..count).map(|_| letters(b"ACGT", len, random)).collect();
    let patterns: Vec<_> =
        (0..20_000 / k.pow(3)).map(|_| mutate(&words[random(count)], k, b"ACGT", random)).collect();
    let [mut by_filter, mut by_trie, mut by_scan] = [const { Vec::new() }; 3];

    let index = time("index", 1, || FmIndex::new(Text::from_sequences(Alphabet::Dna, &words)));
    time("filter, a pattern", patterns.len(), || {
        IndexedDictionary::new(&index).search_batch(
            &patterns,
            k,
            Distance::Edit,
            |pattern, near| by_filter.push((pattern, near.word())),
        )
    })?;
    drop(index);
    let trie = time("trie", 1, || Dictionary::new(Alphabet::Dna, &words));
    time("trie, a pattern", patterns.len(), || {
        trie.search_batch(&patterns, k, Distance::Edit, |pattern, near| {
            by_trie.push((pattern, near.word()))
        });
    });
    if k == 1 {
        time("nearest by Hamming distance", patterns.len(), || {
            trie.nearest_batch(&patterns, k, Distance::Hamming)
        });
    }
    let list = Alphabet::Dna.encode_all(words.concat());
    time("Myers scan, a pattern", 5, || {
        for (number, pattern) in patterns[..5].iter().enumerate() {
            let myers = Myers::new(Alphabet::Dna, pattern);
            let near = list
                .chunks(len)
                .enumerate()
                .filter(|(_, word)| myers.distance_within(word, k).is_some());
            by_scan.extend(near.map(|(word, _)| (number, word)));
        }
    });
    by_filter.sort_unstable();
    by_trie.sort_unstable();
    assert!(by_filter == by_trie && by_trie.starts_with(&by_scan));
    Ok(())
}

/// Reads of 100 bases with one edit each, at tenfold coverage. The baseline tries all pairs.
fn overlaps(scale: usize, random: Random<'_>) -> Result {
    let (genome, count) = (genome(100_000 * scale), 10_000 * scale);
    let reads: Vec<_> = (0..count).map(|_| sample(&genome, 100, 1, b"ACGT", random)).collect();
    let index = time("index", 1, || FmIndex::new(Text::from_sequences(Alphabet::Dna, &reads)));
    for percent in [0.0, 5.0] {
        let (search, mut found) = (OverlapSearch::new(40).error_percent(percent), 0);
        time(&format!("{percent}% edits, a read"), count, || {
            search.search(&index, |_| found += 1)
        })?;
        println!("  {found} overlaps");
    }
    let encoded: Vec<_> = reads.iter().map(|read| Alphabet::Dna.encode_all(read)).collect();
    time("Myers on all pairs, a read", 5, || {
        let mut ends = 0;
        for myers in reads[..5].iter().map(|read| Myers::new(Alphabet::Dna, &read[..40])) {
            encoded.iter().for_each(|other| myers.ends(other, 5, |_, _| ends += 1));
        }
        ends
    });
    Ok(())
}

/// A random pattern as long as the text, with a part of the text, 3% edited, every 2,000 bases.
fn swift(scale: usize, random: Random<'_>) -> Result {
    let genome = genome(400_000 * scale);
    let part =
        |_| [letters(b"ACGT", 1800, random), sample(&genome, 200, 6, b"ACGT", random)].concat();
    let pattern: Vec<u8> = (0..200 * scale).flat_map(part).collect();
    let mut found = 0;
    time("index and search", 1, || {
        Swift::new(100, 5.0).search(&FmIndex::new(Text::dna(&genome)), &pattern, |_| found += 1)
    })?;
    println!("  {found} matches");

    let folder = std::env::temp_dir().join(format!("doocot-stellar-{}", std::process::id()));
    std::fs::create_dir(&folder)?;
    std::fs::write(folder.join("text.fa"), [b">text\n", &genome[..], b"\n"].concat())?;
    std::fs::write(folder.join("pattern.fa"), [b">pattern\n", &pattern[..], b"\n"].concat())?;
    let mut stellar = Command::new("/usr/bin/time");
    stellar.args(["-f", "  Stellar %e s, peak %M kB", "stellar", "-e", "0.05", "-l", "100"]);
    // By default it keeps only 50 matches for a pattern.
    stellar.args(["-n", "1000000", "-s", "1000000", "-o", "out.gff", "text.fa", "pattern.fa"]);
    let status = stellar.current_dir(&folder).stdout(Stdio::null()).status();
    match std::fs::read_to_string(folder.join("out.gff")) {
        Ok(matches) => println!("  {} matches", matches.lines().count()),
        Err(_) => println!("  Stellar did not run: {status:?}"),
    }
    Ok(std::fs::remove_dir_all(folder)?)
}

/// Patterns of 1,000 bases, of which 200 come from the text with 5% edits.
fn bwt_sw(scale: usize, random: Random<'_>) -> Result {
    let genome = genome(400_000 * scale);
    let pattern =
        |_| [letters(b"ACGT", 800, random), sample(&genome, 200, 10, b"ACGT", random)].concat();
    let patterns: Vec<_> = (0..10).map(pattern).collect();
    let scoring = Scoring::affine(SubstitutionMatrix::uniform(Alphabet::Dna, 1, -3), 5, 2);
    let index = time("index", 1, || FmIndex::new(Text::dna(&genome)));
    let (search, mut found) = (BwtSw::new(scoring.clone(), 30), 0);
    time("both strands, a pattern", patterns.len(), || {
        patterns.iter().try_for_each(|pattern| search.search(&index, pattern, |_| found += 1))
    })?;
    println!("  {found} matches");
    let mut aligner = Aligner::new(scoring, AlignMode::Local);
    time("whole matrix, one strand", 1, || {
        genome.chunks(4000).try_for_each(|part| aligner.align(&patterns[0], part).map(drop))
    })?;
    Ok(())
}

/// Random proteins of 300 residues. A pattern is one of them after 150 edits.
fn blast(scale: usize, random: Random<'_>) -> Result {
    const RESIDUES: &[u8] = b"ACDEFGHIKLMNPQRSTVWY";
    let proteins: Vec<_> = (0..1000 * scale).map(|_| letters(RESIDUES, 300, random)).collect();
    let patterns: Vec<_> =
        proteins[..10].iter().map(|own| mutate(own, 150, RESIDUES, random)).collect();
    let scoring = Scoring::affine(SubstitutionMatrix::blosum62(), 11, 1);
    let index =
        time("index", 1, || QGramIndex::new(Text::from_sequences(Alphabet::Protein, &proteins)));
    let (search, mut found) = (Blast::new(scoring.clone(), 100), 0);
    time("a pattern", patterns.len(), || {
        patterns.iter().try_for_each(|pattern| search.search(&index, pattern, |_| found += 1))
    })?;
    println!("  {found} matches");
    let mut aligner = Aligner::new(scoring, AlignMode::Local);
    time("whole matrix, a pattern", 1, || {
        proteins.iter().try_for_each(|protein| aligner.align(&patterns[0], protein).map(drop))
    })?;
    Ok(())
}
