//! Chooses the k + 1 disjoint pieces of a pattern that occur least often.
//!
//! This is the Optimal Seed Solver (Xin et al. 2016) on a grid: pieces start and end on the
//! borders of equal cells, so the caller can spend as much on the choice as a query deserves.

use doocot_trie::{Reach, TextIndex, Walk};

use crate::Query;
use crate::seeds::{Seeds, equal_part};

/// A piece is at most this many times as long as an equal one.
const MAX_STRETCH: usize = 3;
/// A piece this rare gains nothing from growing.
const RARE: usize = 2;
/// The choice takes time and memory in proportion to the pieces times the cells.
const MAX_TABLE: usize = 1 << 20;

/// A query that is cut into `cells_per_piece` cells for each of its pieces.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Grid {
    query: usize,
    pieces: usize,
    cells_per_piece: usize,
}

impl Grid {
    /// The finest grid up to `cells_per_piece` that the query allows, if that leaves a choice.
    pub(crate) fn new(number: usize, query: Query<'_>, cells_per_piece: usize) -> Option<Self> {
        let pieces = query.max_errors().checked_add(1)?;
        let cells_per_piece =
            cells_per_piece.min(query.symbols().len() / pieces).min(MAX_TABLE / pieces / pieces);
        (pieces > 1 && cells_per_piece > 1).then_some(Self {
            query: number,
            pieces,
            cells_per_piece,
        })
    }

    fn cells(self) -> usize {
        self.pieces * self.cells_per_piece
    }

    /// The fewest and the most cells of a piece. One below half its share is seldom worth it.
    fn spans(self) -> (usize, usize) {
        let fewest = self.cells_per_piece.div_ceil(2);
        (
            fewest,
            (MAX_STRETCH * self.cells_per_piece).min(self.cells() - (self.pieces - 1) * fewest),
        )
    }
}

/// The search for all pieces that start at one cell.
#[derive(Clone, Copy)]
struct Ray<Node> {
    grid: Grid,
    cell: usize,
    /// The cells behind it, and the node that they spell.
    span: usize,
    node: Node,
    /// Where its results go: one for each span, from the fewest cells on.
    slot: usize,
}

/// The rarest pieces of each grid's query.
pub(crate) fn rarest<I: TextIndex>(
    index: &I,
    queries: &[Query<'_>],
    grids: &[Grid],
) -> Seeds<I::Node> {
    let mut seeds = Seeds::new();
    let (mut costs, mut spans) = (Vec::new(), Vec::new());
    // Enough for the searches to overlap, and few enough to keep their results in the cache.
    for grids in grids.chunks(128) {
        let found = search(index, queries, grids);
        let mut rest = found.as_slice();
        for &grid in grids {
            let (fewest, most) = grid.spans();
            let (cells, stride) = (grid.cells(), most - fewest + 1);
            let nodes = rest.split_off(..cells * stride).unwrap_or_default();
            let node = |start: usize, span: usize| nodes[start * stride + span - fewest];

            // Row p holds, for each border, the least cost of p pieces before it.
            let at = |pieces: usize, border: usize| pieces * (cells + 1) + border;
            costs.clear();
            costs.resize(cells + 1, 0);
            costs.resize(at(grid.pieces + 1, 0), usize::MAX);
            spans.resize(costs.len(), 0);
            for pieces in 1..=grid.pieces {
                for border in pieces * fewest..=cells - (grid.pieces - pieces) * fewest {
                    let mut best = (costs[at(pieces, border - 1)], 0);
                    for span in fewest..=most.min(border - (pieces - 1) * fewest) {
                        let count = node(border - span, span)
                            .map_or(0, |node| index.occurrence_count(node));
                        best = best.min((costs[at(pieces - 1, border - span)] + count, span));
                    }
                    (costs[at(pieces, border)], spans[at(pieces, border)]) = best;
                }
            }

            let (mut pieces, mut border) = (grid.pieces, cells);
            while pieces > 0 {
                let span = spans[at(pieces, border)];
                border -= span.max(1);
                if span > 0 {
                    pieces -= 1;
                    let start =
                        equal_part(queries[grid.query].symbols().len(), cells, border).start;
                    node(border, span)
                        .into_iter()
                        .for_each(|node| seeds.push(grid.query, start, node));
                }
            }
        }
    }
    seeds
}

/// For each grid, cell and span, the node of that piece or of a rare prefix of it.
fn search<I: TextIndex>(index: &I, queries: &[Query<'_>], grids: &[Grid]) -> Vec<Option<I::Node>> {
    let (mut rays, mut found, mut walks) = (Vec::new(), Vec::new(), Vec::new());
    for &grid in grids {
        let (fewest, most) = grid.spans();
        for cell in 0..grid.cells() {
            if cell + fewest <= grid.cells() {
                rays.push(Ray { grid, cell, span: 0, node: index.root(), slot: found.len() });
            }
            found.resize(found.len() + most - fewest + 1, None);
        }
    }
    while !rays.is_empty() {
        walks.clear();
        for ray in &mut rays {
            let symbols = queries[ray.grid.query].symbols();
            let border = |cell| symbols.len() * cell / ray.grid.cells();
            let from = border(ray.cell + ray.span);
            ray.span = ray.grid.spans().0.max(ray.span + 1);
            walks.push(Walk::new(ray.node, &symbols[from..border(ray.cell + ray.span)]));
        }
        index.descend_batch(&mut walks, Reach::Rare);
        let mut walks = walks.iter();
        rays.retain_mut(|ray| {
            let Some((walk, node)) = walks.next().and_then(|walk| Some((walk, walk.node()?)))
            else {
                return false;
            };
            let (fewest, most) = ray.grid.spans();
            ray.node = node;
            let goes_on = walk.rest().is_empty()
                && index.occurrence_count(node) > RARE
                && ray.span < most.min(ray.grid.cells() - ray.cell);
            let longest = if goes_on { ray.span } else { most };
            found[ray.slot + ray.span - fewest..=ray.slot + longest - fewest].fill(Some(node));
            goes_on
        });
    }
    found
}
