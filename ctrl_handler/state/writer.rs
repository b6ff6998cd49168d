// SPDX-License-Identifier: GPL-2.0

//! The steps of a change, under a handler's mutex.
//!
//! A change opens its cluster, stages the new values, lets the driver try and set them, and
//! publishes them. The mutex is held throughout, but readers see the old values until the last step.

use kernel::prelude::*;

use super::{
    AnyCluster, Cause, Changes, Cluster, Context, ControlRef, FileId, Lone, Mark, Record, Scratch,
    Traits,
};
use crate::ctrl_handler::{
    define::{check_range, Fault},
    model::{Flags, Input, Kind, Range, Value},
};

/// What a handler's mutex guards.
pub(crate) struct Guarded<D: ?Sized> {
    pub(crate) scratch: Scratch,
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
    fn call(&mut self, hook: Hook, leader: &Record, context: Context<'_>) -> Result;
}

/// Proof that a handler's mutex is held.
pub(crate) struct Writer<'a> {
    pub(crate) context: Context<'a>,
    driver: &'a mut dyn Driver,
}

impl<'a> Writer<'a> {
    #[inline]
    pub(crate) fn new(context: Context<'a>, driver: &'a mut dyn Driver) -> Self {
        Self { context, driver }
    }

    fn call(&mut self, hook: Hook, leader: ControlRef<'_>) -> Result {
        self.driver.call(hook, &leader, self.context.reborrow())
    }

    fn is_open(&self, control: ControlRef<'_>) -> bool {
        self.context.is(control.head(), Mark::Open)
    }

