//! The MD tag: what the reference holds wherever the read differs from it.

use doocot_map::{CigarOp, Operation};

use super::encoder::push_number;

/// Appends the tag's text. `read` is of `ACGTN` and on the forward strand, and `reference` is the
/// aligned part in upper case.
pub(super) fn push_md(
    bytes: &mut Vec<u8>,
    cigar: &[CigarOp],
    mut read: &[u8],
    mut reference: &[u8],
) {
    let mut matches = 0;
    for run in cigar {
        let len_if = |moves: bool| if moves { run.len() } else { 0 };
        let (own, theirs);
        (own, read) = read.split_at(len_if(run.operation().consumes_pattern()));
        (theirs, reference) = reference.split_at(len_if(run.operation().consumes_text()));
        match run.operation() {
            Operation::Match => {
                let mut done = 0;
                while let Some(len) = first_mismatch(&own[done..], &theirs[done..]) {
                    push_number(bytes, std::mem::take(&mut matches) + len);
                    bytes.push(theirs[done + len]);
                    done += len + 1;
                }
                matches += run.len() - done;
            }
            Operation::Deletion => {
                push_number(bytes, std::mem::take(&mut matches));
                bytes.push(b'^');
                bytes.extend_from_slice(theirs);
            }
            _ => {}
        }
    }
    push_number(bytes, matches);
}

/// Compares eight letters at a time. N matches nothing, and of `ACGTN` it alone has bit 3.
#[inline]
fn first_mismatch(read: &[u8], reference: &[u8]) -> Option<usize> {
    let mut done = 0;
    for (&own, &theirs) in read.as_chunks().0.iter().zip(reference.as_chunks().0) {
        let (own, theirs) = (u64::from_le_bytes(own), u64::from_le_bytes(theirs));
        let differences = (own ^ theirs) | (own & 0x0808_0808_0808_0808);
        if differences != 0 {
            return Some(done + differences.trailing_zeros() as usize / 8);
        }
        done += 8;
    }
    let mut rest = read[done..].iter().zip(&reference[done..]);
    rest.position(|(&own, &theirs)| own != theirs || own == b'N').map(|place| done + place)
}
