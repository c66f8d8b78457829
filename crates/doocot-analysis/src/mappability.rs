//! How often each q-gram of a genome occurs.

mod blocks;
mod buckets;
mod pairs;
mod score;

use std::fmt;
use std::io::{self, BufWriter, Write};
use std::sync::Mutex;
use std::sync::atomic::AtomicU32;

use doocot_map::{MAX_ERRORS, MAX_READ_LEN};
use doocot_text::{Alphabet, Distance, Text};
use doocot_trie::TextIndex;

pub use self::score::GenomeMappabilityScore;
use crate::AnalysisError;
use crate::error::{check_alphabet, check_count};

/// The (q,k)-frequency of every position of a genome, and what follows from it.
///
/// The *frequency* of a position is the number of locations of the q-gram that starts there: on
/// both strands, within k errors, its own place included. Under Hamming distance a location is a
/// start. Under edit distance it is a whole run of neighbouring ends within k, so a copy counts
/// once however many alignments it has. N matches nothing, so a q-gram with more than k of them has
/// frequency 0. One that is its own reverse complement counts twice.
///
/// Work is shared in two ways. Under Hamming distance with q ≤ 64, each short seed is located
/// once, for all the overlapping q-grams and all the copies that hold it, and these are compared
/// with each other in SIMD lanes. Otherwise neighbouring q-grams share one search for their common
/// part, and exact copies take over the result (Pockrandt et al., "GenMap: ultra-fast computation
/// of genome mappability", 2020). The result takes four bytes a base.
///
/// ```
/// use doocot_analysis::{Distance, Mappability, Text};
/// use doocot_fm::FmIndex;
///
/// let index = FmIndex::new(Text::dna("AACAACC"));
/// let mappability = Mappability::new(&index, 3, 0, Distance::Hamming)?;
/// assert!(mappability.values(0).eq([0.5, 1.0, 1.0, 0.5, 1.0]));
///
/// let mut bedgraph = Vec::new();
/// mappability.write_bedgraph(&mut bedgraph)?;
/// assert!(bedgraph.starts_with(b"0\t0\t1\t0.5\n0\t1\t3\t1\n"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Mappability {
    text: Text,
    q: usize,
    /// By offset. It is 0 where no q-gram starts.
    frequencies: Vec<u32>,
}

/// The settings of a [`Mappability`].
#[must_use]
pub struct MappabilityBuilder<'a> {
    q: usize,
    max_errors: usize,
    distance: Distance,
    progress: Box<dyn FnMut(usize, usize) + Send + 'a>,
}

/// What the threads of one computation share.
struct Job<'a, I> {
    index: &'a I,
    q: usize,
    max_errors: usize,
    distance: Distance,
    frequencies: &'a [AtomicU32],
    /// Takes the steps that were just done, and the total.
    advance: &'a (dyn Fn(usize, usize) + Sync),
}

impl<'a> MappabilityBuilder<'a> {
    /// Sets what counts as an error. The default is edit distance, as in the mapper.
    pub fn distance(self, distance: Distance) -> Self {
        Self { distance, ..self }
    }

    /// Calls `report` now and then with the steps done and their total.
    pub fn progress(self, report: impl FnMut(usize, usize) + Send + 'a) -> Self {
        Self { progress: Box::new(report), ..self }
    }

    /// Computes the frequencies. With the `rayon` feature it runs on the current thread pool.
    ///
    /// # Errors
    ///
    /// If the index is not of DNA, q is 0 or longer than a read may be, or k is not below q.
    pub fn build(self, index: &(impl TextIndex + Sync)) -> Result<Mappability, AnalysisError> {
        let Self { q, max_errors, distance, progress } = self;
        let text = index.text();
        check_alphabet(Alphabet::Dna, text.alphabet())?;
        check_count("the q-gram length", q, [1, MAX_READ_LEN])?;
        check_count("the error limit", max_errors, [0, MAX_ERRORS.min(q - 1)])?;

        let progress = Mutex::new((0, progress));
        let advance = &|steps, total| {
            if let Ok((done, report)) = progress.lock().as_deref_mut() {
                *done += steps;
                report(*done, total);
            }
        };
        let frequencies: Vec<_> = (0..text.len()).map(|_| AtomicU32::new(0)).collect();
        let job = Job { index, q, max_errors, distance, frequencies: &frequencies, advance };
        match text.packed_dna() {
            Some(dna) if distance == Distance::Hamming && q <= pairs::MAX_Q => {
                job.count_in_buckets(dna)?;
            }
            _ => job.count_in_blocks()?,
        }
        let frequencies = frequencies.into_iter().map(AtomicU32::into_inner).collect();
        Ok(Mappability { text: text.clone(), q, frequencies })
    }
}

