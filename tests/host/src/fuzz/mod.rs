// SPDX-License-Identifier: GPL-2.0

//! Turns arbitrary bytes into a table and into calls on it.
//!
//! Besides any panic, overflow or deadlock, it is a finding if a read or a try changes a value, if a
//! call that fails before its first callback does, or if a value that is no reading
//! ends up outside its range.

mod table;

use std::sync::Arc;

use arbitrary::{Result, Unstructured};
use kernel::alloc::FAIL_AFTER;

use crate::{
    caller::{Call, Events, FILE, SET},
    ctrl::{Any, Flags, Handler, Id, Input, Locked},
    ctrl_handler::{
        ops::{self, Mode},
        AnyHandler, RequestValues,
    },
    sys::uapi,
};
use table::{any_number, any_range, Script, Tables};

/// Runs one input, and returns how many calls it made.
pub fn run(data: &[u8]) -> usize {
    let mut input = Unstructured::new(data);
    let mut calls = 0;
    if let Ok(Some(tables)) = Tables::generate(&mut input) {
        let mut session = Session::new(&tables);
        while !input.is_empty() && calls < 200 && session.step(&mut input).is_ok() {
            calls += 1;
        }
    }
    FAIL_AFTER.set(None);
    kernel::LOG.take();
    calls
}

/// A change that a driver makes, inside a callback or outside.
#[derive(Clone)]
enum Action {
    Number(i64),
    Bytes(Vec<u8>),
    Range(crate::ctrl::Range),
    Dimensions(Vec<u32>),
    Grab(bool),
    Activate(bool),
    Read,
    Replay,
    Fail,
}

impl Action {
    fn generate(input: &mut Unstructured<'_>) -> Result<Self> {
        Ok(match input.int_in_range(0..=8)? {
            0 => Self::Number(any_number(input)?),
            1 => Self::Bytes(
                input
                    .int_in_range(0..=16)
                    .and_then(|size| input.bytes(size))?
                    .to_vec(),
            ),
            2 => Self::Range(any_range(input)?),
            3 => Self::Dimensions(table::any_dimensions(input)?),
            4 => Self::Grab(input.arbitrary()?),
            5 => Self::Activate(input.arbitrary()?),
            6 => Self::Read,
            7 => Self::Replay,
            _ => Self::Fail,
        })
    }

    fn perform(&self, locked: &mut Locked<'_, Script>, id: Id<Any>) -> kernel::error::Result {
        match self {
            Self::Number(number) => locked.set(id, Input::Scalar(*number)),
            Self::Bytes(bytes) => locked.set(id, Input::Bytes(bytes)),
            Self::Range(range) => {
                let outcome = locked.modify_range(id, *range);
                // A value that could not follow its range stays outside it.
                locked.moved_a_range = true;
                outcome
            }
            Self::Dimensions(dimensions) => locked.modify_dimensions(id, dimensions),
            Self::Grab(grabbed) => locked.grab(id, *grabbed),
            Self::Activate(active) => locked.activate(id, *active),
            Self::Read => locked.get_volatile(id).map(drop),
            Self::Replay => locked.replay(),
            Self::Fail => Err(kernel::error::code::EIO),
        }
    }
}

struct Session<'a> {
    tables: &'a Tables,
    node: AnyHandler,
    request: Option<Arc<RequestValues>>,
    events: Arc<Events>,
}

impl<'a> Session<'a> {
    fn new(tables: &'a Tables) -> Self {
        Self {
            tables,
            node: tables.outer.share(),
            request: None,
            events: Arc::default(),
        }
    }

    fn handlers(&self) -> [&'a Handler<Script>; 2] {
        [&self.tables.outer, &self.tables.inner]
    }

    fn any_id(&self, input: &mut Unstructured<'_>) -> Result<u32> {
        Ok(match input.int_in_range(0..=15)? {
            0 => input.arbitrary()?,
            1 => uapi::V4L2_CID_PRIVATE_BASE + input.int_in_range(0..=3)?,
            _ => *input.choose(&self.tables.ids)?,
        })
    }

    fn values(&self) -> Vec<(i64, Vec<u8>)> {
        let stored = self.handlers().into_iter().flat_map(|handler| {
            self.tables
                .ids
                .iter()
                .filter_map(|id| handler.try_get(Id::<Any>::new(*id)).ok())
        });
        stored
            .map(|value| (value.scalar(), value.bytes().to_vec()))
            .collect()
    }

