// SPDX-License-Identifier: GPL-2.0

//! What the driver of a sub-device implements.

use super::{
    Bus,
    Format,
    Pad,
    SizeRange,
    Target, //
};
use crate::{
    ctrl_handler::{
        ctrl::{
            Controls,
            Handler,
            Locked,
            Rect, //
        },
        AnyHandler,
    },
    v4l2::video::{
        Interval,
        Size, //
    },
};
use kernel::prelude::*;

/// The operations of a sub-device beside its controls, for the state of a [`Handler`].
///
/// All are optional, and an ioctl for which there is no method gives `ENOTTY`. Each runs with the
/// handler's mutex held, as control callbacks do, and may sleep.
///
/// The methods that answer a question or fit a wish cannot change `this`, and are not told whether
/// the [`Pad`] is the active one or a file's trial. Only [`activate`](Self::activate) acts on a
/// change. A wish comes straight from an application, so it may hold any numbers.
#[vtable]
pub trait Driver: Controls {
    /// Gives a pad its default settings, at registration and for each file that is opened.
    ///
    /// Without this, the sub-device has no formats.
    fn init_pad(_this: &Locked<'_, Self>, _pad: &mut Pad) -> Result {
        Ok(())
    }

    /// Returns the media bus code at `index` of the pad's list, or `EINVAL` after its end.
    fn code(_this: &Locked<'_, Self>, _pad: &Pad, _index: usize) -> Result<u32> {
        Err(ENOTTY)
    }

    /// Returns the sizes at `index` of the list for `code`, or `EINVAL` if there are none.
    fn frame_size(
        _this: &Locked<'_, Self>,
        _pad: &Pad,
        _code: u32,
        _index: usize,
    ) -> Result<SizeRange> {
        Err(ENOTTY)
    }

    /// Returns the interval at `index` of the list for `code` and `size`, or `EINVAL` if there is
    /// none.
    ///
    /// A raw sensor has no intervals: applications set its rate through the blanking controls.
    fn frame_interval(
        _this: &Locked<'_, Self>,
        _pad: &Pad,
        _code: u32,
        _size: Size,
        _index: usize,
    ) -> Result<Interval> {
        Err(ENOTTY)
    }

    /// Returns the format to report. Replace it if controls have a say, as flips do in the code.
    fn format(_this: &Locked<'_, Self>, pad: &Pad) -> Result<Format> {
        Ok(pad.format)
    }

    /// Returns a rectangle, or `EINVAL` if the pad has no such thing.
    fn selection(_this: &Locked<'_, Self>, pad: &Pad, target: Target) -> Result<Rect> {
        (target == Target::Crop).then_some(pad.crop).ok_or(EINVAL)
    }

    /// Changes `pad` to the nearest format that the hardware has, with all that follows from that.
    ///
    /// Without this, the format is fixed.
    fn set_format(_this: &Locked<'_, Self>, _pad: &mut Pad, _wish: &Format) -> Result {
        Ok(())
    }

    /// As [`set_format`](Self::set_format), for [`Target::Crop`] or [`Target::Compose`].
    fn set_selection(
        _this: &Locked<'_, Self>,
        _pad: &mut Pad,
        _target: Target,
        _wish: Rect,
    ) -> Result {
        Err(ENOTTY)
    }

    /// As [`set_format`](Self::set_format), for the frame interval.
    fn set_interval(_this: &Locked<'_, Self>, _pad: &mut Pad, _wish: Interval) -> Result {
        Ok(())
    }

    /// Takes over the active settings of a pad, and moves the ranges of the controls that depend on
    /// them. After an error the pad keeps its old settings.
    ///
    /// It is called at registration, and whenever the active settings are set, in one hold of the
    /// mutex with the method that fitted them. While streaming they cannot be set: that gives `EBUSY`.
    fn activate(_this: &mut Locked<'_, Self>, _pad: &Pad) -> Result {
        Ok(())
    }

    /// Tells the bridge how the pad is wired, and its link frequency.
    ///
    /// A bridge cannot read the control `LINK_FREQ`, so most need this.
    fn bus(_this: &Locked<'_, Self>, _pad: u32) -> Result<Bus> {
        Err(ENOIOCTLCMD)
    }

    /// Starts sending pictures. [`Locked::replay`] writes all controls to the hardware.
    fn start(_this: &mut Locked<'_, Self>) -> Result {
        Ok(())
    }

