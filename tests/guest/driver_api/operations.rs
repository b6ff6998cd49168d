// SPDX-License-Identifier: GPL-2.0

//! Each operation, from inside a callback and from outside, with the event that it sends.

use super::{ids::*, Rig};
use guest_tests::Values;
use v4l2_sys::*;

const VALUE: u32 = EVENT_CTRL_CH_VALUE;
const FLAGS: u32 = EVENT_CTRL_CH_FLAGS;
const RANGE: u32 = EVENT_CTRL_CH_RANGE;

/// Has the driver run a command with an argument.
type Run = fn(&Rig, i32, i32) -> Result;

/// Runs `test` once for each place. The sensor's file is subscribed without feedback: even if it
/// gave the command, the changes are the driver's.
fn inside_and_outside(test: impl Fn(&mut Rig, Run)) {
    let inside: Run = |rig, command, argument| {
        rig.sensor
            .set_array(Which::Current, INSIDE, &[command, argument])
            .map(drop)
    };
    let outside: Run = |rig, command, argument| {
        rig.bridge
            .set_array(Which::Current, OUTSIDE, &[command, argument])
            .map(drop)
    };
    for run in [inside, outside] {
        let mut rig = Rig::new(&[]);
        for id in [TARGET, GRID, LABEL] {
            rig.sensor.subscribe(id, 0).unwrap();
        }
        test(&mut rig, run);
    }
}

#[test]
fn get() {
    inside_and_outside(|rig, run| {
        rig.sensor.set(TARGET, 42).unwrap();
        rig.sensor
            .set_array(Which::Current, GRID, &[3u8, 4])
            .unwrap();
        rig.sensor.set_text(LABEL, "user").unwrap();
        rig.sensor.set(ADD, 0).unwrap();
        rig.journal();
        run(rig, GET, 0).unwrap();
        assert_eq!(rig.journal(), ["got 42 [3, 4] user 1"]);
        assert_eq!(rig.sensor.changes(), []);
    });
}

#[test]
fn set() {
    inside_and_outside(|rig, run| {
        run(rig, SET, 500).unwrap();
        assert_eq!(rig.sensor.get(TARGET), Ok(100));
        assert_eq!(rig.journal(), ["target = 100", "notified of 100"]);
        assert_eq!(rig.sensor.changes(), [(TARGET, VALUE, 100)]);

        run(rig, SET, 100).unwrap();
        assert_eq!((rig.journal(), rig.sensor.changes()), (vec![], vec![]));
    });
}

#[test]
fn set_payloads() {
    inside_and_outside(|rig, run| {
        run(rig, SET_PAYLOADS, 12).unwrap();
        assert_eq!(rig.sensor.get_text(LABEL).unwrap(), "driver");
        assert_eq!(rig.sensor.get_array(Which::Current, GRID), Ok(vec![9u8, 9]));
        assert_eq!(rig.sensor.changes(), [(LABEL, VALUE, 0), (GRID, VALUE, 0)]);
    });
}

fn assert_toggles(rig: &Rig, flag: u32, mut make: impl FnMut(bool)) {
    for present in [true, false] {
        make(present);
        assert_eq!(rig.sensor.has_flags(TARGET, flag), present);
        let events = rig.sensor.events().unwrap();
        let events: Vec<_> = events
            .iter()
            .map(|e| (e.ctrl.changes, e.ctrl.flags & flag != 0))
            .collect();
        assert_eq!(events, [(FLAGS, present)]);
        make(present);
        assert_eq!(rig.sensor.changes(), []);
    }
}

#[test]
fn activate() {
    inside_and_outside(|rig, run| {
        let make = |inactive: bool| run(rig, ACTIVATE, (!inactive).into()).unwrap();
        assert_toggles(rig, CTRL_FLAG_INACTIVE, make);
    });
}

#[test]
fn grab() {
    inside_and_outside(|rig, run| {
        assert_toggles(rig, CTRL_FLAG_GRABBED, |grabbed| {
            run(rig, GRAB, grabbed.into()).unwrap();
            assert_eq!(rig.sensor.set(TARGET, 0).err(), grabbed.then_some(EBUSY));
        });
    });
}

#[test]
fn change_a_range() {
    inside_and_outside(|rig, run| {
        rig.sensor.set(TARGET, 40).unwrap();
        rig.journal();

        run(rig, LIMIT, 50).unwrap();
        let event = rig.sensor.events().unwrap()[0].ctrl;
        assert_eq!(
            (event.changes, event.maximum, event.value()),
            (RANGE, 50, 40)
        );
        run(rig, LIMIT, 50).unwrap();
        assert_eq!((rig.journal(), rig.sensor.changes()), (vec![], vec![]));

        run(rig, LIMIT, 30).unwrap();
        assert_eq!(rig.journal(), ["target = 30", "notified of 30"]);
        assert_eq!(rig.sensor.changes(), [(TARGET, VALUE | RANGE, 30)]);

        assert_eq!(run(rig, LIMIT, -1), Err(ERANGE));
        assert_eq!(rig.sensor.query(TARGET).unwrap().maximum, 30);
        assert_eq!(rig.sensor.changes(), []);
    });
}

#[test]
fn change_dimensions() {
    inside_and_outside(|rig, run| {
        rig.sensor
            .set_array(Which::Current, GRID, &[3u8, 4])
            .unwrap();
        run(rig, RESHAPE, 3).unwrap();
        assert_eq!(
            rig.sensor.changes(),
            [(GRID, VALUE | EVENT_CTRL_CH_DIMENSIONS, 0)]
        );

        assert_eq!(run(rig, RESHAPE, 0), Err(EINVAL));
        let grid = rig.sensor.query_ext(GRID).unwrap();
        assert_eq!((grid.dims, grid.elems), ([3, 2, 0, 0], 6));
        assert_eq!(rig.sensor.get_array(Which::Current, GRID), Ok(vec![7u8; 6]));
        assert_eq!(
            rig.sensor.set_array(Which::Current, GRID, &[3u8, 4]),
            Err(EFAULT)
        );
    });
}

#[test]
fn be_notified_until_the_watch_is_dropped() {
    let mut rig = Rig::new(&[]);
    for value in [5, 5] {
        rig.sensor.set(TARGET, value).unwrap();
    }
    assert_eq!(rig.journal(), ["target = 5", "notified of 5"]);
    rig.bridge
        .set_array(Which::Current, OUTSIDE, &[UNWATCH, 0])
        .unwrap();
    rig.sensor.set(TARGET, 6).unwrap();
    assert_eq!(rig.journal(), ["target = 6"]);
}
