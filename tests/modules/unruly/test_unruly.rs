// SPDX-License-Identifier: GPL-2.0

//! Safe code that a tidy driver would not have: a formatter that sleeps, and readings out of range.

#![forbid(unsafe_code)]

use kernel::{
    faux, fmt,
    prelude::*,
    time::{delay::fsleep, Delta},
};
use rust_v4l2_ctrls::{
    cid, controls,
    ctrl::{Bitmask, Compound, Definition, Flags, Handler},
    video::{Node, Registration},
};
use zerocopy_derive::{Immutable, KnownLayout};

module! {
    type: TestUnruly,
    name: "test_unruly",
    authors: ["rust-v4l2-ctrls contributors"],
    description: "A driver that misbehaves, for tests",
    license: "GPL",
}

#[derive(FromBytes, IntoBytes, Immutable, KnownLayout)]
#[repr(C)]
struct Sleeper(u32);

impl Compound for Sleeper {
    const TYPE: u32 = 0x8000;
    const NAME: &'static str = "SLEEPER";
    const DEFAULT: &'static Self = &Self(0);

    fn log(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fsleep(Delta::from_millis(1));
        f.write_str("slept")?;
        // More than a line of the kernel's log holds.
        (0..2000).try_for_each(|_| f.write_str("."))
    }
}

struct Unruly;

controls! {
    impl Unruly {
        const SLEEPER: Sleeper = Definition::<Sleeper>::new(0x0098_1900, "Sleeper");
        const GAIN: i32 = cid::GAIN.range(0, 576).flags(Flags::VOLATILE),
            volatile: |unruly| unruly.set(Self::GAIN, 2000);
        const EXPOSURE: i32 = cid::EXPOSURE.range(0, 160).step(8).flags(Flags::VOLATILE),
            volatile: |unruly| unruly.set(Self::EXPOSURE, 77);
        const STATUS: Bitmask = cid::AUTO_FOCUS_STATUS.mask(0x1).flags(Flags::VOLATILE),
            volatile: |unruly| unruly.set(Self::STATUS, 0x2);
    }
}

struct TestUnruly {
    _node: Registration,
    _device: faux::Registration,
}

impl kernel::Module for TestUnruly {
    fn init(_module: &'static ThisModule) -> Result<Self> {
        let device = faux::Registration::new(c"test_unruly", None)?;
        let node = Node::new::<Self>(device.as_ref().as_ref(), c"Test Unruly")
            .controls(&Handler::new(Unruly)?)
            .register()?;
        Ok(Self {
            _node: node,
            _device: device,
        })
    }
}
