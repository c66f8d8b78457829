mod builder;

use std::path::Path;

use doocot_fm::FmIndex;
use doocot_store::{Persist, Reader, StoreError};
use doocot_suffix::{QGramIndex, SuffixArray};
use doocot_text::{Alphabet, Symbol, Text};
use doocot_trie::{Interval, Reach, TextIndex, Trie, Walk};

pub use self::builder::{IndexBuilder, IndexKind, ParseIndexKindError};

/// An index of a text, of any [kind](IndexKind). Start here unless you need one kind's own methods.
///
/// Search it through [`TextIndex`], or give it to a [`Mapper`](crate::Mapper). Clones share the
/// memory.
///
/// ```
/// use doocot::{Index, Text, TextIndex};
///
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("genome.doocot");
/// Index::new(Text::dna("ATCATTAAATCATG")).save(&path)?;
/// assert_eq!(Index::open(&path)?.count("TCA"), 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Index(AnyIndex);

#[derive(Clone, Debug)]
#[allow(clippy::large_enum_variant, reason = "a program has one index, and a box is one more load")]
enum AnyIndex {
    Fm(FmIndex),
    SuffixArray(SuffixArray),
    QGram(QGramIndex),
}

/// The hot methods take batches, so this choice is made once for many queries.
macro_rules! with_index {
    ($any:expr, $index:ident => $body:expr) => {
        match &$any.0 {
            AnyIndex::Fm($index) => $body,
            AnyIndex::SuffixArray($index) => $body,
            AnyIndex::QGram($index) => $body,
        }
    };
}

impl Index {
    /// Builds an FM-index with the default settings.
    pub fn new(text: impl Into<Text>) -> Self {
        Self::builder().build(text)
    }

    /// Starts an index of another kind, or with other settings.
    pub fn builder<'a>() -> IndexBuilder<'a> {
        IndexBuilder::default()
    }

    /// Reads an index file into memory and verifies it.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, or is cut, damaged, foreign or newer. The error says which.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, StoreError> {
        Self::from_reader(&Reader::open(path)?)
    }

    /// Takes the index from an open container, such as one that [`Reader::map`] has mapped.
    ///
    /// # Errors
    ///
    /// If the container holds something else, or its contents contradict each other.
    pub fn from_reader(reader: &Reader) -> Result<Self, StoreError> {
        Ok(Self(match reader.kind() {
            SuffixArray::KIND => AnyIndex::SuffixArray(reader.load()?),
            QGramIndex::KIND => AnyIndex::QGram(reader.load()?),
            _ => AnyIndex::Fm(reader.load()?),
        }))
    }

    /// Saves to a file, which appears under its name only when it is whole.
    ///
    /// # Errors
    ///
    /// If the file cannot be written.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), StoreError> {
        with_index!(self, index => index.save(path))
    }

    /// The kind.
    pub fn kind(&self) -> IndexKind {
        match self.0 {
            AnyIndex::Fm(_) => IndexKind::Fm,
            AnyIndex::SuffixArray(_) => IndexKind::SuffixArray,
            AnyIndex::QGram(_) => IndexKind::QGram,
        }
    }

    /// The memory that the index takes, with its text.
    pub fn size_in_bytes(&self) -> usize {
        with_index!(self, index => index.size_in_bytes())
    }
}

impl TextIndex for Index {
    #[inline]
    fn text(&self) -> &Text {
        with_index!(self, index => index.text())
    }
}

impl Trie for Index {
    type Node = Interval;

    #[inline]
    fn alphabet(&self) -> Alphabet {
        self.text().alphabet()
    }

    #[inline]
    fn root(&self) -> Interval {
        with_index!(self, index => index.root())
    }

    #[inline]
    fn child(&self, node: Interval, symbol: Symbol) -> Option<Interval> {
        with_index!(self, index => index.child(node, symbol))
    }

    #[inline]
    fn depth(&self, node: Interval) -> usize {
        node.depth()
    }

    fn label(&self, node: Interval) -> Vec<Symbol> {
        with_index!(self, index => index.label(node))
    }

    #[inline]
    fn occurrence_count(&self, node: Interval) -> usize {
        with_index!(self, index => index.occurrence_count(node))
    }

    fn occurrences(&self, node: Interval, report: impl FnMut(usize)) {
        with_index!(self, index => index.occurrences(node, report));
    }

    fn children(&self, node: Interval, visit: impl FnMut(Symbol, Interval)) {
        with_index!(self, index => index.children(node, visit));
    }

    fn is_leaf(&self, node: Interval) -> bool {
        with_index!(self, index => index.is_leaf(node))
    }

    #[inline]
    fn max_depth(&self) -> Option<usize> {
        with_index!(self, index => index.max_depth())
    }

    #[inline]
    fn lookup_depth(&self) -> usize {
        with_index!(self, index => index.lookup_depth())
    }

    #[inline]
    fn prefetch(&self, node: Interval) {
        with_index!(self, index => index.prefetch(node));
    }

    fn descend_batch(&self, walks: &mut [Walk<'_, Interval>], reach: Reach) {
        with_index!(self, index => index.descend_batch(walks, reach));
    }

    fn children_batch(&self, nodes: &[Interval], visit: impl FnMut(usize, Symbol, Interval)) {
        with_index!(self, index => index.children_batch(nodes, visit));
    }

    fn occurrences_batch(&self, nodes: &[Interval], report: impl FnMut(usize, usize)) {
        with_index!(self, index => index.occurrences_batch(nodes, report));
    }
}
