// SPDX-License-Identifier: GPL-2.0

//! The driver's side of a queue whose buffers hardware fills.

use super::{
    Buffer,
    Format,
    Interval, //
};
use kernel::{
    device::Device,
    prelude::*, //
};

/// Hardware that is handed buffers, and says later that it has filled them.
///
/// The calls of one node come one at a time and may sleep. They take `&self` because the driver's
/// interrupt handler shares the state. No control handler is locked during them, so they may lock
/// one. An error goes to the application.
pub trait Driver: Send + Sync {
    /// Fits a format to the hardware, most often the stride and size of its planes. It must not
    /// touch the hardware, as the application may only be trying the format.
    ///
    /// `format` is the offered format that is closest to `wish`. Its planes are packed tightly if
    /// the kernel knows the four-character code, have two bytes a pixel if it is compressed, and
    /// are empty otherwise. The code cannot be changed. `wish` is unchecked input.
    fn adjust_format(&self, _format: &mut Format, _wish: &Format) -> Result {
        Ok(())
    }

    /// Selects one of the node's [inputs](super::Node::inputs); the first is the default.
    ///
    /// There are no buffers during this call, and the format is adjusted afresh after it.
    fn set_input(&self, _input: u32) -> Result {
        Ok(())
    }

    /// Returns whether the selected input has a signal.
    fn has_signal(&self) -> bool {
        true
    }

    /// Takes the time from one frame to the next, if the format offers intervals.
    ///
    /// Called at registration with the default, and for each change, which cannot happen while
    /// streaming. After an error the old interval stays in force.
    fn set_interval(&self, _interval: Interval) -> Result {
        Ok(())
    }

    /// Starts a stream in this format. The buffers that are queued already follow at once.
    fn start(&self, format: &Format) -> Result;

    /// Takes a buffer to fill. Called only between a successful [`start`](Self::start) and its
    /// [`stop`](Self::stop).
    fn queue(&self, buffer: Buffer);

    /// Ends the stream. When it returns, the hardware must have stopped writing to buffers: the
    /// queue then takes back all that the driver has not completed, and may free them.
    fn stop(&self);

    /// Lets a [`Lease`](crate::hardware::Lease) name its device, whose state must outlive the node.
    #[doc(hidden)]
    fn leased_device(&self) -> Option<&Device> {
        None
    }
}
