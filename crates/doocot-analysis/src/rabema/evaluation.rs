use doocot_map::Report;

use super::{GoldStandard, Placement, percent};

/// Which intervals of a [`GoldStandard`] a mapper has found. Placements may come in any order.
#[derive(Clone, Debug)]
pub struct Evaluation<'g> {
    pub(super) gold: &'g GoldStandard,
    /// For each interval.
    is_found: Vec<bool>,
    invalid_count: usize,
}

impl<'g> Evaluation<'g> {
    /// Starts with nothing found.
    pub fn new(gold: &'g GoldStandard) -> Self {
        Self { gold, is_found: vec![false; gold.interval_count()], invalid_count: 0 }
    }

    /// Notes one of the places that the mapper reports for the read with this number. It finds an
    /// interval if its last aligned base lies there, so a clip at the read's end is a miss.
    ///
    /// # Panics
    ///
    /// If there is no such read.
    pub fn add(&mut self, read: usize, placement: impl Into<Placement>) {
        let placement = placement.into();
        let (intervals, end) = (self.gold.intervals(read), placement.end());
        let place = (placement.sequence, placement.strand);
        let next = intervals.partition_point(|gold| {
            ((gold.sequence(), gold.strand()), gold.ends().end) <= (place, end)
        });
        match intervals.get(next) {
            Some(gold)
                if (gold.sequence(), gold.strand()) == place && gold.ends().contains(&end) =>
            {
                self.is_found[self.gold.numbers(read).start + next] = true;
            }
            _ => self.invalid_count += 1,
        }
    }

    /// Rabema's score in a category, in percent: its "normalized intervals found".
    ///
    /// A read with n intervals to find earns 1/n for each, or under [`Report::AnyBest`] 1 for any
    /// of them. The score is the mean over the reads that have an interval, or 100 if none has.
    pub fn score(&self, category: Report) -> f64 {
        let strata = match category {
            Report::AnyBest | Report::AllBest => 0,
            Report::Strata(strata) => strata,
            _ => usize::MAX,
        };
        let (mut earned, mut reads) = (0.0, 0);
        for read in 0..self.gold.read_count() {
            let errors = self.gold.intervals(read).iter().map(|interval| interval.errors());
            let Some(least) = errors.clone().min() else { continue };
            let outcomes = errors.zip(&self.is_found[self.gold.numbers(read)]);
            let wanted = outcomes.filter(|&(errors, _)| errors - least <= strata);
            let found = wanted.clone().filter(|&(_, &is_found)| is_found).count() as f64;
            earned += match category {
                Report::AnyBest => found.min(1.0),
                _ => found / wanted.count() as f64,
            };
            reads += 1;
        }
        percent(earned, reads)
    }

    /// How many intervals were found.
    pub fn found_count(&self) -> usize {
        self.is_found.iter().filter(|&&is_found| is_found).count()
    }

    /// How many placements lie in no interval, because no match within the limit ends there.
    pub fn invalid_count(&self) -> usize {
        self.invalid_count
    }
}
