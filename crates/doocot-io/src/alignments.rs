//! The records of any mapper's SAM or BAM file.

use std::path::Path;

use doocot_text::Strand;

use crate::error::quote;
use crate::input::Content;
use crate::{Input, IoError, IoErrorKind, bam, flags};

/// Reads SAM or BAM record by record, in file order. It ends after the first error.
///
/// ```
/// use doocot_io::{Input, SamReader};
///
/// let sam = "@SQ\tSN:chr1\tLN:99\nr1\t16\tchr1\t11\t60\t2S3M1D1M\t*\t0\t0\tACGTAC\t*\tNM:i:1\n";
/// for record in SamReader::new(Input::new("out.sam", sam.as_bytes()))? {
///     let record = record?;
///     assert_eq!((record.name(), record.sequence_name()), ("r1", Some("chr1")));
///     assert_eq!((record.range(), record.errors()), (Some(10..15), Some(1)));
/// }
/// # Ok::<(), doocot_io::IoError>(())
/// ```
#[derive(Debug)]
pub struct SamReader {
    input: Input,
    /// The names in a BAM header, to which its records refer by number.
    bam_names: Option<Vec<String>>,
    records: u64,
    has_failed: bool,
}

/// The fields of a SAM or BAM record that say where and how a read aligns.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct SamRecord {
    name: String,
    flags: u16,
    sequence_name: Option<String>,
    start: Option<usize>,
    quality: u8,
    cigar: Vec<(usize, u8)>,
    letters: Vec<u8>,
    errors: Option<usize>,
}

impl SamReader {
    /// Opens a file, or standard input for `-`.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, IoError> {
        Self::new(Input::open(path)?)
    }

    /// Reads an input up to its first record. SAM needs no header.
    pub fn new(mut input: Input) -> Result<Self, IoError> {
        let bam_names = match input.content()? {
            Content::Bam => {
                let mut names = Vec::new();
                bam::read_header(&mut input, |name| names.push(text(name)))
                    .map_err(|error| input.blame(error))?;
                Some(names)
            }
            Content::Fasta | Content::Cram | Content::Index => {
                let error =
                    IoError::new(IoErrorKind::WrongContent, "the file is neither SAM nor BAM");
                return Err(input.blame(error));
            }
            _ => {
                while input.skip_blanks()? == Some(b'@') {
                    input.line()?;
                }
                None
            }
        };
        Ok(Self { input, bam_names, records: 0, has_failed: false })
    }

    fn read(&mut self) -> Result<Option<SamRecord>, IoError> {
        match &self.bam_names {
            Some(names) => bam::Record::read(&mut self.input)?
                .map(|bam| SamRecord::from_bam(&bam, names))
                .transpose(),
            None => {
                self.input.skip_blanks()?;
                self.input.line()?.map(SamRecord::from_sam).transpose()
            }
        }
    }
}

impl Iterator for SamReader {
    type Item = Result<SamRecord, IoError>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.has_failed {
            return None;
        }
        self.records += 1;
        let record = self.read().map_err(|error| {
            self.has_failed = true;
            self.input.blame(error).at_record(self.records).at_line(self.input.line_number())
        });
        record.transpose()
    }
}

impl SamRecord {
    fn from_sam(line: &[u8]) -> Result<Self, IoError> {
        let mut fields = line.split(|&byte| byte == b'\t');
        let [name, flags, sequence_name, position, quality, cigar, _, _, _, letters, Some(_)] =
            std::array::from_fn(|_| fields.next())
        else {
            return Err(IoError::malformed("a SAM record needs 11 fields, with tabs between them"));
        };
        let given = |field: Option<_>| field.filter(|field: &&[u8]| field != b"*");
        let runs = given(cigar).unwrap_or_default().split_inclusive(|byte| !byte.is_ascii_digit());
        let run = |run: &[u8]| match run.split_last() {
            Some((letter, len)) if bam::OPERATIONS.contains(letter) => {
                Ok((parse::<u32>("CIGAR", Some(len))? as usize, *letter))
            }
            _ => Err(IoError::malformed(format!("the CIGAR holds {}", quote(run)))),
        };
        let errors = fields.find_map(|field| field.strip_prefix(b"NM:i:"));
        Ok(Self {
            name: text(name.unwrap_or_default()),
            flags: parse("FLAG", flags)?,
            sequence_name: given(sequence_name).map(text),
            start: parse::<usize>("POS", position)?.checked_sub(1),
            quality: parse("MAPQ", quality)?,
            cigar: runs.map(run).collect::<Result<_, _>>()?,
            letters: given(letters).unwrap_or_default().to_ascii_uppercase(),
            errors: errors.map(|errors| parse("NM", Some(errors))).transpose()?,
        })
    }

