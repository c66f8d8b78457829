//! The bytes of one record, in either format.

use doocot_map::CigarOp;
use doocot_text::{Position, Text};

use super::Format;
use super::header::bam_len;
use crate::IoError;
use crate::comment::Value;

/// The eleven fields that every record has.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Fields<'a> {
    pub(super) name: &'a [u8],
    pub(super) flags: u16,
    pub(super) position: Option<Position>,
    pub(super) quality: u8,
    pub(super) cigar: &'a [CigarOp],
    pub(super) mate_position: Option<Position>,
    pub(super) template_len: i64,
    /// Of `ACGTN`.
    pub(super) letters: &'a [u8],
    /// Empty if there are none.
    pub(super) qualities: &'a [u8],
}

#[derive(Debug)]
pub(crate) struct Encoder {
    pub(crate) bytes: Vec<u8>,
    is_bam: bool,
    /// Where the current record starts.
    start: usize,
}

impl Encoder {
    pub(crate) fn new(format: Format) -> Self {
        Self { bytes: Vec::new(), is_bam: format == Format::Bam, start: 0 }
    }

    #[inline(always)]
    pub(super) fn raw(&mut self, bytes: &[u8]) -> &mut Self {
        self.bytes.extend_from_slice(bytes);
        self
    }

    #[inline(always)]
    fn number(&mut self, number: usize) -> &mut Self {
        push_number(&mut self.bytes, number);
        self
    }

    #[inline(always)]
    fn signed(&mut self, number: i64) -> &mut Self {
        if number < 0 {
            self.raw(b"-");
        }
        self.number(number.unsigned_abs() as usize)
    }

    /// Starts a record. Tags follow, and then [`finish`](Self::finish).
    #[inline]
    pub(super) fn start(&mut self, fields: &Fields<'_>, text: &Text) {
        self.start = self.bytes.len();
        if self.is_bam { self.start_bam(fields) } else { self.start_sam(fields, text) }
    }

    fn start_sam(&mut self, fields: &Fields<'_>, text: &Text) {
        self.raw(fields.name).raw(b"\t").number(fields.flags.into()).raw(b"\t");
        match fields.position {
            Some(at) => {
                self.raw(text.name(at.sequence()).as_bytes()).raw(b"\t").number(at.offset() + 1)
            }
            None => self.raw(b"*\t0"),
        };
        self.raw(b"\t").number(fields.quality.into()).raw(b"\t");
        if fields.cigar.is_empty() {
            self.raw(b"*");
        }
        push_cigar(&mut self.bytes, fields.cigar);
        if let Some(mate) = fields.mate_position {
            if fields.position.is_some_and(|own| own.sequence() == mate.sequence()) {
                self.raw(b"\t=");
            } else {
                self.raw(b"\t").raw(text.name(mate.sequence()).as_bytes());
            }
            self.raw(b"\t").number(mate.offset() + 1).raw(b"\t").signed(fields.template_len);
        } else {
            self.raw(b"\t*\t0\t0");
        }
        for field in [fields.letters, fields.qualities] {
            if field.is_empty() {
                self.raw(b"\t*")
            } else {
                self.raw(b"\t").raw(field)
            };
        }
    }

    /// The header has made sure that positions fit, and the mapper's limits that lengths do.
    fn start_bam(&mut self, fields: &Fields<'_>) {
        let place = |at: Option<Position>| {
            at.map_or([u32::MAX; 2], |at| [at.sequence() as u32, at.offset() as u32])
        };
        let ([sequence, start], [mate_sequence, mate_start]) =
            (place(fields.position), place(fields.mate_position));
        let core = [
            0,
            sequence,
            start,
            bin(fields) << 16 | u32::from(fields.quality) << 8 | (fields.name.len() as u32 + 1),
            u32::from(fields.flags) << 16 | fields.cigar.len() as u32,
            fields.letters.len() as u32,
            mate_sequence,
            mate_start,
            fields.template_len as u32,
        ];
        self.raw(core.map(u32::to_le_bytes).as_flattened()).raw(fields.name).raw(&[0]);
        for run in fields.cigar {
            let code = u32::from(run.operation().code());
            self.raw(&((run.len() as u32) << 4 | code).to_le_bytes());
        }
        // Arithmetic in place of a table, so that the loop is vectorised.
        let code = |letter: u8| {
            let is = |base| u8::from(letter == base).wrapping_neg();
            (is(b'A') & 1) | (is(b'C') & 2) | (is(b'G') & 4) | (is(b'T') & 8) | (is(b'N') & 15)
        };
        let (twos, odd) = fields.letters.as_chunks();
        self.bytes.extend(twos.iter().map(|&[first, second]| code(first) << 4 | code(second)));
        self.bytes.extend(odd.iter().map(|&last| code(last) << 4));
        self.bytes.extend(fields.qualities.iter().map(|quality| quality - 33));
        self.bytes
            .resize(self.bytes.len() + fields.letters.len() - fields.qualities.len(), u8::MAX);
    }

