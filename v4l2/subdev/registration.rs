// SPDX-License-Identifier: GPL-2.0

//! Describing and registering a sub-device.
//!
//! C header: [`include/media/v4l2-async.h`](srctree/include/media/v4l2-async.h)

use super::{
    device::{
        Description,
        Device,
        Name, //
    },
    driver::AnyDriver,
    operations, roster, Driver,
};
use crate::{
    ctrl_handler::Handler,
    sys::{
        bindings,
        module::FRAMEWORK, //
    },
    v4l2::{
        media::registration_error,
        support::{
            c_name,
            name_text,
            Tether,
            Tied, //
        },
    },
};
use kernel::{
    device,
    error::to_result,
    prelude::*,
    sync::{
        aref::ARef,
        Arc, //
    },
    ModuleMetadata,
};

/// The core can start no more pads than this.
const MOST_PADS: u16 = 64;

/// What a sub-device is, as in the `MEDIA_ENT_F_*` constants.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[repr(u32)]
pub enum Function {
    /// An image sensor. It has one pad, and is linked to the lens and flash that firmware names.
    Sensor = bindings::MEDIA_ENT_F_CAM_SENSOR,
    /// The motor of a lens. It has no pads.
    Lens = bindings::MEDIA_ENT_F_LENS,
}

/// What applications may do with the active settings of a pad. They may always set controls.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    /// Read and set them.
    ReadWrite,
    /// Read them. Setting them gives `EPERM`.
    ReadOnly,
}

/// The description of a sub-device that is not registered yet.
///
/// # Examples
///
/// ```
/// use kernel::{device, prelude::*, ModuleMetadata};
/// use rust_v4l2_ctrls::subdev::{Driver, Function, Registration, Subdevice};
/// use rust_v4l2_ctrls::{cid, controls, ctrl::Handler};
///
/// struct Lens;
///
/// controls! {
///     impl Lens {
///         const FOCUS: i32 = cid::FOCUS_ABSOLUTE.range(0, 1023);
///     }
/// }
///
/// #[vtable]
/// impl Driver for Lens {}
///
/// fn probe<M: ModuleMetadata>(parent: &device::Device<device::Bound>) -> Result<Registration> {
///     Subdevice::new::<M>(parent, Function::Lens).register(&Handler::new(Lens)?)
/// }
/// ```
#[must_use = "a sub-device does nothing until it is registered"]
pub struct Subdevice<'a> {
    module: &'static ThisModule,
    parent: &'a device::Device<device::Bound>,
    name: Name,
    function: Function,
    pads: u16,
}

impl<'a> Subdevice<'a> {
    /// Describes a sub-device of the module `M`, the type named in `module!`, for `parent`.
    ///
    /// Its name is the module's and then the parent's, such as `imx219 1-0010`.
    pub fn new<M: ModuleMetadata>(
        parent: &'a device::Device<device::Bound>,
        function: Function,
    ) -> Self {
        let parts = [M::NAME.to_bytes(), b" ", parent.name().to_bytes()];
        Self {
            module: kernel::module::this_module::<M>(),
            parent,
            name: c_name(parts.into_iter().flatten()),
            function,
            pads: (function == Function::Sensor).into(),
        }
    }

    /// Replaces the whole name. Applications see its first 31 bytes or more.
    pub fn name(mut self, name: &CStr) -> Self {
        self.name = c_name(name.to_bytes());
        self
    }

    /// Gives it `count` pads, at most 64. They are all outputs, and start and stop together.
    pub fn source_pads(mut self, count: u16) -> Self {
        self.pads = count;
        self
    }

    /// Offers the sub-device to the bridge that firmware connects it to, now or whenever that comes.
    ///
    /// The bridge makes the node, and decides on its [`Access`]. While it has the sub-device, the
    /// driver's module cannot be unloaded. A parent that firmware does not describe gives `EINVAL`.
    // Only this generic function names the core's, so that only a driver that calls it depends on
    // the modules `v4l2-async` and `v4l2-fwnode`.
    #[cfg(CONFIG_V4L2_FWNODE)]
    pub fn register<S: Driver>(self, handler: &Handler<S>) -> Result<Registration> {
        if self.parent.fwnode().is_none() {
            // The core would follow the null pointer as soon as a bridge waits for another device.
            return Err(self.refuse("firmware does not describe the device"));
        }
        let offer = match self.function {
            Function::Sensor => bindings::__v4l2_async_register_subdev_sensor,
            Function::Lens => bindings::__v4l2_async_register_subdev,
        };
        let driver = Arc::new(handler.clone(), GFP_KERNEL)?;
        let withdraw: Withdraw = bindings::v4l2_async_unregister_subdev;
        self.publish(driver, Some(withdraw), &|device| {
            // SAFETY: The device is complete and new, and `withdraw` is called before it goes.
            to_result(unsafe { offer(device.as_raw(), FRAMEWORK.as_ptr()) })?;
            Ok(None)
        })
    }

    /// Creates `/dev/v4l-subdevN` at once, with no bridge and no media device, so nothing can start
    /// a stream. This is for imitating devices.
    pub fn register_alone<S: Driver>(
        self,
        handler: &Handler<S>,
        access: Access,
    ) -> Result<Registration> {
        self.publish_alone(Arc::new(handler.clone(), GFP_KERNEL)?, access)
    }

