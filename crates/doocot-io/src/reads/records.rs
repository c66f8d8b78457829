//! Records of one file, stored field by field so that a whole batch is checked in one sweep.

use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use crate::error::quote;
use crate::{IoError, ReadRecord, letters, names};

#[derive(Clone, Debug, Default)]
pub(crate) struct Records {
    pub(super) path: Option<Arc<Path>>,
    pub(super) titles: Vec<u8>,
    pub(super) letters: Vec<u8>,
    pub(super) qualities: Vec<u8>,
    pub(super) entries: Vec<Entry>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Entry {
    /// The whole title, until the records are checked.
    pub(super) name: Range<usize>,
    comment: Range<usize>,
    letters: Range<usize>,
    qualities: Range<usize>,
    pub(super) number: u64,
    line: u64,
}

impl Records {
    #[inline]
    pub(super) fn len(&self) -> usize {
        self.entries.len()
    }

    /// Makes a record of the bytes that were appended since the last one.
    #[inline]
    pub(super) fn seal(&mut self, number: u64, line: u64) {
        let [title, letters, qualities] = self.ends();
        self.entries.push(Entry {
            name: title..self.titles.len(),
            comment: self.titles.len()..self.titles.len(),
            letters: letters..self.letters.len(),
            qualities: qualities..self.qualities.len(),
            number,
            line,
        });
    }

    /// Keeps the first records, and drops any bytes after them.
    #[inline]
    pub(super) fn truncate(&mut self, len: usize) {
        self.entries.truncate(len);
        let [title, letters, qualities] = self.ends();
        self.titles.truncate(title);
        self.letters.truncate(letters);
        self.qualities.truncate(qualities);
    }

    #[inline]
    fn ends(&self) -> [usize; 3] {
        let ends = |last: &Entry| [last.comment.end, last.letters.end, last.qualities.end];
        self.entries.last().map_or([0; 3], ends)
    }

    /// Appends a record of `other`, which is not checked yet.
    pub(super) fn push_from(&mut self, other: &Self, place: usize) {
        let record = other.get(place);
        self.titles.extend_from_slice(record.name);
        self.letters.extend_from_slice(record.letters);
        self.qualities.extend_from_slice(record.qualities);
        self.seal(other.entries[place].number, other.entries[place].line);
    }

    #[inline]
    pub(super) fn get(&self, place: usize) -> ReadRecord<'_> {
        let entry = &self.entries[place];
        ReadRecord {
            name: &self.titles[entry.name.clone()],
            comment: &self.titles[entry.comment.clone()],
            letters: &self.letters[entry.letters.clone()],
            qualities: &self.qualities[entry.qualities.clone()],
        }
    }

    pub(super) fn size_in_bytes(&self) -> usize {
        self.titles.len() + self.letters.len() + self.qualities.len()
    }

    /// Puts the place of a record on an error.
    pub(super) fn blame(&self, place: usize, error: IoError) -> IoError {
        let entry = &self.entries[place];
        let error = error.at_record(entry.number).at_line(entry.line);
        match &self.path {
            Some(path) => error.in_file(path),
            None => error,
        }
    }

    /// Whether all letters are among `ACGTN` and all qualities are printable, as in most files.
    pub(super) fn are_clean(&self) -> bool {
        doocot_store::cpu::dispatch(
            #[inline(always)]
            || {
                let printable =
                    self.qualities.iter().fold(true, |all, q| all & q.is_ascii_graphic());
                printable & letters::are_bases(&self.letters, 0)
            },
        )
    }

    /// Cuts a record's title into name and comment.
    #[inline]
    pub(super) fn split_title(&mut self, place: usize) -> Result<(), IoError> {
        let entry = &mut self.entries[place];
        let (name, comment) = names::split_title(&self.titles[entry.name.clone()]);
        let name = names::without_mate_number(name);
        entry.name.end = entry.name.start + name.len();
        entry.comment.start = entry.comment.end - comment.len();
        names::check_read_name(name)
    }

    /// Turns a record's letters into `ACGTN` and its qualities into Phred+33.
    pub(super) fn clean(&mut self, place: usize, is_phred64: bool) -> Result<(), IoError> {
        let entry = &self.entries[place];
        let name = &self.titles[entry.name.clone()];
        for letter in &mut self.letters[entry.letters.clone()] {
            *letter = letters::base(*letter).ok_or_else(|| letters::not_dna(*letter, name))?;
        }
        // Solexa's scale goes down to -5.
        let (lowest, shift, scale) = if is_phred64 { (b';', 31, 64) } else { (b'!', 0, 33) };
        for quality in &mut self.qualities[entry.qualities.clone()] {
            if !(lowest..=b'~').contains(quality) {
                let (name, quality) = (quote(name), quote(&[*quality]));
                let cause =
                    format!("the qualities of {name} hold {quality}, which is not Phred+{scale}");
                return Err(IoError::malformed(cause));
            }
            *quality = (*quality - shift).max(b'!');
        }
        Ok(())
    }
}
