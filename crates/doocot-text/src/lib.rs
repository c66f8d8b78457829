//! Alphabets, packed sequences and string collections.
//!
//! ```
//! use doocot_text::{Alphabet, Position, Text};
//!
//! let text = Text::from_sequences(Alphabet::Dna, ["ACGT", "ggnuu"]);
//! assert_eq!(text.sequence(1), b"GGNTT");
//!
//! // Indices speak of offsets: the sequences one after another, each followed by a terminator.
//! assert_eq!(text.range(1), 5..10);
//! assert_eq!(text.position(7), Position::new(1, 2));
//! ```
//!
//! A *letter* is a byte as it stands in a file. A [`Symbol`] is its code in an [`Alphabet`].

mod alphabet;
mod builder;
mod dna;
mod gaps;
mod place;
mod text;

pub use alphabet::{Alphabet, Symbol};
pub use builder::TextBuilder;
pub use dna::{DnaWord, PackedDna, complement, reverse_complement};
pub use place::{Distance, Position, Strand};
pub use text::Text;
