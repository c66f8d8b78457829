//! Flat arrays that are owned or mapped from a file, and a versioned, checksummed container for them.
//!
//! ```
//! use doocot_store::{Array, Persist, Reader, StoreError, Writer};
//!
//! struct Primes(Array<u32>);
//!
//! impl Persist for Primes {
//!     const KIND: &'static str = "primes";
//!
//!     fn write<'a>(&'a self, writer: &mut Writer<'a>) {
//!         writer.array("values", &self.0);
//!     }
//!
//!     fn read(reader: &Reader) -> Result<Self, StoreError> {
//!         Ok(Primes(reader.array("values")?))
//!     }
//! }
//!
//! # let folder = tempfile::tempdir()?;
//! # let path = folder.path().join("primes");
//! Primes(Array::from([2, 3, 5].as_slice())).save(&path)?;
//! assert_eq!(*Primes::open(&path)?.0, [2, 3, 5]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! An [`Array`] starts on a cache line, and a large one lies on huge pages where the system has
//! them: both matter when every access is a cache miss. [`cpu`] has the other two tools for that
//! case, prefetching and the choice of instructions at run time.

#[cfg(target_endian = "big")]
compile_error!("doocot needs a little-endian target, because index files are used in place");

mod array;
pub mod cpu;
mod error;
mod layout;
mod output;
mod packed;
mod pages;
mod persist;
mod reader;
mod writer;

pub use array::{Array, ArrayMut, Element};
pub use error::{StoreError, StoreErrorKind};
pub use output::OutputFile;
pub use packed::{PackedInts, PackedIntsMut};
pub use persist::Persist;
pub use reader::Reader;
pub use writer::Writer;
