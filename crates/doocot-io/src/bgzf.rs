//! BGZF: gzip members of at most 64 KiB that state their length (SAM specification, section 4.1).
//!
//! Blocks are handled one by one, so that whichever thread has the data can do the work.

use std::io::{self, Read};

pub(crate) const MAX_BLOCK_LEN: usize = 1 << 16;
/// A block's header, up to the two bytes of its length.
const HEADER: [u8; 16] = [0x1F, 0x8B, 8, 4, 0, 0, 0, 0, 0, 0xFF, 6, 0, b'B', b'C', 2, 0];
const HEADER_LEN: usize = HEADER.len() + 2;
/// The checksum and the length of the plain bytes.
const FOOTER_LEN: usize = 8;

/// What comes next in a gzip file.
pub(crate) enum Member {
    /// A whole block.
    Block(Vec<u8>),
    /// The first bytes of something else.
    Other(Vec<u8>),
    None,
}

pub(crate) fn read_member(source: &mut impl Read) -> io::Result<Member> {
    let mut block = Vec::new();
    source.take(HEADER_LEN as u64).read_to_end(&mut block)?;
    if block.is_empty() {
        return Ok(Member::None);
    }
    // The bytes between say when and where the file was made.
    if block.len() < HEADER_LEN || block[..4] != HEADER[..4] || block[10..16] != HEADER[10..] {
        return Ok(Member::Other(block));
    }
    let len = usize::from(u16::from_le_bytes([block[16], block[17]])) + 1;
    if len < HEADER_LEN + FOOTER_LEN {
        return Err(io::Error::other("a block has an impossible length"));
    }
    block.resize(len, 0);
    source.read_exact(&mut block[HEADER_LEN..])?;
    Ok(Member::Block(block))
}

/// A whole file ends with an empty block. Without it, a cut between blocks would go unnoticed.
pub(crate) fn is_end_marker(block: &[u8]) -> bool {
    block.ends_with(&[0; FOOTER_LEN])
}

/// The plain bytes of blocks from [`read_member`].
pub(crate) fn inflate(blocks: &[Vec<u8>]) -> io::Result<Vec<u8>> {
    let mut decompressor = libdeflater::Decompressor::new();
    let (mut plain, mut len) = (vec![0; blocks.len() * MAX_BLOCK_LEN], 0);
    for block in blocks {
        len += decompressor
            .gzip_decompress(block, &mut plain[len..len + MAX_BLOCK_LEN])
            .map_err(|_| io::Error::other("a block fails its checksum"))?;
    }
    plain.truncate(len);
    Ok(plain)
}

#[cfg(feature = "bam")]
pub(crate) use deflate::{Deflater, END_MARKER};

#[cfg(feature = "bam")]
mod deflate {
    use libdeflater::{CompressionLvl, Compressor};

    use super::{FOOTER_LEN, HEADER, HEADER_LEN, MAX_BLOCK_LEN};

    pub(crate) const END_MARKER: &[u8] =
        b"\x1F\x8B\x08\x04\0\0\0\0\0\xFF\x06\0BC\x02\0\x1B\0\x03\0\0\0\0\0\0\0\0\0";
    /// Leaves room for bytes that do not shrink.
    const MAX_PLAIN_LEN: usize = 0xFF00;

    pub(crate) struct Deflater {
        compressor: Compressor,
        deflated: Vec<u8>,
    }

    impl Deflater {
        /// Levels above 12 count as 12.
        pub(crate) fn new(level: u8) -> Self {
            let level = CompressionLvl::new(level.into()).unwrap_or(CompressionLvl::best());
            let deflated = vec![0; MAX_BLOCK_LEN - HEADER_LEN - FOOTER_LEN];
            Self { compressor: Compressor::new(level), deflated }
        }

        /// Appends `plain` as blocks.
        pub(crate) fn deflate_into(&mut self, plain: &[u8], blocks: &mut Vec<u8>) {
            for part in plain.chunks(MAX_PLAIN_LEN) {
                let len = self.compressor.deflate_compress(part, &mut self.deflated);
                let len = len.expect("a block has room for its bytes, stored as they are");
                blocks.extend(HEADER);
                blocks.extend(((HEADER_LEN + len + FOOTER_LEN - 1) as u16).to_le_bytes());
                blocks.extend_from_slice(&self.deflated[..len]);
                blocks.extend(libdeflater::crc32(part).to_le_bytes());
                blocks.extend((part.len() as u32).to_le_bytes());
            }
        }
    }
}
