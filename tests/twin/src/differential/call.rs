// SPDX-License-Identifier: GPL-2.0

//! The calls that both nodes get, as plain data.

use std::fmt;

use v4l2_sys::*;

use crate::protocol::{Op, Rule};

/// How many files of each node are open. The first owns the buffers.
pub const FILES: usize = 3;
/// How many requests of each node are open, and how many buffers it has.
pub const REQUESTS: usize = 3;

/// Where a pointer leads.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Place {
    /// To ordinary memory.
    #[default]
    Good,
    /// Nowhere.
    Null,
    /// To a page that cannot be read.
    Unmapped,
    /// To memory that cannot be written.
    ReadOnly,
    /// To memory whose last bytes are missing. At most one pointer of a call is like this.
    Cut,
}

/// Memory that a call points to.
#[derive(Clone, Default)]
pub struct Block {
    /// What it holds before the call.
    pub bytes: Vec<u8>,
    /// Where it is.
    pub place: Place,
}

impl Block {
    /// Ordinary memory that holds `value`.
    pub fn of<T: IntoBytes + Immutable + ?Sized>(value: &T) -> Self {
        Self {
            bytes: value.as_bytes().to_vec(),
            place: Place::Good,
        }
    }
}

impl fmt::Debug for Block {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} {:#x} bytes ", self.place, self.bytes.len())?;
        self.bytes
            .iter()
            .take(24)
            .try_for_each(|byte| write!(f, "{byte:02x}"))
    }
}

/// One control of a batch.
#[derive(Clone, Debug, Default)]
pub struct Item {
    /// `id`
    pub id: u32,
    /// `size`
    pub size: u32,
    /// The union. A payload's address replaces as much of it as a pointer takes.
    pub value: i64,
    /// Given for every control that has a payload, with room for its largest value.
    pub payload: Option<Block>,
    /// The size of each element, if the payload is an array of strings.
    pub string_size: Option<usize>,
}

/// What `request_fd` holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RequestFd {
    /// One of the node's requests.
    Own(usize),
    /// A number that is no request.
    Other(i32),
}

/// An extended call.
#[derive(Clone, Debug)]
pub struct Extended {
    /// [`Kind::GetExt`], [`Kind::TryExt`] or [`Kind::SetExt`].
    pub kind: Kind,
    /// `which`
    pub which: u32,
    /// `request_fd`
    pub request: RequestFd,
    /// `count`: the number of items, or more than the kernel takes.
    pub count: u32,
    /// Fills the reserved fields and `error_idx`.
    pub noise: u32,
    /// Where the argument is, and where its array is.
    pub places: [Place; 2],
    /// `controls`
    pub items: Vec<Item>,
}

impl Extended {
    /// A well-formed call on the values in force.
    pub fn new(kind: Kind, items: Vec<Item>) -> Self {
        Self {
            kind,
            which: CTRL_WHICH_CUR_VAL,
            request: RequestFd::Other(0),
            count: items.len() as u32,
            noise: 0,
            places: [Place::Good; 2],
            items,
        }
    }
}

/// Something that an application or the driver does.
#[derive(Clone, Debug)]
pub enum Call {
    /// An ioctl on a file, whose argument holds no pointer.
    Plain(usize, Kind, Block),
    /// An extended call on a file.
    Extended(usize, Extended),
    /// [`Kind::Poll`], [`Kind::Reopen`] or [`Kind::DequeueEvent`] on a file.
    File(usize, Kind),
    /// Something that concerns a request, or its buffer.
    Request(usize, Kind),
    /// Something that concerns the queue.
    Queue(Kind),
    /// The driver acts.
    Driver(Op),
    /// The callbacks get new rules.
    Rules(Vec<Rule>),
    /// The node is unregistered.
    Remove,
}

/// What a [`Call`] is, without its arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[allow(missing_docs)]
pub enum Kind {
    Query,
    QueryExt,
    QueryMenu,
    Get,
    Set,
    GetExt,
    TryExt,
    SetExt,
    Subscribe,
    Unsubscribe,
    DequeueEvent,
    Poll,
    Priority,
    Reopen,
    RenewRequest,
    ReinitRequest,
    QueueRequest,
    PollRequest,
    QueueBuffer,
    AllocateBuffers,
    DequeueBuffer,
    StreamOn,
    StreamOff,
    Driver,
    Rules,
    Remove,
}

impl Kind {
    /// The ioctl of a [`Call::Plain`] or a [`Call::Extended`].
    pub(super) fn command(self) -> u32 {
        match self {
            Self::Query => VIDIOC_QUERYCTRL.number(),
            Self::QueryExt => VIDIOC_QUERY_EXT_CTRL.number(),
            Self::QueryMenu => VIDIOC_QUERYMENU.number(),
            Self::Get => VIDIOC_G_CTRL.number(),
            Self::Set => VIDIOC_S_CTRL.number(),
            Self::GetExt => VIDIOC_G_EXT_CTRLS,
            Self::TryExt => VIDIOC_TRY_EXT_CTRLS,
            Self::SetExt => VIDIOC_S_EXT_CTRLS,
            Self::Subscribe => VIDIOC_SUBSCRIBE_EVENT.number(),
            Self::Unsubscribe => VIDIOC_UNSUBSCRIBE_EVENT.number(),
            Self::Priority => VIDIOC_S_PRIORITY.number(),
            other => panic!("{other:?} takes no argument from the caller"),
        }
    }
}

impl Call {
    /// What this call is.
    pub fn kind(&self) -> Kind {
        match self {
            Self::Plain(_, kind, _) | Self::File(_, kind) => *kind,
            Self::Request(_, kind) | Self::Queue(kind) => *kind,
            Self::Extended(_, batch) => batch.kind,
            Self::Driver(_) => Kind::Driver,
            Self::Rules(_) => Kind::Rules,
            Self::Remove => Kind::Remove,
        }
    }
}
