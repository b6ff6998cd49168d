// SPDX-License-Identifier: GPL-2.0

//! What the sequences have exercised, so that a generator that goes blind fails the test.

use std::{collections::BTreeMap, fmt};

use v4l2_sys::*;

use super::{
    call::{Call, Kind, Place},
    deliberate::Deliberate,
    pair::Agreement,
};
use crate::protocol::{code, option};

/// What is counted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Topic {
    Call(Kind),
    InRequest(Kind),
    Which(Selector),
    BadPointer(Kind),
    LongBatch(Kind),
    Duplicate(Kind),
    Operation(Operation),
    Callback(Callback),
    Event(Change),
    Except(Deliberate),
}

/// Declares an enum that names some numbers, for the report.
macro_rules! named {
    ($($name:ident { $($variant:ident = $value:expr),* })*) => {$(
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        enum $name { $($variant),* }

        impl $name {
            const ALL: &[(Self, u32)] = &[$((Self::$variant, $value)),*];

            fn those(test: impl Fn(u32) -> bool) -> impl Iterator<Item = Self> {
                Self::ALL.iter().filter(move |(_, value)| test(*value)).map(|(name, _)| *name)
            }
        }
    )*};
}

named! {
    Selector {
        Default = CTRL_WHICH_DEF_VAL, Minimum = CTRL_WHICH_MIN_VAL, Maximum = CTRL_WHICH_MAX_VAL,
        UserClass = CTRL_CLASS_USER
    }
    Operation {
        Set = code::SET, Get = code::GET, Read = code::READ, Activate = code::ACTIVATE,
        Grab = code::GRAB, Range = code::RANGE, Dimensions = code::DIMENSIONS, Replay = code::REPLAY
    }
    Callback {
        Try = option::TRY, Set = option::SET, Volatile = option::VOLATILE, Notify = option::WATCHED
    }
    Change {
        Value = EVENT_CTRL_CH_VALUE, Flags = EVENT_CTRL_CH_FLAGS, Range = EVENT_CTRL_CH_RANGE,
        Dimensions = EVENT_CTRL_CH_DIMENSIONS
    }
}

/// A batch longer than this takes our framework's other path.
const SHORT_BATCH: usize = 16;

/// Lists the topics that must have succeeded, each with the failures that must have happened too.
fn required() -> Vec<(Topic, &'static [Errno])> {
    use Kind::*;
    let mut required: Vec<(Topic, &[Errno])> = vec![
        (Topic::Call(Query), &[EINVAL, EFAULT, ENODEV]),
        (Topic::Call(QueryExt), &[EINVAL, EFAULT, ENODEV]),
        (Topic::Call(QueryMenu), &[EINVAL, EFAULT, ENODEV]),
        (Topic::Call(Get), &[EINVAL, EACCES, EFAULT, EIO, ENODEV]),
        (
            Topic::Call(Set),
            &[EINVAL, EACCES, EFAULT, ERANGE, EBUSY, EIO, ENODEV],
        ),
        (
            Topic::Call(GetExt),
            &[EINVAL, EACCES, EFAULT, ENOSPC, EIO, ENODEV],
        ),
        (
            Topic::Call(TryExt),
            &[EINVAL, EACCES, EFAULT, ENOSPC, ERANGE, EIO, ENODEV],
        ),
        (
            Topic::Call(SetExt),
            &[EINVAL, EACCES, EFAULT, ENOSPC, ERANGE, EBUSY, EIO, ENODEV],
        ),
        (Topic::InRequest(GetExt), &[EINVAL, EACCES]),
        (Topic::InRequest(TryExt), &[EINVAL, EBUSY, ENOMEM]),
        (Topic::InRequest(SetExt), &[EINVAL, EBUSY]),
        (Topic::Call(Subscribe), &[EINVAL]),
        (Topic::Call(DequeueEvent), &[ENOENT]),
        (Topic::Call(QueueRequest), &[ENOENT, EBUSY]),
        (Topic::Call(ReinitRequest), &[EBUSY]),
        (Topic::Operation(Operation::Range), &[EINVAL, ERANGE]),
        (Topic::Operation(Operation::Dimensions), &[EINVAL]),
    ];
    let calls = [
        Unsubscribe,
        Poll,
        Priority,
        Reopen,
        RenewRequest,
        PollRequest,
        DequeueBuffer,
        StreamOff,
        Remove,
    ];
    let batches = [GetExt, TryExt, SetExt];
    let exceptions = [
        Deliberate::Disabled,
        Deliberate::InvalidPayload,
        Deliberate::StringTails,
    ];
    let others = (calls.map(Topic::Call).into_iter())
        .chain(batches.map(Topic::BadPointer))
        .chain(batches.map(Topic::LongBatch))
        .chain(batches.map(Topic::Duplicate))
        .chain(exceptions.map(Topic::Except))
        .chain(Selector::those(|_| true).map(Topic::Which))
        .chain(Operation::those(|_| true).map(Topic::Operation))
        .chain(Callback::those(|_| true).map(Topic::Callback))
        .chain(Change::those(|_| true).map(Topic::Event));
    required.extend(others.map(|topic| (topic, &[][..])));
    required
}

