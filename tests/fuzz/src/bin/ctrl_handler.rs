// SPDX-License-Identifier: GPL-2.0

//! Arbitrary tables, drivers and calls for `ctrl_handler/`.

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    host_tests::fuzz::run(data);
});