    /// Stops sending pictures. It follows each successful [`start`](Self::start), at the latest when
    /// the sub-device or its bridge goes.
    fn stop(_this: &mut Locked<'_, Self>) {}

    /// Learns that the node is being opened. An error fails the `open()` call.
    fn open(_this: &mut Locked<'_, Self>) -> Result {
        Ok(())
    }

    /// Follows each successful [`open`](Self::open), even if the sub-device has gone by then.
    fn close(_this: &mut Locked<'_, Self>) {}
}

/// What an application or a bridge would like a pad to have.
pub(super) enum Wish {
    Format(Format),
    Selection(Target, Rect),
    Interval(Interval),
}

/// Which groups of operations a driver has.
#[derive(Clone, Copy)]
pub(super) struct Abilities {
    pub(super) formats: bool,
    pub(super) set_format: bool,
    pub(super) codes: bool,
    pub(super) frame_sizes: bool,
    pub(super) frame_intervals: bool,
    pub(super) set_interval: bool,
    pub(super) selections: bool,
    pub(super) set_selection: bool,
    pub(super) bus: bool,
}

/// A [`Driver`] behind its mutex, without its type.
pub(super) trait AnyDriver: Send + Sync {
    fn abilities(&self) -> Abilities;
    fn controls(&self) -> AnyHandler;
    fn init_pad(&self, pad: &mut Pad, is_active: bool) -> Result;
    fn change(&self, pad: &mut Pad, wish: Wish, is_active: bool) -> Result;
    fn code(&self, pad: &Pad, index: usize) -> Result<u32>;
    fn frame_size(&self, pad: &Pad, code: u32, index: usize) -> Result<SizeRange>;
    fn frame_interval(&self, pad: &Pad, code: u32, size: Size, index: usize) -> Result<Interval>;
    fn format(&self, pad: &Pad) -> Result<Format>;
    fn selection(&self, pad: &Pad, target: Target) -> Result<Rect>;
    fn bus(&self, pad: u32) -> Result<Bus>;
    fn start(&self) -> Result;
    fn stop(&self);
    fn open(&self) -> Result;
    fn close(&self);
}

/// Has `fit` change `pad`, and activates the result, in one hold of the mutex.
fn settle<S: Driver>(
    handler: &Handler<S>,
    pad: &mut Pad,
    is_active: bool,
    fit: impl FnOnce(&Locked<'_, S>, &mut Pad) -> Result,
) -> Result {
    handler.lock_killable(|this| {
        fit(this, pad)?;
        if is_active {
            S::activate(this, pad)?;
        }
        Ok(())
    })
}

impl<S: Driver> AnyDriver for Handler<S> {
    fn abilities(&self) -> Abilities {
        Abilities {
            formats: S::HAS_INIT_PAD,
            set_format: S::HAS_SET_FORMAT,
            codes: S::HAS_CODE,
            frame_sizes: S::HAS_FRAME_SIZE,
            frame_intervals: S::HAS_FRAME_INTERVAL,
            set_interval: S::HAS_SET_INTERVAL,
            selections: S::HAS_SELECTION || S::HAS_SET_SELECTION,
            set_selection: S::HAS_SET_SELECTION,
            bus: S::HAS_BUS,
        }
    }

    fn controls(&self) -> AnyHandler {
        self.share()
    }

    fn init_pad(&self, pad: &mut Pad, is_active: bool) -> Result {
        // Opening and closing wait for a control's callback only if the driver has a part in them.
        if S::HAS_INIT_PAD || is_active {
            settle(self, pad, is_active, S::init_pad)?;
        }
        Ok(())
    }

    fn change(&self, pad: &mut Pad, wish: Wish, is_active: bool) -> Result {
        settle(self, pad, is_active, |this, pad| match wish {
            Wish::Format(format) => S::set_format(this, pad, &format),
            Wish::Selection(target, rect) => S::set_selection(this, pad, target, rect),
            Wish::Interval(interval) => S::set_interval(this, pad, interval),
        })
    }

    fn code(&self, pad: &Pad, index: usize) -> Result<u32> {
        self.lock_killable(|this| S::code(this, pad, index))
    }

    fn frame_size(&self, pad: &Pad, code: u32, index: usize) -> Result<SizeRange> {
        self.lock_killable(|this| S::frame_size(this, pad, code, index))
    }

    fn frame_interval(&self, pad: &Pad, code: u32, size: Size, index: usize) -> Result<Interval> {
        self.lock_killable(|this| S::frame_interval(this, pad, code, size, index))
    }

    fn format(&self, pad: &Pad) -> Result<Format> {
        self.lock_killable(|this| S::format(this, pad))
    }

    fn selection(&self, pad: &Pad, target: Target) -> Result<Rect> {
        self.lock_killable(|this| S::selection(this, pad, target))
    }

    fn bus(&self, pad: u32) -> Result<Bus> {
        self.lock_killable(|this| S::bus(this, pad))
    }

    fn start(&self) -> Result {
        self.lock_killable(S::start)
    }

    fn stop(&self) {
        self.lock(S::stop);
    }

    fn open(&self) -> Result {
        if S::HAS_OPEN {
            self.lock_killable(S::open)?;
        }
        Ok(())
    }

    fn close(&self) {
        if S::HAS_CLOSE {
            self.lock(S::close);
        }
    }
}
