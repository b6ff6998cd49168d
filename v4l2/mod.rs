// SPDX-License-Identifier: GPL-2.0

//! The boundary to the kernel's media core. All `unsafe` code of the framework is here.

pub(crate) mod bindings;
pub(crate) mod discriminant;
mod properties;
pub(crate) mod uapi;
