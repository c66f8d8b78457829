//! Myers' algorithm on whole columns: one word, or many with Ukkonen's cut-off.

use doocot_text::Symbol;

use super::{Deltas, Myers, with_scratch};

/// 64 cells of a column.
#[derive(Clone, Copy)]
struct Block {
    deltas: Deltas,
    /// The cell in the block's last row.
    errors: usize,
}

impl Block {
    /// A block that rises in each row, up to `errors`.
    const fn rising_to(errors: usize) -> Self {
        Self { deltas: Deltas { rises: !0, falls: 0 }, errors }
    }

    #[inline(always)]
    fn advance(&mut self, matches: u64, above: Deltas, last_row: usize) -> Deltas {
        let carry = self.deltas.advance(matches, above, last_row);
        self.errors = self.errors + carry.rises as usize - carry.falls as usize;
        carry
    }
}

pub(super) fn ends(
    myers: &Myers,
    text: &[Symbol],
    max_errors: usize,
    mut found: impl FnMut(usize, usize),
) {
    let len = myers.pattern.len();
    if len <= max_errors {
        found(0, len);
    }
    match myers.words {
        0 => (1..=text.len()).for_each(|end| found(end, 0)),
        1 => {
            let mut block = Block::rising_to(len);
            for (offset, &symbol) in text.iter().enumerate() {
                block.advance(myers.mask(symbol)[0], Deltas::default(), len - 1);
                if block.errors <= max_errors {
                    found(offset + 1, block.errors);
                }
            }
        }
        words => with_scratch(Block::rising_to(0), words, |blocks| {
            ends_with_cut_off(myers, blocks, text, max_errors.min(len), found);
        }),
    }
}

fn ends_with_cut_off(
    myers: &Myers,
    blocks: &mut [Block],
    text: &[Symbol],
    max_errors: usize,
    mut found: impl FnMut(usize, usize),
) {
    let rows = |block: usize| (myers.pattern.len() - 64 * block).min(64);
    for (number, block) in blocks.iter_mut().enumerate() {
        block.errors = 64 * number + rows(number);
    }
    // All cells below this block are over the limit.
    let mut last = (max_errors / 64).min(blocks.len() - 1);
    let mut symbols = text.iter().enumerate();
    loop {
        if last == 0 {
            // Far from any match one block suffices, and a copy of it stays in registers.
            let mut block = blocks[0];
            while block.errors > max_errors
                && let Some((_, &symbol)) = symbols.next()
            {
                block.advance(myers.mask(symbol)[0], Deltas::default(), 63);
            }
            blocks[0] = block;
        }
        let Some((offset, &symbol)) = symbols.next() else { return };
        let mask = myers.mask(symbol);
        if last + 1 < blocks.len() && blocks[last].errors <= max_errors {
            blocks[last + 1] = Block::rising_to(blocks[last].errors + rows(last + 1));
            last += 1;
        }
        let mut carry = Deltas::default();
        for (block, &matches) in blocks[..last].iter_mut().zip(mask) {
            carry = block.advance(matches, carry, 63);
        }
        blocks[last].advance(mask[last], carry, rows(last) - 1);
        if last + 1 == blocks.len() && blocks[last].errors <= max_errors {
            found(offset + 1, blocks[last].errors);
        }
        while last > 0 && blocks[last].errors >= max_errors + rows(last) {
            last -= 1;
        }
    }
}
