// SPDX-License-Identifier: GPL-2.0

//! The scenarios and private controls of `test_nodes`, for the module and for its tests.

/// The registration and its parent are kept in the handler's own state.
pub(crate) const IN_STATE: u8 = 0;
/// The registration is forgotten, and its parent is dropped.
pub(crate) const FORGOTTEN: u8 = 1;
/// `init` fails a second after it has registered the node.
pub(crate) const FAILING_INIT: u8 = 2;
/// The parent is gone when the node is registered.
pub(crate) const ORPHAN: u8 = 3;
/// One parent has three nodes of one name, the first two with requests.
pub(crate) const SIBLINGS: u8 = 4;
/// Two parents, whose names differ only at their long end, have one node each.
pub(crate) const LONG_NAMES: u8 = 5;
/// Drawing a frame takes three frame intervals.
pub(crate) const SLOW: u8 = 6;
/// Making the controls of a file drops the registration of a node that has a `Driver`.
pub(crate) const DROPPED_IN_OPEN: u8 = 7;
/// The `Driver` of a node owns that node's parent, which has `Resources`.
pub(crate) const OWN_PARENT: u8 = 8;

const BASE: u32 = 0x0098_1900;

/// Fills the picture.
pub(crate) const LEVEL: u32 = BASE;
/// Setting it drops the registration that the state holds.
pub(crate) const DROP: u32 = BASE + 1;
/// Its callback returns once [`RELEASE`] has been set on any node.
pub(crate) const HOLD: u32 = BASE + 2;
pub(crate) const RELEASE: u32 = BASE + 3;
