// SPDX-License-Identifier: GPL-2.0

//! Support for the tests that run in the virtual machine.
//!
//! These functions panic, with the reason, when they cannot do their job.

mod command;
mod kernel_log;
mod module;
mod node;
mod wait;

pub use command::{assert_compliant, run, try_run, Output};
pub use kernel_log::KernelLog;
pub use module::Module;
pub use node::{control_named, node_of, nodes_of};
pub use wait::{wait_until, PATIENCE};
