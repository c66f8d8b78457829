//! Scoring from the files of reads and of alignments.

use std::collections::HashMap;

use doocot_io::{ReadBatch, Reads, SamReader, SamRecord};
use doocot_map::Read;
use doocot_text::{Distance, Text};
use doocot_trie::TextIndex;

use super::{Accuracy, Evaluation, GoldStandard, Placement};
use crate::AnalysisError;

const BATCH: usize = 1 << 16;
const SUPPLEMENTARY: u16 = 0x800;

impl GoldStandard {
    /// Like [`new`](Self::new), for the single or paired reads of a file.
    ///
    /// # Errors
    ///
    /// Also if the file cannot be read.
    pub fn from_reads(
        index: &(impl TextIndex + Sync),
        mut reads: Reads,
        error_percent: f64,
        distance: Distance,
    ) -> Result<Self, AnalysisError> {
        let mut gold = Self::new(index, None::<Read<'_>>, error_percent, distance)?;
        let mut batch = ReadBatch::new();
        while reads.read_batch(&mut batch, BATCH)? {
            let named = batch.iter().map(|read| Read::new(read.letters()).with_name(read.name()));
            gold.extend(index, named.collect(), error_percent, distance)?;
        }
        Ok(gold)
    }
}

impl Evaluation<'_> {
    /// [Adds](Self::add) the primary and secondary records of a SAM or BAM file, in any order.
    /// Locations in `XA` tags are not read.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, a record names an unknown read or sequence, or two reads that
    /// are not mates have one name.
    pub fn add_sam(&mut self, records: SamReader) -> Result<(), AnalysisError> {
        let gold = self.gold;
        let mut names = Names::new(&gold.text);
        for read in 0..gold.read_count() {
            let is_second = read > 0 && gold.name(read - 1) == gold.name(read);
            names.add_read(&String::from_utf8_lossy(gold.name(read)), usize::from(is_second))?;
        }
        names.resolve(records, |read, placement| self.add(read, placement))
    }
}

impl Accuracy {
    /// Compares a mapper's primary and secondary records with a simulator's, which has one
    /// primary record for each read. Both files may be in any order.
    ///
    /// # Errors
    ///
    /// As for [`Evaluation::add_sam`]. A read without an origin is unknown.
    pub fn from_sam(
        text: &Text,
        origins: SamReader,
        mapped: SamReader,
        tolerance: usize,
    ) -> Result<Self, AnalysisError> {
        let (mut names, mut placements) = (Names::new(text), Vec::new());
        for record in origins {
            let record = record?;
            if let Some(placement) = names.placement(&record)?.filter(|_| record.is_primary()) {
                let (name, mate) = read_of(&record);
                names.add_read(name, mate)?;
                placements.push(placement);
            }
        }
        let mut accuracy = Self::new(placements, tolerance);
        names.resolve(mapped, |read, placement| accuracy.add(read, placement))?;
        Ok(accuracy)
    }
}

/// The numbers of reads and sequences.
struct Names<'a> {
    sequences: HashMap<&'a str, usize>,
    /// Single reads and first mates, and second mates.
    reads: [HashMap<Box<str>, usize>; 2],
}

impl<'a> Names<'a> {
    fn new(text: &'a Text) -> Self {
        let sequences = (0..text.sequence_count()).map(|number| (text.name(number), number));
        Self { sequences: sequences.collect(), reads: Default::default() }
    }

    fn add_read(&mut self, name: &str, mate: usize) -> Result<(), AnalysisError> {
        let number = self.reads.iter().map(HashMap::len).sum();
        match self.reads[mate].insert(stem(name).into(), number) {
            Some(_) => Err(AnalysisError::DuplicateRead(name.to_owned())),
            None => Ok(()),
        }
    }

    fn placement(&self, record: &SamRecord) -> Result<Option<Placement>, AnalysisError> {
        let Some((name, range)) = record.sequence_name().zip(record.range()) else {
            return Ok(None);
        };
        let unknown = || AnalysisError::UnknownSequence(name.to_owned());
        let sequence = *self.sequences.get(name).ok_or_else(unknown)?;
        Ok(Some(Placement::new(sequence, range, record.strand())))
    }

    fn resolve(
        &self,
        records: SamReader,
        mut report: impl FnMut(usize, Placement),
    ) -> Result<(), AnalysisError> {
        for record in records {
            let record = record?;
            if record.flags() & SUPPLEMENTARY == 0
                && let Some(placement) = self.placement(&record)?
            {
                let (name, mate) = read_of(&record);
                let unknown = || AnalysisError::UnknownRead(record.name().to_owned());
                report(*self.reads[mate].get(stem(name)).ok_or_else(unknown)?, placement);
            }
        }
        Ok(())
    }
}

/// A record's name and mate. Mappers that take mates as single reads leave the mate in the name.
fn read_of(record: &SamRecord) -> (&str, usize) {
    (record.name(), record.mate().unwrap_or(usize::from(record.name().ends_with("/2"))))
}

fn stem(name: &str) -> &str {
    name.strip_suffix("/1").or(name.strip_suffix("/2")).unwrap_or(name)
}
