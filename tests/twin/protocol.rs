// SPDX-License-Identifier: GPL-2.0

//! What user space says to either twin, through `/dev/c_twin` or `/dev/rust_twin`.
//!
//! The program and the Rust module compile this file; `c/protocol.h` is its C form. The layouts
//! are the same for 32-bit and 64-bit callers. Each open file builds one table and removes it when
//! it is closed.

use zerocopy_derive::{FromBytes, Immutable, IntoBytes, KnownLayout};

const fn command(number: u32) -> u32 {
    ((b'w' as u32) << 8) | number
}

/// Takes a [`Header`], followed by its [`Control`]s and their data.
pub const BUILD: u32 = command(1);
/// Takes a [`Script`], which replaces the last one.
pub const SCRIPT: u32 = command(2);
/// Takes an [`Op`], and performs it outside any callback.
pub const PERFORM: u32 = command(3);
/// Takes room for [`MAX_RECORDS`], moves the log there and returns its length.
pub const TAKE_LOG: u32 = command(4);
/// Takes a [`Standard`], and replaces it with the one that has the next ID. `ENOENT` at the end.
pub const NEXT_STANDARD: u32 = command(5);
/// Unregisters the node, whose files may be open.
pub const REMOVE: u32 = command(6);
/// Makes [`BUILD`] give the node a `Driver`, which owns its buffers. Only the Rust twin has a choice.
pub const OWN_BUFFERS: u32 = command(7);

/// The most controls in a table.
pub const MAX_CONTROLS: usize = 16384;
/// The most bytes of data in a table.
pub const MAX_DATA: usize = 1 << 20;
/// The most rules in a script.
pub const MAX_RULES: usize = 32;
/// The longest log. Taking a longer one fails with `EOVERFLOW`.
pub const MAX_RECORDS: usize = 4096;
/// The size of a name or a menu item, with its NUL.
pub const TEXT: usize = 32;
/// The class that the main handler filters out of those that it includes: flash.
pub const FILTERED_CLASS: u32 = 0x009c_0000;
/// The classes in which [`NEXT_STANDARD`] looks, with room for new ones.
pub const SWEPT_CLASSES: core::ops::Range<u32> = 0x0097_0000..0x00b0_0000;
/// How many IDs of each class [`NEXT_STANDARD`] looks at. Drivers' own start at 0x1000.
pub const SWEPT_IDS: u32 = 0x2000;

