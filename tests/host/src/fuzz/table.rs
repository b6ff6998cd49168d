// SPDX-License-Identifier: GPL-2.0

//! Arbitrary tables: one handler that includes another, with callbacks that do anything.

use arbitrary::{Result, Unstructured};
use kernel::alloc::FAIL_AFTER;

use super::Action;
use crate::{cid, ctrl::*};

/// The driver: which action each callback performs, and on which control.
#[derive(Default)]
pub(super) struct Script {
    actions: Vec<(u32, u8, u32, Action)>,
    pub(super) performed: u64,
    pub(super) moved_a_range: bool,
    /// What volatile callbacks have reported, which no range limits.
    pub(super) readings: Vec<i64>,
}

impl Controls for Script {}

const VOLATILE: u8 = 2;

fn callback<const HOOK: u8>(
    locked: &mut Locked<'_, Script>,
    leader: Id<Any>,
) -> kernel::error::Result {
    let actions = locked.actions.iter();
    let mut due = actions.filter(|(id, hook, ..)| (*id, *hook) == (leader.number(), HOOK));
    // Callbacks that all replay each other take factorial time.
    match due.next().cloned().filter(|_| locked.performed < 1000) {
        Some((.., target, action)) => {
            locked.performed += 1;
            if let (VOLATILE, Action::Number(reading)) = (HOOK, &action) {
                locked.readings.push(*reading);
            }
            action.perform(locked, Id::new(target))
        }
        None => Ok(()),
    }
}

const CALLBACKS: Callbacks<Script> = Callbacks::NONE
    .on_try(callback::<0>)
    .on_set(callback::<1>)
    .on_volatile(callback::<VOLATILE>);

pub(super) fn any_number(input: &mut Unstructured<'_>) -> Result<i64> {
    const EDGES: [i64; 6] = [
        i64::MIN,
        i32::MIN as i64,
        255,
        i32::MAX as i64,
        u32::MAX as i64,
        i64::MAX,
    ];
    Ok(match input.int_in_range(0..=7)? {
        0 => input.arbitrary()?,
        1 => input
            .choose(&EDGES)?
            .wrapping_add(input.int_in_range(-2..=2)?),
        _ => input.int_in_range(-2..=9)?,
    })
}

pub(super) fn any_range(input: &mut Unstructured<'_>) -> Result<Range> {
    if input.ratio(1, 2)? {
        return Ok(Range::new(0, input.int_in_range(1..=3)?));
    }
    let range =
        Range::new(any_number(input)?, any_number(input)?).with_step(any_number(input)? as u64);
    let range = if input.arbitrary()? {
        range.with_default(any_number(input)?)
    } else {
        range
    };
    Ok(range.with_skipped(input.int_in_range(0..=7)?))
}

pub(super) fn any_dimensions(input: &mut Unstructured<'_>) -> Result<Vec<u32>> {
    let rank = *input.choose(&[1, 1, 2, 4, 5, 0])?;
    (0..rank)
        .map(|_| input.choose(&[2, 1, 3, 0, u32::MAX]).copied())
        .collect()
}

fn any_flags(input: &mut Unstructured<'_>) -> Result<Flags> {
    let bit = 1u32.checked_shl(input.int_in_range(0..=40)?).unwrap_or(0);
    Ok(Flags::from_bits(bit))
}

