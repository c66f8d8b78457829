//! The searches with errors. All keep an explicit stack and expand it in chunks, so that the
//! cache misses of many branches overlap.

mod column;
mod differences;
mod mismatches;
mod multiple;
mod schemes;
mod spent;
mod stack;
mod trail;

use doocot_text::{Distance, Symbol};

use self::column::{Block, Masks};
use self::multiple::Active;
use self::spent::{InPattern, Queue};
use self::stack::Stack;
use self::trail::Trail;
use crate::{PatternNode, Reach, Trie, Walk};

/// A node that a search reports.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Hit<Node> {
    pattern: usize,
    node: Node,
    errors: usize,
    open: bool,
}

impl<Node: Copy> Hit<Node> {
    /// The number of the pattern, among those searched together.
    #[inline]
    pub fn pattern(&self) -> usize {
        self.pattern
    }

    /// The node.
    #[inline]
    pub fn node(&self) -> Node {
        self.node
    }

    /// The distance between the pattern and the node's label. If the hit
    /// [is open](Self::is_open), the errors made so far.
    #[inline]
    pub fn errors(&self) -> usize {
        self.errors
    }

    /// Whether the search stopped here undecided, so that each occurrence of the node may or may
    /// not start a match. That happens at a trie's [`max_depth`](Trie::max_depth) and under
    /// [`Reach::Rare`], and the same open node may be reported more than once.
    #[inline]
    pub fn is_open(&self) -> bool {
        self.open
    }
}

/// The node that spells the pattern, in one step a symbol. On a trie that is cut above the
/// pattern's end, it is an [open](Hit::is_open) hit at the cut.
pub fn find<T: Trie + ?Sized>(trie: &T, pattern: impl AsRef<[u8]>) -> Option<Hit<T::Node>> {
    let symbols = trie.alphabet().encode_all(pattern);
    let mut walks = [Walk::new(trie.root(), &symbols)];
    trie.descend_batch(&mut walks, Reach::End);
    Some(Hit { pattern: 0, node: walks[0].node()?, errors: 0, open: !walks[0].rest().is_empty() })
}

/// Reports each node whose label is within `max_errors` of the pattern: this is
/// [`Searcher::search_batch`] for one pattern, given as letters.
pub fn search<T: Trie + ?Sized>(
    trie: &T,
    pattern: impl AsRef<[u8]>,
    max_errors: usize,
    distance: Distance,
    report: impl FnMut(Hit<T::Node>),
) {
    let symbols = trie.alphabet().encode_all(pattern);
    Searcher::new().search_batch(trie, &[(&symbols, max_errors)], distance, Reach::End, report);
}

/// Searches for many patterns at once. It holds only scratch space: keep one for each thread, and
/// nothing is allocated for a pattern.
///
/// ```
/// use doocot_trie::{Alphabet::Dna, Distance, PatternTrie, Reach, Searcher, Trie};
///
/// let barcodes = PatternTrie::new(Dna, ["ACGT", "TTGA"]);
/// let (first, second) = (Dna.encode_all("ACNT"), Dna.encode_all("CCCC"));
/// let patterns = [(&first[..], 1), (&second[..], 2)];
/// let mut hits = Vec::new();
/// Searcher::new().search_batch(&barcodes, &patterns, Distance::Hamming, Reach::End, |hit| {
///     hits.push((hit.pattern(), Dna.decode_all(&barcodes.label(hit.node())), hit.errors()));
/// });
/// assert_eq!(hits, [(0, b"ACGT".to_vec(), 1)]);
/// ```
#[derive(Clone, Debug)]
pub struct Searcher<Node> {
    branches: [Stack<Node, Branch, Block>; 2],
    masks: Masks,
    spent: Queue<Node, InPattern>,
    sets: [Stack<Node, Trail, Active>; 2],
    spent_in_trie: Queue<Node, PatternNode>,
}

impl<Node> Default for Searcher<Node> {
    fn default() -> Self {
        let (branches, masks, spent, sets, spent_in_trie) = Default::default();
        Self { branches, masks, spent, sets, spent_in_trie }
    }
}

/// Where the search for one pattern stands at a node.
#[derive(Clone, Copy, Debug)]
struct Branch {
    pattern: usize,
    /// The edges followed since the start.
    steps: usize,
    /// The errors that no column holds: all mismatches, or the edits made before the start.
    errors: usize,
    trail: Trail,
}

/// What one backtracking run looks for.
struct Task<'a, T: ?Sized> {
    trie: &'a T,
    patterns: &'a [(&'a [Symbol], usize)],
    reach: Reach,
}

/// Whether a search must leave the node open instead of going below it.
#[inline]
fn stops_at<T: Trie + ?Sized>(trie: &T, node: T::Node, reach: Reach) -> bool {
    const RARE: usize = 2;
    (reach == Reach::Rare && trie.occurrence_count(node) <= RARE)
        || trie.max_depth().is_some_and(|cut| trie.depth(node) >= cut)
}

impl<Node: Copy> Searcher<Node> {
    /// A searcher that has not allocated yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Searches each pattern within its own `max_errors` by backtracking, and reports the hits in
    /// any order.
    ///
    /// With [`Reach::End`], each node whose label is within the limit is reported once, with its
    /// distance. A trie that is cut also gives [open](Hit::is_open) hits, below which the other
    /// matches lie.
    ///
    /// [`Reach::Rare`] is for the seeds of a filter, and promises only that every offset at which
    /// a match starts is an occurrence of a reported node. The search then ends at the first
    /// match on a path, and at nodes with few occurrences.
    ///
    /// Under Hamming distance a branch counts its mismatches. Under edit distance it carries a
    /// column of the dynamic programming matrix (Ukkonen 1993) as bit vectors (Myers 1999), and
    /// ends when the column's minimum passes the limit. A branch whose errors are spent goes on
    /// as an exact search. For length m, k errors and σ symbols, O((mσ)^k) branches are followed.
    pub fn search_batch<T: Trie<Node = Node> + ?Sized>(
        &mut self,
        trie: &T,
        patterns: &[(&[Symbol], usize)],
        distance: Distance,
        reach: Reach,
        mut report: impl FnMut(Hit<Node>),
    ) {
        // Groups keep the masks and the stack in the cache.
        const GROUP: usize = 256;
        for (number, patterns) in patterns.chunks(GROUP).enumerate() {
            let starts = (0..patterns.len()).map(|pattern| (pattern, trie.root(), 0));
            self.backtrack(&Task { trie, patterns, reach }, distance, starts, &mut |hit| {
                report(Hit { pattern: number * GROUP + hit.pattern, ..hit });
            });
        }
    }

    /// Searches below each start: a pattern's number, a node, and the errors made before it,
    /// which are within the pattern's limit.
    fn backtrack<T: Trie<Node = Node> + ?Sized>(
        &mut self,
        task: &Task<'_, T>,
        distance: Distance,
        starts: impl Iterator<Item = (usize, Node, usize)>,
        report: &mut impl FnMut(Hit<Node>),
    ) {
        // A callback that panicked may have left branches behind.
        self.branches[0].clear();
        self.spent.waiting.clear();
        let starts = starts.map(|(pattern, node, errors)| {
            let trail = Trail::at_depth(task.trie.depth(node));
            (node, Branch { pattern, steps: 0, errors, trail })
        });
        match distance {
            Distance::Hamming => self.mismatches(task, starts, report),
            Distance::Edit => self.differences(task, starts, report),
        }
    }
}
