// SPDX-License-Identifier: GPL-2.0

//! The two queues of one file, and the calls that concern both.

use super::{
    engine::Requests,
    formats::{
        Both,
        Colours,
        Settings, //
    },
    lane::{
        Lane,
        Port, //
    },
    Side,
};
use crate::{
    sys::bindings,
    v4l2::{
        vb2::{
            Locked,
            Options,
            Purpose,
            Queue, //
        },
        video::format_ioctls,
    },
};
use kernel::{
    prelude::*,
    sync::{
        Arc,
        Mutex, //
    },
};

pub(super) struct Instance {
    /// They share one lock.
    pub(super) queues: Both<Pin<KBox<Queue>>>,
    pub(super) lane: Arc<Lane>,
}

impl Instance {
    pub(super) fn new(lane: Arc<Lane>) -> Result<Arc<Self>> {
        let engine = &lane.engine;
        let options = |side, purpose| Options {
            purpose,
            buffer_type: engine.offers.buffer_type(side),
            memory: engine.memory,
            device: engine.parent.clone(),
            node: lane.id,
            requests: engine.requests != Requests::Refused && side == Side::Output,
        };
        let port = |side| {
            let lane = lane.clone();
            Arc::new(Port { lane, side }, GFP_KERNEL_ACCOUNT)
        };
        let sources = Purpose::Sources {
            can_hold: engine.offers.is_decoder,
            needs_request: engine.requests == Requests::Required,
            check: lane.clone(),
        };
        let output = Queue::new(options(Side::Output, sources), port(Side::Output)?)?;
        let capture = output.peer(
            options(Side::Capture, Purpose::Targets),
            port(Side::Capture)?,
        )?;
        let queues = Both { output, capture };
        Ok(Arc::new(Self { queues, lane }, GFP_KERNEL_ACCOUNT)?)
    }

    pub(super) fn mutex(&self) -> &Mutex<()> {
        self.queues.output.mutex()
    }

    pub(super) fn side(&self, buffer_type: u32) -> Result<Side> {
        self.lane.engine.offers.side(buffer_type)
    }

    /// Stops both queues, frees their buffers and lets go of the driver. A further call does nothing.
    ///
    /// If there are buffers in requests, the caller holds the media device's `req_queue_mutex`.
    pub(super) fn end(&self) {
        let mut queue = self.queues.output.lock_uninterruptibly();
        queue.release();
        queue.turn_to(&self.queues.capture).release();
        // The file has the driver's state too, and the node has the driver.
        drop(self.lane.driver.take());
    }

    /// Locks the queues, and replaces a capture format that the controls have come to rule out.
    pub(super) fn lock_settled(&self) -> Result<(Locked<'_>, Settings)> {
        let capture = self.queues.capture.lock()?;
        let (driver, mut settings) = (self.lane.driver.access()?, self.lane.settings());
        if !capture.has_buffers() && !driver.can_produce(&settings, settings.formats.capture.fourcc)
        {
            settings = self.lane.engine.offers.refit_capture(&**driver, settings)?;
            self.lane.change_settings(&capture, settings)?;
        }
        Ok((capture, settings))
    }

    pub(super) fn enumerate_formats(&self, raw: &mut bindings::v4l2_fmtdesc) -> Result {
        let (offers, side) = (&self.lane.engine.offers, self.side(raw.type_)?);
        let wants_all = raw.index & bindings::V4L2_FMTDESC_FLAG_ENUM_ALL != 0;
        raw.index &= !bindings::V4L2_FMTDESC_FLAG_ENUM_ALL;
        let index = usize::try_from(raw.index)?;

        let _queues = self.queues[side].lock()?;
        let (driver, settings) = (self.lane.driver.access()?, self.lane.settings());
        let encoding = if wants_all {
            let offer = offers.formats[side].offers.get(index);
            offer.map(|offer| &offer.encoding)
        } else {
            offers.possible(&**driver, &settings, side).nth(index)
        };
        format_ioctls::describe(encoding.ok_or(EINVAL)?, raw);
        Ok(())
    }

