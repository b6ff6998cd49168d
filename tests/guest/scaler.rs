// SPDX-License-Identifier: GPL-2.0

//! The memory-to-memory API under `test_scaler`, whose jobs end in an interrupt.

mod jobs;

use guest_tests::{assert_compliant, by_length, Board};
use v4l2_sys::Media;

#[test]
fn it_is_compliant() {
    let shapes: &[&[&str]] = &[&["multi_planar=1"], &[]];
    for parameters in by_length(&shapes[..1], shapes) {
        let board = Board::with_parameters("test_scaler", parameters, &[]);
        let media = Media::path_of(board.node()).unwrap();
        let report = assert_compliant(&["-m", media.to_str().unwrap(), "--streaming=5"]);
        for test in ["Scaling", "Requests", "MMAP (select, REQBUFS)"] {
            let line = format!("test {test}: OK\n");
            assert!(report.contains(&line), "{test} did not run:\n{report}");
        }
    }
}
