//! Binary search for whole patterns, many at a time.
//!
//! A step reads a row and then the text, two cache misses of which the second needs the first. A
//! group of searches takes each half step together, so the misses overlap. A comparison skips the
//! prefix that the pattern shares with both bounds (Manber and Myers' MLR heuristic).

use std::cmp::Ordering;
use std::ops::Range;

use doocot_store::cpu;
use doocot_text::{DnaWord, Symbol, Text};
use doocot_trie::{Interval, TextIndex, Trie, Walk};

use crate::SuffixArray;

/// Searches in flight.
pub(crate) const GROUP: usize = 128;

/// The search for the symbols that a walk is to follow.
pub(crate) struct Search<'a> {
    walk: usize,
    /// The depth of the node that the walk stands at.
    pub(crate) depth: usize,
    /// At least one, and all known.
    pub(crate) symbols: &'a [Symbol],
    /// Rows of that node that include all matches. In the end, the matches.
    pub(crate) rows: Range<usize>,
    /// How many of the symbols all of those rows are known to match.
    pub(crate) matched: usize,
    /// The first 64 symbols, for DNA.
    head: DnaWord,
}

/// What a bisection looks for. It splits in two at the first match.
#[derive(Clone, Copy, PartialEq)]
enum Goal {
    AnyMatch,
    Start,
    End,
}

#[derive(Clone, Copy)]
struct Bisection {
    search: usize,
    goal: Goal,
    low: usize,
    high: usize,
    /// The symbols matched by the row before `low`, and by row `high`.
    matched: [usize; 2],
    /// Where the middle row is compared.
    offset: usize,
}

/// Takes the walks down to their ends or to `max_depth`. `narrow` may shrink their rows first.
pub(crate) fn descend<'a>(
    array: &SuffixArray,
    walks: &mut [Walk<'a, Interval>],
    max_depth: usize,
    mut narrow: impl FnMut(&mut [Search<'a>]),
) {
    let capacity = walks.len().min(GROUP);
    let mut searches = Vec::with_capacity(capacity);
    let mut bisections = [(); 2].map(|()| Vec::with_capacity(2 * capacity));
    for group in walks.chunks_mut(GROUP) {
        cpu::dispatch(
            #[inline(always)]
            || begin(array, group, max_depth, &mut searches),
        );
        narrow(&mut searches);
        cpu::dispatch(
            #[inline(always)]
            || bisect(array, &mut searches, &mut bisections),
        );
        for Search { walk, depth, symbols, rows, .. } in searches.drain(..) {
            let node = (!rows.is_empty()).then(|| Interval::new(rows, depth + symbols.len()));
            group[walk].advance(symbols.len(), node);
        }
    }
}

#[inline(always)]
fn begin<'a>(
    array: &SuffixArray,
    walks: &mut [Walk<'a, Interval>],
    max_depth: usize,
    searches: &mut Vec<Search<'a>>,
) {
    for (place, walk) in walks.iter_mut().enumerate() {
        let Some(node) = walk.node() else { continue };
        let (rows, depth) = (node.rows(), node.depth());
        let symbols = &walk.rest()[..walk.rest().len().min(max_depth.saturating_sub(depth))];
        let largest = symbols.iter().fold(0, |largest, symbol| symbol.code().max(largest));
        if !array.alphabet().is_known(Symbol::new(largest)) {
            walk.advance(0, None);
        } else if !symbols.is_empty() {
            let head = DnaWord::pack(symbols).0;
            searches.push(Search { walk: place, depth, symbols, rows, matched: 0, head });
        }
    }
}

#[inline(always)]
fn bisect(
    array: &SuffixArray,
    searches: &mut [Search<'_>],
    [open, next]: &mut [Vec<Bisection>; 2],
) {
    let text = array.text();
    for (place, search) in searches.iter().enumerate() {
        if search.matched < search.symbols.len() && !search.rows.is_empty() {
            let Range { start: low, end: high } = search.rows;
            let matched = [search.matched; 2];
            array.prefetch_row(low.midpoint(high));
            open.push(Bisection {
                search: place,
                goal: Goal::AnyMatch,
                low,
                high,
                matched,
                offset: 0,
            });
        }
    }
    while !open.is_empty() {
        for step in open.iter_mut() {
            step.offset = array.offset(step.low.midpoint(step.high)) + searches[step.search].depth;
            text.prefetch(step.offset + step.matched[0].min(step.matched[1]));
        }
        for step in open.drain(..) {
            let search = &mut searches[step.search];
            let middle = step.low.midpoint(step.high);
            let [left, right] = step.matched;
            let (matched, order) = compare(text, step.offset, search, left.min(right));
            let below = Bisection { high: middle, matched: [left, matched], ..step };
            let above = Bisection { low: middle + 1, matched: [matched, right], ..step };
            if order.is_eq() && step.goal == Goal::AnyMatch {
                go_on(array, Bisection { goal: Goal::Start, ..below }, search, next);
                go_on(array, Bisection { goal: Goal::End, ..above }, search, next);
            } else {
                let upward = order.is_lt() | (order.is_eq() & (step.goal == Goal::End));
                go_on(array, std::hint::select_unpredictable(upward, above, below), search, next);
            }
        }
        std::mem::swap(open, next);
    }
}

/// Queues the next step of a bisection, or notes its result.
#[inline(always)]
fn go_on(array: &SuffixArray, step: Bisection, search: &mut Search<'_>, next: &mut Vec<Bisection>) {
    if step.low < step.high {
        array.prefetch_row(step.low.midpoint(step.high));
        return next.push(step);
    }
    match step.goal {
        Goal::AnyMatch => search.rows = 0..0,
        Goal::Start => search.rows.start = step.low,
        Goal::End => search.rows.end = step.low,
    }
}

/// How many symbols the text matches from `offset` on, given that it matches `skip`, and how it
/// sorts against them.
#[inline(always)]
fn compare(text: &Text, offset: usize, search: &Search<'_>, skip: usize) -> (usize, Ordering) {
    let symbols = search.symbols;
    if let Some(dna) = text.packed_dna() {
        let mut first = skip / 64 * 64;
        let matched = loop {
            let wanted = if first == 0 { search.head } else { DnaWord::pack(&symbols[first..]).0 };
            let same = dna.word((offset + first) as isize).differences(wanted).trailing_zeros();
            if same < 64 || first + 64 >= symbols.len() {
                break symbols.len().min(first + same as usize);
            }
            first += 64;
        };
        // Packed bases hide terminators and unknown symbols.
        if text.is_plain(offset..offset + symbols.len().min(matched + 1)) {
            let order = symbols.get(matched).map(|symbol| dna.base(offset + matched).cmp(symbol));
            return (matched, order.unwrap_or(Ordering::Equal));
        }
    }
    compare_by_symbol(text, offset, symbols, skip)
}

fn compare_by_symbol(
    text: &Text,
    offset: usize,
    symbols: &[Symbol],
    skip: usize,
) -> (usize, Ordering) {
    let mut orders =
        (skip..symbols.len()).map(|i| (i, text.get(offset + i).cmp(&Some(symbols[i]))));
    orders.find(|(_, order)| order.is_ne()).unwrap_or((symbols.len(), Ordering::Equal))
}
