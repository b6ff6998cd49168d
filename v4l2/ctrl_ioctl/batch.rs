// SPDX-License-Identifier: GPL-2.0

//! `VIDIOC_G_EXT_CTRLS`, `VIDIOC_TRY_EXT_CTRLS` and `VIDIOC_S_EXT_CTRLS`.

use core::mem::{offset_of, MaybeUninit};

use kernel::prelude::*;

use super::{copy_in, trace, G_EXT_CTRLS, S_EXT_CTRLS, TRY_EXT_CTRLS};
use crate::{
    ctrl_handler::ops::{Batch, Item, Mode, Payloads, SMALL_BATCH},
    sys::{
        bindings::{self, v4l2_ext_control, v4l2_ext_controls},
        room::Room,
        uapi,
    },
    v4l2::{media::RequestAccess, node::Client},
};

static_assert!(size_of::<Item>() == size_of::<v4l2_ext_control>());
static_assert!(offset_of!(Item, id) == offset_of!(v4l2_ext_control, id));
static_assert!(offset_of!(Item, size) == offset_of!(v4l2_ext_control, size));
static_assert!(offset_of!(Item, value) == offset_of!(v4l2_ext_control, __bindgen_anon_1));

/// `struct v4l2_ext_controls` of a 32-bit caller, which no header declares.
pub(super) type CompatHeader = [u32; 6];

/// `struct v4l2_ext_controls` of any caller.
#[derive(Clone, Copy)]
struct Header {
    which: u32,
    count: u32,
    error_index: u32,
    request_fd: i32,
    items: UserPtr,
}

impl Header {
    #[inline]
    fn read(arg: UserPtr) -> Result<Self> {
        let mut header = v4l2_ext_controls::default();
        // SAFETY: `header` is writable, and the function checks the user's address.
        if unsafe { bindings::get_user_ext_controls(&mut header, arg.as_const_ptr().cast()) } != 0 {
            return Err(EFAULT);
        }
        Ok(Self {
            // SAFETY: Both fields of the union are a `u32`.
            which: unsafe { header.__bindgen_anon_1.which },
            count: header.count,
            error_index: header.error_idx,
            request_fd: header.request_fd,
            items: UserPtr::from_ptr(header.controls.cast()),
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
        })
    }
}

#[derive(Clone, Copy)]
struct UserMemory {
    is_compat: bool,
}

impl UserMemory {
    fn address(self, item: &Item) -> UserPtr {
        let address = if self.is_compat {
            let [narrow, _]: [u32; 2] = zerocopy::transmute!(item.value);
            narrow as usize
        } else {
            let [address, ..]: [usize; 8 / size_of::<usize>()] = zerocopy::transmute!(item.value);
            address
        };
        UserPtr::from_addr(address)
    }
}

impl Payloads for UserMemory {
    fn read(self, item: &Item, bytes: &mut [u8]) -> Result {
        // SAFETY: `bytes` is writable, and holds initialised bytes whatever the copy does.
        unsafe { copy_from_user(bytes.as_mut_ptr().cast(), self.address(item), bytes.len()) }
    }

    fn write(self, item: &Item, bytes: &[u8]) -> Result {
        copy_to_user(self.address(item), bytes)
    }

    fn confirm(self, item: &Item, bytes: &[u8]) -> Result {
        let to = self.address(item).as_mut_ptr().cast();
        // SAFETY: `bytes` is readable, and the function checks the user's address.
        match unsafe { bindings::put_user_each_page(to, bytes.as_ptr(), bytes.len()) } {
            0 => Ok(()),
            _ => Err(EFAULT),
        }
    }
}

/// `UserSlice` does the same, but not inline.
///
/// # Safety
///
/// `size` bytes at `to` must be writable.
#[inline]
unsafe fn copy_from_user(to: *mut c_void, from: UserPtr, size: usize) -> Result {
    // SAFETY: The caller vouches for `to`, and the function checks the user's address.
    let missing = unsafe { bindings::copy_from_user(to, from.as_const_ptr(), size) };
    (missing == 0).then_some(()).ok_or(EFAULT)
}

