//! The column of DNA: symbols, marks and their counts for 128 rows in one cache line.

use std::ops::Range;

use doocot_store::{Array, ArrayMut, Persist, Reader, StoreError, Writer, cpu};
use doocot_text::{Alphabet, Symbol};

use super::{Cell, Column};

const LINE_ROWS: usize = 128;
const COUNT_BITS: usize = 20;
const COUNT_MASK: u64 = (1 << COUNT_BITS) - 1;
const SPAN_ROWS: usize = 1 << COUNT_BITS;
const UNKNOWN: Symbol = Symbol::new(4);

/// Two words of counts, then two each of low bits, high bits and marks.
///
/// The counts run from the start of the span to the middle of the line, so that a query looks at
/// one half only. Word 0 counts A, C and marks. Word 1 counts G, T and the lines with exceptions
/// before this one, and its top bit says that this line has some.
type Line = [u64; 8];
const LOW: usize = 2;
const HIGH: usize = 4;
const MARKS: usize = 6;

/// The counts of A, C, G, T, marks and lines with exceptions before a span of rows.
type Span = [u64; 6];

/// The rows of a line that read as A but are not: three words for the unknown symbol, three for
/// terminators. Each three are a count before the line, then a bit for each row.
type Exceptions = [[u64; 3]; 2];
const UNKNOWNS: usize = 0;
const TERMINATORS: usize = 1;

#[derive(Clone, Debug)]
pub(crate) struct DnaColumn {
    lines: Array<Line>,
    spans: Array<Span>,
    /// One entry for each line that has exceptions, and one with the totals.
    exceptions: Array<Exceptions>,
    len: usize,
}

/// A row's line, and which of its bits lie between the row and the middle.
struct Probe<'a> {
    line: &'a Line,
    span: &'a Span,
    half: usize,
    between: u64,
    /// All ones in the first half, where the bits are to be subtracted.
    negate: u64,
}

impl Probe<'_> {
    #[inline(always)]
    fn count(&self, at_middle: u64, before_span: u64, bits: u64) -> usize {
        let ones = u64::from((bits & self.between).count_ones());
        let signed = (ones ^ self.negate).wrapping_sub(self.negate);
        before_span.wrapping_add(at_middle & COUNT_MASK).wrapping_add(signed) as usize
    }

    /// The rank of a base, with this half's `exceptions` left out.
    #[inline(always)]
    fn base(&self, code: usize, exceptions: u64) -> usize {
        // From a table, or else the compiler branches on the base, which nothing predicts.
        const SHIFT: u64 = COUNT_BITS as u64;
        const FLIPS_AND_SHIFT: [[u64; 3]; 4] =
            [[!0, !0, 0], [0, !0, SHIFT], [!0, 0, 0], [0, 0, SHIFT]];
        let [low, high, shift] = FLIPS_AND_SHIFT[code];
        let matches = (self.line[LOW + self.half] ^ low) & (self.line[HIGH + self.half] ^ high);
        self.count(self.line[code >> 1] >> shift, self.span[code], matches & !exceptions)
    }

    #[inline(always)]
    fn code(&self, row: usize) -> u8 {
        let bit = |plane: usize| (self.line[plane + self.half] >> (row % 64) & 1) as u8;
        bit(LOW) | bit(HIGH) << 1
    }

    #[inline(always)]
    fn has_exceptions(&self) -> bool {
        self.line[1] >> 63 == 1
    }
}

