//! Files as they come give the clean file's result.

use crate::encode::{ARCHIVES, bam, bgzf, gzip, utf16};
use crate::sandbox::{
    PAIRS, Sandbox, dna, fastq, field, genome, interleaved, reads, reference, spell,
};

fn wrap(text: &str) -> String {
    text.as_bytes().chunks(7).map(|line| format!("{}\n", str::from_utf8(line).unwrap())).collect()
}

/// The forms that any text file may take.
fn forms_of(clean: &str) -> Vec<(&'static str, Vec<u8>)> {
    let marked = format!("\u{FEFF}{}", clean.replace('\n', "\r\n"));
    let (head, tail) = clean.as_bytes().split_at(1001);
    let mut forms = vec![
        ("CRLF", clean.replace('\n', "\r\n").into()),
        ("CR", clean.replace('\n', "\r").into()),
        ("byte-order mark", marked.clone().into()),
        ("UTF-16LE", utf16(&marked, u16::to_le_bytes)),
        ("UTF-16BE", utf16(&marked, u16::to_be_bytes)),
        ("UTF-16 without a mark", utf16(clean, u16::to_le_bytes)),
        ("UTF-16 in gzip", gzip(&utf16(&marked, u16::to_le_bytes))),
        ("blank lines", format!("\n{}", clean.replace('\n', "\n\n")).into()),
        ("trailing spaces", clean.replace('\n', " \t\n").into()),
        ("no last newline", clean.trim_end().into()),
        ("BGZF and then gzip", [bgzf(head), gzip(tail)].concat()),
        ("gzip twice", gzip(&gzip(clean.as_bytes()))),
    ];
    for (name, pack) in ARCHIVES {
        forms.extend([(name, pack(clean.as_bytes())), (name, [pack(head), pack(tail)].concat())]);
    }
    forms
}

#[test]
fn reads_in_every_form() {
    let (sandbox, reads) = (Sandbox::new(), reads(0));
    let expected = sandbox.sam("map ref.fa 1.fq");
    assert_eq!(expected.iter().filter(|line| line.contains("\t60M\t")).count(), PAIRS);

    let with_letters = |change: fn(&str) -> String| {
        spell(&reads, |n, l, q| format!("@{n}\n{}\n+\n{q}\n", change(l)))
    };
    let spellings = [
        ("lower case", with_letters(str::to_lowercase)),
        ("U", with_letters(|letters| letters.replace('T', "U"))),
        ("IUPAC", with_letters(|letters| letters.replace('N', "y"))),
        ("dots", with_letters(|letters| letters.replace('N', "."))),
        ("wrapped", spell(&reads, |n, l, q| format!("@{n}\n{}+\n{}", wrap(l), wrap(q)))),
        ("mate numbers", spell(&reads, |n, l, q| format!("@{n}/1\n{l}\n+{n}/1\n{q}\n"))),
        ("comments", spell(&reads, |n, l, q| format!("@{n} 1:N:0\tcafé\n{l}\n+\n{q}\n"))),
        ("joined marks", spell(&reads, |n, l, q| format!("\u{FEFF}@{n}\n{l}\n+\n{q}\n"))),
    ];
    let spellings = spellings.map(|(form, text)| (form, text.into_bytes()));
    for (form, bytes) in
        forms_of(&fastq(&reads)).into_iter().chain(spellings).chain([("BAM", bam(&reads, &[4]))])
    {
        assert_eq!(sandbox.write("reads", bytes).sam("map ref.fa reads -t 1"), expected, "{form}");
    }
}

#[test]
fn references_in_every_form() {
    let sandbox = Sandbox::new();
    let expected = sandbox.sam("map ref.fa 1.fq");
    let [one, two] = genome();
    let spellings = [
        (
            "wrapped, with comments",
            format!(";old\n>one of two\n{}> two\tx\n{}", wrap(&one), wrap(&two)),
        ),
        (
            "lower case and U",
            format!(">one\n{}\n>two\n{}\n", one.to_lowercase(), two.replace('T', "U")),
        ),
    ];
    for (form, bytes) in
        forms_of(&reference()).into_iter().chain(spellings.map(|(form, text)| (form, text.into())))
    {
        assert_eq!(sandbox.write("genome", bytes).sam("map genome 1.fq -t 1"), expected, "{form}");
    }
}

