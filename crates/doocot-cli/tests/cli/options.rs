//! Each option has its effect on the records.

use doocot::io::SamReader;

use crate::encode::bam;
use crate::sandbox::{PAIRS, Sandbox, dna, fastq, field, genome, reads};

#[test]
fn every_index_and_filter_gives_the_same_records() {
    let sandbox = Sandbox::new();
    let expected = sandbox.sam("map ref.fa 1.fq 2.fq --report all");
    for (kind, filter) in [
        ("fm --sampling-rate 7", "pex"),
        ("fm", "pigeonhole"),
        ("sa", "approximate"),
        ("qgram", "qgram"),
    ] {
        sandbox.succeed(&format!("index ref.fa -o index --kind {kind}"));
        assert_eq!(
            sandbox.sam(&format!("map index 1.fq 2.fq --report all --filter {filter}")),
            expected,
            "{kind}"
        );
    }
}

#[test]
fn shards_together_are_a_single_run() {
    let sandbox = Sandbox::new();
    for reads in ["1.fq", "1.fq 2.fq"] {
        let mut whole = sandbox.records(&format!("map ref.fa {reads} --report all"));
        let shard = |i| sandbox.records(&format!("map ref.fa {reads} --report all --shard {i}/7"));
        let shards: Vec<_> = (1..=7).map(shard).collect();
        assert!(shards.iter().all(|shard| !shard.is_empty()));
        let mut joined = shards.concat();
        whole.sort();
        joined.sort();
        assert_eq!(joined, whole);
    }
}

#[test]
fn further_locations() {
    let sandbox = Sandbox::new();
    sandbox.write("twice.fa", format!(">r\n{}\n", &genome()[0][10..70]));
    let run = |flags: &str| sandbox.records(&format!("map ref.fa twice.fa --report {flags}"));
    let [primary] = &run("any-best")[..] else { panic!("one record") };
    assert!(primary.ends_with("\tNM:i:0\tMD:Z:60\tX0:i:2\tX1:i:0"), "{primary}");

    let other = if field(primary, 2) == "one" { "two" } else { "one" };
    let secondary = format!("r\t256\t{other}\t11\t0\t60M\t*\t0\t0\t*\t*\tNM:i:0\tMD:Z:60");
    let whole = secondary.replace("\t*\t*", &format!("\t{}\t*", field(primary, 9)));
    assert_eq!(run("all-best"), [primary.clone(), whole]);
    assert_eq!(run("all-best --secondary short"), [primary.clone(), secondary]);
    assert_eq!(run("strata:1 --secondary tag"), [format!("{primary}\tXA:Z:{other},+11,60M,0;")]);
    assert_eq!(run("all --max-locations 1"), [format!("{primary}\tZL:i:1")]);
}

#[test]
fn limits_strands_and_unmapped_reads() {
    let sandbox = Sandbox::new();
    let count = |flags: &str| sandbox.records(&format!("map ref.fa {flags} --no-unmapped")).len();
    assert_eq!([count("1.fq -k 0"), count("1.fq -e 1.6"), count("1.fq -e 1.7")], [0, 0, PAIRS]);
    let reverse = sandbox.records("map ref.fa 1.fq --strand reverse --no-unmapped");
    assert!(reverse.len() == PAIRS / 2 && reverse.iter().all(|line| field(line, 1) == "16"));
    assert_eq!([count("1.fq 2.fq --strand forward"), count("1.fq 2.fq -k 0")], [2 * PAIRS, 0]);

    let [one, _] = genome();
    sandbox.write("gap.fa", format!(">r\n{}{}\n", &one[500..530], &one[531..561]));
    assert_eq!([count("gap.fa"), count("gap.fa --distance hamming")], [1, 0]);
    sandbox.write("tail.fa", format!(">r\n{}{}\n", &one[500..570], dna(7, 30)));
    let rescued = &sandbox.records("map ref.fa tail.fa --rescue")[0];
    assert!(
        count("tail.fa") == 0 && field(rescued, 5).ends_with('S') && rescued.ends_with("ZR:i:1"),
        "{rescued}"
    );
}

