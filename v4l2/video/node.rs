// SPDX-License-Identifier: GPL-2.0

//! Describing and registering a node.

use super::{capture::Blank, Capture, Modes};
use crate::{
    ctrl_handler::{Controls, Handler},
    v4l2::{
        capture::Queue,
        device::{Device, Handlers},
        identity::Identity,
        media::Media,
    },
};
use kernel::{device, prelude::*, sync::Arc, ModuleMetadata};

/// The description of a video node that is not registered yet.
///
/// Its methods cannot fail: [`register`](Self::register) reports whatever went wrong.
///
/// # Examples
///
/// A camera whose whole picture is as bright as its one control says:
///
/// ```
/// use kernel::{device, prelude::*, ModuleMetadata};
/// use rust_v4l2_ctrls::{cid, controls, ctrl::Handler};
/// use rust_v4l2_ctrls::video::{Capture, Frame, Modes, Node, PixelFormat, Registration};
///
/// struct Lamp;
///
/// controls! {
///     impl Lamp {
///         const LEVEL: i32 = cid::BRIGHTNESS.range(0, 255).default(128);
///     }
/// }
///
/// struct Camera(Handler<Lamp>);
///
/// impl Capture for Camera {
///     fn fill(&mut self, frame: &mut Frame<'_>) -> Result {
///         frame.write_lines(.., &[self.0.get(Lamp::LEVEL).try_into()?]);
///         Ok(())
///     }
/// }
///
/// fn probe<M: ModuleMetadata>(parent: &device::Device<device::Bound>) -> Result<Registration> {
///     const MODES: Modes = Modes::new(&[PixelFormat::Rgb24], &[(640, 480)], &[30]);
///
///     let lamp = Handler::new(Lamp)?;
///     Node::new::<M>(parent, c"Lamp")
///         .controls(&lamp)
///         .capture(MODES, Camera(lamp))
///         .requests()
///         .register()
/// }
/// ```
#[must_use = "a node does nothing until it is registered"]
pub struct Node {
    identity: Identity,
    handlers: Option<Result<Handlers>>,
    modes: Modes,
    source: Result<KBox<dyn Capture>>,
    requests: bool,
}

impl Node {
    /// Describes a node of the module `M`, the type named in `module!`, below `parent`.
    ///
    /// Applications see the module's name as the driver's, and the first 31 bytes of `card` as the
    /// device's. The module cannot be unloaded while the node or one of its requests is open.
    pub fn new<M: ModuleMetadata>(parent: &device::Device<device::Bound>, card: &CStr) -> Self {
        Self {
            identity: Identity::new(kernel::module::this_module::<M>(), M::NAME, parent, card),
            handlers: None,
            modes: Blank::MODES,
            source: boxed(Blank),
            requests: false,
        }
    }

    /// Shows the controls of `handler` to every file of the node.
    ///
    /// The node keeps the controls alive, so the driver may keep, move or drop `handler`.
    pub fn controls<S: Controls>(mut self, handler: &Handler<S>) -> Self {
        self.handlers = Some(Ok(Handlers::Shared(handler.share())));
        self
    }

    /// Gives each file controls of its own, made by `open`. An error fails the `open()` call.
    pub fn controls_per_file<S: Controls>(
        mut self,
        open: impl Fn() -> Result<Handler<S>> + Send + Sync + 'static,
    ) -> Self {
        let open = KBox::new(move || Ok(open()?.share()), GFP_KERNEL);
        self.handlers = Some(match open {
            Ok(open) => Ok(Handlers::PerFile(open)),
            Err(error) => Err(error.into()),
        });
        self
    }

    /// Streams the pictures of `source` by mmap, user pointer, DMA buffer and `read()`.
    ///
    /// Without this the node streams a small black picture.
    pub fn capture(mut self, modes: Modes, source: impl Capture) -> Self {
        self.modes = modes;
        self.source = boxed(source);
        self
    }

    /// Adds a media device, through which applications tie control values to a buffer.
    pub fn requests(mut self) -> Self {
        self.requests = true;
        self
    }

    /// Creates `/dev/videoN`. Applications may use it before this returns.
    ///
    /// Make it the last step of a module's `init` that can fail: the kernel frees a module whose
    /// `init` fails, even if one of its files is open.
    ///
    /// A node without controls, or with invalid [`Modes`], gives `EINVAL` and a line in the log.
    pub fn register(self) -> Result<Registration> {
        let refuse = |fault: &str| {
            dev_err!(self.identity.parent, "cannot register a node: {fault}\n");
            EINVAL
        };
        let handlers = self.handlers.ok_or_else(|| refuse("no controls"))??;
        let format = self.modes.check().map_err(refuse)?;

        let queue = Queue::new(self.modes, format, self.source?, self.requests)?;
        let media = self.requests.then(|| Media::new(&self.identity));
        let device = Device::register(self.identity, handlers, queue, media.transpose()?)?;
        Ok(Registration(device))
    }
}

fn boxed(source: impl Capture) -> Result<KBox<dyn Capture>> {
    Ok(KBox::new(source, GFP_KERNEL)?)
}

/// A registered node. Dropping it unregisters the node, which is safe at any moment.
///
/// The drop stops the stream and drops the [`Capture`]. Files that are still open get `ENODEV`
/// from then on, also in calls that are waiting. A control ioctl that has already begun runs to
/// its end, so its callbacks may come after the drop; the controls live until the last file closes.
///
/// Drop it before the parent device goes, and not from the node's own callbacks or while holding
/// its handler's lock: the drop waits for [`Capture::fill`].
#[must_use = "dropping the registration removes the node"]
pub struct Registration(Arc<Device>);

impl Registration {
    /// Returns the N of `/dev/videoN`.
    pub fn number(&self) -> u32 {
        self.0.number()
    }
}

impl Drop for Registration {
    fn drop(&mut self) {
        // SAFETY: The device came from `Device::register`, and nothing else unregisters it.
        unsafe { self.0.unregister() };
    }
}