#[test]
fn pairs_in_every_form() {
    let sandbox = Sandbox::new();
    let expected = sandbox.sam("map ref.fa 1.fq 2.fq");
    let is_proper = |line: &&String| ["99", "147", "83", "163"].contains(&field(line, 1));
    assert_eq!(expected.iter().filter(is_proper).count(), 2 * PAIRS);

    sandbox
        .write("both.fq", fastq(&interleaved()))
        .write("both.bam", bam(&interleaved(), &[77, 141]));
    for mate in 0..2 {
        let numbered =
            spell(&reads(mate), |n, l, q| format!("@{n}/{} x{mate}\n{l}\n+\n{q}\n", mate + 1));
        sandbox.write(&format!("{mate}.gz"), [gzip, bgzf][mate](numbered.as_bytes()));
    }
    sandbox.succeed("map ref.fa 1.fq 2.fq --report all -o mapped.bam");
    for reads in ["both.fq --interleaved", "both.bam", "0.gz 1.gz", "mapped.bam"] {
        assert_eq!(sandbox.sam(&format!("map ref.fa {reads}")), expected, "{reads}");
    }
    assert!(sandbox.succeed("map ref.fa both.fq").1.contains("--interleaved"));

    sandbox.write("sra.fq", "@SRR1.7.1\nAC\n+\nII\n@SRR1.7.2\nGT\n+\nII\n");
    assert!(
        sandbox
            .records("map ref.fa sra.fq --interleaved")
            .iter()
            .all(|line| field(line, 0) == "SRR1.7")
    );
}

#[test]
fn long_archives_are_decompressed_ahead_in_order() {
    let sandbox = Sandbox::new();
    let plain: String = (0..9000).map(|i| format!("@r{i} {i:0>99}\nN\n+\nI\n")).collect();
    let expected = sandbox.write("reads", &plain).sam("map ref.fa reads -t 1");
    for pack in [gzip, bgzf] {
        let packed = pack(plain.as_bytes());
        assert!(sandbox.write("reads", &packed).sam("map ref.fa reads -t 17") == expected);
        sandbox
            .write("reads", &packed[..packed.len() - 100])
            .refuse("map ref.fa reads -t 17 -o out", &["cut short"]);
    }
}

#[test]
fn fasta_reads_have_no_qualities() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "reads.fa",
        spell(&reads(0), |name, letters, _| format!(">{name}\n{}", wrap(letters))),
    );
    let (found, expected) =
        (sandbox.records("map ref.fa reads.fa"), sandbox.records("map ref.fa 1.fq"));
    assert_eq!(found.len(), PAIRS);
    for (found, expected) in found.iter().zip(&expected) {
        assert!(
            [0, 1, 2, 3, 5, 9].iter().all(|&i| field(found, i) == field(expected, i))
                && field(found, 10) == "*"
        );
    }
}

#[test]
fn phred64_gets_a_warning_and_a_flag() {
    let sandbox = Sandbox::new();
    let shift = |qualities: &str| {
        qualities.bytes().map(|quality| char::from(quality + 31)).collect::<String>()
    };
    sandbox.write("old.fq", spell(&reads(0), |n, l, q| format!("@{n}\n{l}\n+\n{}\n", shift(q))));
    assert!(sandbox.succeed("map ref.fa old.fq").1.contains("--phred64"));
    let clean = sandbox.succeed("map ref.fa 1.fq --quiet");
    assert_eq!(
        (sandbox.succeed("map ref.fa old.fq --phred64 --quiet"), clean.1.is_empty()),
        (clean, true)
    );
    sandbox.refuse("map ref.fa 1.fq --phred64 -o out", &["1.fq, record 1", "Phred+64"]);
}

#[test]
fn empty_things() {
    let sandbox = Sandbox::new();
    sandbox.write("odd.fq", "@none\n\n+\n\n@unknown\nNNNN\n+\nIIII\n");
    let unmapped =
        ["none\t4\t*\t0\t0\t*\t*\t0\t0\t*\t*", "unknown\t4\t*\t0\t0\t*\t*\t0\t0\tNNNN\tIIII"];
    assert_eq!(sandbox.records("map ref.fa odd.fq"), unmapped);

    let header =
        ["@HD\tVN:1.6\tSO:unsorted\tGO:query", "@SQ\tSN:one\tLN:2000", "@SQ\tSN:two\tLN:2000"];
    for bytes in [Vec::new(), b"\n".into(), gzip(b""), bam(&[], &[4])] {
        assert_eq!(sandbox.write("empty", bytes).sam("map ref.fa empty"), header);
        assert_eq!(sandbox.sam("map ref.fa empty empty"), header);
    }

    let (sam, messages) =
        sandbox.write("gap.fa", format!(">void\n{}", reference())).succeed("map gap.fa 1.fq");
    assert_eq!(sam, sandbox.sam("map ref.fa 1.fq"));
    assert!(messages.contains("warning: gap.fa: skipped the empty sequence \"void\""));
}

#[test]
fn many_contigs() {
    const CONTIGS: usize = 70_000;
    let (sandbox, last) = (Sandbox::new(), dna(9, 40));
    let mut contigs: String =
        (1..CONTIGS).map(|i| format!(">c{i}\n{}\n", dna(i as u64, 3))).collect();
    contigs += &format!(">last\n{last}\n");
    let sam = sandbox
        .write("many.fa", contigs)
        .write("read.fa", format!(">r\n{last}"))
        .sam("map many.fa read.fa");
    assert_eq!((sam.len(), field(&sam[CONTIGS + 1], 2)), (CONTIGS + 2, "last"));
}
