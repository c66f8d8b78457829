//! Approximate string matching, and a read mapper that misses nothing.

pub use doocot_analysis as analysis;
pub use doocot_filter as filter;
pub use doocot_fm as fm;
pub use doocot_io as io;
pub use doocot_map as map;
pub use doocot_rank as rank;
pub use doocot_shape as shape;
pub use doocot_store as store;
pub use doocot_suffix as suffix;
pub use doocot_text as text;
pub use doocot_trie as trie;
pub use doocot_verify as verify;

mod index;

pub use doocot_map::{
    Fragments, Location, MapError, Mapper, Mapping, Options, Orientation, PairMapping, Read, Report,
};
pub use doocot_store::StoreError;
pub use doocot_text::{Alphabet, Distance, Position, Strand, Text, TextBuilder};
pub use doocot_trie::TextIndex;
pub use index::{Index, IndexBuilder, IndexKind, UnknownIndexKind};