macro_rules! structs {
    ($($(#[$meta:meta])* $name:ident $fields:tt)*) => {$(
        $(#[$meta])*
        #[repr(C)]
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
        #[derive(FromBytes, Immutable, IntoBytes, KnownLayout)]
        pub struct $name $fields
    )*};
}

structs! {
    /// The start of a table.
    Header {
        /// Returns how long it took to build the handlers, without the node and the copies.
        pub build_ns: u64,
        /// How many controls follow.
        pub controls: u32,
        /// How many bytes of data follow those.
        pub data_size: u32,
        /// How many more main handlers to build and hold, without nodes.
        pub copies: u32,
        /// Whether callbacks and operations leave [`Record`]s.
        pub logging: u32,
        /// Whether the node is a sub-device's, without a queue or a media device.
        pub subdevice: u32,
        /// Whether that sub-device's node is read-only.
        pub read_only: u32,
        /// The name of the node and its parent device. Empty for no node.
        pub name: [u8; TEXT],
    }

    /// One control.
    Control {
        /// Its ID.
        pub id: u32,
        /// `V4L2_CTRL_TYPE_*`, for a standard control too.
        pub type_: u32,
        /// The flags that do not follow from the type or the standard.
        pub flags: u32,
        /// Bits from [`option`].
        pub options: u32,
        /// The minimum, the maximum, the step (for a menu, the skipped items) and the default.
        pub range: [i64; 4],
        /// An array's dimensions, then zeros.
        pub dims: [u32; 4],
        /// One of [`part`].
        pub part: u32,
        /// How many of the controls after this one are in the cluster that it leads.
        pub followers: u32,
        /// The manual value of an auto cluster's leader.
        pub manual: u32,
        /// Where the control's items start in the data: a multiple of [`TEXT`].
        pub data_offset: u32,
        /// The number of menu items; or 1 for a struct's default; or 3 with its limits.
        pub items: u32,
        /// The size of each item.
        pub item_size: u32,
        /// Empty for a standard control, which the framework's catalogue completes.
        pub name: [u8; TEXT],
    }

    /// Something that a driver does.
    Op {
        /// One of [`code`].
        pub code: u32,
        /// The position of a control in the table.
        pub control: u32,
        /// See [`code`].
        pub args: [i64; 4],
    }

    /// Something that a callback does each time it is called.
    Rule {
        /// [`option::TRY`], [`option::SET`] or [`option::VOLATILE`].
        pub hook: u32,
        /// The ID of the cluster's leader.
        pub leader: u32,
        /// For a control of the same handler. The callback fails only through [`code::FAIL`].
        pub op: Op,
    }

    /// What the callbacks do.
    Script {
        /// One of [`mode`].
        pub mode: u32,
        /// How many of the rules count.
        pub count: u32,
        /// In the order in which they run.
        pub rules: [Rule; MAX_RULES],
    }

    /// What a callback saw of one member of its cluster, or how an [`Op`] ended.
    ///
    /// A payload is logged as its [`digest`].
    Record {
        /// The callback's bit of [`option`], [`option::WATCHED`] for a notification, or 0 for an op.
        pub kind: u32,
        /// The control.
        pub id: u32,
        /// Whether the caller wrote the control; for an op, its negative `errno`.
        pub status: i64,
        /// The value that is being tried or set, or that an op read.
        pub pending: i64,
        /// The value in force.
        pub in_force: i64,
    }

    /// A standard control. Only the C twin fills in more than the ID.
    Standard {
        /// Its ID.
        pub id: u32,
        /// `V4L2_CTRL_TYPE_*`
        pub type_: u32,
        /// `V4L2_CTRL_FLAG_*`
        pub flags: u32,
        /// The length of its standard menu, if it has one.
        pub items: u32,
        /// Whether the standard dictates its range.
        pub has_range: u32,
    }
}

/// The bits of [`Control::options`].
pub mod option {
    /// Its cluster has a try callback.
    pub const TRY: u32 = 1 << 0;
    /// Its cluster has a set callback.
    pub const SET: u32 = 1 << 1;
    /// Its cluster has a volatile callback.
    pub const VOLATILE: u32 = 1 << 2;
    /// It leads an auto cluster.
    pub const AUTO: u32 = 1 << 3;
    /// It leads an auto cluster whose members are volatile.
    pub const AUTO_VOLATILE: u32 = 1 << 4;
    /// Other handlers do not include it.
    pub const PRIVATE: u32 = 1 << 5;
    /// The driver is notified of its changes.
    pub const WATCHED: u32 = 1 << 6;
    /// It has the range, or the whole menu, that the standard gives it.
    pub const STANDARD_RANGE: u32 = 1 << 7;
    /// Its callbacks ignore the rules and do what those of `rust_vctrls` do. Only for the C twin.
    pub const VCTRLS: u32 = 1 << 8;
}

/// The handlers of a table. The node shows the main one, which includes the others in this order.
pub mod part {
    /// The node's handler.
    pub const MAIN: u32 = 0;
    /// A handler of the same device.
    pub const INCLUDED: u32 = 1;
    /// A handler of another device.
    pub const FOREIGN: u32 = 2;
}

/// The values of [`Op::code`].
pub mod code {
    /// Sets a number to `args[0]`, a string to `args[0]` copies of the byte `args[1]`, and any
    /// other payload to the bytes of `args`, repeated. In the control's own callback, it replaces
    /// the pending value.
    pub const SET: u32 = 0;
    /// Logs the value.
    pub const GET: u32 = 1;
    /// Logs a number's value, after asking the volatile callback. Not for rules.
    pub const READ: u32 = 2;
    /// Makes the control active if `args[0]` is not 0, else inactive.
    pub const ACTIVATE: u32 = 3;
    /// Grabs the control if `args[0]` is not 0, else lets it go.
    pub const GRAB: u32 = 4;
    /// Changes the range to `args`.
    pub const RANGE: u32 = 5;
    /// Changes the dimensions to `args`.
    pub const DIMENSIONS: u32 = 6;
    /// Replays all values of the control's handler.
    pub const REPLAY: u32 = 7;
    /// Sleeps for `args[0]` milliseconds, with the handler locked.
    pub const SLEEP: u32 = 8;
    /// Ends the callback with the `errno` `args[0]`.
    pub const FAIL: u32 = 9;
    /// As [`SET`], in a volatile callback of the control's cluster: the value is a reading, which
    /// need not be valid. Only for rules, and not logged.
    pub const REPORT: u32 = 10;
}

/// The values of [`Script::mode`]. Only the C twin has the last two, which let the program ask it
/// about a call without changing anything.
pub mod mode {
    /// The callbacks log, and follow the rules.
    pub const NORMAL: u32 = 0;
    /// The callbacks do nothing.
    pub const MUTE: u32 = 1;
    /// As [`MUTE`], but every cluster refuses every value.
    pub const VETO: u32 = 2;
}

/// 64-bit FNV-1a. Strings go in without what follows their NUL.
pub fn digest<'a>(bytes: impl Iterator<Item = &'a u8>) -> i64 {
    let mix = |hash: u64, byte: &u8| (hash ^ u64::from(*byte)).wrapping_mul(0x100_0000_01b3);
    bytes.fold(0xcbf2_9ce4_8422_2325, mix) as i64
}
