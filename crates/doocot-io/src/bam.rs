//! Reads the header and the records of BAM (SAM specification, section 4.2), in place.

use crate::{Input, IoError, IoErrorKind, MAX_LINE_LEN};

pub(crate) const LETTERS: &[u8; 16] = b"=ACMGRSVTWYHKDBN";
pub(crate) const OPERATIONS: &[u8; 9] = b"MIDNSHP=X";
/// The bytes of a record's fields of fixed size.
const CORE_LEN: usize = 32;
/// Room for the longest alignments that long-read mappers write.
const MAX_RECORD_LEN: usize = 16 * MAX_LINE_LEN;

/// Moves past the header, and hands over the name of each reference sequence.
pub(crate) fn read_header(input: &mut Input, mut name: impl FnMut(&[u8])) -> Result<(), IoError> {
    if cfg!(not(feature = "bam")) {
        return Err(IoError::unsupported("BAM", "bam"));
    }
    take(input, b"BAM\x01".len())?;
    let text_len = take_len(input)?;
    for done in (0..text_len).step_by(1 << 16) {
        take(input, (text_len - done).min(1 << 16))?;
    }
    for _ in 0..take_len(input)? {
        let len = take_len(input)?;
        let terminated = take(input, len)?;
        name(terminated.strip_suffix(&[0]).unwrap_or(terminated));
        take_len(input)?;
    }
    Ok(())
}

fn take(input: &mut Input, len: usize) -> Result<&[u8], IoError> {
    if len > MAX_RECORD_LEN {
        let cause = format!("a BAM record is longer than the limit of {MAX_RECORD_LEN} bytes");
        return Err(IoError::new(IoErrorKind::Limit, cause));
    }
    input.take(len)?.ok_or_else(|| IoError::malformed("the BAM data is cut short"))
}

fn take_len(input: &mut Input) -> Result<usize, IoError> {
    Ok(number(take(input, 4)?) as usize)
}

/// The little-endian number in up to four bytes.
#[inline]
fn number(bytes: &[u8]) -> u32 {
    bytes.iter().rev().fold(0, |number, &byte| number << 8 | u32::from(byte))
}

pub(crate) struct Record<'a> {
    core: &'a [u8],
    pub(crate) name: &'a [u8],
    cigar: &'a [u8],
    packed: &'a [u8],
    /// Phred values, one for each letter. They are all 255 if there are none.
    pub(crate) qualities: &'a [u8],
    tags: &'a [u8],
}

/// The value of an optional field.
pub(crate) enum Value<'a> {
    Character(u8),
    Integer(i64),
    Float(f32),
    Text(&'a [u8]),
    /// Hexadecimal digits or an array.
    Other,
}

impl<'a> Record<'a> {
    pub(crate) fn read(input: &'a mut Input) -> Result<Option<Self>, IoError> {
        if input.peek(1)?.is_empty() {
            return Ok(None);
        }
        let len = take_len(input)?;
        let record = Self::split(take(input, len)?);
        record.map(Some).ok_or_else(|| IoError::malformed("the fields do not fit the BAM record"))
    }

    fn split(mut rest: &'a [u8]) -> Option<Self> {
        let core = rest.split_off(..CORE_LEN)?;
        let len = number(&core[16..20]) as usize;
        let name = rest.split_off(..usize::from(core[8]))?.strip_suffix(&[0])?;
        let cigar = rest.split_off(..4 * number(&core[12..14]) as usize)?;
        let packed = rest.split_off(..len.div_ceil(2))?;
        let qualities = rest.split_off(..len)?;
        Some(Self { core, name, cigar, packed, qualities, tags: rest })
    }

    pub(crate) fn flags(&self) -> u16 {
        number(&self.core[14..16]) as u16
    }

    /// The number of the reference sequence.
    pub(crate) fn sequence(&self) -> Option<usize> {
        usize::try_from(number(&self.core[0..4]).cast_signed()).ok()
    }

    pub(crate) fn start(&self) -> Option<usize> {
        usize::try_from(number(&self.core[4..8]).cast_signed()).ok()
    }

    pub(crate) fn quality(&self) -> u8 {
        self.core[9]
    }

    /// The length and the letter of each run, or `None` for an unknown operation.
    pub(crate) fn cigar(&self) -> impl Iterator<Item = Option<(usize, u8)>> {
        let runs = self.cigar.chunks_exact(4).map(|run| number(run) as usize);
        runs.map(|run| Some((run >> 4, *OPERATIONS.get(run & 15)?)))
    }

    pub(crate) fn letters_into(&self, letters: &mut Vec<u8>) {
        let start = letters.len();
        letters.resize(start + 2 * self.packed.len(), 0);
        for (two, &byte) in letters[start..].as_chunks_mut().0.iter_mut().zip(self.packed) {
            *two = [LETTERS[usize::from(byte >> 4)], LETTERS[usize::from(byte & 15)]];
        }
        letters.truncate(start + self.qualities.len());
    }

    pub(crate) fn for_each_tag(
        &self,
        mut visit: impl FnMut([u8; 2], Value<'a>),
    ) -> Result<(), IoError> {
        let mut rest = self.tags;
        while !rest.is_empty() {
            let malformed = || IoError::malformed("a tag of the BAM record is malformed");
            let (tag, value) = split_tag(&mut rest).ok_or_else(malformed)?;
            visit(tag, value);
        }
        Ok(())
    }
}

fn split_tag<'a>(rest: &mut &'a [u8]) -> Option<([u8; 2], Value<'a>)> {
    let width = |kind| match kind {
        b'A' | b'c' | b'C' => Some(1),
        b's' | b'S' => Some(2),
        b'i' | b'I' | b'f' => Some(4),
        _ => None,
    };
    let &[first, second, kind] = rest.split_off(..3)? else { return None };
    let value = match kind {
        b'Z' | b'H' => {
            let text = rest.split_off(..=memchr::memchr(0, rest)?)?.split_last()?.1;
            if kind == b'Z' { Value::Text(text) } else { Value::Other }
        }
        b'B' => {
            let head = rest.split_off(..5)?;
            rest.split_off(..(number(&head[1..]) as usize).checked_mul(width(head[0])?)?)?;
            Value::Other
        }
        _ => {
            let bits = number(rest.split_off(..width(kind)?)?);
            match kind {
                b'A' => Value::Character(bits as u8),
                b'f' => Value::Float(f32::from_bits(bits)),
                b'c' => Value::Integer((bits as i8).into()),
                b's' => Value::Integer((bits as i16).into()),
                b'i' => Value::Integer(bits.cast_signed().into()),
                _ => Value::Integer(bits.into()),
            }
        }
    };
    Some(([first, second], value))
}
