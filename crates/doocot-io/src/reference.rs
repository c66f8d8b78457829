use std::collections::HashMap;
use std::path::Path;

use doocot_text::{Alphabet, Text, TextBuilder};

use crate::error::quote;
use crate::input::Content;
use crate::{Input, IoError, IoErrorKind, letters, names};

/// The DNA sequences of a FASTA file.
///
/// They are packed as they arrive, so lines and sequences may have any length. A sequence is named
/// by the first word of its header. Names must differ and be ones that SAM can hold.
///
/// ```
/// use doocot_io::{Input, Reference};
///
/// let fasta = ">chr1 the first\r\nACGT\r\nacgu\r\n>empty\r\n>chr2\r\nNN.R";
/// let reference = Reference::read(Input::new("genome.fa", fasta.as_bytes()))?;
/// assert_eq!(reference.warnings(), ["genome.fa: skipped the empty sequence \"empty\""]);
///
/// let text = reference.into_text();
/// assert_eq!((text.name(0), text.sequence(0)), ("chr1", b"ACGTACGT".to_vec()));
/// assert_eq!((text.name(1), text.sequence(1)), ("chr2", b"NNNR".to_vec()));
/// # Ok::<(), doocot_io::IoError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Reference {
    text: Text,
    warnings: Vec<String>,
}

impl Reference {
    /// Reads a file, or standard input for `-`.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, IoError> {
        Self::read(Input::open(path)?)
    }

    /// Reads an input to its end. One without any base is refused.
    pub fn read(mut input: Input) -> Result<Self, IoError> {
        let refusal = match input.content()? {
            Content::Fasta | Content::Nothing => None,
            Content::Fastq | Content::Sam | Content::Bam | Content::Cram => Some(
                "the file holds reads, but the reference must be FASTA; are the arguments swapped?",
            ),
            Content::Index => Some("the file is an index already, not FASTA"),
            Content::Other => {
                Some("the file is neither a doocot index nor FASTA, which starts with \">\"")
            }
        };
        let refuse = |cause| IoError::new(IoErrorKind::WrongContent, cause);
        if let Some(cause) = refusal {
            return Err(input.blame(refuse(cause)));
        }
        let mut parser = Parser::new();
        parser
            .parse(&mut input)
            .map_err(|error| input.blame(error).at_record(parser.records.max(1)))?;
        let text = parser.builder.build();
        if text.is_empty() {
            return Err(input.blame(refuse("the file holds no sequence")));
        }
        let path = input.path().display();
        let warning =
            parser.first_empty.map(|name| match parser.records - text.sequence_count() as u64 {
                1 => format!("{path}: skipped the empty sequence {name:?}"),
                count => {
                    format!("{path}: skipped {count} empty sequences, the first of them {name:?}")
                }
            });
        Ok(Self { text, warnings: warning.into_iter().collect() })
    }

    /// What a user should be told: that empty sequences were skipped.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The sequences.
    pub fn into_text(self) -> Text {
        self.text
    }
}

struct Parser {
    builder: TextBuilder,
    records: u64,
    /// The current record's name.
    name: String,
    has_letters: bool,
    /// The line on which each name stands.
    lines: HashMap<String, u64>,
    first_empty: Option<String>,
    /// Letters on their way to the builder, which is faster on more than a line at a time.
    pending: Vec<u8>,
}

impl Parser {
    fn new() -> Self {
        let (records, name, has_letters, lines, first_empty, pending) = Default::default();
        let builder = TextBuilder::new(Alphabet::Dna);
        Self { builder, records, name, has_letters, lines, first_empty, pending }
    }

    fn parse(&mut self, input: &mut Input) -> Result<(), IoError> {
        while let Some(first) = input.skip_blanks()? {
            let line = input.line_number() + 1;
            match first {
                b';' => input.line().map(drop),
                b'>' => {
                    self.finish_record();
                    self.records += 1;
                    let title = input.line()?.and_then(|line| line.get(1..)).unwrap_or_default();
                    self.start_record(names::split_title(title.trim_ascii_start()).0, line)
                }
                _ if self.records == 0 => Err(IoError::malformed("a sequence has no header")),
                _ => self.take_letters(input),
            }
            .map_err(|error| error.at_line(line))?;
        }
        self.finish_record();
        Ok(())
    }

    fn start_record(&mut self, name: &[u8], line: u64) -> Result<(), IoError> {
        names::check_sequence_name(name)?;
        self.name = String::from_utf8_lossy(name).into_owned();
        self.has_letters = false;
        match self.lines.insert(self.name.clone(), line) {
            None => Ok(()),
            Some(earlier) => {
                let cause =
                    format!("the name {} is a duplicate of that on line {earlier}", quote(name));
                Err(IoError::new(IoErrorKind::Name, cause))
            }
        }
    }

    fn take_letters(&mut self, input: &mut Input) -> Result<(), IoError> {
        if !std::mem::replace(&mut self.has_letters, true) {
            self.builder.push(self.name.as_str(), "");
        }
        loop {
            let (part, is_last) = input.line_part()?;
            let part = part.trim_ascii_end();
            if letters::are_bases(part, b'a' - b'A') {
                self.pending.extend_from_slice(part);
            } else {
                for &letter in part.iter().filter(|letter| !letter.is_ascii_whitespace()) {
                    self.pending.push(match letter {
                        b'.' | b'X' | b'x' => b'N',
                        _ if letters::base(letter).is_some() => letter,
                        _ => return Err(letters::not_dna(letter, self.name.as_bytes())),
                    });
                }
            }
            if self.pending.len() >= 1 << 16 {
                self.flush();
            }
            if is_last {
                return Ok(());
            }
        }
    }

    fn finish_record(&mut self) {
        if self.has_letters {
            self.flush();
        } else if self.records > 0 {
            self.first_empty.get_or_insert_with(|| self.name.clone());
        }
    }

    fn flush(&mut self) {
        self.builder.extend(&self.pending);
        self.pending.clear();
    }
}
