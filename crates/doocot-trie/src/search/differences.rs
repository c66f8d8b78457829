//! Backtracking under edit distance.

use super::column::{self, Block};
use super::spent::{InPattern, Spent, WALKS};
use super::stack::Stack;
use super::{Branch, Hit, Searcher, Task, stops_at};
use crate::{Reach, Trie};

impl<Node: Copy> Searcher<Node> {
    pub(super) fn differences<T: Trie<Node = Node> + ?Sized>(
        &mut self,
        task: &Task<'_, T>,
        starts: impl Iterator<Item = (Node, Branch)>,
        report: &mut impl FnMut(Hit<Node>),
    ) {
        let Self { branches: [stack, chunk], masks, spent, .. } = self;
        // Exact searches take no step with a column, and need no masks.
        let stepped = task.patterns.iter().map(|&(all, limit)| if limit == 0 { &[] } else { all });
        masks.fill(task.trie.alphabet(), stepped);
        for (node, branch) in starts {
            column::first_into(task.patterns[branch.pattern].0.len(), &mut stack.cells);
            arrive(task, node, branch, stack, &mut spent.waiting, report);
        }
        while stack.pop_chunk(chunk) {
            task.trie.children_batch(chunk.nodes(), |parent, symbol, child| {
                let (branch, column) = chunk.get(parent);
                masks.step_into(branch.pattern, column, symbol, &mut stack.cells);
                let trail = branch.trail.then(symbol, task.trie.alphabet());
                let branch = Branch { steps: branch.steps + 1, trail, ..branch };
                arrive(task, child, branch, stack, &mut spent.waiting, report);
            });
            task.finish_spent(spent, WALKS, report);
        }
        task.finish_spent(spent, 1, report);
    }
}

/// Judges a node by its column, which is the stack's draft. A step raises the minimum by at most
/// one, and only branches with an error to spare are stacked, so none arrives past its limit.
#[inline(always)]
fn arrive<T: Trie + ?Sized>(
    task: &Task<'_, T>,
    node: T::Node,
    branch: Branch,
    stack: &mut Stack<T::Node, Branch, Block>,
    spent: &mut Vec<Spent<T::Node, InPattern>>,
    report: &mut impl FnMut(Hit<T::Node>),
) {
    let Branch { pattern, steps, errors, trail } = branch;
    let (symbols, max_errors) = task.patterns[pattern];
    let (len, budget, waiting) = (symbols.len(), max_errors - errors, spent.len());
    let (mut least, mut whole) = (usize::MAX, None);
    column::band(stack.draft(), len, steps, budget, |row, value| {
        least = least.min(value);
        if row == len {
            whole = (value <= budget).then_some(value);
        } else if value == budget {
            spent.push(Spent { node, trail, place: (pattern, row) });
        }
    });
    if let Some(value) = whole {
        report(Hit { pattern, node, errors: errors + value, open: false });
    }
    let goes_on = least < budget || spent.len() > waiting;
    if !goes_on || (whole.is_some() && task.reach == Reach::Rare) {
        spent.truncate(waiting);
    } else if stops_at(task.trie, node, task.reach) {
        spent.truncate(waiting);
        report(Hit { pattern, node, errors: errors + least, open: true });
    } else if least < budget {
        spent.truncate(waiting);
        return stack.push(node, branch);
    }
    stack.discard_draft();
}
