//! The locations of one read while they are weighed, and the mapping that is made of them.

use std::ops::Range;

use doocot_text::{Strand, Symbol};
use doocot_verify::{Cigar, CigarOp, Operation, Site};

use crate::quality::{
    TYPICAL_ERROR_COST, gap_costs, likelihood, mapping_quality, mismatch_cost, unseen,
};
use crate::rescue::Rescued;
use crate::strata::Batch;
use crate::{Mapping, Options, Read, Report};

/// Among more best locations than this, the mapping quality is 0 however they are weighed.
const MOST_WEIGHED: usize = 32;
/// Gapless matches within one location count as different origins when they lie further apart.
const SAME_ORIGIN: usize = 10;

/// A read of the batch.
#[derive(Clone, Copy)]
pub(crate) struct Subject<'r> {
    pub(crate) read: Read<'r>,
    pub(crate) pattern: usize,
    pub(crate) max_errors: usize,
}

impl Subject<'_> {
    pub(crate) fn len(&self) -> usize {
        self.read.letters().len()
    }

    /// Depends on name and symbols alone, so that case and qualities do not move a read.
    pub(crate) fn hash(&self, batch: &Batch<'_>) -> usize {
        let symbols = batch.patterns.symbols(self.pattern, Strand::Forward);
        let bytes =
            self.read.name().iter().copied().chain(symbols.iter().copied().map(Symbol::code));
        let sum = bytes
            .fold(0_u64, |hash, byte| hash.rotate_left(7).wrapping_add(byte.into()) ^ hash >> 3);
        (mix(mix(sum)) >> 32) as usize
    }
}

pub(crate) fn mix(hash: u64) -> u64 {
    (hash ^ hash >> 32).wrapping_mul(0x9E37_79B9_7F4A_7C15)
}

/// How well a location explains its read.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Weight {
    pub(crate) cost: f32,
    /// The relative likelihood of other origins within the location, as in a tandem repeat.
    pub(crate) shifted: f32,
}

/// A read has `sites` or `rescued` alignments, never both. A *place* counts through either.
#[derive(Debug, Default)]
pub(crate) struct Choices {
    pub(crate) sites: Vec<Site>,
    pub(crate) rescued: Vec<Rescued>,
    /// How likely it is, relative to the best place, that the origin is none of these.
    pub(crate) unseen: f32,
    /// The best locations that were counted and not listed.
    unlisted: usize,
    weights: Vec<Option<Weight>>,
    least_errors: usize,
    /// The site that `cigar` belongs to, and its offsets.
    aligned: Option<(usize, Range<usize>)>,
    cigar: Cigar,
    order: Vec<usize>,
}

impl Choices {
    pub(crate) fn load(&mut self, batch: &mut Batch<'_>, subject: Subject<'_>) {
        self.sites.clear();
        self.rescued.clear();
        self.weights.clear();
        self.aligned = None;
        batch.verifier.sites_into(&batch.patterns, subject.pattern, &mut self.sites);
        batch.verifier.split_sites(&batch.patterns, subject.pattern, &mut self.sites);
        self.least_errors = batch.verifier.least_errors(subject.pattern).unwrap_or(0);
        self.unlisted = batch.counted[subject.pattern].saturating_sub(self.sites.len());
        self.unseen = self.unlisted as f32
            + unseen(subject.len(), self.least_errors, subject.max_errors, batch.text.len());
    }

    pub(crate) fn len(&self) -> usize {
        self.sites.len() + self.rescued.len()
    }

    /// How many more errors a place has than the best. Rescued alignments are all one stratum.
    pub(crate) fn stratum(&self, place: usize) -> usize {
        self.sites.get(place).map_or(0, |site| site.errors() - self.least_errors)
    }

    pub(crate) fn in_stratum(&self, stratum: usize) -> impl Iterator<Item = usize> + Clone {
        (0..self.len()).filter(move |&place| self.stratum(place) == stratum)
    }

    /// Places are in the order of this key.
    pub(crate) fn strand_and_diagonal(&self, place: usize) -> (Strand, isize) {
        match self.sites.get(place) {
            Some(site) => (site.strand(), site.diagonal()),
            None => (self.rescued[place].strand, self.rescued[place].diagonal),
        }
    }

    fn align(&mut self, batch: &mut Batch<'_>, subject: Subject<'_>, place: usize) -> Range<usize> {
        let kept = self
            .aligned
            .take()
            .filter(|(aligned, _)| *aligned == place)
            .map(|(_, offsets)| offsets);
        let offsets = kept.unwrap_or_else(|| {
            batch.verifier.align(
                &batch.patterns,
                subject.pattern,
                &self.sites[place],
                &mut self.cigar,
            )
        });
        self.aligned = Some((place, offsets.clone()));
        offsets
    }

