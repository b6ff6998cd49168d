// SPDX-License-Identifier: GPL-2.0

//! A live clone that is a sensor's sub-device: controls and bus formats, but no stream.

use crate::{
    behaviour::Behaviour,
    description::Description,
    faults::Leader,
    profile::Profile,
    VirtualClones, //
};
use kernel::{
    faux,
    prelude::*, //
};
use rust_v4l2_ctrls::{
    ctrl::{
        Handler,
        Locked, //
    },
    subdev::{
        self,
        Access,
        Format,
        Function,
        Pad,
        SizeRange,
        Subdevice, //
    },
    video::{
        Size,
        Sizes, //
    },
};

/// The formats of the pad. With none, the ioctls for them give `ENOTTY`.
#[derive(Default)]
pub(crate) struct Bus {
    codes: KVVec<(u32, KVVec<SizeRange>)>,
    /// What the pad is to start with.
    start: Option<Format>,
}

impl Bus {
    fn new(profile: &Profile) -> Result<Self> {
        let mut bus = Self::default();
        for (code, list) in profile.offer.sizes()? {
            let mut ranges = KVVec::new();
            for sizes in list {
                let (minimum, maximum) = match sizes {
                    Sizes::Discrete(size) => (size, size),
                    Sizes::Stepwise { min, max, .. } => (min, max),
                };
                ranges.push(SizeRange { minimum, maximum }, GFP_KERNEL)?;
                bus.start.get_or_insert(format(code.to_u32(), maximum));
            }
            bus.codes.push((code.to_u32(), ranges), GFP_KERNEL)?;
        }
        if let Some(mode) = profile.offer.mode {
            bus.start = bus.nearest(&format(mode.fourcc.to_u32(), mode.size));
        }
        Ok(bus)
    }

    fn find(&self, code: u32) -> Option<&(u32, KVVec<SizeRange>)> {
        self.codes.iter().find(|known| known.0 == code)
    }

    fn nearest(&self, wish: &Format) -> Option<Format> {
        let (code, ranges) = self.find(wish.code).or(self.codes.first())?;
        let fit = |range: &SizeRange| Size {
            width: wish.width.min(range.maximum.width).max(range.minimum.width),
            height: wish
                .height
                .min(range.maximum.height)
                .max(range.minimum.height),
        };
        Some(format(*code, fit(wish.nearest(ranges, fit)?)))
    }

    fn check_listed(&self) -> Result {
        self.start.map(drop).ok_or(ENOTTY)
    }
}

fn format(code: u32, Size { width, height }: Size) -> Format {
    // The codes of Bayer patterns are a block of their own.
    match code {
        0x3000..=0x3fff => Format::raw(code, width, height),
        _ => Format::new(code, width, height),
    }
}

#[vtable]
impl subdev::Driver for Behaviour {
    fn init_pad(this: &Locked<'_, Self>, pad: &mut Pad) -> Result {
        pad.format = this.bus.start.unwrap_or(pad.format);
        Ok(())
    }

    fn code(this: &Locked<'_, Self>, _pad: &Pad, index: usize) -> Result<u32> {
        this.bus.check_listed()?;
        Ok(this.bus.codes.get(index).ok_or(EINVAL)?.0)
    }

    fn frame_size(
        this: &Locked<'_, Self>,
        _pad: &Pad,
        code: u32,
        index: usize,
    ) -> Result<SizeRange> {
        this.bus.check_listed()?;
        let (_, ranges) = this.bus.find(code).ok_or(EINVAL)?;
        ranges.get(index).copied().ok_or(EINVAL)
    }

    fn format(this: &Locked<'_, Self>, pad: &Pad) -> Result<Format> {
        this.bus.check_listed().map(|()| pad.format)
    }

    fn set_format(this: &Locked<'_, Self>, pad: &mut Pad, wish: &Format) -> Result {
        pad.format = this.bus.nearest(wish).ok_or(ENOTTY)?;
        Ok(())
    }
}

pub(crate) fn register<'a>(
    parent: &faux::Registration,
    profile: &Profile,
    mut descriptions: impl Iterator<Item = &'a Description>,
    controls: &Handler<Behaviour>,
) -> Result<subdev::Registration> {
    let needs_video = descriptions.any(|control| {
        let faults = control.faults();
        faults.query.is_set() || faults.is_busy || faults.leader == Some(Leader::Interval)
    });
    if needs_video || !profile.ioctl_errors.is_empty() || profile.unplug_after != 0 {
        pr_err!("a sub-device cannot have faults of queries, ioctls or streams\n");
        return Err(EINVAL);
    }
    let bus = Bus::new(profile)?;
    controls.lock(|clone| clone.bus = bus);
    Subdevice::new::<VirtualClones>(parent.as_ref().as_ref(), Function::Sensor)
        .name(profile.card.as_c_str())
        .register_alone(controls, Access::ReadWrite)
}
