//! Seeded genomes and reads that are hard on a mapper.

use doocot_fm::{Alphabet, FmIndex, Text};

pub(crate) struct Random(pub(crate) u64);

impl Random {
    pub(crate) fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 33) as usize % bound.max(1)
    }

    pub(crate) fn bases(&mut self, len: usize) -> Vec<u8> {
        (0..len).map(|_| b"ACGT"[self.below(4)]).collect()
    }

    pub(crate) fn mutate(&mut self, bases: &[u8], edits: usize) -> Vec<u8> {
        let mut bases = bases.to_vec();
        for _ in 0..edits {
            let (at, base) = (self.below(bases.len()), b"ACGTACGTACGTACGTNr"[self.below(18)]);
            match self.below(4) {
                _ if bases.is_empty() => {}
                0 => bases.insert(at, base),
                1 => drop(bases.remove(at)),
                _ => bases[at] = base,
            }
        }
        bases
    }

    /// A stretch of `from`, on either strand, with up to `edits` edits.
    pub(crate) fn sample(&mut self, from: &[u8], len: usize, edits: usize) -> Vec<u8> {
        let start = self.below((from.len() + 1).saturating_sub(len));
        let edits = self.below(edits + 1);
        let bases = self.mutate(&from[start..from.len().min(start + len)], edits);
        if self.below(2) == 0 { bases } else { doocot_text::reverse_complement(bases) }
    }

    /// Random stretches, tandem repeats, homopolymers, N runs and diverged copies, cut into
    /// sequences of which some are tiny or empty.
    pub(crate) fn genome(&mut self, len: usize) -> Vec<Vec<u8>> {
        let mut bases = Vec::new();
        while bases.len() < len {
            let (part, period) = (1 + self.below(len / 4), 1 + self.below(12));
            let more = match self.below(8) {
                0 => vec![b'N'; 1 + self.below(8)],
                1 => self.bases(1).repeat(part),
                2 | 3 => {
                    let tandem = self.bases(period).repeat(part / period + 1);
                    self.mutate(&tandem, part / 30)
                }
                4 | 5 => self.sample(&bases, part, part / 15),
                _ => self.bases(part),
            };
            bases.extend(more);
        }
        let mut sequences = Vec::new();
        for _ in 0..self.below(4) {
            let most = if self.below(2) == 0 { 12 } else { bases.len() };
            let cut = self.below(most.min(bases.len()));
            sequences.push(bases.drain(..cut).collect());
        }
        sequences.push(bases);
        sequences
    }
}

pub(crate) fn index(sequences: &[Vec<u8>]) -> FmIndex {
    FmIndex::new(Text::from_sequences(Alphabet::Dna, sequences))
}
