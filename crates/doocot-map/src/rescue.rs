//! Best-effort alignment of a read that has no location within the limit.
//!
//! Short exact seeds vote for diagonals, rarest first, and the best few are aligned with affine
//! gaps and soft clips, by BWA-MEM's default scores.

use std::ops::{Range, RangeInclusive};

use doocot_text::{Alphabet, Strand, Symbol};
use doocot_trie::{Reach, TextIndex, Walk};
use doocot_verify::{AlignMode, Aligner, Cigar, Scoring, SubstitutionMatrix};

use crate::choices::{Choices, Subject};
use crate::fragments::Expected;
use crate::quality::likelihood;
use crate::strata::Batch;

const CLIP_PENALTY: u16 = 5;
/// The least score of the aligned part. Chance reaches about 20 in a large genome.
const LEAST_SCORE: i64 = 30;
/// A mismatch loses 5 points, and is worth about 20 as a cost.
const COST_PER_POINT: f32 = 4.0;
/// No heuristic alignment is surer than a mapping quality of 40.
const LEAST_DOUBT: f32 = 1e-4;
const SEEDS_PER_STRAND: usize = 32;
const MOST_OCCURRENCES: usize = 1024;
const MOST_ALIGNED: usize = 12;
/// The longest gap between two seeds that still vote together, and the band around them.
const BAND: isize = 48;

#[derive(Debug)]
pub(crate) struct Rescued {
    pub(crate) strand: Strand,
    pub(crate) diagonal: isize,
    pub(crate) offsets: Range<usize>,
    pub(crate) errors: usize,
    pub(crate) cigar: Cigar,
    score: i64,
}

impl Rescued {
    pub(crate) fn cost(&self) -> f32 {
        -COST_PER_POINT * self.score as f32
    }
}

#[derive(Debug)]
pub(crate) struct Rescuer {
    aligner: Aligner,
    window: Vec<Symbol>,
}

impl Rescuer {
    pub(crate) fn new() -> Self {
        let scoring = Scoring::affine(SubstitutionMatrix::uniform(Alphabet::Dna, 1, -4), 6, 1);
        Self {
            aligner: Aligner::new(scoring, AlignMode::Clipped(CLIP_PENALTY)),
            window: Vec::new(),
        }
    }

    /// Adds the alignments that seeds find in the whole text.
    pub(crate) fn anywhere<I: TextIndex>(
        &mut self,
        index: &I,
        batch: &Batch<'_>,
        subject: Subject<'_>,
        choices: &mut Choices,
    ) {
        let (mut votes, seen) = vote(index, batch, subject);
        votes.sort_unstable();
        let mut groups: Vec<_> =
            votes.chunk_by(|a, b| a.0 == b.0 && b.1 - a.1 <= BAND / 2).collect();
        groups.sort_by_key(|group| std::cmp::Reverse(group.len()));
        let contenders = groups.partition_point(|group| 4 * group.len() >= groups[0].len());
        for group in &groups[..contenders.min(MOST_ALIGNED)] {
            let (strand, middle) = (group[0].0, group[group.len() / 2]);
            let reach = BAND + subject.len() as isize / 20;
            let band = group[0].1.max(middle.1 - reach) - BAND
                ..=group[group.len() - 1].1.min(middle.1 + reach) + BAND;
            self.align(batch, subject, strand, band, middle.2, choices);
        }
        // The origin may lie behind a frequent seed, or among the groups that were not aligned.
        // Either is the likelier, the more of the read the best alignment leaves unexplained.
        let unaligned: usize =
            groups[..contenders].iter().skip(MOST_ALIGNED).map(|group| group.len()).sum();
        let hidden = (1.0 - seen).powi(4)
            + 0.01 * unaligned as f32 / groups.first().map_or(1, |top| top.len()) as f32;
        let best = choices.rescued.iter().map(|rescued| rescued.score).max().unwrap_or(0);
        let unexplained = 1.0 - best as f32 / subject.len().max(1) as f32;
        let by_chance = likelihood(COST_PER_POINT * (best - LEAST_SCORE / 2) as f32);
        choices.unseen = LEAST_DOUBT + by_chance + unexplained * unexplained * hidden;
    }

