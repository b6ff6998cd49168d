// SPDX-License-Identifier: GPL-2.0

//! The private controls and the commands of `test_sensor`, for the module and for its tests.

const BASE: u32 = 0x0098_1900;

/// What most commands act on.
pub(crate) const TARGET: u32 = BASE;
pub(crate) const GRID: u32 = BASE + 1;
pub(crate) const LABEL: u32 = BASE + 2;
/// Read-only: the frames so far, set by the thread that makes them.
pub(crate) const FRAMES: u32 = BASE + 3;
/// A button that adds one to a plain field of the state, slowly. So does each frame.
pub(crate) const ADD: u32 = BASE + 4;
/// Volatile: that field.
pub(crate) const TOTAL: u32 = BASE + 5;
/// Private to the sensor's handler.
pub(crate) const SECRET: u32 = BASE + 6;
/// A command and its argument, for the sensor to run inside this control's callback.
pub(crate) const INSIDE: u32 = BASE + 7;
/// The same on the bridge, which runs it outside any callback of the sensor.
pub(crate) const OUTSIDE: u32 = BASE + 8;
/// Each file of the third node has its own.
pub(crate) const QUALITY: u32 = BASE + 9;

/// Logs the values of [`TARGET`], [`GRID`], [`LABEL`] and [`TOTAL`].
pub(crate) const GET: i32 = 1;
pub(crate) const SET: i32 = 2;
/// Sets [`LABEL`] and the cells of [`GRID`].
pub(crate) const SET_PAYLOADS: i32 = 3;
pub(crate) const ACTIVATE: i32 = 4;
pub(crate) const GRAB: i32 = 5;
/// Gives [`TARGET`] a new maximum.
pub(crate) const LIMIT: i32 = 6;
/// Gives [`GRID`] that many rows.
pub(crate) const RESHAPE: i32 = 7;
/// Ends the bridge's watch on [`TARGET`].
pub(crate) const UNWATCH: i32 = 8;
