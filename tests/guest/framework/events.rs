// SPDX-License-Identifier: GPL-2.0

//! Control events.

use crate::table::{self, *};
use guest_tests::{cid, spawn_until_asleep, Values, PATIENCE};
use std::{thread, time::Duration};
use v4l2_sys::*;

const VALUE: u32 = EVENT_CTRL_CH_VALUE;
const FLAGS: u32 = EVENT_CTRL_CH_FLAGS;

#[test]
fn the_initial_event_describes_the_control() {
    let table = table::load();
    table.set(STEPPED, 14).unwrap();
    table.subscribe(STEPPED, EVENT_SUB_FL_SEND_INITIAL).unwrap();
    let expected = EventCtrl {
        changes: VALUE | FLAGS,
        type_: CTRL_TYPE_INTEGER,
        value64: 14,
        flags: CTRL_FLAG_HAS_WHICH_MIN_MAX,
        minimum: -10,
        maximum: 30,
        step: 4,
        default_value: 2,
        rest: [0; 28],
    };
    let events = table.events().unwrap();
    let events: Vec<_> = events.iter().map(|e| (e.type_, e.id, e.ctrl)).collect();
    assert_eq!(events, [(EVENT_CTRL, STEPPED, expected)]);
}

#[test]
fn the_initial_event_has_a_value_only_if_there_is_one() {
    let table = table::load();
    for id in [cid::USER_CLASS, BUTTON, TEXT] {
        table.subscribe(id, EVENT_SUB_FL_SEND_INITIAL).unwrap();
    }
    table.subscribe(STEPPED, 0).unwrap();
    assert_eq!(
        table.changes(),
        [(BUTTON, FLAGS, 0), (TEXT, VALUE | FLAGS, 0)]
    );
}

#[test]
fn only_control_events_of_existing_controls_can_be_had() {
    let table = table::load();
    assert_eq!(table.subscribe(UNUSED, 0), Err(EINVAL));
    for type_ in [EVENT_ALL, EVENT_CTRL + 1] {
        let mut subscription = EventSubscription {
            type_,
            id: STEPPED,
            ..Default::default()
        };
        assert_eq!(
            table.call(VIDIOC_SUBSCRIBE_EVENT, &mut subscription),
            Err(EINVAL)
        );
    }
}

#[test]
fn the_writer_hears_of_its_change_only_with_feedback() {
    let table = table::load();
    let (other, echoed) = (table.open(), table.open());
    table.subscribe(STEPPED, 0).unwrap();
    other.subscribe(STEPPED, 0).unwrap();
    echoed
        .subscribe(STEPPED, EVENT_SUB_FL_ALLOW_FEEDBACK)
        .unwrap();
    let heard = || [&*table, &other, &echoed].map(|file| file.changes().len());

    table.set(STEPPED, 6).unwrap();
    assert_eq!(heard(), [0, 1, 1]);
    echoed.set_in(Which::Current, STEPPED, 10).unwrap();
    assert_eq!(heard(), [1, 1, 1]);
}

#[test]
fn there_is_no_event_without_a_change() {
    let table = table::load();
    table.subscribe(PICKY, EVENT_SUB_FL_ALLOW_FEEDBACK).unwrap();
    table.set(PICKY, 0).unwrap();
    table.set(PICKY, BROKEN).unwrap_err();
    table
        .try_ext(Which::Current, &mut [Entry::scalar(PICKY, 1)])
        .unwrap();
    assert_eq!(table.changes(), []);
    table.set(PICKY, 1).unwrap();
    assert_eq!(table.changes(), [(PICKY, VALUE, 1)]);
}

#[test]
fn an_event_carries_all_64_bits() {
    let table = table::load();
    table
        .subscribe(COARSE64, EVENT_SUB_FL_ALLOW_FEEDBACK)
        .unwrap();
    let value = table.set64(COARSE64, -1).unwrap();
    assert_eq!(table.events().unwrap()[0].ctrl.value64, value);
}

#[test]
fn unread_events_of_one_control_merge() {
    let table = table::load();
    let watcher = table.open();
    watcher
        .subscribe(STEPPED, EVENT_SUB_FL_SEND_INITIAL)
        .unwrap();
    watcher.subscribe(TOGGLE, 0).unwrap();
    for (id, value) in [(STEPPED, 6), (TOGGLE, 0), (STEPPED, 10)] {
        table.set(id, value).unwrap();
    }
    let events = watcher.events().unwrap();
    let summary = |e: &Event| (e.id, e.ctrl.changes, e.ctrl.value(), e.sequence, e.pending);
    assert_eq!(
        events.iter().map(summary).collect::<Vec<_>>(),
        [(TOGGLE, VALUE, 0, 2, 1), (STEPPED, VALUE | FLAGS, 10, 3, 0)]
    );
}

#[test]
fn unsubscribing_drops_pending_and_later_events() {
    let table = table::load();
    for id in [STEPPED, STEPPED, TOGGLE, BITS] {
        table
            .subscribe(id, EVENT_SUB_FL_SEND_INITIAL | EVENT_SUB_FL_ALLOW_FEEDBACK)
            .unwrap();
    }
    table.unsubscribe(STEPPED).unwrap();
    table.set(STEPPED, 6).unwrap();
    assert_eq!(
        table.changes(),
        [(TOGGLE, VALUE | FLAGS, 1), (BITS, VALUE | FLAGS, 0x10)]
    );

    let mut all = EventSubscription::default();
    table.call(VIDIOC_UNSUBSCRIBE_EVENT, &mut all).unwrap();
    table.set(TOGGLE, 0).unwrap();
    assert_eq!(table.changes(), []);
}

#[test]
fn an_event_wakes_poll() {
    let table = table::load();
    let watcher = Device::open_nonblocking(&table.nodes[0]).unwrap();
    watcher.subscribe(STEPPED, 0).unwrap();
    assert_eq!(watcher.poll(POLLPRI, Duration::ZERO), Ok(0));
    assert_eq!(watcher.dequeue_event(), Err(ENOENT));

    let woken = thread::scope(|scope| {
        let poller = spawn_until_asleep(scope, || watcher.poll(POLLPRI, PATIENCE));
        table.set(STEPPED, 6).unwrap();
        poller.join().unwrap()
    });
    assert_eq!(woken, Ok(POLLPRI));
    assert_eq!(watcher.changes(), [(STEPPED, VALUE, 6)]);
}

#[test]
fn an_event_wakes_a_blocking_dequeue() {
    let table = table::load();
    let watcher = table.open();
    watcher.subscribe(STEPPED, 0).unwrap();
    let event = thread::scope(|scope| {
        let reader = spawn_until_asleep(scope, || watcher.dequeue_event());
        table.set(STEPPED, 6).unwrap();
        reader.join().unwrap()
    });
    assert_eq!(event.unwrap().ctrl.value(), 6);
}
