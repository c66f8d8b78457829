use crate::{Distance, Location, MapError, Mapper, Options, Read, Report, TextIndex};

/// Reports every location within `max_errors` of each DNA pattern, on both strands: the off-target
/// sites of guide RNAs, or the binding sites of primers, siRNAs and miRNAs.
///
/// `report` gets the pattern's place in `patterns` and one location. Patterns come in order, and
/// the locations of each with the fewest errors first. They stream: memory holds the matches of one
/// batch of patterns, and batches shrink when patterns have many.
///
/// Under edit distance, the alignments that end at neighbouring bases are one location. N matches
/// nothing, so leave a PAM such as `NGG` out of the pattern, and test it with
/// [`Text::letters`](crate::Text::letters) beside [`Location::offsets`].
///
/// This is [`Worker::map`](crate::Worker::map) with [`Report::All`], in the caller's thread. Use
/// that to stop early or to set other [`Options`]. For protein and bytes there is
/// [`TextIndex::locate_within`].
///
/// ```
/// use doocot::{Distance, Index, Text};
///
/// let index = Index::new(Text::dna("CCCCGATTACAGATCCCCCCCCGGATCTTAATCCCC"));
/// let mut sites = Vec::new();
/// doocot::find_all(&index, &["GATTACAGATCC"], 1, Distance::Edit, |_, site| {
///     sites.push(site.to_string());
/// })?;
/// assert_eq!(sites, ["0:4-16 + 12M 0", "0:22-33 - 6M1I5M 1"]);
/// # Ok::<(), doocot::MapError>(())
/// ```
///
/// # Errors
///
/// If the index is not of DNA, or a pattern or the limit is past
/// [`MAX_READ_LEN`](crate::map::MAX_READ_LEN) or [`MAX_ERRORS`](crate::map::MAX_ERRORS).
pub fn find_all<I: TextIndex>(
    index: &I,
    patterns: &[impl AsRef<[u8]>],
    max_errors: usize,
    distance: Distance,
    mut report: impl FnMut(usize, Location<'_>),
) -> Result<(), MapError> {
    let options = Options::new().max_errors(max_errors).distance(distance).report(Report::All);
    let reads: Vec<_> = patterns.iter().map(Read::from).collect();
    Mapper::new(index, options)?.worker().map(&reads, |pattern, mapping| {
        mapping.locations().for_each(|location| report(pattern, location));
        Ok(())
    })
}
