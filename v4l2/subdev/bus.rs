// SPDX-License-Identifier: GPL-2.0

//! The wires from a sensor to its bridge.
//!
//! C headers: [`include/media/v4l2-mediabus.h`](srctree/include/media/v4l2-mediabus.h),
//! [`include/media/v4l2-fwnode.h`](srctree/include/media/v4l2-fwnode.h)

use crate::sys::bindings;
use core::mem::MaybeUninit;
#[cfg(CONFIG_V4L2_FWNODE)]
use kernel::prelude::*;

/// What a bridge must know in order to receive: the kind of bus, its wiring and its clock.
///
/// `Endpoint::bus` makes one.
#[derive(Clone, Copy)]
pub struct Bus {
    kind: bindings::v4l2_mbus_type,
    /// The member of the union in `struct v4l2_mbus_config` that goes with `kind`.
    wiring: MaybeUninit<Wiring>,
    link_frequency: u64,
}

/// Room for the largest member. The bindings of the members themselves are not `Copy`.
type Wiring = [u8; size_of::<bindings::v4l2_mbus_config_mipi_csi2>()];

impl Bus {
    #[cfg(CONFIG_V4L2_FWNODE)]
    fn new<T>(kind: bindings::v4l2_mbus_type, member: &T) -> Self {
        const { assert!(size_of::<T>() <= size_of::<Wiring>()) };
        let mut wiring = MaybeUninit::<Wiring>::zeroed();
        let (from, to) = (core::ptr::from_ref(member), wiring.as_mut_ptr());
        // SAFETY: `wiring` has room for the member, and may hold its padding.
        unsafe { core::ptr::copy_nonoverlapping::<u8>(from.cast(), to.cast(), size_of::<T>()) };
        Self {
            kind,
            wiring,
            link_frequency: 0,
        }
    }

    pub(super) fn describe_in(self, config: &mut bindings::v4l2_mbus_config) {
        (config.type_, config.link_freq) = (self.kind, self.link_frequency);
        let union = (&raw mut config.bus).cast::<MaybeUninit<Wiring>>();
        // SAFETY: The union is as large as its member for CSI-2, and may hold any bytes.
        unsafe { union.write(self.wiring) };
    }
}

/// What firmware says of the bus that leaves a device.
#[cfg(CONFIG_V4L2_FWNODE)]
pub struct Endpoint {
    bus: Bus,
    lanes: Option<u8>,
    link_frequencies: KVec<u64>,
}

#[cfg(CONFIG_V4L2_FWNODE)]
impl Endpoint {
    /// Reads the first endpoint of `device`. Fails with `ENOENT` if there is none.
    // Inline, so that the driver's module depends on `v4l2-fwnode` and the framework's does not.
    #[inline]
    pub fn of(device: &kernel::device::Device) -> Result<Self> {
        use kernel::{
            error::to_result,
            types::ScopeGuard, //
        };

        // CAST: `FwNode` is a transparent wrapper, whose `as_raw` is private to its crate.
        let node = core::ptr::from_ref(device.fwnode().ok_or(ENOENT)?).cast();
        // SAFETY: `node` is alive, and null asks for the first endpoint.
        let endpoint =
            unsafe { bindings::fwnode_graph_get_next_endpoint(node, core::ptr::null_mut()) };
        if endpoint.is_null() {
            return Err(ENOENT);
        }
        // SAFETY: The endpoint came with a reference.
        let _put = ScopeGuard::new(|| unsafe { bindings::fwnode_handle_put(endpoint) });

        // SAFETY: All fields may be zero, which leaves the kind of bus to the firmware.
        let mut parsed: bindings::v4l2_fwnode_endpoint = unsafe { core::mem::zeroed() };
        // SAFETY: Both pointers are valid. On failure nothing stays allocated.
        to_result(unsafe { bindings::v4l2_fwnode_endpoint_alloc_parse(endpoint, &mut parsed) })?;
        // SAFETY: The call has succeeded.
        let result = unsafe { Self::from_c(&parsed) };
        // SAFETY: As above, and `result` borrows nothing.
        unsafe { bindings::v4l2_fwnode_endpoint_free(&mut parsed) };
        result
    }

    /// # Safety
    ///
    /// `parsed` must come from `v4l2_fwnode_endpoint_alloc_parse`, and not have been freed.
    unsafe fn from_c(parsed: &bindings::v4l2_fwnode_endpoint) -> Result<Self> {
        let mut link_frequencies = KVec::new();
        if !parsed.link_frequencies.is_null() {
            let count = usize::try_from(parsed.nr_of_link_frequencies)?;
            // SAFETY: By the caller's guarantee, this is an array of that length.
            let listed = unsafe { core::slice::from_raw_parts(parsed.link_frequencies, count) };
            link_frequencies.extend_from_slice(listed, GFP_KERNEL)?;
        }
        let (kind, wirings) = (parsed.bus_type, &parsed.bus);
        let (bus, lanes) = match kind {
            bindings::V4L2_MBUS_CSI2_DPHY | bindings::V4L2_MBUS_CSI2_CPHY => (
                Bus::new(kind, &wirings.mipi_csi2),
                Some(wirings.mipi_csi2.num_data_lanes),
            ),
            bindings::V4L2_MBUS_CSI1 | bindings::V4L2_MBUS_CCP2 => {
                (Bus::new(kind, &wirings.mipi_csi1), None)
            }
            _ => (Bus::new(kind, &wirings.parallel), None),
        };
        Ok(Self {
            bus,
            lanes,
            link_frequencies,
        })
    }

    /// Returns the number of data lanes, if this is a CSI-2 bus.
    pub fn csi2_lanes(&self) -> Option<u8> {
        self.lanes
    }

    /// Returns the link frequencies that the board allows, in hertz.
    pub fn link_frequencies(&self) -> &[u64] {
        &self.link_frequencies
    }

    /// Describes this bus, running at `link_frequency` hertz.
    pub fn bus(&self, link_frequency: u64) -> Bus {
        Bus {
            link_frequency,
            ..self.bus
        }
    }
}
