// SPDX-License-Identifier: GPL-2.0

//! The calls that a bridge makes, and that the core makes for an application.
//!
//! Each function here gets the `v4l2_subdev` of a live [`Device`] and valid arguments. A state is
//! null or belongs to that device; the caller has locked it or is its only user. That is their
//! safety requirement.

use super::{
    device::{
        Device,
        Operations, //
    },
    driver::{
        Abilities,
        AnyDriver,
        Wish, //
    },
    file_ops,
    pad::{
        interval_from_c,
        interval_to_c,
        rect_from_c,
        rect_to_c, //
    },
    Format, Pad, Target,
};
use crate::{
    ctrl_handler::ops,
    sys::bindings::{
        self,
        v4l2_subdev,
        v4l2_subdev_state, //
    },
    v4l2::{
        node::event,
        video::Size, //
    },
};
use kernel::{
    error::from_result,
    prelude::*, //
};

const INTERNAL_OPS: &bindings::v4l2_subdev_internal_ops = &bindings::v4l2_subdev_internal_ops {
    init_state: Some(init_state),
    registered: Some(registered),
    unregistered: Some(unregistered),
    open: Some(file_ops::adopt),
    close: None,
    release: Some(Device::release),
};

const CORE_OPS: &bindings::v4l2_subdev_core_ops = &bindings::v4l2_subdev_core_ops {
    log_status: Some(log_status),
    subscribe_event: Some(subscribe),
    unsubscribe_event: Some(unsubscribe),
    // SAFETY: The other fields are pointers that may be null.
    ..unsafe { core::mem::zeroed() }
};

/// `v4l2_subdev_enable_streams` falls back on `s_stream`, so this serves every kind of bridge.
const VIDEO_OPS: &bindings::v4l2_subdev_video_ops = &bindings::v4l2_subdev_video_ops {
    s_stream: Some(set_stream),
    // SAFETY: The other fields are pointers that may be null.
    ..unsafe { core::mem::zeroed() }
};

pub(super) fn tables(has: Abilities) -> Operations {
    let mut pad = bindings::v4l2_subdev_pad_ops::default();
    if has.formats {
        pad.get_fmt = Some(get_format);
        pad.set_fmt = Some(if has.set_format {
            set_format
        } else {
            get_format
        });
    }
    if has.frame_intervals || has.set_interval {
        pad.get_frame_interval = Some(get_interval);
        pad.set_frame_interval = Some(if has.set_interval {
            set_interval
        } else {
            get_interval
        });
    }
    pad.enum_mbus_code = has.codes.then_some(enumerate_codes);
    pad.enum_frame_size = has.frame_sizes.then_some(enumerate_sizes);
    pad.enum_frame_interval = has.frame_intervals.then_some(enumerate_intervals);
    pad.get_selection = has.selections.then_some(get_selection);
    pad.set_selection = has.set_selection.then_some(set_selection);
    pad.get_mbus_config = has.bus.then_some(get_bus);
    Operations {
        internal: INTERNAL_OPS,
        core: CORE_OPS,
        video: VIDEO_OPS,
        pad,
    }
}

/// One pad of one state, for the length of a call.
struct Visit<'a> {
    device: &'a Device,
    driver: &'a dyn AnyDriver,
    index: u32,
    stored: &'a mut bindings::v4l2_subdev_pad_config,
    is_active: bool,
}

impl Visit<'_> {
    fn pad(&self) -> Pad {
        Pad::from_c(self.index, self.stored)
    }

    fn change(&mut self, wish: Wish) -> Result {
        if self.is_active && self.device.is_streaming() {
            return Err(EBUSY);
        }
        let mut pad = self.pad();
        self.driver.change(&mut pad, wish, self.is_active)?;
        *self.stored = pad.to_c();
        Ok(())
    }

    fn format(&self) -> Result<bindings::v4l2_mbus_framefmt> {
        Ok(self.driver.format(&self.pad())?.to_c())
    }

    fn selection(&self, target: Target) -> Result<bindings::v4l2_rect> {
        Ok(rect_to_c(self.driver.selection(&self.pad(), target)?))
    }
}

