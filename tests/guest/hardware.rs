// SPDX-License-Identifier: GPL-2.0

//! Drivers that own their buffers: `rust_edu` on QEMU's device, and `test_hardware`.

mod buffers;
mod edu;
mod formats;
#[path = "../modules/hardware/ids.rs"]
mod ids;
mod memory;
mod resources;
mod unplug;

use guest_tests::Board;

/// Binds `test_hardware`, with module parameters such as `"awkward=1"`.
fn board(parameters: &[&str]) -> Board {
    Board::hardware("platform", parameters)
}

/// Not in `resources`, which the soak shares, because the debug kernel reports the leak.
#[test]
fn unbinding_waits_for_callbacks_although_the_driver_has_leaked_everything() {
    resources::unbind_beside_a_callback("platform", &["leak=1"]);
}
