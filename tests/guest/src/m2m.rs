// SPDX-License-Identifier: GPL-2.0

//! An application of a memory-to-memory node, single-planar or multi-planar.

use crate::PATIENCE;
use std::{
    ops::Deref,
    os::fd::{AsFd, AsRawFd, FromRawFd, OwnedFd},
};
use v4l2_sys::*;

pub use Side::{Capture, Output};

/// `V4L2_BUF_FLAG_QUEUED`
pub const QUEUED: u32 = 0x2;
/// `V4L2_BUF_FLAG_M2M_HOLD_CAPTURE_BUF`
pub const HOLD: u32 = 0x200;

/// `V4L2_CID_STATELESS_H264_SPS`
pub const H264_SPS: u32 = 0x00a4_0902;
/// `V4L2_CID_STATELESS_H264_DECODE_PARAMS`
pub const H264_DECODE_PARAMS: u32 = 0x00a4_0907;
/// `V4L2_CID_STATELESS_FWHT_PARAMS`
pub const FWHT_PARAMS: u32 = 0x00a4_0964;

const CAP_VIDEO_M2M_MPLANE: u32 = 0x4000;
const VIDIOC_DECODER_CMD: u32 = 0xc048_5660;
const DEC_CMD_FLUSH: u32 = 4;

/// One of the two queues.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// The application fills its buffers.
    Output,
    /// The driver fills its buffers.
    Capture,
}

/// A format, as the driver has chosen it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct Picture {
    pub fourcc: [u8; 4],
    pub size: (u32, u32),
    /// The bytes of each plane.
    pub planes: Vec<u32>,
}

/// `struct v4l2_plane`
#[derive(Clone, Copy, Default)]
#[repr(C)]
struct Plane {
    bytesused: u32,
    length: u32,
    m: usize,
    data_offset: u32,
    reserved: [u32; 11],
}

/// What a buffer is queued with.
#[derive(Clone, Copy, Default)]
#[allow(missing_docs)]
pub struct Submission<'a> {
    pub index: u32,
    /// Of the first plane. Zero stands for all of it.
    pub bytes_used: u32,
    pub data_offset: u32,
    pub microseconds: u32,
    pub flags: u32,
    pub request: Option<&'a Request>,
    /// The kind of imported memory, its address or descriptor, and its length.
    pub import: Option<(u32, usize, u32)>,
}

/// What the driver says of a buffer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct Status {
    pub index: u32,
    pub flags: u32,
    pub sequence: u32,
    pub microseconds: i64,
    pub bytes_used: u32,
}

impl Status {
    /// Whether it has `V4L2_BUF_FLAG_ERROR`.
    pub fn is_error(&self) -> bool {
        self.flags & BUF_FLAG_ERROR != 0
    }
}

/// An open file, which never blocks in `VIDIOC_DQBUF`.
pub struct Client {
    device: Device,
    is_multi_planar: bool,
}

impl Deref for Client {
    type Target = Device;

    fn deref(&self) -> &Device {
        &self.device
    }
}

impl Client {
    /// Opens a node.
    pub fn open(path: &str) -> Result<Self> {
        let device = Device::open_nonblocking(path)?;
        Ok(Self {
            is_multi_planar: device.capability()?.device_caps & CAP_VIDEO_M2M_MPLANE != 0,
            device,
        })
    }

    /// Opens a node, sets its formats, and starts both queues with `count` buffers.
    pub fn streaming(
        path: &str,
        [output, capture]: [&[u8; 4]; 2],
        size: (u32, u32),
        count: u32,
    ) -> Result<Self> {
        let client = Self::open(path)?;
        client.set_format(Output, output, size)?;
        client.set_format(Capture, capture, size)?;
        for side in [Output, Capture] {
            client.request_buffers(side, MEMORY_MMAP, count)?;
            client.start(side)?;
        }
        Ok(client)
    }

    /// The `V4L2_BUF_TYPE_*` of a queue.
    pub fn buffer_type(&self, side: Side) -> u32 {
        1 + u32::from(side == Output) + 8 * u32::from(self.is_multi_planar)
    }

    /// `VIDIOC_ENUM_FMT`
    pub fn formats(&self, side: Side) -> Vec<[u8; 4]> {
        let at = |index| FmtDesc {
            index,
            type_: self.buffer_type(side),
            ..Default::default()
        };
        let found = (0..).map_while(|index| self.exchange(VIDIOC_ENUM_FMT, at(index)).ok());
        found.map(|found| found.pixelformat.to_le_bytes()).collect()
    }

