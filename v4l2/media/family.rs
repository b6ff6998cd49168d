// SPDX-License-Identifier: GPL-2.0

//! The nodes of one parent device, which share one media device.

use super::Media;
use crate::{
    sys::bindings,
    v4l2::support::{
        c_name,
        name_text,
        raw_device, //
    },
};
use core::ptr;
use kernel::{
    device::Device,
    prelude::*,
    str::CString,
    sync::{
        aref::ARef,
        atomic::{
            Atomic,
            Relaxed, //
        },
    },
};

kernel::sync::global_lock! {
    // SAFETY: `Families::new` initialises it before any driver can load.
    unsafe(uninit) static SEATS: Mutex<KVec<Seat>> = KVec::new();
}

type Name = [u8; 32];

/// What the other nodes need to know of a [`Member`].
struct Seat {
    id: NodeId,
    media: ARef<Media>,
    name: Name,
}

/// Tells a node from all others, past ones included. In a request, each file of a
/// memory-to-memory node counts as a node.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct NodeId(u64);

impl NodeId {
    pub(crate) fn new() -> Self {
        static NEXT: Atomic<u64> = Atomic::new(0);
        Self(NEXT.fetch_add(1, Relaxed))
    }
}

/// Who a node belongs to, and the names that it reports.
pub(crate) struct Identity {
    pub(crate) module: &'static ThisModule,
    pub(crate) parent: ARef<Device>,
    pub(crate) driver: [u8; 16],
    pub(crate) card: Name,
}

/// A node's place among its siblings.
pub(crate) struct Member {
    pub(crate) id: NodeId,
    /// Applications see it only once a member has asked for requests.
    pub(crate) media: ARef<Media>,
    /// The card's name, with a number if a sibling has it too: entities must differ in name.
    pub(crate) name: Name,
}

impl Member {
    pub(crate) fn join(identity: &Identity) -> Result<Self> {
        let mut seats = SEATS.lock();
        let media = match seats.iter().find(|seat| seat.media.serves(identity)) {
            Some(sibling) => sibling.media.clone(),
            None => Media::new(identity, bus_info(&identity.parent, &seats)?)?,
        };
        let siblings = || seats.iter().filter(|seat| ptr::eq(&*seat.media, &*media));
        let (mut name, mut number) = (identity.card, 1usize);
        while siblings().any(|sibling| sibling.name == name) {
            number += 1;
            name = with_suffix(name_text(&identity.card), fmt!(" {number}"))?;
        }
        let id = NodeId::new();
        let seat = Seat {
            id,
            media: media.clone(),
            name,
        };
        seats.push(seat, GFP_KERNEL)?;
        Ok(Self { id, media, name })
    }

    /// Runs `add`, which puts the node into the media graph, while no sibling comes or goes. With
    /// `requests` it then makes sure that there is a media node.
    ///
    /// Fails with `ENODEV` after [`leave`](Self::leave).
    pub(crate) fn appear(&self, requests: bool, add: impl FnOnce() -> Result) -> Result {
        let seats = SEATS.lock();
        if !seats.iter().any(|seat| seat.id == self.id) {
            return Err(ENODEV);
        }
        if requests {
            // SAFETY: `SEATS` is locked.
            unsafe { self.media.accept_requests() };
        }
        add()?;
        if requests {
            // SAFETY: `SEATS` is locked, and the device has a member.
            unsafe { self.media.register() }?;
        }
        Ok(())
    }

    /// Runs `remove`, which takes the node out of the media graph, unless the node has left before.
    /// The media node goes with the last member.
    pub(crate) fn leave(&self, remove: impl FnOnce()) {
        let mut seats = SEATS.lock();
        if !seats.iter().any(|seat| seat.id == self.id) {
            return;
        }
        remove();
        seats.retain(|seat| seat.id != self.id);
        if !seats.iter().any(|seat| ptr::eq(&*seat.media, &*self.media)) {
            // SAFETY: `SEATS` is locked.
            unsafe { self.media.unregister() };
        }
    }
}

impl Drop for Member {
    fn drop(&mut self) {
        self.leave(|| ());
    }
}

/// Returns as much of `text` as leaves room for `suffix`, and then that.
fn with_suffix(text: &[u8], suffix: kernel::fmt::Arguments<'_>) -> Result<Name> {
    let suffix = CString::try_from_fmt(suffix)?;
    let room = size_of::<Name>().saturating_sub(suffix.to_bytes_with_nul().len());
    Ok(c_name(Iterator::chain(
        text.iter().take(room),
        suffix.to_bytes(),
    )))
}

/// Names the place of `parent` as C drivers do. A name that does not fit, or that a device on
/// another bus has, ends in a hash of the whole.
fn bus_info(parent: &Device, seats: &[Seat]) -> Result<Name> {
    let mut known: Name = [0; 32];
    // SAFETY: The buffer has the length that is passed, and `parent` is a live device.
    unsafe { bindings::media_set_bus_info(known.as_mut_ptr(), known.len(), raw_device(parent)) };
    // Applications know a fixed list of buses, and take any other device for a platform one.
    let bus = match known.split_inclusive(|&byte| byte == b':').next() {
        Some(bus) if known[0] != 0 => bus,
        _ => b"platform:",
    };
    let whole = || Iterator::chain(bus.iter(), parent.name().to_bytes());
    let is_free = |name: &Name| {
        let mut others = seats
            .iter()
            .filter(|seat| !ptr::eq(&*seat.media.parent, parent));
        others.all(|other| other.media.bus_info != *name)
    };

    let plain: Name = c_name(whole());
    if whole().count() < plain.len() && is_free(&plain) {
        return Ok(plain);
    }
    let mut hash = whole().fold(0u32, |hash, &byte| {
        hash.wrapping_mul(131).wrapping_add(byte.into())
    });
    loop {
        let hashed = with_suffix(name_text(&plain), fmt!("~{hash:08x}"))?;
        if is_free(&hashed) {
            return Ok(hashed);
        }
        hash = hash.wrapping_add(1);
    }
}

/// Owns the list of all members.
pub(crate) struct Families(());

impl Families {
    /// # Safety
    ///
    /// For the module's `init` alone, which must keep the result until the module's exit.
    pub(crate) unsafe fn new() -> Self {
        // SAFETY: This is the only call, and comes before any use.
        unsafe { SEATS.init() };
        Self(())
    }
}

impl Drop for Families {
    fn drop(&mut self) {
        *SEATS.lock() = KVec::new();
    }
}
