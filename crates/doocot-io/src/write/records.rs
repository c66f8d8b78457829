//! Which records a mapped read gives, and what stands in them.

use doocot_map::{Location, Mapping};
use doocot_store::cpu;
use doocot_text::{Strand, Text};

use super::encoder::{Fields, push_cigar, push_number};
use super::md::push_md;
use super::{Encoder, Layout, SecondaryStyle, Sink};
use crate::comment::{CommentSplitter, Value};
use crate::{IoError, ReadRecord, flags};

/// MD needs the text at each location, which is a cache miss unless it is asked for this early.
const PREFETCH_DISTANCE: usize = 8;

/// Formats reads with their mappings. Each thread has one, for its scratch memory.
#[derive(Debug)]
pub(crate) struct RecordWriter<'a> {
    text: &'a Text,
    layout: &'a Layout,
    /// The current read's other strand and its qualities, or nothing until they are needed.
    reversed: [Vec<u8>; 2],
    scratch: Vec<u8>,
    comments: CommentSplitter,
}

/// A read, and what its records say about its mate.
#[derive(Clone, Copy)]
struct Subject<'a> {
    read: ReadRecord<'a>,
    mapping: &'a Mapping,
    flags: u16,
    /// The primary location and the mapping quality of a mapped mate.
    mate: Option<(Location<'a>, u8)>,
}

impl<'a> RecordWriter<'a> {
    pub(crate) fn new(text: &'a Text, layout: &'a Layout) -> Self {
        let (reversed, scratch, comments) = Default::default();
        Self { text, layout, reversed, scratch, comments }
    }

    #[inline]
    pub(crate) fn single(
        &mut self,
        read: ReadRecord<'_>,
        mapping: &Mapping,
        sink: &mut impl Sink,
    ) -> Result<(), IoError> {
        if self.layout.omits_unmapped && mapping.primary().is_none() {
            return Ok(());
        }
        self.write(&Subject { read, mapping, flags: 0, mate: None }, sink)
    }

