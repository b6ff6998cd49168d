// SPDX-License-Identifier: GPL-2.0

//! Changes that only a driver can make.

use kernel::prelude::*;

use super::{pending::PendingRange, Context, Hook, Writer};
use crate::ctrl_handler::{
    define::{check_range, pad_dimensions, payload_size, Fault},
    model::{Flags, Input, Kind, Payload, Range, Value},
    state::{
        event::Changes,
        store::{Contents, ControlRef, Limit, Traits},
    },
};

impl Writer<'_> {
    /// Sets a control or, inside a callback of its cluster, replaces its pending value.
    pub(crate) fn set_from_driver(&mut self, control: ControlRef<'_>, input: Input<'_>) -> Result {
        let value = control.admit(&self.context.range(control), input)?;
        if self.context.is_open(control) {
            self.context.adjust(control, value);
            return Ok(());
        }
        self.set(control, value, None, Changes::NONE)
    }

    pub(crate) fn get_volatile(&mut self, control: ControlRef<'_>) -> Result<Value> {
        if self.context.is_open(control) || !control.flags().contains(Flags::VOLATILE) {
            return Ok(self.context.value(control));
        }
        self.read_volatile(control, |context| context.value(control))
    }

    pub(crate) fn set_flag(&mut self, control: ControlRef<'_>, flag: Flags, present: bool) {
        let flags = control.flags();
        if flags.contains(flag) != present {
            control.store_flags(flags.with(flag, present));
            self.context.announce(control, Changes::FLAGS, None);
        }
    }

    pub(crate) fn modify_range(&mut self, control: ControlRef<'_>, range: Range) -> Result {
        if !control.has_changeable_range() {
            return Err(EINVAL);
        }
        if self.context.pending_range(control).is_some() {
            return Err(EDEADLK);
        }
        let items = control.detail().map_or(0, |detail| detail.items.end());
        let range = check_range(control.kind, range, items).map_err(Fault::errno)?;
        if control.kind.is_menu() {
            control.menu_item(&range, range.default)?;
        }

        let old = self.context.value(control);
        let new = match control.refit(&range, &old) {
            Err(_) if control.kind.is_menu() => Value::from_scalar(range.default),
            refitted => refitted?,
        };
        let keeps_value = new.scalar == old.scalar && new.bytes() == old.bytes();
        if !keeps_value && !self.context.is_open(control) {
            return self.set_with_range(control, range, new);
        }
        if !keeps_value {
            self.context.adjust(control, new);
        }
        if range != control.range() {
            control.store.publish(|_| control.store_range(&range));
            self.context.announce(control, Changes::RANGE, None);
        }
        Ok(())
    }

    /// Keeps the range from readers until the callbacks have accepted a value inside it.
    fn set_with_range(&mut self, control: ControlRef<'_>, range: Range, value: Value) -> Result {
        let pending = PendingRange {
            index: control.index(),
            range,
            outer: self.context.ranges,
        };
        let mut writer = Writer {
            context: Context {
                ranges: Some(&pending),
                ..self.context.reborrow()
            },
            driver: self.driver,
        };
        let result = writer.set(control, value, None, Changes::RANGE);
        // The range describes the hardware, so it holds even if the value could not follow.
        if range != control.range() {
            control.store.publish(|_| control.store_range(&range));
        }
        result
    }

    pub(crate) fn modify_dimensions(
        &mut self,
        control: ControlRef<'_>,
        dimensions: &[u32],
    ) -> Result {
        let layout = control.layout().ok_or(EINVAL)?;
        let resizable = control.has(Traits::ARRAY) && !control.has(Traits::DYNAMIC);
        if !resizable || dimensions.len() != layout.rank as usize {
            return Err(EINVAL);
        }
        if self.context.is_open(control) {
            return Err(EDEADLK);
        }
        let size = payload_size(layout.element_size, dimensions).map_err(Fault::errno)?;
        let bytes = layout.fill(control.kind, &control.range(), Limit::Default, size)?;
        let mut other = Contents {
            payload: Some(Payload::new(bytes, layout.element_size)?),
            dimensions: pad_dimensions(dimensions),
        };
        control.store.publish(|all| {
            if let Some(contents) = all.get_mut(layout.slot) {
                core::mem::swap(contents, &mut other);
            }
        });
        self.context.announce(
            control,
            Changes::VALUE.and_if(Changes::DIMENSIONS, true),
            None,
        );
        Ok(())
    }

    /// Calls `set` once for each cluster that has a writable value and is not open already.
    pub(crate) fn replay(&mut self) -> Result {
        let is_setting = |member: ControlRef<'_>| {
            member.kind != Kind::Button && !member.flags().contains(Flags::READ_ONLY)
        };
        for leader in self.context.shared.store.iter() {
            let leads = leader.leader == leader.index();
            if leads && leader.cluster().any(is_setting) && !self.context.is_open(leader) {
                self.with_cluster(leader, |writer| {
                    leader
                        .cluster()
                        .for_each(|member| writer.context.mark_written(member));
                    writer.call(Hook::Set, leader)
                })?;
            }
        }
        Ok(())
    }
}
