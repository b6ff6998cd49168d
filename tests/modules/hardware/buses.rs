// SPDX-License-Identifier: GPL-2.0

//! One probe for three buses.

use crate::{
    Binding,
    LocalModule, //
};
use kernel::{
    auxiliary,
    device::{
        Bound,
        Core, //
    },
    driver::Registration,
    i2c,
    platform,
    prelude::*,
    InPlaceModule,
    ModuleMetadata, //
};

struct AnyBus;

impl platform::Driver for AnyBus {
    type IdInfo = ();
    type Data<'bound> = Binding<'bound>;

    fn probe<'bound>(
        device: &'bound platform::Device<Core<'_>>,
        _info: Option<&'bound ()>,
    ) -> impl PinInit<Binding<'bound>, Error> + 'bound {
        crate::probe(&**device, device.as_ref())
    }
}

kernel::auxiliary_device_table!(
    AUXILIARY_TABLE,
    (),
    [(auxiliary::DeviceId::new(c"test_bus", c"card"), ())]
);

impl auxiliary::Driver for AnyBus {
    type IdInfo = ();
    type Data<'bound> = Binding<'bound>;

    const ID_TABLE: auxiliary::IdTable<()> = &AUXILIARY_TABLE;

    fn probe<'bound>(
        device: &'bound auxiliary::Device<Core<'_>>,
        _info: &'bound (),
    ) -> impl PinInit<Binding<'bound>, Error> + 'bound {
        // An auxiliary device does its DMA through its parent.
        let bound: &auxiliary::Device<Bound> = device;
        let parent = match crate::module_parameters::below_parent.value() {
            true => bound.parent(),
            false => bound.as_ref(),
        };
        crate::probe(bound, parent)
    }
}

kernel::i2c_device_table!(I2C_TABLE, (), [(i2c::DeviceId::new(c"test_hardware"), ())]);

impl i2c::Driver for AnyBus {
    type IdInfo = ();
    type Data<'bound> = Binding<'bound>;

    const I2C_ID_TABLE: Option<i2c::IdTable<()>> = Some(&I2C_TABLE);

    fn probe<'bound>(
        device: &'bound i2c::I2cClient<Core<'_>>,
        _info: Option<&'bound ()>,
    ) -> impl PinInit<Binding<'bound>, Error> + 'bound {
        crate::probe(&**device, device.as_ref())
    }
}

#[pin_data]
pub(crate) struct TestHardware {
    #[pin]
    _platform: Registration<platform::Adapter<AnyBus>>,
    #[pin]
    _auxiliary: Registration<auxiliary::Adapter<AnyBus>>,
    #[pin]
    _i2c: Registration<i2c::Adapter<AnyBus>>,
}

impl InPlaceModule for TestHardware {
    fn init(module: &'static ThisModule) -> impl PinInit<Self, Error> {
        try_pin_init!(Self {
            _platform <- Registration::new(LocalModule::NAME, module),
            _auxiliary <- Registration::new(LocalModule::NAME, module),
            _i2c <- Registration::new(LocalModule::NAME, module),
        })
    }
}
