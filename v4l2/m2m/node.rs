// SPDX-License-Identifier: GPL-2.0

//! Describing and registering a memory-to-memory node.

use super::{
    binding::{
        self,
        Binding, //
    },
    engine::{
        Engine,
        Requests, //
    },
    file_ops::FILE_OPS,
    formats::{
        Both,
        Offers, //
    },
    ioctl_ops, Driver,
};
use crate::{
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
        video::{
            Formats,
            Memory,
            Registration, //
        },
    },
};
use kernel::{
    device,
    prelude::*,
    sync::Arc,
    time::{
        msecs_to_jiffies,
        Delta, //
    },
    ModuleMetadata,
};

/// What a node does with its buffers. Applications find this in the media graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// It decodes one frame or slice for each output buffer, as that buffer's request describes it.
    ///
    /// The node has requests, reference frames, held capture buffers and the flush command. The
    /// size of its capture format follows that of its output format.
    StatelessDecoder,
    /// It changes the size of pictures, and perhaps their pixel format.
    Scaler,
    /// It changes the pixel format of pictures.
    Converter,
}

/// The description of a memory-to-memory node that is not registered yet.
///
/// # Examples
///
/// A device that turns grey pictures upside down if it is asked to:
///
/// ```
/// use kernel::{device, prelude::*, ModuleMetadata};
/// use rust_v4l2_ctrls::{cid, controls, ctrl::Handler};
/// use rust_v4l2_ctrls::m2m::{Context, Driver, Job, Kind, Node};
/// use rust_v4l2_ctrls::video::{
///     Encoding, Formats, Fourcc, Intervals, Memory, Registration, Size, Sizes,
/// };
///
/// const SIDE: usize = 64;
///
/// struct Settings;
///
/// controls! {
///     impl Settings {
///         const FLIP: bool = cid::VFLIP;
///     }
/// }
///
/// struct Flipper;
///
/// impl Driver for Flipper {
///     type State = Settings;
///
///     fn open(&self) -> Result<Handler<Settings>> {
///         Ok(Handler::new(Settings)?)
///     }
///
///     fn run(&self, context: &Context<'_, Settings>, job: Job) {
///         let flip = context.controls.get(Settings::FLIP);
///         let copied = (0..SIDE).try_for_each(|from| {
///             let (mut line, to) = ([0; SIDE], if flip { SIDE - 1 - from } else { from });
///             job.source().read(0, from * SIDE, &mut line)?;
///             job.target().write(0, to * SIDE, &line)
///         });
///         match copied {
///             Ok(()) => job.finish(),
///             Err(_) => job.fail(),
///         }
///     }
///
///     // No job outlasts `run`.
///     fn abort(&self) {}
/// }
///
/// fn grey() -> Result<Formats> {
///     let mut formats = Formats::new();
///     let sizes = Sizes::Discrete(Size { width: 64, height: 64 });
///     formats.add(Encoding::new(Fourcc::new(b"GREY")), sizes, Intervals::Discrete(&[]))?;
///     Ok(formats)
/// }
///
/// fn probe<M: ModuleMetadata>(parent: &device::Device<device::Bound>) -> Result<Registration> {
///     Node::new::<M>(parent, c"Flipper", Kind::Converter)
///         .register(grey()?, grey()?, Memory::vmalloc(), Flipper)
/// }
/// ```
#[must_use = "a node does nothing until it is registered"]
pub struct Node {
    identity: Identity,
    tether: Result<Tether>,
    kind: Kind,
    requests: Requests,
    timeout: Delta,
}

impl Node {
    /// Describes a node of the module `M`, as [`video::Node::new`](crate::video::Node::new) does.
    pub fn new<M: ModuleMetadata>(
        parent: &device::Device<device::Bound>,
        card: &CStr,
        kind: Kind,
    ) -> Self {
        let module = kernel::module::this_module::<M>();
        Self {
            identity: Identity {
                module,
                parent: parent.into(),
                driver: c_name(M::NAME.to_bytes()),
                card: c_name(card.to_bytes()),
            },
            tether: Tether::new(module, parent),
            kind,
            requests: match kind {
                Kind::StatelessDecoder => Requests::Allowed,
                Kind::Scaler | Kind::Converter => Requests::Refused,
            },
            timeout: Delta::from_secs(2),
        }
    }

    /// Shows the first 15 bytes of `name` as the driver's name, in place of the module's.
    pub fn driver_name(mut self, name: &CStr) -> Self {
        self.identity.driver = c_name(name.to_bytes());
        self
    }

