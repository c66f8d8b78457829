use std::fmt;
use std::str::FromStr;

use doocot_fm::{FmIndex, FmIndexBuilder};
use doocot_store::Persist;
use doocot_suffix::{QGramIndex, SuffixArray};
use doocot_text::Text;

use super::{AnyIndex, Index};

/// The kinds of [`Index`]. All give the same results. A kind parses from, and prints as, the
/// names `fm`, `sa` and `qgram`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum IndexKind {
    /// An [`FmIndex`]: the smallest, and the fastest for mapping.
    #[default]
    Fm,
    /// A [`SuffixArray`].
    SuffixArray,
    /// A [`QGramIndex`] over a suffix array.
    QGram,
}

impl fmt::Display for IndexKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Fm => FmIndex::KIND,
            Self::SuffixArray => SuffixArray::KIND,
            Self::QGram => QGramIndex::KIND,
        })
    }
}

/// A name that is not that of an [`IndexKind`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0:?} is not one of fm, sa and qgram")]
pub struct ParseIndexKindError(String);

impl FromStr for IndexKind {
    type Err = ParseIndexKindError;

    fn from_str(name: &str) -> Result<Self, ParseIndexKindError> {
        let mut kinds = [Self::Fm, Self::SuffixArray, Self::QGram].into_iter();
        kinds
            .find(|kind| kind.to_string() == name)
            .ok_or_else(|| ParseIndexKindError(name.to_owned()))
    }
}

/// The settings of an [`Index`].
#[derive(Debug, Default)]
#[must_use]
pub struct IndexBuilder<'a> {
    kind: IndexKind,
    fm: FmIndexBuilder<'a>,
}

impl<'a> IndexBuilder<'a> {
    /// Sets the kind.
    pub fn kind(self, kind: IndexKind) -> Self {
        Self { kind, ..self }
    }

    /// Sets an FM-index's [sampling rate](FmIndexBuilder::sampling_rate). Other kinds have none.
    pub fn sampling_rate(self, rate: usize) -> Self {
        Self { fm: self.fm.sampling_rate(rate), ..self }
    }

    /// Follows the [progress](FmIndexBuilder::progress) of an FM-index. Other kinds are built in
    /// one step, and report none.
    pub fn progress(self, report: impl FnMut(usize, usize) + Send + 'a) -> Self {
        Self { fm: self.fm.progress(report), ..self }
    }

    /// Indexes a text.
    pub fn build(self, text: impl Into<Text>) -> Index {
        Index(match self.kind {
            IndexKind::Fm => AnyIndex::Fm(self.fm.build(text)),
            IndexKind::SuffixArray => AnyIndex::SuffixArray(SuffixArray::new(text)),
            IndexKind::QGram => AnyIndex::QGram(QGramIndex::new(text)),
        })
    }
}
