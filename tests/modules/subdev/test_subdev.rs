// SPDX-License-Identifier: GPL-2.0

//! A driver for the memory chip of `camera_board`, which uses what `rust_vsensor` does not: 8-bit
//! addresses, a node without a bridge, two pads, cropping, frame intervals and awkward lifetimes.

#![forbid(unsafe_code)]

mod ids;

use kernel::{
    device::Core,
    driver,
    i2c::{self, I2cClient},
    prelude::*,
    time::{delay::fsleep, Delta},
};
use rust_v4l2_ctrls::{
    controls,
    ctrl::{Control, Definition, Flags, Handler, Locked, Rect},
    i2c::{Addressing, Register, Registers},
    subdev::{Access, Driver, Format, Function, Pad, Registration, SizeRange, Subdevice, Target},
    video::{Interval, Size},
};

module! {
    type: TestSubdev,
    name: "test_subdev",
    authors: ["rust-v4l2-ctrls contributors"],
    description: "A sub-device with awkward habits, for tests",
    license: "GPL",
    params: {
        scenario: u8 {
            default: 0,
            description: "One of the scenarios in ids.rs",
        },
    },
}

kernel::i2c_device_table!(
    I2C_TABLE,
    (),
    [
        (i2c::DeviceId::new(c"veeprom"), ()),
        (i2c::DeviceId::new(c"vlens"), ()),
    ]
);

const BYTE: Register = Register::u8(0x10);
const WORD: Register = Register::u16(0x20);
const TRIPLE: Register = Register::u24(0x30);
const TOO_FAR: Register = Register::u8(0x100);

const WHOLE: Rect = Rect {
    left: 0,
    top: 0,
    width: 320,
    height: 240,
};
const RATES: [u32; 2] = [30, 15];

struct Chip {
    registers: Registers,
    registration: Option<Registration>,
}