impl DnaColumn {
    #[inline(always)]
    fn probe(&self, row: usize) -> Probe<'_> {
        let half = row / 64 % 2;
        let negate = (half as u64).wrapping_sub(1);
        let (line, span) = match (self.lines.get(row / LINE_ROWS), self.spans.get(row / SPAN_ROWS))
        {
            (Some(line), Some(span)) => (line, span),
            _ => past_the_end(),
        };
        Probe { line, span, half, between: ((1 << (row % 64)) - 1) ^ negate, negate }
    }

    /// The entry of this line, or else of the next line that has one.
    #[inline(always)]
    fn exceptions(&self, probe: &Probe<'_>) -> &Exceptions {
        let index = probe.span[5].wrapping_add(probe.line[1] >> (2 * COUNT_BITS) & COUNT_MASK);
        self.exceptions.get(index as usize).unwrap_or(&[[0; 3]; 2])
    }

    #[inline(always)]
    fn exception_bits(&self, probe: &Probe<'_>) -> u64 {
        if !probe.has_exceptions() {
            return 0;
        }
        let [unknowns, terminators] = self.exceptions(probe);
        unknowns[1 + probe.half] | terminators[1 + probe.half]
    }

    #[inline(always)]
    fn exceptions_before(&self, kind: usize, row: usize) -> usize {
        let probe = self.probe(row);
        let [before, first, second] = self.exceptions(&probe)[kind];
        if !probe.has_exceptions() {
            return before as usize;
        }
        probe.count(first.count_ones().into(), before, [first, second][probe.half])
    }

    /// Out of line, to leave the hot loops their registers.
    #[cold]
    #[inline(never)]
    fn ranks_among_exceptions(&self, symbol: Symbol, rows: Range<usize>) -> Range<usize> {
        self.rank(symbol, rows.start)..self.rank(symbol, rows.end)
    }

    /// The ranks of A, C, G and T.
    #[inline(always)]
    pub(crate) fn base_ranks(&self, row: usize) -> [usize; 4] {
        let probe = self.probe(row);
        let exceptions = self.exception_bits(&probe);
        [probe.base(0, exceptions), probe.base(1, 0), probe.base(2, 0), probe.base(3, 0)]
    }
}

/// Only a forged file leads here.
#[cold]
fn past_the_end() -> (&'static Line, &'static Span) {
    (&[0; 8], &[0; 6])
}

/// A bit for each of up to 64 cells that passes the test.
#[inline(always)]
fn plane(cells: &[u8; 64], test: impl Fn(u8) -> bool) -> u64 {
    let mut flags = [0; 64];
    flags.iter_mut().zip(cells).for_each(|(flag, &cell)| *flag = u8::from(test(cell)) << 7);
    cpu::high_bits(&flags)
}

impl Column for DnaColumn {
    type Cell = u8;

    fn new(cells: &[u8], _: Alphabet) -> Self {
        let mut lines = ArrayMut::<Line>::zeroed(cells.len() / LINE_ROWS + 1);
        let (mut spans, mut exceptions) = (Vec::<Span>::new(), Vec::<Exceptions>::new());
        let (mut totals, mut exception_totals) = ([0_u64; 6], [0_u64; 2]);
        cpu::dispatch(
            #[inline(always)]
            || {
                for (number, line) in lines.iter_mut().enumerate() {
                    if number % (SPAN_ROWS / LINE_ROWS) == 0 {
                        spans.push(totals);
                    }
                    // Rows past the end read as A; a query subtracts as many as the counts add.
                    let mut padded = [u8::new(Some(Symbol::new(0)), false); LINE_ROWS];
                    let rest = &cells[number * LINE_ROWS..];
                    let rows = rest.len().min(LINE_ROWS);
                    padded[..rows].copy_from_slice(&rest[..rows]);

                    let mut odd = exception_totals.map(|before| [before, 0, 0]);
                    for (half, cells) in padded.as_chunks::<64>().0.iter().enumerate() {
                        let [end, a, c, g, t, unknown] = [0, 1, 2, 3, 4, 5].map(
                            #[inline(always)]
                            |order| plane(cells, |cell| cell >> 1 == order),
                        );
                        let marks = plane(cells, u8::is_marked);
                        (line[LOW + half], line[HIGH + half], line[MARKS + half]) =
                            (c | t, g | t, marks);
                        (odd[UNKNOWNS][1 + half], odd[TERMINATORS][1 + half]) = (unknown, end);
                        exception_totals[UNKNOWNS] += u64::from(unknown.count_ones());
                        exception_totals[TERMINATORS] += u64::from(end.count_ones());
                        for (total, bits) in totals.iter_mut().zip([a, c, g, t, marks]) {
                            *total += u64::from(bits.count_ones());
                        }
                        if half == 0 {
                            let since = |i: usize| totals[i] - spans[spans.len() - 1][i];
                            let pack = |[a, b, c]: [usize; 3]| {
                                since(a) | since(b) << COUNT_BITS | since(c) << (2 * COUNT_BITS)
                            };
                            (line[0], line[1]) = (pack([0, 1, 4]), pack([2, 3, 5]));
                        }
                    }
                    if odd.iter().any(|&[_, first, second]| first | second != 0) {
                        line[1] |= 1 << 63;
                        exceptions.push(odd);
                        totals[5] += 1;
                    }
                }
            },
        );
        exceptions.push(exception_totals.map(|total| [total, 0, 0]));
        Self {
            lines: lines.freeze(),
            spans: spans.into(),
            exceptions: exceptions.into(),
            len: cells.len(),
        }
    }

    #[inline(always)]
    fn len(&self) -> usize {
        self.len
    }

