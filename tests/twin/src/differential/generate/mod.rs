// SPDX-License-Identifier: GPL-2.0

//! Seeded tables and calls.

mod batches;
mod driver;
mod model;
mod single;
mod tables;
mod values;

use std::collections::VecDeque;

use fastrand::Rng;
use v4l2_sys::*;

pub use tables::table;

use super::{
    call::{Block, Call, Kind, Place, FILES, REQUESTS},
    pair::Pair,
    side::Outcome,
};
use crate::{
    protocol::{code, Op, Rule},
    NodeKind, Table,
};
use model::Model;
use values::Choose;

/// A call that is due. Its arguments are drawn late, when the controls' dimensions are known.
enum Step {
    Any,
    Exactly(Call),
    InRequest(Kind, usize),
    /// Dequeues a file's events until there are none.
    Drain(usize),
}

/// Makes up calls.
pub(super) struct Generator {
    random: Rng,
    model: Model,
    plan: VecDeque<Step>,
    /// Whether the driver takes orders, and does its buffers at once.
    is_scripted: bool,
    has_requests: bool,
    is_removed: bool,
    rules: Vec<Rule>,
    /// For each control of the table, whether a request may hold a value that is yet to be set.
    held: Vec<bool>,
}

impl Generator {
    pub(super) fn new(random: Rng, table: &Table, pair: &Pair) -> Result<Self> {
        let mut generator = Self {
            random,
            model: Model::new(table, pair.reference())?,
            plan: VecDeque::new(),
            is_scripted: pair.rust.twin.is_some(),
            has_requests: table.node == NodeKind::Video,
            is_removed: false,
            rules: pair.rules.clone(),
            held: vec![false; table.controls.len()],
        };
        (0..FILES).for_each(|file| generator.plan_set_up(file));
        Ok(generator)
    }

    pub(super) fn remove_node(&mut self) {
        if self.is_scripted {
            self.plan = [Step::Exactly(Call::Remove)].into();
            self.is_removed = true;
        }
    }

    pub(super) fn next_call(&mut self) -> Call {
        loop {
            let call = match self.plan.pop_front().unwrap_or(Step::Any) {
                Step::Any => self.any_call(),
                Step::Exactly(call) => Some(call),
                Step::InRequest(kind, request) => Some(self.batch_in_request(kind, request)),
                Step::Drain(file) => {
                    self.plan.push_front(Step::Drain(file));
                    Some(Call::File(file, Kind::DequeueEvent))
                }
            };
            if let Some(call) = call {
                return call;
            }
        }
    }

    pub(super) fn learn(&mut self, call: &Call, outcome: &Outcome, reference: &Device) {
        if call.kind() == Kind::DequeueEvent
            && outcome.result.is_err()
            && matches!(self.plan.front(), Some(Step::Drain(_)))
        {
            self.plan.pop_front();
        }
        let mut refresh = |op: &Op| {
            self.model
                .refresh(self.model.controls[op.control as usize].id, reference)
        };
        if let Call::Driver(op) = call {
            refresh(op);
        }
        if matches!(call.kind(), Kind::Set | Kind::SetExt) {
            self.rules
                .iter()
                .map(|rule| &rule.op)
                .filter(|op| op.code == code::DIMENSIONS)
                .for_each(refresh);
        }
    }

    /// Returns a call, or plans several.
    fn any_call(&mut self) -> Option<Call> {
        let file = self.random.below(FILES);
        // Only the calls of the first group mean something without a node.
        let choice = self.random.below(if self.is_removed { 800 } else { 1000 });
        match choice {
            0..40 => return Some(self.query(file, Kind::Query)),
            40..100 => return Some(self.query(file, Kind::QueryExt)),
            100..140 => return Some(self.query_menu(file)),
            140..200 => return Some(self.single(file, Kind::Get)),
            200..320 => return Some(self.single(file, Kind::Set)),
            320..470 => return Some(self.batch(file, Kind::GetExt)),
            470..550 => return Some(self.batch(file, Kind::TryExt)),
            550..740 => return Some(self.batch(file, Kind::SetExt)),
            740..765 => return Some(self.subscription(file, Kind::Subscribe)),
            765..770 => return Some(self.subscription(file, Kind::Unsubscribe)),
            770..785 => return Some(Call::File(file, Kind::Poll)),
            785..800 => return Some(Call::File(file, Kind::DequeueEvent)),
            800..830 => self.plan.push_front(Step::Drain(file)),
            830..832 => self.plan_priority(file),
            832..833 => self.plan_reopening(file),
            _ if !self.is_scripted => {}
            833..880 if !self.has_requests => {}
            833..865 if self.plan.is_empty() => self.plan_request(),
            865..880 => return Some(self.disturb_requests()),
            880..895 => self.plan_rules(),
            _ => return self.operation(),
        }
        None
    }

