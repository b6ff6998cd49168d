// SPDX-License-Identifier: GPL-2.0

//! The driver's side of a capture queue.

use super::{Format, Frame, Modes, PixelFormat};
use kernel::{prelude::*, time::Delta};

/// A source of pictures.
///
/// The calls come one at a time and may sleep. No control handler is locked during them, so they
/// may lock one. The value is dropped when the node is unregistered, after the stream has stopped.
pub trait Capture: Send + 'static {
    /// Takes the time from one frame to the next.
    ///
    /// Called at registration with the default, and whenever an application chooses a frame rate,
    /// which it cannot do while streaming. After an error the old rate stays in force.
    fn set_interval(&mut self, _interval: Delta) -> Result {
        Ok(())
    }

    /// Fits one of [`Formats`](super::Formats) to the source, as
    /// [`Driver::adjust_format`](super::Driver::adjust_format) does. Not called for [`Modes`].
    fn adjust_format(&mut self, _format: &mut Format, _wish: &Format) -> Result {
        Ok(())
    }

    /// Selects one of the node's [inputs](super::Node::inputs). There are no buffers meanwhile.
    fn set_input(&mut self, _input: u32) -> Result {
        Ok(())
    }

    /// Starts a stream of frames in this format. An error goes to the application.
    fn start(&mut self, _format: &Format) -> Result {
        Ok(())
    }

    /// Draws the next frame.
    ///
    /// If the buffer came with a request, the request's controls have just been set, and the
    /// values in force when this returns become its result. After an error the application gets
    /// the buffer with `V4L2_BUF_FLAG_ERROR`, and the stream goes on.
    fn fill(&mut self, frame: &mut Frame<'_>) -> Result;

    /// Ends the stream. Called once for each successful [`start`](Self::start).
    fn stop(&mut self) {}
}

/// The picture of a node that exists for its controls. V4L2 has no video node without video.
pub(super) struct Blank;

impl Blank {
    pub(super) const MODES: Modes = Modes::new(&[PixelFormat::Yuyv], &[(160, 120)], &[30]);
}

impl Capture for Blank {
    fn fill(&mut self, frame: &mut Frame<'_>) -> Result {
        frame.write_lines(.., &[16, 128]);
        Ok(())
    }
}
