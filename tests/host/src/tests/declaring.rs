// SPDX-License-Identifier: GPL-2.0

//! Moving bounds, and volatility that only probe can check.

use kernel::prelude::*;

use super::Bare;
use crate::{cid, controls, ctrl::*};

struct Sensor;

controls! {
    impl Sensor {
        const EXPOSURE: i32 = cid::EXPOSURE.range(4, 1000).step(4).default(500);
        const LEDS: Bitmask = Definition::<Bitmask>::new(0x0098_1900, "LEDs").mask(7).default(5);
        const PATTERN: Menu = cid::TEST_PATTERN.items(&["A", "B", "C", "D"]).skip(1).default(3);
    }
}

#[test]
fn new_bounds_keep_the_step_and_the_default() {
    Handler::new(Sensor).unwrap().lock(|sensor| {
        sensor.set(Sensor::EXPOSURE, 900).unwrap();
        sensor.modify_bounds(Sensor::EXPOSURE, 8, 600).unwrap();
        let expected = Range::new(8, 600).with_step(4).with_default(500);
        assert_eq!(sensor.range(Sensor::EXPOSURE), Ok(expected));
        assert_eq!(sensor.get(Sensor::EXPOSURE), 600);

        assert_eq!(sensor.modify_bounds(Sensor::EXPOSURE, 9, 8), Err(ERANGE));
        assert_eq!(sensor.range(Sensor::EXPOSURE), Ok(expected));
    });
}

#[test]
fn a_default_that_new_bounds_exclude_moves_to_the_nearest_valid_value() {
    Handler::new(Sensor).unwrap().lock(|sensor| {
        sensor.modify_bounds(Sensor::EXPOSURE, 4, 303).unwrap();
        assert_eq!(sensor.range(Sensor::EXPOSURE).unwrap().default, 300);

        sensor.modify_bounds(Sensor::LEDS, 0, 6).unwrap();
        assert_eq!(sensor.range(Sensor::LEDS).unwrap().default, 4);

        sensor.modify_bounds(Sensor::PATTERN, 0, 2).unwrap();
        let expected = Range::new(0, 2).with_skipped(1 << 1).with_default(2);
        assert_eq!(sensor.range(Sensor::PATTERN), Ok(expected));
        assert_eq!(sensor.modify_bounds(Sensor::PATTERN, 0, 1), Err(EINVAL));
    });
}

struct Meter(Flags);

controls! {
    impl Meter {
        let GAIN: i32 = |meter| cid::GAIN.range(0, 9).flags(meter.0), volatile: |_| Ok(());
    }
}

#[track_caller]
fn assert_refused<S: Controls>(built: Result<Handler<S>, DefinitionError>, reason: &str) {
    assert_eq!(built.map(drop).map_err(Error::from), Err(EINVAL));
    let log = kernel::LOG.take();
    assert!(log.contains("Gain") && log.contains(reason), "{log}");
}

#[test]
fn a_volatile_callback_that_would_never_run_is_refused_at_probe() {
    assert!(Handler::new(Meter(Flags::VOLATILE)).is_ok());
    assert_refused(Handler::new(Meter(Flags::NONE)), "would never run");
}

#[test]
fn auto_volatile_without_a_callback_is_refused_at_probe() {
    const READ: Callbacks<Bare> = Callbacks::NONE.on_volatile(|_, _| Ok(()));
    let build = |callbacks| {
        let mut builder = Builder::new(Bare)?;
        builder.add_cluster(|cluster| {
            cluster.add(cid::AUTOGAIN.auto_volatile(false))?;
            cluster.add(cid::GAIN.range(0, 9))
        })?;
        builder.attach(cid::AUTOGAIN.id(), callbacks)?;
        builder.build()
    };
    assert!(build(&READ).is_ok());
    assert_refused(build(&Callbacks::NONE), "needs a `volatile` callback");
}