    pub(super) fn enumerate_sizes(&self, raw: &mut bindings::v4l2_frmsizeenum) -> Result {
        let offers = &self.lane.engine.offers;
        match format_ioctls::describe_sizes(&offers.formats.output, raw) {
            // A decoder's pictures have the size of its stream.
            Err(_) if !offers.is_decoder => {
                format_ioctls::describe_sizes(&offers.formats.capture, raw)
            }
            outcome => outcome,
        }
    }

    pub(super) fn get_format(&self, raw: &mut bindings::v4l2_format) -> Result {
        let side = self.side(raw.type_)?;
        let (_queues, settings) = self.lock_settled()?;
        settings.colours.report(&settings.formats[side], raw)
    }

    /// Returns `settings` with the format of one side as close to `raw` as can be.
    fn attempt(
        &self,
        mut settings: Settings,
        side: Side,
        raw: &bindings::v4l2_format,
    ) -> Result<Settings> {
        if side == Side::Output {
            settings.colours = Colours::of(raw);
        }
        let (driver, wish) = (self.lane.driver.access()?, format_ioctls::wish(raw)?);
        let offers = &self.lane.engine.offers;
        settings.formats[side] = offers.fit(&**driver, &settings, side, &wish)?;
        Ok(settings)
    }

    pub(super) fn try_format(&self, raw: &mut bindings::v4l2_format) -> Result {
        let side = self.side(raw.type_)?;
        let (_queues, settings) = self.lock_settled()?;
        let settings = self.attempt(settings, side, raw)?;
        settings.colours.report(&settings.formats[side], raw)
    }

    pub(super) fn set_format(&self, raw: &mut bindings::v4l2_format) -> Result {
        let (offers, side) = (&self.lane.engine.offers, self.side(raw.type_)?);
        let (mut queue, old) = self.lock_settled()?;
        let mut new = self.attempt(old, side, raw)?;
        let is_capture_free = !queue.has_buffers();
        let queue = queue.turn_to(&self.queues[side]);

        if side == Side::Output && offers.is_decoder {
            // A stream may change its size, and keep the buffers that it is read from.
            let is_resized = old.formats.output.fourcc == new.formats.output.fourcc;
            if !is_capture_free || queue.is_streaming() || (queue.has_buffers() && !is_resized) {
                return Err(EBUSY);
            }
            new = offers.refit_capture(&**self.lane.driver.access()?, new)?;
        } else if queue.has_buffers() {
            return Err(EBUSY);
        }
        new.formats.capture.colorspace = new.formats.output.colorspace;
        self.lane.change_settings(queue, new)?;
        new.colours.report(&new.formats[side], raw)
    }

    /// # Safety
    ///
    /// `file` and `table` must be the arguments of a running `poll` callback.
    pub(super) unsafe fn poll(
        &self,
        file: *mut bindings::file,
        table: *mut bindings::poll_table_struct,
    ) -> Result<bindings::__poll_t> {
        let mut queue = self.queues.output.lock()?;
        let mut is_idle = true;
        let mut poll_both = |table| {
            let each = [Side::Output, Side::Capture].map(|side| {
                let queue = queue.turn_to(&self.queues[side]);
                is_idle &= queue.is_idle();
                // SAFETY: Guaranteed by the caller, and a null table adds no waiter.
                unsafe { queue.poll(file, table) }
            });
            // One queue that has nothing to wait for is no error.
            each.into_iter().fold(0, |all, it| all | it) & !bindings::POLLERR
        };
        let (mut ready, mut settled) = (poll_both(table), 0);
        // Applications count on finding both buffers of a job done, once they find one.
        while ready != settled {
            settled = ready;
            self.lane.wait_for_handing_back();
            ready |= poll_both(core::ptr::null_mut());
        }
        // SAFETY: Guaranteed by the caller.
        let wants_buffers =
            unsafe { bindings::poll_wants_input(table) || bindings::poll_wants_output(table) };
        if is_idle && wants_buffers {
            ready |= bindings::POLLERR;
        }
        Ok(ready)
    }
}
