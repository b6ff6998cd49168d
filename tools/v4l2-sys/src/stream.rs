// SPDX-License-Identifier: GPL-2.0

//! Streaming from a capture device.

use crate::{
    uapi_structs, Device, Errno, Padding64, Request, Result, BUF_FLAG_REQUEST_FD,
    BUF_TYPE_VIDEO_CAPTURE, MEMORY_DMABUF, MEMORY_MMAP, MEMORY_USERPTR, VIDIOC_DQBUF,
    VIDIOC_EXPBUF, VIDIOC_PREPARE_BUF, VIDIOC_QBUF, VIDIOC_QUERYBUF, VIDIOC_REQBUFS,
    VIDIOC_STREAMOFF, VIDIOC_STREAMON,
};
use std::{
    os::fd::{AsFd, AsRawFd, BorrowedFd, FromRawFd, OwnedFd},
    ptr,
};

uapi_structs! {
    /// `struct v4l2_requestbuffers`
    RequestBuffers(20, 20) {
        pub count: u32,
        pub type_: u32,
        pub memory: u32,
        pub capabilities: u32,
        pub flags: u8,
        pub reserved: [u8; 3],
    }

    /// `struct v4l2_buffer`, with 64-bit time.
    Buffer(88, 76) {
        pub index: u32,
        pub type_: u32,
        pub bytesused: u32,
        pub flags: u32,
        pub field: u32,
        pub padding: Padding64,
        /// Seconds and microseconds.
        pub timestamp: [i64; 2],
        pub timecode: [u32; 4],
        pub sequence: u32,
        pub memory: u32,
        /// The union: an offset, an address or a file descriptor.
        pub m: usize,
        pub length: u32,
        pub reserved2: u32,
        pub request_fd: i32,
        pub tail_padding: Padding64,
    }

    /// `struct v4l2_exportbuffer`
    ExportBuffer(64, 64) {
        pub type_: u32,
        pub index: u32,
        pub plane: u32,
        pub flags: u32,
        pub fd: i32,
        pub reserved: [u32; 11],
    }
}

impl Buffer {
    fn capture(memory: u32, index: u32) -> Self {
        Self {
            index,
            memory,
            type_: BUF_TYPE_VIDEO_CAPTURE,
            ..Default::default()
        }
    }

    fn user_pointer(index: u32, memory: &Mapping) -> Self {
        Self {
            m: memory.address,
            length: memory.length.try_into().unwrap_or(u32::MAX),
            ..Self::capture(MEMORY_USERPTR, index)
        }
    }
}

/// Memory that a device may write to at any time. It is copied, never borrowed.
#[derive(Debug)]
pub struct Mapping {
    address: usize,
    length: usize,
}

impl Mapping {
    /// Zeroed pages.
    pub fn anonymous(length: usize) -> Result<Self> {
        Self::new(length, libc::MAP_PRIVATE | libc::MAP_ANONYMOUS, -1, 0)
    }

    /// A part of a node or of a dma-buf.
    pub fn shared(fd: BorrowedFd<'_>, offset: u32, length: usize) -> Result<Self> {
        Self::new(length, libc::MAP_SHARED, fd.as_raw_fd(), offset)
    }

    fn new(length: usize, flags: i32, fd: i32, offset: u32) -> Result<Self> {
        let access = libc::PROT_READ | libc::PROT_WRITE;
        // SAFETY: The kernel chooses addresses that are not in use.
        match unsafe { libc::mmap64(ptr::null_mut(), length, access, flags, fd, offset.into()) } {
            libc::MAP_FAILED => Err(Errno::last()),
            address => Ok(Self {
                address: address as usize,
                length,
            }),
        }
    }

    /// The address and the length, for a user pointer.
    pub fn extent(&self) -> (usize, usize) {
        (self.address, self.length)
    }

    /// Copies as much of `bytes` to the start as fits.
    pub fn fill_from(&self, bytes: &[u8]) {
        let count = bytes.len().min(self.length);
        // SAFETY: Both sides have `count` bytes and are separate, and no reference to ours exists.
        unsafe { ptr::copy_nonoverlapping(bytes.as_ptr(), self.address as _, count) };
    }

    /// A copy of the contents.
    pub fn to_vec(&self) -> Vec<u8> {
        let mut copy = vec![0; self.length];
        // SAFETY: Both sides have `length` bytes and are separate; any byte is a valid `u8`.
        unsafe { ptr::copy_nonoverlapping(self.address as _, copy.as_mut_ptr(), self.length) };
        copy
    }
}

