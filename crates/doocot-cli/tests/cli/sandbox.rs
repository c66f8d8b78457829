//! A folder with a genome and reads, in which to run the binary.

use std::fs;
use std::path::PathBuf;
use std::process::{Command, Output, Stdio};

use doocot::text::reverse_complement;

pub(crate) const PAIRS: usize = 40;

pub(crate) fn dna(seed: u64, len: usize) -> String {
    let next = |state: &u64| Some(state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1));
    let states = std::iter::successors(Some(seed), next).skip(3);
    states.map(|state| char::from(b"ACGT"[(state >> 62) as usize])).take(len).collect()
}

/// Both sequences start with the same 200 bases.
pub(crate) fn genome() -> [String; 2] {
    [2, 3].map(|seed| dna(1, 200) + &dna(seed, 1800))
}

pub(crate) fn reference() -> String {
    let [one, two] = genome();
    format!(">one\n{one}\n>two\n{two}\n")
}

#[derive(Clone)]
pub(crate) struct Read {
    pub(crate) name: String,
    pub(crate) letters: String,
    pub(crate) qualities: String,
}

/// One mate of each of the fragments of about 300 bases. Each read has an N.
pub(crate) fn reads(mate: usize) -> Vec<Read> {
    let genome = genome();
    let read = |i: usize| {
        let fragment = &genome[i % 2][40 * i..][..295 + i % 11];
        let strands = [fragment.into(), String::from_utf8(reverse_complement(fragment)).unwrap()];
        let mut letters = strands[(mate + i / 2) % 2][..60].to_owned();
        letters.replace_range(i..=i, "N");
        let qualities = (0..60).map(|j| char::from(b'#' + ((i + 7 * j) % 39) as u8)).collect();
        Read { name: format!("r{i}"), letters, qualities }
    };
    (0..PAIRS).map(read).collect()
}

pub(crate) fn interleaved() -> Vec<Read> {
    reads(0).into_iter().zip(reads(1)).flat_map(<[Read; 2]>::from).collect()
}

pub(crate) fn spell(reads: &[Read], record: impl Fn(&str, &str, &str) -> String) -> String {
    reads.iter().map(|read| record(&read.name, &read.letters, &read.qualities)).collect()
}

pub(crate) fn fastq(reads: &[Read]) -> String {
    spell(reads, |name, letters, qualities| format!("@{name}\n{letters}\n+\n{qualities}\n"))
}

/// The lines of SAM, without the one that holds the command line.
pub(crate) fn lines(sam: &[u8]) -> Vec<String> {
    let lines = str::from_utf8(sam).unwrap().lines();
    lines.filter(|line| !line.starts_with("@PG")).map(String::from).collect()
}

pub(crate) fn field(line: &str, number: usize) -> &str {
    line.split('\t').nth(number).unwrap()
}

/// Holds `ref.fa`, `1.fq` and `2.fq` from the start.
pub(crate) struct Sandbox(tempfile::TempDir);

impl Sandbox {
    pub(crate) fn new() -> Self {
        let sandbox = Self(tempfile::tempdir().unwrap());
        sandbox
            .write("ref.fa", reference())
            .write("1.fq", fastq(&reads(0)))
            .write("2.fq", fastq(&reads(1)));
        sandbox
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, bytes: impl AsRef<[u8]>) -> &Self {
        fs::write(self.path(name), bytes).unwrap();
        self
    }

    pub(crate) fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    pub(crate) fn files(&self) -> Vec<PathBuf> {
        let entries = fs::read_dir(self.0.path()).unwrap();
        let mut files: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
        files.sort();
        files
    }

    /// The arguments are parted by spaces.
    pub(crate) fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_doocot"));
        command.args(arguments.split(' ')).current_dir(self.0.path()).stdin(Stdio::null());
        command
    }

    pub(crate) fn run(&self, arguments: &str) -> Output {
        self.command(arguments).output().unwrap()
    }

    /// The [`lines`] and the messages of a run that must succeed.
    pub(crate) fn succeed(&self, arguments: &str) -> (Vec<String>, String) {
        let output = self.run(arguments);
        let messages = String::from_utf8(output.stderr).unwrap();
        assert!(output.status.success(), "{arguments}: {messages}");
        (lines(&output.stdout), messages)
    }

    pub(crate) fn sam(&self, arguments: &str) -> Vec<String> {
        self.succeed(arguments).0
    }

    pub(crate) fn records(&self, arguments: &str) -> Vec<String> {
        self.sam(arguments).into_iter().filter(|line| !line.starts_with('@')).collect()
    }

    /// Checks that the run exits with 1, says all of the `words`, and leaves no new file.
    pub(crate) fn refuse(&self, arguments: &str, words: &[&str]) {
        let before = self.files();
        let output = self.run(arguments);
        let message = String::from_utf8(output.stderr).unwrap();
        assert_eq!(output.status.code(), Some(1), "{arguments}, {words:?}: {message}");
        assert!(words.iter().all(|word| message.contains(word)), "{words:?} are not in: {message}");
        assert_eq!(self.files(), before, "{arguments}");
    }
}
