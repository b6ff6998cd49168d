// SPDX-License-Identifier: GPL-2.0

//! `VIDIOC_G_EXT_CTRLS`, `VIDIOC_TRY_EXT_CTRLS` and `VIDIOC_S_EXT_CTRLS`.

use core::mem::{offset_of, MaybeUninit};

use kernel::{prelude::*, transmute, uaccess::UserSlice};

use super::{copy_in, copy_out, trace, G_EXT_CTRLS, S_EXT_CTRLS, TRY_EXT_CTRLS};
use crate::{
    ctrl_handler::{Batch, Item, Mode, Payloads, SMALL_BATCH},
    sys::{
        bindings::{v4l2_ext_control, v4l2_ext_controls},
        uapi,
    },
    v4l2::file::{File, RequestAccess},
};

static_assert!(size_of::<Item>() == size_of::<v4l2_ext_control>());
static_assert!(offset_of!(Item, id) == offset_of!(v4l2_ext_control, id));
static_assert!(offset_of!(Item, size) == offset_of!(v4l2_ext_control, size));
static_assert!(offset_of!(Item, value) == offset_of!(v4l2_ext_control, __bindgen_anon_1));

// SAFETY: The struct has only integers and a raw pointer, which are valid with any bytes.
unsafe impl transmute::FromBytes for v4l2_ext_controls {}

/// `struct v4l2_ext_controls` of a 32-bit caller, which no header declares.
pub(super) type CompatHeader = [u32; 6];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Operation {
    Get,
    Try,
    Set,
}

/// `struct v4l2_ext_controls` of any caller.
#[derive(Clone, Copy)]
struct Header {
    which: u32,
    count: u32,
    error_index: u32,
    request_fd: i32,
    items: UserPtr,
    payloads: &'static dyn Payloads,
}

impl Header {
    #[inline(always)]
    fn read(arg: UserPtr) -> Result<Self> {
        let header: v4l2_ext_controls = copy_in(arg)?;
        Ok(Self {
            // SAFETY: Both fields of the union are a `u32`.
            which: unsafe { header.__bindgen_anon_1.which },
            count: header.count,
            error_index: header.error_idx,
            request_fd: header.request_fd,
            items: UserPtr::from_ptr(header.controls.cast()),
            payloads: &UserMemory::<false>,
        })
    }

    fn read_compat(arg: UserPtr) -> Result<Self> {
        let [which, count, error_index, request_fd, _reserved, items]: CompatHeader = copy_in(arg)?;
        Ok(Self {
            which,
            count,
            error_index,
            request_fd: request_fd as i32,
            items: UserPtr::from_addr(items as usize),
            payloads: &UserMemory::<true>,
        })
    }
}

struct UserMemory<const COMPAT: bool>;

impl<const COMPAT: bool> UserMemory<COMPAT> {
    fn payload(item: &Item, size: usize) -> UserSlice {
        let address = if COMPAT {
            item.value
                .first_chunk()
                .map(|bytes| u32::from_ne_bytes(*bytes) as usize)
        } else {
            item.value.first_chunk().copied().map(usize::from_ne_bytes)
        };
        UserSlice::new(UserPtr::from_addr(address.unwrap_or(0)), size)
    }
}

impl<const COMPAT: bool> Payloads for UserMemory<COMPAT> {
    fn read(&self, item: &Item, size: usize, bytes: &mut KVVec<u8>) -> Result {
        Self::payload(item, size).read_all(bytes, GFP_KERNEL_ACCOUNT)
    }

    fn write(&self, item: &Item, bytes: &[u8]) -> Result {
        Self::payload(item, bytes.len()).writer().write_slice(bytes)
    }
}

// Reading has a copy of `serve` to itself, free of the branches and the stack of writing.
#[inline(never)]
pub(super) fn get(file: &File, arg: UserPtr) -> Result {
    serve(file, arg, Header::read(arg)?, Operation::Get)
}

#[inline(never)]
pub(super) fn set(file: &File, arg: UserPtr, operation: Operation) -> Result {
    serve_any(file, arg, &Header::read(arg)?, operation)
}

