//! The alignment with the fewest gaps among those with the fewest errors, to a given end.

use doocot_text::{Alphabet, Strand, Symbol};

use super::End;
use super::patterns::Target;
use crate::{Cigar, CigarOp, Operation};

/// A cost holds the errors, the gaps and the bases in gaps, from the highest bits to the lowest.
const MISMATCH: u64 = 1 << 40;
const GAP_BASE: u64 = MISMATCH + 1;
const GAP: u64 = 1 << 20;
const UNREACHABLE: u64 = 1 << 62;

/// How a cell is best entered, and whether its gaps go on from the cell before.
const BY_INSERTION: u8 = 1;
const BY_DELETION: u8 = 2;
const INSERTION_GOES_ON: u8 = 4;
const DELETION_GOES_ON: u8 = 8;

/// Gotoh's recurrence in the band that the known distance leaves, one row for each pattern base.
#[derive(Debug, Default)]
pub(super) struct Traceback {
    window: Vec<Symbol>,
    /// The current row's cost of each diagonal: any alignment, and one that ends in an insertion.
    row: Vec<[u64; 2]>,
    steps: Vec<u8>,
}

impl Traceback {
    /// Writes the best alignment to any of the ends, and returns its start.
    #[inline(never)]
    pub(super) fn best(
        &mut self,
        target: Target<'_>,
        ends: impl Iterator<Item = End>,
        cigar: &mut Cigar,
    ) -> usize {
        let (mut least, mut start) = (u64::MAX, 0);
        for end in ends {
            let (cost, last) = self.fill(target, end);
            if cost < least {
                let first = self.trace(target.len(), 2 * end.errors() + 1, last, cigar);
                (least, start) = (
                    cost,
                    (end.diagonal(target.len()) - end.errors() as isize + first as isize) as usize,
                );
            }
        }
        start
    }

    /// Returns the least cost, and the place in the band's last row that has it.
    fn fill(&mut self, target: Target<'_>, end: End) -> (u64, usize) {
        let (len, errors) = (target.len(), end.errors());
        let width = 2 * errors + 1;
        // Place j of row i has consumed the text up to `origin + i + j`.
        let origin = end.diagonal(len) - errors as isize;
        let sequence = target.text.range(target.text.position(end.anchor()).sequence());
        let first = (sequence.start as isize - origin).max(0) as usize;
        let last = ((sequence.end as isize - origin) as usize).min(len + width - 1);
        // One symbol of padding comes first, so that `window[i + j]` is the last one consumed.
        self.window.clear();
        self.window.resize(first + 1, Symbol::default());
        let offset = |column: usize| (origin + column as isize) as usize;
        target.text.symbols_into(offset(first)..offset(last), &mut self.window);

        self.row.clear();
        self.row.resize(width + 1, [UNREACHABLE; 2]);
        let starts = if end.strand() == Strand::Forward {
            first..width.min(last + 1)
        } else {
            errors..errors + 1
        };
        starts.for_each(|j| self.row[j][0] = 0);
        self.steps.resize(self.steps.len().max(len * width), 0);

        // Only the places from `low` to `high` can still lead to the known distance.
        let (mut low, mut high) = (0_usize, width);
        let too_costly = (errors as u64 + 1) * MISMATCH;
        for (i, &symbol) in (1..).zip(target.symbols) {
            let steps = &mut self.steps[(i - 1) * width..][..width];
            let symbol = if Alphabet::Dna.is_known(symbol) { symbol } else { Symbol::new(u8::MAX) };
            let (mut left, mut deletion) = (UNREACHABLE, UNREACHABLE);
            let places = low.saturating_sub(1).max(first.saturating_sub(i))
                ..width.min((last + 1).saturating_sub(i));
            let reached = std::mem::take(&mut high);
            for j in places.clone() {
                if j >= reached && left >= too_costly {
                    break;
                }
                let [above, above_insertion] = self.row[j + 1];
                let insertion = above_insertion.min(above + GAP) + GAP_BASE;
                let insertion_goes_on = u8::from(above_insertion < above + GAP) * INSERTION_GOES_ON;
                let deletion_goes_on = u8::from(deletion < left + GAP) * DELETION_GOES_ON;
                deletion = deletion.min(left + GAP) + GAP_BASE;
                let diagonal = self.row[j][0] + MISMATCH * u64::from(self.window[i + j] != symbol);
                let by_insertion = u8::from(insertion < diagonal) * BY_INSERTION;
                let by_deletion = u8::from(deletion < diagonal.min(insertion)) * BY_DELETION;
                steps[j] = insertion_goes_on | deletion_goes_on | by_insertion | by_deletion;
                left = diagonal.min(insertion).min(deletion);
                self.row[j] = [left, insertion];
                high = if left < too_costly { j + 1 } else { high };
            }
            // The place that has just run past the sequence's end.
            self.row[places.end] = [UNREACHABLE; 2];
            low = (places.start..high).find(|&j| self.row[j][0] < too_costly).unwrap_or(width);
        }
        let ends = if end.strand() == Strand::Forward { errors..errors + 1 } else { 0..width };
        ends.map(|j| (self.row[j][0], j)).min().unwrap_or((UNREACHABLE, 0))
    }

    /// Walks back from the last row. Taking the diagonal whenever it is as good moves gaps left.
    fn trace(&self, len: usize, width: usize, mut place: usize, cigar: &mut Cigar) -> usize {
        cigar.clear();
        let (mut row, mut open_gap) = (len, None);
        while row > 0 {
            let step = self.steps[(row - 1) * width + place];
            let operation = open_gap.unwrap_or(match step {
                _ if step & BY_DELETION != 0 => Operation::Deletion,
                _ if step & BY_INSERTION != 0 => Operation::Insertion,
                _ => Operation::Match,
            });
            let goes_on;
            (row, place, goes_on) = match operation {
                Operation::Deletion => (row, place - 1, step & DELETION_GOES_ON),
                Operation::Insertion => (row - 1, place + 1, step & INSERTION_GOES_ON),
                _ => (row - 1, place, 0),
            };
            open_gap = (goes_on != 0).then_some(operation);
            cigar.push(CigarOp::new(operation, 1));
        }
        cigar.reverse();
        place
    }
}
