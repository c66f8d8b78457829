//! Names: how they are cut from a title line, and which ones SAM can hold.

use crate::error::quote;
use crate::{IoError, IoErrorKind};

const MAX_READ_NAME_LEN: usize = 254;

/// The first word of a title, and the rest.
#[inline]
pub(crate) fn split_title(title: &[u8]) -> (&[u8], &[u8]) {
    let len = memchr::memchr2(b' ', b'\t', title).unwrap_or(title.len());
    (&title[..len], title[len..].trim_ascii_start())
}

/// A read's name without `/1` or `/2`.
#[inline]
pub(crate) fn without_mate_number(name: &[u8]) -> &[u8] {
    match name {
        [stem @ .., b'/', b'1' | b'2'] if !stem.is_empty() => stem,
        _ => name,
    }
}

/// The name of two mates, if they have one. The Sequence Read Archive's `RUN.SPOT.1` and
/// `RUN.SPOT.2` have `RUN.SPOT`.
#[inline]
pub(crate) fn shared_name<'a>(first: &'a [u8], second: &[u8]) -> Option<&'a [u8]> {
    if first == second {
        return Some(first);
    }
    let stem = first.strip_suffix(b".1")?;
    let spot = &stem[memchr::memrchr(b'.', stem)? + 1..];
    let is_spot = !spot.is_empty() && spot.iter().all(u8::is_ascii_digit);
    (is_spot && second.strip_suffix(b".2") == Some(stem)).then_some(stem)
}

#[inline]
pub(crate) fn check_read_name(name: &[u8]) -> Result<(), IoError> {
    if name.len() > MAX_READ_NAME_LEN {
        return Err(refuse(name, &format!("it is longer than {MAX_READ_NAME_LEN} characters")));
    }
    check_characters(name, |byte| byte.is_ascii_graphic() & (byte != b'@'))
}

pub(crate) fn check_sequence_name(name: &[u8]) -> Result<(), IoError> {
    if let [first @ (b'*' | b'='), ..] = name {
        return Err(refuse(name, &format!("it starts with {}", quote(&[*first]))));
    }
    check_characters(name, |byte| byte.is_ascii_graphic() && !b"\\,\"`'()[]{}<>".contains(&byte))
}

#[inline]
fn check_characters(name: &[u8], is_allowed: impl Fn(u8) -> bool) -> Result<(), IoError> {
    if name.is_empty() {
        return Err(IoError::new(IoErrorKind::Name, "the record has no name, and SAM needs one"));
    }
    match name.iter().find(|&&byte| !is_allowed(byte)) {
        Some(&byte) => Err(refuse(name, &format!("it holds {}", quote(&[byte])))),
        None => Ok(()),
    }
}

#[cold]
fn refuse(name: &[u8], why: &str) -> IoError {
    IoError::new(IoErrorKind::Name, format!("SAM cannot hold the name {}: {why}", quote(name)))
}
