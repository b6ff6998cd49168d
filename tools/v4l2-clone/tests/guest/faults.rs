// SPDX-License-Identifier: GPL-2.0

//! What the recipes do not show of the faults that a clone has on request.

use crate::support::{
    Driver,
    SENSOR,
    WEBCAM, //
};
use guest_tests::{
    assert_sleeps,
    cid::*,
    map_buffers,
    run,
    wait_until, //
};
use std::{fs, path::Path, process::Command};
use v4l2_sys::*;

fn clone(driver: &Driver, listing: &str, options: &str) -> Device {
    Device::open(driver.clone_of(listing, &options.split(' ').collect::<Vec<_>>())).unwrap()
}

#[test]
fn only_the_nth_call_fails() {
    let driver = Driver::load();
    let options =
        "--fail-write gain=ERANGE@3 --fail-query brightness=EPIPE@2 --fail-ioctl G_FMT=EIO@1";
    let device = clone(&driver, WEBCAM, options);
    assert_eq!(
        [1, 2, 3].map(|value| device.set(GAIN, value)),
        [Ok(1), Ok(2), Err(ERANGE)]
    );
    assert_eq!((device.get(GAIN), device.set(GAIN, 4)), (Ok(2), Ok(4)));
    let query = |()| device.query_ext(BRIGHTNESS).err();
    assert_eq!([(); 3].map(query), [None, Some(EPIPE), None]);
    assert_eq!([(); 2].map(|()| device.format().err()), [Some(EIO), None]);
}

#[test]
fn a_query_fails_only_where_it_finds_the_control() {
    let driver = Driver::load();
    let device = clone(
        &driver,
        WEBCAM,
        "--fail-query gain=EIO --absent TRY_EXT_CTRLS",
    );
    let found = |id| device.query(id).map(|control| control.id);
    assert_eq!(
        [GAIN, BRIGHTNESS | CTRL_FLAG_NEXT_CTRL].map(found),
        [Err(EIO); 2]
    );
    assert_eq!(found(GAIN | CTRL_FLAG_NEXT_CTRL), Ok(CAMERA_CLASS));
    assert_eq!(
        (found(BRIGHTNESS), device.get(GAIN)),
        (Ok(BRIGHTNESS), Ok(20))
    );
    let tried = device.try_ext(Which::Current, &mut [Entry::scalar(GAIN, 1)]);
    assert_eq!(tried.map_err(Errno::from), Err(ENOTTY));
}

#[test]
fn a_slow_control_sleeps_in_reads_and_writes() {
    let driver = Driver::load();
    let device = clone(&driver, WEBCAM, "--slow gain=100");
    assert_sleeps(|| assert_eq!(device.set(GAIN, 7), Ok(7)));
    assert_sleeps(|| assert_eq!(device.get(GAIN), Ok(7)));
}

#[test]
fn a_signal_ends_a_slow_write() {
    let driver = Driver::load();
    let node = driver.clone_of(WEBCAM, &["--slow=auto_exposure=10000"]);
    let mut writer = Command::new("v4l2-ctl");
    let mut writer = writer
        .args(["-d", &node, "-c", "auto_exposure=1"])
        .spawn()
        .unwrap();
    let channel = format!("/proc/{}/wchan", writer.id());
    wait_until("the write sleeps", || {
        fs::read_to_string(&channel).unwrap().contains("msleep")
    });
    writer.kill().and_then(|()| writer.wait()).unwrap();
    // Had the write run to its end, the exposure would be active now.
    let exposure = Device::open(node)
        .unwrap()
        .query(EXPOSURE_ABSOLUTE)
        .unwrap();
    assert_eq!(exposure.flags, CTRL_FLAG_INACTIVE);
}

#[test]
fn a_shrinking_range_takes_the_value_along() {
    let driver = Driver::load();
    // The write that the range forces is not the application's, so it does not fail.
    let options = "--follow exposure=vertical_blanking --fail-write exposure=EIO";
    let device = clone(
        &driver,
        &SENSOR.replace("value=1000", "value=1196"),
        options,
    );
    device.subscribe(EXPOSURE, 0).unwrap();
    for (blanking, maximum) in [(20, 1096), (60000, 61076), (120, 1196)] {
        device.set(VBLANK, blanking).unwrap();
        assert_eq!(device.query(EXPOSURE).unwrap().maximum, maximum);
        assert_eq!(device.get(EXPOSURE), Ok(1096));
        assert_ne!(
            device.events().unwrap()[0].ctrl.changes & EVENT_CTRL_CH_RANGE,
            0
        );
    }
}

#[test]
fn back_in_the_pasted_mode_the_flags_are_as_pasted() {
    let driver = Driver::load();
    let device = clone(&driver, &WEBCAM.replace(" flags=inactive", ""), "--part=1");
    for mode in [1, 3] {
        device.set(EXPOSURE_AUTO, mode).unwrap();
        assert_eq!(device.query(EXPOSURE_ABSOLUTE).unwrap().flags, 0);
    }
}

#[test]
fn an_unplugged_clone_is_gone_for_all() {
    let driver = Driver::load();
    let node = driver.clone_of(
        WEBCAM,
        &["--unplug-after=3", "--absent=G_PARM", "--busy=gain"],
    );
    let device = Device::open(&node).unwrap();
    let _buffers = map_buffers(&device, 2).unwrap();
    device.stream_on().unwrap();
    let frame = || device.queue(0).and_then(|_| device.dequeue(MEMORY_MMAP));
    let is_good = || frame().map(|buffer| buffer.flags & BUF_FLAG_ERROR == 0);
    assert_eq!([(); 3].map(|()| is_good()), [Ok(true); 3]);
    wait_until("the stream ends", || {
        let outcome = is_good();
        assert!(matches!(outcome, Ok(false) | Err(ENODEV)), "{outcome:?}");
        outcome.is_err()
    });
    assert_eq!(device.get(GAIN), Err(ENODEV));
    wait_until("the node is gone", || !Path::new(&node).exists());
    assert_eq!(
        (run("v4l2-clone", &["--list"]), driver.directories()),
        (String::new(), 0)
    );
}
