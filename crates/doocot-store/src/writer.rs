use std::borrow::Cow;
use std::io::{self, Write};

use crate::{Element, Persist, layout};

/// Collects the named sections of a structure that is being saved. See [`Persist`].
#[derive(Debug)]
pub struct Writer<'a> {
    prefix: String,
    sections: Vec<(String, Cow<'a, [u8]>)>,
}

impl<'a> Writer<'a> {
    pub(crate) fn write_whole<P: Persist>(value: &'a P, out: &mut impl Write) -> io::Result<()> {
        let mut writer = Writer { prefix: String::new(), sections: Vec::new() };
        value.write(&mut writer);
        let sections: Vec<(&str, &[u8])> =
            writer.sections.iter().map(|(name, bytes)| (&**name, &**bytes)).collect();
        out.write_all(&layout::encode_head(P::KIND, &sections))?;
        sections.iter().try_for_each(|(_, bytes)| {
            out.write_all(bytes)?;
            out.write_all(layout::padding(bytes.len()))
        })
    }

    fn push(&mut self, name: &str, bytes: Cow<'a, [u8]>) {
        self.sections.push((format!("{}{name}", self.prefix), bytes));
    }

    /// Adds an array, without a copy.
    pub fn array<T: Element>(&mut self, name: &str, elements: &'a [T]) {
        self.push(name, Cow::Borrowed(bytemuck::cast_slice(elements)));
    }

    /// Adds a copy of an array that was computed for the occasion.
    pub fn array_copy<T: Element>(&mut self, name: &str, elements: &[T]) {
        self.push(name, Cow::Owned(bytemuck::cast_slice(elements).to_vec()));
    }

    /// Adds a single number.
    pub fn number(&mut self, name: &str, value: usize) {
        self.array_copy(name, &[value as u64]);
    }

    /// Adds the sections of a part, with `name` and a dot before their names.
    pub fn part(&mut self, name: &str, part: &'a impl Persist) {
        let outer = self.prefix.len();
        self.prefix.extend([name, "."]);
        part.write(self);
        self.prefix.truncate(outer);
    }
}
