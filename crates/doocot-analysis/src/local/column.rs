//! A column of the Smith-Waterman matrix with affine gaps, of which only positive cells are kept.

use doocot_text::Symbol;
use doocot_verify::Scoring;

/// What a cell holds: a score, and perhaps more that breaks ties. The default stands for no path.
pub(super) trait Path: Copy + Ord + Default {
    fn score(self) -> i64;

    fn plus(self, score: i64) -> Self;
}

impl Path for i64 {
    #[inline(always)]
    fn score(self) -> i64 {
        self
    }

    #[inline(always)]
    fn plus(self, score: i64) -> Self {
        self + score
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Cell<P> {
    /// The number of pattern symbols above the cell.
    pub(super) row: usize,
    pub(super) best: P,
    /// The best that ends in a deletion.
    deleting: P,
}

impl<P: Path> Cell<P> {
    /// A cell at which an alignment may start, with a path of score 0.
    pub(super) fn start(row: usize, best: P) -> Self {
        Self { row, best, deleting: P::default() }
    }
}

/// Appends the column that follows `column` when the text goes on with `symbol`.
#[inline]
pub(super) fn step_into<P: Path>(
    scoring: &Scoring,
    pattern: &[Symbol],
    column: &[Cell<P>],
    symbol: Symbol,
    next: &mut Vec<Cell<P>>,
) {
    let extend = i64::from(scoring.gap_extend());
    let open = i64::from(scoring.gap_open()) + extend;
    let positive = |path: P| if path.score() > 0 { path } else { P::default() };
    let none = P::default();
    let (mut cells, mut row) = (column, 0);
    // What the row above hands down.
    let (mut diagonal, mut inserting) = (none, none);
    while row <= pattern.len() {
        if diagonal == none && inserting == none {
            let Some(cell) = cells.first() else { return };
            row = cell.row;
        }
        let (mut deleting, mut below) = (none, none);
        if let Some(cell) = cells.first().filter(|cell| cell.row == row) {
            deleting = positive(cell.best.plus(-open).max(cell.deleting.plus(-extend)));
            if let Some(&letter) = pattern.get(row) {
                below = positive(cell.best.plus(scoring.matrix().score(letter, symbol).into()));
            }
            cells = &cells[1..];
        }
        let best = diagonal.max(deleting).max(inserting);
        if best != none {
            next.push(Cell { row, best, deleting });
        }
        inserting = positive(best.plus(-open).max(inserting.plus(-extend)));
        (diagonal, row) = (below, row + 1);
    }
}
