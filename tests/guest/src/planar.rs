// SPDX-License-Identifier: GPL-2.0

//! The multi-planar buffer calls, for a format of two planes.

use std::os::fd::{AsFd, AsRawFd, BorrowedFd, FromRawFd, OwnedFd};
use v4l2_sys::*;

/// `struct v4l2_plane`
#[derive(Clone, Copy, Debug, Default)]
#[repr(C)]
pub struct Plane {
    pub bytes_used: u32,
    length: u32,
    offset: usize,
    rest: [u32; 12],
}

/// A multi-planar node with mapped buffers.
pub struct Planar(pub Device);

impl Planar {
    /// `V4L2_BUF_TYPE_VIDEO_CAPTURE_MPLANE`
    pub const TYPE: u32 = 9;

    /// Allocates three buffers.
    pub fn new(device: Device) -> Self {
        let this = Self(device);
        this.request_buffers(MEMORY_MMAP).unwrap();
        this
    }

    pub fn request_buffers(&self, memory: u32) -> Result {
        let request = RequestBuffers {
            count: 3,
            memory,
            type_: Self::TYPE,
            ..Default::default()
        };
        self.0.exchange(VIDIOC_REQBUFS, request).map(drop)
    }

    /// Queues one DMA buffer as both planes, with these lengths.
    pub fn queue_shared(&self, memory: BorrowedFd<'_>, lengths: [u32; 2]) -> Result {
        let mut planes = lengths.map(|length| Plane {
            length,
            offset: memory.as_raw_fd() as usize,
            ..Default::default()
        });
        let mut buffer = Buffer {
            type_: Self::TYPE,
            memory: MEMORY_DMABUF,
            m: planes.as_mut_ptr() as usize,
            length: 2,
            ..Default::default()
        };
        // SAFETY: The call writes to `buffer` and to the two planes that it names.
        unsafe { self.0.call_raw(VIDIOC_QBUF, &mut buffer) }
    }

    fn call(&self, command: u32, mut buffer: Buffer) -> Result<(Buffer, [Plane; 2])> {
        let mut planes = [Plane::default(); 2];
        (buffer.type_, buffer.memory) = (Self::TYPE, MEMORY_MMAP);
        (buffer.m, buffer.length) = (planes.as_mut_ptr() as usize, 2);
        // SAFETY: The call writes to `buffer` and to the two planes that it names.
        unsafe { self.0.call_raw(command, &mut buffer) }?;
        Ok((buffer, planes))
    }

    pub fn queue(&self, index: u32, request: Option<&Request>) -> Result {
        let buffer = Buffer {
            index,
            flags: request.map_or(0, |_| BUF_FLAG_REQUEST_FD),
            request_fd: request.map_or(0, AsRawFd::as_raw_fd),
            ..Default::default()
        };
        self.call(VIDIOC_QBUF, buffer).map(drop)
    }

    pub fn dequeue(&self) -> Result<(Buffer, [Plane; 2])> {
        self.call(VIDIOC_DQBUF, Buffer::default())
    }

    pub fn map(&self, plane: Plane) -> Mapping {
        Mapping::shared(self.0.as_fd(), plane.offset as u32, plane.length as usize).unwrap()
    }

    /// Exports the first plane of a buffer.
    pub fn export(&self, index: u32) -> OwnedFd {
        let wish = ExportBuffer {
            type_: Self::TYPE,
            index,
            flags: libc::O_RDWR as u32,
            ..Default::default()
        };
        let exported = self.0.exchange(VIDIOC_EXPBUF, wish).unwrap();
        // SAFETY: The call has just opened this descriptor.
        unsafe { OwnedFd::from_raw_fd(exported.fd) }
    }

    pub fn stream_on(&self) -> Result {
        self.0.call(VIDIOC_STREAMON, &mut { Self::TYPE })
    }

    pub fn stream_off(&self) -> Result {
        self.0.call(VIDIOC_STREAMOFF, &mut { Self::TYPE })
    }
}
