// SPDX-License-Identifier: GPL-2.0

//! A camera with tiny frames, and the controls that the request and soak tests need.

#![forbid(unsafe_code)]

mod ids;

use kernel::{
    device::Core,
    platform,
    prelude::*,
    time::{delay::fsleep, Delta},
};
use rust_v4l2_ctrls::{
    controls,
    ctrl::{Definition, Flags, Handler, Locked, Range, Text},
    video::{Capture, Frame, Modes, Node, PixelFormat, Registration},
};

kernel::module_platform_driver! {
    type: TestCamera,
    name: "test_camera",
    authors: ["rust-v4l2-ctrls contributors"],
    description: "A camera for request and soak tests",
    license: "GPL",
}

#[derive(Default)]
struct Hardware {
    level: i32,
}

const fn integer(id: u32, name: &'static str) -> Definition<'static, i32> {
    Definition::<i32>::new(id, name).range(0, 1000)
}

const fn wide(id: u32, name: &'static str) -> Definition<'static, i64> {
    Definition::<i64>::new(id, name).range(i64::MIN, i64::MAX)
}

const fn word(id: u32, name: &'static str) -> Definition<'static, u32> {
    Definition::<u32>::new(id, name).range(0, u32::MAX)
}

const fn byte(id: u32, name: &'static str) -> Definition<'static, u8> {
    Definition::<u8>::new(id, name).range(0, u8::MAX)
}

controls! {
    impl Hardware {
        const LEVEL: i32 = integer(ids::LEVEL, "Level").range(0, 255), set: |hardware, level| {
            hardware.level = level;
            Ok(())
        };
        const ECHO: i32 = integer(ids::ECHO, "Echo").flags(Flags::VOLATILE).flags(Flags::READ_ONLY),
            volatile: |hardware| hardware.set(Self::ECHO, hardware.level.saturating_mul(2));

        const WIDE: i64 = wide(ids::WIDE, "Wide");
        const ARRAY: [u32] = word(ids::ARRAY, "Array").array([ids::ARRAY_LENGTH]);
        const DYNAMIC: [u32] = word(ids::DYNAMIC, "Dynamic").dynamic_array(ids::MOST);
        const TEXT: Text = Definition::<Text>::new(ids::TEXT, "Text").range(0, ids::MOST);
        const LARGEST: [u8] = byte(ids::LARGEST, "Largest")
            .array([ids::LARGEST_SIZE])
            .flags(Flags::HAS_WHICH_MIN_MAX);
        const FIRST: i32 = integer(ids::CLUSTER[0], "First") => cluster {
            const SECOND: i64 = wide(ids::CLUSTER[1], "Second");
            const THIRD: [u32] = word(ids::CLUSTER[2], "Third").array([ids::MEMBER_LENGTH]);
        };

        const SCALE: i32 = integer(ids::SCALE, "Scale").range(1, ids::MOST as i32),
            set: Self::rescale;
        const SCALED: i64 = wide(ids::SCALED, "Scaled").range(-ids::UNIT, ids::UNIT).default(1);
        const SQUARE: [u8] = byte(ids::SQUARE, "Square").array([1, 1]);

        const SLEEP: i32 = integer(ids::SLEEP, "Sleep").flags(Flags::EXECUTE_ON_WRITE),
            set: |_, milliseconds| {
                fsleep(Delta::from_millis(milliseconds.into()));
                Ok(())
            };
    }
}

impl Hardware {
    fn rescale(hardware: &mut Locked<'_, Self>, scale: i32) -> Result {
        // What can fail comes first.
        hardware.modify_dimensions(Self::SQUARE, &[scale.unsigned_abs(); 2])?;
        let bound = ids::UNIT.saturating_mul(scale.into());
        let range = Range::new(-bound, bound).with_step(scale.unsigned_abs().into());
        hardware.modify_range(Self::SCALED, range.with_default(scale))
    }
}

/// Fills each frame with the level.
struct Picture(Handler<Hardware>);

impl Capture for Picture {
    fn fill(&mut self, frame: &mut Frame<'_>) -> Result {
        let level = self.0.lock(|hardware| hardware.level);
        frame.write_lines(.., &[level as u8]);
        Ok(())
    }
}

struct TestCamera;

impl platform::Driver for TestCamera {
    type IdInfo = ();
    type Data<'bound> = Registration;

    fn probe<'bound>(
        device: &'bound platform::Device<Core<'_>>,
        _info: Option<&'bound ()>,
    ) -> impl PinInit<Registration, Error> + 'bound {
        let handler = Handler::new(Hardware::default())?;
        Node::new::<LocalModule>(device.as_ref(), c"Test Camera")
            .controls(&handler)
            .capture(
                Modes::new(&[PixelFormat::Yuyv], &[(64, 48)], &[100]),
                Picture(handler),
            )
            .requests()
            .register()
    }
}