    fn step(&mut self, input: &mut Unstructured<'_>) -> Result<()> {
        let id = self.any_id(input)?;
        FAIL_AFTER.set(input.ratio(1, 16)?.then_some(input.int_in_range(0..=3)?));
        match input.int_in_range(0..=11)? {
            0 => self.query(
                id | (u32::from(input.arbitrary::<u8>()?) << 30),
                input.arbitrary::<u8>()?,
            ),
            1 => drop(ops::get_single(&self.node, id)),
            2 => drop(ops::set_single(
                &self.node,
                id,
                any_number(input)? as i32,
                FILE,
            )),
            3..=6 => self.batch(input)?,
            7 => {
                let action = Action::generate(input)?;
                let handler = input.choose(&self.handlers()).copied()?;
                let _ = handler.lock(|locked| action.perform(locked, Id::new(id)));
            }
            8 => match (&self.request, input.int_in_range(0..=3)?) {
                (None, _) | (_, 0) => self.request = RequestValues::new(&self.node).ok(),
                (Some(request), 1) => request.complete(),
                (Some(request), _) => drop(request.apply()),
            },
            9 => drop(self.events.subscribe(&self.node, id, input.arbitrary()?)),
            10 => self.events.unsubscribe(&self.node, id),
            _ => drop(ops::log_status(&self.node, c"fuzz")),
        }
        FAIL_AFTER.set(None);
        self.check_ranges();
        Ok(())
    }

    fn query(&self, id: u32, index: u8) {
        if let Ok(description) = ops::Description::of(&self.node, id) {
            let mut name = [0; 32];
            description.control.name().unwrap().copy_to(&mut name);
            assert_eq!(name[31], 0, "the name is not terminated");
            assert_ne!(ops::Extent::of(description.control).unwrap().elements, 0);
        }
        if let Ok(item) = ops::query_menu(&self.node, id, index.into()) {
            assert!(
                item.get(31).is_none_or(|last| *last == 0),
                "the item is not terminated"
            );
        }
    }

    fn any_call(&self, input: &mut Unstructured<'_>) -> Result<Call> {
        let mut call = Call::default();
        for _ in 0..*input.choose(&[1, 1, 1, 2, 3, 5, 17, 0])? {
            let id = self.any_id(input)?;
            let found = ops::Description::of(&self.node, id)
                .ok()
                .filter(|found| found.flags.contains(Flags::HAS_PAYLOAD));
            let Some(extent) = found.map(|found| ops::Extent::of(found.control).unwrap()) else {
                call = call.number(id, any_number(input)?);
                continue;
            };
            let exact = (extent.element_size * extent.elements) as usize;
            let sizes = [exact, exact, exact, exact + 1, exact - 1, exact * 2, 0];
            let mut bytes = vec![0; *input.choose(&sizes)?];
            if input.arbitrary()? {
                // Mostly valid bytes get past the first check of a struct.
                let mut current = Call::default().payload(id, &bytes);
                let _ = current.run(&self.node, None, None);
                bytes = current.memory.0.take().remove(0);
            }
            for _ in 0..input.int_in_range(0..=8)? {
                if let Ok(position) = input.choose_index(bytes.len()) {
                    bytes[position] = input.arbitrary()?;
                }
            }
            call = call.payload(id, &bytes);
        }
        call.which = match input.int_in_range(0..=15)? {
            0 => input.arbitrary()?,
            1 => self.any_id(input)?,
            2 => uapi::V4L2_CTRL_WHICH_DEF_VAL,
            3 => uapi::V4L2_CTRL_WHICH_MIN_VAL,
            4 => uapi::V4L2_CTRL_WHICH_MAX_VAL,
            _ => 0,
        };
        Ok(call)
    }

    fn batch(&self, input: &mut Unstructured<'_>) -> Result<()> {
        let mut call = self.any_call(input)?;
        let mode = *input.choose(&[SET, Some(Mode::Try), None])?;
        let in_request = input.ratio(1, 4)?;
        let request = self.request.as_deref().filter(|_| in_request);
        let actions = || {
            self.handlers()
                .map(|handler| handler.lock(|script| script.performed))
        };

        let before = (self.values(), actions());
        let outcome = call.run(&self.node, mode, request);
        let count = call.items.len() as u32;
        assert!(call.error_index <= count);
        let refused_whole = outcome.is_err() && call.error_index == count;
        if refused_whole || (actions() == before.1 && (mode != SET || request.is_some())) {
            assert!(
                self.values() == before.0,
                "a call that sets nothing changed a value"
            );
        }
        Ok(())
    }

    fn check_ranges(&self) {
        if self
            .handlers()
            .iter()
            .any(|handler| handler.lock(|script| script.moved_a_range))
        {
            return;
        }
        for (handler, id) in &self.tables.numbers {
            let id = Id::<Any>::new(*id);
            self.handlers()[*handler].lock(|locked| {
                let (range, value) = (
                    locked.range(id).unwrap(),
                    locked.try_get(id).unwrap().scalar(),
                );
                // A cluster that leaves its automatic mode keeps the last readings, as in C.
                let was_read = locked.readings.iter().any(|it| *it as i32 == value as i32);
                assert!(
                    was_read || (range.minimum..=range.maximum).contains(&value),
                    "{value} is not in {range:?}"
                );
            });
        }
    }
}
