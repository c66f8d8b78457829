//! Backtracking under Hamming distance.

use super::spent::{InPattern, Spent, WALKS};
use super::stack::Stack;
use super::{Branch, Hit, Searcher, Task, stops_at};
use crate::Trie;

impl<Node: Copy> Searcher<Node> {
    pub(super) fn mismatches<T: Trie<Node = Node> + ?Sized>(
        &mut self,
        task: &Task<'_, T>,
        starts: impl Iterator<Item = (Node, Branch)>,
        report: &mut impl FnMut(Hit<Node>),
    ) {
        let Self { branches: [stack, chunk], spent, .. } = self;
        let alphabet = task.trie.alphabet();
        for (node, branch) in starts {
            arrive(task, node, branch, stack, &mut spent.waiting, report);
        }
        while stack.pop_chunk(chunk) {
            task.trie.children_batch(chunk.nodes(), |parent, symbol, child| {
                let Branch { pattern, steps, errors, trail } = chunk.get(parent).0;
                let differs = !alphabet.matches(symbol, task.patterns[pattern].0[steps]);
                let errors = errors + usize::from(differs);
                let trail = trail.then(symbol, alphabet);
                let branch = Branch { pattern, steps: steps + 1, errors, trail };
                arrive(task, child, branch, stack, &mut spent.waiting, report);
            });
            task.finish_spent(spent, WALKS, report);
        }
        task.finish_spent(spent, 1, report);
    }
}

/// Only branches with an error to spare are stacked, so none arrives past its limit.
#[inline(always)]
fn arrive<T: Trie + ?Sized, Cell: Copy>(
    task: &Task<'_, T>,
    node: T::Node,
    branch: Branch,
    stack: &mut Stack<T::Node, Branch, Cell>,
    spent: &mut Vec<Spent<T::Node, InPattern>>,
    report: &mut impl FnMut(Hit<T::Node>),
) {
    let Branch { pattern, steps, errors, trail } = branch;
    let (symbols, max_errors) = task.patterns[pattern];
    if steps == symbols.len() {
        report(Hit { pattern, node, errors, open: false });
    } else if errors == max_errors {
        spent.push(Spent { node, trail, place: (pattern, steps) });
    } else if stops_at(task.trie, node, task.reach) {
        report(Hit { pattern, node, errors, open: true });
    } else {
        stack.push(node, branch);
    }
}
