//! The q-gram index, alone or over a suffix array.

use doocot_store::{Persist, Reader, StoreError, Writer};
use doocot_text::{Alphabet, Symbol, Text};
use doocot_trie::{Interval, Reach, TextIndex, Trie, Walk};

use super::directory::{Directory, Prefix, Rows};
use super::grams::{Grams, QGramError};
use crate::SuffixArray;
use crate::search::{self, GROUP, Search};

/// Up to so many rows, binary search takes no more cache misses than the table does.
const FEW_ROWS: usize = 4;

/// A table of where each string of q symbols starts among the sorted suffixes.
///
/// The first q symbols of a pattern take one look-up. By default the index is a *hybrid*: the
/// table lies over a [`SuffixArray`], and a search goes on by binary search in the few rows that
/// are left. [Alone](QGramIndexBuilder::hybrid) it is built by counting sort, without the
/// suffix array's working space, and is a trie that is cut at depth q; longer patterns are then checked in the text.
///
/// The table has σ<sup>q</sup> + 1 entries of log₂ n + 1 bits, beside log₂ n bits a symbol.
///
/// ```
/// use doocot_suffix::{QGramIndex, Text, TextIndex, Trie};
///
/// let text = Text::dna("ATCATTAAATCATG");
/// assert_eq!(QGramIndex::new(&text).count("ATCAT"), 2);
///
/// let alone = QGramIndex::builder().q(3).hybrid(false).build(&text)?;
/// assert_eq!((alone.max_depth(), alone.count("ATCATG")), (Some(3), 1));
/// # Ok::<(), doocot_suffix::QGramError>(())
/// ```
#[derive(Clone, Debug)]
pub struct QGramIndex {
    /// Sorted to depth q only, unless the index is a hybrid.
    suffixes: SuffixArray,
    directory: Directory,
    hybrid: bool,
}

/// The options of a [`QGramIndex`].
#[derive(Clone, Debug)]
#[must_use]
pub struct QGramIndexBuilder {
    q: Option<usize>,
    hybrid: bool,
}

impl Default for QGramIndexBuilder {
    fn default() -> Self {
        Self { q: None, hybrid: true }
    }
}

impl QGramIndexBuilder {
    /// The length of the q-grams: at most 15 for DNA, 6 for protein and 3 for bytes. The default
    /// is the largest at which the text is four times as long as the table.
    pub fn q(self, q: usize) -> Self {
        Self { q: Some(q), ..self }
    }

    /// Whether the suffixes are sorted in full, which is the default, or only by q symbols.
    pub fn hybrid(self, hybrid: bool) -> Self {
        Self { hybrid, ..self }
    }

    /// Builds the index. It fails if q is out of range.
    pub fn build(&self, text: impl Into<Text>) -> Result<QGramIndex, QGramError> {
        let text = text.into();
        let grams = match self.q {
            Some(q) => Grams::contiguous(text.alphabet(), q)?,
            None => Grams::suited_to(&text),
        };
        Ok(QGramIndex::with_grams(text, grams, self.hybrid))
    }
}

impl QGramIndex {
    /// The hybrid index of a text, with a q that suits its size.
    pub fn new(text: impl Into<Text>) -> Self {
        let text = text.into();
        let grams = Grams::suited_to(&text);
        Self::with_grams(text, grams, true)
    }

    /// Starts to choose options.
    pub fn builder() -> QGramIndexBuilder {
        QGramIndexBuilder::default()
    }

    fn with_grams(text: Text, grams: Grams, hybrid: bool) -> Self {
        let directory = Directory::new(&text, grams);
        let suffixes = if hybrid {
            SuffixArray::new(text)
        } else {
            let offsets = directory.sort_offsets(&text);
            SuffixArray::from_parts(text, offsets)
        };
        Self { suffixes, directory, hybrid }
    }

    /// The length of the q-grams in the table.
    #[inline]
    pub fn q(&self) -> usize {
        self.directory.q()
    }

    /// The memory that the index and its text take.
    pub fn size_in_bytes(&self) -> usize {
        self.suffixes.size_in_bytes() + self.directory.size_in_bytes()
    }

    #[inline]
    fn is_cut(&self, node: Interval) -> bool {
        !self.hybrid && node.depth() >= self.q()
    }

    #[inline]
    fn table_helps(&self, node: Interval) -> bool {
        node.depth() < self.q() && node.rows().len() > FEW_ROWS
    }

    /// The node's label, if the table helps below it. A node has no room for it, so it is read
    /// from the text.
    #[inline]
    fn prefix(&self, node: Interval) -> Option<Prefix> {
        let mut depths = self.table_helps(node).then_some(0..node.depth())?;
        depths.try_fold(Prefix::default(), |prefix, depth| {
            let symbol = self.suffixes.symbol(node.rows().start, depth)?;
            self.alphabet().is_known(symbol).then(|| self.directory.extend(prefix, &[symbol]))
        })
    }

    /// The child by a known symbol of a node with this label.
    #[inline]
    fn child_in_table(&self, node: Interval, label: Prefix, symbol: Symbol) -> Option<Interval> {
        match self.directory.rows(self.directory.extend(label, &[symbol])) {
            Rows::Exactly(rows) => (!rows.is_empty()).then(|| Interval::new(rows, label.len + 1)),
            Rows::Among(_) => self.suffixes.child(node, symbol),
        }
    }

