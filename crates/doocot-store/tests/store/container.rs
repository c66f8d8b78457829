use std::fs;
use std::io::ErrorKind;

use doocot_store::StoreErrorKind::{Damaged, Foreign, Io, Newer, Truncated, WrongKind};
use doocot_store::{
    Array, PackedInts, PackedIntsMut, Persist, Reader, StoreError, StoreErrorKind, Writer,
};

#[derive(Debug)]
struct Sample {
    number: usize,
    odd_bytes: Array<u8>,
    nothing: Array<u64>,
    part: PackedInts,
}

impl Sample {
    fn new() -> Self {
        let mut part = PackedIntsMut::zeroed(40, 99);
        part.set(39, 99);
        Self {
            number: 7,
            odd_bytes: vec![1, 2, 3].into(),
            nothing: Array::default(),
            part: part.freeze(),
        }
    }

    fn assert_whole(&self) {
        assert_eq!((self.number, &*self.odd_bytes, self.nothing.len()), (7, &[1, 2, 3][..], 0));
        assert_eq!((self.part.get(39), self.odd_bytes.as_ptr().addr() % 64), (99, 0));
    }
}

impl Persist for Sample {
    const KIND: &'static str = "sample";

    fn write<'a>(&'a self, writer: &mut Writer<'a>) {
        // The part has a section of this name too.
        writer.number("len", self.number);
        writer.part("part", &self.part);
        writer.array("bytes", &self.odd_bytes);
        writer.array("nothing", &self.nothing);
    }

    fn read(reader: &Reader) -> Result<Self, StoreError> {
        Ok(Self {
            number: reader.number("len")?,
            odd_bytes: reader.array("bytes")?,
            nothing: reader.array("nothing")?,
            part: reader.part("part")?,
        })
    }
}

#[allow(unsafe_code)]
fn map(path: &std::path::Path) -> Result<Reader, StoreError> {
    // SAFETY: each test has a folder of its own, and only ever replaces or deletes a mapped file.
    unsafe { Reader::map(path) }
}

/// Why the bytes are refused, which must be the same in memory, in a file and in a mapped file.
fn refusal(bytes: &[u8]) -> StoreErrorKind {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, bytes).unwrap();
    let kind = Reader::from_bytes(bytes).unwrap_err().kind();
    for error in [Reader::open(&file).unwrap_err(), map(file.path()).unwrap_err()] {
        assert_eq!((error.kind(), error.path()), (kind, file.path()));
        assert!(error.to_string().starts_with(file.path().to_str().unwrap()));
    }
    kind
}

#[test]
fn a_saved_file_opens_and_maps_and_outlives_its_name() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("sample");
    Sample::new().save(&path).unwrap();
    assert_eq!(fs::read(&path).unwrap(), Sample::new().to_bytes());
    assert!(Reader::recognises(&fs::read(&path).unwrap()[..8]));

    let (opened, mapped) =
        (Sample::open(&path).unwrap(), map(&path).unwrap().load::<Sample>().unwrap());
    Sample { number: 8, ..Sample::new() }.save(&path).unwrap();
    assert_eq!(Sample::open(&path).unwrap().number, 8);
    fs::remove_file(&path).unwrap();
    opened.assert_whole();
    mapped.assert_whole();
}

#[test]
fn a_file_cut_anywhere_is_called_cut() {
    let bytes = Sample::new().to_bytes();
    for len in 1..bytes.len() {
        assert_eq!(refusal(&bytes[..len]), Truncated, "{len} bytes");
    }
}

#[test]
fn damage_to_any_byte_is_noticed() {
    let bytes = Sample::new().to_bytes();
    for place in 0..bytes.len() {
        for flip in [0x02, 0x80] {
            let mut damaged = bytes.clone();
            damaged[place] ^= flip;
            let expected = match place {
                0..8 => Foreign,
                8..12 => Newer,
                _ => Damaged,
            };
            assert_eq!(refusal(&damaged), expected, "byte {place}");
        }
    }
    assert_eq!(refusal(&[&bytes[..], b"\n"].concat()), Damaged);
}

#[test]
fn a_forged_header_with_a_right_checksum_never_panics() {
    let bytes = Sample::new().to_bytes();
    let head_len = usize::from_le_bytes(bytes[16..24].try_into().unwrap());
    let mut refused = 0;
    for place in 24..head_len {
        let mut forged = bytes.clone();
        forged[place] ^= 0xFF;
        let checksum = crc32fast::hash(&[&forged[..12], &forged[16..head_len]].concat());
        forged[12..16].copy_from_slice(&checksum.to_le_bytes());
        match Reader::from_bytes(&forged).and_then(|reader| reader.load::<Sample>()) {
            Ok(sample) => sample.assert_whole(),
            Err(_) => refused += 1,
        }
    }
    // Only the padding after the table may change unnoticed.
    assert!(refused > head_len - 24 - 64);
}

#[test]
fn other_files_are_foreign() {
    for bytes in [&b""[..], b">chr1\nACGT\n", &[0; 100], b"\x89PNG\r\n\x1A\n"] {
        assert_eq!(refusal(bytes), Foreign);
        assert!(!Reader::recognises(bytes));
    }
}

#[test]
fn another_kind_is_named() {
    let reader = Reader::from_bytes(&Sample::new().to_bytes()).unwrap();
    let error = reader.load::<PackedInts>().unwrap_err();
    assert_eq!((reader.kind(), error.kind()), ("sample", WrongKind));
    assert!(error.to_string().contains(r#""sample", not "packed-ints""#));
}

#[test]
fn a_missing_or_misfitting_section_is_named() {
    let reader = Reader::from_bytes(&Sample::new().to_bytes()).unwrap();
    assert!(reader.contains("bytes") && !reader.contains("width"));
    assert_eq!(reader.array::<u16>("bytes").unwrap_err().kind(), Damaged);
    assert_eq!(reader.number("nothing").unwrap_err().kind(), Damaged);
    assert!(reader.part::<PackedInts>("other").unwrap_err().to_string().contains("other.len"));
}

#[test]
fn failures_of_the_system_keep_their_cause() {
    let folder = tempfile::tempdir().unwrap();
    let missing = folder.path().join("no/such");
    assert_eq!(Sample::open(&missing).unwrap_err().kind(), Io(ErrorKind::NotFound));
    assert_eq!(Sample::new().save(&missing).unwrap_err().kind(), Io(ErrorKind::NotFound));
    assert!(matches!(Sample::open(folder.path()).unwrap_err().kind(), Io(_)));
}

#[cfg(unix)]
#[test]
fn a_container_passes_through_a_pipe() {
    let folder = tempfile::tempdir().unwrap();
    let pipe = crate::output::pipe_in(folder.path());
    std::thread::scope(|scope| {
        scope.spawn(|| Sample::new().save(&pipe).unwrap());
        Sample::open(&pipe).unwrap().assert_whole();
    });
}
