use super::LocalMatch;

/// The best chain of local matches along a read, in the read's order: its split alignment.
///
/// Each part starts and ends further along the read than the one before, and may lie anywhere in
/// the text, on either strand. A chain scores the sum of its parts, less `split_penalty` for each
/// junction. Where two parts overlap in the read, the later one loses that share of its score,
/// rounded up. It takes O(n²) time for n matches. Without matches the chain is empty.
///
/// ```
/// use doocot_analysis::{Strand, Swift, Text, split_alignment};
/// use doocot_fm::FmIndex;
///
/// let index = FmIndex::new(Text::dna("GATTACAGGTCATGGACCCCCCCCCCTTGACGCTAAGCATTC"));
/// let read = ["GATTACAGGTCATGGA", "GAATGCTTAGCGTCAA"].concat();
/// let mut matches = Vec::new();
/// Swift::new(12, 0.0).search(&index, read, |found| matches.push(found))?;
///
/// let parts = split_alignment(matches, 5);
/// assert_eq!((parts[0].range(), parts[0].strand()), (0..16, Strand::Forward));
/// assert_eq!((parts[1].range(), parts[1].strand()), (26..42, Strand::Reverse));
/// # Ok::<(), doocot_analysis::AnalysisError>(())
/// ```
pub fn split_alignment(
    matches: impl IntoIterator<Item = LocalMatch>,
    split_penalty: u32,
) -> Vec<LocalMatch> {
    let mut matches: Vec<LocalMatch> = matches.into_iter().collect();
    matches.sort_by_key(|part| (part.pattern_range.end, part.position, part.strand));
    // For each match, the score of the best chain that ends with it, and the part before it.
    let mut chains: Vec<(i64, Option<usize>)> = Vec::with_capacity(matches.len());
    for part in &matches {
        let (range, mut best) = (&part.pattern_range, (part.score, None));
        for (before, (earlier, &(score, _))) in matches.iter().zip(&chains).enumerate() {
            if earlier.pattern_range.start < range.start && earlier.pattern_range.end < range.end {
                let own = range.end - earlier.pattern_range.end.max(range.start);
                let earned = (part.score * own as i64).div_euclid(range.len() as i64);
                let joined = score + earned - i64::from(split_penalty);
                best = if joined > best.0 { (joined, Some(before)) } else { best };
            }
        }
        chains.push(best);
    }
    let last = (0..chains.len()).rev().max_by_key(|&place| chains[place].0);
    let places = std::iter::successors(last, |&place| chains[place].1);
    let mut parts: Vec<LocalMatch> = places.map(|place| matches[place].clone()).collect();
    parts.reverse();
    parts
}
