// SPDX-License-Identifier: GPL-2.0

//! A handler as file handles, requests and other handlers share it, without its driver's type.

use kernel::{
    prelude::*,
    sync::{Arc, Mutex},
};

use super::{
    store::{ControlRef, Store},
    table::{Row, Table},
    writer::{Driver, Guarded, Writer},
};
use crate::ctrl_handler::model::ID_MASK;

pub(crate) struct ControlSet {
    pub(crate) table: Table,
    pub(crate) store: Store,
    /// Every other handler that a row of `table` points to.
    pub(crate) included: KVec<AnyHandler>,
    pub(crate) guarded: Arc<Mutex<Guarded<dyn Driver>>>,
}

/// A reference to a [`Handler`](crate::ctrl::Handler) of any driver.
#[derive(Clone)]
pub(crate) struct AnyHandler(pub(crate) Arc<ControlSet>);

impl core::ops::Deref for AnyHandler {
    type Target = ControlSet;

    #[inline]
    fn deref(&self) -> &ControlSet {
        &self.0
    }
}

impl AnyHandler {
    pub(crate) fn same(this: &Self, other: &Self) -> bool {
        Arc::ptr_eq(&this.0, &other.0)
    }
}

/// A control that a lookup found, in this handler or in one it includes.
#[derive(Clone, Copy)]
pub(crate) struct Found<'a> {
    pub(crate) owner: &'a ControlSet,
    pub(crate) control: ControlRef<'a>,
}

impl ControlSet {
    #[inline(always)]
    pub(crate) fn resolve(&self, row: Row) -> Option<Found<'_>> {
        let owner = match row.source.checked_sub(1) {
            None => self,
            Some(included) => self.included.get(usize::from(included))?,
        };
        let control = owner.store.get(row.index)?;
        Some(Found { owner, control })
    }

    /// Finds a control by an ID from an application, which may be an alias or carry flags.
    #[inline(always)]
    pub(crate) fn find(&self, id: u32) -> Result<Found<'_>> {
        let row = self.table.find_or_alias(id & ID_MASK);
        row.and_then(|row| self.resolve(row)).ok_or(EINVAL)
    }

    /// Runs `change` under the handler's mutex.
    #[inline(always)]
    pub(crate) fn write<R>(&self, change: impl FnOnce(&mut Writer<'_>) -> R) -> R {
        let mut guard = self.guarded.lock();
        let guarded = &mut *guard;
        change(&mut Writer::new(
            self,
            &mut guarded.work,
            &mut guarded.driver,
        ))
    }
}