    fn from_bam(bam: &bam::Record<'_>, names: &[String]) -> Result<Self, IoError> {
        let unlisted =
            || IoError::malformed("the record's reference sequence is not in the header");
        let name_of = |number: usize| names.get(number).cloned().ok_or_else(unlisted);
        let cigar = bam.cigar().collect::<Option<_>>();
        let (mut letters, mut errors) = (Vec::new(), None);
        bam.letters_into(&mut letters);
        bam.for_each_tag(|tag, value| {
            if let (b"NM", bam::Value::Integer(count)) = (&tag, value) {
                errors = count.try_into().ok();
            }
        })?;
        Ok(Self {
            name: text(bam.name),
            flags: bam.flags(),
            sequence_name: bam.sequence().map(name_of).transpose()?,
            start: bam.start(),
            quality: bam.quality(),
            cigar: cigar.ok_or_else(|| IoError::malformed("the CIGAR has an unknown operation"))?,
            letters,
            errors,
        })
    }

    /// The read's name (QNAME).
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The bits of the FLAG field.
    pub fn flags(&self) -> u16 {
        self.flags
    }

    /// Whether the record is neither secondary nor supplementary.
    pub fn is_primary(&self) -> bool {
        self.flags & (flags::SECONDARY | flags::SUPPLEMENTARY) == 0
    }

    /// 0 for the first mate of a pair and 1 for the second, or `None` for a single read.
    pub fn mate(&self) -> Option<usize> {
        (self.flags & flags::PAIRED != 0).then_some(usize::from(self.flags & flags::SECOND != 0))
    }

    /// The strand on which the read aligns.
    pub fn strand(&self) -> Strand {
        if self.flags & flags::REVERSE == 0 { Strand::Forward } else { Strand::Reverse }
    }

    /// The name of the reference sequence (RNAME), or `None` if the read is unmapped.
    pub fn sequence_name(&self) -> Option<&str> {
        self.sequence_name.as_deref().filter(|_| self.flags & flags::UNMAPPED == 0)
    }

    /// The aligned part of the reference sequence, counted from 0, or `None` if the read is
    /// unmapped. Clipped letters do not count.
    pub fn range(&self) -> Option<std::ops::Range<usize>> {
        let start = self.sequence_name().and(self.start)?;
        let runs = self.cigar.iter().filter(|(_, letter)| b"MDN=X".contains(letter));
        Some(start..runs.fold(start, |end, &(len, _)| end.saturating_add(len)))
    }

    /// The mapping quality (MAPQ).
    pub fn quality(&self) -> u8 {
        self.quality
    }

    /// The length and the letter of each run of the CIGAR. The letter is one of `MIDNSHP=X`.
    pub fn cigar(&self) -> &[(usize, u8)] {
        &self.cigar
    }

    /// The read in upper case as it aligns to the forward strand (SEQ). Empty for `*`.
    pub fn letters(&self) -> &[u8] {
        &self.letters
    }

    /// The edit distance that the record claims (NM).
    pub fn errors(&self) -> Option<usize> {
        self.errors
    }
}

fn text(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).into_owned()
}

fn parse<T: std::str::FromStr>(what: &str, field: Option<&[u8]>) -> Result<T, IoError> {
    let field = field.unwrap_or_default();
    let number = str::from_utf8(field).ok().and_then(|digits| digits.parse().ok());
    number.ok_or_else(|| IoError::malformed(format!("{what} cannot be {}", quote(field))))
}
