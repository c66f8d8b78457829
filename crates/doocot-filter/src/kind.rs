use std::fmt;
use std::str::FromStr;

use doocot_text::Distance;
use doocot_trie::TextIndex;

use crate::{
    Approximate, Auto, Candidate, Filter, FilterError, Pex, Pigeonhole, QGramCounting, Query,
};

/// A filter that is chosen at run time, with its default parameters. It parses from, and prints
/// as, the names `auto`, `pigeonhole`, `pex`, `approximate` and `qgram`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FilterKind {
    /// [`Auto`].
    #[default]
    Auto,
    /// [`Pigeonhole`], with equal pieces.
    Pigeonhole,
    /// [`Pex`].
    Pex,
    /// [`Approximate`].
    Approximate,
    /// [`QGramCounting`].
    QGram,
}

const NAMES: &[(&str, FilterKind)] = &[
    ("auto", FilterKind::Auto),
    ("pigeonhole", FilterKind::Pigeonhole),
    ("pex", FilterKind::Pex),
    ("approximate", FilterKind::Approximate),
    ("qgram", FilterKind::QGram),
];

macro_rules! with_filter {
    ($kind:expr, $filter:ident => $body:expr) => {
        with_filter!($kind, $filter => $body; Auto: Auto, Pigeonhole: Pigeonhole, Pex: Pex,
            Approximate: Approximate, QGram: QGramCounting)
    };
    ($kind:expr, $filter:ident => $body:expr; $($variant:ident: $type:ty),*) => {
        match $kind {
            $(FilterKind::$variant => {
                let $filter = <$type>::default();
                $body
            })*
        }
    };
}

impl Filter for FilterKind {
    fn candidates<I: TextIndex>(
        &self,
        index: &I,
        queries: &[Query<'_>],
        distance: Distance,
        report: impl FnMut(Candidate),
    ) -> Result<(), FilterError> {
        with_filter!(self, filter => filter.candidates(index, queries, distance, report))
    }

    #[inline]
    fn check(&self, query: Query<'_>, distance: Distance) -> Result<(), FilterError> {
        with_filter!(self, filter => filter.check(query, distance))
    }
}

impl fmt::Display for FilterKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        NAMES.iter().filter(|(_, kind)| kind == self).try_for_each(|(name, _)| f.write_str(name))
    }
}

/// A name that is not that of a [`FilterKind`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0:?} is not one of auto, pigeonhole, pex, approximate and qgram")]
pub struct ParseFilterKindError(String);

impl FromStr for FilterKind {
    type Err = ParseFilterKindError;

    fn from_str(name: &str) -> Result<Self, ParseFilterKindError> {
        let named = NAMES.iter().find(|(known, _)| *known == name);
        named.map(|&(_, kind)| kind).ok_or_else(|| ParseFilterKindError(name.to_owned()))
    }
}