    fn publish_alone(self, driver: Arc<dyn AnyDriver>, access: Access) -> Result<Registration> {
        // SAFETY: The device is complete and new, and its own bridge is zero and serves no other.
        // The node stays until `remove`.
        self.publish(driver, None, &|device| unsafe {
            let (bridge, owner) = (device.own_bridge.get(), FRAMEWORK.as_ptr());
            (*bridge).name = c_name(device.name().to_bytes());
            to_result(bindings::v4l2_device_register(
                core::ptr::null_mut(),
                bridge,
            ))?;
            to_result(bindings::__v4l2_device_register_subdev(
                bridge,
                device.as_raw(),
                owner,
            ))?;
            match bindings::__v4l2_device_register_subdev_nodes(bridge, access == Access::ReadOnly)
            {
                0 => Ok(Some((*device.node()).num.into())),
                status => Err(registration_error(status)),
            }
        })
    }

    fn refuse(&self, fault: &str) -> Error {
        dev_err!(self.parent, "cannot register a sub-device: {fault}\n");
        EINVAL
    }

    /// Makes the device, and has `appear` register it and return the number of its node.
    fn publish(
        self,
        driver: Arc<dyn AnyDriver>,
        withdraw: Option<Withdraw>,
        appear: &dyn Fn(&Device) -> Result<Option<u32>>,
    ) -> Result<Registration> {
        if name_text(&self.name).is_empty() {
            return Err(self.refuse("its name is empty"));
        }
        if self.pads > MOST_PADS {
            return Err(self.refuse("it has more than 64 pads"));
        }
        let tether = Tether::new(self.module, self.parent)?;
        let device = Device::new(Description {
            module: self.module,
            parent: self.parent.into(),
            name: self.name,
            // CAST: The enum is `repr(u32)`.
            function: self.function as u32,
            pads: self.pads,
            is_alone: withdraw.is_none(),
            ops: operations::tables(driver.abilities()),
            driver,
        })?;
        let published = Published {
            device: device.clone(),
            withdraw,
        };
        // The rest calls the driver, so it stays outside the tether's lock. Nothing can remove the
        // device meanwhile: the parent is borrowed as bound, and the module is running.
        tether.tie(Arc::new(published, GFP_KERNEL)?, || roster::add(&device))?;
        let (name, class) = (c"v4l2::subdev::active_state", kernel::static_lock_class!());
        // SAFETY: The device is described and not registered, and the other arguments are static.
        to_result(unsafe {
            bindings::__v4l2_subdev_init_finalize(
                device.as_raw(),
                name.as_char_ptr(),
                class.as_ptr(),
            )
        })?;
        let number = appear(&device)?;
        tether.mark_as_hardware([None; 2]);
        Ok(Registration {
            number,
            _tether: tether,
        })
    }
}

/// Takes a sub-device from its bridge and ends the offer. It does nothing if there was none.
type Withdraw = unsafe extern "C" fn(*mut bindings::v4l2_subdev);

/// A device that may have been registered.
struct Published {
    device: ARef<Device>,
    /// `None` if the device is alone.
    withdraw: Option<Withdraw>,
}

impl Tied for Published {
    fn remove(&self) {
        let device = &self.device;
        match self.withdraw {
            Some(withdraw) => {
                // SAFETY: The driver's module is in memory, and so is that of `withdraw`.
                unsafe { withdraw(device.as_raw()) };
                // An offer that fails at a bridge's second connection leaves the first in place.
                device.detach();
            }
            None if device.node().is_null() => {
                // SAFETY: The device is initialised. This does nothing unless it has a bridge.
                unsafe { bindings::v4l2_device_unregister_subdev(device.as_raw()) };
            }
            None => {
                // The device keeps its own bridge, on which an `open()` in flight relies. The core
                // releases it together with the node.
                device.detach();
                // SAFETY: Only this call can lead to the release of the node.
                unsafe { bindings::video_unregister_device(device.node()) };
            }
        }
        roster::remove(device);
        drop(device.driver.take());
    }

    fn postpone(&self) -> bool {
        // Without access, `remove` has begun, and may be waiting for a callback of the current task.
        self.device.driver.access().is_err() || roster::is_any_locked_by_current()
    }
}

impl Drop for Published {
    /// The device is freed by a worker, which must not drop the driver even if it was never tied.
    fn drop(&mut self) {
        drop(self.device.driver.take());
    }
}

/// A registered sub-device. Dropping it removes that, which is safe at any moment that may sleep.
///
/// The drop takes the sub-device from its bridge, stops its stream and removes its node. Files that
/// are still open get `ENODEV` from then on, also in calls that are waiting. They keep the handler
/// and the driver's module. A control ioctl that has already begun runs to its end.
///
/// With the handler of any sub-device locked, as in its callbacks, a worker does all this a moment later. A
/// sub-device whose registration is never dropped is removed when its parent is unbound or its
/// module is unloaded.
#[must_use = "dropping the registration removes the sub-device"]
pub struct Registration {
    number: Option<u32>,
    _tether: Tether,
}

impl Registration {
    /// Returns the N of `/dev/v4l-subdevN`, if the sub-device was registered alone.
    pub fn number(&self) -> Option<u32> {
        self.number
    }
}