    #[inline(always)]
    fn key(&mut self, [first, second]: [u8; 2], kind: u8) -> &mut Self {
        if self.is_bam {
            self.raw(&[first, second, kind])
        } else {
            self.raw(&[b'\t', first, second, b':', kind, b':'])
        }
    }

    #[inline(always)]
    pub(super) fn count_tag(&mut self, tag: [u8; 2], count: usize) {
        self.tag(tag, Value::Integer(count.min(i32::MAX as usize) as i64));
    }

    #[inline(always)]
    pub(super) fn tag(&mut self, tag: [u8; 2], value: Value<'_>) {
        match value {
            Value::Character(character) => self.key(tag, b'A').raw(&[character]),
            Value::Integer(number) if !self.is_bam => self.key(tag, b'i').signed(number),
            Value::Integer(number @ 0..=255) => self.key(tag, b'C').raw(&[number as u8]),
            Value::Integer(number) => {
                let kind = if number > i32::MAX.into() { b'I' } else { b'i' };
                self.key(tag, kind).raw(&(number as u32).to_le_bytes())
            }
            Value::Float(number, _) if self.is_bam => {
                self.key(tag, b'f').raw(&number.to_le_bytes())
            }
            Value::Float(_, digits) => self.key(tag, b'f').raw(digits),
            Value::Text(text) => self.text_tag(tag, |bytes| bytes.extend_from_slice(text)),
        };
    }

    /// A tag whose text `fill` appends.
    #[inline(always)]
    pub(super) fn text_tag(&mut self, tag: [u8; 2], fill: impl FnOnce(&mut Vec<u8>)) -> &mut Self {
        fill(&mut self.key(tag, b'Z').bytes);
        if self.is_bam { self.raw(&[0]) } else { self }
    }

    #[inline]
    pub(super) fn finish(&mut self) -> Result<(), IoError> {
        if self.is_bam {
            return self.write_bam_len(0);
        }
        self.raw(b"\n");
        Ok(())
    }

    /// Starts a last tag, whose text may be too long to keep: the bytes so far are final. `len`
    /// measures the text, and [`finish_long_tag`](Self::finish_long_tag) ends the record.
    pub(super) fn start_long_tag(
        &mut self,
        tag: [u8; 2],
        len: impl FnOnce() -> usize,
    ) -> Result<(), IoError> {
        self.key(tag, b'Z');
        if self.is_bam { self.write_bam_len(len() + 1) } else { Ok(()) }
    }

    pub(super) fn finish_long_tag(&mut self) {
        self.bytes.push(if self.is_bam { 0 } else { b'\n' });
    }

    #[inline]
    fn write_bam_len(&mut self, to_come: usize) -> Result<(), IoError> {
        let (len, record) = self.bytes[self.start..].split_at_mut(4);
        len.copy_from_slice(&bam_len(record.len() + to_come, "a record")?);
        Ok(())
    }
}

/// The smallest bin of BAM's index that holds the record (SAM specification, section 5.3).
fn bin(fields: &Fields<'_>) -> u32 {
    const UNPLACED: u32 = 4680;
    let Some(first) = fields.position.map(Position::offset) else { return UNPLACED };
    let runs = fields.cigar.iter().filter(|run| run.operation().consumes_text());
    let last = first + runs.map(|run| run.len()).sum::<usize>().max(1) - 1;
    let levels = [(14, 4681), (17, 585), (20, 73), (23, 9), (26, 1)];
    let level = levels.into_iter().find(|(shift, _)| first >> shift == last >> shift);
    level.map_or(0, |(shift, base)| (base + (first >> shift)) as u32 & 0xFFFF)
}

/// Most numbers in a record are short, and a copy of fixed length needs no call.
#[inline(always)]
pub(super) fn push_number(bytes: &mut Vec<u8>, number: usize) {
    let digit = |unit: usize| b'0' + (number / unit % 10) as u8;
    match number {
        0..10 => bytes.push(digit(1)),
        10..100 => bytes.extend_from_slice(&[digit(10), digit(1)]),
        100..1000 => bytes.extend_from_slice(&[digit(100), digit(10), digit(1)]),
        _ => bytes.extend_from_slice(itoa::Buffer::new().format(number).as_bytes()),
    }
}

#[inline]
pub(super) fn push_cigar(bytes: &mut Vec<u8>, cigar: &[CigarOp]) {
    for run in cigar {
        push_number(bytes, run.len());
        bytes.push(run.operation().letter());
    }
}
