// SPDX-License-Identifier: GPL-2.0

//! The five things that the kernel's drivers do most often.

use super::{ids::*, Rig};
use guest_tests::{cid, map_buffers, Values, PATIENCE};
use std::thread;
use v4l2_sys::*;

#[test]
fn ranges_and_menus_are_made_at_probe() {
    for (properties, blanking, frequencies) in [
        (["height=480", "lanes=1"], 520, &[1_200_000_000][..]),
        (
            ["height=720", "lanes=3"],
            280,
            &[1_200_000_000, 600_000_000, 400_000_000],
        ),
    ] {
        let rig = Rig::new(&properties);
        assert_eq!(rig.sensor.query(cid::VBLANK).unwrap().maximum, blanking);
        let items = (0..).map_while(|index| rig.sensor.query_menu(cid::LINK_FREQ, index).ok());
        assert_eq!(
            items.map(|item| item.value()).collect::<Vec<_>>(),
            frequencies
        );
    }
}

#[test]
fn all_values_are_replayed_at_stream_on() {
    let mut rig = Rig::new(&[]);
    rig.sensor.set(cid::VBLANK, 20).unwrap();
    rig.sensor.set(TARGET, 9).unwrap();
    rig.sensor.subscribe(TARGET, 0).unwrap();
    rig.sensor.request_buffers(MEMORY_MMAP, 2).unwrap();
    rig.journal();

    rig.sensor.stream_on().unwrap();
    assert_eq!(
        rig.journal(),
        ["blanking = 20", "exposure = 100", "target = 9"]
    );
    assert_eq!(rig.sensor.get(TOTAL), Ok(0), "the button was pressed");
    assert_eq!(rig.sensor.changes(), []);
}

#[test]
fn the_drivers_own_thread_sets_a_control() {
    let rig = Rig::new(&[]);
    rig.sensor.subscribe(FRAMES, 0).unwrap();
    rig.sensor.request_buffers(MEMORY_MMAP, 2).unwrap();
    rig.sensor.stream_on().unwrap();
    for frames in 1..=3 {
        rig.sensor.queue(0).unwrap();
        assert_eq!(rig.sensor.poll(POLLPRI, PATIENCE), Ok(POLLPRI));
        assert_eq!(
            rig.sensor.changes(),
            [(FRAMES, EVENT_CTRL_CH_VALUE, frames)]
        );
        rig.sensor.dequeue(MEMORY_MMAP).unwrap();
    }
    assert_eq!(rig.sensor.get(FRAMES), Ok(3));
}

#[test]
fn a_callback_changes_the_range_of_another_control() {
    let mut rig = Rig::new(&["height=480"]);
    rig.sensor.subscribe(cid::EXPOSURE, 0).unwrap();
    rig.sensor.set(cid::VBLANK, 300).unwrap();
    assert_eq!(
        rig.sensor.changes(),
        [(cid::EXPOSURE, EVENT_CTRL_CH_RANGE, 100)]
    );
    assert_eq!(rig.sensor.set(cid::EXPOSURE, 1000), Ok(780));
    rig.journal();

    rig.sensor.set(cid::VBLANK, 20).unwrap();
    assert_eq!(rig.journal(), ["exposure = 500", "blanking = 20"]);
    let both = EVENT_CTRL_CH_RANGE | EVENT_CTRL_CH_VALUE;
    assert_eq!(rig.sensor.changes(), [(cid::EXPOSURE, both, 500)]);
    assert_eq!(rig.sensor.query(cid::EXPOSURE).unwrap().maximum, 500);
}

#[test]
fn one_lock_covers_controls_and_state() {
    const EACH: i32 = 30;
    let rig = Rig::new(&[]);
    let _buffers = map_buffers(&rig.sensor, 2).unwrap();
    rig.sensor.stream_on().unwrap();
    thread::scope(|scope| {
        for file in [&rig.sensor, &rig.bridge] {
            scope.spawn(move || (0..EACH).for_each(|_| assert_eq!(file.set(ADD, 0), Ok(0))));
        }
        for _ in 0..EACH {
            rig.sensor.queue(0).unwrap();
            rig.sensor.dequeue(MEMORY_MMAP).unwrap();
        }
    });
    assert_eq!(rig.sensor.get(TOTAL), Ok(3 * EACH));
}

#[test]
fn each_file_has_a_handler_of_its_own() {
    let rig = Rig::new(&[]);
    let open = || Device::open(&rig.board.nodes()[2]).unwrap();
    let (first, second) = (&rig.session, open());
    second.subscribe(QUALITY, 0).unwrap();
    second.subscribe(TARGET, 0).unwrap();

    first.set(QUALITY, 90).unwrap();
    first.set(TARGET, 8).unwrap();
    assert_eq!(
        [first, &second, &open()].map(|file| file.get(QUALITY)),
        [Ok(90), Ok(50), Ok(50)]
    );
    // They all include this one from the sensor.
    assert_eq!(second.changes(), [(TARGET, EVENT_CTRL_CH_VALUE, 8)]);
}
