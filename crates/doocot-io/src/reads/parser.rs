//! Cuts one file into records. This is the serial part of reading, so it checks only the structure.

use std::io::Write;

use doocot_map::MAX_READ_LEN;

use super::records::Records;
use crate::error::quote;
use crate::input::Content;
use crate::{Input, IoError, IoErrorKind, bam, comment, flags};

#[derive(Debug)]
pub(super) struct Parser {
    pub(super) input: Input,
    content: Content,
    /// The records that were read whole.
    pub(super) count: u64,
    /// The flags of the last record, if the file is BAM.
    pub(super) flags: Option<u16>,
}

impl Parser {
    pub(super) fn new(mut input: Input) -> Result<Self, IoError> {
        let content = input.content()?;
        let refuse = |cause| Err(IoError::new(IoErrorKind::WrongContent, cause));
        match content {
            Content::Nothing | Content::Fasta | Content::Fastq => Ok(()),
            Content::Bam => bam::read_header(&mut input, |_| ()),
            Content::Index => refuse("the file is an index, not reads; are the arguments swapped?"),
            Content::Sam | Content::Cram => {
                refuse("reads cannot be SAM or CRAM; `samtools view -b` turns them into BAM")
            }
            Content::Other => refuse(
                "the file is not FASTQ, FASTA or BAM: it starts with neither \"@\" nor \">\"",
            ),
        }
        .map_err(|error| input.blame(error))?;
        Ok(Self { input, content, count: 0, flags: None })
    }

    /// Appends the next record, and tells whether there was one.
    #[inline]
    pub(super) fn next(&mut self, records: &mut Records) -> Result<bool, IoError> {
        let line = match self.content {
            Content::Fastq => self.next_fastq(records),
            Content::Fasta => self.next_fasta(records),
            Content::Bam => self.next_bam(records),
            _ => Ok(None),
        };
        let line = line.map_err(|error| {
            self.input.blame(error).at_record(self.count + 1).at_line(self.input.line_number())
        })?;
        if let Some(line) = line {
            self.count += 1;
            records.seal(self.count, line);
        }
        Ok(line.is_some())
    }

    /// Like its siblings, this appends the fields of a record and returns its first line's number.
    #[inline]
    fn next_fastq(&mut self, records: &mut Records) -> Result<Option<u64>, IoError> {
        let input = &mut self.input;
        input.skip_blanks()?;
        let title = match input.line()? {
            None => return Ok(None),
            Some([b'@', title @ ..]) => title.trim_ascii_start(),
            Some(line) => {
                let cause = format!("a FASTQ record must start with \"@\", not {}", quote(line));
                return Err(IoError::malformed(cause));
            }
        };
        let title_start = records.titles.len();
        records.titles.extend_from_slice(title);
        let (title, first_line) = (&records.titles[title_start..], input.line_number());

        let mut len = 0;
        loop {
            match input.line()? {
                None => {
                    return Err(IoError::malformed("the file ends before the record's \"+\" line"));
                }
                Some([b'+']) => break,
                Some([b'+', again @ ..]) => break check_repeated_title(title, again)?,
                Some([b'@', ..]) => return Err(IoError::malformed("the record has no \"+\" line")),
                Some(letters) => {
                    len += letters.len();
                    check_len(len)?;
                    records.letters.extend_from_slice(letters);
                }
            }
        }

        // Qualities may start with "@" or "+", so only their number tells where they end.
        let mut found = 0;
        let plus_line = input.line_number();
        while found < len {
            let is_first = input.line_number() == plus_line;
            let qualities = input.line()?;
            match qualities.filter(|qualities| found + qualities.len() <= len) {
                Some(qualities) => {
                    found += qualities.len();
                    records.qualities.extend_from_slice(qualities);
                }
                None => {
                    // A later line that does not fit is most likely the next record's title.
                    let found = if is_first { qualities.map_or(0, <[u8]>::len) } else { found };
                    let end = if qualities.is_none() { " before the file ends" } else { "" };
                    let cause = format!("the record has {len} bases, but {found} qualities{end}");
                    return Err(IoError::malformed(cause).at_line(first_line));
                }
            }
        }
        Ok(Some(first_line))
    }

