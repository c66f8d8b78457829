//! Distance and alignment of two whole strings, in one call.

use doocot_text::Alphabet;

use crate::{Alignment, Myers};

/// The edit distance of two strings: the fewest mismatches, insertions and deletions that turn
/// one into the other. See [`Myers::distance`] for the cost.
///
/// ```
/// use doocot_verify::{Alphabet, edit_distance};
///
/// assert_eq!(edit_distance(Alphabet::Bytes, "kitten", "sitting"), 3);
/// assert_eq!(edit_distance(Alphabet::Dna, "ACGUN", "acgtn"), 1);
/// ```
pub fn edit_distance(alphabet: Alphabet, a: impl AsRef<[u8]>, b: impl AsRef<[u8]>) -> usize {
    Myers::new(alphabet, a).distance(&alphabet.encode_all(b))
}

/// The edit distance of two strings, if it is at most `max_errors`. See
/// [`Myers::distance_within`] for the cost.
pub fn edit_distance_within(
    alphabet: Alphabet,
    a: impl AsRef<[u8]>,
    b: impl AsRef<[u8]>,
    max_errors: usize,
) -> Option<usize> {
    Myers::new(alphabet, a).distance_within(&alphabet.encode_all(b), max_errors)
}

/// The number of places at which two strings do not match, or `None` if they differ in length.
///
/// ```
/// use doocot_verify::{Alphabet, hamming_distance};
///
/// assert_eq!(hamming_distance(Alphabet::Dna, "GATTACA", "gactata"), Some(2));
/// assert_eq!(hamming_distance(Alphabet::Dna, "GATTACA", "GATT"), None);
/// ```
pub fn hamming_distance(
    alphabet: Alphabet,
    a: impl AsRef<[u8]>,
    b: impl AsRef<[u8]>,
) -> Option<usize> {
    let (a, b) = (a.as_ref(), b.as_ref());
    let differ = |&(&a, &b): &(&u8, &u8)| !alphabet.matches(alphabet.encode(a), alphabet.encode(b));
    (a.len() == b.len()).then(|| a.iter().zip(b).filter(differ).count())
}

/// An alignment of two whole strings with the fewest edits. See [`Myers::align`] for the cost.
pub fn align(alphabet: Alphabet, pattern: impl AsRef<[u8]>, text: impl AsRef<[u8]>) -> Alignment {
    Myers::new(alphabet, pattern).align(&alphabet.encode_all(text))
}

/// An alignment of the whole pattern to the part of the text that is nearest to it, if that is
/// within `max_errors` edits. See [`Myers::best_match`] for the choice among equal ones.
///
/// ```
/// use doocot_verify::{Alphabet, best_match};
///
/// let found = best_match(Alphabet::Bytes, "annual", "any_annealing", 2).unwrap();
/// assert_eq!((found.text_range(), found.errors()), (4..10, 1));
/// ```
pub fn best_match(
    alphabet: Alphabet,
    pattern: impl AsRef<[u8]>,
    text: impl AsRef<[u8]>,
    max_errors: usize,
) -> Option<Alignment> {
    Myers::new(alphabet, pattern).best_match(&alphabet.encode_all(text), max_errors)
}
