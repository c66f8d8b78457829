use std::fmt;
use std::str::FromStr;

use crate::error::quote;
use crate::{IoError, IoErrorKind};

/// An `@RG` header line, whose ID goes into the `RG` tag of every record.
///
/// Fields are parted by tabs or by the two characters `\t`, and `@RG` may be left out.
///
/// ```
/// use doocot_io::ReadGroup;
///
/// let group: ReadGroup = r"@RG\tID:lane1\tSM:mouse 7".parse()?;
/// assert_eq!((group.id(), group.to_string().as_str()), ("lane1", "@RG\tID:lane1\tSM:mouse 7"));
/// assert!("@RG\tSM:no ID".parse::<ReadGroup>().is_err());
/// # Ok::<(), doocot_io::IoError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ReadGroup {
    fields: String,
    id: String,
}

impl ReadGroup {
    /// The value of the ID field.
    pub fn id(&self) -> &str {
        &self.id
    }
}

impl FromStr for ReadGroup {
    type Err = IoError;

    fn from_str(line: &str) -> Result<Self, IoError> {
        let refuse =
            |why: String| IoError::new(IoErrorKind::Setting, format!("the read group {why}"));
        let line = line.replace("\\t", "\t");
        let fields = line.strip_prefix("@RG\t").unwrap_or(&line);
        let mut keys = Vec::new();
        for field in fields.split('\t').map(str::as_bytes) {
            let is_printable = field.iter().all(|byte| (b' '..=b'~').contains(byte));
            match *field {
                [first, second, b':', _, ..]
                    if first.is_ascii_alphabetic()
                        && second.is_ascii_alphanumeric()
                        && is_printable =>
                {
                    if keys.contains(&[first, second]) {
                        return Err(refuse(format!("has {} twice", quote(&field[..2]))));
                    }
                    keys.push([first, second]);
                }
                _ => {
                    let why = format!(
                        "has the field {}, which is not XX:value in printable ASCII",
                        quote(field)
                    );
                    return Err(refuse(why));
                }
            }
        }
        let id = fields.split('\t').find_map(|field| field.strip_prefix("ID:"));
        let id = id.ok_or_else(|| refuse(r"needs an ID, as in '@RG\tID:a\tSM:b'".into()))?;
        Ok(Self { fields: fields.to_owned(), id: id.to_owned() })
    }
}

impl fmt::Display for ReadGroup {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "@RG\t{}", self.fields)
    }
}
