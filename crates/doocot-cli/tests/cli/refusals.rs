//! Bad input exits with 1, names file, record and cause, and leaves no file. Bad usage exits with 2.

use doocot::map::MAX_READ_LEN;

use crate::encode::{ARCHIVES, bam, bgzf};
use crate::sandbox::{Sandbox, dna, fastq, interleaved, reads, reference};

#[test]
fn cut_and_corrupt_archives() {
    let (sandbox, clean) = (Sandbox::new(), fastq(&reads(0)));
    let refuse = |bytes: &[u8], words: &[&str]| {
        sandbox.write("bad", bytes).refuse("map ref.fa bad -o out.sam", words)
    };
    for (name, pack) in ARCHIVES {
        let mut packed = pack(clean.as_bytes());
        let len = packed.len();
        refuse(&packed[..len / 2], &["bad", name, "cut short"]);
        refuse(&packed[..len - 1], &["bad", name, "cut short"]);
        packed[len / 2] ^= 0x55;
        refuse(&packed, &["bad", name, "archive is"]);
    }
    let (blocks, marker) = (bgzf(clean.as_bytes()), bgzf(b"").len());
    refuse(&blocks[..blocks.len() - marker], &["bad, record 41", "cut short"]);
}

#[test]
fn malformed_reads() {
    let sandbox = Sandbox::new();
    let long_name = format!("@{}\nA\n+\nI\n", "n".repeat(255));
    let long_read = format!("@r\n{}\n", "A".repeat(MAX_READ_LEN + 1));
    let cases = [
        ("r\nACGT\n+\nIIII\n", "must start with \"@\""),
        ("@r\nACGT\n", "ends before"),
        ("@r\nACGT\n@s\nACGT\n+\nIIII\n", "no \"+\" line"),
        ("@r\nACGT\n+s\nIIII\n", "names \"s\""),
        ("@r\nACGT\n+\nIII\n", "4 bases, but 3 qualities"),
        ("@r\nACGT\n+\nIIIII\n", "4 bases, but 5 qualities"),
        ("@r\nACGT\n+\nII\x7FI\n", "not Phred+33"),
        ("@r\nAC T\n+\nIIII\n", "not a base"),
        ("@r\nMEEP\n+\nIIII\n", "protein"),
        ("@\nACGT\n+\nIIII\n", "no name"),
        ("@a@b\nACGT\n+\nIIII\n", "SAM cannot hold the name"),
        ("@é\nACGT\n+\nIIII\n", "SAM cannot hold the name"),
        (&long_name, "longer than 254"),
        (&long_read, "limit"),
    ];
    for (record, cause) in cases {
        sandbox.write("bad.fq", fastq(&reads(0)) + record);
        sandbox.refuse("map ref.fa bad.fq -o out.bam", &["bad.fq, record 41, line 16", cause]);
    }
    sandbox
        .write("bad", "name,sequence\n")
        .refuse("map ref.fa bad", &["bad: ", "not FASTQ, FASTA or BAM"]);
    sandbox.write("bad", "@HD\tVN:1.6\n").refuse("map ref.fa bad", &["bad: ", "SAM"]);
    sandbox.refuse("map ref.fa missing.fq", &["missing.fq: "]);
}

#[test]
fn a_late_error_leaves_the_old_output() {
    let sandbox = Sandbox::new();
    sandbox.write("late.fq", fastq(&reads(0)).repeat(60) + "@cut\n").write("out.sam", "old");
    sandbox.refuse("map ref.fa late.fq -o out.sam", &["late.fq, record 2401"]);
    assert_eq!(sandbox.read("out.sam"), b"old");
}