    /// Lets applications tie control values to an output buffer, as a decoder always does.
    pub fn requests(mut self) -> Self {
        self.requests = self.requests.max(Requests::Allowed);
        self
    }

    /// Refuses an output buffer that is in no request, with `EBADR`. Then no job runs that has not
    /// passed [`Driver::check_request`].
    pub fn require_requests(mut self) -> Self {
        self.requests = Requests::Required;
        self
    }

    /// Sets how long a job may last after [`Driver::run`] has returned, between a millisecond and
    /// a minute. Without this it is two seconds.
    pub fn timeout(mut self, timeout: Delta) -> Self {
        self.timeout = timeout;
        self
    }

    /// Creates `/dev/videoN`, with these formats for its two queues. Their frame intervals are
    /// ignored. A driver that borrows its device is passed as a [`Lease`](crate::hardware::Lease).
    ///
    /// Dropping the result waits for the running job, stops the queues of all files, cancels their
    /// requests, and drops `driver`. The state of a file lasts until that is closed.
    ///
    /// It gives `EINVAL` and a line in the log for a queue without formats, for formats of which
    /// only one set is multi-planar, for memory that the parent cannot reach, and for a timeout out
    /// of range.
    pub fn register(
        self,
        output: Formats,
        capture: Formats,
        memory: Memory,
        driver: impl Driver + 'static,
    ) -> Result<Registration> {
        let leased = driver.leased_device().map(|it| raw_device(it).addr());
        let driver = Arc::new(driver, GFP_KERNEL)?;
        let bind = KBox::new(move || binding::open(&driver), GFP_KERNEL)?;
        self.register_erased(Both { output, capture }, memory, leased, bind)
    }

    fn register_erased(
        self,
        formats: Both<Formats>,
        memory: Memory,
        leased: Option<usize>,
        bind: KBox<dyn Fn() -> Result<KBox<dyn Binding>> + Send + Sync>,
    ) -> Result<Registration> {
        let parent = self.identity.parent.clone();
        let refuse = |fault: &str| {
            dev_err!(parent, "cannot register a node: {fault}\n");
            Err(EINVAL)
        };
        let is_multi_planar = formats.output.is_multi_planar;
        if formats.output.offers.is_empty() || formats.capture.offers.is_empty() {
            return refuse("no pixel format");
        }
        if formats.capture.is_multi_planar != is_multi_planar {
            return refuse("only one queue is multi-planar");
        }
        if let Some(fault) = memory.fault(&parent) {
            return refuse(fault);
        }
        let Ok(timeout @ 1..=60_000) = u32::try_from(self.timeout.as_millis()) else {
            return refuse("the timeout is not between a millisecond and a minute");
        };

        let tether = self.tether?;
        tether.mark_as_hardware([memory.engine, leased]);
        let is_decoder = self.kind == Kind::StatelessDecoder;
        let offers = Offers::new(formats, is_decoder)?;
        // The first tick may come at once.
        let timeout = msecs_to_jiffies(timeout).saturating_add(1);
        let engine = Engine::new(offers, memory, parent, self.requests, timeout)?;
        let role = engine.clone();
        let open = Arc::new(move || engine.open(&*bind), GFP_KERNEL)?;

        let device = Device::new(Description {
            member: Member::join(&self.identity)?,
            identity: self.identity,
            handlers: Handlers::WithState(open),
            role,
            file_ops: FILE_OPS,
            ioctl_ops: ioctl_ops::table(is_multi_planar, is_decoder),
            capabilities: bindings::V4L2_CAP_STREAMING
                | match is_multi_planar {
                    true => bindings::V4L2_CAP_VIDEO_M2M_MPLANE,
                    false => bindings::V4L2_CAP_VIDEO_M2M,
                },
            requests: self.requests != Requests::Refused,
            processor: Some(match self.kind {
                Kind::StatelessDecoder => bindings::MEDIA_ENT_F_PROC_VIDEO_DECODER,
                Kind::Scaler => bindings::MEDIA_ENT_F_PROC_VIDEO_SCALER,
                Kind::Converter => bindings::MEDIA_ENT_F_PROC_VIDEO_PIXEL_FORMATTER,
            }),
        })?;
        // SAFETY: The device is new, and the tether holds its parent's unbinding up meanwhile.
        tether.tie(device.clone(), || unsafe { Device::register(&device) })?;
        Ok(Registration::new(&device, tether))
    }
}
