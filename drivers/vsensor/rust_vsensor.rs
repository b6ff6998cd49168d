// SPDX-License-Identifier: GPL-2.0

//! An I2C driver for a raw Bayer sensor of 640x480 pixels on a CSI-2 bus.
//!
//! The sensor is imaginary: the test module `camera_board` plays it, and its bridge.

#![forbid(unsafe_code)]

mod pad;
mod registers;
mod sensor;

use kernel::{
    device::Core,
    i2c::{
        self,
        I2cClient, //
    },
    prelude::*,
};
use rust_v4l2_ctrls::{
    ctrl::Builder,
    i2c::{
        Addressing,
        Registers, //
    },
    subdev::{
        Endpoint,
        Function,
        Registration,
        Subdevice, //
    },
};
use sensor::{
    Link,
    Sensor, //
};

kernel::module_i2c_driver! {
    type: SensorDriver,
    name: "rust_vsensor",
    authors: ["rust-v4l2-ctrls contributors"],
    description: "V4L2 driver for a virtual raw Bayer sensor",
    license: "GPL",
}

kernel::i2c_device_table!(I2C_TABLE, (), [(i2c::DeviceId::new(c"vsensor"), ())]);

struct SensorDriver;

impl i2c::Driver for SensorDriver {
    type IdInfo = ();
    type Data<'bound> = Registration;

    const I2C_ID_TABLE: Option<i2c::IdTable<()>> = Some(&I2C_TABLE);

    fn probe<'bound>(
        client: &'bound I2cClient<Core<'_>>,
        _info: Option<&'bound ()>,
    ) -> impl PinInit<Registration, Error> + 'bound {
        let device = client.as_ref();
        let Some(link) = Link::of(&Endpoint::of(device)?) else {
            dev_err!(device, "needs 1 CSI-2 lane at 96 MHz, or 2 at 48 MHz\n");
            return Err(EINVAL);
        };

        let registers = Registers::new(client, Addressing::Bits16)?;
        let id = registers.read(registers::CHIP_ID)?;
        if id != registers::EXPECTED_CHIP_ID {
            dev_err!(device, "unknown chip {id:#06x}\n");
            return Err(ENODEV);
        }

        let mut controls = Builder::new(Sensor::new(registers, link))?;
        controls.firmware_properties(device)?;
        Subdevice::new::<LocalModule>(device, Function::Sensor).register(&controls.build()?)
    }
}
