// SPDX-License-Identifier: GPL-2.0

//! What can be wrong with a definition.

use kernel::{fmt, prelude::*};

use super::{Declared, NAME_SIZE};
use crate::ctrl_handler::model::{padded, until_nul};

/// Turns the fault that a constant names into a compiler error.
///
/// A panic in a constant is reported at the whole macro call. A trait that is not implemented is
/// reported at the type that lacks it, so [`controls!`](crate::controls) calls `report` with a type
/// that has the name, and the place in the source, of the faulty control.
pub struct Verdict<const FAULT: u8>;

impl Verdict<{ Declared::VALID }> {
    /// Compiles.
    pub const fn report<Control>() {}
}

/// In each message, the compiler replaces `{Self}` with the name of the control.
macro_rules! faults {
    ($($name:ident: $errno:ident, $message:literal;)*) => {
        /// A reason to refuse a control.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Fault {
            $($name,)*
        }

        impl Fault {
            pub(crate) fn message(self) -> &'static str {
                let message = match self {
                    $(Self::$name => $message,)*
                };
                message.trim_start_matches("{Self}: ")
            }

            pub(crate) fn errno(self) -> Error {
                match self {
                    $(Self::$name => $errno,)*
                }
            }
        }

        $(const _: () = {
            #[diagnostic::on_unimplemented(message = $message, label = "in this control")]
            pub trait Valid {}

            impl Verdict<{ Fault::$name as u8 }> {
                /// Does not compile.
                pub const fn report<Control: Valid>() {}
            }
        };)*
    };
}

faults! {
    InvalidId: ERANGE, "{Self}: the ID is outside every control class";
    DuplicateId: EEXIST, "{Self}: duplicate ID: another control has it already";
    UnknownClass: ERANGE, "{Self}: the class is not standard and has no class control";
    EmptyName: EINVAL, "{Self}: the name is empty";
    LongName: EINVAL, "{Self}: the name is longer than 31 bytes";
    NoRange: ERANGE, "{Self}: no range is given";
    MinimumAboveMaximum: ERANGE, "{Self}: the minimum is above the maximum";
    RangeExceedsType: ERANGE, "{Self}: the range does not fit the control's type";
    ZeroStep: ERANGE, "{Self}: the step is 0";
    DefaultOutOfRange: ERANGE, "{Self}: the default is outside the range";
    DefaultSkipped: EINVAL, "{Self}: the default is a skipped menu item";
    NoItems: EINVAL, "{Self}: the menu has no items";
    LongItem: EINVAL, "{Self}: a menu item is longer than 31 bytes";
    RangeExceedsMenu: ERANGE, "{Self}: the range goes past the last menu item";
    SkipInLongMenu: ERANGE, "{Self}: items are skipped in a menu of more than 64";
    InvalidType: EINVAL, "{Self}: a struct needs a size and a type code of its own, 0x100 or above";
    InvalidDimensions: EINVAL, "{Self}: an array needs one to four dimensions, none of them 0";
    InvalidDynamicArray: EINVAL, "{Self}: a dynamic array needs exactly one dimension";
    ArrayWithoutValues: EINVAL, "{Self}: buttons and classes cannot be arrays";
    TooLarge: E2BIG, "{Self}: the value is larger than 16 MiB";
    PayloadFlag: EINVAL, "{Self}: HAS_PAYLOAD is set on a control without a payload";
    InvalidValue: EINVAL, "{Self}: the value does not fit the control's type and dimensions";
    ManualOutOfRange: ERANGE, "{Self}: the manual value is outside the range";
    MisplacedAuto: EINVAL, "{Self}: an auto control must be a 32-bit control that leads a cluster";
    NoVolatileCallback: EINVAL, "{Self}: `auto_volatile` needs a `volatile` callback; or use `auto`";
    NothingVolatile: EINVAL,
        "{Self}: the `volatile` callback would never run; add `Flags::VOLATILE` or `auto_volatile`";
    InvalidCluster: EINVAL, "{Self}: a cluster cannot be empty or hold another";
    MisplacedCallbacks: EINVAL, "{Self}: callbacks belong to the control that leads the cluster";
    RepeatedCallback: EINVAL, "{Self}: a callback is given twice, so the first would never run";
    NotAdded: EINVAL, "{Self}: the control was not added to this handler";
    TooMany: E2BIG, "{Self}: the handler has too many controls or includes";
    OutOfMemory: ENOMEM, "{Self}: out of memory";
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
        let name = padded(name);
        Self { id, name, fault }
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

/// Allocation is all that can fail in the steps of building that return an errno.
impl From<Error> for Fault {
    fn from(_: Error) -> Self {
        Self::OutOfMemory
    }
}

impl fmt::Display for DefinitionError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = until_nul(&self.name);
        if self.id != 0 || !name.is_empty() {
            let (name, id) = (name.escape_ascii(), self.id);
            write!(f, "control \"{name}\" ({id:#010x}): ")?;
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
