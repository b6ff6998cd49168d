// SPDX-License-Identifier: GPL-2.0

//! Describing and registering a node.

use super::{
    camera::{
        Camera,
        InputName, //
    },
    capture::Blank,
    file_ops::{
        FENCED_FILE_OPS,
        FILE_OPS,
        FILTERED_FILE_OPS, //
    },
    filter::Filter,
    ioctl_ops::{
        MULTI_PLANAR_OPS,
        SINGLE_PLANAR_OPS, //
    },
    pump::{
        Paced,
        Pump, //
    },
    stream::{
        Source,
        Stream, //
    },
    Capture, Driver, Events, Formats, Memory, Modes,
};
use crate::{
    ctrl_handler::{
        Controls,
        Handler, //
    },
    sys::bindings,
    v4l2::{
        media::{
            Identity,
            Member, //
        },
        node::{
            Description,
            Device,
            Handlers, //
        },
        support::{
            c_name,
            raw_device,
            Tether, //
        },
        vb2::{
            Options,
            Purpose,
            Queue, //
        },
    },
};
use kernel::{
    device,
    prelude::*,
    sync::Arc,
    ModuleMetadata, //
};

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
    tether: Result<Tether>,
    handlers: Option<Result<Handlers>>,
    filler: Result<Filler>,
    inputs: Result<KVec<InputName>>,
    events: Option<Events>,
    filter: Option<Result<Filter>>,
    requests: bool,
}

/// What the driver has offered to fill the buffers with.
enum Filler {
    Modes(Modes, KBox<dyn Capture>),
    Formats(Formats, KBox<dyn Capture>),
    Hardware(Formats, Memory, KBox<dyn Driver>),
}

impl Filler {
    /// Says what is wrong with the offer.
    fn fault(&self) -> Option<&'static str> {
        match self {
            Self::Modes(modes, _) => modes.fault(),
            Self::Formats(formats, _) if formats.is_multi_planar => {
                Some("a `Capture` cannot draw multi-planar formats")
            }
            Self::Formats(formats, _) | Self::Hardware(formats, ..) => {
                formats.offers.is_empty().then_some("no pixel format")
            }
        }
    }

    fn into_source(self) -> Result<(Source, Memory)> {
        let (formats, capture, adjusts_formats) = match self {
            Self::Modes(modes, capture) => (modes.to_formats()?, capture, false),
            Self::Formats(formats, capture) => (formats, capture, true),
            Self::Hardware(formats, memory, driver) => {
                let source = Source {
                    formats,
                    driver,
                    pump: None,
                    adjusts_formats: true,
                };
                return Ok((source, memory));
            }
        };
        let pump = Pump::new(capture)?;
        let source = Source {
            formats,
            driver: KBox::new(Paced(pump.clone()), GFP_KERNEL)?,
            pump: Some(pump),
            adjusts_formats,
        };
        Ok((source, Memory::vmalloc()))
    }
}

impl Node {
    /// Describes a node of the module `M`, the type named in `module!`, below `parent`.
    ///
    /// Applications see the module's name as the driver's, and the first 31 bytes of `card` as the
    /// device's. The module cannot be unloaded while the node or one of its requests is open.
    pub fn new<M: ModuleMetadata>(parent: &device::Device<device::Bound>, card: &CStr) -> Self {
        Self::of_module(kernel::module::this_module::<M>(), parent, card).driver_name(M::NAME)
    }

    fn of_module(
        module: &'static ThisModule,
        parent: &device::Device<device::Bound>,
        card: &CStr,
    ) -> Self {
        Self {
            identity: Identity {
                module,
                parent: parent.into(),
                driver: Default::default(),
                card: c_name(card.to_bytes()),
            },
            tether: Tether::new(module, parent),
            handlers: None,
            filler: boxed(Blank).map(|blank| Filler::Modes(Blank::MODES, blank)),
            inputs: Ok(KVec::new()),
            events: None,
            filter: None,
            requests: false,
        }
    }

    /// Shows the first 15 bytes of `name` as the driver's name, in place of the module's.
    pub fn driver_name(mut self, name: &CStr) -> Self {
        self.identity.driver = c_name(name.to_bytes());
        self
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
        let open = Arc::new(move || Ok(open()?.share()), GFP_KERNEL);
        self.handlers = Some(match open {
            Ok(open) => Ok(Handlers::PerFile(open)),
            Err(error) => Err(error.into()),
        });
        self
    }

    /// Streams the pictures of `source` by mmap, user pointer, DMA buffer and `read()`.
    ///
    /// Without this, or one of the next two, the node streams a small black picture.
    pub fn capture(mut self, modes: Modes, source: impl Capture) -> Self {
        self.filler = boxed(source).map(|source| Filler::Modes(modes, source));
        self
    }

    /// As [`capture`](Self::capture), in any single-planar formats. A size without intervals is not
    /// paced: each buffer is filled within the system call that hands it to the running stream.
    pub fn capture_formats(mut self, formats: Formats, source: impl Capture) -> Self {
        self.filler = boxed(source).map(|source| Filler::Formats(formats, source));
        self
    }

    /// Hands the buffers to `driver`, whose hardware fills them.
    ///
    /// A driver that borrows its device is passed as a [`Lease`](crate::hardware::Lease). The
    /// removal of such a node also waits for the control callbacks that are running.
    pub fn driver(
        mut self,
        formats: Formats,
        memory: Memory,
        driver: impl Driver + 'static,
    ) -> Self {
        self.filler = match KBox::new(driver, GFP_KERNEL) {
            Ok(driver) => Ok(Filler::Hardware(formats, memory, driver)),
            Err(error) => Err(error.into()),
        };
        self
    }

