// SPDX-License-Identifier: GPL-2.0

//! An open video node.

use crate::{
    ioctl, text, uapi_structs, Command, Errno, Result, VIDIOC_G_PRIORITY, VIDIOC_LOG_STATUS,
    VIDIOC_QUERYCAP, VIDIOC_S_PRIORITY,
};
use std::{
    fs::File,
    io::Read,
    os::{
        fd::{AsFd, AsRawFd, BorrowedFd},
        unix::fs::OpenOptionsExt,
    },
    path::Path,
    time::Duration,
};

uapi_structs! {
    /// `struct v4l2_capability`
    Capability(104, 104) {
        pub driver: [u8; 16],
        pub card: [u8; 32],
        pub bus_info: [u8; 32],
        pub version: u32,
        pub capabilities: u32,
        pub device_caps: u32,
        pub reserved: [u32; 3],
    }
}

impl Capability {
    /// The driver's name.
    pub fn driver(&self) -> String {
        text(&self.driver)
    }

    /// The device's name.
    pub fn card(&self) -> String {
        text(&self.card)
    }
}

/// An open video node.
#[derive(Debug)]
pub struct Device(File);

impl Device {
    /// Opens a node. Dequeuing a buffer or an event waits for one.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        Self::open_with(path.as_ref(), 0)
    }

    /// Opens a node. Dequeuing a buffer or an event fails if there is none.
    pub fn open_nonblocking(path: impl AsRef<Path>) -> Result<Self> {
        Self::open_with(path.as_ref(), libc::O_NONBLOCK)
    }

    fn open_with(path: &Path, flags: i32) -> Result<Self> {
        let mut options = File::options();
        options.read(true).write(true).custom_flags(flags);
        Ok(Self(options.open(path)?))
    }

    /// Passes `argument` as it is. It keeps what the kernel wrote, also on failure.
    #[inline]
    pub fn call<T>(&self, command: Command<T>, argument: &mut T) -> Result {
        // SAFETY: A `Command<T>` writes at most one `T`, for which any bytes are valid.
        unsafe { ioctl(self.as_fd(), command.number(), argument) }
    }

    /// Like [`Self::call`], by value.
    #[inline]
    pub fn exchange<T>(&self, command: Command<T>, mut argument: T) -> Result<T> {
        self.call(command, &mut argument).map(|()| argument)
    }

    /// Passes any command and any address.
    ///
    /// # Safety
    ///
    /// As for [`ioctl`].
    #[inline]
    pub unsafe fn call_raw<T>(&self, command: u32, argument: *mut T) -> Result {
        // SAFETY: The caller meets the same requirement.
        unsafe { ioctl(self.as_fd(), command, argument) }
    }

    /// `VIDIOC_QUERYCAP`
    pub fn capability(&self) -> Result<Capability> {
        self.exchange(VIDIOC_QUERYCAP, Capability::default())
    }

    /// `VIDIOC_G_PRIORITY`: the highest priority among the node's open files.
    pub fn priority(&self) -> Result<u32> {
        self.exchange(VIDIOC_G_PRIORITY, 0)
    }

    /// `VIDIOC_S_PRIORITY`
    pub fn set_priority(&self, mut priority: u32) -> Result {
        self.call(VIDIOC_S_PRIORITY, &mut priority)
    }

    /// `VIDIOC_LOG_STATUS`
    pub fn log_status(&self) -> Result {
        self.call(VIDIOC_LOG_STATUS, &mut ())
    }

    /// Captures with `read()`, and returns the number of bytes.
    pub fn read(&self, frame: &mut [u8]) -> Result<usize> {
        Ok((&self.0).read(frame)?)
    }

    /// See [`poll`].
    pub fn poll(&self, events: i16, timeout: Duration) -> Result<i16> {
        poll(self.as_fd(), events, timeout)
    }
}

impl AsFd for Device {
    #[inline]
    fn as_fd(&self) -> BorrowedFd<'_> {
        self.0.as_fd()
    }
}

/// Waits for one of `events` and returns those that hold: none if `timeout` passed first.
pub fn poll(fd: BorrowedFd<'_>, events: i16, timeout: Duration) -> Result<i16> {
    let mut entry = libc::pollfd {
        fd: fd.as_raw_fd(),
        events,
        revents: 0,
    };
    let milliseconds = timeout.as_millis().try_into().unwrap_or(i32::MAX);
    // SAFETY: `entry` is the one element that the call is told of.
    match unsafe { libc::poll(&mut entry, 1, milliseconds) } {
        -1 => Err(Errno::last()),
        _ => Ok(entry.revents),
    }
}