pub(super) fn serve_compat(file: &File, arg: UserPtr, operation: Operation) -> Result {
    serve_any(file, arg, &Header::read_compat(arg)?, operation)
}

#[inline(never)]
fn serve_any(file: &File, arg: UserPtr, header: &Header, operation: Operation) -> Result {
    serve(file, arg, *header, operation)
}

#[inline(always)]
fn serve(file: &File, arg: UserPtr, header: Header, operation: Operation) -> Result {
    if header.count > uapi::V4L2_CID_MAX_CTRLS {
        return Err(EINVAL);
    }
    let count = header.count as usize;
    let mut stack = [MaybeUninit::uninit(); SMALL_BATCH];
    // Not an empty vector, which calls the allocator when it is dropped.
    let mut heap;
    let room = match stack.get_mut(..count) {
        Some(room) => room,
        None => {
            heap = KVVec::with_capacity(count, GFP_KERNEL_ACCOUNT)?;
            heap.spare_capacity_mut().get_mut(..count).ok_or(ENOMEM)?
        }
    };
    let mut batch = Batch {
        which: header.which,
        error_index: header.error_index,
        items: read_items(header.items, room)?,
        payloads: header.payloads,
    };

    let outcome = run(file, &mut batch, header.request_fd, operation);
    let cmd = match operation {
        Operation::Get => G_EXT_CTRLS,
        Operation::Try => TRY_EXT_CTRLS,
        Operation::Set => S_EXT_CTRLS,
    };
    trace::call(file, cmd, outcome.err(), || {
        trace::BatchCall(&batch, header.request_fd)
    });
    if outcome.is_err_and(|error| super::public_error(error) == ENOTTY) {
        return Err(ENOTTY);
    }

    // A failure too has results: the index at fault, and the size that a payload needs.
    let items = batch.items.as_bytes();
    let items_copied = match count {
        0 => Ok(()),
        _ => UserSlice::new(header.items, items.len())
            .writer()
            .write_slice(items),
    };
    // These come first in both layouts, and the other fields never change.
    copy_out(arg, &[batch.which, header.count, batch.error_index])?;
    items_copied.and(outcome)
}

#[inline(always)]
fn read_items(from: UserPtr, room: &mut [MaybeUninit<Item>]) -> Result<&mut [Item]> {
    if room.is_empty() {
        return Ok(&mut []);
    }
    let (start, count, size) = (room.as_mut_ptr(), room.len(), size_of_val(room));
    // SAFETY: These are the `size` bytes of `room`, which is borrowed mutably and may hold anything.
    let bytes = unsafe { core::slice::from_raw_parts_mut(start.cast(), size) };
    UserSlice::new(from, size).reader().read_raw(bytes)?;
    // SAFETY: `read_raw` has initialised all of `room`, and `Item` is `FromBytes`.
    Ok(unsafe { core::slice::from_raw_parts_mut(start.cast(), count) })
}

#[inline(always)]
fn run(file: &File, batch: &mut Batch<'_>, request_fd: i32, operation: Operation) -> Result {
    if operation == Operation::Set {
        file.check_priority()?;
    }
    if batch.is_for_request() {
        return run_in_request(file, batch, request_fd, operation);
    }
    match operation.mode(file) {
        None => file.handler().get_batch(batch, None),
        Some(mode) => file.handler().set_batch(batch, mode, None),
    }
}

#[inline(never)]
fn run_in_request(file: &File, batch: &mut Batch<'_>, fd: i32, operation: Operation) -> Result {
    batch.blame_none();
    let access = match operation {
        Operation::Get => RequestAccess::Get,
        Operation::Try => RequestAccess::Try,
        Operation::Set => RequestAccess::Set,
    };
    let request = file.request(fd, access)?;
    let values = request.values();
    match operation.mode(file) {
        None => values.handler().get_batch(batch, Some(values)),
        Some(mode) => values.handler().set_batch(batch, mode, Some(values)),
    }
}

impl Operation {
    #[inline(always)]
    fn mode(self, file: &File) -> Option<Mode> {
        match self {
            Self::Get => None,
            Self::Try => Some(Mode::Try),
            Self::Set => Some(Mode::Set(file.id())),
        }
    }
}
