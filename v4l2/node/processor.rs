// SPDX-License-Identifier: GPL-2.0

//! A memory-to-memory node in the media graph, which the core leaves to its driver.

use crate::{
    sys::bindings,
    v4l2::support::{
        c_name,
        name_text, //
    },
};
use core::ptr;
use kernel::{
    error::to_result,
    prelude::*,
    sync::Mutex,
    types::Opaque, //
};

/// Applications know the three entities by these ends of their names.
const SUFFIXES: [&[u8]; 3] = [b"-source", b"-proc", b"-sink"];
const FIXED: u32 = bindings::MEDIA_LNK_FL_ENABLED | bindings::MEDIA_LNK_FL_IMMUTABLE;

/// A source, the processing unit and a sink, in a row. The node is the interface of both ends.
///
/// # Invariants
///
/// The C structs are zero until `add`. `interface` is null or in the graph.
#[pin_data]
pub(super) struct Processor {
    #[pin]
    entities: Opaque<[bindings::media_entity; 3]>,
    #[pin]
    pads: Opaque<[bindings::media_pad; 4]>,
    #[pin]
    interface: Opaque<*mut bindings::media_intf_devnode>,
    names: [[u8; 40]; 3],
    function: u32,
}

impl Processor {
    /// `function` is one of `MEDIA_ENT_F_PROC_*`.
    pub(super) fn new(name: &[u8; 32], function: u32) -> Result<Pin<KBox<Self>>> {
        let named = |suffix| c_name(Iterator::chain(name_text(name).iter(), suffix));
        KBox::pin_init(
            pin_init!(Self {
                entities <- pin_init::init_zeroed(),
                pads <- pin_init::init_zeroed(),
                interface <- pin_init::init_zeroed(),
                names: SUFFIXES.map(named),
                function,
            }),
            GFP_KERNEL,
        )
    }

    fn entities(&self) -> [*mut bindings::media_entity; 3] {
        let first = self.entities.get().cast::<bindings::media_entity>();
        [0, 1, 2].map(|index| first.wrapping_add(index))
    }

    /// Puts the entities into the graph of `media`, for the node with this minor number.
    ///
    /// # Safety
    ///
    /// Must be called at most once, and be followed by [`remove`](Self::remove), whatever comes of
    /// it, while `media` is alive. No sibling may be editing the graph.
    pub(super) unsafe fn add(&self, media: *mut bindings::media_device, minor: u32) -> Result {
        const SINK: u32 = bindings::MEDIA_PAD_FL_SINK;
        const SOURCE: u32 = bindings::MEDIA_PAD_FL_SOURCE;
        let entities @ [source, unit, sink] = self.entities();
        let directions: [&[u32]; 3] = [&[SOURCE], &[SINK, SOURCE], &[SINK]];
        let mut pads = self.pads.get().cast::<bindings::media_pad>();

        for ((entity, name), directions) in entities.into_iter().zip(&self.names).zip(directions) {
            // SAFETY: The entity and its pads, of which there are four in all, are pinned and
            // unused. The name is terminated, and stays in place as they do.
            unsafe {
                (*entity).name = name.as_ptr();
                (*entity).function = self.function;
                if entity != unit {
                    (*entity).function = bindings::MEDIA_ENT_F_IO_V4L;
                    let number = &mut *(*entity).info.dev;
                    (number.major, number.minor) = (bindings::VIDEO_MAJOR, minor);
                }
                for (index, &direction) in directions.iter().enumerate() {
                    // CAST: A `long` is no narrower than an `int`.
                    (*pads.add(index)).flags = direction as c_ulong;
                }
                let count = directions.len().try_into()?;
                to_result(bindings::media_entity_pads_init(entity, count, pads))?;
                pads = pads.add(directions.len());
                let status = bindings::media_device_register_entity(media, entity);
                if status != 0 {
                    // The core has set this, although the entity is in no list.
                    (*entity).graph_obj.mdev = ptr::null_mut();
                    return to_result(status);
                }
            }
        }

        // SAFETY: The entities are registered. These functions leave the graph's lock to us.
        unsafe {
            let _graph = Mutex::<()>::from_raw(&raw mut (*media).graph_mutex).lock();
            to_result(bindings::media_create_pad_link(source, 0, unit, 0, FIXED))?;
            to_result(bindings::media_create_pad_link(unit, 1, sink, 0, FIXED))?;
            let kind = bindings::MEDIA_INTF_T_V4L_VIDEO;
            let interface =
                bindings::media_devnode_create(media, kind, 0, bindings::VIDEO_MAJOR, minor);
            self.interface.get().write(interface);
            let link =
                |end| bindings::media_create_intf_link(end, &raw mut (*interface).intf, FIXED);
            if interface.is_null() || link(source).is_null() || link(sink).is_null() {
                return Err(ENOMEM);
            }
        }
        Ok(())
    }

    /// Undoes as much as [`add`](Self::add) has done, which may be nothing.
    ///
    /// # Safety
    ///
    /// Must be called at most once, while no sibling edits the graph.
    pub(super) unsafe fn remove(&self) {
        // SAFETY: By the invariants the interface is in the graph, and the core passes over an
        // entity that is not. Each takes its links with it.
        unsafe {
            let interface = self.interface.get().replace(ptr::null_mut());
            if !interface.is_null() {
                bindings::media_devnode_unlink(interface);
                bindings::kfree(interface.cast());
            }
            for entity in self.entities() {
                bindings::media_device_unregister_entity(entity);
            }
        }
    }
}