    fn plan_all(&mut self, calls: impl IntoIterator<Item = Call>) {
        self.plan.extend(calls.into_iter().map(Step::Exactly));
    }

    fn plan_set_up(&mut self, file: usize) {
        if file == 0 && self.is_scripted {
            self.plan_all([Kind::AllocateBuffers, Kind::StreamOn].map(Call::Queue));
        }
        for _ in 0..self.model.known.len().min(10) {
            let call = self.subscription(file, Kind::Subscribe);
            self.plan_all([call]);
        }
    }

    fn plan_reopening(&mut self, file: usize) {
        self.plan_all([Call::File(file, Kind::Reopen)]);
        self.plan_set_up(file);
    }

    fn plan_priority(&mut self, file: usize) {
        let set = |priority: u32| Call::Plain(file, Kind::Priority, Block::of(&priority));
        let priority = self
            .random
            .pick(&[PRIORITY_RECORD, PRIORITY_RECORD, PRIORITY_BACKGROUND]);
        self.plan_all([set(priority)]);
        self.plan.extend((0..8).map(|_| Step::Any));
        match priority {
            PRIORITY_RECORD => self.plan_all([set(PRIORITY_INTERACTIVE)]),
            // A file in the background may not raise itself.
            _ => self.plan_reopening(file),
        }
    }

    /// The life of a request, with other calls in between.
    fn plan_request(&mut self) {
        let request = self.random.below(REQUESTS);
        let on_request = |kind| Step::Exactly(Call::Request(request, kind));
        let steps = [
            on_request(self.random.pick(&[Kind::ReinitRequest, Kind::RenewRequest])),
            Step::InRequest(Kind::SetExt, request),
            Step::InRequest(self.random.pick(&[Kind::SetExt, Kind::TryExt]), request),
            on_request(Kind::QueueBuffer),
            on_request(Kind::QueueRequest),
            on_request(Kind::PollRequest),
            Step::InRequest(Kind::GetExt, request),
            Step::InRequest(Kind::GetExt, request),
            Step::Exactly(Call::Queue(Kind::DequeueBuffer)),
        ];
        for step in steps {
            if self.random.one_in(5) {
                self.plan.push_back(Step::Any);
            }
            if !self.random.one_in(15) {
                self.plan.push_back(step);
            }
        }
    }

    fn disturb_requests(&mut self) -> Call {
        use Kind::*;
        let kinds = [
            RenewRequest,
            ReinitRequest,
            QueueRequest,
            PollRequest,
            QueueBuffer,
        ];
        match self.random.below(12) {
            0 => Call::Queue(StreamOff),
            1..4 => Call::Queue(StreamOn),
            4 | 5 => Call::Queue(DequeueBuffer),
            6 if self.random.one_in(3) => Call::Queue(AllocateBuffers),
            _ => Call::Request(self.random.below(REQUESTS), self.random.pick(&kinds)),
        }
    }

    /// Puts calls that end every request, and then `call`, before all else.
    fn plan_without_requests(&mut self, call: Call) {
        let later = std::mem::take(&mut self.plan);
        self.plan_all([Call::File(0, Kind::Reopen)]);
        self.plan_all((0..REQUESTS).map(|request| Call::Request(request, Kind::RenewRequest)));
        self.plan_all([call]);
        self.plan_set_up(0);
        self.plan.extend(later);
        self.held.fill(false);
    }

    fn bad_place(&mut self) -> Place {
        self.random
            .pick(&[Place::Null, Place::Unmapped, Place::ReadOnly, Place::Cut])
    }

    /// The ID of some control.
    fn known_id(&mut self) -> u32 {
        match self.model.known.len() {
            0 => CID_BASE,
            count => self.model.known[self.random.below(count)].info.id,
        }
    }

    /// An ID that is unused, hidden, an alias, or has flags.
    fn odd_id(&mut self) -> u32 {
        let known = self.known_id();
        match self.random.below(8) {
            0 => self.random.u32(..),
            1 => self
                .random
                .pick(&[0, 1, CTRL_ID_MASK, CID_PRIVATE_BASE - 1, u32::MAX]),
            2 => known.wrapping_add_signed(self.random.i32(-2..=2)),
            3 => class_of(known) | self.random.u32(..2),
            4 => known | (self.random.u32(1..16) << 28),
            5 => self.random.pick(&self.model.controls).id,
            _ => CID_PRIVATE_BASE + self.random.pick(&[0, 0, 1, 1, 2, 3, 5, 20]),
        }
    }
}
