// SPDX-License-Identifier: GPL-2.0

//! The lens of `sensors.md`: a voice coil that holds its position while its node is open.

#![forbid(unsafe_code)]

use kernel::{
    device::Core,
    i2c::{self, I2cClient},
    prelude::*,
};
use rust_v4l2_ctrls::{
    cid, controls,
    ctrl::{Handler, Locked},
    i2c::{Addressing, Register, Registers},
    subdev::{Driver, Function, Registration, Subdevice},
};

kernel::module_i2c_driver! {
    type: LensDriver,
    name: "lens_motor",
    description: "A voice coil motor",
    license: "GPL",
}

kernel::i2c_device_table!(I2C_TABLE, (), [(i2c::DeviceId::new(c"vlens"), ())]);

const POSITION: Register = Register::u16(0);

struct Lens {
    registers: Registers,
    open_files: usize,
}

controls! {
    impl Lens {
        const FOCUS: i32 = cid::FOCUS_ABSOLUTE.range(0, 1023),
            set: |lens, position| lens.registers.write(POSITION, position << 4);
    }
}

#[vtable]
impl Driver for Lens {
    fn open(lens: &mut Locked<'_, Self>) -> Result {
        if lens.open_files == 0 {
            lens.replay()?;
        }
        lens.open_files += 1;
        Ok(())
    }

    fn close(lens: &mut Locked<'_, Self>) {
        lens.open_files -= 1;
        if lens.open_files == 0 {
            // At rest the coil draws no current. Nobody is left to hear of an error.
            let _ = lens.registers.write(POSITION, 0);
        }
    }
}

struct LensDriver;

impl i2c::Driver for LensDriver {
    type IdInfo = ();
    type Data<'bound> = Registration;

    const I2C_ID_TABLE: Option<i2c::IdTable<()>> = Some(&I2C_TABLE);

    fn probe<'bound>(
        client: &'bound I2cClient<Core<'_>>,
        _info: Option<&'bound ()>,
    ) -> impl PinInit<Registration, Error> + 'bound {
        let registers = Registers::new(client, Addressing::None)?;
        // The motor has no ID, but answers if it is there.
        registers.read(POSITION)?;
        let lens = Handler::new(Lens {
            registers,
            open_files: 0,
        })?;
        Subdevice::new::<LocalModule>(client.as_ref(), Function::Lens).register(&lens)
    }
}
