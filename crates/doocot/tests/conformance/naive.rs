//! The suffix trie as a map from each label to its occurrences, and searches that try every label.

use std::collections::BTreeMap;

use doocot_text::{Distance, Symbol, Text};

pub(crate) type Label = Vec<Symbol>;

pub(crate) struct NaiveTrie {
    pub(crate) text: Text,
    pub(crate) starts: BTreeMap<Label, Vec<usize>>,
}

impl NaiveTrie {
    pub(crate) fn new(text: &Text) -> Self {
        let mut starts = BTreeMap::from([(Label::new(), Vec::from_iter(0..text.len()))]);
        for start in 0..text.len() {
            let mut label = Label::new();
            while let Some(symbol) = text.get(start + label.len()) {
                label.push(symbol);
                starts.entry(label.clone()).or_default().push(start);
            }
        }
        Self { text: text.clone(), starts }
    }

    /// Every label within the limit, in order, with its distance.
    pub(crate) fn within(
        &self,
        pattern: &[Symbol],
        max_errors: usize,
        distance: Distance,
    ) -> Vec<(&Label, usize)> {
        let slack = if distance == Distance::Edit { max_errors } else { 0 };
        let near = self.starts.keys().filter(|label| label.len().abs_diff(pattern.len()) <= slack);
        let scored = near.map(|label| (label, self.errors_between(label, pattern, distance)));
        scored.filter(|&(_, errors)| errors <= max_errors).collect()
    }

    fn errors_between(&self, label: &[Symbol], pattern: &[Symbol], distance: Distance) -> usize {
        let indel = if distance == Distance::Edit { 1 } else { pattern.len() + 1 };
        let mut costs: Vec<_> = (0..=pattern.len()).map(|skipped| skipped * indel).collect();
        for &symbol in label {
            let mut diagonal = costs[0];
            costs[0] += indel;
            for (i, &wanted) in pattern.iter().enumerate() {
                let aligned = diagonal + usize::from(!self.text.alphabet().matches(symbol, wanted));
                diagonal = costs[i + 1];
                costs[i + 1] = aligned.min(costs[i].min(diagonal) + indel);
            }
        }
        costs[pattern.len()]
    }
}
