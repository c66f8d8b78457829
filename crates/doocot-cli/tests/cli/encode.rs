//! Writes archives, UTF-16 and BAM with other code than the one under test.

use std::io::{Read as _, Write};

use flate2::{Compression, GzBuilder};

use crate::sandbox::Read;

pub(crate) type Encoder = fn(&[u8]) -> Vec<u8>;

pub(crate) const ARCHIVES: [(&str, Encoder); 5] =
    [("gzip", gzip), ("gzip", bgzf), ("zstd", zstd), ("bzip2", bzip2), ("xz", xz)];

fn member(builder: GzBuilder, bytes: &[u8]) -> Vec<u8> {
    let mut encoder = builder.write(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

pub(crate) fn gzip(bytes: &[u8]) -> Vec<u8> {
    member(GzBuilder::new().filename("reads"), bytes)
}

pub(crate) fn bgzf(bytes: &[u8]) -> Vec<u8> {
    let block = |part| {
        let mut block = member(GzBuilder::new().extra(*b"BC\x02\0\0\0"), part);
        let len = u16::try_from(block.len() - 1).unwrap();
        block[16..18].copy_from_slice(&len.to_le_bytes());
        block
    };
    bytes.chunks(500).chain([&[][..]]).flat_map(block).collect()
}

fn zstd(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = zstd::Encoder::new(Vec::new(), 1).unwrap();
    encoder.include_checksum(true).unwrap();
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn bzip2(bytes: &[u8]) -> Vec<u8> {
    let mut packed = Vec::new();
    bzip2::read::BzEncoder::new(bytes, bzip2::Compression::fast())
        .read_to_end(&mut packed)
        .unwrap();
    packed
}

fn xz(bytes: &[u8]) -> Vec<u8> {
    liblzma::encode_all(bytes, 0).unwrap()
}

pub(crate) fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

/// Unaligned BAM. The records take the `flags` in turn, and each has the tag `BC:Z:ACGT`.
pub(crate) fn bam(reads: &[Read], flags: &[u16]) -> Vec<u8> {
    let mut bytes = b"BAM\x01\0\0\0\0\0\0\0\0".to_vec();
    for (read, &flags) in reads.iter().zip(flags.iter().cycle()) {
        let name_and_bin = (read.name.len() as i32 + 1) | 4680 << 16;
        let core =
            [-1, -1, name_and_bin, i32::from(flags) << 16, read.letters.len() as i32, -1, -1, 0];
        let mut record = core.map(i32::to_le_bytes).concat();
        record.extend(read.name.bytes().chain([0]));
        let code = |letter: Option<&u8>| {
            letter.map_or(0, |&l| "=ACMGRSVTWYHKDBN".find(char::from(l)).unwrap() as u8)
        };
        record.extend(
            read.letters.as_bytes().chunks(2).map(|two| code(two.first()) << 4 | code(two.get(1))),
        );
        record.extend(read.qualities.bytes().map(|quality| quality - 33));
        record.extend(b"BCZACGT\0RGZold\0");
        bytes.extend((record.len() as u32).to_le_bytes());
        bytes.extend(record);
    }
    bgzf(&bytes)
}