    pub(crate) fn weigh(
        &mut self,
        batch: &mut Batch<'_>,
        subject: Subject<'_>,
        place: usize,
    ) -> Weight {
        if let Some(rescued) = self.rescued.get(place) {
            return Weight { cost: rescued.cost(), shifted: 0.0 };
        }
        self.weights.resize(self.sites.len(), None);
        if let Some(weight) = self.weights[place] {
            return weight;
        }
        let start = self.align(batch, subject, place).start;
        let (site, Batch { verifier, patterns, .. }) = (&self.sites[place], &*batch);
        let cost_at = |start, cigar: &[_]| {
            let mut sum = gap_costs(cigar);
            let add = |place| {
                sum += mismatch_cost(&subject.read, self.least_errors, site.strand(), place)
            };
            verifier.mismatches(patterns, subject.pattern, site.strand(), start, cigar, add);
            sum
        };
        let mut weight = Weight {
            cost: if site.errors() == 0 { 0.0 } else { cost_at(start, &self.cigar) },
            shifted: 0.0,
        };
        verifier.shifted_matches(patterns, subject.pattern, site, |other, errors| {
            if other.abs_diff(start) > SAME_ORIGIN && errors <= self.least_errors + 1 {
                let gapless = [CigarOp::new(Operation::Match, subject.len())];
                weight.shifted += likelihood(cost_at(other, &gapless) - weight.cost);
            }
        });
        self.weights[place] = Some(weight);
        weight
    }

    /// Whether there is one place, and one way to lie there. It then needs no weighing.
    pub(crate) fn is_unique(&self) -> bool {
        matches!(&self.sites[..], [site] if site.is_sharp())
    }

    /// The likelihood of all other places together, relative to one that has been weighed. A place
    /// that has not is judged by its errors alone.
    pub(crate) fn relative_to(&self, chosen: usize) -> f32 {
        let weighed = |place: usize| match self.rescued.get(place) {
            Some(rescued) => Some(rescued.cost()),
            None => self.weights[place].map(|weight| weight.cost),
        };
        let others = (0..self.len()).filter(|&place| place != chosen && self.stratum(place) <= 1);
        let extra_cost = |place: usize| match (weighed(place), weighed(chosen)) {
            (Some(other), Some(own)) => other - own,
            _ => TYPICAL_ERROR_COST * (self.stratum(place) as f32 - self.stratum(chosen) as f32),
        };
        let listed: f32 = others.map(|place| likelihood(extra_cost(place).max(-100.0))).sum();
        listed + self.unlisted as f32
    }

    /// The likeliest of the best places, with its mapping quality.
    pub(crate) fn choose(
        &mut self,
        batch: &mut Batch<'_>,
        subject: Subject<'_>,
    ) -> Option<(usize, u8)> {
        if self.is_unique() {
            return Some((0, mapping_quality(self.unseen)));
        }
        let best_count = self.in_stratum(0).count();
        if best_count == 0 {
            return None;
        }
        if best_count > MOST_WEIGHED {
            return Some((self.in_stratum(0).nth(subject.hash(batch) % best_count)?, 0));
        }
        let mut order = std::mem::take(&mut self.order);
        order.clear();
        order.extend(self.in_stratum(0));
        let least = order
            .iter()
            .map(|&place| self.weigh(batch, subject, place).cost)
            .fold(f32::INFINITY, f32::min);
        order.retain(|&place| self.weigh(batch, subject, place).cost == least);
        let primary = order[if order.len() > 1 { subject.hash(batch) % order.len() } else { 0 }];
        self.order = order;

        let mut others = self.unseen + self.weigh(batch, subject, primary).shifted;
        for place in 0..self.len() {
            if place != primary && self.stratum(place) <= 1 {
                let weight = self.weigh(batch, subject, place);
                others += likelihood(weight.cost - least) * (1.0 + weight.shifted);
            }
        }
        Some((primary, mapping_quality(others)))
    }

    /// Makes the mapping: the primary place, and then all others that the mode promises.
    pub(crate) fn write(
        &mut self,
        batch: &mut Batch<'_>,
        subject: Subject<'_>,
        options: &Options,
        choice: Option<(usize, u8)>,
        mapping: &mut Mapping,
    ) {
        mapping.clear();
        let Some((primary, quality)) = choice else { return };
        mapping.quality = quality;
        if let Some(rescued) = self.rescued.get(primary) {
            mapping.is_rescued = true;
            return mapping.push(
                batch.text,
                rescued.offsets.clone(),
                rescued.strand,
                rescued.errors,
                &rescued.cigar,
            );
        }
        (mapping.best_count, mapping.next_count) =
            (self.in_stratum(0).count() + self.unlisted, self.in_stratum(1).count());

        let mut order = std::mem::take(&mut self.order);
        order.clear();
        order.push(primary);
        if options.report != Report::AnyBest {
            order.extend((0..self.len()).filter(|&place| {
                place != primary && self.stratum(place) <= options.report.strata()
            }));
            if options.report != Report::AllBest {
                order[1..].sort_by_key(|&place| self.stratum(place));
            }
        } else if self.stratum(primary) > 0 {
            order.extend(self.in_stratum(0).nth(subject.hash(batch) % mapping.best_count));
        }
        mapping.is_capped = order.len() > options.max_locations;
        order.truncate(options.max_locations);
        for (i, &place) in order.iter().enumerate() {
            if let Some(&later) = order.get(i + 8) {
                batch.text.prefetch(self.sites[later].diagonal() as usize);
            }
            let offsets = self.align(batch, subject, place);
            mapping.push(
                batch.text,
                offsets,
                self.sites[place].strand(),
                self.sites[place].errors(),
                &self.cigar,
            );
        }
        self.order = order;
    }
}