    /// `VIDIOC_G_FMT`
    pub fn format(&self, side: Side) -> Result<Picture> {
        self.format_call(VIDIOC_G_FMT, side, PixFormat::default())
    }

    /// `VIDIOC_S_FMT`
    pub fn set_format(&self, side: Side, fourcc: &[u8; 4], size: (u32, u32)) -> Result<Picture> {
        // The two kinds of format begin alike.
        let pix = PixFormat {
            width: size.0,
            height: size.1,
            pixelformat: u32::from_le_bytes(*fourcc),
            ..Default::default()
        };
        self.format_call(VIDIOC_S_FMT, side, pix)
    }

    fn format_call(&self, command: Command<Format>, side: Side, pix: PixFormat) -> Result<Picture> {
        let wish = Format {
            type_: self.buffer_type(side),
            pix,
            ..Default::default()
        };
        let format = self.exchange(command, wish)?;
        let bytes = [format.pix.as_bytes(), &format.rest].concat();
        let plane = |index: usize| u32::read_from_prefix(&bytes[20 + 20 * index..]).unwrap().0;
        Ok(Picture {
            fourcc: format.pix.pixelformat.to_le_bytes(),
            size: (format.pix.width, format.pix.height),
            planes: match self.is_multi_planar {
                true => (0..bytes[180].into()).map(plane).collect(),
                false => vec![format.pix.sizeimage],
            },
        })
    }

    /// `VIDIOC_REQBUFS`. Returns the number of buffers.
    pub fn request_buffers(&self, side: Side, memory: u32, count: u32) -> Result<u32> {
        let wish = RequestBuffers {
            count,
            memory,
            type_: self.buffer_type(side),
            ..Default::default()
        };
        Ok(self.exchange(VIDIOC_REQBUFS, wish)?.count)
    }

    /// `VIDIOC_STREAMON`
    pub fn start(&self, side: Side) -> Result {
        self.call(VIDIOC_STREAMON, &mut self.buffer_type(side))
    }

    /// `VIDIOC_STREAMOFF`
    pub fn stop(&self, side: Side) -> Result {
        self.call(VIDIOC_STREAMOFF, &mut self.buffer_type(side))
    }

    /// `V4L2_DEC_CMD_FLUSH`
    pub fn flush(&self) -> Result {
        let mut command = [0; 18];
        command[0] = DEC_CMD_FLUSH;
        // SAFETY: The command writes no more than its argument.
        unsafe { self.call_raw(VIDIOC_DECODER_CMD, &mut command) }
    }

    fn buffer_call(
        &self,
        command: u32,
        side: Side,
        with: Submission<'_>,
    ) -> Result<(Status, [Plane; 4])> {
        let (memory, m, length) = with.import.unwrap_or((MEMORY_MMAP, 0, 0));
        let mut planes = [Plane::default(); 4];
        (planes[0].m, planes[0].length) = (m, length);
        (planes[0].bytesused, planes[0].data_offset) = (with.bytes_used, with.data_offset);
        let mut buffer = Buffer {
            index: with.index,
            type_: self.buffer_type(side),
            bytesused: with.bytes_used,
            flags: with.flags | with.request.map_or(0, |_| BUF_FLAG_REQUEST_FD),
            timestamp: [0, with.microseconds.into()],
            request_fd: with.request.map_or(0, Request::as_raw_fd),
            memory,
            m,
            length,
            ..Default::default()
        };
        if self.is_multi_planar {
            (buffer.m, buffer.length) = (planes.as_mut_ptr() as usize, 4);
        }
        // SAFETY: The call writes to `buffer` and `planes`. The kernel pins imported pages, so it
        // never writes to what replaces them.
        unsafe { self.call_raw(command, &mut buffer) }?;
        if !self.is_multi_planar {
            (planes[0].m, planes[0].length) = (buffer.m, buffer.length);
            planes[0].bytesused = buffer.bytesused;
        }
        let status = Status {
            index: buffer.index,
            flags: buffer.flags,
            sequence: buffer.sequence,
            microseconds: buffer.timestamp[0] * 1_000_000 + buffer.timestamp[1],
            bytes_used: planes[0].bytesused,
        };
        Ok((status, planes))
    }

    fn query_planes(&self, side: Side, index: u32) -> Result<(Status, [Plane; 4])> {
        let with = Submission {
            index,
            ..Default::default()
        };
        self.buffer_call(VIDIOC_QUERYBUF, side, with)
    }

    /// `VIDIOC_QUERYBUF`
    pub fn status(&self, side: Side, index: u32) -> Result<Status> {
        Ok(self.query_planes(side, index)?.0)
    }