/// Runs `work` on the pad `index` of the state that `which` selects.
///
/// # Safety
///
/// See the module's documentation.
unsafe fn visit(
    raw: *mut v4l2_subdev,
    given: *mut v4l2_subdev_state,
    (which, index): (u32, u32),
    work: &mut dyn FnMut(&mut Visit<'_>) -> Result,
) -> c_int {
    from_result(|| {
        // SAFETY: Guaranteed by the caller.
        let device = unsafe { Device::from_raw(raw) };
        let is_active = which == bindings::V4L2_SUBDEV_FORMAT_ACTIVE;
        let state = if is_active {
            device.active_state()
        } else {
            given
        };
        // Older bridges ask for the active settings with no state, or with one of their own.
        let _active = (state != given).then(|| device.lock_active_state());
        let position = usize::try_from(index)?;
        if state.is_null() || position >= device.pad_count() {
            return Err(EINVAL);
        }
        // SAFETY: The state is locked or private, and has settings for each pad that is asked for.
        let stored = unsafe { &mut *(*state).pads.add(position) };
        // The core stands the active state in for a missing trial, which must not change it.
        let mut copy;
        let stored = if !is_active && state == device.active_state() {
            copy = Pad::from_c(index, stored).to_c();
            &mut copy
        } else {
            stored
        };
        work(&mut Visit {
            device,
            driver: &**device.driver.access()?,
            index,
            stored,
            is_active,
        })?;
        Ok(0)
    })
}

/// Defines the C entry points of pad operations, whose arguments all have `which` and `pad`.
macro_rules! pad_operations {
    ($(fn $name:ident($visit:ident, $argument:ident: $type:ident) $body:block)*) => {$(
        /// # Safety
        ///
        /// See the module's documentation.
        unsafe extern "C" fn $name(
            raw: *mut v4l2_subdev,
            state: *mut v4l2_subdev_state,
            argument: *mut bindings::$type,
        ) -> c_int {
            // SAFETY: The argument is valid, and this call's alone.
            let $argument = unsafe { &mut *argument };
            let place = ($argument.which, $argument.pad);
            let mut work = |$visit: &mut Visit<'_>| {
                $body;
                Ok(())
            };
            // SAFETY: Guaranteed by the caller.
            unsafe { visit(raw, state, place, &mut work) }
        }
    )*};
}

pad_operations! {
    fn get_format(at, call: v4l2_subdev_format) {
        call.format = at.format()?;
    }

    fn set_format(at, call: v4l2_subdev_format) {
        at.change(Wish::Format(Format::from_c(&call.format)))?;
        call.format = at.format()?;
    }

    fn get_selection(at, call: v4l2_subdev_selection) {
        call.r = at.selection(Target::from_c(call.target).ok_or(EINVAL)?)?;
    }

    fn set_selection(at, call: v4l2_subdev_selection) {
        let Some(target @ (Target::Crop | Target::Compose)) = Target::from_c(call.target) else {
            return Err(EINVAL);
        };
        at.change(Wish::Selection(target, rect_from_c(call.r)))?;
        call.r = if target == Target::Crop { at.stored.crop } else { at.stored.compose };
    }

    fn get_interval(at, call: v4l2_subdev_frame_interval) {
        call.interval = at.stored.interval;
    }

    fn set_interval(at, call: v4l2_subdev_frame_interval) {
        at.change(Wish::Interval(interval_from_c(call.interval)))?;
        call.interval = at.stored.interval;
    }

    fn enumerate_codes(at, call: v4l2_subdev_mbus_code_enum) {
        call.code = at.driver.code(&at.pad(), call.index.try_into()?)?;
        call.flags = 0;
    }

    fn enumerate_sizes(at, call: v4l2_subdev_frame_size_enum) {
        let sizes = at.driver.frame_size(&at.pad(), call.code, call.index.try_into()?)?;
        (call.min_width, call.min_height) = (sizes.minimum.width, sizes.minimum.height);
        (call.max_width, call.max_height) = (sizes.maximum.width, sizes.maximum.height);
    }

    fn enumerate_intervals(at, call: v4l2_subdev_frame_interval_enum) {
        let size = Size { width: call.width, height: call.height };
        let interval = at.driver.frame_interval(&at.pad(), call.code, size, call.index.try_into()?);
        call.interval = interval_to_c(interval?);
    }
}

