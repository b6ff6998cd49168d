// SPDX-License-Identifier: GPL-2.0

//! Media devices and their requests.

use crate::{
    ioctl, poll, Result, Which, ENOENT, MEDIA_IOC_REQUEST_ALLOC, MEDIA_REQUEST_IOC_QUEUE,
    MEDIA_REQUEST_IOC_REINIT, POLLPRI,
};
use std::{
    fs::{self, File},
    os::fd::{AsFd, AsRawFd, BorrowedFd, FromRawFd, OwnedFd, RawFd},
    path::{Path, PathBuf},
    ptr,
    time::Duration,
};

/// An open media node.
#[derive(Debug)]
pub struct Media(File);

impl Media {
    /// Opens a node such as `/dev/media0`.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        Ok(Self(File::options().read(true).write(true).open(path)?))
    }

    /// The media node of the device that has the video node `video`.
    pub fn path_of(video: impl AsRef<Path>) -> Result<PathBuf> {
        let name = video.as_ref().file_name().ok_or(ENOENT)?;
        let parent = Path::new("/sys/class/video4linux").join(name);
        for sibling in fs::read_dir(parent.join("device"))? {
            let name = sibling?.file_name();
            if name.as_encoded_bytes().starts_with(b"media") {
                return Ok(Path::new("/dev").join(name));
            }
        }
        Err(ENOENT)
    }

    /// `MEDIA_IOC_REQUEST_ALLOC`
    pub fn request(&self) -> Result<Request> {
        let mut fd: RawFd = -1;
        // SAFETY: The command writes one `int`.
        unsafe { ioctl(self.as_fd(), MEDIA_IOC_REQUEST_ALLOC, &mut fd) }?;
        // SAFETY: The call has just made this descriptor, for us alone.
        Ok(Request(unsafe { OwnedFd::from_raw_fd(fd) }))
    }
}

impl AsFd for Media {
    fn as_fd(&self) -> BorrowedFd<'_> {
        self.0.as_fd()
    }
}

/// A request. Dropping it closes its descriptor.
#[derive(Debug)]
pub struct Request(OwnedFd);

impl Request {
    /// Selects this request's values in an extended call.
    pub fn values(&self) -> Which {
        Which::Request(self.as_raw_fd())
    }

    /// `MEDIA_REQUEST_IOC_QUEUE`
    pub fn queue(&self) -> Result {
        // SAFETY: The command has no argument.
        unsafe { ioctl::<()>(self.as_fd(), MEDIA_REQUEST_IOC_QUEUE, ptr::null_mut()) }
    }

    /// `MEDIA_REQUEST_IOC_REINIT`
    pub fn reinit(&self) -> Result {
        // SAFETY: The command has no argument.
        unsafe { ioctl::<()>(self.as_fd(), MEDIA_REQUEST_IOC_REINIT, ptr::null_mut()) }
    }

    /// Waits up to `timeout`, and tells whether the request is complete.
    pub fn wait(&self, timeout: Duration) -> Result<bool> {
        Ok(poll(self.as_fd(), POLLPRI, timeout)? & POLLPRI != 0)
    }
}

impl AsFd for Request {
    fn as_fd(&self) -> BorrowedFd<'_> {
        self.0.as_fd()
    }
}

impl AsRawFd for Request {
    fn as_raw_fd(&self) -> RawFd {
        self.0.as_raw_fd()
    }
}
