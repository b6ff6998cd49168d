// SPDX-License-Identifier: GPL-2.0

//! Controls that change together.

use super::{ControlRef, Record, Traits};
use crate::sys::bug::OrWarn;

/// Each rule is written once, for any cluster. The compiler makes a copy of it for a [`Lone`]
/// control, without the loops and without the branches for the other kind of value.
pub(crate) trait Cluster<'a>: Copy {
    fn leader(self) -> ControlRef<'a>;

    /// Returns all controls, the leader first.
    fn members(self) -> impl Iterator<Item = ControlRef<'a>>;

    /// Returns whether a member has any of `traits`: `PAYLOAD`, `CLUSTERED` or `AUTO`.
    fn has(self, member: ControlRef<'_>, traits: Traits) -> bool;
}

/// A control outside clusters, with or without a payload.
#[derive(Clone, Copy)]
pub(crate) struct Lone<'a, const PAYLOAD: bool>(pub(crate) ControlRef<'a>);

impl<'a, const PAYLOAD: bool> Cluster<'a> for Lone<'a, PAYLOAD> {
    fn leader(self) -> ControlRef<'a> {
        self.0
    }

    fn members(self) -> impl Iterator<Item = ControlRef<'a>> {
        core::iter::once(self.0)
    }

    fn has(self, _: ControlRef<'_>, traits: Traits) -> bool {
        PAYLOAD && traits.intersects(Traits::PAYLOAD)
    }
}

/// The cluster of any control, which may have no other member.
#[derive(Clone, Copy)]
pub(crate) struct AnyCluster<'a> {
    leader: ControlRef<'a>,
    members: &'a [Record],
}

impl<'a> AnyCluster<'a> {
    pub(crate) fn of(control: ControlRef<'a>) -> Self {
        let (leader, start) = (control.head(), usize::from(control.leader));
        let places = start..start.wrapping_add(control.cluster_size.into());
        let members = control.owner.store.records.get(places);
        let members = members.or_warn().unwrap_or_default();
        Self { leader, members }
    }
}

impl<'a> Cluster<'a> for AnyCluster<'a> {
    fn leader(self) -> ControlRef<'a> {
        self.leader
    }

    fn members(self) -> impl Iterator<Item = ControlRef<'a>> {
        let (owner, records) = (self.leader.owner, self.members.iter());
        records.map(move |record| ControlRef::new(owner, record))
    }

    fn has(self, member: ControlRef<'_>, traits: Traits) -> bool {
        member.has(traits)
    }
}
