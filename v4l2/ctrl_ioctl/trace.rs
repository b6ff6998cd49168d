// SPDX-License-Identifier: GPL-2.0

//! The log of calls that `dev_debug` in sysfs turns on, in the format of the media core's.

use kernel::{fmt, pr_cont, prelude::*};

use crate::{
    ctrl_handler::ops::{Item, Printable},
    sys::bindings,
    v4l2::node::Client,
};

const ENABLED: u32 = bindings::V4L2_DEV_DEBUG_IOCTL | bindings::V4L2_DEV_DEBUG_IOCTL_ARG;

#[inline]
pub(super) fn call<A: fmt::Display>(
    file: &Client,
    cmd: u32,
    error: Option<Error>,
    arguments: impl FnOnce() -> A,
) {
    if file.dev_debug() & ENABLED != 0 {
        log(file, cmd, error, &arguments());
    }
}

/// Logs a query that found nothing, and returns `error`.
#[cold]
pub(super) fn refusal(file: &Client, cmd: u32, error: Error, id: u32) -> Error {
    call(file, cmd, Some(error), || Unanswered(id));
    error
}

#[cold]
fn log(file: &Client, cmd: u32, error: Option<Error>, arguments: &dyn fmt::Display) {
    // SAFETY: The name is a C string, and the function takes any command.
    unsafe { bindings::v4l_printk_ioctl(file.node_name().as_char_ptr(), cmd) };
    if let Some(error) = error {
        pr_cont!(": error {}", error.to_errno());
    }
    if file.dev_debug() & bindings::V4L2_DEV_DEBUG_IOCTL_ARG != 0 {
        pr_cont!(": {}", arguments);
    }
    pr_cont!("\n");
}

impl fmt::Display for bindings::v4l2_control {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "id={:#x}, value={}", self.id, self.value)
    }
}

/// Formats the fields that the two query structs share.
macro_rules! write_query {
    ($f:ident, $query:ident) => {
        write!(
            $f,
            "id={:#x}, type={}, name={}, min/max={}/{}, step={}, default={}, flags={:#010x}",
            $query.id,
            $query.type_,
            Printable(&$query.name),
            $query.minimum,
            $query.maximum,
            $query.step,
            $query.default_value,
            $query.flags,
        )
    };
}

impl fmt::Display for bindings::v4l2_queryctrl {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_query!(f, self)
    }
}

impl fmt::Display for bindings::v4l2_query_ext_ctrl {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_query!(f, self)?;
        let [a, b, c, d] = self.dims;
        write!(f, ", elem_size={}, elems={}", self.elem_size, self.elems)?;
        write!(f, ", nr_of_dims={}, dims={a},{b},{c},{d}", self.nr_of_dims)
    }
}

struct Unanswered(u32);

impl fmt::Display for Unanswered {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "id={:#x}", self.0)
    }
}

pub(super) struct MenuQuery {
    pub(super) id: u32,
    pub(super) index: u32,
}

impl fmt::Display for MenuQuery {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "id={:#x}, index={}", self.id, self.index)
    }
}

pub(super) struct BatchCall<'a> {
    pub(super) which: u32,
    pub(super) error_index: u32,
    pub(super) request_fd: i32,
    pub(super) items: &'a [Item],
}

impl fmt::Display for BatchCall<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "which={:#x}, count={}", self.which, self.items.len())?;
        write!(f, ", error_idx={}", self.error_index)?;
        write!(f, ", request_fd={}", self.request_fd)?;
        self.items.iter().try_for_each(|item| {
            let [a, b, c, d, ..] = item.value;
            match item.size {
                0 => write!(
                    f,
                    ", id/val={:#x}/{:#x}",
                    item.id,
                    u32::from_ne_bytes([a, b, c, d])
                ),
                size => write!(f, ", id/size={:#x}/{size}", item.id),
            }
        })
    }
}
