// SPDX-License-Identifier: GPL-2.0

//! The V4L2 and media user-space API: structures, constants and thin wrappers.
//!
//! Names are those of `linux/videodev2.h` without the `V4L2_` prefix. Structures spell out their
//! padding, so [`IntoBytes`] reaches every byte that the kernel sees. There are three levels:
//!
//! - methods such as [`Device::get`] for ordinary use;
//! - [`Device::call`], which passes any structure without pointers just as it is;
//! - [`Device::call_raw`], which passes any command and any address.

mod batch;
mod command;
mod consts;
mod control;
mod device;
mod errno;
mod event;
mod format;
mod request;
mod stream;
mod subdev;

pub use batch::{Batch, BatchError, Entry, ExtControl, ExtControls, Which};
pub use command::*;
pub use consts::*;
pub use control::{Control, QueryCtrl, QueryExtCtrl, QueryMenu};
pub use device::{poll, Capability, Device};
pub use errno::*;
pub use event::{Event, EventCtrl, EventSubscription};
pub use format::{FmtDesc, Format, Fract, FrameIntervalEnum, FrameSizeEnum, PixFormat, StreamParm};
pub use libc::{POLLERR, POLLHUP, POLLIN, POLLOUT, POLLPRI};
pub use request::{Media, Request};
pub use stream::{Buffer, ExportBuffer, Mapping, RequestBuffers};
pub use subdev::*;
pub use zerocopy::{FromBytes, FromZeros, Immutable, IntoBytes};

/// Declares UAPI structures, each with its size on x86-64 and on i686, which is checked.
macro_rules! uapi_structs {
    ($($(#[$meta:meta])* $name:ident($size64:literal, $size32:literal) { $($fields:tt)* })*) => {$(
        $(#[$meta])*
        #[repr(C)]
        #[allow(missing_docs)]
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[derive(zerocopy::FromBytes, zerocopy::IntoBytes, zerocopy::Immutable)]
        pub struct $name { $($fields)* }

        impl Default for $name {
            fn default() -> Self {
                zerocopy::FromZeros::new_zeroed()
            }
        }

        const _: () = {
            let sizes = [$size32, $size64];
            assert!(size_of::<$name>() == sizes[cfg!(target_pointer_width = "64") as usize]);
        };
    )*};
}
use uapi_structs;

/// The four bytes of alignment that only 64-bit programs have.
pub type Padding64 = [u8; size_of::<usize>() - 4];

/// The text before the first NUL of `bytes`.
pub fn text(bytes: &[u8]) -> String {
    let before_nul = bytes.split(|&byte| byte == 0).next().unwrap_or_default();
    String::from_utf8_lossy(before_nul).into_owned()
}
