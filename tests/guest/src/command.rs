// SPDX-License-Identifier: GPL-2.0

//! Running other programs.

use std::process::Command;

/// What a program left behind.
#[derive(Debug)]
pub struct Output {
    /// Whether its exit status was zero.
    pub success: bool,
    /// Its standard output.
    pub stdout: String,
    /// Its standard error.
    pub stderr: String,
}

/// Runs a program that may fail.
#[track_caller]
pub fn try_run(program: &str, arguments: &[&str]) -> Output {
    match Command::new(program).args(arguments).output() {
        Ok(output) => Output {
            success: output.status.success(),
            stdout: String::from_utf8_lossy(&output.stdout).into_owned(),
            stderr: String::from_utf8_lossy(&output.stderr).into_owned(),
        },
        Err(error) => panic!("cannot run {program}: {error}"),
    }
}

/// Runs a program that must succeed, and returns its standard output.
#[track_caller]
pub fn run(program: &str, arguments: &[&str]) -> String {
    let Output {
        success,
        stdout,
        stderr,
    } = try_run(program, arguments);
    assert!(success, "{program} {arguments:?} failed:\n{stdout}{stderr}");
    stdout
}

/// Runs v4l2-compliance, which must find no fault of the driver's, and returns its report.
#[track_caller]
pub fn assert_compliant(arguments: &[&str]) -> String {
    let report = run("/guest/compliant", arguments);
    println!("{}", report.trim_end().lines().last().unwrap_or_default());
    report
}
