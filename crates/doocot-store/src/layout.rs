//! The bytes of a container's head. `docs/index-format.md` describes them.

use std::ops::Range;
use std::path::Path;

use crate::array::CACHE_LINE;
use crate::{StoreError, StoreErrorKind};

pub(crate) const MAGIC: [u8; 8] = *b"\x89DOOCOT\n";
const VERSION: u32 = 1;
/// Magic number, version, the head's checksum, the head's length and the file's length.
pub(crate) const PREAMBLE: usize = 32;
const CHECKSUM: Range<usize> = 12..16;

#[derive(Debug)]
pub(crate) struct Section {
    pub(crate) name: String,
    pub(crate) bytes: Range<usize>,
    /// Covers the padding after the section too, so that no byte of a file goes unchecked.
    pub(crate) checksum: u32,
}

#[derive(Debug)]
pub(crate) struct Head {
    pub(crate) kind: String,
    pub(crate) sections: Vec<Section>,
}

pub(crate) fn padded(len: usize) -> usize {
    len.next_multiple_of(CACHE_LINE)
}

pub(crate) fn padding(len: usize) -> &'static [u8] {
    &[0; CACHE_LINE][..padded(len) - len]
}

/// The head of a file whose sections follow in this order, each padded.
pub(crate) fn encode_head(kind: &str, sections: &[(&str, &[u8])]) -> Vec<u8> {
    let mut table = Vec::new();
    let push_number = |table: &mut Vec<u8>, n: usize| table.extend((n as u64).to_le_bytes());
    push_number(&mut table, kind.len());
    table.extend(kind.as_bytes());
    push_number(&mut table, sections.len());
    for (name, bytes) in sections {
        push_number(&mut table, name.len());
        table.extend(name.as_bytes());
        push_number(&mut table, bytes.len());
        table.extend(checksum(&[bytes, padding(bytes.len())]).to_le_bytes());
    }
    let head_len = padded(PREAMBLE + table.len());
    let body_len: usize = sections.iter().map(|(_, bytes)| padded(bytes.len())).sum();

    let mut head = [&MAGIC[..], &VERSION.to_le_bytes(), &[0; 4]].concat();
    push_number(&mut head, head_len);
    push_number(&mut head, head_len + body_len);
    head.extend(table);
    head.resize(head_len, 0);
    let checksum = head_checksum(&head);
    head[CHECKSUM].copy_from_slice(&checksum.to_le_bytes());
    head
}

fn checksum(parts: &[&[u8]]) -> u32 {
    let mut hasher = crc32fast::Hasher::new();
    parts.iter().for_each(|part| hasher.update(part));
    hasher.finalize()
}

fn head_checksum(head: &[u8]) -> u32 {
    checksum(&[&head[..CHECKSUM.start], &head[CHECKSUM.end..]])
}

fn truncated(path: &Path, len: usize) -> StoreError {
    let detail = format!("the index file is cut short, after {len} bytes; copy or build it again");
    StoreError::new(StoreErrorKind::Truncated, path, detail)
}

/// Refuses a foreign or newer file by its first [`PREAMBLE`] bytes, or by all that it has.
pub(crate) fn check_preamble(start: &[u8], path: &Path) -> Result<(), StoreError> {
    if start.is_empty() || start.iter().zip(MAGIC).any(|(&byte, magic)| byte != magic) {
        return Err(StoreError::new(StoreErrorKind::Foreign, path, "not a doocot index file"));
    }
    if start.len() < PREAMBLE {
        return Err(truncated(path, start.len()));
    }
    match Fields(&start[MAGIC.len()..]).word() {
        Some(VERSION) => Ok(()),
        Some(version) if version > VERSION => {
            let detail = format!(
                "the index file has format version {version}, which is newer than this program's \
                 {VERSION}; update doocot or build the index again"
            );
            Err(StoreError::new(StoreErrorKind::Newer, path, detail))
        }
        _ => Err(StoreError::damaged(path, "its format version is 0")),
    }
}

/// Reads the head of a whole file, and checks the file's length against it.
pub(crate) fn decode_head(file: &[u8], path: &Path) -> Result<Head, StoreError> {
    check_preamble(file, path)?;
    let damaged = |what| StoreError::damaged(path, what);
    let mut fields = Fields(&file[CHECKSUM.start..PREAMBLE]);
    let (Some(checksum), Some(head_len), Some(file_len)) =
        (fields.word(), fields.number(), fields.number())
    else {
        return Err(damaged("it claims more bytes than this machine can address"));
    };
    if head_len < PREAMBLE || head_len > file_len || head_len % CACHE_LINE != 0 {
        return Err(damaged("its header has an impossible length"));
    }
    let head = file.get(..head_len).ok_or_else(|| truncated(path, file.len()))?;
    if head_checksum(head) != checksum {
        return Err(damaged("its header fails its checksum"));
    }
    if file.len() < file_len {
        return Err(truncated(path, file.len()));
    }
    if file.len() > file_len {
        return Err(damaged("other bytes follow its end"));
    }
    decode_table(Fields(&head[PREAMBLE..]), head_len..file_len)
        .ok_or_else(|| damaged("its table of sections does not fit it"))
}

fn decode_table(mut fields: Fields<'_>, mut body: Range<usize>) -> Option<Head> {
    let kind = fields.string()?;
    let mut sections = Vec::new();
    for _ in 0..fields.number()? {
        let (name, len, checksum) = (fields.string()?, fields.number()?, fields.word()?);
        if len > body.len() {
            return None;
        }
        sections.push(Section { name, bytes: body.start..body.start + len, checksum });
        body.start += padded(len);
    }
    (body.start == body.end).then_some(Head { kind, sections })
}

struct Fields<'a>(&'a [u8]);

impl Fields<'_> {
    fn word(&mut self) -> Option<u32> {
        Some(u32::from_le_bytes(self.0.split_off(..4)?.try_into().ok()?))
    }

    fn number(&mut self) -> Option<usize> {
        u64::from_le_bytes(self.0.split_off(..8)?.try_into().ok()?).try_into().ok()
    }

    fn string(&mut self) -> Option<String> {
        let len = self.number()?;
        String::from_utf8(self.0.split_off(..len)?.to_vec()).ok()
    }
}
