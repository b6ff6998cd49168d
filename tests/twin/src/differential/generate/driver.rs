// SPDX-License-Identifier: GPL-2.0

//! What the driver does, by itself and in its callbacks.
//!
//! It misbehaves as hardware does: any callback fails with any error, and readings ignore the range.
//! It does nothing that breaks the C framework: callbacks do not recurse, and arrays keep their
//! dimensions while a call or a request depends on them.

use std::ops::Range;

use v4l2_sys::*;

use super::{
    values::{elements, is_integer, is_menu, menu_range, number, range, Choose},
    Generator,
};
use crate::{
    differential::call::{Call, Item},
    protocol::{code, option, Control, Op, Rule},
};

/// What callbacks fail with besides `EIO`: errors of hardware, those that the framework gives for
/// reasons of its own, and the two that the ioctl core takes to mean that there is no such command.
const OTHER_FAILURES: [Errno; 11] = [
    EPIPE,
    ETIMEDOUT,
    EINVAL,
    ERANGE,
    EBUSY,
    EACCES,
    EFAULT,
    ENOSPC,
    ENOMEM,
    ENOTTY,
    ENOIOCTLCMD,
];
const ENOIOCTLCMD: Errno = Errno(515);

impl Generator {
    pub(super) fn operation(&mut self) -> Option<Call> {
        use code::*;
        let code = self.random.pick(&[
            SET, SET, SET, SET, GET, READ, ACTIVATE, GRAB, RANGE, RANGE, RANGE, DIMENSIONS, REPLAY,
        ]);
        let mut position = self.random.below(self.model.controls.len());
        for _ in 0..4 {
            if code == DIMENSIONS && !self.model.controls[position].is_array() {
                position = self.random.below(self.model.controls.len());
            }
        }
        let op = self.op(code, position, false)?;
        let needs_settling = match code {
            // A documented difference: C would set the request's value, though it no longer fits.
            RANGE => self.held[position],
            // C reads past the end of a request's value if the array has grown since.
            DIMENSIONS => self.model.controls[position].is_array(),
            _ => false,
        };
        if !needs_settling {
            return Some(Call::Driver(op));
        }
        if self.random.one_in(3) {
            self.plan_without_requests(Call::Driver(op));
        }
        None
    }

    /// `is_open` says that the op runs in a callback of the control's own cluster.
    fn op(&mut self, code: u32, position: usize, is_open: bool) -> Option<Op> {
        let control = self.model.controls[position];
        let is_write_only = |id| {
            let known = self.model.find(id).map(|index| &self.model.known[index]);
            known.is_none_or(|known| {
                known.position != Some(position) || known.info.flags & CTRL_FLAG_WRITE_ONLY != 0
            })
        };
        let args = match code {
            code::SET => self.value_args(position, is_open, 5)?,
            code::REPORT if control.type_ == CTRL_TYPE_BUTTON => return None,
            code::REPORT => self.value_args(position, is_open, 2)?,
            code::READ if control.has_payload() || is_write_only(control.id) => return None,
            code::ACTIVATE => [self.random.bool().into(), 0, 0, 0],
            code::GRAB => [self.random.one_in(5).into(), 0, 0, 0],
            code::RANGE => self.range_args(&control)?,
            code::DIMENSIONS => {
                std::array::from_fn(|_| self.random.pick(&[0, 1, 1, 1, 2, 2, 2, 2, 3, 3]))
            }
            _ => [0; 4],
        };
        Some(Op::new(code, position, &args))
    }

    /// One value in `hostile_odds` is likely to be invalid.
    fn value_args(
        &mut self,
        position: usize,
        is_open: bool,
        hostile_odds: u32,
    ) -> Option<[i64; 4]> {
        let control = &self.model.controls[position];
        let (random, mut args) = (&mut self.random, [0; 4]);
        let hostile = random.one_in(hostile_odds);
        // C can set a dynamic array only in its own callback. Some standard arrays are dynamic.
        let may_be_dynamic = control.flags & CTRL_FLAG_DYNAMIC_ARRAY != 0 || control.name[0] == 0;
        match control.type_ {
            _ if control.is_array() && may_be_dynamic && !is_open => return None,
            CTRL_TYPE_STRING if control.is_array() => return None,
            CTRL_TYPE_STRING => args = [random.i64(0..=control.range[1]), b'd'.into(), 0, 0],
            type_ if type_ > CTRL_TYPE_RECT => args[0] = random.i64(0..3),
            type_ if control.has_payload() => {
                elements(random, type_, control.range, hostile, args.as_mut_bytes())
            }
            type_ => args[0] = number(random, type_, control.range, hostile),
        }
        Some(args)
    }

