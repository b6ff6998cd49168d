// SPDX-License-Identifier: GPL-2.0

//! Controls that firmware describes.

use kernel::{device::Device, prelude::*};

use crate::ctrl_handler::{
    catalogue::{self as cid, CameraOrientation},
    ctrl::{Builder, Controls, DefinitionError, Range},
    Fault,
};

const FULL_TURN: u32 = 360;

impl<S: Controls> Builder<S> {
    /// Adds the read-only controls "Camera Orientation" and "Camera Sensor Rotation", each if
    /// `device` has the firmware property `orientation` or `rotation`.
    pub fn firmware_properties(&mut self, device: &Device) -> Result<(), DefinitionError> {
        let property = |name| device.fwnode()?.property_read::<u32>(name).optional();

        if let Some(orientation) = property(c"orientation") {
            let range = Range::new(CameraOrientation::Front, CameraOrientation::External);
            self.add(cid::CAMERA_ORIENTATION.with_range(range.with_default(orientation)))?;
        }
        if let Some(degrees) = property(c"rotation") {
            let rotation = cid::CAMERA_SENSOR_ROTATION.with_range(Range::new(degrees, degrees));
            if degrees >= FULL_TURN {
                let (id, name) = (rotation.id().number(), rotation.name().as_bytes());
                return Err(DefinitionError::new(id, name, Fault::DefaultOutOfRange));
            }
            self.add(rotation)?;
        }
        Ok(())
    }
}
