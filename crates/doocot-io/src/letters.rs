//! Which bytes may stand in a sequence.

use crate::error::quote;
use crate::{IoError, IoErrorKind};

/// The bases, the IUPAC codes, and two more ways to write N.
const DNA: &[u8] = b"ACGTUNRYSWKMBDHVX.";

/// For each byte that may stand in a read, one of `ACGTN`. Zero for the others.
static BASES: [u8; 256] = {
    let mut bases = [0; 256];
    let mut i = 0;
    while i < DNA.len() {
        let base = match DNA[i] {
            b'A' | b'C' | b'G' | b'T' => DNA[i],
            b'U' => b'T',
            _ => b'N',
        };
        bases[DNA[i] as usize] = base;
        bases[DNA[i].to_ascii_lowercase() as usize] = base;
        i += 1;
    }
    bases
};

/// The letter as one of `ACGTN`, if it is DNA or RNA.
#[inline]
pub(crate) fn base(letter: u8) -> Option<u8> {
    Some(BASES[usize::from(letter)]).filter(|&base| base != 0)
}

/// Whether all letters are among `ACGTN` once the bits of `ignored` are cleared. It has no early
/// exit, so that it is vectorised.
#[inline]
pub(crate) fn are_bases(letters: &[u8], ignored: u8) -> bool {
    letters.iter().fold(true, |all, &letter| {
        let is = |base| letter & !ignored == base;
        all & (is(b'A') | is(b'C') | is(b'G') | is(b'T') | is(b'N'))
    })
}

/// The error for a letter that has no [`base`].
pub(crate) fn not_dna(letter: u8, name: &[u8]) -> IoError {
    let found = format!("the sequence of {} holds {}", quote(name), quote(&[letter]));
    match letter {
        b'*' | b'A'..=b'Z' | b'a'..=b'z' => {
            let cause = format!("{found}, so it looks like protein, not DNA");
            IoError::new(IoErrorKind::WrongContent, cause)
        }
        b'-' => IoError::malformed(format!("{found}; remove the gaps of an alignment first")),
        _ => IoError::malformed(format!("{found}, which is not a base")),
    }
}
