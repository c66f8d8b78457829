//! Runs a search scheme, as one backtracking run for each step.

use doocot_text::{Distance, Symbol};

use super::{Hit, Searcher, Task};
use crate::bidirectional::Leftward;
use crate::{BidirectionalTrie, Reach, SearchScheme};

/// How many patterns take each step together.
const GROUP: usize = 64;

impl<Node: Copy + Ord> Searcher<Node> {
    /// Reports once each node whose label is within the scheme's limit of a pattern, with its
    /// distance: the hits of [`search_batch`](Self::search_batch), found with far fewer steps.
    ///
    /// Patterns are cut into parts of equal length, as far as that goes. The nodes of 64 patterns
    /// are held at a time.
    pub fn search_scheme<T: BidirectionalTrie<Node = Node> + ?Sized>(
        &mut self,
        trie: &T,
        patterns: &[&[Symbol]],
        scheme: &SearchScheme,
        distance: Distance,
        mut report: impl FnMut(Hit<Node>),
    ) {
        let (mut reached, mut next, mut found) = (Vec::new(), Vec::new(), Vec::new());
        let mut reversed = Vec::new();
        for (number, group) in patterns.chunks(GROUP).enumerate() {
            reversed.clear();
            reversed.extend(group.iter().flat_map(|pattern| pattern.iter().rev().copied()));
            for steps in scheme.searches() {
                reached.extend((0..group.len()).map(|pattern| (pattern, trie.root(), 0)));
                for step in steps {
                    let (leftward, bounds) = (step.part() < steps[0].part(), step.errors());
                    let max_errors = scheme.max_errors().min(*bounds.end());
                    let mut parts = [(&[][..], max_errors); GROUP];
                    let mut end = 0;
                    for (part, pattern) in parts.iter_mut().zip(group) {
                        let range = scheme.part_range(step.part(), pattern.len());
                        end += pattern.len();
                        part.0 = match leftward {
                            true => &reversed[end - range.end..end - range.start],
                            false => &pattern[range],
                        };
                    }
                    let (patterns, reach) = (&parts[..group.len()], Reach::End);
                    let starts = reached.drain(..).filter(|start| start.2 <= max_errors);
                    let mut keep = |hit: Hit<Node>| {
                        if hit.errors >= *bounds.start() {
                            next.push((hit.pattern, hit.node, hit.errors));
                        }
                    };
                    if leftward {
                        let task = Task { trie: &Leftward(trie), patterns, reach };
                        self.backtrack(&task, distance, starts, &mut keep);
                    } else {
                        self.backtrack(
                            &Task { trie, patterns, reach },
                            distance,
                            starts,
                            &mut keep,
                        );
                    }
                    // An indel near a border can fall into either part.
                    if distance == Distance::Edit {
                        keep_least(&mut next);
                    }
                    std::mem::swap(&mut reached, &mut next);
                }
                found.append(&mut reached);
            }
            keep_least(&mut found);
            for (pattern, node, errors) in found.drain(..) {
                report(Hit { pattern: number * GROUP + pattern, node, errors, open: false });
            }
        }
    }
}

/// Keeps the fewest errors for each pattern and node.
fn keep_least<Node: Copy + Ord>(reached: &mut Vec<(usize, Node, usize)>) {
    reached.sort_unstable();
    reached.dedup_by_key(|&mut (pattern, node, _)| (pattern, node));
}