#[inline]
fn copy_to_user(to: UserPtr, bytes: &[u8]) -> Result {
    // SAFETY: `bytes` is readable, and the function checks the user's address.
    let missing =
        unsafe { bindings::copy_to_user(to.as_mut_ptr(), bytes.as_ptr().cast(), bytes.len()) };
    (missing == 0).then_some(()).ok_or(EFAULT)
}

// Reading and writing each have a copy of `serve`, free of the other's branches and stack.
#[inline(never)]
pub(super) fn get(file: &Client, arg: UserPtr, is_compat: bool) -> Result {
    serve(file, arg, is_compat, RequestAccess::Get)
}

#[inline(never)]
pub(super) fn set(file: &Client, arg: UserPtr, is_compat: bool, is_try: bool) -> Result {
    let access = match is_try {
        true => RequestAccess::Try,
        false => RequestAccess::Set,
    };
    serve(file, arg, is_compat, access)
}

#[inline(always)]
fn serve(file: &Client, arg: UserPtr, is_compat: bool, access: RequestAccess) -> Result {
    let header = match is_compat {
        true => Header::read_compat(arg)?,
        false => Header::read(arg)?,
    };
    if header.count > uapi::V4L2_CID_MAX_CTRLS {
        return Err(EINVAL);
    }
    let count = header.count as usize;
    let mut stack = [MaybeUninit::uninit(); SMALL_BATCH];
    let mut room = Room::new(&mut stack);
    let mut batch = Batch {
        which: header.which,
        error_index: header.error_index,
        items: read_items(header.items, room.take(count)?)?,
        payloads: UserMemory { is_compat },
    };

    let outcome = run(file, &mut batch, header.request_fd, access);
    let Batch {
        which,
        error_index,
        items,
        ..
    } = batch;
    let cmd = match access {
        RequestAccess::Get => G_EXT_CTRLS,
        RequestAccess::Try => TRY_EXT_CTRLS,
        RequestAccess::Set => S_EXT_CTRLS,
    };
    trace::call(file, cmd, outcome.err(), || trace::BatchCall {
        which,
        error_index,
        request_fd: header.request_fd,
        items,
    });
    // A call that starts again must find its arguments as they were.
    if let Err(error @ (ENOTTY | ERESTARTSYS)) = outcome.map_err(super::public_error) {
        return Err(error);
    }

    // A failure too has results: the index at fault, and the size that a payload needs.
    let items_copied = copy_to_user(header.items, items.as_bytes());
    let to = arg.as_mut_ptr().cast();
    // SAFETY: The function checks the user's address.
    if unsafe { bindings::put_user_ext_controls(to, which, header.count, error_index) } != 0 {
        return Err(EFAULT);
    }
    items_copied.and(outcome)
}

#[inline]
fn read_items(from: UserPtr, room: &mut [MaybeUninit<Item>]) -> Result<&mut [Item]> {
    let (start, count, size) = (room.as_mut_ptr(), room.len(), size_of_val(room));
    // SAFETY: These are the `size` bytes of `room`, which is borrowed mutably and may hold anything.
    unsafe { copy_from_user(start.cast(), from, size) }?;
    // SAFETY: The copy has initialised all of `room`, and `Item` is `FromBytes`.
    Ok(unsafe { core::slice::from_raw_parts_mut(start.cast(), count) })
}

#[inline(always)]
fn run(
    file: &Client,
    batch: &mut Batch<'_, UserMemory>,
    request_fd: i32,
    access: RequestAccess,
) -> Result {
    let mode = match access {
        RequestAccess::Get => None,
        RequestAccess::Try => Some(Mode::Try),
        RequestAccess::Set => file.check_priority().map(|()| Some(Mode::Set(file.id())))?,
    };
    let mut request = None;
    if batch.is_for_request() {
        let file = file.file_for_request(request_fd)?;
        batch.blame_none();
        request = Some(file.request(request_fd, access)?);
    }
    // A request gives out only the values of the file's own handler.
    batch.run(file.handler(), request.as_ref().map(|it| it.values()), mode)
}