    fn range_args(&mut self, control: &Control) -> Option<[i64; 4]> {
        let [_, last, _, default] = control.range;
        let mut args = match control.type_ {
            // A documented difference: C compares four bytes of these, and reads past their end.
            CTRL_TYPE_U8 | CTRL_TYPE_U16 if !control.is_array() => return None,
            type_ if is_menu(type_) => menu_range(&mut self.random, last, default),
            type_ => range(&mut self.random, type_),
        };
        if is_integer(control.type_) {
            match self.random.below(20) {
                0 => args[2] = 0,
                1 => args.swap(0, 1),
                _ => {}
            }
            // C's rounding could wrap the present value around.
            if args[1] < 0 {
                args[2] = 1;
            }
        }
        Some(args)
    }

    pub(super) fn plan_rules(&mut self) {
        let count = self.random.pick(&[0, 2, 4, 8, 12]);
        self.rules = (0..count).filter_map(|_| self.rule()).collect();
        let call = Call::Rules(self.rules.clone());
        if (0..self.held.len())
            .any(|position| self.held[position] && self.is_ranged_by_rule(position))
        {
            self.plan_without_requests(call);
        } else {
            self.plan.push_front(super::Step::Exactly(call));
        }
    }

    fn rule(&mut self) -> Option<Rule> {
        use code::*;
        let count = self.model.controls.len();
        let hook = self.random.pick(&[
            option::TRY,
            option::SET,
            option::SET,
            option::VOLATILE,
            option::VOLATILE,
        ]);
        let cluster = self.cluster_for(hook);
        let member = cluster.start + self.random.below(cluster.len());
        let later = cluster.end + self.random.below(4);
        let op = match self.random.below(10) {
            0 => self.failure(member),
            1 if hook == option::VOLATILE => self.failure(member),
            _ if hook == option::VOLATILE => self.op(REPORT, member, true)?,
            1..5 => self.op(SET, member, true)?,
            5 => {
                let code = self.random.pick(&[GET, ACTIVATE, GRAB]);
                self.op(code, member, true)?
            }
            _ if later >= count => return None,
            _ => {
                let code = self
                    .random
                    .pick(&[SET, SET, RANGE, RANGE, GET, ACTIVATE, GRAB]);
                self.op(code, later, false)?
            }
        };
        Some(op.during(hook, self.model.controls[cluster.start].id))
    }

    fn failure(&mut self, position: usize) -> Op {
        let errno = match self.random.bool() {
            true => EIO,
            false => self.random.pick(&OTHER_FAILURES),
        };
        Op::new(code::FAIL, position, &[errno.0.into()])
    }

    /// Few clusters are volatile, so a volatile rule gets several tries to find one.
    fn cluster_for(&mut self, hook: u32) -> Range<usize> {
        let is_volatile = |control: &Control| {
            control.flags & CTRL_FLAG_VOLATILE != 0 || control.options & option::AUTO_VOLATILE != 0
        };
        let mut tries = if hook == option::VOLATILE { 8 } else { 1 };
        loop {
            let cluster = self.model.clusters[self.random.below(self.model.controls.len())].clone();
            tries -= 1;
            if tries == 0 || self.model.controls[cluster.clone()].iter().any(is_volatile) {
                return cluster;
            }
        }
    }

    /// One of the few controls for which a volatile callback reports a reading.
    pub(super) fn reported(&mut self) -> Option<u32> {
        let reports = self.rules.iter().filter(|it| it.op.code == code::REPORT);
        let positions: Vec<_> = reports.map(|it| it.op.control as usize).collect();
        (!positions.is_empty()).then(|| self.model.controls[self.random.pick(&positions)].id)
    }

    fn is_ranged_by_rule(&self, position: usize) -> bool {
        self.rules.iter().any(|rule| {
            matches!(rule.op.code, code::RANGE | code::DIMENSIONS)
                && rule.op.control as usize == position
        })
    }

    /// Whether a callback may change the range of `id` after its value was checked and before it
    /// is set. That is a documented difference: C sets the value although it no longer fits.
    pub(super) fn may_go_stale(&self, id: u32, which: u32, earlier: &[Item]) -> bool {
        let cluster = self.model.cluster_of(id);
        if !cluster
            .clone()
            .any(|position| self.is_ranged_by_rule(position))
        {
            return false;
        }
        let has_rule = |item: &Item| {
            let other = self.model.cluster_of(item.id);
            let leader = self.model.controls[other.start].id;
            other != cluster && self.rules.iter().any(|rule| rule.leader == leader)
        };
        which == CTRL_WHICH_REQUEST_VAL || earlier.iter().any(has_rule)
    }
}
