// SPDX-License-Identifier: GPL-2.0

//! What can be wrong with a definition.

use kernel::{fmt, prelude::*};

use super::NAME_SIZE;
use crate::ctrl_handler::model::{copy_prefix, until_nul};

macro_rules! faults {
    ($($name:ident: $errno:ident, $message:literal;)*) => {
        /// A reason to refuse a control.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Fault {
            $($name,)*
        }

        impl Fault {
            pub(crate) const fn message(self) -> &'static str {
                match self {
                    $(Self::$name => $message,)*
                }
            }

            pub(crate) fn errno(self) -> Error {
                match self {
                    $(Self::$name => $errno,)*
                }
            }
        }
    };
}

faults! {
    InvalidId: ERANGE, "the ID is outside every control class";
    DuplicateId: EEXIST, "duplicate ID: another control has it already";
    UnknownClass: ERANGE, "the class is not standard and has no class control";
    EmptyName: EINVAL, "the name is empty";
    LongName: EINVAL, "the name is longer than 31 bytes";
    NoRange: ERANGE, "no range is given";
    MinimumAboveMaximum: ERANGE, "the minimum is above the maximum";
    RangeExceedsType: ERANGE, "the range does not fit the control's type";
    ZeroStep: ERANGE, "the step is 0";
    DefaultOutOfRange: ERANGE, "the default is outside the range";
    DefaultSkipped: EINVAL, "the default is a skipped menu item";
    NoItems: EINVAL, "the menu has no items";
    LongItem: EINVAL, "a menu item is longer than 31 bytes";
    RangeExceedsMenu: ERANGE, "the range goes past the last menu item";
    SkipInLongMenu: ERANGE, "items are skipped in a menu of more than 64";
    InvalidType: EINVAL, "a struct needs a size and a type code of its own, 0x100 or above";
    InvalidDimensions: EINVAL, "an array needs one to four dimensions, none of them 0";
    InvalidDynamicArray: EINVAL, "a dynamic array needs exactly one dimension";
    ArrayWithoutValues: EINVAL, "buttons and classes cannot be arrays";
    TooLarge: E2BIG, "the value is larger than 16 MiB";
    PayloadFlag: EINVAL, "HAS_PAYLOAD is set on a control without a payload";
    InvalidValue: EINVAL, "the value does not fit the control's type and dimensions";
    ManualOutOfRange: ERANGE, "the manual value is outside the range";
    MisplacedAuto: EINVAL, "an auto control must be a 32-bit control that leads a cluster";
    InvalidCluster: EINVAL, "a cluster cannot be empty or hold another";
    MisplacedCallbacks: EINVAL, "callbacks belong to the control that leads the cluster";
    NotAdded: EINVAL, "the control was not added to this handler";
    TooMany: E2BIG, "the handler has too many controls or includes";
    OutOfMemory: ENOMEM, "out of memory";
}

/// A control that was refused, and why.
///
/// Converting it into an [`Error`], as `?` does, writes it to the kernel log.
#[derive(Clone, Debug)]
pub struct DefinitionError {
    id: u32,
    name: [u8; NAME_SIZE],
    pub(crate) fault: Fault,
}

impl DefinitionError {
    pub(crate) fn new(id: u32, name: &[u8], fault: Fault) -> Self {
        let mut error = Self {
            id,
            name: [0; NAME_SIZE],
            fault,
        };
        copy_prefix(&mut error.name, name);
        error
    }
}

impl From<Fault> for DefinitionError {
    fn from(fault: Fault) -> Self {
        Self::new(0, &[], fault)
    }
}

impl From<kernel::alloc::AllocError> for Fault {
    fn from(_: kernel::alloc::AllocError) -> Self {
        Self::OutOfMemory
    }
}

impl fmt::Display for DefinitionError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = until_nul(&self.name);
        if self.id != 0 || !name.is_empty() {
            write!(
                f,
                "control \"{}\" ({:#010x}): ",
                name.escape_ascii(),
                self.id
            )?;
        }
        f.write_str(self.fault.message())
    }
}

impl From<DefinitionError> for Error {
    fn from(error: DefinitionError) -> Self {
        // The allocator reports its own failures.
        if error.fault != Fault::OutOfMemory {
            pr_err!("{}\n", error);
        }
        error.fault.errno()
    }
}