    /// A pair is left out only if both mates are unmapped, so that no record lacks its mate.
    pub(crate) fn pair(
        &mut self,
        reads: [ReadRecord<'_>; 2],
        mappings: [&Mapping; 2],
        is_proper: bool,
        sink: &mut impl Sink,
    ) -> Result<(), IoError> {
        let primaries = mappings.map(|mapping| Some((mapping.primary()?, mapping.quality())));
        if self.layout.omits_unmapped && primaries.iter().all(Option::is_none) {
            return Ok(());
        }
        for (own, order) in [flags::FIRST, flags::SECOND].into_iter().enumerate() {
            let mate = primaries[1 - own];
            let about_mate = match mate.map(|(location, _)| location.strand()) {
                None => flags::MATE_UNMAPPED,
                Some(Strand::Forward) => 0,
                Some(Strand::Reverse) => flags::MATE_REVERSE,
            };
            let flags =
                flags::PAIRED | order | about_mate | if is_proper { flags::PROPER } else { 0 };
            self.write(&Subject { read: reads[own], mapping: mappings[own], flags, mate }, sink)?;
        }
        Ok(())
    }

    fn write(&mut self, subject: &Subject<'_>, sink: &mut impl Sink) -> Result<(), IoError> {
        self.reversed[0].clear();
        let mut locations = subject.mapping.locations();
        let primary = locations.next();
        self.start_primary(subject, primary, sink.encoder());
        if self.layout.secondary == SecondaryStyle::Tag && locations.len() > 0 {
            return self.finish_with_alternatives(subject.mapping, sink);
        }
        sink.encoder().finish()?;
        let mut ahead = subject.mapping.locations().skip(PREFETCH_DISTANCE);
        for location in locations {
            ahead.next().inspect(|coming| self.text.prefetch(coming.offsets().start));
            sink.settle()?;
            let mut fields = aligned_fields(subject, location);
            if self.layout.secondary == SecondaryStyle::Record {
                [fields.letters, fields.qualities] =
                    on_strand(subject.read, location.strand(), &mut self.reversed);
            }
            fields.flags = fields.flags & !flags::PROPER | flags::SECONDARY;
            if fields.mate_position.is_none() && subject.flags & flags::PAIRED != 0 {
                fields.mate_position = primary.map(|primary| primary.position());
            }
            let encoder = sink.encoder();
            encoder.start(&fields, self.text);
            self.push_differences(subject.read, location, encoder);
            self.push_origin(subject.read, encoder);
            encoder.finish()?;
        }
        sink.settle()
    }

    #[inline]
    fn start_primary(
        &mut self,
        subject: &Subject<'_>,
        primary: Option<Location<'_>>,
        encoder: &mut Encoder,
    ) {
        let Subject { read, mapping, .. } = *subject;
        if let Some(location) = primary {
            let mut fields = aligned_fields(subject, location);
            [fields.letters, fields.qualities] =
                on_strand(read, location.strand(), &mut self.reversed);
            fields.quality = mapping.quality();
            // An unmapped mate is placed with the mapped one.
            if subject.flags & flags::MATE_UNMAPPED != 0 {
                fields.mate_position = fields.position;
            }
            encoder.start(&fields, self.text);
            self.push_differences(read, location, encoder);
            encoder.count_tag(*b"X0", mapping.best_count());
            encoder.count_tag(*b"X1", mapping.next_count());
            if mapping.is_rescued() {
                encoder.count_tag(*b"ZR", 1);
            }
            if mapping.is_capped() {
                encoder.count_tag(*b"ZL", 1);
            }
        } else {
            let position = subject.mate.map(|(mate, _)| mate.position());
            let ReadRecord { name, letters, qualities, .. } = read;
            let flags = subject.flags | flags::UNMAPPED;
            let fields = Fields {
                name,
                flags,
                position,
                mate_position: position,
                letters,
                qualities,
                ..Fields::default()
            };
            encoder.start(&fields, self.text);
        }
        if let Some((mate, quality)) = subject.mate {
            encoder.text_tag(*b"MC", |bytes| push_cigar(bytes, mate.cigar()));
            encoder.count_tag(*b"MQ", quality.into());
        }
        self.push_origin(read, encoder);
    }

    #[inline]
    fn push_differences(
        &mut self,
        read: ReadRecord<'_>,
        location: Location<'_>,
        encoder: &mut Encoder,
    ) {
        encoder.count_tag(*b"NM", location.errors());
        encoder.text_tag(*b"MD", |bytes| {
            if location.errors() == 0 {
                return push_number(bytes, location.offsets().len());
            }
            self.scratch.clear();
            self.text.letters_into(location.offsets(), &mut self.scratch);
            let [letters, _] = on_strand(read, location.strand(), &mut self.reversed);
            push_md(bytes, location.cigar(), letters, &self.scratch);
        });
    }

    #[inline]
    fn push_origin(&mut self, read: ReadRecord<'_>, encoder: &mut Encoder) {
        if let Some(group) = &self.layout.read_group {
            encoder.tag(*b"RG", Value::Text(group.id().as_bytes()));
        }
        if self.layout.keeps_comments {
            self.comments.for_each_tag(read.comment, |tag, value| encoder.tag(tag, value));
        }
    }

    fn finish_with_alternatives(
        &mut self,
        mapping: &Mapping,
        sink: &mut impl Sink,
    ) -> Result<(), IoError> {
        let measure = |location| {
            self.scratch.clear();
            push_alternative(&mut self.scratch, self.text, location);
            self.scratch.len()
        };
        sink.encoder().start_long_tag(*b"XA", || mapping.locations().skip(1).map(measure).sum())?;
        for location in mapping.locations().skip(1) {
            push_alternative(&mut sink.encoder().bytes, self.text, location);
            sink.settle()?;
        }
        sink.encoder().finish_long_tag();
        Ok(())
    }
}

/// The fields that the primary record and the secondary ones derive alike.
#[inline(always)]
fn aligned_fields<'a>(subject: &Subject<'a>, location: Location<'a>) -> Fields<'a> {
    let mate = subject.mate.map(|(mate, _)| mate);
    Fields {
        name: subject.read.name,
        flags: subject.flags
            | if location.strand() == Strand::Reverse { flags::REVERSE } else { 0 },
        position: Some(location.position()),
        cigar: location.cigar(),
        mate_position: mate.map(|mate| mate.position()),
        template_len: mate
            .map_or(0, |mate| template_len(location, mate, subject.flags & flags::FIRST != 0)),
        ..Fields::default()
    }
}

/// From the leftmost aligned base to the rightmost, and negative for the right-hand mate.
fn template_len(own: Location<'_>, mate: Location<'_>, is_first: bool) -> i64 {
    if own.position().sequence() != mate.position().sequence() {
        return 0;
    }
    let (here, there) = (own.offsets(), mate.offsets());
    let len = (here.end.max(there.end) - here.start.min(there.start)) as i64;
    let is_left = (here.start, own.strand(), !is_first) < (there.start, mate.strand(), is_first);
    if is_left { len } else { -len }
}

/// The read's letters and qualities as they align to the forward strand.
#[inline]
fn on_strand<'a>(
    read: ReadRecord<'a>,
    strand: Strand,
    reversed: &'a mut [Vec<u8>; 2],
) -> [&'a [u8]; 2] {
    if strand == Strand::Forward {
        return [read.letters, read.qualities];
    }
    let [letters, qualities] = reversed;
    if letters.is_empty() {
        letters.resize(read.letters.len(), 0);
        qualities.resize(read.qualities.len(), 0);
        cpu::dispatch(
            #[inline(always)]
            || {
                reverse_into(read.letters, letters, complement_base);
                reverse_into(read.qualities, qualities, |quality| quality);
            },
        );
    }
    [letters, qualities]
}

/// Works in blocks, of which the last overlaps the one before, so that no loop over a rest is left.
#[inline(always)]
fn reverse_into(from: &[u8], to: &mut [u8], change: impl Fn(u8) -> u8) {
    const BLOCK: usize = 16;
    let Some(last) = from.len().checked_sub(BLOCK) else {
        return to.iter_mut().zip(from.iter().rev()).for_each(|(to, &from)| *to = change(from));
    };
    for start in (0..last).step_by(BLOCK).chain([last]) {
        let block = &from[last - start..][..BLOCK];
        let changed: [u8; BLOCK] = std::array::from_fn(|i| change(block[BLOCK - 1 - i]));
        to[start..start + BLOCK].copy_from_slice(&changed);
    }
}

/// The complement of one of `ACGTN`, by arithmetic that is vectorised.
#[inline(always)]
fn complement_base(base: u8) -> u8 {
    let is = |other| u8::from(base == other).wrapping_neg();
    base ^ ((is(b'A') | is(b'T')) & (b'A' ^ b'T')) ^ ((is(b'C') | is(b'G')) & (b'C' ^ b'G'))
}

/// One entry of the XA tag, such as `chr1,-1042,100M,2;`.
fn push_alternative(bytes: &mut Vec<u8>, text: &Text, location: Location<'_>) {
    bytes.extend_from_slice(text.name(location.position().sequence()).as_bytes());
    bytes.extend_from_slice(if location.strand() == Strand::Forward { b",+" } else { b",-" });
    push_number(bytes, location.position().offset() + 1);
    bytes.push(b',');
    push_cigar(bytes, location.cigar());
    bytes.push(b',');
    push_number(bytes, location.errors());
    bytes.push(b';');
}
