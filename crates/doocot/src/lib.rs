//! Approximate string matching, and a read mapper that misses nothing.
//!
//! # Find a pattern
//!
//! A [`Text`] holds one sequence or many, of DNA, protein or bytes. Build an [`Index`] of it, and
//! search that through [`TextIndex`]. Positions count from 0.
//!
//! ```
//! use doocot::{Distance, Index, Position, TextIndex};
//!
//! let index = Index::new("panamabananas");
//! assert_eq!(index.count("ana"), 3);
//! assert_eq!(index.locate("ban"), [Position::new(0, 6)]);
//!
//! let near = index.locate_within("bandana", 1, Distance::Edit);
//! assert_eq!((near[0].range(), near[0].errors()), (6..12, 1));
//! ```
//!
//! [`io::Reference`] reads a text from FASTA, and [`Index::save`] and [`Index::open`] keep an index
//! in a file. For many patterns use the `_batch` methods, which overlap their cache misses. For a
//! single search, [`verify::Scanner`] needs no index.
//!
//! # Find every site of a guide RNA or a primer
//!
//! [`find_all`] streams every location within a limit, on both strands, with indels or without.
//!
//! ```
//! use doocot::{Distance, Index, Strand, Text};
//!
//! let index = Index::new(Text::dna("CCCCGATTACAGATCCCCCCCCGGATCTTAATCCCC"));
//! let mut sites = Vec::new();
//! doocot::find_all(&index, &["GAUUACAGAUCC"], 1, Distance::Edit, |guide, site| {
//!     sites.push((guide, site.range(), site.strand(), site.errors()));
//! })?;
//! assert_eq!(sites, [(0, 4..16, Strand::Forward, 0), (0, 22..33, Strand::Reverse, 1)]);
//! # Ok::<(), doocot::MapError>(())
//! ```
//!
//! # Map reads
//!
//! A [`Mapper`] chooses each read's primary location and gives it a mapping quality. Nothing within
//! the limit that the [`Report`] mode asks for is missed; [`map`] states the guarantee. An
//! [`io::Pipeline`] streams whole files through it, on all cores, into SAM or BAM.
//!
//! ```
//! use doocot::io::{Input, Pipeline, Reads};
//! use doocot::{Cigar, Index, Mapper, Options, Text};
//!
//! let index = Index::new(Text::dna("TTGACCATGCAGTCAGGATTCAAGC"));
//! let mapper = Mapper::new(&index, Options::new().error_percent(10.0))?;
//!
//! let mapping = mapper.map("CATGCAGTAGGATT")?;
//! let best = mapping.primary().expect("the read maps");
//! assert_eq!((best.range(), Cigar::from(best.cigar()).to_string()), (5..20, "8M1D6M".into()));
//!
//! // `Reads::open` takes a path.
//! let fastq = Input::new("reads.fq", &b"@r1\nCATGCAGTAGGATT\n+\nIIIIIIIIIIIIII\n"[..]);
//! let mut sam = Vec::new();
//! let summary = Pipeline::new(&mapper).run(Reads::new(fastq)?, &mut sam)?;
//! assert_eq!(summary.mapped(), 1);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Build your own mapper
//!
//! A mapper is an index, a filter and a verifier. Implement [`Trie`] and [`TextIndex`] for an index
//! of your own, and every search, filter and the mapper run on it. Implement [`Filter`] to choose
//! the candidates yourself. This one cuts a pattern into k + 1 pieces, of which one has no error:
//!
//! ```
//! use doocot::filter::{Candidate, FilterError, Query, Reach, Walk};
//! use doocot::{Distance, Filter, Index, Mapper, Options, Text, TextIndex};
//!
//! struct Pieces;
//!
//! impl Filter for Pieces {
//!     fn candidates<I: TextIndex>(
//!         &self,
//!         index: &I,
//!         queries: &[Query<'_>],
//!         _: Distance,
//!         mut report: impl FnMut(Candidate),
//!     ) -> Result<(), FilterError> {
//!         for (place, query) in queries.iter().enumerate() {
//!             let (symbols, pieces) = (query.symbols(), query.max_errors() + 1);
//!             let len = symbols.len() / pieces;
//!             for start in (0..pieces).map(|piece| piece * len) {
//!                 let mut walk = [Walk::new(index.root(), &symbols[start..start + len])];
//!                 index.descend_batch(&mut walk, Reach::Rare);
//!                 if let Some(node) = walk[0].node() {
//!                     index.occurrences(node, |at| report(Candidate::new(place, start, at)));
//!                 }
//!             }
//!         }
//!         Ok(())
//!     }
//! }
//!
//! let index = Index::new(Text::dna("TTGACCATGCAGTCAGGATTCAAGC"));
//! let mapper = Mapper::new(&index, Options::new().max_errors(2))?.with_filter(Pieces);
//! assert_eq!(mapper.map("CATGCAGTAGGATT")?.primary().map(|best| best.range()), Some(5..20));
//! # Ok::<(), doocot::MapError>(())
//! ```
//!
//! For other stages than the mapper's, hand any filter's candidates to a [`verify::Verifier`].
//!
//! # Words
//!
//! | word | meaning |
//! |---|---|
//! | letter, [`Symbol`] | a byte as it is typed, and its code in an [`Alphabet`] |
//! | offset, [`Position`] | a place in the whole text, and a sequence with a place in it |
//! | `max_errors`, `errors` | the limit k, and the distance of one match |
//! | [`trie::Hit`] | a node of an index that a search reports |
//! | [`Match`] | a substring within the limit: the best one for its start |
//! | [`filter::Candidate`] | a diagonal that a filter cannot rule out |
//! | [`Location`] | neighbouring matches of a read on one strand, and their best alignment |
//!
//! # Crates
//!
//! Each module is a crate that also stands alone: [`fm`] is `doocot-fm`.
//!
//! | module | holds |
//! |---|---|
//! | [`text`] | alphabets, packed sequences, collections |
//! | [`store`] | aligned arrays, and the file that they are saved in |
//! | [`rank`] | rank dictionaries for bits, DNA and bytes |
//! | [`trie`] | the traversal trait, and the searches on it |
//! | [`suffix`] | suffix arrays, LCP arrays, suffix trees, q-gram indices |
//! | [`fm`] | the BWT, the FM-index and the bidirectional FM-index |
//! | [`verify`] | edit distance, scans and alignment |
//! | [`shape`] | the design of gapped q-grams |
//! | [`filter`] | lossless filters |
//! | [`map`] | the mapper: strata, pairs, mapping quality |
//! | [`io`] | FASTA and FASTQ in, SAM and BAM out |
//! | [`analysis`] | mappability, Rabema scores, dictionaries, overlaps, local similarity |
//!
//! # Features
//!
//! | feature | default | adds |
//! |---|---|---|
//! | `rayon` | on | threads for index construction, batches, the pipeline and analyses |
//! | `gzip`, `zstd`, `bzip2`, `xz` | on | reading such archives |
//! | `bam` | on | reading and writing BAM |
//! | `solver` | off | the integer programs of [`shape`] |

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

mod find;
mod index;

pub use doocot_filter::Filter;
pub use doocot_map::{
    Cigar, Fragments, Location, MapError, Mapper, Mapping, Options, Orientation, PairMapping, Read,
    Report, Worker,
};
pub use doocot_store::StoreError;
pub use doocot_text::{Alphabet, Distance, Position, Strand, Symbol, Text, TextBuilder};
pub use doocot_trie::{Match, TextIndex, Trie};
pub use find::find_all;
pub use index::{Index, IndexBuilder, IndexKind, ParseIndexKindError};

// Cargo knows where the README lies, in the workspace and in a package.
#[cfg(doctest)]
#[doc = include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/", env!("CARGO_PKG_README")))]
struct Readme;
