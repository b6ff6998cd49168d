// SPDX-License-Identifier: GPL-2.0

//! Callbacks that fail, sleep or are held.

use super::Vctrls;
use guest_tests::{assert_sleeps, wait_until};
use std::{
    process::{Command, Stdio},
    thread,
};
use v4l2_sys::*;

/// The items of "Faulty Callback".
const SET: i32 = 0;
const TRY: i32 = 1;
const VOLATILE: i32 = 2;

fn with_faulty(callback: i32) -> Vctrls {
    let vctrls = Vctrls::load(&["misbehave=1"]);
    vctrls.set("Faulty Callback", callback).unwrap();
    vctrls
}

/// Gives `value` to each control of the faulty cluster.
fn cluster_of(vctrls: &Vctrls, value: u8) -> [Entry; 3] {
    [
        Entry::scalar(vctrls.id("Faulty Leader"), value),
        Entry::scalar(vctrls.id("Faulty Member"), value),
        Entry::payload(vctrls.id("Faulty Array"), &[value; 4]),
    ]
}

#[track_caller]
fn assert_cluster_is(vctrls: &Vctrls, value: u8) {
    let mut read = cluster_of(vctrls, !value);
    vctrls.device.get_ext(Which::Current, &mut read).unwrap();
    let [leader, member, array] = read;
    assert_eq!(
        (leader.value(), member.value64),
        (value.into(), value.into())
    );
    assert_eq!(array.payload, [value; 4]);
}

/// Holds the faulty callback until it is dropped, so that a failed assertion cannot hang the test.
struct Hold<'a>(&'a Vctrls);

impl<'a> Hold<'a> {
    fn new(vctrls: &'a Vctrls) -> Self {
        vctrls.set("Hold Faulty Callback", 1).unwrap();
        Self(vctrls)
    }

    fn wait_for_callback(&self) {
        wait_until("the callback is held", || {
            self.0.get("Faulty Callback Is Held") == Ok(1)
        });
    }
}

impl Drop for Hold<'_> {
    fn drop(&mut self) {
        self.0.set("Hold Faulty Callback", 0).unwrap();
    }
}

#[test]
fn a_failing_callback_leaves_its_cluster() {
    for callback in [SET, TRY] {
        let vctrls = with_faulty(callback);
        vctrls
            .device
            .set_ext(Which::Current, &mut cluster_of(&vctrls, 1))
            .unwrap();
        let watcher = vctrls.device.open();
        for entry in cluster_of(&vctrls, 0) {
            watcher.subscribe(entry.id, 0).unwrap();
        }

        vctrls.set("Faulty Callback Errno", EPIPE.0).unwrap();
        let failure = vctrls
            .device
            .set_ext(Which::Current, &mut cluster_of(&vctrls, 2));
        assert_eq!(failure.map_err(Errno::from), Err(EPIPE));
        assert_cluster_is(&vctrls, 1);
        assert_eq!(watcher.events().unwrap(), []);

        // The values that failed do not ride along with the next write either.
        vctrls.set("Faulty Callback Errno", 0).unwrap();
        vctrls.set("Faulty Leader", 3).unwrap();
        assert_eq!(watcher.events().unwrap().len(), 1);
        vctrls.set("Faulty Leader", 1).unwrap();
        assert_cluster_is(&vctrls, 1);
    }
}

#[test]
fn each_call_reaches_only_its_own_callbacks() {
    for (callback, fails) in [
        (SET, [true, false, false]),
        (TRY, [true, true, false]),
        (VOLATILE, [false, false, true]),
    ] {
        let vctrls = with_faulty(callback);
        vctrls.set("Faulty Callback Errno", EIO.0).unwrap();
        let tried = vctrls
            .device
            .try_ext(Which::Current, &mut cluster_of(&vctrls, 1));
        let errors = [
            vctrls.set("Faulty Leader", 1).err(),
            tried.err().map(Errno::from),
            vctrls.get("Faulty Reading").err(),
        ];
        assert_eq!(
            errors,
            fails.map(|fails| fails.then_some(EIO)),
            "callback {callback}"
        );
    }
}

#[test]
fn queries_and_reads_go_on_while_a_callback_is_held() {
    let vctrls = with_faulty(SET);
    let (writer, mut batch) = (vctrls.device.open(), cluster_of(&vctrls, 7));
    thread::scope(|scope| {
        let hold = Hold::new(&vctrls);
        let write = scope.spawn(|| writer.set_ext(Which::Current, &mut batch));
        hold.wait_for_callback();

        let leader = vctrls.id("Faulty Leader");
        assert_eq!(vctrls.device.query(leader).unwrap().maximum, 255);
        assert_eq!(
            vctrls
                .device
                .query_menu(vctrls.id("Menu"), 1)
                .unwrap()
                .name(),
            "Item 1"
        );
        assert_eq!(vctrls.device.get(leader), Ok(0));
        assert_eq!(
            vctrls.read(Which::Current, "Integer Array"),
            Ok(vec![10; 3])
        );
        assert_cluster_is(&vctrls, 0);
        assert!(!write.is_finished());

        drop(hold);
        assert_eq!(write.join().unwrap(), Ok(()));
    });
    assert_cluster_is(&vctrls, 7);
}

#[test]
fn a_held_writer_can_be_killed() {
    let vctrls = with_faulty(SET);
    let hold = Hold::new(&vctrls);
    let mut command = Command::new("v4l2-ctl");
    command.args(["-d", vctrls.path(), "-c", "faulty_leader=7"]);
    let mut writer = command.stdout(Stdio::null()).spawn().unwrap();
    hold.wait_for_callback();

    writer.kill().unwrap();
    writer.wait().unwrap();
    assert_eq!(vctrls.get("Faulty Callback Is Held"), Ok(0));
    assert_cluster_is(&vctrls, 0);
}

#[test]
fn a_callback_with_a_delay_sleeps_and_then_succeeds() {
    let vctrls = with_faulty(SET);
    vctrls.set("Faulty Callback Delay, ms", 300).unwrap();
    let (leader, writer, mut value) = (vctrls.id("Faulty Leader"), vctrls.device.open(), 6);
    assert_sleeps(|| {
        value ^= 1;
        assert_eq!(writer.set(leader, value), Ok(value));
    });
    assert_eq!(vctrls.get("Faulty Reading"), Ok(value));
}