    /// Names the inputs that applications can choose from. Without this there is one, "Camera".
    pub fn inputs(mut self, names: &[&CStr]) -> Self {
        self.inputs = names.iter().try_fold(KVec::new(), |mut inputs, name| {
            inputs.push(c_name(name.to_bytes()), GFP_KERNEL)?;
            Ok(inputs)
        });
        self
    }

    /// Lets applications subscribe to what `events` sends. That serves one node, and registering a
    /// second with it fails with `EBUSY`.
    pub fn events(mut self, events: &Events) -> Self {
        self.events = Some(events.clone());
        self
    }

    /// Shows `check` the command and the argument of each ioctl first. An error of its own goes to
    /// the application, and the node then does nothing.
    ///
    /// This is for a driver that imitates a faulty device. No lock is held, and calls may overlap.
    /// The removal of such a node waits for the control callbacks that are running.
    pub fn filter_ioctls(
        mut self,
        check: impl Fn(u32, UserPtr) -> Result + Send + Sync + 'static,
    ) -> Self {
        self.filter = Some(Filter::new(check));
        self
    }

    /// Lets applications tie control values to a buffer, through a media device. All nodes of a
    /// parent share one.
    pub fn requests(mut self) -> Self {
        self.requests = true;
        self
    }

    /// Creates `/dev/videoN`. Applications may use it before this returns, unless the module's
    /// `init` is still running: then their `open()` waits for its end.
    ///
    /// A node without controls, or with invalid [`Modes`], gives `EINVAL` and a line in the log. One
    /// whose parent has been unbound gives `ENODEV`.
    pub fn register(self) -> Result<Registration> {
        let refuse = |fault: &str| {
            dev_err!(self.identity.parent, "cannot register a node: {fault}\n");
            EINVAL
        };
        let handlers = self.handlers.ok_or_else(|| refuse("no controls"))??;
        let (tether, filler, mut inputs) = (self.tether?, self.filler?, self.inputs?);
        if let Some(fault) = filler.fault() {
            return Err(refuse(fault));
        }
        if inputs.is_empty() {
            inputs.push(c_name(b"Camera"), GFP_KERNEL)?;
        }
        let (source, memory) = filler.into_source()?;
        if let Some(fault) = memory.fault(&self.identity.parent) {
            return Err(refuse(fault));
        }
        if source.pump.is_none() {
            let leased = source.driver.leased_device();
            tether.mark_as_hardware([
                memory.engine,
                leased.map(|device| raw_device(device).addr()),
            ]);
        }
        let filter = self.filter.transpose()?;
        let file_ops = match (&filter, &source.pump) {
            (Some(_), _) => FILTERED_FILE_OPS,
            (None, Some(_)) => FILE_OPS,
            (None, None) => FENCED_FILE_OPS,
        };
        let (ioctl_ops, buffer_type, capabilities) = if source.formats.is_multi_planar {
            let buffer_type = bindings::V4L2_BUF_TYPE_VIDEO_CAPTURE_MPLANE;
            (
                MULTI_PLANAR_OPS,
                buffer_type,
                bindings::V4L2_CAP_VIDEO_CAPTURE_MPLANE,
            )
        } else {
            let capabilities = bindings::V4L2_CAP_VIDEO_CAPTURE | bindings::V4L2_CAP_READWRITE;
            (
                SINGLE_PLANAR_OPS,
                bindings::V4L2_BUF_TYPE_VIDEO_CAPTURE,
                capabilities,
            )
        };

        let stream = Stream::new(source)?;
        let member = Member::join(&self.identity)?;
        let options = Options {
            purpose: Purpose::Frames,
            buffer_type,
            memory,
            device: self.identity.parent.clone(),
            node: member.id,
            requests: self.requests,
        };
        let events = self.events.map(Events::claim).transpose()?;
        let camera = Camera {
            queue: Queue::new(options, stream.clone())?,
            stream,
            inputs,
            events: events.clone(),
            filter,
        };
        let device = Device::new(Description {
            identity: self.identity,
            member,
            handlers,
            role: Arc::new(camera, GFP_KERNEL)?,
            file_ops,
            ioctl_ops,
            capabilities: capabilities | bindings::V4L2_CAP_STREAMING,
            requests: self.requests,
            processor: None,
        })?;

        // SAFETY: The device is new, and the tether holds its parent's unbinding up meanwhile. It
        // also keeps the device until that has been removed, which detaches the events.
        tether.tie(device.clone(), || unsafe {
            Device::register(&device)?;
            events.inspect(|events| events.attach(&device));
            Ok(())
        })?;
        Ok(Registration::new(&device, tether))
    }
}

fn boxed(source: impl Capture) -> Result<KBox<dyn Capture>> {
    Ok(KBox::new(source, GFP_KERNEL)?)
}

/// A registered node. Dropping it removes the node, which is safe at any moment that may sleep.
///
/// The drop stops the stream and drops the [`Capture`] or [`Driver`]. Files that are still open get
/// `ENODEV` from then on, also in calls that are waiting. The controls live until the last file
/// closes. Without a [`Driver`], a control ioctl that has already begun runs to its end, so its
/// callbacks may come after the drop.
///
/// Inside the node's own callbacks, or with its handler locked, the drop cannot wait for the
/// stream: a worker removes the node a moment later. A node whose registration is
/// never dropped is removed when its parent is unbound or its module is unloaded.
#[must_use = "dropping the registration removes the node"]
pub struct Registration {
    number: u32,
    _tether: Tether,
}

impl Registration {
    pub(in crate::v4l2) fn new(device: &Device, tether: Tether) -> Self {
        Self {
            number: device.number(),
            _tether: tether,
        }
    }

    /// Returns the N of `/dev/videoN`.
    pub fn number(&self) -> u32 {
        self.number
    }
}