    /// Lets a cluster have pending values until [`close`](Self::close), which must follow.
    ///
    /// A cluster is never open twice, so callbacks cannot recurse.
    pub(crate) fn open<'c>(&mut self, cluster: impl Cluster<'c>) -> Result {
        if self.context.is(cluster.leader(), Mark::Open) {
            return Err(EDEADLK);
        }
        self.context.mark(cluster.leader(), Mark::Open, true);
        Ok(())
    }

    #[inline(always)]
    pub(crate) fn close<'c>(&mut self, cluster: impl Cluster<'c>) {
        for member in cluster.members() {
            let has_payload = cluster.has(member, Traits::PAYLOAD);
            self.context.reset(member, has_payload);
        }
    }

    /// Runs `work` while a cluster is open.
    pub(crate) fn with_open<'c, R>(
        &mut self,
        cluster: impl Cluster<'c>,
        work: impl FnOnce(&mut Self) -> Result<R>,
    ) -> Result<R> {
        self.open(cluster)?;
        let result = work(self);
        self.close(cluster);
        result
    }

    /// Runs the `volatile` callback of an open cluster. What it reports becomes pending as it is.
    pub(crate) fn take_readings(&mut self, leader: ControlRef<'_>) -> Result {
        self.context.mark(leader, Mark::Reading, true);
        let result = self.call(Hook::Volatile, leader);
        self.context.mark(leader, Mark::Reading, false);
        result
    }

    /// If `mode` switches a volatile auto cluster to manual, stages what the automation last chose,
    /// so that the picture does not jump.
    #[inline(never)]
    pub(crate) fn hand_over(&mut self, leader: ControlRef<'_>, mode: i64) {
        if !leader.has_volatile_members() || leader.manual_value() != Some(mode) {
            return;
        }
        let (cluster, mut were_written) = (AnyCluster::of(leader), true);
        for member in cluster.members().skip(1) {
            were_written &= self.context.is_written(member);
            self.context.reset(member, member.has(Traits::PAYLOAD));
        }
        let keeps = self.take_readings(leader).is_ok() || were_written;
        for member in cluster.members().skip(1) {
            match keeps {
                true => self.context.mark(member, Mark::Written, true),
                false => self.context.reset(member, member.has(Traits::PAYLOAD)),
            }
        }
    }

    /// Lets the driver refuse or adjust the pending values of an open cluster.
    pub(crate) fn attempt(&mut self, leader: ControlRef<'_>) -> Result {
        match leader.has(Traits::TRIES) {
            true => self.call(Hook::Try, leader),
            false => Ok(()),
        }
    }

    /// Tries, sets, publishes and announces the pending values of an open cluster. Every write of
    /// a value ends here. Nothing changes if it fails.
    #[inline(always)]
    pub(crate) fn commit<'c>(&mut self, cluster: impl Cluster<'c>, cause: Cause) -> Result {
        for member in cluster.members() {
            if member.flags().contains(Flags::GRABBED) && self.context.is_written(member) {
                return Err(EBUSY);
            }
        }
        self.attempt(cluster.leader())?;
        let mut acts = false;
        for member in cluster.members() {
            let flags = member.flags();
            let executes = flags.contains(Flags::EXECUTE_ON_WRITE);
            let changed = member.stores_writes(flags) && (executes || self.context.differs(member));
            self.context.mark(member, Mark::Changed, changed);
            acts |= executes || changed;
        }
        if acts {
            self.call(Hook::Set, cluster.leader())?;
            self.context.publish(cluster, cause);
        }
        Ok(())
    }

    /// Sets one control to a valid value.
    #[inline]
    pub(crate) fn set(&mut self, control: ControlRef<'_>, value: &Value, cause: Cause) -> Result {
        match control.has(Traits::CLUSTERED | Traits::PAYLOAD) {
            true => self.set_any(control, value, cause),
            false => self.set_in(Lone::<false>(control), control, value, cause),
        }
    }

    #[inline(never)]
    fn set_any(&mut self, control: ControlRef<'_>, value: &Value, cause: Cause) -> Result {
        self.set_in(AnyCluster::of(control), control, value, cause)
    }

    #[inline(always)]
    fn set_in<'c>(
        &mut self,
        cluster: impl Cluster<'c>,
        control: ControlRef<'_>,
        value: &Value,
        cause: Cause,
    ) -> Result {
        self.open(cluster)?;
        let has_payload = cluster.has(control, Traits::PAYLOAD);
        self.context.stage(control, has_payload, value);
        if cluster.has(control, Traits::AUTO) {
            self.hand_over(control, value.scalar);
        }
        let result = self.commit(cluster, cause);
        self.close(cluster);
        result
    }

    #[inline(never)]
    fn set_for_driver(&mut self, control: ControlRef<'_>, value: Value, also: Changes) -> Result {
        let result = self.set(control, &value, Cause(FileId::DRIVER, also));
        control.recycle(value);
        result
    }

    /// Sets a control or, inside a callback of its cluster, replaces its pending value.
    #[inline]
    pub(crate) fn set_from_driver(&mut self, control: ControlRef<'_>, input: Input<'_>) -> Result {
        // A reading is a fact about the hardware, which rounding would turn into a lie.
        match (input, self.context.is(control.head(), Mark::Reading)) {
            (Input::Scalar(number), true) if !control.has(Traits::PAYLOAD) => {
                self.context.report(control, number);
                Ok(())
            }
            (_, is_reading) => self.admit(control, input, !is_reading),
        }
    }

    fn admit(&mut self, control: ControlRef<'_>, input: Input<'_>, fits: bool) -> Result {
        let range = self.context.range(control);
        let value = match input {
            Input::Scalar(number) if !control.has(Traits::PAYLOAD) => {
                Value::from_scalar(control.fit_to(&range, number)?)
            }
            _ => control.admit_payload(fits.then_some(&range), input)?,
        };
        if !self.is_open(control) {
            return self.set_for_driver(control, value, Changes::NONE);
        }
        self.context.adjust(control, &value);
        Ok(())
    }

    /// Returns a control's value, after asking the `volatile` callback if the control is volatile.
    pub(crate) fn get_volatile(&mut self, control: ControlRef<'_>) -> Result<Value> {
        if self.is_open(control) || !control.flags().contains(Flags::VOLATILE) {
            return Ok(self.context.value(control));
        }
        let cluster = AnyCluster::of(control);
        self.with_open(cluster, |writer| {
            writer.take_readings(cluster.leader())?;
            Ok(writer.context.value(control))
        })
    }

    pub(crate) fn set_flag(&mut self, control: ControlRef<'_>, flag: Flags, present: bool) {
        let flags = control.flags();
        if flags.contains(flag) != present {
            control.store_flags(flags.with(flag, present));
            self.context.announce(control, Changes::FLAGS);
        }
    }

    pub(crate) fn modify_range(&mut self, control: ControlRef<'_>, range: Range) -> Result {
        if !control.has_changeable_range() {
            return Err(EINVAL);
        }
        if self.context.pending_range(control).is_some() {
            return Err(EDEADLK);
        }
        let menu = control.kind.is_menu().then(|| control.detail()).flatten();
        let items = menu.map_or(0, |detail| detail.items.end());
        let range = check_range(control.kind, range, items).map_err(Fault::errno)?;
        if menu.is_some() {
            control.menu_item(&range, range.default)?;
        }

        let old = match control.has(Traits::PAYLOAD) {
            true => self.context.value(control).first_number(control.kind),
            false => self.context.scalar(control),
        };
        // Only a menu can refuse its own value.
        let new = control.fit_to(&range, old).unwrap_or(range.default);
        if new != old {
            let value = match control.has(Traits::PAYLOAD) {
                true => control.admit_payload(Some(&range), Input::Scalar(new))?,
                false => Value::from_scalar(new),
            };
            if !self.is_open(control) {
                return self.set_with_range(control, range, value);
            }
            self.context.adjust(control, &value);
        }
        if publish_range(control, &range) {
            self.context.announce(control, Changes::RANGE);
        }
        Ok(())
    }

    /// Keeps the range from readers until the callbacks have accepted a value inside it.
    #[inline(never)]
    fn set_with_range(&mut self, control: ControlRef<'_>, range: Range, value: Value) -> Result {
        let ranges = &mut self.context.scratch.ranges;
        ranges.push((control.index, range), GFP_KERNEL_ACCOUNT)?;
        let result = self.set_for_driver(control, value, Changes::RANGE);
        self.context.scratch.ranges.pop();
        // The range describes the hardware, so it holds even if the value could not follow.
        publish_range(control, &range);
        result
    }

    pub(crate) fn resize(&mut self, control: ControlRef<'_>, dimensions: &[u32]) -> Result {
        let layout = control.layout().ok_or(EINVAL)?;
        let resizable = control.has(Traits::ARRAY) && !control.has(Traits::DYNAMIC);
        if !resizable || dimensions.len() != layout.rank {
            return Err(EINVAL);
        }
        if self.is_open(control) {
            return Err(EDEADLK);
        }
        let contents = layout.default_contents(&control, &control.range(), dimensions);
        let contents = contents.map_err(Fault::errno)?;
        self.context.publish_contents(control, contents)
    }

    /// Calls `set` once for each cluster that has a writable value and is not open already.
    pub(crate) fn replay(&mut self) -> Result {
        let is_setting = |member: ControlRef<'_>| {
            member.kind != Kind::Button && !member.flags().contains(Flags::READ_ONLY)
        };
        for control in self.context.set.own() {
            let (cluster, leads) = (AnyCluster::of(control), control.index == control.leader);
            if leads && cluster.members().any(is_setting) && !self.is_open(control) {
                self.with_open(cluster, |writer| {
                    for member in cluster.members() {
                        writer.context.mark(member, Mark::Written, true);
                    }
                    writer.call(Hook::Set, control)
                })?;
            }
        }
        Ok(())
    }
}

/// Shows a range to readers, and returns whether it is new.
#[inline]
fn publish_range(control: ControlRef<'_>, range: &Range) -> bool {
    let is_new = *range != control.range();
    if is_new {
        let _publication = control.owner.store.publish();
        control.store_range(range);
    }
    is_new
}