fn any_definition(input: &mut Unstructured<'_>, id: u32) -> Result<Definition<'static, Any>> {
    let codec =
        cid::find(cid::STATELESS_H264_DECODE_MODE.id().number() + input.int_in_range(0..=510)?);
    let name = "Fuzzed";
    let range = any_range(input)?;
    let definition = match input.int_in_range(0..=13)? {
        0 => Definition::<i32>::new(id, name).erase(),
        1 => Definition::<i64>::new(id, name).erase(),
        2 => Definition::<bool>::new(id, name).erase(),
        3 => Definition::<Menu>::new(id, name)
            .items(&["A", "B", "", "D"])
            .erase(),
        4 => Definition::<IntegerMenu>::new(id, name)
            .integers(&[-1, 0, i64::MAX])
            .erase(),
        5 => Definition::<cid::PowerLineFrequency>::new(id, name).erase(),
        6 => Definition::<Bitmask>::new(id, name).erase(),
        7 => Definition::<Button>::new(id, name).erase(),
        // Longer strings only cost time.
        8 if range.maximum < 300 => Definition::<Text>::new(id, name).erase(),
        9 => Definition::<u8>::new(id, name).erase(),
        10 => Definition::<u16>::new(id, name).erase(),
        11 => Definition::<u32>::new(id, name).erase(),
        12 => Definition::<Area>::new(id, name).erase(),
        _ => codec.unwrap_or(Definition::<Rect>::new(id, name).erase()),
    };
    let definition = definition.with_range(range).flags(any_flags(input)?);
    Ok(match input.int_in_range(0..=7)? {
        0 => definition.with_dimensions(&any_dimensions(input)?),
        1 => definition.with_dimensions(&[3]).flags(Flags::DYNAMIC_ARRAY),
        2 => definition.private(),
        _ => definition,
    })
}

pub(super) struct Tables {
    pub(super) outer: Handler<Script>,
    pub(super) inner: Handler<Script>,
    pub(super) ids: Vec<u32>,
    /// The handler (0 is the outer) and ID of each control whose number must stay in its range.
    pub(super) numbers: Vec<(usize, u32)>,
}

#[derive(Default)]
struct Generator {
    ids: Vec<u32>,
    reported: Vec<u32>,
}

impl Generator {
    fn fresh_id(&self, input: &mut Unstructured<'_>) -> Result<u32> {
        let base = input.choose(&[0x0098_1900, 0x0098_0900, 0x009a_1900])?;
        Ok(base + self.ids.len() as u32)
    }

    fn add_reported(
        &mut self,
        input: &mut Unstructured<'_>,
        builder: &mut Builder<Script>,
    ) -> Result<()> {
        let dimensions = if input.arbitrary()? {
            any_dimensions(input)?
        } else {
            Vec::new()
        };
        let menu = [
            ReportedItem::Text(input.arbitrary()?, b"Item"),
            ReportedItem::Integer(1, -1),
        ];
        let mut reported = Reported::default();
        reported.id = if input.ratio(1, 4)? {
            input.arbitrary()?
        } else {
            self.fresh_id(input)?
        };
        reported.name = input
            .int_in_range(0..=32)
            .and_then(|size| input.bytes(size))?;
        reported.type_code = input.int_in_range(0..=10)? + input.choose(&[0, 0x100, 0x200])?;
        reported.range = any_range(input)?;
        reported.flags = any_flags(input)? | any_flags(input)?;
        reported.elem_size = input.int_in_range(u32::from(reported.range.maximum > 300)..=16)?;
        reported.dims = &dimensions;
        reported.menu = &menu[..input.int_in_range(0..=2)?];
        reported.value = match input.int_in_range(0..=2)? {
            0 => None,
            1 => Some(Input::Scalar(any_number(input)?)),
            _ => Some(Input::Bytes(
                input
                    .int_in_range(0..=16)
                    .and_then(|size| input.bytes(size))?,
            )),
        };
        self.ids
            .extend(builder.add_reported(&reported).map(Id::number));
        self.reported.push(reported.id);
        Ok(())
    }

    fn add_cluster(
        &mut self,
        input: &mut Unstructured<'_>,
        builder: &mut Builder<Script>,
    ) -> Result<()> {
        let size = *input.choose(&[1, 1, 2, 3])?;
        let mut definitions = Vec::new();
        for offset in 0..size {
            let id = self.fresh_id(input)? + offset;
            definitions.push(any_definition(input, id)?);
        }
        if size > 1 && input.arbitrary()? {
            let id = definitions[0].id().number();
            let leader = Definition::<i32>::new(id, "Auto")
                .range(0, 2)
                .default(input.int_in_range(0..=1)?);
            definitions[0] = if input.arbitrary()? {
                leader.auto(1)
            } else {
                leader.auto_volatile(1)
            }
            .erase();
        }
        let first = self.ids.len();
        let added = builder.add_cluster(|builder| {
            let added = definitions
                .iter()
                .filter_map(|definition| builder.add(*definition).ok());
            self.ids.extend(added.map(Id::number));
            Ok(())
        });
        if added.is_ok() && input.ratio(3, 4)? {
            let _ = builder.attach(Id::<Any>::new(self.ids[first]), &CALLBACKS);
        }
        Ok(())
    }

    fn builder(&mut self, input: &mut Unstructured<'_>) -> Result<Builder<Script>> {
        let mut builder = Builder::new(Script::default()).unwrap();
        for _ in 0..input.int_in_range(1..=5)? {
            if input.ratio(1, 5)? {
                self.add_reported(input, &mut builder)?;
            } else {
                self.add_cluster(input, &mut builder)?;
            }
        }
        Ok(builder)
    }
}

impl Tables {
    /// Returns `None` if the framework refuses the table.
    pub(super) fn generate(input: &mut Unstructured<'_>) -> Result<Option<Self>> {
        let mut generator = Generator::default();
        let (inner, mut outer) = (generator.builder(input)?, generator.builder(input)?);
        let Generator { ids, reported } = generator;
        let hidden = Id::<Any>::new(*input.choose(&ids)?);
        let origin = *input.choose(&[Origin::SameDevice, Origin::OtherDevice])?;

        FAIL_AFTER.set(input.ratio(1, 16)?.then_some(input.int_in_range(0..=40)?));
        let built = inner.build().and_then(|inner| {
            outer.include(&inner, |id| id != hidden, origin)?;
            Ok((outer.build()?, inner))
        });
        FAIL_AFTER.set(None);
        let Ok((outer, inner)) = built else {
            return Ok(None);
        };

        let mut numbers = Vec::new();
        for (number, handler) in [&outer, &inner].into_iter().enumerate() {
            for _ in 0..input.int_in_range(0..=4)? {
                let (leader, target) = (*input.choose(&ids)?, *input.choose(&ids)?);
                let action = (
                    leader,
                    input.int_in_range(0..=2)?,
                    target,
                    Action::generate(input)?,
                );
                handler.lock(|script| script.actions.push(action));
            }
            let is_number = |id: &&u32| {
                let is_integer = handler.try_get(Id::<i32>::new(**id)).is_ok()
                    || handler.try_get(Id::<i64>::new(**id)).is_ok()
                    || handler.try_get(Id::<Menu>::new(**id)).is_ok();
                is_integer && !reported.contains(id)
            };
            numbers.extend(ids.iter().filter(is_number).map(|id| (number, *id)));
        }
        Ok(Some(Self {
            outer,
            inner,
            ids,
            numbers,
        }))
    }
}