#[test]
fn mates_that_differ() {
    let (sandbox, mut mates) = (Sandbox::new(), reads(1));
    sandbox.write("short.fq", fastq(&mates[..39])).write("odd.fq", fastq(&interleaved()[..5]));
    for files in ["1.fq short.fq", "short.fq 1.fq"] {
        let words = ["1.fq, record 40", "differ in number", "short.fq ends after 39"];
        sandbox.refuse(&format!("map ref.fa {files} -o out"), &words);
    }
    sandbox.refuse(
        "map ref.fa odd.fq --interleaved -o out",
        &["odd.fq, record 5", "differ in number"],
    );
    mates.swap(6, 7);
    sandbox.write("mixed.fq", fastq(&mates));
    sandbox.refuse("map ref.fa 1.fq mixed.fq -o out", &["mixed.fq, record 7", "\"r6\"", "\"r7\""]);
    for (flags, cause) in [([77, 77], "samtools collate"), ([4, 77], "mixes")] {
        sandbox.write("bad.bam", bam(&interleaved(), &flags));
        sandbox.refuse("map ref.fa bad.bam -o out", &["bad.bam, record 2", cause]);
    }
}

#[test]
fn bad_references() {
    let sandbox = Sandbox::new();
    let cases = [
        (">one again\nACGT\n", "duplicate of that on line 1"),
        (">p\nMKVLAAGIE\n", "protein"),
        (">p\nAC-GT\n", "gaps"),
        (">a,b\nACGT\n", "SAM cannot hold the name"),
        (">*\nACGT\n", "SAM cannot hold the name"),
        (">\nACGT\n", "no name"),
    ];
    for (record, cause) in cases {
        sandbox
            .write("bad.fa", reference() + record)
            .refuse("index bad.fa -o index", &["bad.fa, record 3", cause]);
    }
    sandbox.write("bad.fa", "").refuse("index bad.fa -o index", &["bad.fa", "no sequence"]);
    sandbox.write("bad.fa", "ACGT").refuse("map bad.fa 1.fq", &["bad.fa", "neither"]);
    sandbox.succeed("index ref.fa -o index");
    sandbox
        .write("cut", &sandbox.read("index")[..999])
        .refuse("map cut 1.fq", &["cut: ", "cut short"]);
}

#[test]
fn swapped_arguments() {
    let sandbox = Sandbox::new();
    sandbox.succeed("index ref.fa -o index");
    let guides: String = (0..9).map(|i| format!(">g{i}\n{}\n", dna(i, 23))).collect();
    sandbox
        .write("guides.fa", guides)
        .write("big.fa", format!(">big\n{}", dna(1, MAX_READ_LEN + 1)));
    for arguments in
        ["1.fq ref.fa", "1.fq index", "guides.fa index", "guides.fa ref.fa", "guides.fa big.fa"]
    {
        sandbox.refuse(&format!("map {arguments} -o out"), &["swapped"]);
    }
}

#[test]
fn an_output_that_is_an_input() {
    let sandbox = Sandbox::new();
    for arguments in
        ["map ref.fa 1.fq -o ./1.fq", "map ref.fa 1.fq 2.fq -o 2.fq", "index ref.fa -o ref.fa"]
    {
        sandbox.refuse(arguments, &["would overwrite"]);
    }
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink("ref.fa", sandbox.path("link")).unwrap();
        sandbox.refuse("map ref.fa 1.fq -o link", &["link", "would overwrite the input ref.fa"]);
    }
    assert_eq!(sandbox.read("ref.fa"), reference().as_bytes());
    sandbox.refuse("index ref.fa -o no/folder", &["no/folder", "cannot write"]);
}

#[test]
fn bad_usage() {
    let sandbox = Sandbox::new();
    let flags = [
        "-e 101",
        "-e NaN",
        "-k 99999999",
        "-e 1 -k 1",
        "-t 0",
        "--report some",
        "--shard 0/2",
        "--shard 3/2",
        "--max-locations 0",
        "2.fq --interleaved",
        "-o out.sam.gz",
        "-R SM:a",
        "-R ID:a\n@SQ",
        "-R ID:a\\tID:b",
    ];
    let runs = flags.map(|flags| format!("map ref.fa 1.fq {flags}"));
    for arguments in
        runs.iter().map(String::as_str).chain(["map ref.fa - -", "map ref.fa", "index ref.fa"])
    {
        let output = sandbox.run(arguments);
        assert_eq!((output.status.code(), output.stdout.len()), (Some(2), 0), "{arguments}");
    }
}
