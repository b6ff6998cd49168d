// SPDX-License-Identifier: GPL-2.0

//! The controls of `test_scaler`, for the module and its tests.

/// Added to each sample.
pub(crate) const OFFSET: u32 = 0x0098_f001;
/// What becomes of the file's jobs: one of the values below.
pub(crate) const CONDUCT: u32 = 0x0098_f002;
/// No job of the device ends while this was last set to 1, through whichever file.
pub(crate) const STALL: u32 = 0x0098_f003;
/// How many jobs the device has begun.
pub(crate) const BEGUN: u32 = 0x0098_f004;

/// The interrupt finishes the job.
pub(crate) const FINISH: i32 = 0;
/// The interrupt fails it.
pub(crate) const FAIL: i32 = 1;
/// It is dropped.
pub(crate) const DROP: i32 = 2;
/// It is leaked.
pub(crate) const FORGET: i32 = 3;
/// It is kept beyond its timeout, and tried again during the next job.
pub(crate) const HOARD: i32 = 4;
/// It scales the frame with the timestamp 0, in place of its source.
pub(crate) const REFER: i32 = 5;
