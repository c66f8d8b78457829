//! Pipes, devices and signals.

use std::io::{Read, Write};
use std::os::unix::fs::FileTypeExt;
use std::os::unix::process::ExitStatusExt;
use std::process::{Command, Output, Stdio};

use crate::sandbox::{Sandbox, fastq, lines, reads};

/// Runs a script in which `$0` is the binary.
fn bash(sandbox: &Sandbox, script: &str) -> Output {
    let mut command = Command::new("bash");
    command.args(["-ec", script, env!("CARGO_BIN_EXE_doocot")]).current_dir(sandbox.path(""));
    command.output().unwrap()
}

#[test]
fn every_input_and_output_may_be_a_pipe() {
    let sandbox = Sandbox::new();
    let expected = sandbox.sam("map ref.fa 1.fq 2.fq");
    let scripts = [
        "$0 map <(cat ref.fa) <(cat 1.fq) <(gzip < 2.fq)",
        "cat ref.fa | $0 index - -o index; cat 2.fq | $0 map index 1.fq -",
        "$0 map <(cat index) 1.fq 2.fq -o /dev/stdout",
        "gzip < index | $0 map - 1.fq 2.fq",
        "$0 index ref.fa -o /dev/stdout | $0 map - 1.fq 2.fq",
        "mkfifo fifo; cat fifo & $0 map index 1.fq 2.fq -o fifo; wait",
    ];
    for script in scripts {
        assert_eq!(lines(&bash(&sandbox, script).stdout), expected, "{script}");
    }
    assert!(sandbox.path("fifo").metadata().unwrap().file_type().is_fifo());
}

#[test]
fn a_full_disk_is_an_error() {
    let sandbox = Sandbox::new();
    sandbox.refuse("map ref.fa 1.fq -o /dev/full", &["/dev/full", "No space left"]);
    sandbox.refuse("index ref.fa -o /dev/full", &["/dev/full", "No space left"]);

    let before = sandbox.files();
    let output = bash(&sandbox, "trap '' XFSZ; ulimit -f 2; $0 map ref.fa 1.fq -o out.sam");
    assert!(String::from_utf8_lossy(&output.stderr).contains("out.sam: cannot write"));
    assert_eq!((output.status.code(), sandbox.files()), (Some(1), before));
}

#[test]
fn standard_output_may_not_be_an_input() {
    let sandbox = Sandbox::new();
    assert_eq!(bash(&sandbox, "$0 map ref.fa - < 1.fq >> 1.fq").status.code(), Some(1));
    assert_eq!(sandbox.read("1.fq"), fastq(&reads(0)).as_bytes());
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let sandbox = Sandbox::new();
    let mut command =
        sandbox.write("many.fq", fastq(&reads(0)).repeat(200)).command("map ref.fa many.fq");
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn an_interrupt_leaves_no_file() {
    let sandbox = Sandbox::new();
    let before = sandbox.files();
    let runs =
        [(2, "map ref.fa - -o out.bam", "@r\nN\n+\nI\n"), (15, "index - -o index", ">r\nACGTACGT")];
    for (signal, arguments, start) in runs {
        let mut child = sandbox.command(arguments).stdin(Stdio::piped()).spawn().unwrap();
        let mut stdin = child.stdin.take().unwrap();
        // This is more than a pipe holds, so the child is at work once it is written.
        stdin
            .write_all(start.as_bytes())
            .and_then(|()| stdin.write_all(&[b'\n'; 1 << 18]))
            .unwrap();
        assert_ne!(sandbox.files(), before);
        bash(&sandbox, &format!("kill -{signal} {}", child.id()));
        assert_eq!(
            (child.wait().unwrap().signal(), sandbox.files()),
            (Some(signal), before.clone())
        );
    }
}
