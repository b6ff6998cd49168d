// SPDX-License-Identifier: GPL-2.0

//! A virtual device with controls of every type and flag, for testing applications.
//!
//! `Documentation/vctrls.md` lists them. The picture is blank.

#![forbid(unsafe_code)]

/// Makes a slice of definitions that differ in type.
macro_rules! table {
    ($($definition:expr;)*) => { &[$($definition.erase()),*] };
}

mod codecs;
mod faults;
mod file;
mod gains;
mod gate;
mod sensor;
mod values;

use kernel::{faux, prelude::*, sync::Arc};
use rust_v4l2_ctrls::{
    ctrl::{Builder, Definition, Element, Handler},
    video,
};
use sensor::Sensor;

module! {
    type: VirtualControls,
    name: "rust_vctrls",
    authors: ["rust-v4l2-ctrls contributors"],
    description: "Virtual V4L2 device with controls of every type",
    license: "GPL",
    params: {
        misbehave: bool {
            default: false,
            description: "Add controls that v4l2-compliance rejects, and slow or failing callbacks",
        },
        per_file: bool {
            default: false,
            description: "Give each open file a control of its own, and hide the codec controls",
        },
        lanes: u8 {
            default: 2,
            description: "Data lanes of the imaginary link (1 to 4), which decide two menus",
        },
    },
}

/// Defines the control with this number in the driver's range of the user class.
const fn custom<T: Element>(number: u8, name: &'static str) -> Definition<'static, T> {
    Definition::new(0x0098_e000 + number as u32, name)
}

/// Fields are dropped in order, so the node goes before its parent.
struct VirtualControls {
    _node: video::Registration,
    _parent: faux::Registration,
}

impl kernel::Module for VirtualControls {
    fn init(_module: &'static ThisModule) -> Result<Self> {
        let controls = device_controls()?;
        // The faux bus says `ENODEV` for every failure. With a unique name, only memory can fail.
        let parent = faux::Registration::new(c"rust_vctrls", None).map_err(|_| ENOMEM)?;

        let node = video::Node::new::<Self>(parent.as_ref().as_ref(), c"Rust Virtual Controls");
        let node = if module_parameters::per_file.value() {
            let controls = Arc::new(controls, GFP_KERNEL)?;
            node.controls_per_file(move || file::open(&controls))
        } else {
            node.controls(&controls)
        };

        Ok(Self {
            _node: node.requests().register()?,
            _parent: parent,
        })
    }
}

fn device_controls() -> Result<Handler<Sensor>> {
    let gate = gate::Gate::new()?;
    let sensor = Sensor::probe(module_parameters::lanes.value(), gate.clone())?;

    let mut builder = Builder::new(sensor)?;
    for table in [values::SINGLE, values::ARRAYS, codecs::CONTROLS] {
        for definition in table {
            builder.add(*definition)?;
        }
    }
    if module_parameters::misbehave.value() {
        faults::add(&mut builder, gate)?;
    }
    Ok(builder.build()?)
}
