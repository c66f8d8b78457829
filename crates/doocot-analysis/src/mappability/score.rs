//! Mappability as a mapper sees it, from simulated reads.

use std::ops::Range;

use doocot_map::{Filter, MAX_READ_LEN, Mapper, Mapping, Read};
use doocot_text::{Alphabet, Position, Strand, Symbol, Text, reverse_complement};
use doocot_trie::TextIndex;

use super::covering_means;
use crate::error::{check_count, check_range};
use crate::{AnalysisError, Placement, tasks};

const BATCH: usize = 1 << 10;

/// The genome mappability score: 100 times the mean probability that the reads which cover a
/// position map correctly (Lee and Schatz, "Genomic dark matter", 2012).
///
/// Reads are simulated at even distances, from either strand and with random substitutions. One
/// that the mapper puts at its origin earns the probability that its mapping quality states, and
/// any other earns 0. A read depends only on the seed and its place, so a region has the same
/// scores however it is cut up.
///
/// ```
/// use doocot_analysis::{GenomeMappabilityScore, Text};
/// use doocot_fm::FmIndex;
/// use doocot_map::{Mapper, Options};
///
/// let (repeat, unique) = ("GATTACAGGCTTCAATGCCGTAAGC", "CCATGACTTGTCGAGGTACATCGGA");
/// let index = FmIndex::new(Text::dna([repeat, repeat, unique].concat()));
/// let mapper = Mapper::new(&index, Options::new())?;
/// let scores = GenomeMappabilityScore::new(20).error_percent(0.0).scores(&mapper, 0, 0..75)?;
/// assert!(scores[0] < 55.0 && scores[70] > 99.0);
/// # Ok::<(), doocot_analysis::AnalysisError>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct GenomeMappabilityScore {
    read_len: usize,
    step: usize,
    error_percent: f64,
    seed: u64,
}

impl GenomeMappabilityScore {
    /// Simulates a read of this length at every position, with 1% substitutions.
    pub fn new(read_len: usize) -> Self {
        Self { read_len, step: 1, error_percent: 1.0, seed: 0 }
    }

    /// Starts a read only at every `step`-th position, which is that many times as fast. The last
    /// `step` − 1 positions of a sequence may then be covered by none, and score 0.
    pub fn step(self, step: usize) -> Self {
        Self { step, ..self }
    }

    /// Sets the chance of a substitution at each base. The base qualities state it.
    pub fn error_percent(self, error_percent: f64) -> Self {
        Self { error_percent, ..self }
    }

    /// Sets the seed of the random numbers.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// The score, from 0 to 100, at each of these positions of a sequence. With the `rayon` feature
    /// it runs on the current thread pool.
    ///
    /// # Errors
    ///
    /// If the positions are not in the text, the step is not from 1 to the read length, or another
    /// setting is out of range.
    pub fn scores<I: TextIndex + Sync, F: Filter + Sync>(
        &self,
        mapper: &Mapper<'_, I, F>,
        sequence: usize,
        positions: Range<usize>,
    ) -> Result<Vec<f64>, AnalysisError> {
        let (text, &Self { read_len, step, .. }) = (mapper.text(), self);
        check_count("the read length", read_len, [1, MAX_READ_LEN])?;
        check_count("the step", step, [1, read_len])?;
        check_range("the error rate in percent", self.error_percent, [0.0, 100.0])?;
        let last_sequence = text.sequence_count() as f64 - 1.0;
        check_range("the sequence's number", sequence as f64, [0.0, last_sequence])?;
        let len = text.range(sequence).len();
        check_count("the end of the positions", positions.end, [0, len])?;
        check_count("the start of the positions", positions.start, [0, positions.end])?;

        let first = positions.start.saturating_sub(read_len).div_ceil(step);
        let end = positions.end.min((len + 1).saturating_sub(read_len)).div_ceil(step);
        let phred = (-10.0 * (self.error_percent / 100.0).log10()).round().min(40.0);
        let qualities = vec![b'!' + phred as u8; read_len];
        let map = |numbers: Range<usize>| {
            let origin = |number| Position::new(sequence, (first + number) * step);
            let simulated: Vec<_> = numbers.map(|n| self.simulate(text, origin(n))).collect();
            let reads: Vec<Read<'_>> = simulated
                .iter()
                .map(|read| Read::new(&read.letters).with_name(&read.name))
                .map(|read| read.with_qualities(&qualities))
                .collect();
            let mut chances = vec![0.0; reads.len()];
            mapper.worker().map(&reads, |number, mapping| {
                let tolerance = mapper.options().max_errors_for(read_len);
                chances[number] = chance(mapping, &simulated[number].origin, tolerance);
                Ok::<_, AnalysisError>(())
            })?;
            Ok(chances)
        };
        let chances = tasks::map_ranges(end.saturating_sub(first), BATCH, map)?.concat();
        let value = |start: usize| {
            let number = start.is_multiple_of(step).then_some(start / step)?.checked_sub(first)?;
            chances.get(number).copied()
        };
        Ok(covering_means(positions, read_len, value).map(|mean| 100.0 * mean).collect())
    }

    fn simulate(&self, text: &Text, start: Position) -> Simulated {
        let offset = text.offset(start);
        let key = mix(mix(self.seed) ^ offset as u64);
        let mut letters = text.letters(offset..offset + self.read_len);
        for (place, letter) in (1..).zip(&mut letters) {
            let (random, symbol) = (mix(key.wrapping_add(place)), Alphabet::Dna.encode(*letter));
            let percentile = (random >> 32) as f64 * (100.0 / (1_u64 << 32) as f64);
            if percentile < self.error_percent && Alphabet::Dna.is_known(symbol) {
                let other = (symbol.code() + 1 + (random as u32 % 3) as u8) % 4;
                *letter = Alphabet::Dna.decode(Symbol::new(other));
            }
        }
        let strand = Strand::BOTH[(key & 1) as usize];
        if strand == Strand::Reverse {
            letters = reverse_complement(letters);
        }
        let range = start.offset()..start.offset() + self.read_len;
        let origin = Placement::new(start.sequence(), range, strand);
        Simulated { letters, name: key.to_le_bytes(), origin }
    }
}

struct Simulated {
    letters: Vec<u8>,
    /// Without one, equal reads from all copies of a repeat would go to the same copy.
    name: [u8; 8],
    origin: Placement,
}

fn chance(mapping: &Mapping, origin: &Placement, tolerance: usize) -> f64 {
    let is_right = mapping.primary().is_some_and(|found| origin.is_near(&found.into(), tolerance));
    if is_right { 1.0 - 10_f64.powf(-0.1 * f64::from(mapping.quality())) } else { 0.0 }
}

/// The output function of SplitMix64.
fn mix(value: u64) -> u64 {
    let value = value.wrapping_add(1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    let value = (value ^ (value >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    let value = (value ^ (value >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
    value ^ (value >> 31)
}
