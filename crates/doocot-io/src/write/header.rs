use doocot_text::Text;

use super::{Format, Layout, Sink};
use crate::comment::printable;
use crate::{IoError, IoErrorKind, names};

/// Writes the header, after checking that the format can hold the text's names and lengths.
pub(crate) fn write_header(
    text: &Text,
    layout: &Layout,
    sink: &mut impl Sink,
) -> Result<(), IoError> {
    check_sequences(text, layout.format)?;
    let is_bam = layout.format == Format::Bam;
    if is_bam {
        // With a million sequences, formatting twice is better than keeping the lines.
        let len: usize = lines(text, layout).map(|line| line.len() + 1).sum();
        sink.encoder().raw(b"BAM\x01").raw(&bam_len(len, "the header")?);
    }
    for line in lines(text, layout) {
        sink.encoder().raw(line.as_bytes()).raw(b"\n");
        sink.settle()?;
    }
    if is_bam {
        sink.encoder().raw(&bam_len(text.sequence_count(), "the header")?);
        for sequence in 0..text.sequence_count() {
            let (name, len) = (text.name(sequence), text.range(sequence).len());
            sink.encoder().raw(&bam_len(name.len() + 1, "a name")?).raw(name.as_bytes()).raw(&[0]);
            sink.encoder().raw(&bam_len(len, name)?);
            sink.settle()?;
        }
    }
    Ok(())
}

fn lines<'a>(text: &'a Text, layout: &Layout) -> impl Iterator<Item = String> + use<'a> {
    let sequence = |i| format!("@SQ\tSN:{}\tLN:{}", text.name(i), text.range(i).len());
    let mut program = format!("@PG\tID:doocot\tPN:doocot\tVN:{}", env!("CARGO_PKG_VERSION"));
    if let Some(command_line) = layout.command_line.as_ref().filter(|line| !line.is_empty()) {
        program.push_str("\tCL:");
        program.extend(command_line.replace('\t', "\\t").bytes().map(printable).map(char::from));
    }
    std::iter::once("@HD\tVN:1.6\tSO:unsorted\tGO:query".to_owned())
        .chain((0..text.sequence_count()).map(sequence))
        .chain(layout.read_group.as_ref().map(ToString::to_string))
        .chain([program])
}

/// A text from the library has not been through the FASTA reader's checks.
fn check_sequences(text: &Text, format: Format) -> Result<(), IoError> {
    let mut sorted = Vec::with_capacity(text.sequence_count());
    for sequence in 0..text.sequence_count() {
        let (name, len) = (text.name(sequence), text.range(sequence).len());
        names::check_sequence_name(name.as_bytes())?;
        if len == 0 {
            let cause = format!("SAM cannot hold the empty sequence {name:?}");
            return Err(IoError::new(IoErrorKind::Limit, cause));
        }
        if format == Format::Bam {
            bam_len(len, name)?;
        }
        sorted.push(name);
    }
    sorted.sort_unstable();
    match sorted.windows(2).find(|two| two[0] == two[1]) {
        Some(two) => {
            Err(IoError::new(IoErrorKind::Name, format!("two sequences are named {:?}", two[0])))
        }
        None => Ok(()),
    }
}

pub(super) fn bam_len(len: usize, what: &str) -> Result<[u8; 4], IoError> {
    i32::try_from(len).map(i32::to_le_bytes).map_err(|_| {
        let cause = format!("{what} is longer than BAM's limit of {}; write SAM", i32::MAX);
        IoError::new(IoErrorKind::Limit, cause)
    })
}
