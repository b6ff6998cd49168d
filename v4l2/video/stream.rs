// SPDX-License-Identifier: GPL-2.0

//! The format, interval and input in force, and the driver that they are for.

use super::{
    pump::Pump,
    Buffer,
    Driver,
    Format,
    Formats,
    Interval, //
};
use crate::sys::bug::OrWarn;
use crate::v4l2::{
    support::Gated,
    vb2::{
        Client,
        Layout,
        Locked, //
    },
};
use kernel::{
    new_mutex,
    prelude::*,
    sync::{
        Arc,
        Mutex, //
    },
};

#[derive(Clone, Copy)]
pub(super) struct Settings {
    pub(super) format: Format,
    pub(super) interval: Option<Interval>,
    pub(super) input: u32,
}

/// What fills a node's buffers.
pub(super) struct Source {
    pub(super) formats: Formats,
    pub(super) driver: KBox<dyn Driver>,
    /// The inside of `driver`, if that has a [`Capture`](super::Capture) draw the frames.
    pub(super) pump: Option<Arc<Pump>>,
    /// Whether the driver is asked about formats. `VIDIOC_TRY_FMT` otherwise waits for nothing.
    pub(super) adjusts_formats: bool,
}

/// The queue's lock is held during each call of the driver, and each change of the settings.
#[pin_data]
pub(super) struct Stream {
    #[pin]
    driver: Gated<KBox<dyn Driver>>,
    /// Has a lock of its own, so that reading it never waits for the driver.
    #[pin]
    settings: Mutex<Settings>,
    largest_plane: u32,
    pub(super) formats: Formats,
    pub(super) pump: Option<Arc<Pump>>,
    pub(super) adjusts_formats: bool,
}

/// Has the driver adjust `offered`, and checks what it makes of it.
fn adjust(
    formats: &Formats,
    driver: &dyn Driver,
    offered: Format,
    wish: &Format,
) -> Result<Format> {
    formats.adjust(offered, |format| driver.adjust_format(format, wish))
}

impl Stream {
    pub(super) fn new(source: Source) -> Result<Arc<Self>> {
        let Source {
            formats,
            driver,
            pump,
            adjusts_formats,
        } = source;

        let (mut default, mut largest) = (None, 0);
        for offer in formats.offers.iter() {
            for mode in offer.modes.iter() {
                let mut format = formats.lay_out(&offer.encoding, mode.sizes.largest())?;
                if adjusts_formats {
                    format = adjust(&formats, &*driver, format, &format)?;
                }
                default.get_or_insert(format);
                largest = largest.max(format.largest_plane());
            }
        }
        let (format, interval) = match &formats.preferred {
            Some((wish, interval)) => (
                adjust(&formats, &*driver, formats.nearest_format(wish)?, wish)?,
                *interval,
            ),
            None => (default.or_warn()?, None),
        };
        let interval = formats.nearest_interval(&format, interval);
        interval.map_or(Ok(()), |interval| driver.set_interval(interval))?;

        let settings = Settings {
            format,
            interval,
            input: 0,
        };
        let stream = pin_init!(Self {
            driver <- Gated::new(driver),
            settings <- new_mutex!(settings, "v4l2::Stream::settings"),
            largest_plane: largest,
            formats,
            pump,
            adjusts_formats,
        });
        Arc::pin_init(stream, GFP_KERNEL)
    }

    pub(super) fn settings(&self) -> Settings {
        *self.settings.lock()
    }

    pub(super) fn try_format(&self, _queue: &Locked<'_>, wish: &Format) -> Result<Format> {
        let offered = self.formats.nearest_format(wish)?;
        if !self.adjusts_formats {
            return Ok(offered);
        }
        adjust(&self.formats, &**self.driver.access()?, offered, wish)
    }

    /// Fails with `EBUSY` while there are buffers, which were sized for the old format.
    pub(super) fn set_format(&self, queue: &Locked<'_>, wish: &Format) -> Result<Format> {
        if queue.has_buffers() {
            return Err(EBUSY);
        }
        let (format, old) = (self.try_format(queue, wish)?, self.settings().interval);
        let kept = old.filter(|_| !self.formats.is_like_uvc);
        let interval = self.formats.nearest_interval(&format, kept);
        match (interval, &self.pump) {
            _ if interval == old => (),
            (Some(interval), _) => self.driver.access()?.set_interval(interval)?,
            (None, Some(pump)) => pump.forget_interval(),
            (None, None) => (),
        }
        let mut settings = self.settings.lock();
        (settings.format, settings.interval) = (format, interval);
        Ok(format)
    }

    pub(super) fn set_interval(&self, queue: &Locked<'_>, wish: Interval) -> Result {
        let interval = self
            .formats
            .nearest_interval(&self.settings().format, Some(wish));
        let interval = interval.ok_or(ENOTTY)?;
        if queue.is_streaming() {
            return Err(EBUSY);
        }
        self.driver.access()?.set_interval(interval)?;
        self.settings.lock().interval = Some(interval);
        Ok(())
    }

    pub(super) fn set_input(&self, queue: &Locked<'_>, input: u32) -> Result {
        let old = self.settings();
        if input == old.input {
            return Ok(());
        }
        if queue.has_buffers() {
            return Err(EBUSY);
        }
        let driver = self.driver.access()?;
        driver.set_input(input)?;
        let adjusted = self.set_format(queue, &old.format);
        // Without a format for the new input, the old one comes back if the driver lets it.
        if adjusted.is_ok() || driver.set_input(old.input).is_err() {
            self.settings.lock().input = input;
        }
        adjusted.map(drop)
    }

    pub(super) fn has_signal(&self, _queue: &Locked<'_>) -> Result<bool> {
        Ok(self.driver.access()?.has_signal())
    }

    /// Hands back the driver. From then on the queue can get no buffers.
    pub(super) fn take_driver(&self, _queue: &Locked<'_>) -> Option<KBox<dyn Driver>> {
        self.driver.take()
    }
}

/// The driver is taken only from a queue that has stopped for good.
impl Client for Stream {
    fn layout(&self) -> Result<Layout> {
        self.driver.access()?;
        Ok(self.settings().format.layout(self.largest_plane))
    }

    fn start(&self) -> Result {
        self.driver.access()?.start(&self.settings().format)
    }

    fn queue(&self, buffer: Buffer) {
        if let Ok(driver) = self.driver.access().ok().or_warn() {
            driver.queue(buffer);
        }
    }

    fn stop(&self) {
        if let Ok(driver) = self.driver.access().ok().or_warn() {
            driver.stop();
        }
    }
}
