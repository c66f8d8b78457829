//! Reads and pairs of reads, from FASTQ, FASTA or BAM.

mod batch;
mod parser;
mod records;

use std::path::Path;
use std::sync::Arc;

use doocot_text::Text;

pub use batch::{ReadBatch, ReadRecord};
use parser::Parser;

use crate::input::Meter;
use crate::{Input, IoError, IoErrorKind, Shard, flags};

/// The fragments that are checked on opening, so that a wrong file fails before any long work.
const PREVIEW_LEN: usize = 1000;
/// A batch ends with the record that takes it past this size.
const BATCH_BYTES: usize = 1 << 20;
/// The same for the letters and for all bytes of a preview. Its end should not depend on the
/// file's format, so the second is only for titles of absurd length.
const PREVIEW_LETTERS: usize = 1 << 22;
const PREVIEW_BYTES: usize = 1 << 25;

/// A stream of single reads or of pairs, from FASTQ, FASTA or BAM.
///
/// The format is told by content. Lines may be wrapped, blank, padded with spaces, and end in LF,
/// CRLF or CR.
///
/// ```
/// use doocot_io::{Input, ReadBatch, Reads};
///
/// let fastq = "@r1/1 lane=4\nacgu\n+\nIIII\n@r1/2\nGG\nR.\n+\nII\nI#\n";
/// let mut reads = Reads::interleaved(Input::new("reads.fq", fastq.as_bytes()))?;
/// let mut batch = ReadBatch::new();
/// while reads.read_batch(&mut batch, 1000)? {
///     let found: Vec<_> = batch.iter().map(|read| (read.name(), read.letters())).collect();
///     assert_eq!(found, [(&b"r1"[..], &b"ACGT"[..]), (b"r1", b"GGNN")]);
/// }
/// # Ok::<(), doocot_io::IoError>(())
/// ```
#[derive(Debug)]
pub struct Reads {
    first: Parser,
    second: Option<Parser>,
    is_paired: bool,
    is_phred64: bool,
    /// Fragments that were read for a preview, and how many of them were handed out since.
    ahead: ReadBatch,
    replayed: usize,
    /// The fragments that were handed out or skipped.
    count: u64,
    looks_like_phred64: bool,
    looks_interleaved: bool,
}