/// How often each kind of call had each outcome.
#[derive(Default)]
pub struct Coverage {
    counts: BTreeMap<(Topic, Result), u64>,
    /// How many calls both nodes got.
    pub calls: u64,
}

impl Coverage {
    fn count(&mut self, topic: Topic, result: Result) {
        *self.counts.entry((topic, result)).or_default() += 1;
    }

    pub(super) fn note(&mut self, call: &Call, agreement: &Agreement) {
        let (kind, outcome) = (call.kind(), &agreement.outcome);
        let result = outcome.result;
        self.calls += 1;
        self.count(Topic::Call(kind), result);
        match call {
            Call::Extended(_, batch) => {
                let items = &batch.items;
                if batch.which == CTRL_WHICH_REQUEST_VAL {
                    self.count(Topic::InRequest(kind), result);
                }
                for selector in Selector::those(|which| which == batch.which) {
                    self.count(Topic::Which(selector), result);
                }
                if items.len() > SHORT_BATCH {
                    self.count(Topic::LongBatch(kind), result);
                }
                if items.iter().skip(1).any(|item| item.id == items[0].id) {
                    self.count(Topic::Duplicate(kind), result);
                }
                if items
                    .iter()
                    .flat_map(|item| &item.payload)
                    .any(|it| it.place != Place::Good)
                {
                    self.count(Topic::BadPointer(kind), Ok(()));
                }
            }
            Call::Driver(op) => {
                for operation in Operation::those(|code| code == op.code) {
                    self.count(Topic::Operation(operation), result);
                }
            }
            Call::File(_, Kind::DequeueEvent) => {
                let changes =
                    Event::read_from_bytes(&outcome.bytes).map_or(0, |it| it.ctrl.changes);
                for change in Change::those(|bit| changes & bit != 0) {
                    self.count(Topic::Event(change), Ok(()));
                }
            }
            _ => {}
        }
        let callbacks = outcome
            .log
            .iter()
            .flatten()
            .fold(0, |all, record| all | record.kind);
        for callback in Callback::those(|bit| callbacks & bit != 0) {
            self.count(Topic::Callback(callback), Ok(()));
        }
        if let Some(deliberate) = agreement.apart_from {
            self.count(Topic::Except(deliberate), Ok(()));
        }
    }

    /// Names what a long run must have seen, and this one has not.
    pub fn gaps(&self) -> Vec<String> {
        let cases = required().into_iter().flat_map(|(topic, errors)| {
            let results = errors.iter().copied().map(Err).chain([Ok(())]);
            results.map(move |result| (topic, result))
        });
        cases
            .filter(|case| !self.counts.contains_key(case))
            .map(|case| format!("{case:?}"))
            .collect()
    }
}

impl fmt::Display for Coverage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut last = None;
        for (&(topic, result), count) in &self.counts {
            if last.replace(topic) != Some(topic) {
                write!(f, "\n{:24}", format!("{topic:?}"))?;
            }
            match result {
                Ok(()) => write!(f, " {count}")?,
                Err(errno) => write!(f, "  {errno:?} {count}")?,
            }
        }
        Ok(())
    }
}
