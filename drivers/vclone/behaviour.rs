// SPDX-License-Identifier: GPL-2.0

//! What a clone's controls do, besides holding a value.

use crate::{
    automation::{
        self,
        Partner, //
    },
    description::Description,
    failure::Trap,
    faults::Leader,
    follower::{
        self,
        Follower, //
    },
};
use kernel::{
    prelude::*,
    time::{
        delay::fsleep,
        Delta,
        Instant,
        Monotonic, //
    },
};
use rust_v4l2_ctrls::ctrl::{
    Any,
    Builder,
    Callbacks,
    Controls,
    Flags,
    Handler,
    Id,
    Locked, //
};

/// A control whose reads or writes fail or take time.
struct Obstacle {
    id: Id<Any>,
    read: Trap,
    write: Trap,
    delay: Delta,
}

#[derive(Default)]
pub(crate) struct Behaviour {
    refuse_inactive: bool,
    obstacles: KVVec<Obstacle>,
    /// The controls that are grabbed while the clone streams.
    busy: KVVec<Id<Any>>,
    pub(crate) partners: KVec<Partner>,
    pub(crate) followers: KVVec<Follower>,
    /// Whether a range is being moved. The write that this may force is not an application's.
    pub(crate) is_following: bool,
    #[cfg(CONFIG_VIDEO_V4L2_SUBDEV_API)]
    pub(crate) bus: crate::subdevice::Bus,
}

impl Controls for Behaviour {}

/// The callbacks of every control.
const CALLBACKS: Callbacks<Behaviour> = Callbacks::NONE
    .on_try(try_write)
    .on_set(write)
    .on_volatile(read);

/// Makes the controls of a clone.
// That takes much of the stack, and so does its node.
#[inline(never)]
pub(crate) fn handler<'a>(
    controls: impl Iterator<Item = &'a Description> + Clone,
    refuse_inactive: bool,
) -> Result<Handler<Behaviour>> {
    let mut builder = Builder::new(Behaviour {
        refuse_inactive,
        ..Behaviour::default()
    })?;
    for control in controls.clone() {
        let id = control.add_to(&mut builder)?;
        builder.attach(id, &CALLBACKS)?;
    }
    let handler = builder.build()?;
    handler.lock(|clone| {
        clone.partners = automation::partners(clone)?;
        controls
            .clone()
            .try_for_each(|control| add_faults(clone, control))?;
        set_streaming(clone, false)
    })?;
    Ok(handler)
}

fn add_faults(clone: &mut Locked<'_, Behaviour>, control: &Description) -> Result {
    let (id, faults) = (Id::new(control.id()), control.faults());
    if faults.read.is_set() || faults.write.is_set() || faults.delay_ms != 0 {
        let obstacle = Obstacle {
            id,
            read: Trap::new(faults.read),
            write: Trap::new(faults.write),
            delay: Delta::from_millis(faults.delay_ms.into()),
        };
        clone.obstacles.push(obstacle, GFP_KERNEL)?;
    }
    if faults.is_busy {
        clone.busy.push(id, GFP_KERNEL)?;
    }
    if let Some(leader) = faults.leader {
        let follower = Follower::new(clone, control, leader)?;
        clone.followers.push(follower, GFP_KERNEL)?;
    }
    Ok(())
}

/// Grabs the busy controls, or lets go of them.
pub(crate) fn set_streaming(clone: &mut Locked<'_, Behaviour>, is_streaming: bool) -> Result {
    let busy = core::mem::take(&mut clone.busy);
    let result = busy.iter().try_for_each(|&id| clone.grab(id, is_streaming));
    clone.busy = busy;
    result
}

/// This is `try` and not `set` so that writing the value in force fails too.
fn try_write(clone: &mut Locked<'_, Behaviour>, id: Id<Any>) -> Result {
    if clone.is_following {
        return Ok(());
    }
    if clone.refuse_inactive && clone.flags(id)?.contains(Flags::INACTIVE) {
        return Err(EACCES);
    }
    pass(clone, id, |obstacle| &obstacle.write)
}

fn write(clone: &mut Locked<'_, Behaviour>, id: Id<Any>) -> Result {
    automation::update_partners(clone, id)?;
    let value = clone.try_get(id)?.scalar();
    follower::follow(clone, Leader::Control(id.number()), value)
}

fn read(clone: &mut Locked<'_, Behaviour>, id: Id<Any>) -> Result {
    pass(clone, id, |obstacle| &obstacle.read)
}

fn pass(clone: &Locked<'_, Behaviour>, id: Id<Any>, trap: fn(&Obstacle) -> &Trap) -> Result {
    let Some(obstacle) = clone.obstacles.iter().find(|obstacle| obstacle.id == id) else {
        return Ok(());
    };
    wait(obstacle.delay)?;
    trap(obstacle).pass(clone.flags(id)?.contains(Flags::INACTIVE))
}

/// Sleeps unless a signal comes. One call can name many slow controls, and must stay killable.
fn wait(delay: Delta) -> Result {
    const SLICE: Delta = Delta::from_millis(50);
    let start = Instant::<Monotonic>::now();
    loop {
        let left = delay - start.elapsed();
        if left <= Delta::ZERO {
            return Ok(());
        }
        if current!().signal_pending() {
            // Starting again would repeat the writes that came before this one.
            return Err(EINTR);
        }
        fsleep(left.min(SLICE));
    }
}
