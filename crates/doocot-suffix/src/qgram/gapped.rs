//! The index of a gapped shape.

use std::ops::Range;

use doocot_shape::Shape;
use doocot_store::{PackedInts, PackedIntsMut, Persist, Reader, StoreError, Writer};
use doocot_text::{Position, Text};

use super::grams::{Grams, QGramError};

/// Where each gapped q-gram occurs (Burkhardt and Kärkkäinen, "Better filtering with gapped
/// q-grams", 2003).
///
/// A [`Shape`] such as `##-#` marks with `#` the places of a window that must match. A window lies
/// within one sequence, and matches nothing if it has an unknown symbol at such a place. The
/// index is built by counting sort in linear time, and a window takes one look-up.
///
/// ```
/// use doocot_suffix::{GappedQGramIndex, Position, Text};
///
/// let index = GappedQGramIndex::new(Text::dna("ACGTACTT"), &"##-#".parse()?)?;
/// assert_eq!(index.locate("ACNT"), [Position::new(0, 0), Position::new(0, 4)]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct GappedQGramIndex {
    text: Text,
    shape: Shape,
    grams: Grams,
    /// The first row of each code, and then the number of rows.
    borders: PackedInts,
    offsets: PackedInts,
}

impl GappedQGramIndex {
    /// Indexes the q-grams of a shape.
    ///
    /// # Errors
    ///
    /// If the shape's weight is too high for a table.
    pub fn new(text: impl Into<Text>, shape: &Shape) -> Result<Self, QGramError> {
        let text = text.into();
        let grams = Grams::new(text.alphabet(), shape)?;
        // Entry code + 1 first counts the code, then is its next free row, and so ends as its end.
        let mut borders = PackedIntsMut::zeroed(grams.count() + 1, text.len());
        grams.scan(&text, |chunk| chunk.tally(&mut borders, 1));
        let mut rows = 0;
        for code in 0..grams.count() {
            let count = borders.get(code + 1);
            borders.set(code + 1, rows);
            rows += count;
        }
        let mut offsets = PackedIntsMut::zeroed(rows, text.len());
        grams.scan(&text, |chunk| chunk.place(&mut borders, &mut offsets));
        let (borders, offsets) = (borders.freeze(), offsets.freeze());
        Ok(Self { text, shape: shape.clone(), grams, borders, offsets })
    }

    /// The indexed text.
    pub fn text(&self) -> &Text {
        &self.text
    }

    /// The shape.
    pub fn shape(&self) -> &Shape {
        &self.shape
    }

    /// How many windows of the text match the one that starts these letters. If they are shorter
    /// than the shape, none does.
    pub fn count(&self, window: impl AsRef<[u8]>) -> usize {
        self.rows(self.grams.code(&self.text.alphabet().encode_all(window))).len()
    }

    /// Where the windows that [`count`](Self::count) counts start, in ascending order.
    pub fn locate(&self, window: impl AsRef<[u8]>) -> Vec<Position> {
        let rows = self.rows(self.grams.code(&self.text.alphabet().encode_all(window)));
        rows.map(|row| self.text.position(self.offsets.get(row))).collect()
    }

    /// Looks up all windows of a pattern at once. Reports each pair of matching windows by its
    /// start in the pattern and its offset in the text, in ascending order.
    pub fn hits(&self, pattern: impl AsRef<[u8]>, mut report: impl FnMut(usize, usize)) {
        const GROUP: usize = 64;
        let symbols = self.text.alphabet().encode_all(pattern);
        for first in (0..symbols.len()).step_by(GROUP) {
            let codes: [_; GROUP] = std::array::from_fn(|i| {
                let code = self.grams.code(symbols.get(first + i..)?);
                code.inspect(|&code| self.borders.prefetch(code))
            });
            let rows = codes.map(|code| self.rows(code));
            rows.iter().for_each(|rows| self.offsets.prefetch(rows.start));
            for (start, rows) in (first..).zip(rows) {
                rows.for_each(|row| report(start, self.offsets.get(row)));
            }
        }
    }

    /// The memory that the index and its text take.
    pub fn size_in_bytes(&self) -> usize {
        self.text.size_in_bytes() + self.borders.size_in_bytes() + self.offsets.size_in_bytes()
    }

    #[inline]
    fn rows(&self, code: Option<usize>) -> Range<usize> {
        let border = |code| self.borders.get(code).min(self.offsets.len());
        code.map_or(0..0, |code| border(code)..border(code + 1))
    }
}

impl Persist for GappedQGramIndex {
    const KIND: &'static str = "gapped-qgram";

    fn write<'a>(&'a self, writer: &mut Writer<'a>) {
        writer.part("text", &self.text);
        writer.array_copy("shape", &self.shape.offsets().map(|i| i as u64).collect::<Vec<_>>());
        writer.part("borders", &self.borders);
        writer.part("offsets", &self.offsets);
    }

    fn read(reader: &Reader) -> Result<Self, StoreError> {
        let text: Text = reader.part("text")?;
        let shape = Shape::from_offsets(reader.array::<u64>("shape")?.iter().map(|&i| i as usize))
            .map_err(|_| reader.damaged("shape"))?;
        let grams = Grams::new(text.alphabet(), &shape).map_err(|_| reader.damaged("shape"))?;
        let (borders, offsets): (PackedInts, PackedInts) =
            (reader.part("borders")?, reader.part("offsets")?);
        reader.ensure("borders", borders.len() == grams.count() + 1)?;
        reader.ensure("offsets", (0..offsets.len()).all(|row| offsets.get(row) < text.len()))?;
        Ok(Self { text, shape, grams, borders, offsets })
    }
}
