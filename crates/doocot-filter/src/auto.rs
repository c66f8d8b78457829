mod cost;

use doocot_text::Distance;
use doocot_trie::TextIndex;

pub(crate) use self::cost::{CostModel, Plan};
use crate::partition::{self, Grid};
use crate::seeds::Seeds;
use crate::{Candidate, Filter, FilterError, Query};

/// Chooses the seeds for each query by how often they occur. It takes any query.
///
/// Equal exact pieces come first, and settle most queries. One that is left with many candidates
/// climbs a ladder, for as long as the next rung should cost well under those candidates: the
/// least frequent exact pieces, then ever fewer and longer pieces with errors, and last a search
/// for the whole pattern or a scan of the text.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Auto;

/// A query with no more candidates than this is not worth a second thought.
const EASY: usize = 64;
/// The candidates that pay for searching the pieces that start at one more cell of a grid.
const CANDIDATES_PER_CELL: usize = 24;
const FINEST_GRID: usize = 5;
/// Hard queries that climb together. Their seeds can run to thousands each.
const GROUP: usize = 64;

impl Auto {
    /// The filter.
    pub fn new() -> Self {
        Self
    }
}

impl Filter for Auto {
    fn candidates<I: TextIndex>(
        &self,
        index: &I,
        queries: &[Query<'_>],
        distance: Distance,
        mut report: impl FnMut(Candidate),
    ) -> Result<(), FilterError> {
        let has_pieces =
            |&query: &usize| queries[query].symbols().len() > queries[query].max_errors();
        (0..queries.len())
            .filter(|query| !has_pieces(query))
            .map(Candidate::anywhere)
            .for_each(&mut report);
        let mut seeds = Seeds::equal(index, queries, (0..queries.len()).filter(has_pieces));
        let mut counts = vec![0_usize; queries.len()];
        seeds.counts(index).for_each(|(query, count)| counts[query] += count);

        let grid = |query: usize| {
            let cells_per_piece =
                counts[query] / CANDIDATES_PER_CELL / (queries[query].max_errors() + 1);
            Grid::new(query, queries[query], cells_per_piece.min(FINEST_GRID))
        };
        let mut hard: Vec<usize> =
            (0..queries.len()).filter(|&query| counts[query] > EASY).collect();
        let (refined, grids): (Vec<usize>, Vec<Grid>) =
            hard.iter().filter_map(|&query| Some((query, grid(query)?))).unzip();
        adopt(index, &mut seeds, &mut counts, &refined, partition::rarest(index, queries, &grids));

        let model = CostModel::new(index, distance);
        let first_plan =
            |query: usize, counts: &[usize]| model.plan(queries[query], None, counts[query]);
        hard.retain(|&query| counts[query] > model.scan() || first_plan(query, &counts).is_some());
        let mut climbing = seeds.split_off(&hard);
        seeds.report(index, &mut report);

        for group in hard.chunks(GROUP) {
            let mut seeds = climbing.split_off(group);
            let mut plans: Vec<(usize, Plan)> = group
                .iter()
                .filter_map(|&query| Some((query, first_plan(query, &counts)?)))
                .collect();
            while !plans.is_empty() {
                let pieces: Vec<_> =
                    plans.iter().flat_map(|&(query, plan)| plan.pieces(query)).collect();
                let tried: Vec<usize> = plans.iter().map(|&(query, _)| query).collect();
                adopt(
                    index,
                    &mut seeds,
                    &mut counts,
                    &tried,
                    Seeds::approximate(index, queries, &pieces, distance),
                );
                let next = |(query, plan): (usize, Plan)| {
                    Some((query, model.plan(queries[query], Some(plan), counts[query])?))
                };
                plans = plans.into_iter().filter_map(next).collect();
            }
            let is_scanned = |query: usize| counts[query] > model.scan();
            group
                .iter()
                .copied()
                .filter(|&query| is_scanned(query))
                .map(Candidate::anywhere)
                .for_each(&mut report);
            seeds.retain(|query| !is_scanned(query));
            seeds.report(index, &mut report);
        }
        Ok(())
    }
}

/// Gives each of the `tried` queries its `rival` seeds, if they have fewer candidates.
fn adopt<I: TextIndex>(
    index: &I,
    seeds: &mut Seeds<I::Node>,
    counts: &mut [usize],
    tried: &[usize],
    mut rival: Seeds<I::Node>,
) {
    if tried.is_empty() {
        return;
    }
    let mut rival_counts = vec![0_usize; counts.len()];
    rival.counts(index).for_each(|(query, count)| rival_counts[query] += count);
    let mut adopted = vec![false; counts.len()];
    for &query in tried {
        adopted[query] = rival_counts[query] < counts[query];
        counts[query] = counts[query].min(rival_counts[query]);
    }
    seeds.retain(|query| !adopted[query]);
    rival.retain(|query| adopted[query]);
    seeds.append(rival);
}
