//! Chooses the likeliest pair among the locations of two mates.

use doocot_text::Text;

use crate::Fragments;
use crate::choices::{Choices, Subject};
use crate::fragments::Expected;
use crate::quality::{likelihood, mapping_quality};
use crate::rescue::Rescuer;
use crate::strata::Batch;

/// The cost of mates that are no proper pair. It is about that of two more mismatches, which would
/// hide a mate's true place from a search that ends one stratum after the best.
const IMPROPER_COST: f32 = 55.0;
/// The places of a mate near which the other one is sought.
const MOST_ANCHORS: usize = 16;
/// In a satellite, each place of a mate pairs with hundreds of the other's. So many tell enough.
const MOST_PARTNERS: usize = 16;

/// Two mates of the batch, and their places.
pub(crate) struct Pair<'a, 'r> {
    pub(crate) subjects: [Subject<'r>; 2],
    pub(crate) choices: &'a mut [Choices; 2],
    pub(crate) fragments: &'a Fragments,
}

/// A proper pair: a place of each mate, and the cost of both and of the fragment's length.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Proper {
    places: [usize; 2],
    cost: f32,
}

impl Pair<'_, '_> {
    /// Each mate's primary place and mapping quality, or `None` if no proper pair is likely.
    pub(crate) fn choose(
        &mut self,
        batch: &mut Batch<'_>,
        rescuer: Option<&mut Rescuer>,
        propers: &mut Vec<Proper>,
    ) -> Option<[(usize, u8); 2]> {
        if self.choices.iter().all(Choices::is_unique)
            && self.is_proper(batch.text, &self.expect(0, 0), [0, 0])
        {
            return Some([(0, mapping_quality(self.unseen())); 2]);
        }
        self.list_propers(batch, 1, propers);
        if propers.is_empty() {
            self.seek_mates(batch, rescuer);
            self.list_propers(batch, usize::MAX, propers);
        }
        let least = propers.iter().map(|proper| proper.cost).reduce(f32::min)?;
        let mut likeliest = propers.iter().filter(|proper| proper.cost == least);
        let ties = likeliest.clone().count();
        let chosen =
            *likeliest.nth(if ties > 1 { self.subjects[0].hash(batch) % ties } else { 0 })?;

        // An improper pair may join any two places.
        let weights = [0, 1]
            .map(|mate| self.choices[mate].weigh(batch, self.subjects[mate], chosen.places[mate]));
        let elsewhere = [0, 1].map(|mate| self.choices[mate].relative_to(chosen.places[mate]));
        let improper = likelihood(IMPROPER_COST - (least - weights[0].cost - weights[1].cost));
        Some([0, 1].map(|mate| {
            let (mut here, mut others) = (improper * (1.0 + elsewhere[1 - mate]), 0.0);
            others += here * elsewhere[mate];
            for proper in propers.iter() {
                let share =
                    if proper.cost == least { 1.0 } else { likelihood(proper.cost - least) };
                *(if proper.places[mate] == chosen.places[mate] {
                    &mut here
                } else {
                    &mut others
                }) += share;
            }
            let unseen = self.unseen();
            (chosen.places[mate], mapping_quality(others / here + weights[mate].shifted + unseen))
        }))
    }

    fn expect(&self, mate: usize, place: usize) -> Expected {
        let lens = self.subjects.map(|subject| subject.len());
        self.fragments.expect(mate, self.choices[mate].strand_and_diagonal(place), lens)
    }

    /// A proper pair is wrong only if both its mates are.
    fn unseen(&self) -> f32 {
        self.choices[0].unseen.min(self.choices[1].unseen)
    }

    fn is_proper(&self, text: &Text, expected: &Expected, places: [usize; 2]) -> bool {
        let at = |mate: usize| self.choices[mate].strand_and_diagonal(places[mate]);
        let middle =
            |mate: usize| (at(mate).1 + self.subjects[mate].len() as isize / 2).max(0) as usize;
        expected.contains(at(1))
            && text.position(middle(0)).sequence() == text.position(middle(1)).sequence()
    }

    /// Lists the proper pairs of places that are within `strata` of their mate's best.
    fn list_propers(&mut self, batch: &mut Batch<'_>, strata: usize, propers: &mut Vec<Proper>) {
        propers.clear();
        let (mut next, count) = (0, self.choices[1].len());
        let mut previous = None;
        for first in 0..self.choices[0].len() {
            if self.choices[0].stratum(first) > strata {
                continue;
            }
            let expected = self.expect(0, first);
            // The expected places rise with the first mate's, but for one fall where its strand turns.
            let lowest = (expected.strand, *expected.diagonals.start());
            if previous.replace(lowest) > Some(lowest) {
                next = 0;
            }
            while next < count && self.choices[1].strand_and_diagonal(next) < lowest {
                next += 1;
            }
            let enough = propers.len() + MOST_PARTNERS;
            for second in next..count {
                let at = self.choices[1].strand_and_diagonal(second);
                if !expected.contains(at) || propers.len() == enough {
                    break;
                }
                if self.choices[1].stratum(second) <= strata
                    && self.is_proper(batch.text, &expected, [first, second])
                {
                    let places = [first, second];
                    let costs = [0, 1].map(|mate| {
                        self.choices[mate].weigh(batch, self.subjects[mate], places[mate]).cost
                    });
                    propers
                        .push(Proper { places, cost: costs[0] + costs[1] + expected.cost(at.1) });
                }
            }
        }
    }

    /// Looks for each mate near the other's best places: within the limit if it has a location
    /// anywhere, and else by rescue.
    fn seek_mates(&mut self, batch: &mut Batch<'_>, mut rescuer: Option<&mut Rescuer>) {
        let windows = [1, 0].map(|other| {
            let anchors = self.choices[other].in_stratum(0).take(MOST_ANCHORS);
            anchors.map(|place| self.expect(other, place)).collect::<Vec<_>>()
        });
        for ((choices, subject), windows) in self.choices.iter_mut().zip(self.subjects).zip(windows)
        {
            let windows = windows.iter().filter(|window| batch.strands.contains(&window.strand));
            let windows: Vec<_> = windows.collect();
            if !choices.sites.is_empty() {
                let complete = batch.verifier.limit(subject.pattern);
                batch.verifier.set_strata(subject.pattern, usize::MAX);
                for window in &windows {
                    batch.verifier.scan(
                        &batch.patterns,
                        subject.pattern,
                        window.strand,
                        window.diagonals.clone(),
                    );
                }
                choices.load(batch, subject);
                // At a window's rim the scan may not have seen the whole of a match.
                let is_inside = |at| windows.iter().any(|window| window.contains(at));
                choices.sites.retain(|site| {
                    site.errors() <= complete || is_inside((site.strand(), site.diagonal()))
                });
            } else if let Some(rescuer) = &mut rescuer {
                windows
                    .iter()
                    .for_each(|window| rescuer.near_mate(batch, subject, window, choices));
            }
        }
    }
}