    /// Adds the best alignment that makes a proper pair with the other mate.
    pub(crate) fn near_mate(
        &mut self,
        batch: &Batch<'_>,
        subject: Subject<'_>,
        window: &Expected,
        choices: &mut Choices,
    ) {
        let (first, last) = (*window.diagonals.start(), *window.diagonals.end());
        let middle = (first + last + subject.len() as isize) / 2;
        self.align(batch, subject, window.strand, first..=last, middle.max(0) as usize, choices);
    }

    /// Aligns in a band of diagonals, within the sequence that holds the offset `inside`.
    fn align(
        &mut self,
        batch: &Batch<'_>,
        subject: Subject<'_>,
        strand: Strand,
        band: RangeInclusive<isize>,
        inside: usize,
        choices: &mut Choices,
    ) {
        let bounds = batch.text.range(batch.text.position(inside).sequence());
        let clamp =
            |offset: isize| offset.clamp(bounds.start as isize, bounds.end as isize) as usize;
        let start = clamp(*band.start());
        self.window.clear();
        batch
            .text
            .symbols_into(start..clamp(band.end() + subject.len() as isize), &mut self.window);
        let (read, band) = (
            batch.patterns.symbols(subject.pattern, strand),
            band.start() - start as isize..=band.end() - start as isize,
        );
        // A band that is empty or too large is no reason to fail a read that is unmapped anyway.
        let Ok(alignment) = self.aligner.align_in_band(read, &self.window, band) else { return };

        let aligned = alignment.pattern_range();
        let clips = i64::from(aligned.start > 0) + i64::from(aligned.end < read.len());
        let offsets = start + alignment.text_range().start..start + alignment.text_range().end;
        let diagonal = offsets.start as isize - aligned.start as isize;
        let least_score = LEAST_SCORE.min((2 * read.len() as i64 / 3).max(LEAST_SCORE / 2));
        let is_twin = |other: &Rescued| {
            other.strand == strand
                && (other.offsets.start == offsets.start || other.offsets.end == offsets.end)
        };
        let score = alignment.score();
        if score + clips * i64::from(CLIP_PENALTY) < least_score
            || choices.rescued.iter().any(|other| is_twin(other) && other.score >= score)
        {
            return;
        }
        choices.rescued.retain(|other| !is_twin(other));
        let place = choices
            .rescued
            .partition_point(|other| (other.strand, other.diagonal) < (strand, diagonal));
        let (errors, cigar) = (alignment.errors(), alignment.cigar().clone());
        choices.rescued.insert(place, Rescued { strand, diagonal, offsets, errors, cigar, score });
    }
}

/// The strand, diagonal and offset of each occurrence of the rarest seeds, and the share of the
/// occurring seeds that they are.
fn vote<I: TextIndex>(
    index: &I,
    batch: &Batch<'_>,
    subject: Subject<'_>,
) -> (Vec<(Strand, isize, usize)>, f32) {
    // Long enough to be rare by chance.
    let seed_len = (batch.text.len().max(1).ilog(4) as usize + 2).max(11);
    let starts = 0..(subject.len() + 1).saturating_sub(seed_len);
    let step = starts.len().div_ceil(SEEDS_PER_STRAND).clamp(1, seed_len);
    let origins: Vec<_> = batch
        .strands
        .iter()
        .flat_map(|&strand| starts.clone().step_by(step).map(move |start| (strand, start)))
        .collect();
    let seed = |&(strand, start): &(Strand, usize)| {
        Walk::new(
            index.root(),
            &batch.patterns.symbols(subject.pattern, strand)[start..][..seed_len],
        )
    };
    let mut walks: Vec<_> = origins.iter().map(seed).collect();
    index.descend_batch(&mut walks, Reach::End);

    let mut seeds: Vec<_> = walks
        .iter()
        .zip(origins)
        .filter_map(|(walk, origin)| Some((walk.node()?, origin)))
        .collect();
    seeds.sort_by_key(|&(node, _)| index.occurrence_count(node));
    let mut budget = MOST_OCCURRENCES.max(4 * walks.len());
    let nodes: Vec<_> = seeds
        .iter()
        .map_while(|&(node, _)| {
            budget = budget.checked_sub(index.occurrence_count(node))?;
            Some(node)
        })
        .collect();
    let mut votes = Vec::new();
    index.occurrences_batch(&nodes, |seed, offset| {
        let (strand, start) = seeds[seed].1;
        votes.push((strand, offset as isize - start as isize, offset));
    });
    (votes, nodes.len() as f32 / seeds.len().max(1) as f32)
}