    fn next_fasta(&mut self, records: &mut Records) -> Result<Option<u64>, IoError> {
        let input = &mut self.input;
        let (start, mut first_line) = (records.letters.len(), None);
        while let Some(first) = input.skip_blanks()? {
            match (first, first_line) {
                (b';', _) => drop(input.line()?),
                (b'>', Some(_)) => break,
                (b'>', None) => {
                    let title = input.line()?.and_then(|line| line.get(1..)).unwrap_or_default();
                    records.titles.extend_from_slice(title.trim_ascii_start());
                    first_line = Some(input.line_number());
                }
                (_, None) => return Err(IoError::malformed("a sequence has no header")),
                (_, Some(first_line)) => loop {
                    let (part, is_last) = input.line_part()?;
                    records.letters.extend(part.iter().filter(|byte| !byte.is_ascii_whitespace()));
                    check_len(records.letters.len() - start)
                        .map_err(|error| error.at_line(first_line))?;
                    if is_last {
                        break;
                    }
                },
            }
        }
        Ok(first_line)
    }

    /// Aligned records are turned back into the reads that they came from.
    fn next_bam(&mut self, records: &mut Records) -> Result<Option<u64>, IoError> {
        while let Some(record) = bam::Record::read(&mut self.input)? {
            if record.flags() & (flags::SECONDARY | flags::SUPPLEMENTARY) != 0 {
                self.count += 1;
                continue;
            }
            check_len(record.qualities.len())?;
            self.flags = Some(record.flags());
            crate::names::check_read_name(record.name)?;
            records.titles.extend_from_slice(record.name);
            record.for_each_tag(|tag, value| spell_tag(tag, value, &mut records.titles))?;

            let starts = (records.letters.len(), records.qualities.len());
            record.letters_into(&mut records.letters);
            if record.qualities.first() != Some(&u8::MAX) {
                records.qualities.extend(record.qualities.iter().map(|&phred| phred.min(93) + 33));
            }
            if record.flags() & flags::REVERSE != 0 {
                let letters = &mut records.letters[starts.0..];
                letters.reverse();
                letters.iter_mut().for_each(|letter| *letter = doocot_text::complement(*letter));
                records.qualities[starts.1..].reverse();
            }
            return Ok(Some(0));
        }
        Ok(None)
    }
}

#[inline]
fn check_len(len: usize) -> Result<(), IoError> {
    #[cold]
    fn refuse() -> IoError {
        let cause = format!(
            "the read is longer than the limit of {MAX_READ_LEN} bases; \
             if it is a genome, the arguments are swapped"
        );
        IoError::new(IoErrorKind::Limit, cause)
    }
    if len <= MAX_READ_LEN { Ok(()) } else { Err(refuse()) }
}

/// The `+` line may repeat the title, with or without its comment.
fn check_repeated_title(title: &[u8], again: &[u8]) -> Result<(), IoError> {
    let (name, again) = (|title| crate::names::split_title(title).0, again.trim_ascii_start());
    if title == again || name(title) == name(again) {
        return Ok(());
    }
    let cause =
        format!("the \"+\" line names {}, but the record is {}", quote(again), quote(title));
    Err(IoError::malformed(cause))
}

/// Appends a BAM tag as a FASTQ comment would hold it, unless it describes an old alignment.
fn spell_tag(tag: [u8; 2], value: bam::Value<'_>, title: &mut Vec<u8>) {
    if comment::is_reserved(tag) {
        return;
    }
    let mut push = |kind: u8, value: &[u8]| {
        title.extend([b'\t', tag[0], tag[1], b':', kind, b':']);
        title.extend_from_slice(value);
    };
    match value {
        bam::Value::Character(character) => push(b'A', &[character]),
        bam::Value::Integer(number) => push(b'i', itoa::Buffer::new().format(number).as_bytes()),
        bam::Value::Text(text) => push(b'Z', text),
        bam::Value::Float(number) => {
            push(b'f', b"");
            write!(title, "{number}").expect("writing to a Vec cannot fail");
        }
        bam::Value::Other => {}
    }
}
