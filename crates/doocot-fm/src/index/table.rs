//! The rows of every DNA q-gram, which saves a search its first q steps.

use std::ops::Range;

use doocot_store::{Array, ArrayMut, Persist, Reader, StoreError, Writer, cpu};
use doocot_text::Symbol;

use crate::column::{Column, DnaColumn};

const MAX_DEPTH: usize = 15;
/// Entries that share a base row.
const GROUP: usize = 1 << 16;
/// Set where the next entry is not this one's end, because rows with an unknown symbol or a
/// terminator lie between, or because an offset does not fit. The search then takes plain steps.
const IRREGULAR: u32 = 1 << 31;

/// A q-gram's code has its last symbol in the highest bits, so codes are ordered as rows are.
#[derive(Clone, Debug, Default)]
pub(super) struct Table {
    depth: usize,
    /// Each q-gram's first row, less its group's base.
    entries: Array<u32>,
    bases: Array<u64>,
}

impl Table {
    pub(super) fn new(column: &DnaColumn, first_rows: &[usize; 256], depth: Option<usize>) -> Self {
        let fitting = || ((column.len() as f64 * 0.55 / 4.0) as usize).max(1).ilog(4) as usize;
        let depth = depth.unwrap_or_else(fitting).min(MAX_DEPTH);
        if depth == 0 {
            return Self::default();
        }
        // The last level is made from the one before it, and never stored in full width.
        let mut level = vec![[0, column.len()]];
        for _ in 1..depth {
            let mut next = Vec::with_capacity(4 * level.len());
            extend(column, first_rows, &level, |rows| next.push(rows));
            level = next;
        }

        let mut entries = ArrayMut::<u32>::zeroed(4 * level.len() + 1);
        let (slots, mut bases) = (&mut *entries, Vec::new());
        let (mut code, mut previous_end) = (0, 0);
        let mut push = |[start, end]: [usize; 2]| {
            if code % GROUP == 0 {
                bases.push(start as u64);
            }
            let offset = (start as u64 - bases[code / GROUP]).min(IRREGULAR.into()) as u32;
            if code > 0 && (start != previous_end || offset == IRREGULAR) {
                slots[code - 1] |= IRREGULAR;
            }
            slots[code] = offset;
            (code, previous_end) = (code + 1, end);
        };
        extend(column, first_rows, &level, &mut push);
        push([first_rows[4]; 2]);
        Self { depth, entries: entries.freeze(), bases: bases.into() }
    }

    #[inline(always)]
    pub(super) fn depth(&self) -> usize {
        self.depth
    }

    /// The code of the first symbols, if the table is of use for them.
    #[inline(always)]
    pub(super) fn code(&self, symbols: &[Symbol]) -> Option<usize> {
        let qgram = symbols.get(..self.depth).filter(|qgram| !qgram.is_empty())?;
        let (Some(first), Some(last)) = (qgram.first_chunk(), qgram.last_chunk()) else {
            let push = |code: usize, s: &Symbol| (s.index() < 4).then(|| code << 2 | s.index());
            return qgram.iter().rev().try_fold(0, push);
        };
        let load = |eight: &[Symbol; 8]| u64::from_le_bytes(eight.map(Symbol::code));
        let (first, last) = (load(first), load(last));
        let squeeze = |bytes: u64| {
            let pairs = (bytes | bytes >> 6) & 0x000F_000F_000F_000F;
            let quads = (pairs | pairs >> 12) & 0x0000_00FF_0000_00FF;
            ((quads | quads >> 24) & 0xFFFF) as usize
        };
        ((first | last) & !0x0303_0303_0303_0303 == 0)
            .then(|| squeeze(first) | squeeze(last) << (2 * (self.depth - 8)))
    }

    #[inline(always)]
    pub(super) fn prefetch(&self, code: usize) {
        cpu::prefetch(&self.entries, code);
        cpu::prefetch(&self.entries, code + 1);
    }

    /// The rows of a q-gram, unless its entry is irregular.
    #[inline(always)]
    pub(super) fn rows(&self, code: usize) -> Option<Range<usize>> {
        let row = |code: usize| {
            self.bases[code / GROUP].wrapping_add((self.entries[code] & !IRREGULAR).into()) as usize
        };
        (self.entries[code] & IRREGULAR == 0).then(|| row(code)..row(code + 1))
    }

    pub(super) fn size_in_bytes(&self) -> usize {
        size_of_val(&*self.entries) + size_of_val(&*self.bases)
    }
}

/// Emits the rows of all strings that are one base longer than those of `level`, in order.
fn extend(
    column: &DnaColumn,
    first_rows: &[usize; 256],
    level: &[[usize; 2]],
    mut emit: impl FnMut([usize; 2]),
) {
    cpu::dispatch(
        #[inline(always)]
        || {
            for base in (0..4).map(Symbol::new) {
                let first = first_rows[base.index()];
                for &[start, end] in level {
                    emit([first + column.rank(base, start), first + column.rank(base, end)]);
                }
            }
        },
    );
}

impl Persist for Table {
    const KIND: &'static str = "fm-table";

    fn write<'a>(&'a self, writer: &mut Writer<'a>) {
        writer.number("depth", self.depth);
        writer.array("entries", &self.entries);
        writer.array("bases", &self.bases);
    }

    fn read(reader: &Reader) -> Result<Self, StoreError> {
        let depth = reader.number("depth")?;
        reader.ensure("depth", depth <= MAX_DEPTH)?;
        let (entries, bases) = (reader.array("entries")?, reader.array("bases")?);
        reader.ensure("entries", depth == 0 || entries.len() == (1 << (2 * depth)) + 1)?;
        reader.ensure("bases", bases.len() == entries.len().div_ceil(GROUP))?;
        Ok(Self { depth, entries, bases })
    }
}
