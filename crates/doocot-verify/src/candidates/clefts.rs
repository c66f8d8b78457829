//! Cuts a run of ends where Rabema does, which happens in tandem repeats.

use std::ops::RangeInclusive;

use doocot_text::{Alphabet, Distance, Strand, Symbol, Text};

use super::window::strand_symbols_into;
use super::{DnaPatterns, End, Site, Verifier};
use crate::Myers;

#[derive(Debug)]
pub(super) struct Clefts {
    /// The pattern without its last base.
    head: Myers,
    symbols: Vec<Symbol>,
    /// The firm ends among the symbols, each with the head's errors.
    firm: Vec<(usize, usize)>,
    /// The anchors of the firm ends on both sides of each cleft, in the order of the text.
    found: Vec<[usize; 2]>,
}

impl Clefts {
    pub(super) fn new() -> Self {
        let (symbols, firm, found) = Default::default();
        Self { head: Myers::from_symbols(Alphabet::Dna, &[]), symbols, firm, found }
    }

    /// Looks among anchors that all belong to one run.
    fn find(
        &mut self,
        text: &Text,
        pattern: &[Symbol],
        strand: Strand,
        anchors: RangeInclusive<usize>,
        max_errors: usize,
    ) {
        let Self { head, symbols, firm, found } = self;
        found.clear();
        let Some((&last_base, rest)) = pattern.split_last() else { return };
        if head.symbols() != rest {
            head.set_symbols(rest);
        }
        let ((first, last), reach) = (anchors.into_inner(), pattern.len() + max_errors);
        let bounds = text.range(text.position(first).sequence());
        let piece = match strand {
            Strand::Forward => bounds.start.max(first.saturating_sub(reach))..last,
            Strand::Reverse => first..bounds.end.min(last + reach),
        };
        strand_symbols_into(text, strand, piece.clone(), symbols);

        firm.clear();
        let lowest = symbols.len() - (last - first);
        head.ends(symbols, max_errors, |before, errors| {
            if let Some(&faced) = symbols.get(before).filter(|_| before + 1 >= lowest)
                && errors + usize::from(!Alphabet::Dna.matches(last_base, faced)) <= max_errors
            {
                firm.push((before + 1, errors));
            }
        });
        let start = |(end, errors): (usize, usize)| head.first_start(&symbols[..end - 1], errors);
        for (&a, &b) in firm.iter().zip(firm.iter().skip(1)) {
            if a.0 + 1 < b.0 && start(a) != start(b) {
                found.push(match strand {
                    Strand::Forward => [piece.start + a.0, piece.start + b.0],
                    Strand::Reverse => [piece.end - b.0, piece.end - a.0],
                });
            }
        }
        found.sort_unstable();
    }
}

/// A cleft has the highest distance allowed, and distance changes by at most 1 from end to end.
#[inline]
fn may_have_cleft(run: &[End], max_errors: usize) -> bool {
    let may_reach_limit =
        |(a, b): (&End, &End)| 2 * max_errors - a.errors() - b.errors() <= b.anchor() - a.anchor();
    run[run.len() - 1].anchor() - run[0].anchor() >= 2
        && run.iter().zip(&run[1..]).any(may_reach_limit)
}

impl Verifier<'_> {
    /// Takes the sites that [`sites_into`](Self::sites_into) last gave for the pattern, and cuts
    /// in two each that the Rabema benchmark would.
    ///
    /// An end is *firm* if a match within the error limit ends there with the pattern's last base
    /// against a base of the text. A run is cut between two firm ends that are not neighbours, if
    /// the longest of their best such matches start at different bases.
    pub fn split_sites(&mut self, patterns: &DnaPatterns, pattern: usize, sites: &mut Vec<Site>) {
        let (ends, max_errors) = (&self.findings[pattern].ends, self.findings[pattern].max_errors);
        if ends.len() == sites.len() || self.bands.distance() == Distance::Hamming {
            return;
        }
        let (symbols, count) = (patterns.symbols(pattern, Strand::Forward), sites.len());
        for place in 0..count {
            let (whole, strand) = (sites[place].ends.clone(), sites[place].strand());
            let run = &ends[whole.clone()];
            if !may_have_cleft(run, max_errors) {
                continue;
            }
            let anchors = run[0].anchor()..=run[run.len() - 1].anchor();
            self.clefts.find(self.bands.text(), symbols, strand, anchors, max_errors);
            let before = |anchor| whole.start + run.partition_point(|end| end.anchor() < anchor);
            let lefts = self.clefts.found.iter().map(|&[left, _]| before(left + 1));
            let rights = self.clefts.found.iter().map(|&[_, right]| before(right));
            let parts = [whole.start].into_iter().chain(rights).zip(lefts.chain([whole.end]));
            // A part whose ends were all beyond the wanted strata has none noted.
            let mut parts = parts.filter_map(|(from, to)| Site::new(ends, from..to, symbols.len()));
            if let Some(first) = parts.next() {
                sites[place] = first;
                sites.extend(parts);
            }
        }
        if sites.len() > count {
            sites.sort_by_key(|site| site.ends.start);
        }
    }
}
