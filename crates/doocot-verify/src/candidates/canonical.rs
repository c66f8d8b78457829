//! Chooses the one alignment that stands for a location.
//!
//! Nearly all have no gap or one, and bit vectors of mismatches find those without a matrix.

use std::ops::Range;

use doocot_store::cpu;
use doocot_text::Strand;

use super::End;
use super::patterns::Target;
use super::traceback::Traceback;
use crate::{Cigar, CigarOp, Operation};

#[derive(Debug, Default)]
pub(super) struct Canonical {
    /// For each number of mismatches, the longest prefix that has no more.
    prefixes: Vec<usize>,
    traceback: Traceback,
}

impl Canonical {
    /// The best alignment to any of the `ends`, which are in order and equal in strand and errors.
    pub(super) fn align(
        &mut self,
        target: Target<'_>,
        ends: impl Iterator<Item = End> + Clone,
        cigar: &mut Cigar,
    ) -> Range<usize> {
        cigar.clear();
        let len = target.len();
        let simple = cpu::dispatch(
            #[inline(always)]
            || {
                for end in ends.clone() {
                    if end.errors() == 0
                        || target.hamming(end.diagonal(len), end.errors()).is_some()
                    {
                        cigar.push(CigarOp::new(Operation::Match, len));
                        return Some(end.diagonal(len) as usize);
                    }
                }
                self.with_one_gap(target, ends.clone(), cigar)
            },
        );
        let start = simple.unwrap_or_else(|| self.traceback.best(target, ends, cigar));
        start..start + cigar.text_len()
    }

    #[inline(always)]
    fn with_one_gap(
        &mut self,
        target: Target<'_>,
        ends: impl Iterator<Item = End> + Clone,
        cigar: &mut Cigar,
    ) -> Option<usize> {
        let (len, errors) = (target.len(), ends.clone().next()?.errors());
        let around =
            |end: End| end.diagonal(len) - errors as isize..end.diagonal(len) + errors as isize + 1;
        if !ends.clone().all(|end| target.is_plain(around(end))) {
            return None;
        }
        for gap in 1..=errors {
            for end in ends.clone() {
                for (operation, drift) in
                    [(Operation::Deletion, gap as isize), (Operation::Insertion, -(gap as isize))]
                {
                    let left =
                        end.diagonal(len) - if end.strand() == Strand::Forward { drift } else { 0 };
                    let inserted = if operation == Operation::Insertion { gap } else { 0 };
                    if let Some(before) =
                        self.split(target, [left, left + drift], inserted, errors - gap)
                    {
                        let runs = [
                            (Operation::Match, before),
                            (operation, gap),
                            (Operation::Match, len - before - inserted),
                        ];
                        cigar.extend(runs.map(|(operation, len)| CigarOp::new(operation, len)));
                        return Some(left as usize);
                    }
                }
            }
        }
        None
    }

    /// The shortest prefix on the `left` diagonal after which, `inserted` bases later, the rest
    /// can follow on the `right` one with no more than `mismatches` in all.
    #[inline(always)]
    fn split(
        &mut self,
        target: Target<'_>,
        [left, right]: [isize; 2],
        inserted: usize,
        mismatches: usize,
    ) -> Option<usize> {
        let len = target.len();
        self.prefixes.clear();
        'listing: for (word, mut bits) in target.mismatches(left).enumerate() {
            while bits != 0 {
                self.prefixes.push(64 * word + bits.trailing_zeros() as usize);
                if self.prefixes.len() > mismatches {
                    break 'listing;
                }
                bits &= bits - 1;
            }
        }
        self.prefixes.resize(mismatches + 1, len);

        // Each mismatch that the suffix takes lets it start earlier, and leaves the prefix one less.
        let (mut best, mut prefixes) = (None, self.prefixes.iter().rev());
        let mut offer = |suffix_start: usize| {
            let before = suffix_start.saturating_sub(inserted).max(1);
            if before <= *prefixes.next()? && before + inserted < len {
                best = Some(before);
            }
            Some(())
        };
        'offering: {
            for (word, mut bits) in target.mismatches(right).enumerate().rev() {
                while bits != 0 {
                    if offer(64 * word + bits.ilog2() as usize + 1).is_none() {
                        break 'offering;
                    }
                    bits ^= 1 << bits.ilog2();
                }
            }
            offer(0);
        }
        best
    }
}
