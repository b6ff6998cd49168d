// SPDX-License-Identifier: GPL-2.0

//! One of the two nodes: making a call, and collecting all that it shows.

use std::{
    os::fd::{AsFd, AsRawFd},
    path::PathBuf,
    time::Duration,
};

use guest_tests::wait_until;
use v4l2_sys::*;

use super::{
    arena::{Arena, Image},
    call::{Call, Kind, RequestFd, FILES, REQUESTS},
};
use crate::{protocol::Record, NodeKind, Twin};

/// All that a call showed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Outcome {
    /// What it returned.
    pub result: Result,
    /// All memory that it could reach, afterwards.
    pub bytes: Vec<u8>,
    /// What the driver logged meanwhile.
    pub log: Result<Vec<Record>>,
}

/// A node with its open files and requests. The order of the fields is that of closing.
pub(super) struct Side {
    requests: Vec<Request>,
    pub(super) files: Vec<Device>,
    /// Missing for a sub-device, which has no requests either.
    media: Option<Media>,
    node: PathBuf,
    is_streaming: bool,
    /// Missing for the node of a real driver.
    pub(super) twin: Option<Twin>,
}

impl Side {
    pub(super) fn open(node: PathBuf, twin: Option<Twin>, kind: NodeKind) -> Result<Self> {
        let media = (kind == NodeKind::Video).then(|| Media::open(Media::path_of(&node)?));
        let media = media.transpose()?;
        Ok(Self {
            requests: (0..REQUESTS)
                .filter_map(|_| media.as_ref().map(Media::request))
                .collect::<Result<_>>()?,
            files: (0..FILES)
                .map(|_| Device::open_nonblocking(&node))
                .collect::<Result<_>>()?,
            media,
            node,
            is_streaming: false,
            twin,
        })
    }

    pub(super) fn twin(&self) -> Result<&Twin> {
        self.twin.as_ref().ok_or(ENOTTY)
    }

    /// `image` is the arena's for this call, if it takes one.
    pub(super) fn call(&mut self, call: &Call, arena: &mut Arena, image: &Image) -> Outcome {
        let mut bytes = Vec::new();
        let result = match call {
            Call::Plain(file, kind, _) => self.ioctl(*file, *kind, None, arena, image, &mut bytes),
            Call::Extended(file, batch) => self.ioctl(
                *file,
                batch.kind,
                Some(batch.request),
                arena,
                image,
                &mut bytes,
            ),
            Call::File(file, kind) => self.on_file(*file, *kind, &mut bytes),
            Call::Request(request, kind) => self.on_request(*request, *kind, &mut bytes),
            Call::Queue(kind) => self.on_queue(*kind, &mut bytes),
            Call::Driver(op) => self.twin().and_then(|twin| twin.perform(*op)),
            Call::Rules(rules) => self.twin().and_then(|twin| twin.set_rules(rules)),
            Call::Remove => self.twin().and_then(Twin::remove_node),
        };
        if result.is_ok() {
            self.settle(call);
        }
        let log = self.twin.as_mut().map_or(Ok(Vec::new()), Twin::take_log);
        Outcome { result, bytes, log }
    }

    /// Waits for the buffers that `call` has handed to a twin. Where a `Driver` completes one that
    /// has a request, a worker does the rest.
    fn settle(&mut self, call: &Call) {
        match call {
            Call::Queue(Kind::StreamOn) => self.is_streaming = true,
            Call::Queue(Kind::StreamOff) | Call::File(0, Kind::Reopen) => self.is_streaming = false,
            Call::Request(_, Kind::QueueRequest) => (),
            _ => return,
        }
        if !self.is_streaming || self.twin.is_none() {
            return;
        }
        let owner = &self.files[0];
        let is_queued = |index| {
            let buffer = owner.query_buffer(index);
            buffer.is_ok_and(|buffer| buffer.flags & BUF_FLAG_QUEUED != 0)
        };
        wait_until("the buffers are done", || {
            !(0..REQUESTS as u32).any(is_queued)
        });
        // This takes the lock under which a buffer that is done leaves its request.
        let _ = owner.poll(POLLIN, Duration::ZERO);
    }

    fn ioctl(
        &self,
        file: usize,
        kind: Kind,
        request: Option<RequestFd>,
        arena: &mut Arena,
        image: &Image,
        bytes: &mut Vec<u8>,
    ) -> Result {
        // The descriptor differs between the nodes, so it is mixed in and out again.
        let mix_request = |memory: &mut [u8]| {
            let fd = match request {
                None => return,
                Some(RequestFd::Own(request)) => {
                    self.requests.get(request).map_or(0, Request::as_raw_fd)
                }
                Some(RequestFd::Other(number)) => number,
            };
            let field = memory[image.request_fd()].iter_mut();
            field
                .zip(fd.to_ne_bytes())
                .for_each(|(byte, fd)| *byte ^= fd);
        };
        let memory = arena.tail(image.bytes.len());
        memory.copy_from_slice(&image.bytes);
        mix_request(memory);
        // SAFETY: Every pointer of an image leads into the arena, which nothing borrows now, or to
        // memory that cannot be written.
        let result =
            unsafe { self.files[file].call_raw(kind.command(), image.argument as *mut u8) };
        bytes.extend_from_slice(arena.tail(image.bytes.len()));
        mix_request(bytes);
        result
    }

    fn on_file(&mut self, file: usize, kind: Kind, bytes: &mut Vec<u8>) -> Result {
        match kind {
            Kind::Reopen => self.files[file] = Device::open_nonblocking(&self.node)?,
            Kind::Poll => bytes.extend(self.files[file].poll(POLLPRI, Duration::ZERO)?.as_bytes()),
            _ => {
                let event = self.files[file].dequeue_event()?;
                bytes.extend(
                    Event {
                        timestamp: [0; 2],
                        ..event
                    }
                    .as_bytes(),
                );
            }
        }
        Ok(())
    }

    fn on_request(&mut self, index: usize, kind: Kind, bytes: &mut Vec<u8>) -> Result {
        let media = self.media.as_ref().ok_or(ENOTTY)?;
        let request = &self.requests[index];
        match kind {
            Kind::RenewRequest => self.requests[index] = media.request()?,
            Kind::ReinitRequest => request.reinit()?,
            Kind::QueueRequest => request.queue()?,
            Kind::QueueBuffer => self.files[0].queue_in(index as u32, request).map(drop)?,
            _ => bytes.extend(poll(request.as_fd(), POLLPRI, Duration::ZERO)?.as_bytes()),
        }
        Ok(())
    }

    fn on_queue(&self, kind: Kind, bytes: &mut Vec<u8>) -> Result {
        let owner = &self.files[0];
        match kind {
            Kind::AllocateBuffers => owner
                .request_buffers(MEMORY_MMAP, REQUESTS as u32)
                .map(drop),
            Kind::StreamOn => owner.stream_on(),
            Kind::StreamOff => owner.stream_off(),
            _ => {
                let buffer = owner.dequeue(MEMORY_MMAP)?;
                bytes.extend([buffer.index, buffer.flags & BUF_FLAG_ERROR].as_bytes());
                Ok(())
            }
        }
    }
}
