// SPDX-License-Identifier: GPL-2.0

//! Ioctl numbers.

#![allow(missing_docs)]

use crate::{
    Buffer, Capability, Control, Errno, Event, EventSubscription, ExportBuffer, ExtControls,
    FmtDesc, Format, FrameIntervalEnum, FrameSizeEnum, QueryCtrl, QueryExtCtrl, QueryMenu,
    RequestBuffers, Result, StreamParm,
};
use std::{
    marker::PhantomData,
    os::fd::{AsRawFd, BorrowedFd},
};

/// An ioctl whose argument is a `T` that holds no pointer, so that any value is safe to pass.
///
/// The other ioctls are plain numbers.
#[derive(Clone, Copy)]
pub struct Command<T>(u32, PhantomData<T>);

impl<T> Command<T> {
    pub(crate) const fn video(direction: u32, index: u32) -> Self {
        Self(number::<T>(direction, b'V', index), PhantomData)
    }

    /// The number, for [`Device::call_raw`](crate::Device::call_raw).
    pub const fn number(&self) -> u32 {
        self.0
    }
}

const NONE: u32 = 0;
const IN: u32 = 1;
const OUT: u32 = 2;
pub(crate) const BOTH: u32 = IN | OUT;

const fn number<T>(direction: u32, group: u8, index: u32) -> u32 {
    (direction << 30) | ((size_of::<T>() as u32) << 16) | ((group as u32) << 8) | index
}

pub const VIDIOC_QUERYCAP: Command<Capability> = Command::video(OUT, 0);
pub const VIDIOC_ENUM_FMT: Command<FmtDesc> = Command::video(BOTH, 2);
pub const VIDIOC_G_FMT: Command<Format> = Command::video(BOTH, 4);
pub const VIDIOC_S_FMT: Command<Format> = Command::video(BOTH, 5);
pub const VIDIOC_REQBUFS: Command<RequestBuffers> = Command::video(BOTH, 8);
pub const VIDIOC_QUERYBUF: u32 = number::<Buffer>(BOTH, b'V', 9);
pub const VIDIOC_QBUF: u32 = number::<Buffer>(BOTH, b'V', 15);
pub const VIDIOC_PREPARE_BUF: u32 = number::<Buffer>(BOTH, b'V', 93);
pub const VIDIOC_EXPBUF: Command<ExportBuffer> = Command::video(BOTH, 16);
pub const VIDIOC_DQBUF: u32 = number::<Buffer>(BOTH, b'V', 17);
pub const VIDIOC_STREAMON: Command<u32> = Command::video(IN, 18);
pub const VIDIOC_STREAMOFF: Command<u32> = Command::video(IN, 19);
pub const VIDIOC_G_PARM: Command<StreamParm> = Command::video(BOTH, 21);
pub const VIDIOC_S_PARM: Command<StreamParm> = Command::video(BOTH, 22);
pub const VIDIOC_G_CTRL: Command<Control> = Command::video(BOTH, 27);
pub const VIDIOC_S_CTRL: Command<Control> = Command::video(BOTH, 28);
pub const VIDIOC_QUERYCTRL: Command<QueryCtrl> = Command::video(BOTH, 36);
pub const VIDIOC_QUERYMENU: Command<QueryMenu> = Command::video(BOTH, 37);
pub const VIDIOC_G_PRIORITY: Command<u32> = Command::video(OUT, 67);
pub const VIDIOC_S_PRIORITY: Command<u32> = Command::video(IN, 68);
pub const VIDIOC_LOG_STATUS: Command<()> = Command::video(NONE, 70);
pub const VIDIOC_G_EXT_CTRLS: u32 = number::<ExtControls>(BOTH, b'V', 71);
pub const VIDIOC_S_EXT_CTRLS: u32 = number::<ExtControls>(BOTH, b'V', 72);
pub const VIDIOC_TRY_EXT_CTRLS: u32 = number::<ExtControls>(BOTH, b'V', 73);
pub const VIDIOC_ENUM_FRAMESIZES: Command<FrameSizeEnum> = Command::video(BOTH, 74);
pub const VIDIOC_ENUM_FRAMEINTERVALS: Command<FrameIntervalEnum> = Command::video(BOTH, 75);
pub const VIDIOC_DQEVENT: Command<Event> = Command::video(OUT, 89);
pub const VIDIOC_SUBSCRIBE_EVENT: Command<EventSubscription> = Command::video(IN, 90);
pub const VIDIOC_UNSUBSCRIBE_EVENT: Command<EventSubscription> = Command::video(IN, 91);
pub const VIDIOC_QUERY_EXT_CTRL: Command<QueryExtCtrl> = Command::video(BOTH, 103);

pub const MEDIA_IOC_REQUEST_ALLOC: u32 = number::<i32>(OUT, b'|', 0x05);
pub const MEDIA_REQUEST_IOC_QUEUE: u32 = number::<()>(NONE, b'|', 0x80);
pub const MEDIA_REQUEST_IOC_REINIT: u32 = number::<()>(NONE, b'|', 0x81);

/// The `ioctl` system call.
///
/// # Safety
///
/// Each byte that `command` writes through `argument`, or through pointers found there, must be
/// the caller's to write, or else not mapped writable.
#[inline]
pub unsafe fn ioctl<T>(fd: BorrowedFd<'_>, command: u32, argument: *mut T) -> Result {
    // SAFETY: The caller vouches for what the kernel writes.
    match unsafe { libc::ioctl(fd.as_raw_fd(), command as _, argument) } {
        -1 => Err(Errno::last()),
        _ => Ok(()),
    }
}
