// SPDX-License-Identifier: GPL-2.0

//! A control whose maximum follows another control or the frame interval, as an exposure's does.

use crate::{
    behaviour::Behaviour,
    description::Description,
    faults::Leader, //
};
use kernel::{
    prelude::*,
    time::Delta, //
};
use rust_v4l2_ctrls::ctrl::{
    Any,
    Id,
    Locked,
    Range, //
};

pub(crate) struct Follower {
    id: u32,
    is_wide: bool,
    leader: Leader,
    /// The range as it is listed.
    range: Range,
    /// The leader's value, or the interval in microseconds, that the listed range goes with.
    origin: Option<i64>,
}

impl Follower {
    pub(crate) fn new(
        clone: &Locked<'_, Behaviour>,
        control: &Description,
        leader: Leader,
    ) -> Result<Self> {
        let id = control.id();
        let refuse = |fault: &str| {
            pr_err!("control {id:#010x}: {fault}\n");
            EINVAL
        };
        let range = clone.range(Id::<Any>::new(id))?;
        let bits = control
            .integer_bits()
            .filter(|_| range.minimum <= range.maximum);
        let is_wide = match bits {
            Some(i32::BITS) if i32::try_from(range.minimum).is_ok() => false,
            Some(i64::BITS) => true,
            _ => return Err(refuse("only an integer with a valid range can follow")),
        };
        let origin = match leader {
            // The framework tells the interval when the node is registered.
            Leader::Interval => None,
            Leader::Control(other) => match clone.try_get(Id::<Any>::new(other)) {
                Ok(value) if other != id => Some(value.scalar()),
                _ => return Err(refuse("it follows no other control")),
            },
        };
        Ok(Self {
            id,
            is_wide,
            leader,
            range,
            origin,
        })
    }

    /// The range for a leader that is at `position`.
    fn range_at(&self, origin: i64, position: i64) -> Range {
        let Range {
            minimum, maximum, ..
        } = self.range;
        let maximum = match self.leader {
            Leader::Control(_) => maximum.saturating_add(position.saturating_sub(origin)),
            Leader::Interval => divide(
                maximum.saturating_mul(position).saturating_add(origin >> 1),
                origin,
            ),
        };
        let largest = if self.is_wide {
            i64::MAX
        } else {
            i32::MAX.into()
        };
        let step = i64::try_from(self.range.step)
            .unwrap_or(1)
            .clamp(1, largest);
        let fit = |number: i64, ceiling: i64| {
            let steps = divide(
                number.min(ceiling).max(minimum).saturating_sub(minimum),
                step,
            );
            minimum.saturating_add(steps.saturating_mul(step))
        };
        let mut range = self.range;
        range.step = step.unsigned_abs();
        range.maximum = fit(maximum, largest);
        range.default = fit(range.default, range.maximum);
        range
    }
}

/// Divides by a positive number. This is the `kernel` crate's one way that 32-bit machines have too.
fn divide(dividend: i64, divisor: i64) -> i64 {
    Delta::from_nanos(dividend) / Delta::from_nanos(divisor.max(1))
}

/// Moves the ranges that follow `leader`, which is now at `position`.
///
/// A value that a new range forces moves no further range, so chains and circles end at once.
pub(crate) fn follow(clone: &mut Locked<'_, Behaviour>, leader: Leader, position: i64) -> Result {
    if core::mem::replace(&mut clone.is_following, true) {
        return Ok(());
    }
    let mut followers = core::mem::take(&mut clone.followers);
    let mut own = followers
        .iter_mut()
        .filter(|follower| follower.leader == leader);
    let result = own.try_for_each(|follower| {
        let Some(origin) = follower.origin else {
            follower.origin = Some(position);
            return Ok(());
        };
        let range = follower.range_at(origin, position);
        match follower.is_wide {
            true => clone.modify_range(Id::<i64>::new(follower.id), range),
            false => clone.modify_range(Id::<i32>::new(follower.id), range),
        }
    });
    clone.followers = followers;
    clone.is_following = false;
    result
}
