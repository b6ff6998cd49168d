// SPDX-License-Identifier: GPL-2.0

//! What a builder refuses, and what it says.

use kernel::{alloc::FAIL_AFTER, prelude::*};

use super::Bare;
use crate::{
    cid,
    ctrl::*,
    ctrl_handler::{ops, Fault},
};

const ID: u32 = 0x0098_1900;

fn fault_of<T: ?Sized>(definition: Definition<'_, T>) -> Option<Fault> {
    let mut builder = Builder::new(Bare).unwrap();
    builder
        .add(definition)
        .and_then(|_| builder.build())
        .err()
        .map(|error| error.fault)
}

#[test]
fn each_fault_is_told_apart() {
    let number = Definition::<i32>::new(ID, "N");
    let valid = number.range(0, 9);
    let menu = Definition::<Menu>::new(ID, "M");
    let long = "x".repeat(32);
    let cases = [
        (fault_of(valid), None),
        (fault_of(valid.named(&long[1..])), None),
        (fault_of(valid.named(&long)), Some(Fault::LongName)),
        (fault_of(valid.named("")), Some(Fault::EmptyName)),
        (fault_of(number), Some(Fault::NoRange)),
        (
            fault_of(number.range(1, 0)),
            Some(Fault::MinimumAboveMaximum),
        ),
        (
            fault_of(number.with_range(Range::new(0, u32::MAX))),
            Some(Fault::RangeExceedsType),
        ),
        (fault_of(valid.step(0)), Some(Fault::ZeroStep)),
        (fault_of(valid.default(10)), Some(Fault::DefaultOutOfRange)),
        (fault_of(valid.auto(0)), Some(Fault::MisplacedAuto)),
        (fault_of(valid.auto(10)), Some(Fault::ManualOutOfRange)),
        (
            fault_of(valid.flags(Flags::HAS_PAYLOAD)),
            Some(Fault::PayloadFlag),
        ),
        (
            fault_of(valid.array([2, 0])),
            Some(Fault::InvalidDimensions),
        ),
        (
            fault_of(valid.array([1; 5])),
            Some(Fault::InvalidDimensions),
        ),
        (fault_of(valid.array([u32::MAX; 4])), Some(Fault::TooLarge)),
        (
            fault_of(cid::STATELESS_HEVC_SLICE_PARAMS),
            Some(Fault::InvalidDynamicArray),
        ),
        (
            fault_of(cid::PAN_RESET.array([2])),
            Some(Fault::ArrayWithoutValues),
        ),
        (fault_of(menu), Some(Fault::NoItems)),
        (
            fault_of(menu.items(&["", "B"])),
            Some(Fault::DefaultSkipped),
        ),
        (
            fault_of(menu.items(&["A", "B"]).skip(0)),
            Some(Fault::DefaultSkipped),
        ),
        (fault_of(menu.items(&["A", &long])), Some(Fault::LongItem)),
        (
            fault_of(menu.items(&["A"]).range(0, 1)),
            Some(Fault::RangeExceedsMenu),
        ),
        (
            fault_of(menu.items(&["A"; 65]).skip(1)),
            Some(Fault::SkipInLongMenu),
        ),
        (
            fault_of(Definition::<bool>::new(0x0800_0000, "B")),
            Some(Fault::InvalidId),
        ),
        (
            fault_of(Definition::<bool>::new(0x00f0_1000, "B")),
            Some(Fault::UnknownClass),
        ),
    ];
    for (case, (found, expected)) in cases.into_iter().enumerate() {
        assert_eq!(found, expected, "case {case}");
    }
}

#[test]
fn an_error_names_the_control_in_the_log() {
    let mut builder = Builder::new(Bare).unwrap();
    builder.add(cid::HFLIP).unwrap();
    builder.add(cid::HFLIP.named("Mirror\x1b")).unwrap();
    assert_eq!(builder.build().map(drop).map_err(Error::from), Err(EEXIST));
    assert_eq!(
        kernel::LOG.take(),
        "control \"Mirror\\x1b\" (0x00980914): duplicate ID: another control has it already\n"
    );
}

#[test]
fn a_failed_allocation_is_reported_wherever_it_happens() {
    let build = || {
        let mut builder = Builder::new(Bare)?;
        builder.add(cid::LINK_FREQ.integers(&[1, 2]).named("Link"))?;
        builder.add(cid::UNIT_CELL_SIZE)?;
        builder.build()
    };
    for allocation in 0.. {
        FAIL_AFTER.set(Some(allocation));
        let fault = build().err().map(|error| error.fault);
        if FAIL_AFTER.take().is_some() {
            assert!(fault.is_none() && allocation > 10);
            break;
        }
        assert_eq!(fault, Some(Fault::OutOfMemory), "allocation {allocation}");
    }
}

#[test]
fn the_radio_filter_keeps_audio_and_fm_controls() {
    let mut tuner = Builder::new(Bare).unwrap();
    tuner.add(cid::HFLIP).unwrap();
    tuner.add(cid::AUDIO_MUTE).unwrap();
    tuner.add(cid::RDS_RECEPTION).unwrap();
    let mut radio = Builder::new(Bare).unwrap();
    radio
        .include(&tuner.build().unwrap(), radio_filter, Origin::SameDevice)
        .unwrap();
    let radio = radio.build().unwrap().share();
    let shown = [cid::HFLIP, cid::AUDIO_MUTE, cid::RDS_RECEPTION]
        .map(|control| ops::Description::of(&radio, control.id().number()).is_ok());
    assert_eq!(shown, [false, true, true]);
}

#[test]
fn an_array_of_strings_reads_as_strings() {
    let mut builder = Builder::new(Bare).unwrap();
    let definition = Definition::<Text>::new(ID, "Names").range(0, 3).array([2]);
    let names = builder.add(definition).unwrap();
    let handler = builder.build().unwrap();
    handler
        .lock(|locked| locked.set(names, b"a\0\0\0xyz\0"))
        .unwrap();
    let value = handler.try_get(names).unwrap();
    assert_eq!(value.strings().collect::<Vec<_>>(), [&b"a"[..], b"xyz"]);
}
