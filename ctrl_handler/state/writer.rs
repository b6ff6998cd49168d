// SPDX-License-Identifier: GPL-2.0

//! All that happens under a handler's mutex.
//!
//! A change opens its cluster, which copies the committed values to pending ones, stages the new
//! values, lets the driver try and set them, and publishes them. The mutex is held throughout, but
//! readers see the old values until the last step.

mod commit;
mod lone;
mod modify;
mod pending;

use kernel::prelude::*;

pub(crate) use pending::{Context, Scratch};

use super::{control_set::ControlSet, store::ControlRef};

/// What a handler's mutex guards.
pub(crate) struct Guarded<D: ?Sized> {
    pub(crate) work: Scratch,
    pub(crate) driver: D,
}

// Nothing in it is structurally pinned.
impl<D: ?Sized> Unpin for Guarded<D> {}

#[derive(Clone, Copy)]
pub(crate) enum Hook {
    Try,
    Set,
    Volatile,
}

/// A driver's state with its callbacks.
pub(crate) trait Driver: Send {
    /// Runs a callback, if there is one, of the cluster that starts at `leader`.
    fn call(&mut self, hook: Hook, leader: u16, id: u32, context: Context<'_>) -> Result;
}

/// Proof that a handler's mutex is held.
pub(crate) struct Writer<'a> {
    pub(crate) context: Context<'a>,
    pub(crate) driver: &'a mut dyn Driver,
}

impl<'a> Writer<'a> {
    #[inline]
    pub(crate) fn new(
        shared: &'a ControlSet,
        work: &'a mut Scratch,
        driver: &'a mut dyn Driver,
    ) -> Self {
        Self {
            context: Context::new(shared, work),
            driver,
        }
    }

    #[inline(always)]
    pub(crate) fn call(&mut self, hook: Hook, leader: ControlRef<'_>) -> Result {
        self.driver
            .call(hook, leader.leader, leader.id, self.context.reborrow())
    }

    /// Runs `work` while the cluster of `control` has pending values.
    ///
    /// A cluster is never open twice, so callbacks cannot recurse.
    #[inline]
    pub(crate) fn with_cluster<R>(
        &mut self,
        control: ControlRef<'_>,
        work: impl FnOnce(&mut Self) -> Result<R>,
    ) -> Result<R> {
        if self.context.is_open(control) {
            return Err(EDEADLK);
        }
        control
            .cluster()
            .for_each(|member| self.context.open(member));
        let result = work(self);
        control
            .cluster()
            .for_each(|member| self.context.close(member));
        result
    }

    /// Runs the `volatile` callback, and then `read` on what it left.
    pub(crate) fn read_volatile<R>(
        &mut self,
        control: ControlRef<'_>,
        read: impl FnOnce(&Context<'_>) -> R,
    ) -> Result<R> {
        self.with_cluster(control, |writer| {
            writer.call(Hook::Volatile, control.leader())?;
            Ok(read(&writer.context))
        })
    }
}
