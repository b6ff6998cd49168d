// SPDX-License-Identifier: GPL-2.0

//! What the driver does: its callbacks, its operations, and the log of both.

use kernel::{
    prelude::*,
    sync::Arc,
    time::{delay::fsleep, Delta},
};
use rust_v4l2_ctrls::ctrl::{Any, Callbacks, Controls, Id, Input, Locked, Value};

use crate::{
    definition::{has_payload, range, rank, type_code},
    protocol::{code, digest, option, Control, Op, Record, Rule},
    table::Table,
};

/// The state of one of a table's handlers.
pub(crate) struct Part {
    table: Arc<Table>,
    part: u32,
    rules: KVec<Rule>,
}

impl Controls for Part {}

#[vtable]
impl rust_v4l2_ctrls::subdev::Driver for Part {}

impl Part {
    pub(crate) fn new(table: Arc<Table>, part: u32) -> Self {
        Self {
            table,
            part,
            rules: KVec::new(),
        }
    }

    pub(crate) fn set_rules(&mut self, rules: &[Rule]) -> Result {
        self.rules.clear();
        Ok(self.rules.extend_from_slice(rules, GFP_KERNEL)?)
    }
}

fn id_of(control: &Control) -> Id<Any> {
    Id::new(control.id)
}

pub(crate) fn summarise(control: &Control, value: &Value) -> i64 {
    match value.bytes() {
        [] => value.scalar(),
        bytes if control.type_ == type_code::STRING => {
            let [_, longest, ..] = control.range;
            let strings = bytes.chunks((longest as usize).saturating_add(1));
            digest(strings.flat_map(|string| string.iter().take_while(|byte| **byte != 0)))
        }
        bytes => digest(bytes.iter()),
    }
}

fn pending(part: &Locked<'_, Part>, control: &Control) -> Result<i64> {
    Ok(summarise(control, &part.try_get(id_of(control))?))
}

fn record(
    part: &Locked<'_, Part>,
    kind: u32,
    control: &Control,
    status: i64,
    pending: i64,
) -> Result {
    let in_force = summarise(control, &part.current(id_of(control))?);
    part.table.record(Record {
        kind,
        id: control.id,
        status,
        pending,
        in_force,
    });
    Ok(())
}

#[inline]
fn set(part: &mut Locked<'_, Part>, op: &Op) -> Result {
    let (control, [number, ..]) = (part.table.control(op.control)?, op.args);
    match has_payload(control) {
        true => set_payload(part, *control, op.args),
        false => part.set(id_of(control), Input::Scalar(number)),
    }
}

#[inline(never)]
fn set_payload(part: &mut Locked<'_, Part>, control: Control, args: [i64; 4]) -> Result {
    let (control, [first, second, ..]) = (&control, args);
    let size = part.try_get(id_of(control))?.bytes().len();
    let mut bytes = KVVec::from_elem(second as u8, size, GFP_KERNEL)?;
    if control.type_ == type_code::STRING && rank(control) == 0 {
        bytes.truncate((first as usize).min(size.saturating_sub(1)));
    } else {
        let pattern = args.as_bytes().iter().cycle();
        bytes
            .iter_mut()
            .zip(pattern)
            .for_each(|(byte, value)| *byte = *value);
    }
    part.set(id_of(control), Input::Bytes(&bytes))
}

/// Returns the value that the op reads, or 0.
fn carry_out(part: &mut Locked<'_, Part>, op: &Op) -> Result<i64> {
    let control = part.table.control(op.control)?;
    let (id, [first, ..]) = (id_of(control), op.args);
    match op.code {
        code::SET => set(part, op)?,
        code::GET => return pending(part, control),
        // C has no way to report a failure here, and reads 0.
        code::READ => return Ok(part.get_volatile(id).map_or(0, |value| value.scalar())),
        code::ACTIVATE => part.activate(id, first != 0)?,
        code::GRAB => part.grab(id, first != 0)?,
        code::RANGE => {
            let range = range(control, op.args);
            part.modify_range(id, range)?
        }
        code::DIMENSIONS => {
            let dimensions = op.args.map(|length| length as u32);
            let dimensions = dimensions.get(..rank(control)).ok_or(EINVAL)?;
            part.modify_dimensions(id, dimensions)?
        }
        code::REPLAY => part.replay()?,
        code::SLEEP => fsleep(Delta::from_millis(first)),
        _ => return Err(EINVAL),
    }
    Ok(0)
}

pub(crate) fn perform(part: &mut Locked<'_, Part>, op: &Op) -> Result {
    let outcome = carry_out(part, op);
    if part.table.is_logging() {
        let (control, status) = (
            part.table.control(op.control)?,
            outcome.err().map_or(0, Error::to_errno),
        );
        record(part, 0, control, status.into(), outcome.unwrap_or(0))?;
    }
    outcome.map(drop)
}

fn record_cluster(part: &Locked<'_, Part>, leader: Id<Any>, hook: u32) -> Result {
    let is_leader = |it: &Control| it.id == leader.number() && it.part == part.part;
    let position = part
        .table
        .controls
        .iter()
        .position(is_leader)
        .ok_or(EINVAL)?;
    for member in part.table.cluster_at(position)? {
        // What a volatile callback finds stale in C is left out.
        let is_written = hook != option::VOLATILE && part.is_written(id_of(member));
        let is_stale = hook == option::VOLATILE && member.id == leader.number();
        let value = if is_stale { 0 } else { pending(part, member)? };
        record(part, hook, member, is_written.into(), value)?;
    }
    Ok(())
}

fn call<const HOOK: u32>(part: &mut Locked<'_, Part>, leader: Id<Any>) -> Result {
    if part.table.is_logging() {
        record_cluster(part, leader, HOOK)?;
    }
    for position in 0..part.rules.len() {
        let applies = |rule: &&Rule| rule.hook == HOOK && rule.leader == leader.number();
        let Some(&Rule { op, .. }) = part.rules.get(position).filter(applies) else {
            continue;
        };
        if let (code::FAIL, [errno, ..]) = (op.code, op.args) {
            return Err(Error::from_errno((errno as i32).wrapping_neg()));
        }
        if op.code == code::REPORT {
            set(part, &op)?;
        } else if part.table.control(op.control)?.part == part.part {
            // The log has the outcome.
            let _ = perform(part, &op);
        }
    }
    Ok(())
}

const fn with_hooks(hooks: u32) -> Callbacks<Part> {
    let mut callbacks = Callbacks::NONE;
    if hooks & option::TRY != 0 {
        callbacks = callbacks.on_try(call::<{ option::TRY }>);
    }
    if hooks & option::SET != 0 {
        callbacks = callbacks.on_set(call::<{ option::SET }>);
    }
    if hooks & option::VOLATILE != 0 {
        callbacks = callbacks.on_volatile(call::<{ option::VOLATILE }>);
    }
    callbacks
}

/// Returns the callbacks that a control's options ask for, if there are any.
pub(crate) fn of(options: u32) -> Option<&'static Callbacks<Part>> {
    static ALL: [Callbacks<Part>; 7] = [
        with_hooks(1),
        with_hooks(2),
        with_hooks(3),
        with_hooks(4),
        with_hooks(5),
        with_hooks(6),
        with_hooks(7),
    ];
    let hooks = options & (option::TRY | option::SET | option::VOLATILE);
    ALL.get(hooks.checked_sub(1)? as usize)
}