    /// Maps a plane of one of the driver's buffers.
    pub fn map(&self, side: Side, index: u32, plane: usize) -> Result<Mapping> {
        let plane = self.query_planes(side, index)?.1[plane];
        Mapping::shared(self.as_fd(), plane.m as u32, plane.length as usize)
    }

    /// `VIDIOC_EXPBUF` of a first plane.
    pub fn export(&self, side: Side, index: u32) -> Result<OwnedFd> {
        let export = ExportBuffer {
            index,
            type_: self.buffer_type(side),
            flags: (libc::O_RDWR | libc::O_CLOEXEC) as u32,
            ..Default::default()
        };
        let fd = self.exchange(VIDIOC_EXPBUF, export)?.fd;
        // SAFETY: The call has just made this descriptor, for us alone.
        Ok(unsafe { OwnedFd::from_raw_fd(fd) })
    }

    /// `VIDIOC_QBUF`
    pub fn submit(&self, side: Side, with: Submission<'_>) -> Result<Status> {
        Ok(self.buffer_call(VIDIOC_QBUF, side, with)?.0)
    }

    /// Queues one of the driver's buffers, with nothing else.
    pub fn queue(&self, side: Side, index: u32) -> Result<Status> {
        let with = Submission {
            index,
            ..Default::default()
        };
        self.submit(side, with)
    }

    /// Sets `controls` in the request of an output buffer, adds that buffer, and queues the request.
    pub fn submit_request(&self, with: Submission<'_>, controls: &mut [Entry]) -> Result {
        let request = with.request.expect("the buffer has no request");
        if !controls.is_empty() {
            self.set_ext(request.values(), controls)?;
        }
        self.submit(Output, with)?;
        request.queue()
    }

    /// `VIDIOC_DQBUF`
    pub fn try_dequeue(&self, side: Side) -> Result<Status> {
        Ok(self
            .buffer_call(VIDIOC_DQBUF, side, Submission::default())?
            .0)
    }

    /// Waits for a buffer, and dequeues it.
    pub fn dequeue(&self, side: Side) -> Result<Status> {
        self.poll(if side == Output { POLLOUT } else { POLLIN }, PATIENCE)?;
        self.try_dequeue(side)
    }

    /// Reads a control that has a payload.
    pub fn payload(&self, which: Which, id: u32) -> Result<Vec<u8>> {
        Ok(self
            .get_any(which, &self.query_ext(id)?)?
            .returned()
            .to_vec())
    }
}

/// Opens the media node of a video node.
#[track_caller]
pub fn media_of(node: &str) -> Media {
    let media = Media::path_of(node).and_then(Media::open);
    media.expect("cannot open the media node")
}

/// The parameters of an H.264 picture that has nothing but a number.
pub fn h264_picture(frame_num: u16) -> Entry {
    let mut bytes = [0u8; 560];
    bytes[514..516].copy_from_slice(&frame_num.to_ne_bytes());
    Entry::payload(H264_DECODE_PARAMS, &bytes)
}

/// What `rust_vdec` shows of one job.
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct Record {
    pub file: u32,
    pub nanoseconds: u64,
    /// The codec, the kind of frame, its size, and its references.
    pub summary: Vec<String>,
    /// Each control's ID, and its bytes in hexadecimal.
    pub controls: Vec<(u32, String)>,
}

/// Reads the history of `rust_vdec`.
pub fn history() -> Vec<Record> {
    let text = std::fs::read_to_string("/sys/kernel/debug/rust_vdec/history");
    let mut records = Vec::<Record>::new();
    for line in text.expect("cannot read the history").lines() {
        match line.split_whitespace().collect::<Vec<_>>()[..] {
            ["file", file, "timestamp", nanoseconds, ref summary @ ..] => records.push(Record {
                file: file.parse().unwrap(),
                nanoseconds: nanoseconds.parse().unwrap(),
                summary: summary.iter().map(|&word| word.to_owned()).collect(),
                controls: Vec::new(),
            }),
            [_, id, bytes] => {
                let id = u32::from_str_radix(&id[2..], 16).unwrap();
                records
                    .last_mut()
                    .unwrap()
                    .controls
                    .push((id, bytes.into()));
            }
            _ => panic!("the history has the line {line:?}"),
        }
    }
    records
}

/// Bytes as the history shows them.
pub fn hexadecimal(bytes: &[u8]) -> String {
    let nibbles = bytes.iter().flat_map(|byte| [byte >> 4, byte & 0xf]);
    let digits = nibbles.filter_map(|nibble| char::from_digit(nibble.into(), 16));
    digits.collect()
}