impl Reads {
    /// Opens a file of [single reads](Self::new), or standard input for `-`.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, IoError> {
        Self::new(Input::open(path)?)
    }

    /// Single reads, or pairs if the input is BAM and says so.
    pub fn new(input: Input) -> Result<Self, IoError> {
        Self::start(input, None, false)
    }

    /// Pairs whose mates stand at the same place in two inputs.
    pub fn paired(first: Input, second: Input) -> Result<Self, IoError> {
        Self::start(first, Some(second), true)
    }

    /// Pairs whose mates follow each other in one input.
    pub fn interleaved(input: Input) -> Result<Self, IoError> {
        Self::start(input, None, true)
    }

    fn start(first: Input, second: Option<Input>, is_paired: bool) -> Result<Self, IoError> {
        let mut reads = Self {
            first: Parser::new(first)?,
            second: second.map(Parser::new).transpose()?,
            is_paired,
            is_phred64: false,
            ahead: ReadBatch::new(),
            replayed: 0,
            count: 0,
            looks_like_phred64: false,
            looks_interleaved: false,
        };
        let preview = reads.preview(PREVIEW_LEN)?;
        let qualities = || preview.iter().flat_map(|read| read.qualities);
        // Phred+64 spans ";" to "j". Phred+33 goes below that, and only long reads go above "S".
        reads.looks_like_phred64 =
            matches!((qualities().min(), qualities().max()), (Some(b';'..), Some(b'T'..=b'j')));
        reads.looks_interleaved = !reads.is_paired
            && preview.len() >= 2
            && (0..preview.len() / 2)
                .all(|i| preview.get(2 * i, 0).name == preview.get(2 * i + 1, 0).name);
        Ok(reads)
    }

    /// Takes the qualities to be Phred+64, as Illumina wrote them before 2011.
    pub fn phred64(mut self, is_phred64: bool) -> Self {
        self.is_phred64 = is_phred64;
        self
    }

    /// Whether the reads come in pairs.
    pub fn is_paired(&self) -> bool {
        self.is_paired
    }

    /// Whether the first reads look like Phred+64, although they are not taken to be.
    pub fn suggests_phred64(&self) -> bool {
        self.looks_like_phred64 && !self.is_phred64
    }

    /// Whether the first reads look like interleaved pairs, although they are not taken to be.
    pub fn suggests_interleaved(&self) -> bool {
        self.looks_interleaved
    }

    /// Fills the batch with up to `len` reads or pairs, and tells whether there were any. Long
    /// reads come in smaller batches. Do not read on after an error.
    pub fn read_batch(&mut self, batch: &mut ReadBatch, len: usize) -> Result<bool, IoError> {
        let cut = self.cut(batch, len.max(1), Shard::WHOLE);
        batch.check().and(cut).inspect_err(|_| batch.truncate(0))?;
        Ok(!batch.is_empty())
    }

    /// A small genome passes for FASTA reads, and FASTA reads for a reference. What gives them away
    /// is a few long "reads" that dwarf each of many "reference sequences".
    pub(crate) fn refuse_if_genome(&mut self, reference: &Text) -> Result<(), IoError> {
        const SHORTEST_GENOME: usize = 1000;
        let preview = self.preview(PREVIEW_LEN)?;
        let sequences = 0..reference.sequence_count();
        let longest = sequences.clone().map(|i| reference.range(i).len()).max().unwrap_or(0);
        let is_genome = |read: ReadRecord<'_>| {
            read.qualities.is_empty() && read.letters.len() >= SHORTEST_GENOME.max(3 * longest)
        };
        if (1..sequences.end).contains(&preview.len()) && preview.iter().all(is_genome) {
            let cause =
                "the reads are far longer than any reference sequence; are the arguments swapped?";
            return Err(self.first.input.blame(IoError::new(IoErrorKind::WrongContent, cause)));
        }
        Ok(())
    }

    pub(crate) fn meters(&self) -> Vec<Arc<Meter>> {
        let parsers = std::iter::once(&self.first).chain(&self.second);
        parsers.map(|parser| Arc::clone(parser.input.meter())).collect()
    }

    /// Fills the batch with fragments of the shard, which have yet to be checked. After an error
    /// it holds those before the faulty one.
    pub(crate) fn cut(
        &mut self,
        batch: &mut ReadBatch,
        len: usize,
        shard: Shard,
    ) -> Result<(), IoError> {
        batch.truncate(0);
        self.label(batch);
        while batch.len() < len && batch.size_in_bytes() < BATCH_BYTES {
            if self.replayed < self.ahead.len() {
                for (side, ahead) in
                    batch.sides.iter_mut().zip(&self.ahead.sides).take(self.ahead.mates())
                {
                    side.push_from(ahead, self.replayed);
                }
                self.replayed += 1;
                if self.replayed == self.ahead.len() {
                    (self.ahead, self.replayed) = (ReadBatch::new(), 0);
                }
            } else if !self.next(batch)? {
                break;
            }
            if !shard.holds(self.count) {
                batch.truncate(batch.len() - 1);
            }
            self.count += 1;
        }
        Ok(())
    }

    /// A checked copy of about `len` of the next fragments, which stay in the stream.
    pub(crate) fn preview(&mut self, len: usize) -> Result<ReadBatch, IoError> {
        let mut ahead = std::mem::take(&mut self.ahead);
        let mut found = Ok(true);
        while matches!(found, Ok(true))
            && ahead.len() < len
            && ahead.letter_count() < PREVIEW_LETTERS
            && ahead.size_in_bytes() < PREVIEW_BYTES
        {
            found = self.next(&mut ahead);
        }
        self.label(&mut ahead);
        let mut preview = ahead.clone();
        self.ahead = ahead;
        preview.truncate(len);
        preview.check().and(found)?;
        Ok(preview)
    }

    fn label(&self, batch: &mut ReadBatch) {
        (batch.is_paired, batch.is_phred64) = (self.is_paired, self.is_phred64);
        batch.sides[0].path = Some(self.first.input.shared_path());
        batch.sides[1].path = Some(self.second.as_ref().unwrap_or(&self.first).input.shared_path());
    }

    /// Appends the files' next fragment, whole or not at all.
    #[inline]
    fn next(&mut self, batch: &mut ReadBatch) -> Result<bool, IoError> {
        let len = batch.len();
        self.next_mates(batch).inspect_err(|_| batch.truncate(len))
    }

    #[inline]
    fn next_mates(&mut self, batch: &mut ReadBatch) -> Result<bool, IoError> {
        let [firsts, seconds] = &mut batch.sides;
        let is_start = self.first.flags.is_none();
        let found = self.first.next(firsts)?;
        if let Some(second) = &mut self.second {
            if second.next(seconds)? == found {
                return Ok(found);
            }
            let (longer, shorter) =
                if found { (&self.first, &*second) } else { (&*second, &self.first) };
            let (file, count) = (shorter.input.path().display(), shorter.count);
            let cause = format!("the mates differ in number: {file} ends after {count} records");
            return Err(mates_error(longer, cause));
        }
        if !found {
            return Ok(false);
        }
        if is_start {
            self.is_paired |= self.first.flags.is_some_and(|flags| flags & flags::PAIRED != 0);
        }
        self.check_bam_flags(flags::SECOND)?;
        if self.is_paired {
            if !self.first.next(seconds)? {
                let cause = "the mates differ in number: the file ends before this read's mate";
                return Err(mates_error(&self.first, cause.into()));
            }
            self.check_bam_flags(flags::FIRST)?;
        }
        Ok(true)
    }

    /// A BAM record that says it is a mate must stand in that mate's place, not the `other`'s.
    #[inline]
    fn check_bam_flags(&self, other: u16) -> Result<(), IoError> {
        let cause = match self.first.flags.filter(|flags| flags & flags::PAIRED != 0) {
            Some(_) if !self.is_paired => "the file mixes single reads and pairs",
            Some(flags) if flags & other != 0 => {
                "each first mate must be followed by its second; `samtools collate` sees to that"
            }
            _ => return Ok(()),
        };
        Err(mates_error(&self.first, cause.into()))
    }
}

fn mates_error(parser: &Parser, cause: String) -> IoError {
    parser.input.blame(IoError::new(IoErrorKind::Mates, cause)).at_record(parser.count)
}