const fn register(id: u32, name: &'static str) -> Definition<'static, i32> {
    let flags = Flags::VOLATILE.union(Flags::EXECUTE_ON_WRITE);
    Definition::<i32>::new(id, name)
        .range(-1, i32::MAX)
        .flags(flags)
}

fn read(chip: &mut Locked<'_, Chip>, control: Control<Chip, i32>, register: Register) -> Result {
    let value = chip.registers.read(register)?;
    chip.set(control, value.try_into()?)
}

controls! {
    impl Chip {
        const BYTE: i32 = register(ids::BYTE, "Byte"),
            set: |chip, value| chip.registers.write(BYTE, value),
            volatile: |chip| read(chip, Self::BYTE, BYTE);
        const WORD: i32 = register(ids::WORD, "Word"),
            set: |chip, value| chip.registers.write(WORD, value),
            volatile: |chip| read(chip, Self::WORD, WORD);
        const TRIPLE: i32 = register(ids::TRIPLE, "Triple"),
            set: |chip, value| chip.registers.write(TRIPLE, value),
            volatile: |chip| read(chip, Self::TRIPLE, TRIPLE);
        const TOO_FAR: i32 = register(ids::TOO_FAR, "Too Far"),
            set: |chip, value| chip.registers.write(TOO_FAR, value),
            volatile: |chip| read(chip, Self::TOO_FAR, TOO_FAR);
        const DROP: bool = Definition::<bool>::new(ids::DROP, "Drop"), set: |chip, _| {
            chip.registration = None;
            Ok(())
        };
        const BROKEN: bool = Definition::<bool>::new(ids::BROKEN, "Broken");
        const ACTIVATIONS: i32 = Definition::<i32>::new(ids::ACTIVATIONS, "Activations")
            .range(0, 1000)
            .flags(Flags::READ_ONLY);
    }
}

fn per_second(frames: u32) -> Interval {
    Interval {
        numerator: 1,
        denominator: frames,
    }
}

fn check(this: &Locked<'_, Chip>) -> Result {
    (!this.get(Chip::BROKEN)).then_some(()).ok_or(EIO)
}

#[vtable]
impl Driver for Chip {
    fn init_pad(this: &Locked<'_, Self>, pad: &mut Pad) -> Result {
        pad.interval = per_second(if pad.index() == 0 { RATES[0] } else { RATES[1] });
        Self::set_selection(this, pad, Target::Crop, WHOLE)
    }

    fn code(_this: &Locked<'_, Self>, _pad: &Pad, index: usize) -> Result<u32> {
        (index == 0).then_some(ids::CODE).ok_or(EINVAL)
    }

    fn frame_size(
        _this: &Locked<'_, Self>,
        _pad: &Pad,
        code: u32,
        index: usize,
    ) -> Result<SizeRange> {
        let sizes = SizeRange {
            minimum: Size {
                width: 16,
                height: 16,
            },
            maximum: Size {
                width: WHOLE.width,
                height: WHOLE.height,
            },
        };
        (index == 0 && code == ids::CODE)
            .then_some(sizes)
            .ok_or(EINVAL)
    }

    fn frame_interval(
        _this: &Locked<'_, Self>,
        _pad: &Pad,
        code: u32,
        size: Size,
        index: usize,
    ) -> Result<Interval> {
        let rate = RATES
            .get(index)
            .filter(|_| code == ids::CODE && size.width <= WHOLE.width);
        rate.copied().map(per_second).ok_or(EINVAL)
    }

    fn set_selection(
        _this: &Locked<'_, Self>,
        pad: &mut Pad,
        target: Target,
        wish: Rect,
    ) -> Result {
        let (width, height) = (
            wish.width.clamp(16, WHOLE.width),
            wish.height.clamp(16, WHOLE.height),
        );
        if target == Target::Compose {
            pad.compose = Rect {
                width,
                height,
                ..WHOLE
            };
            return Ok(());
        }
        pad.crop = Rect {
            width,
            height,
            ..WHOLE
        };
        pad.format = Format::new(ids::CODE, width, height);
        Ok(())
    }

    fn set_interval(_this: &Locked<'_, Self>, pad: &mut Pad, wish: Interval) -> Result {
        let is_fast = u64::from(wish.denominator) > 20 * u64::from(wish.numerator);
        pad.interval = per_second(if is_fast { RATES[0] } else { RATES[1] });
        Ok(())
    }

    fn activate(this: &mut Locked<'_, Self>, _pad: &Pad) -> Result {
        check(this)?;
        this.set(Self::ACTIVATIONS, this.get(Self::ACTIVATIONS) + 1)
    }

    fn open(this: &mut Locked<'_, Self>) -> Result {
        check(this)
    }
}

struct TestSubdev {
    _driver: Pin<KBox<driver::Registration<i2c::Adapter<Self>>>>,
}

impl i2c::Driver for TestSubdev {
    type IdInfo = ();
    type Data<'bound> = Option<Registration>;

    const I2C_ID_TABLE: Option<i2c::IdTable<()>> = Some(&I2C_TABLE);

    fn probe<'bound>(
        client: &'bound I2cClient<Core<'_>>,
        _info: Option<&'bound ()>,
    ) -> impl PinInit<Option<Registration>, Error> + 'bound {
        let scenario = module_parameters::scenario.value();
        let new_chip = || -> Result<Handler<Chip>> {
            let registers = Registers::new(client, Addressing::Bits8)?;
            Ok(Handler::new(Chip {
                registers,
                registration: None,
            })?)
        };
        if scenario == ids::SIBLING {
            // Firmware describes only the lens, so this fails for the memory.
            let lens = || Subdevice::new::<Self>(client.as_ref(), Function::Lens);
            let sibling = lens().register(&new_chip()?)?;
            let chip = new_chip()?;
            chip.lock(|chip| chip.registration = Some(sibling));
            // Of two that match, the bridge takes the newer.
            return Ok(Some(lens().name(c"Test Lens").register(&chip)?));
        }
        let chip = new_chip()?;
        let subdevice = Subdevice::new::<Self>(client.as_ref(), Function::Sensor);
        let subdevice = subdevice.name(c"Test Sub-device").source_pads(2);
        let registration = match scenario {
            ids::UNDESCRIBED => subdevice.register(&chip),
            _ => subdevice.register_alone(&chip, Access::ReadWrite),
        }?;
        dev_info!(client.as_ref(), "node {:?}\n", registration.number());
        match scenario {
            ids::PLAIN => return Ok(Some(registration)),
            ids::IN_STATE => chip.lock(|chip| chip.registration = Some(registration)),
            ids::FORGOTTEN | ids::FAILING_INIT => core::mem::forget(registration),
            _ => return Err(EINVAL),
        }
        Ok(None)
    }
}

impl kernel::Module for TestSubdev {
    fn init(module: &'static ThisModule) -> Result<Self> {
        let driver = driver::Registration::new(c"test_subdev", module);
        let _driver = KBox::pin_init(driver, GFP_KERNEL)?;
        if module_parameters::scenario.value() == ids::FAILING_INIT {
            fsleep(Delta::from_secs(1));
            return Err(EIO);
        }
        Ok(Self { _driver })
    }
}