impl Drop for Mapping {
    fn drop(&mut self) {
        // SAFETY: `self` owns these pages, and no reference to them exists.
        unsafe { libc::munmap(self.address as _, self.length) };
    }
}

impl Device {
    /// `VIDIOC_REQBUFS`
    pub fn request_buffers(&self, memory: u32, count: u32) -> Result<RequestBuffers> {
        let request = RequestBuffers {
            count,
            memory,
            type_: BUF_TYPE_VIDEO_CAPTURE,
            ..Default::default()
        };
        self.exchange(VIDIOC_REQBUFS, request)
    }

    /// `VIDIOC_QUERYBUF`
    pub fn query_buffer(&self, index: u32) -> Result<Buffer> {
        self.buffer_call(VIDIOC_QUERYBUF, Buffer::capture(MEMORY_MMAP, index))
    }

    /// Maps one of the driver's buffers.
    pub fn map_buffer(&self, index: u32) -> Result<Mapping> {
        let buffer = self.query_buffer(index)?;
        Mapping::shared(self.as_fd(), buffer.m as u32, buffer.length as usize)
    }

    /// `VIDIOC_EXPBUF`
    pub fn export_buffer(&self, index: u32) -> Result<OwnedFd> {
        let export = ExportBuffer {
            index,
            type_: BUF_TYPE_VIDEO_CAPTURE,
            flags: (libc::O_RDWR | libc::O_CLOEXEC) as u32,
            ..Default::default()
        };
        let fd = self.exchange(VIDIOC_EXPBUF, export)?.fd;
        // SAFETY: The call has just made this descriptor, for us alone.
        Ok(unsafe { OwnedFd::from_raw_fd(fd) })
    }

    /// Queues one of the driver's buffers.
    pub fn queue(&self, index: u32) -> Result<Buffer> {
        self.buffer_call(VIDIOC_QBUF, Buffer::capture(MEMORY_MMAP, index))
    }

    /// Adds one of the driver's buffers to `request`.
    pub fn queue_in(&self, index: u32, request: &Request) -> Result<Buffer> {
        let mut buffer = Buffer::capture(MEMORY_MMAP, index);
        buffer.flags = BUF_FLAG_REQUEST_FD;
        buffer.request_fd = request.as_raw_fd();
        self.buffer_call(VIDIOC_QBUF, buffer)
    }

    /// Queues the caller's memory.
    pub fn queue_userptr(&self, index: u32, memory: &Mapping) -> Result<Buffer> {
        self.buffer_call(VIDIOC_QBUF, Buffer::user_pointer(index, memory))
    }

    /// `VIDIOC_PREPARE_BUF` of the caller's memory.
    pub fn prepare_userptr(&self, index: u32, memory: &Mapping) -> Result<Buffer> {
        self.buffer_call(VIDIOC_PREPARE_BUF, Buffer::user_pointer(index, memory))
    }

    /// Queues a dma-buf.
    pub fn queue_dmabuf(&self, index: u32, dmabuf: BorrowedFd<'_>) -> Result<Buffer> {
        let mut buffer = Buffer::capture(MEMORY_DMABUF, index);
        buffer.m = dmabuf.as_raw_fd() as usize;
        self.buffer_call(VIDIOC_QBUF, buffer)
    }

    /// `VIDIOC_DQBUF`
    pub fn dequeue(&self, memory: u32) -> Result<Buffer> {
        self.buffer_call(VIDIOC_DQBUF, Buffer::capture(memory, 0))
    }

    fn buffer_call(&self, command: u32, mut buffer: Buffer) -> Result<Buffer> {
        // SAFETY: A single-planar call writes to `buffer` alone. A user pointer names the pages
        // of a `Mapping`, which the kernel pins, so it never writes to what replaces them.
        unsafe { self.call_raw(command, &mut buffer) }.map(|()| buffer)
    }

    /// `VIDIOC_STREAMON`
    pub fn stream_on(&self) -> Result {
        self.call(VIDIOC_STREAMON, &mut { BUF_TYPE_VIDEO_CAPTURE })
    }

    /// `VIDIOC_STREAMOFF`
    pub fn stream_off(&self) -> Result {
        self.call(VIDIOC_STREAMOFF, &mut { BUF_TYPE_VIDEO_CAPTURE })
    }
}
