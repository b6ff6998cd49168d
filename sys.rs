// SPDX-License-Identifier: GPL-2.0

//! What the framework takes from C and from the processor. It depends on no other part.

pub(crate) mod bindings;
pub(crate) mod bug;
pub(crate) mod discriminant;
pub(crate) mod division;
pub(crate) mod event;
pub(crate) mod lock;
pub(crate) mod module;
pub(crate) mod room;
pub(crate) mod spare;
pub(crate) mod uapi;
pub(crate) mod word;
