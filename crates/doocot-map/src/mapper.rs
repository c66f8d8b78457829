use doocot_filter::{Auto, Filter};
use doocot_text::{Alphabet, Text};
use doocot_trie::TextIndex;
#[cfg(feature = "rayon")]
use rayon::prelude::*;

use crate::{MapError, Mapping, Options, Read, Worker};

/// An index, a filter and options. Share it between threads, and give each a [`Worker`].
///
/// Every index and every filter give the same mappings.
#[derive(Debug)]
pub struct Mapper<'i, I, F = Auto> {
    pub(crate) index: &'i I,
    pub(crate) filter: F,
    pub(crate) options: Options,
}

impl<'i, I: TextIndex> Mapper<'i, I> {
    /// A mapper with the [`Auto`] filter.
    ///
    /// # Errors
    ///
    /// If the index is not of DNA, or an option is out of range.
    pub fn new(index: &'i I, options: Options) -> Result<Self, MapError> {
        if index.text().alphabet() != Alphabet::Dna {
            return Err(MapError::NotDna);
        }
        options.check()?;
        Ok(Self { index, filter: Auto::new(), options })
    }
}

impl<'i, I: TextIndex, F: Filter> Mapper<'i, I, F> {
    /// Uses another filter. Reads for which that cannot be lossless still go to [`Auto`].
    pub fn with_filter<G: Filter>(self, filter: G) -> Mapper<'i, I, G> {
        Mapper { index: self.index, filter, options: self.options }
    }

    /// The reference.
    pub fn text(&self) -> &'i Text {
        self.index.text()
    }

    /// The options.
    pub fn options(&self) -> &Options {
        &self.options
    }

    /// Scratch space for one thread, which streams the mappings of reads and pairs.
    pub fn worker(&self) -> Worker<'_, I, F> {
        Worker::new(self)
    }

    /// Maps one read. A batch is many times faster for each read, because cache misses overlap.
    ///
    /// # Errors
    ///
    /// As for [`Worker::map`].
    pub fn map<'r>(&self, read: impl Into<Read<'r>>) -> Result<Mapping, MapError> {
        Ok(collect(&mut self.worker(), &[read.into()])?.pop().unwrap_or_default())
    }

    /// Maps reads and keeps all their mappings, in order. With the `rayon` feature it runs on the
    /// current thread pool.
    ///
    /// # Errors
    ///
    /// As for [`Worker::map`].
    pub fn map_batch<'r>(
        &self,
        reads: impl IntoIterator<Item = impl Into<Read<'r>>>,
    ) -> Result<Vec<Mapping>, MapError>
    where
        Self: Sync,
    {
        let reads: Vec<Read<'r>> = reads.into_iter().map(Into::into).collect();
        #[cfg(feature = "rayon")]
        {
            let share = reads.len().div_ceil(4 * rayon::current_num_threads()).clamp(16, 1 << 13);
            let parts: Vec<_> =
                reads.par_chunks(share).map(|reads| collect(&mut self.worker(), reads)).collect();
            parts.into_iter().try_fold(Vec::with_capacity(reads.len()), |mut mappings, part| {
                mappings.extend(part?);
                Ok(mappings)
            })
        }
        #[cfg(not(feature = "rayon"))]
        collect(&mut self.worker(), &reads)
    }
}

fn collect<I: TextIndex, F: Filter>(
    worker: &mut Worker<'_, I, F>,
    reads: &[Read<'_>],
) -> Result<Vec<Mapping>, MapError> {
    let mut mappings = Vec::with_capacity(reads.len());
    worker.map(reads, |_, mapping| {
        mappings.push(mapping.clone());
        Ok::<_, MapError>(())
    })?;
    Ok(mappings)
}
