//! SAM and BAM, formatted into memory.

mod encoder;
mod header;
mod md;
mod read_group;
mod records;

use std::path::Path;

pub(crate) use encoder::Encoder;
pub(crate) use header::write_header;
pub use read_group::ReadGroup;
pub(crate) use records::RecordWriter;

use crate::IoError;

/// The format of the output.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// Text.
    #[default]
    Sam,
    /// The same records, binary and compressed. It needs the feature `bam`.
    Bam,
}

impl Format {
    /// BAM for a name that ends in `.bam`, in either case, and SAM for any other.
    pub fn of_path(path: impl AsRef<Path>) -> Self {
        let extension = path.as_ref().extension().unwrap_or_default();
        if extension.eq_ignore_ascii_case("bam") { Self::Bam } else { Self::Sam }
    }
}

/// How the locations after a read's primary one are written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SecondaryStyle {
    /// Each as a secondary record.
    #[default]
    Record,
    /// Each as a secondary record with `*` for its sequence and qualities. The specification
    /// recommends that, but Picard and `samtools calmd` cannot check such records.
    Short,
    /// All in the primary record's `XA` tag, as BWA writes it.
    Tag,
}

/// What goes into the output, and how.
#[derive(Clone, Debug, Default)]
pub(crate) struct Layout {
    pub(crate) format: Format,
    pub(crate) secondary: SecondaryStyle,
    pub(crate) omits_unmapped: bool,
    pub(crate) keeps_comments: bool,
    pub(crate) read_group: Option<ReadGroup>,
    pub(crate) command_line: Option<String>,
}

/// Takes the formatted bytes.
pub(crate) trait Sink {
    /// Where to append.
    fn encoder(&mut self) -> &mut Encoder;

    /// Marks a point up to which the bytes are final, and may be passed on.
    fn settle(&mut self) -> Result<(), IoError>;
}
