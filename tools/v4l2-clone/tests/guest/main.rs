// SPDX-License-Identifier: GPL-2.0

//! Tests of `v4l2-clone` and `rust_vclone` that run in the virtual machine.

mod behaviour;
mod configfs;
mod faults;
mod fidelity;
mod formats;
mod lifetime;
mod recipes;
mod subdevice;
mod support;
