//! Checks the occurrences of pieces against their ancestors in the tree.

use std::ops::Range;

use doocot_text::{Distance, Symbol, Text};
use doocot_verify::Myers;

use crate::seeds::equal_part;
use crate::{Candidate, Query};

/// Occurrences are collected, so that those of one piece share each prepared ancestor.
const HELD: usize = 1 << 14;
/// How many occurrences ahead the text is loaded.
const AHEAD: usize = 16;

pub(super) struct Ancestors<'a, Report> {
    text: &'a Text,
    queries: &'a [Query<'a>],
    distance: Distance,
    report: Report,
    /// Each occurrence's query, offset in the pattern, and offset in the text.
    held: Vec<(usize, usize, usize)>,
    myers: Myers,
    window: Vec<Symbol>,
}

impl<'a, Report: FnMut(Candidate)> Ancestors<'a, Report> {
    pub(super) fn new(
        text: &'a Text,
        queries: &'a [Query<'a>],
        distance: Distance,
        report: Report,
    ) -> Self {
        let myers = Myers::from_symbols(text.alphabet(), &[]);
        Self { text, queries, distance, report, held: Vec::new(), myers, window: Vec::new() }
    }

    #[inline]
    pub(super) fn push(&mut self, query: usize, pattern_offset: usize, offset: usize) {
        self.held.push((query, pattern_offset, offset));
        if self.held.len() == HELD {
            self.flush();
        }
    }

    /// Reports the occurrences that pass every ancestor.
    pub(super) fn flush(&mut self) {
        let mut held = std::mem::take(&mut self.held);
        held.sort_unstable_by_key(|&(query, pattern_offset, _)| (query, pattern_offset));
        let mut place = 0;
        let mut offsets = Vec::new();
        for group in held.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
            let (number, pattern_offset, _) = group[0];
            let query = self.queries[number];
            let ancestors = ancestors_of(query, pattern_offset);
            offsets.clear();
            offsets.extend(group.iter().map(|occurrence| occurrence.2));
            let mut later = held.iter().skip(place + AHEAD).take(group.len());
            for (range, max_errors) in ancestors.into_iter().rev() {
                if offsets.is_empty() {
                    break;
                }
                self.myers.set_symbols(&query.symbols()[range.clone()]);
                offsets.retain(|&offset| {
                    later.next().inspect(|occurrence| self.text.prefetch(occurrence.2));
                    self.passes(
                        offset as isize - (pattern_offset - range.start) as isize,
                        max_errors,
                    )
                });
            }
            for &offset in &offsets {
                (self.report)(Candidate::new(number, pattern_offset, offset));
            }
            place += group.len();
        }
        held.clear();
        self.held = held;
    }

    /// Whether the prepared ancestor has an alignment within its limit near this diagonal.
    fn passes(&mut self, diagonal: isize, max_errors: usize) -> bool {
        let slack = if self.distance == Distance::Edit { max_errors as isize } else { 0 };
        let start = (diagonal - slack).max(0);
        let end = (diagonal + slack + self.myers.symbols().len() as isize).max(0);
        self.window.clear();
        self.text.symbols_into(start as usize..end as usize, &mut self.window);
        // On a single diagonal there is no room for an indel.
        let (band, mut passes) = (diagonal - start - slack..=diagonal - start + slack, false);
        self.myers.ends_in_band(&self.window, band, max_errors, |_, _| passes = true);
        passes
    }
}

/// The part of the pattern and the limit of each node between the root and the piece that starts
/// at `pattern_offset`, from the top down.
fn ancestors_of(query: Query<'_>, pattern_offset: usize) -> Vec<(Range<usize>, usize)> {
    let count = query.max_errors() + 1;
    let border = |piece| equal_part(query.symbols().len(), count, piece).start;
    let (mut pieces, mut ancestors) = (0..count, Vec::new());
    loop {
        let middle = pieces.start + pieces.len().div_ceil(2);
        pieces =
            if pattern_offset < border(middle) { pieces.start..middle } else { middle..pieces.end };
        if pieces.len() == 1 {
            return ancestors;
        }
        ancestors.push((border(pieces.start)..border(pieces.end), pieces.len() - 1));
    }
}
