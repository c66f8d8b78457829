use crate::sandbox::{Sandbox, dna, lines};

#[test]
fn writes_a_line_for_each_run_of_equal_values() {
    let sandbox = Sandbox::new();
    let (shared, gap) = (dna(1, 100), "N".repeat(50));
    let [one, two] = [2, 3].map(|seed| dna(seed, 49));
    sandbox.write("two.fa", format!(">one\n{shared}A{one}\n>two\n{gap}{shared}C{two}\n"));
    let expected = ["one\t0\t71\t0.5", "one\t71\t121\t1", "two\t50\t121\t0.5", "two\t121\t171\t1"];

    let (printed, summary) = sandbox.succeed("mappability two.fa -q 30 -k 0");
    assert_eq!(printed, expected);
    assert!(summary.starts_with("41.32% of the 30-grams are unique"), "{summary}");

    sandbox.succeed("index two.fa -o index");
    sandbox.succeed("mappability index -q 30 -k 0 --distance hamming -t 3 -o out.bedgraph");
    assert_eq!(lines(&sandbox.read("out.bedgraph")), expected);
}

#[test]
fn refuses_bad_limits_and_files() {
    let sandbox = Sandbox::new();
    for limits in ["-q 0 -k 0", "-q 5 -k 5", "-q 5"] {
        assert_eq!(sandbox.run(&format!("mappability ref.fa {limits}")).status.code(), Some(2));
    }
    sandbox.refuse("mappability 1.fq -q 30 -k 1 -o out.bedgraph", &["1.fq"]);
    sandbox.refuse("mappability ref.fa -q 30 -k 1 -o ref.fa", &["ref.fa"]);
    #[cfg(target_os = "linux")]
    sandbox.refuse("mappability ref.fa -q 30 -k 1 -o /dev/full", &["/dev/full"]);
}