    fn children_by(
        &self,
        node: Interval,
        label: Option<Prefix>,
        mut visit: impl FnMut(Symbol, Interval),
    ) {
        let mut rest = node.rows();
        // The table is read for every symbol, which only pays in a node with more rows than that.
        if let Some(label) = label.filter(|_| rest.len() > self.alphabet().size()) {
            for symbol in self.alphabet().symbols().take(self.alphabet().size()) {
                if let Some(child) = self.child_in_table(node, label, symbol) {
                    visit(symbol, child);
                    rest.start = child.rows().end;
                }
            }
        }
        if !rest.is_empty() && !self.is_cut(node) {
            self.suffixes.children(Interval::new(rest, node.depth()), visit);
        }
    }

    /// Shrinks the rows of each search to what the table gives for its first q symbols.
    fn narrow(&self, searches: &mut [Search<'_>]) {
        let node = |search: &Search<'_>| Interval::new(search.rows.clone(), search.depth);
        let labelled =
            || searches.iter().map(node).filter(|&n| n.depth() > 0 && self.table_helps(n));
        labelled().for_each(|node| self.prefetch(node));
        labelled().for_each(|node| self.text().prefetch(self.suffixes.offset(node.rows().start)));

        let mut prefixes = [None; GROUP];
        for (prefix, search) in prefixes.iter_mut().zip(&*searches) {
            *prefix =
                self.prefix(node(search)).map(|label| self.directory.extend(label, search.symbols));
            prefix.inspect(|&prefix| self.directory.prefetch(prefix));
        }
        for (prefix, search) in prefixes.iter().zip(searches) {
            let Some(prefix) = *prefix else { continue };
            let (rows, matched) = match self.directory.rows(prefix) {
                Rows::Exactly(rows) => (rows, prefix.len - search.depth),
                Rows::Among(rows) => (rows, 0),
            };
            search.rows = rows.start.max(search.rows.start)..rows.end.min(search.rows.end);
            search.matched = matched;
        }
    }
}

impl Trie for QGramIndex {
    type Node = Interval;

    #[inline]
    fn alphabet(&self) -> Alphabet {
        self.suffixes.alphabet()
    }

    #[inline]
    fn root(&self) -> Interval {
        self.suffixes.root()
    }

    fn child(&self, node: Interval, symbol: Symbol) -> Option<Interval> {
        match self.prefix(node) {
            Some(label) if self.alphabet().is_known(symbol) => {
                self.child_in_table(node, label, symbol)
            }
            _ if self.is_cut(node) => None,
            _ => self.suffixes.child(node, symbol),
        }
    }

    #[inline]
    fn depth(&self, node: Interval) -> usize {
        node.depth()
    }

    fn label(&self, node: Interval) -> Vec<Symbol> {
        self.suffixes.label(node)
    }

    #[inline]
    fn occurrence_count(&self, node: Interval) -> usize {
        node.rows().len()
    }

    #[inline]
    fn occurrences(&self, node: Interval, report: impl FnMut(usize)) {
        self.suffixes.occurrences(node, report);
    }

    fn children(&self, node: Interval, visit: impl FnMut(Symbol, Interval)) {
        self.children_by(node, self.prefix(node), visit);
    }

    fn is_leaf(&self, node: Interval) -> bool {
        self.is_cut(node) || self.suffixes.is_leaf(node)
    }

    #[inline]
    fn max_depth(&self) -> Option<usize> {
        (!self.hybrid).then(|| self.q())
    }

    #[inline]
    fn prefetch(&self, node: Interval) {
        self.suffixes.prefetch(node);
    }

    /// Always goes as far as it can, like a [`SuffixArray`].
    fn descend_batch(&self, walks: &mut [Walk<'_, Interval>], _: Reach) {
        let max_depth = self.max_depth().unwrap_or(usize::MAX);
        search::descend(&self.suffixes, walks, max_depth, |searches| self.narrow(searches));
    }

    fn children_batch(&self, nodes: &[Interval], mut visit: impl FnMut(usize, Symbol, Interval)) {
        for (number, group) in nodes.chunks(GROUP).enumerate() {
            self.suffixes.prefetch_edges(group);
            let mut labels = [None; GROUP];
            for (label, &node) in labels.iter_mut().zip(group) {
                *label = self.prefix(node).inspect(|&label| self.directory.prefetch(label));
            }
            for (parent, (&node, &label)) in (number * GROUP..).zip(group.iter().zip(&labels)) {
                self.children_by(node, label, |symbol, child| visit(parent, symbol, child));
            }
        }
    }

    fn occurrences_batch(&self, nodes: &[Interval], report: impl FnMut(usize, usize)) {
        self.suffixes.occurrences_batch(nodes, report);
    }
}

impl TextIndex for QGramIndex {
    #[inline]
    fn text(&self) -> &Text {
        self.suffixes.text()
    }
}

impl Persist for QGramIndex {
    const KIND: &'static str = "qgram";

    fn write<'a>(&'a self, writer: &mut Writer<'a>) {
        self.suffixes.write(writer);
        self.directory.write(writer);
        writer.number("hybrid", self.hybrid.into());
    }

    fn read(reader: &Reader) -> Result<Self, StoreError> {
        let suffixes = SuffixArray::read(reader)?;
        let directory = Directory::read(reader, suffixes.text())?;
        let hybrid = reader.number("hybrid")?;
        reader.ensure("hybrid", hybrid <= 1)?;
        Ok(Self { suffixes, directory, hybrid: hybrid == 1 })
    }
}
