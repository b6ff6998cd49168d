// SPDX-License-Identifier: GPL-2.0

//! What the sequences have exercised, so that a generator that goes blind fails the test.

use std::{collections::BTreeMap, fmt};

use v4l2_sys::*;

use super::{
    call::{Call, Kind, Place},
    deliberate::Deliberate,
    pair::Agreement,
    side::Outcome,
};
use crate::protocol::{code, option, Record};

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
    FailedCallback(Callback),
    Misbehaviour(Misbehaviour),
    Event(Change),
    Except(Deliberate),
}

/// What a driver did that a tidy one would not.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Misbehaviour {
    ReadingOutOfRange,
    ReadingOffStep,
    ChangedInTry,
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

/// A batch longer than this does not fit on the kernel's stack.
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
            &[
                EINVAL, EACCES, EFAULT, ENOSPC, ERANGE, EBUSY, EIO, ENOTTY, ENODEV,
            ],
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
    let failing = [Callback::Try, Callback::Set, Callback::Volatile];
    let misbehaviours = [
        Misbehaviour::ReadingOutOfRange,
        Misbehaviour::ReadingOffStep,
        Misbehaviour::ChangedInTry,
    ];
    let others = (calls.map(Topic::Call).into_iter())
        .chain(batches.map(Topic::BadPointer))
        .chain(batches.map(Topic::LongBatch))
        .chain(batches.map(Topic::Duplicate))
        .chain(exceptions.map(Topic::Except))
        .chain(failing.map(Topic::FailedCallback))
        .chain(misbehaviours.map(Topic::Misbehaviour))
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

    pub(super) fn note(&mut self, call: &Call, agreement: &Agreement, reference: &Device) {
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
        self.note_misbehaviour(call, outcome, reference);
        if let Some(deliberate) = agreement.apart_from {
            self.count(Topic::Except(deliberate), Ok(()));
        }
    }

    fn note_misbehaviour(&mut self, call: &Call, outcome: &Outcome, reference: &Device) {
        let log = outcome.log.as_deref().unwrap_or_default();
        let is_callback =
            |record: &&Record| record.kind & (option::TRY | option::SET | option::VOLATILE) != 0;
        let Some(last) = log.iter().rfind(is_callback) else {
            return;
        };
        // Only a callback gives this error.
        if outcome.result == Err(EIO) {
            for callback in Callback::those(|bit| bit == last.kind) {
                self.count(Topic::FailedCallback(callback), Ok(()));
            }
        }
        let first = |kind, id| log.iter().find(|it| (it.kind, it.id) == (kind, id));
        if let (Some(tried), Some(set)) = (first(option::TRY, last.id), first(option::SET, last.id))
        {
            if tried.pending != set.pending {
                self.count(Topic::Misbehaviour(Misbehaviour::ChangedInTry), Ok(()));
            }
        }
        if let (Call::Plain(_, Kind::Get, _), Ok(())) = (call, outcome.result) {
            if let Some(fault) = fault_of_reading(outcome, reference) {
                self.count(Topic::Misbehaviour(fault), Ok(()));
            }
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

/// Returns what is wrong with the integer that `VIDIOC_G_CTRL` read, if anything.
fn fault_of_reading(outcome: &Outcome, reference: &Device) -> Option<Misbehaviour> {
    let (reading, _) = Control::read_from_prefix(&outcome.bytes).ok()?;
    let control = reference.query_ext(reading.id & CTRL_ID_MASK).ok()?;
    let value = i64::from(reading.value);
    let was_reported = |record: &Record| {
        (record.kind, record.id) == (option::VOLATILE, control.id) && record.in_force != value
    };
    if control.type_ != CTRL_TYPE_INTEGER || !outcome.log.iter().flatten().any(was_reported) {
        None
    } else if !(control.minimum..=control.maximum).contains(&value) {
        Some(Misbehaviour::ReadingOutOfRange)
    } else {
        (value.abs_diff(control.minimum) % control.step != 0)
            .then_some(Misbehaviour::ReadingOffStep)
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
