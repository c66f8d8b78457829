use super::records::Records;
use crate::error::quote;
use crate::{IoError, IoErrorKind, names};

/// Reads from [`Reads::read_batch`](crate::Reads::read_batch). Reuse it, and reading allocates
/// nothing.
#[derive(Clone, Debug, Default)]
pub struct ReadBatch {
    /// The single reads or first mates, and the second mates.
    pub(super) sides: [Records; 2],
    pub(super) is_paired: bool,
    pub(super) is_phred64: bool,
}

/// One read of a [`ReadBatch`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ReadRecord<'a> {
    pub(crate) name: &'a [u8],
    pub(crate) comment: &'a [u8],
    pub(crate) letters: &'a [u8],
    pub(crate) qualities: &'a [u8],
}

impl<'a> ReadRecord<'a> {
    /// The first word of the title, without `/1` or `/2`. It is printable ASCII.
    pub fn name(&self) -> &'a [u8] {
        self.name
    }

    /// The rest of the title. For BAM, the record's tags as SAM spells them.
    pub fn comment(&self) -> &'a [u8] {
        self.comment
    }

    /// The bases, as `ACGTN`: in upper case, with T for U, and N for each ambiguity code.
    pub fn letters(&self) -> &'a [u8] {
        self.letters
    }

    /// A Phred+33 quality for each base, unless the file has none.
    pub fn qualities(&self) -> Option<&'a [u8]> {
        (self.qualities.len() == self.letters.len()).then_some(self.qualities)
    }
}

impl ReadBatch {
    /// An empty batch.
    pub fn new() -> Self {
        Self::default()
    }

    /// The number of reads, or of pairs.
    pub fn len(&self) -> usize {
        self.sides[0].len()
    }

    /// Whether there is no read.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The reads in file order. Each first mate is followed by its second.
    pub fn iter(&self) -> impl Iterator<Item = ReadRecord<'_>> {
        let sides = &self.sides[..self.mates()];
        (0..self.len()).flat_map(move |place| sides.iter().map(move |side| side.get(place)))
    }

    /// The reads in a fragment: 1 or 2.
    #[inline]
    pub(crate) fn mates(&self) -> usize {
        1 + usize::from(self.is_paired)
    }

    #[inline]
    pub(crate) fn get(&self, place: usize, mate: usize) -> ReadRecord<'_> {
        self.sides[mate].get(place)
    }

    #[inline]
    pub(crate) fn truncate(&mut self, len: usize) {
        self.sides.iter_mut().for_each(|side| side.truncate(len));
    }

    pub(super) fn letter_count(&self) -> usize {
        self.sides.iter().map(|side| side.letters.len()).sum()
    }

    pub(super) fn size_in_bytes(&self) -> usize {
        self.sides.iter().map(Records::size_in_bytes).sum()
    }

    /// Does all of the parsing that needs no order: cuts titles, cleans letters and qualities, and
    /// compares the mates' names. The error is that of the first faulty record.
    pub(crate) fn check(&mut self) -> Result<(), IoError> {
        let are_clean = !self.is_phred64 && self.sides.iter().all(Records::are_clean);
        let mates = self.mates();
        for place in 0..self.len() {
            for side in &mut self.sides[..mates] {
                side.split_title(place).map_err(|error| side.blame(place, error))?;
                if !are_clean {
                    side.clean(place, self.is_phred64).map_err(|error| side.blame(place, error))?;
                }
            }
            if self.is_paired {
                self.join_names(place)?;
            }
        }
        Ok(())
    }

    fn join_names(&mut self, place: usize) -> Result<(), IoError> {
        let [first, second] = [0, 1].map(|mate| self.get(place, mate).name);
        let Some(len) = names::shared_name(first, second).map(<[u8]>::len) else {
            let side = &self.sides[0];
            let file =
                side.path.as_ref().map(|path| path.display().to_string()).unwrap_or_default();
            let cause = format!(
                "the mates differ in name: this is {}, but record {} of {file} is {}",
                quote(second),
                side.entries[place].number,
                quote(first),
            );
            return Err(self.sides[1].blame(place, IoError::new(IoErrorKind::Mates, cause)));
        };
        for side in &mut self.sides {
            let name = &mut side.entries[place].name;
            name.end = name.start + len;
        }
        Ok(())
    }
}
