//! Counts the locations of a very short read without listing them.
//!
//! Trimming leaves reads of a few bases, which occur millions of times. If only one exact location
//! is wanted, the index tells their number, and a short scan of the text finds one.

use doocot_text::{Alphabet, Distance, Strand, Symbol};
use doocot_trie::TextIndex;
use doocot_verify::{DnaPatterns, Scanner};

use crate::choices::mix;
use crate::{Options, Report};

/// Fewer locations are always listed.
const FEWEST: usize = 256;
/// Scanning this many bases costs as much as listing one location.
const SCANNED_PER_LOCATION: usize = 64;
/// Windows are drawn anew, or else the first location after a gap would get all reads that land in it.
const WINDOWS: usize = 32;

/// The number of a read's locations, and one of them.
pub(crate) struct Abundant {
    pub(crate) count: usize,
    pub(crate) strand: Strand,
    pub(crate) diagonal: isize,
}

impl Abundant {
    /// Whether a read is short enough to occur by chance, and the options want one exact location.
    #[inline]
    pub(crate) fn is_possible(options: &Options, len: usize, text_len: usize) -> bool {
        len <= text_len.max(1).ilog(4) as usize
            && options.report == Report::AnyBest
            && options.max_errors_for(len) == 0
    }

    /// `None` if listing the locations is cheaper. The read has only known bases.
    pub(crate) fn find(
        index: &impl TextIndex,
        options: &Options,
        patterns: &DnaPatterns,
        pattern: usize,
        hash: usize,
    ) -> Option<Self> {
        let text = index.text();
        let on =
            |strand| location_count(index, patterns.symbols(pattern, strand), options.distance);
        let counts: Vec<usize> = options.strands.iter().copied().map(on).collect();
        let count: usize = counts.iter().sum();
        if count < FEWEST || text.len() / count > SCANNED_PER_LOCATION * count {
            return None;
        }
        let side = usize::from(hash % count >= counts[0]);
        let strand = options.strands[side];
        let symbols = patterns.symbols(pattern, strand);
        let scanner = Scanner::from_symbols(Alphabet::Dna, symbols, 0).distance(Distance::Hamming);

        let window_len = symbols.len() + text.len() / counts[side];
        let starts =
            std::iter::successors(Some(hash as u64), |&hash| Some(mix(hash.wrapping_add(1))));
        let windows = starts.map(|start| start as usize % text.len()).map(|at| at..at + window_len);
        let mut windows = windows.take(WINDOWS).chain(std::iter::once(0..text.len()));
        let hit = windows.find_map(|window| scanner.scan_range(text, window).next())?;
        Some(Self { count, strand, diagonal: (hit.end() - symbols.len()) as isize })
    }
}

fn location_count(index: &impl TextIndex, symbols: &[Symbol], distance: Distance) -> usize {
    let mut letters = Alphabet::Dna.decode_all(symbols);
    let occurrences = index.count(&letters);
    // Only a homopolymer has exact matches with neighbouring ends, which are one location.
    if distance == Distance::Hamming || letters.iter().any(|&letter| letter != letters[0]) {
        return occurrences;
    }
    letters.push(letters[0]);
    occurrences.saturating_sub(index.count(&letters))
}