impl fmt::Debug for MappabilityBuilder<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("MappabilityBuilder")
            .field("q", &self.q)
            .field("max_errors", &self.max_errors)
            .field("distance", &self.distance)
            .finish_non_exhaustive()
    }
}

impl Mappability {
    /// Computes the frequencies of all q-grams within `max_errors`.
    ///
    /// # Errors
    ///
    /// As for [`MappabilityBuilder::build`].
    pub fn new(
        index: &(impl TextIndex + Sync),
        q: usize,
        max_errors: usize,
        distance: Distance,
    ) -> Result<Self, AnalysisError> {
        Self::builder(q, max_errors).distance(distance).build(index)
    }

    /// Starts a computation with more settings.
    pub fn builder<'a>(q: usize, max_errors: usize) -> MappabilityBuilder<'a> {
        MappabilityBuilder {
            q,
            max_errors,
            distance: Distance::Edit,
            progress: Box::new(|_, _| ()),
        }
    }

    /// The frequency of each q-gram of a sequence, by its start. The last q − 1 positions start
    /// none. Counts stop at `u32::MAX`.
    ///
    /// # Panics
    ///
    /// If there is no such sequence.
    pub fn frequencies(&self, sequence: usize) -> &[u32] {
        let all = &self.frequencies[self.text.range(sequence)];
        &all[..all.len().saturating_sub(self.q - 1)]
    }

    /// The mappability of each q-gram of a sequence: the inverse of its frequency, or 0 for 0.
    ///
    /// # Panics
    ///
    /// If there is no such sequence.
    pub fn values(&self, sequence: usize) -> impl ExactSizeIterator<Item = f64> {
        self.frequencies(sequence).iter().map(|&frequency| inverse(frequency))
    }

    /// For each position of a sequence, the mean mappability of the q-grams that cover it
    /// (Derrien et al., "Fast computation and applications of genome mappability", 2012). It is 0
    /// throughout a sequence that is shorter than q.
    ///
    /// # Panics
    ///
    /// If there is no such sequence.
    pub fn pileup(&self, sequence: usize) -> impl ExactSizeIterator<Item = f64> {
        let frequencies = self.frequencies(sequence);
        let value = |start: usize| frequencies.get(start).map(|&frequency| inverse(frequency));
        covering_means(0..self.text.range(sequence).len(), self.q, value)
    }

    /// The share of q-grams with frequency 1, among those with a frequency above 0. So gaps in an
    /// assembly do not count. It is 0 if there are none.
    pub fn uniqueome(&self) -> f64 {
        let count = |range: std::ops::RangeInclusive<u32>| {
            self.frequencies.iter().filter(|frequency| range.contains(frequency)).count()
        };
        count(1..=1) as f64 / count(1..=u32::MAX).max(1) as f64
    }

    /// Writes the [values](Self::values) as bedGraph, a line for each run of equal ones. Runs of
    /// 0 are left out. Writes are buffered here.
    ///
    /// # Errors
    ///
    /// Those of the writer.
    pub fn write_bedgraph(&self, writer: impl Write) -> io::Result<()> {
        let mut writer = BufWriter::with_capacity(1 << 16, writer);
        for sequence in 0..self.text.sequence_count() {
            let (name, mut start) = (self.text.name(sequence), 0);
            for run in self.frequencies(sequence).chunk_by(u32::eq) {
                let end = start + run.len();
                if run[0] > 0 {
                    writeln!(writer, "{name}\t{start}\t{end}\t{}", inverse(run[0]) as f32)?;
                }
                start = end;
            }
        }
        writer.flush()
    }

    /// The memory that the frequencies take.
    pub fn size_in_bytes(&self) -> usize {
        size_of_val(&*self.frequencies)
    }
}

fn inverse(frequency: u32) -> f64 {
    if frequency == 0 { 0.0 } else { 1.0 / f64::from(frequency) }
}

/// For each position, the mean value of the windows of `len` that cover it, or 0 if none does.
/// `value` takes a window's start, and gives a number from 0 to 1 if there is such a window.
fn covering_means(
    positions: std::ops::Range<usize>,
    len: usize,
    value: impl Fn(usize) -> Option<f64>,
) -> impl ExactSizeIterator<Item = f64> {
    // A sliding sum of floats would drift along a chromosome.
    const UNIT: f64 = (1_u64 << 46) as f64;
    let term = move |start| value(start).map_or((0, 0), |value| ((value * UNIT) as u64, 1_u64));
    let before = (positions.start.saturating_sub(len)..positions.start).map(&term);
    let (mut sum, mut count) = before.fold((0, 0), |a, b| (a.0 + b.0, a.1 + b.1));
    positions.map(move |position| {
        let (enters, leaves) = (term(position), position.checked_sub(len).map_or((0, 0), &term));
        (sum, count) = (sum + enters.0 - leaves.0, count + enters.1 - leaves.1);
        sum as f64 / UNIT / count.max(1) as f64
    })
}
