// SPDX-License-Identifier: GPL-2.0

//! The program itself, as far as it gets without the driver.

use crate::LISTING;
use std::{
    io::Write,
    process::{Command, Stdio},
};

/// Returns the exit status, standard output and standard error.
fn run(arguments: &[&str], input: &str) -> (i32, String, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_v4l2-clone"));
    command
        .args(arguments)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    child
        .stdin
        .take()
        .unwrap()
        .write_all(input.as_bytes())
        .unwrap();
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (
        output.status.code().unwrap(),
        text(output.stdout),
        text(output.stderr),
    )
}

#[test]
fn a_dry_run_prints_the_listing() {
    for arguments in [&["--dry-run"][..], &["-n", "-"], &["-n", "/dev/stdin"]] {
        assert_eq!(
            run(arguments, LISTING),
            (0, LISTING.to_owned(), String::new())
        );
    }
}

#[test]
fn warnings_go_to_standard_error() {
    let (status, stdout, stderr) = run(&["-n"], &LISTING.replace(" step=3", " step=0"));
    assert_eq!((status, stdout), (0, LISTING.replace(" step=3", " step=0")));
    assert_eq!(
        stderr,
        "v4l2-clone: warning: line 4: brightness: step is 0; cloned as it is\n"
    );
}

#[test]
fn failures_name_their_cause() {
    for (arguments, status, cause) in [
        (&[][..], 1, "standard input: no control"),
        (
            &["missing\x1b[2J.txt"],
            1,
            "missing\\u{1b}[2J.txt: No such file",
        ),
        (&["/"], 1, "/: Is a directory"),
        (
            &["--from", "/dev/null"],
            1,
            "/dev/null: cannot list its controls",
        ),
        (&["--remove", "/dev/null"], 1, "/dev/null is not a clone"),
        (&["--frobnicate"], 2, "--frobnicate"),
        (&["--remove"], 2, "missing argument"),
        (&["--part", "0"], 2, "zero"),
        (
            &["--fail-write", "gain=EWHAT"],
            2,
            "--fail-write: \"EWHAT\" is not an error",
        ),
        (
            &["--fail-query", "gain=EIO@inactive"],
            2,
            "not a number from 1 up",
        ),
        (&["--slow", "gain=10001"], 2, "up to 10000"),
        (&["--absent", "G_FOO"], 2, "not an ioctl"),
        (&["a", "b"], 2, "one FILE"),
        (&["--dry-run", "--remove-all"], 2, "no other argument"),
    ] {
        let (found, stdout, stderr) = run(arguments, "");
        assert_eq!((found, &stdout[..]), (status, ""), "{stderr}");
        assert!(stderr.contains(cause), "{stderr}");
    }
}

#[test]
fn faults_are_checked_against_the_camera() {
    let arguments = [
        "-n",
        "--busy",
        "Lens Heater",
        "--fail-read",
        "0x00980900=5@2",
    ];
    let faults = "Fault: --busy lens_heater\nFault: --fail-read brightness=EIO@2\n";
    assert_eq!(run(&arguments, LISTING).1, format!("{LISTING}{faults}"));
    for (option, argument, cause) in [
        ("--busy", "gain", "not a control of this camera"),
        ("--follow", "lens_heater=interval", "only an integer"),
        ("--follow", "brightness=brightness", "cannot follow itself"),
        ("--follow", "brightness=owner_name", "no number to follow"),
    ] {
        let (status, _, stderr) = run(&["-n", option, argument], LISTING);
        assert!(status == 1 && stderr.contains(cause), "{stderr}");
    }
}
