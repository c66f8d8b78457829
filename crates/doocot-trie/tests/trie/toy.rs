//! The simplest index there is: a node is the first place of its label, and every step a scan.

use doocot_trie::{Alphabet, BidirectionalTrie, Symbol, Text, TextIndex, Trie};

pub(crate) struct Toy {
    text: Text,
    symbols: Vec<Option<Symbol>>,
    cut: Option<usize>,
}

impl Toy {
    pub(crate) fn new(text: Text, cut: Option<usize>) -> Self {
        Self { symbols: (0..text.len()).map(|offset| text.get(offset)).collect(), text, cut }
    }

    fn starts(&self, (first, len): (usize, usize)) -> impl Iterator<Item = usize> {
        let label = &self.symbols[first..first + len];
        (first..self.symbols.len()).filter(move |&start| self.symbols[start..].starts_with(label))
    }
}

impl Trie for Toy {
    type Node = (usize, usize);

    fn alphabet(&self) -> Alphabet {
        self.text.alphabet()
    }

    fn root(&self) -> Self::Node {
        (0, 0)
    }

    fn child(&self, node: Self::Node, symbol: Symbol) -> Option<Self::Node> {
        let start = self.starts(node).find(|start| self.symbols[start + node.1] == Some(symbol))?;
        (Some(node.1) != self.cut).then_some((start, node.1 + 1))
    }

    fn depth(&self, node: Self::Node) -> usize {
        node.1
    }

    fn label(&self, (first, len): Self::Node) -> Vec<Symbol> {
        self.symbols[first..first + len].iter().flatten().copied().collect()
    }

    fn occurrence_count(&self, node: Self::Node) -> usize {
        self.starts(node).count()
    }

    fn occurrences(&self, node: Self::Node, report: impl FnMut(usize)) {
        self.starts(node).for_each(report);
    }

    fn max_depth(&self) -> Option<usize> {
        self.cut
    }
}

impl BidirectionalTrie for Toy {
    fn left_child(&self, node: Self::Node, symbol: Symbol) -> Option<Self::Node> {
        let mut before = self.starts(node).filter_map(|start| start.checked_sub(1));
        Some((before.find(|&start| self.symbols[start] == Some(symbol))?, node.1 + 1))
    }
}

impl TextIndex for Toy {
    fn text(&self) -> &Text {
        &self.text
    }
}
