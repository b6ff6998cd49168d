// SPDX-License-Identifier: GPL-2.0

//! The driver's side of a memory-to-memory node.

use super::Job;
use crate::{
    ctrl_handler::{
        ctrl::{
            Handle,
            Type, //
        },
        Controls, Handler, RequestValues,
    },
    v4l2::video::{
        Format,
        Fourcc, //
    },
};
use core::marker::PhantomData;
use kernel::{
    device::Device,
    prelude::*, //
};

/// One of the two queues of a file, named from the application's point of view.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// The buffers that the application fills and the driver reads.
    Output,
    /// The buffers that the driver fills.
    Capture,
}

/// The open file that a call of the [`Driver`] is about.
#[non_exhaustive]
pub struct Context<'a, S: Controls> {
    /// The file's controls and state, as [`Driver::open`] made them.
    pub controls: &'a Handler<S>,
    /// The format of the output queue.
    pub output: &'a Format,
    /// The format of the capture queue.
    pub capture: &'a Format,
}

/// A request that an application is about to queue.
pub struct Request<'a, S> {
    pub(super) values: Option<&'a RequestValues>,
    pub(super) of_state: PhantomData<fn(&S)>,
}

impl<S> Request<'_, S> {
    /// Returns the value that the request has for a control, if it has one. Nothing is copied.
    ///
    /// It sleeps, and must not be called while the file's controls are locked.
    pub fn get<H: Handle<S>>(&self, control: H) -> Option<<H::Type as Type>::Value> {
        self.values?.get(control)
    }
}

/// A device that makes capture buffers out of output buffers.
///
/// All calls may sleep, and may lock the file's controls. Those for different files may overlap,
/// but [`run`](Self::run) and [`abort`](Self::abort) come one at a time for the whole node. An
/// error goes to the application.
pub trait Driver: Send + Sync {
    /// What the driver keeps for each open file, and declares that file's controls on.
    type State: Controls;

    /// Makes the controls and the state of a new file.
    fn open(&self) -> Result<Handler<Self::State>>;

    /// Returns whether the output format and the controls allow this capture format, which is one
    /// of those that the node was registered with. A stream of 10 bits may need another than one
    /// of 8, for example.
    ///
    /// Applications see only the formats that are allowed. If the one in force no longer is, the
    /// first that is replaces it; while the capture queue has buffers, its jobs fail instead.
    fn can_produce(&self, _context: &Context<'_, Self::State>, _fourcc: Fourcc) -> bool {
        true
    }

    /// Fits a format to the hardware, as [`video::Driver::adjust_format`] does. The application may
    /// only be trying it.
    ///
    /// The colour space is the one that the application has set for the output queue, and cannot be
    /// changed. A decoder's capture format comes in the size of its output format.
    ///
    /// [`video::Driver::adjust_format`]: crate::video::Driver::adjust_format
    fn adjust_format(
        &self,
        _context: &Context<'_, Self::State>,
        _side: Side,
        _format: &mut Format,
        _wish: &Format,
    ) -> Result {
        Ok(())
    }

    /// Takes the formats of a new file, and each later change, for the control callbacks that depend
    /// on them. After an error the old formats stay in force.
    fn set_formats(&self, _context: &Context<'_, Self::State>) -> Result {
        Ok(())
    }

    /// Accepts or refuses a request that has one of the file's output buffers, and no other buffer.
    /// The error for a missing control is `ENOENT`.
    ///
    /// A decoder's sizes can still change until its queues start, so [`run`](Self::run) must go by
    /// the formats that it is given.
    fn check_request(
        &self,
        _context: &Context<'_, Self::State>,
        _request: &Request<'_, Self::State>,
    ) -> Result {
        Ok(())
    }

    /// Starts one queue, whose format then stays as it is until [`stop`](Self::stop). This is the
    /// place to allocate what its jobs need. The file has jobs only while both queues are started.
    fn start(&self, _context: &Context<'_, Self::State>, _side: Side) -> Result {
        Ok(())
    }

    /// Ends one queue's stream, for whatever reason. The file has no job during this call.
    fn stop(&self, _context: &Context<'_, Self::State>, _side: Side) {}

    /// Begins a job, and either finishes it or keeps it for the interrupt handler.
    ///
    /// If the output buffer came with a request, the file's controls have been set to its values.
    /// [`Handler::get`] returns a codec's structs without copying them.
    fn run(&self, context: &Context<'_, Self::State>, job: Job);

    /// Gives up the job that has not ended within the node's [timeout](super::Node::timeout).
    ///
    /// When it returns, the hardware must have stopped using that job's buffers: they go back to
    /// the application as errors, and may be freed.
    fn abort(&self);

    /// Lets a [`Lease`](crate::hardware::Lease) name its device, whose state must outlive the node.
    #[doc(hidden)]
    fn leased_device(&self) -> Option<&Device> {
        None
    }
}
