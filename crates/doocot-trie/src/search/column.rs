//! A column of the matrix of edit distances between a pattern's prefixes and a label.

use doocot_text::{Alphabet, Symbol};

const ROWS: usize = u64::BITS as usize;

/// For 64 rows, whether the value rises or falls on the way to the next row.
#[derive(Clone, Copy, Debug)]
pub(super) struct Block {
    rises: u64,
    falls: u64,
}

/// For each pattern and symbol, the rows at which the two match.
#[derive(Clone, Debug, Default)]
pub(super) struct Masks {
    words: Vec<u64>,
    starts: Vec<usize>,
}

impl Masks {
    pub(super) fn fill<'a>(
        &mut self,
        alphabet: Alphabet,
        patterns: impl Iterator<Item = &'a [Symbol]>,
    ) {
        self.words.clear();
        self.starts.clear();
        for pattern in patterns {
            let (start, blocks) = (self.words.len(), pattern.len().div_ceil(ROWS));
            self.starts.push(start);
            self.words.resize(start + alphabet.symbols().len() * blocks, 0);
            for (row, &symbol) in pattern.iter().enumerate() {
                if alphabet.is_known(symbol) {
                    self.words[start + symbol.index() * blocks + row / ROWS] |= 1 << (row % ROWS);
                }
            }
        }
    }

    /// Appends the column that follows `column` when the label grows by `symbol`.
    #[inline(always)]
    pub(super) fn step_into(
        &self,
        pattern: usize,
        column: &[Block],
        symbol: Symbol,
        next: &mut Vec<Block>,
    ) {
        let masks = &self.words[self.starts[pattern] + symbol.index() * column.len()..];
        // The whole label is aligned, so the top row grows with every symbol.
        let (mut grew_above, mut shrank_above) = (1, 0);
        for (&Block { rises, falls }, &matches) in column.iter().zip(masks) {
            let free = matches | shrank_above;
            let level = ((free & rises).wrapping_add(rises) ^ rises) | free | falls;
            let (grew, shrank) = (falls | !(level | rises), rises & level);
            let (grew_before, shrank_before) = (grew << 1 | grew_above, shrank << 1 | shrank_above);
            (grew_above, shrank_above) = (grew >> (ROWS - 1), shrank >> (ROWS - 1));
            let rises = shrank_before | !(level | grew_before);
            next.push(Block { rises, falls: grew_before & level });
        }
    }
}

/// Appends the column of the empty label.
pub(super) fn first_into(pattern_len: usize, column: &mut Vec<Block>) {
    column.extend(std::iter::repeat_n(Block { rises: !0, falls: 0 }, pattern_len.div_ceil(ROWS)));
}

/// Visits the rows within `width` of the diagonal with their values. All other rows hold more
/// than `width`.
#[inline(always)]
pub(super) fn band(
    column: &[Block],
    pattern_len: usize,
    label_len: usize,
    width: usize,
    mut visit: impl FnMut(usize, usize),
) {
    let (first, last) =
        (label_len.saturating_sub(width), label_len.saturating_add(width).min(pattern_len));
    if first > last {
        return;
    }
    let mut value = label_len;
    for (number, block) in column[..first.div_ceil(ROWS)].iter().enumerate() {
        let above = !0 >> ((number + 1) * ROWS).saturating_sub(first);
        value += (block.rises & above).count_ones() as usize;
        value -= (block.falls & above).count_ones() as usize;
    }
    visit(first, value);
    for row in first..last {
        let (block, bit) = (column[row / ROWS], row % ROWS);
        value = value + (block.rises >> bit & 1) as usize - (block.falls >> bit & 1) as usize;
        visit(row + 1, value);
    }
}
