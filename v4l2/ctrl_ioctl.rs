// SPDX-License-Identifier: GPL-2.0

//! The eight control ioctls: copying their arguments in and out.
//!
//! They bypass `video_ioctl2`, whose route for drivers without a C handler cannot answer as the C
//! framework does. `v4l2_ioctl` has checked that the device is still registered.
//!
//! C header: [`include/uapi/linux/videodev2.h`](srctree/include/uapi/linux/videodev2.h)

mod batch;
mod query;
mod single;
mod trace;

use kernel::{
    ioctl::_IOWR,
    prelude::*,
    transmute::{AsBytes, FromBytes},
    uaccess::UserSlice,
};

use super::node::Client;
use crate::sys::bindings;
use batch::CompatHeader;

const VIDEO: u32 = b'V' as u32;

const G_CTRL: u32 = _IOWR::<bindings::v4l2_control>(VIDEO, 27);
const S_CTRL: u32 = _IOWR::<bindings::v4l2_control>(VIDEO, 28);
const QUERYCTRL: u32 = _IOWR::<bindings::v4l2_queryctrl>(VIDEO, 36);
const QUERYMENU: u32 = _IOWR::<bindings::v4l2_querymenu>(VIDEO, 37);
const G_EXT_CTRLS: u32 = _IOWR::<bindings::v4l2_ext_controls>(VIDEO, 71);
const S_EXT_CTRLS: u32 = _IOWR::<bindings::v4l2_ext_controls>(VIDEO, 72);
const TRY_EXT_CTRLS: u32 = _IOWR::<bindings::v4l2_ext_controls>(VIDEO, 73);
const QUERY_EXT_CTRL: u32 = _IOWR::<bindings::v4l2_query_ext_ctrl>(VIDEO, 103);

const G_EXT_CTRLS32: u32 = _IOWR::<CompatHeader>(VIDEO, 71);
const S_EXT_CTRLS32: u32 = _IOWR::<CompatHeader>(VIDEO, 72);
const TRY_EXT_CTRLS32: u32 = _IOWR::<CompatHeader>(VIDEO, 73);

/// Serves `cmd` if it is a control ioctl with the native layout.
#[inline(always)]
pub(super) fn serve(file: &Client, cmd: u32, arg: usize) -> Option<Result> {
    let arg = UserPtr::from_addr(arg);
    Some(match cmd {
        G_CTRL => single::get(file, arg),
        S_CTRL => single::set(file, arg),
        QUERYCTRL => query::control(file, arg),
        QUERY_EXT_CTRL => query::extended_control(file, arg),
        QUERYMENU => query::menu(file, arg),
        G_EXT_CTRLS => batch::get(file, arg, false),
        S_EXT_CTRLS => batch::set(file, arg, false, false),
        TRY_EXT_CTRLS => batch::set(file, arg, false, true),
        _ => return None,
    })
}

/// Serves `cmd` if it is an extended call of a 32-bit program; the others have the native layout.
pub(super) fn serve_compat(file: &Client, cmd: u32, arg: usize) -> Option<Result> {
    let arg = UserPtr::from_addr(arg);
    Some(match cmd {
        G_EXT_CTRLS32 if in_compat_syscall() => batch::get(file, arg, true),
        S_EXT_CTRLS32 if in_compat_syscall() => batch::set(file, arg, true, false),
        TRY_EXT_CTRLS32 if in_compat_syscall() => batch::set(file, arg, true, true),
        _ => return None,
    })
}

/// Returns whether the current system call comes from a 32-bit program on a 64-bit kernel.
#[inline]
fn in_compat_syscall() -> bool {
    // SAFETY: Only reads the current task.
    unsafe { bindings::in_compat_syscall() }
}

/// Reads up to eight bytes with `get_user`, which is cheaper than a copy.
macro_rules! get_user {
    ($name:ident, $type:ty) => {
        #[inline]
        fn $name(from: UserPtr) -> Result<$type> {
            let mut value = 0;
            // SAFETY: `value` is writable, and the function checks the user's address.
            match unsafe { bindings::$name(&mut value, from.as_const_ptr().cast()) } {
                0 => Ok(value),
                _ => Err(EFAULT),
            }
        }
    };
}

get_user!(get_user_u32, u32);
get_user!(get_user_u64, u64);

#[inline]
fn put_user_u64(to: UserPtr, value: u64) -> Result {
    // SAFETY: The function checks the user's address.
    match unsafe { bindings::put_user_u64(value, to.as_mut_ptr().cast()) } {
        0 => Ok(()),
        _ => Err(EFAULT),
    }
}

#[inline]
fn copy_in<T: FromBytes>(from: UserPtr) -> Result<T> {
    UserSlice::new(from, size_of::<T>()).reader().read()
}

#[inline]
fn copy_out<T: AsBytes>(to: UserPtr, value: &T) -> Result {
    UserSlice::new(to, size_of::<T>()).writer().write(value)
}

/// Turns a callback's "no such ioctl", which is internal to the kernel, into the public one.
#[inline]
fn public_error(error: Error) -> Error {
    if error == ENOIOCTLCMD {
        ENOTTY
    } else {
        error
    }
}
