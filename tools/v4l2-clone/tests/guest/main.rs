// SPDX-License-Identifier: GPL-2.0

//! Tests of `v4l2-clone` and `rust_vclone` that run in the virtual machine.

mod behaviour;
mod configfs;
mod fidelity;
mod lifetime;
mod support;
