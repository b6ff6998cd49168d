// SPDX-License-Identifier: GPL-2.0

//! The boundary to the kernel's media core.

mod buffer_ioctls;
mod capture;
mod ctrl_ioctl;
mod device;
mod event;
mod file;
mod file_ops;
mod identity;
mod ioctl_ops;
mod media;
mod properties;
pub mod video;

use crate::sys::bindings;
pub(crate) use media::Reaper;

/// Returns whether the current system call comes from a 32-bit program on a 64-bit kernel.
#[inline]
fn in_compat_syscall() -> bool {
    // SAFETY: Only reads the current task.
    unsafe { bindings::in_compat_syscall() }
}
