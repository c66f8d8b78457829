//! Turns a read's comment into SAM tags that can break no record.

/// A tag's value that SAM and BAM can both hold.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Value<'a> {
    Character(u8),
    Integer(i64),
    /// The number, and how it was written.
    Float(f32, &'a [u8]),
    Text(&'a [u8]),
}

/// Whether the tag describes an alignment or refers to the header, so that a copy would be wrong.
pub(crate) fn is_reserved(tag: [u8; 2]) -> bool {
    const RESERVED: [&[u8; 2]; 17] = [
        b"NM", b"MD", b"X0", b"X1", b"XA", b"MC", b"MQ", b"ZR", b"ZL", b"RG", b"PG", b"AS", b"XS",
        b"SA", b"NH", b"HI", b"CG",
    ];
    RESERVED.contains(&&tag)
}

/// Reusable memory for [`for_each_tag`](Self::for_each_tag).
#[derive(Debug, Default)]
pub(crate) struct CommentSplitter {
    seen: Vec<[u8; 2]>,
    rest: Vec<u8>,
}

impl CommentSplitter {
    /// Hands over the parts of a comment that are valid tags, and then all others as one `CO`.
    pub(crate) fn for_each_tag(
        &mut self,
        comment: &[u8],
        mut visit: impl FnMut([u8; 2], Value<'_>),
    ) {
        self.seen.clear();
        self.rest.clear();
        // Spaces part tags only where every word is one, since a text value may hold spaces.
        let are_words = comment.split(|&byte| byte == b' ').all(|word| parse(word).is_some());
        let fields = comment.split(|&byte| byte == if are_words { b' ' } else { b'\t' });
        for field in fields.filter(|field| !field.is_empty()) {
            match parse(field) {
                Some((tag, value))
                    if tag != *b"CO" && !is_reserved(tag) && !self.seen.contains(&tag) =>
                {
                    self.seen.push(tag);
                    visit(tag, value);
                }
                _ => {
                    let text = field.strip_prefix(b"CO:Z:").unwrap_or(field);
                    self.rest.push(b' ');
                    self.rest.extend(text.iter().copied().map(printable));
                }
            }
        }
        if let [_, rest @ ..] = &self.rest[..] {
            visit(*b"CO", Value::Text(rest));
        }
    }
}

/// The byte if SAM allows it in a text, and a stand-in if not.
pub(crate) fn printable(byte: u8) -> u8 {
    match byte {
        b' '..=b'~' => byte,
        _ if byte.is_ascii_whitespace() => b' ',
        _ => b'?',
    }
}

fn parse(field: &[u8]) -> Option<([u8; 2], Value<'_>)> {
    let &[first, second, b':', kind, b':', ref text @ ..] = field else { return None };
    let is_text = !text.is_empty() && text.iter().all(|&byte| printable(byte) == byte);
    if !(first.is_ascii_alphabetic() && second.is_ascii_alphanumeric() && is_text) {
        return None;
    }
    let digits = str::from_utf8(text).ok()?;
    let value = match (kind, text) {
        (b'Z', _) => Value::Text(text),
        (b'A', &[character]) if character != b' ' => Value::Character(character),
        (b'i', _) => {
            let fits = |number: &i64| (i32::MIN.into()..=u32::MAX.into()).contains(number);
            Value::Integer(digits.parse().ok().filter(fits)?)
        }
        // Rust takes "1." and "1.e5", and SAM does not.
        (b'f', _)
            if digits
                .split_once('.')
                .is_none_or(|(_, after)| after.starts_with(|c: char| c.is_ascii_digit())) =>
        {
            Value::Float(digits.parse().ok().filter(|number: &f32| number.is_finite())?, text)
        }
        _ => return None,
    };
    Some(([first, second], value))
}