    #[inline(always)]
    fn symbol(&self, row: usize) -> Option<Symbol> {
        let probe = self.probe(row);
        let bit = |word: u64| (word >> (row % 64) & 1) as u8;
        if bit(self.exception_bits(&probe)) == 1 {
            return (bit(self.exceptions(&probe)[UNKNOWNS][1 + probe.half]) == 1)
                .then_some(UNKNOWN);
        }
        Some(Symbol::new(probe.code(row)))
    }

    #[inline(always)]
    fn is_marked(&self, row: usize) -> bool {
        let probe = self.probe(row);
        probe.line[MARKS + probe.half] >> (row % 64) & 1 == 1
    }

    #[inline(always)]
    fn rank(&self, symbol: Symbol, row: usize) -> usize {
        if symbol >= UNKNOWN {
            return self.exceptions_before(UNKNOWNS, row);
        }
        let probe = self.probe(row);
        probe.base(symbol.index(), self.exception_bits(&probe))
    }

    #[inline(always)]
    fn ranks(&self, symbol: Symbol, rows: Range<usize>) -> Range<usize> {
        // One end after the other: side by side, the compiler pairs them in vectors, which is slower.
        let start = self.probe(rows.start);
        if (symbol >= UNKNOWN) | start.has_exceptions() {
            return self.ranks_among_exceptions(symbol, rows);
        }
        let code = symbol.index() % 4;
        let rank = start.base(code, 0);
        let end = self.probe(rows.end);
        if end.has_exceptions() {
            return self.ranks_among_exceptions(symbol, rows);
        }
        rank..end.base(code, 0)
    }

    #[inline(always)]
    fn entry(&self, row: usize) -> Option<(Symbol, usize)> {
        let probe = self.probe(row);
        if probe.has_exceptions() {
            return self
                .symbol(row)
                .map(|symbol| (symbol, self.ranks_among_exceptions(symbol, row..row).start));
        }
        let code = probe.code(row);
        Some((Symbol::new(code), probe.base(code.into(), 0)))
    }

    #[inline(always)]
    fn symbols_in(&self, rows: Range<usize>, mut visit: impl FnMut(Symbol, Range<usize>)) {
        let (starts, ends) = (self.base_ranks(rows.start), self.base_ranks(rows.end));
        let (mut present, mut bases) = (0_u32, 0_usize);
        for code in 0..4 {
            present |= u32::from(starts[code] < ends[code]) << code;
            bases = bases.wrapping_add(ends[code].wrapping_sub(starts[code]));
        }
        // One loop over the bits mispredicts less than a test for each base.
        while present != 0 {
            let code = present.trailing_zeros() as usize % 4;
            visit(Symbol::new(code as u8), starts[code]..ends[code]);
            present &= present - 1;
        }
        if bases != rows.len() {
            let ranks = self.ranks_among_exceptions(UNKNOWN, rows);
            if !ranks.is_empty() {
                visit(UNKNOWN, ranks);
            }
        }
    }

    #[inline(always)]
    fn marks_before(&self, row: usize) -> usize {
        let probe = self.probe(row);
        probe.count(
            probe.line[0] >> (2 * COUNT_BITS),
            probe.span[4],
            probe.line[MARKS + probe.half],
        )
    }

    #[inline(always)]
    fn terminators_before(&self, row: usize) -> usize {
        self.exceptions_before(TERMINATORS, row)
    }

    #[inline(always)]
    fn prefetch(&self, row: usize) {
        cpu::prefetch(&self.lines, row / LINE_ROWS);
    }

    fn size_in_bytes(&self) -> usize {
        size_of_val(&*self.lines) + size_of_val(&*self.spans) + size_of_val(&*self.exceptions)
    }
}

impl Persist for DnaColumn {
    const KIND: &'static str = "dna-column";

    fn write<'a>(&'a self, writer: &mut Writer<'a>) {
        writer.number("len", self.len);
        writer.array("lines", &self.lines);
        writer.array("spans", &self.spans);
        writer.array("exceptions", &self.exceptions);
    }

    fn read(reader: &Reader) -> Result<Self, StoreError> {
        let len = reader.number("len")?;
        let (lines, spans) = (reader.array("lines")?, reader.array("spans")?);
        reader.ensure("lines", lines.len() == len / LINE_ROWS + 1)?;
        reader.ensure("spans", spans.len() == len / SPAN_ROWS + 1)?;
        Ok(Self { lines, spans, exceptions: reader.array("exceptions")?, len })
    }
}