/// # Safety
///
/// See the module's documentation. The core has allocated `state`.
unsafe extern "C" fn init_state(raw: *mut v4l2_subdev, state: *mut v4l2_subdev_state) -> c_int {
    // SAFETY: Guaranteed by the caller.
    let device = unsafe { Device::from_raw(raw) };
    // The first state that is made becomes the active one.
    let is_active = device.active_state().is_null();
    from_result(|| {
        let driver = device.driver.access()?;
        for position in 0..device.pad_count() {
            // SAFETY: The state is locked, and has zeroed settings for each pad.
            let stored = unsafe { &mut *(*state).pads.add(position) };
            let mut pad = Pad::from_c(position.try_into()?, stored);
            driver.init_pad(&mut pad, is_active)?;
            *stored = pad.to_c();
        }
        Ok(0)
    })
}

/// # Safety
///
/// See the module's documentation.
unsafe extern "C" fn get_bus(
    raw: *mut v4l2_subdev,
    pad: c_uint,
    config: *mut bindings::v4l2_mbus_config,
) -> c_int {
    // SAFETY: Guaranteed by the caller.
    let (device, config) = unsafe { (Device::from_raw(raw), &mut *config) };
    from_result(|| {
        device.driver.access()?.bus(pad)?.describe_in(config);
        Ok(0)
    })
}

/// # Safety
///
/// See the module's documentation.
unsafe extern "C" fn set_stream(raw: *mut v4l2_subdev, on: c_int) -> c_int {
    // SAFETY: Guaranteed by the caller.
    let device = unsafe { Device::from_raw(raw) };
    from_result(|| device.set_streaming(on != 0).map(|()| 0))
}

/// # Safety
///
/// See the module's documentation.
unsafe extern "C" fn log_status(raw: *mut v4l2_subdev) -> c_int {
    // SAFETY: Guaranteed by the caller.
    let device = unsafe { Device::from_raw(raw) };
    from_result(|| {
        let driver = device.driver.access()?;
        ops::log_status(&driver.controls(), device.name())?;
        Ok(0)
    })
}

/// # Safety
///
/// See the module's documentation. `handle` must be that of an open file of the node.
unsafe extern "C" fn subscribe(
    _raw: *mut v4l2_subdev,
    handle: *mut bindings::v4l2_fh,
    subscription: *mut bindings::v4l2_event_subscription,
) -> c_int {
    // SAFETY: Guaranteed by the caller.
    unsafe { event::subscribe(handle, subscription) }
}

/// # Safety
///
/// See the module's documentation. `handle` must be that of an open file of the node.
unsafe extern "C" fn unsubscribe(
    _raw: *mut v4l2_subdev,
    handle: *mut bindings::v4l2_fh,
    subscription: *mut bindings::v4l2_event_subscription,
) -> c_int {
    // SAFETY: Guaranteed by the caller.
    unsafe { event::unsubscribe(handle, subscription) }
}

/// # Safety
///
/// See the module's documentation.
unsafe extern "C" fn registered(raw: *mut v4l2_subdev) -> c_int {
    // SAFETY: The core calls this only for a device that is on offer, which ends before its driver
    // is taken.
    from_result(|| unsafe { Device::from_raw(raw).attach() }.map(|()| 0))
}

/// # Safety
///
/// See the module's documentation.
unsafe extern "C" fn unregistered(raw: *mut v4l2_subdev) {
    // SAFETY: Guaranteed by the caller.
    unsafe { Device::from_raw(raw) }.detach();
}