#[test]
fn fragments_can_be_set() {
    let sandbox = Sandbox::new();
    let proper = |flags: &str| {
        let records = sandbox.records(&format!("map ref.fa 1.fq 2.fq {flags}"));
        records.iter().filter(|line| field(line, 1).parse::<u16>().unwrap() & 2 != 0).count()
    };
    assert_eq!(proper("--fragment-length 300"), 2 * PAIRS);
    assert_eq!(proper("--fragment-length 900 --fragment-deviation 5"), 0);
    assert_eq!(proper("--orientation tandem"), 0);
}

#[test]
fn comments_become_tags_that_break_nothing() {
    let sandbox = Sandbox::new();
    let cases = [
        ("1:N:0:ACGT", "CO:Z:1:N:0:ACGT"),
        ("BX:Z:a b\tXY:i:-7\tXF:f:1.5", "BX:Z:a b\tXY:i:-7\tXF:f:1.5"),
        ("CB:Z:AC UB:Z:GT", "CB:Z:AC\tUB:Z:GT"),
        ("NM:i:9\tXY:A:a\tXY:A:b\tXZ:i:x", "XY:A:a\tCO:Z:NM:i:9 XY:A:b XZ:i:x"),
        ("a\0b\rc\u{e9}", "CO:Z:a?b c??"),
    ];
    for (comment, tags) in cases {
        sandbox.write("read.fa", format!(">r {comment}\nN\n"));
        let expected = [format!("r\t4\t*\t0\t0\t*\t*\t0\t0\tN\t*\t{tags}")];
        assert_eq!(sandbox.records("map ref.fa read.fa --comments"), expected);
        sandbox.succeed("map ref.fa read.fa --comments -o out.bam");
        assert_eq!(sandbox.records("map ref.fa out.bam --comments"), expected);
    }
    let records =
        sandbox.write("reads.bam", bam(&reads(0), &[4])).records("map ref.fa reads.bam --comments");
    assert!(records.len() == PAIRS && records.iter().all(|line| line.ends_with("\tBC:Z:ACGT")));
}

#[cfg(unix)]
#[test]
fn the_header_holds_the_read_group_and_the_command_line() {
    let sandbox = Sandbox::new();
    sandbox.write("a\tb\n@SQ", fastq(&reads(0)));
    let sam = String::from_utf8(
        sandbox.run("map ref.fa a\tb\n@SQ --report all -R @RG\\tID:a\tSM:b").stdout,
    )
    .unwrap();
    let lines: Vec<_> = sam.lines().collect();
    assert_eq!(lines[3], "@RG\tID:a\tSM:b");
    assert!(
        lines[4].starts_with("@PG\tID:doocot\tPN:doocot\tVN:") && lines[4].split('\t').count() == 5
    );
    assert!(lines[4].ends_with(r" map ref.fa a\tb @SQ --report all -R @RG\tID:a\tSM:b"));
    assert!(lines[5..].iter().all(|line| line.ends_with("\tRG:Z:a")));
}

#[test]
fn the_format_follows_the_name_unless_it_is_given() {
    let sandbox = Sandbox::new();
    let read = |flags: &str, name: &str| {
        sandbox.succeed(&format!("map ref.fa 1.fq 2.fq -o {name}{flags}"));
        let records: Vec<_> =
            SamReader::open(sandbox.path(name)).unwrap().map(Result::unwrap).collect();
        (sandbox.read(name).starts_with(b"@HD"), records)
    };
    let (is_text, records) = read("", "out.sam");
    assert!(is_text && records.len() == 2 * PAIRS);
    assert_eq!(read("", "out.BAM"), (false, records.clone()));
    assert_eq!(read(" --format bam --compression 0", "out"), (false, records));
}

#[test]
fn summary_help_version_and_completions() {
    let sandbox = Sandbox::new();
    let (_, summary) = sandbox.succeed("map ref.fa 1.fq --stage-times");
    let has =
        |words: [&str; 2]| summary.lines().any(|line| words.iter().all(|word| line.contains(word)));
    assert!(
        has(["40 reads", "a second"])
            && has(["with 1 error", "100.00%"])
            && has(["formatting", "%"]),
        "{summary}"
    );

    let prints = |arguments, word| sandbox.sam(arguments).iter().any(|line| line.contains(word));
    assert!(["--help", "map --help", "index -h"].into_iter().all(|help| prints(help, "Examples:")));
    assert!(
        prints("--version", env!("CARGO_PKG_VERSION")) && prints("completions bash", "--rescue")
    );
}
