// SPDX-License-Identifier: GPL-2.0

//! Slips in the syntax of a `controls!` table, and volatility that would mean nothing.

use kernel::prelude::*;
use rust_v4l2_ctrls::{cid, controls, ctrl::Flags};

struct Sensor {
    gain: i32,
}

controls! {
    impl Sensor {
        const HFLIP: bool = cid::HFLIP;
        //~ no_type: const HFLIP = cid::HFLIP;
        //~ error: HFLIP: the type is missing
        //~ no_semicolon: const HFLIP: bool = cid::HFLIP
        //~ error: HFLIP: a comma comes before each callback, and a semicolon ends the control
        //~ comma_for_a_semicolon: const HFLIP: bool = cid::HFLIP,
        //~ error: HFLIP: a comma comes before each callback, and a semicolon ends the control
        //~ no_const: HFLIP: bool = cid::HFLIP;
        //~ error: HFLIP: a control starts with `const` or `let`
        //~ public: pub(crate) const HFLIP: bool = cid::HFLIP;
        //~ error: HFLIP: leave out `pub`

        const HUE: i32 = cid::HUE.range(0, 9), set: |_, _| Ok(());
        //~ no_comma: const HUE: i32 = cid::HUE.range(0, 9) set: |_, _| Ok(());
        //~ error: HUE: a comma comes before each callback
        //~ semicolon_for_a_comma: const HUE: i32 = cid::HUE.range(0, 9); try: |_, _| Ok(());
        //~ error: HUE: a comma comes before each callback
        //~ unknown_callback: const HUE: i32 = cid::HUE.range(0, 9), get: |_| Ok(());
        //~ error: `get` is not a callback: those are `try`, `set` and `volatile`
        //~ repeated_callback: const HUE: i32 = cid::HUE.range(0, 9), set: |_, _| Ok(()), set: |_, _| Ok(());
        //~ error: HUE: a callback is given twice
        //~ callback_without_its_value: const HUE: i32 = cid::HUE.range(0, 9), set: |_| Ok(());
        //~ error elsewhere: closure is expected to take 2 arguments
        //~ callback_without_a_result: const HUE: i32 = cid::HUE.range(0, 9), set: |_, _| ();
        //~ error: expected `Result<(), Error>`, found `()`

        const LEVEL: i32 = cid::AUDIO_VOLUME.range(0, 9).flags(Flags::VOLATILE), volatile: Self::read;
        //~ nothing_volatile: const LEVEL: i32 = cid::AUDIO_VOLUME.range(0, 9), volatile: Self::read;
        //~ error: LEVEL: the `volatile` callback would never run

        const AUTO: bool = cid::AUTOGAIN.auto_volatile(false) => cluster {
            //~ auto_with_a_volatile_callback: const AUTO: bool = cid::AUTOGAIN.auto(false) => cluster {
            //~ error: AUTO: the `volatile` callback would never run
            const GAIN: i32 = cid::GAIN.range(0, 255);
        }, volatile: |sensor| sensor.set(Self::GAIN, sensor.gain);

        const BALANCE: bool = cid::AUTO_WHITE_BALANCE.auto(false) => cluster {
            //~ auto_volatile_without_a_callback: const BALANCE: bool = cid::AUTO_WHITE_BALANCE.auto_volatile(false) => cluster {
            //~ error: BALANCE: `auto_volatile` needs a `volatile` callback
            const RED: i32 = cid::RED_BALANCE.range(0, 255);
        };

        const PAN: i32 = cid::PAN_ABSOLUTE.range(0, 9) => cluster {
            //~ no_cluster_keyword: const PAN: i32 = cid::PAN_ABSOLUTE.range(0, 9) => {
            //~ error: PAN: the members follow as `=> cluster { ... }`
            const TILT: i32 = cid::TILT_ABSOLUTE.range(0, 9).flags(Flags::VOLATILE);
        }, volatile: |sensor| sensor.set(Self::TILT, 0);

        let ZOOM: i32 = |sensor| cid::ZOOM_ABSOLUTE.range(0, sensor.gain);
        //~ state_in_a_constant: const ZOOM: i32 = |sensor| cid::ZOOM_ABSOLUTE.range(0, 9);
        //~ error: expected `Definition<'_, i32>`, found closure
    }
}

impl Sensor {
    fn read(sensor: &mut rust_v4l2_ctrls::ctrl::Locked<'_, Self>) -> Result {
        sensor.set(Self::LEVEL, 0)
    }
}
