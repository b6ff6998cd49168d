// SPDX-License-Identifier: GPL-2.0

//! Driver state that borrows the bound device.

use crate::ctrl_handler::{
    Controls,
    Handler, //
};
#[cfg(CONFIG_VIDEOBUF2_DMA_CONTIG)]
use crate::v4l2::video;
use crate::v4l2::{
    m2m::{
        self,
        Context,
        Job,
        Request,
        Side, //
    },
    support::{
        Gate,
        Tether,
        Tied, //
    },
    video::{
        Buffer,
        Driver,
        Format,
        Fourcc,
        Interval, //
    },
};
use core::{
    marker::PhantomData,
    ptr, //
};
use kernel::{
    device::{
        AsBusDevice,
        Bound,
        Device, //
    },
    new_mutex,
    prelude::*,
    sync::{
        aref::ARef,
        atomic::{
            Acquire,
            Atomic,
            Release, //
        },
        Arc, Mutex,
    },
    types::ForLt,
    ModuleMetadata,
};

/// # Invariants
///
/// `state` is null, or a leaked `Pin<KBox<F::Of<'bound>>>` that borrows nothing but `device`. It is
/// freed, while `device` is still bound, after `gate` has been closed and `interrupts` emptied.
#[pin_data]
pub(super) struct Holder<F: ForLt + 'static> {
    #[pin]
    pub(super) gate: Gate,
    pub(super) state: Atomic<*mut c_void>,
    #[pin]
    pub(super) interrupts: Mutex<KVec<Arc<dyn Send + Sync>>>,
    device: ARef<Device>,
    _state: PhantomData<fn(F) -> F>,
}

// SAFETY: `Resources::new` makes the only holders, and demands that the state be `Send + Sync`.
unsafe impl<F: ForLt + 'static> Send for Holder<F> {}
// SAFETY: As above.
unsafe impl<F: ForLt + 'static> Sync for Holder<F> {}

impl<F: ForLt + 'static> Tied for Holder<F> {
    fn remove(&self) {
        // A stream must be stopped while its driver can still reach the hardware.
        Tether::stop_hardware(&self.device);
        self.gate.close();
        let interrupts = core::mem::take(&mut *self.interrupts.lock());
        drop(interrupts);
        let state = self.state.xchg(ptr::null_mut(), Acquire);
        if !state.is_null() {
            // SAFETY: By the invariants this is the leaked box, which nothing can use any more.
            drop(unsafe { KBox::<F::Of<'_>>::from_raw(state.cast()) });
        }
    }
}

/// Owns a driver's state that borrows the bound device. Keep it in the bus driver's `Data`.
///
/// `F` names the state's type for any lifetime, as in `ForLt!(Card<'_>)`.
///
/// Dropping it removes each node with a [`Driver`] that lies below the device, has a lease of the
/// state as that driver, or has its DMA memory. It then waits for each running [`Lease::with`],
/// frees the interrupts, and drops the state. The same happens as soon as the device begins to be
/// unbound, so the state never outlives what it borrows, even if this is leaked. That is before the
/// bus driver's `unbind`: what must quiet the hardware goes into the state's `Drop`.
///
/// One case is beyond reach. When the probe of an I2C device fails, the I2C core releases the
/// device's managed resources without notice. If that probe has leaked this value, the state
/// outlives a `Devres` that was made after it, and must not call `Devres::access` on that.
pub struct Resources<'bound, F: ForLt + 'static> {
    _tether: Tether,
    pub(super) lease: Lease<F>,
    _device: PhantomData<&'bound Device<Bound>>,
}

impl<'bound, F: ForLt + 'static> Resources<'bound, F> {
    /// Has `make` build the state for a device of the module `M`.
    ///
    /// `make` gets the device for a lifetime that it cannot name, so the state can borrow nothing
    /// else. It also gets a lease, for a control handler to keep; that works once this has returned.
    pub fn new<M: ModuleMetadata, D: AsBusDevice<Bound>>(
        device: &'bound D,
        make: impl for<'a> FnOnce(&'a D, Lease<F>) -> Result<Pin<KBox<F::Of<'a>>>>,
    ) -> Result<Self>
    where
        for<'a> F::Of<'a>: Send + Sync,
    {
        let parent: &Device<Bound> = device.as_ref();
        let holder = pin_init!(Holder::<F> {
            gate <- Gate::new(),
            state: Atomic::new(ptr::null_mut()),
            interrupts <- new_mutex!(KVec::new(), "v4l2::Holder::interrupts"),
            device: parent.into(),
            _state: PhantomData,
        });
        let lease = Lease(Arc::pin_init(holder, GFP_KERNEL)?);
        let state = make(device, lease.clone())?;

        let tether = Tether::new(kernel::module::this_module::<M>(), parent)?;
        // SAFETY: The bus devices are those of the `kernel` crate, which is built in with its buses.
        unsafe { tether.end_before_unbinding() }?;
        tether.tie(lease.0.clone(), || {
            // SAFETY: The state is never moved out of the box, and `remove` drops it in place.
            let state = KBox::into_raw(unsafe { Pin::into_inner_unchecked(state) });
            // INVARIANT: `make` works for any lifetime, and the tether calls `remove` in time.
            lease.0.state.store(state.cast(), Release);
            Ok(())
        })?;
        Ok(Self {
            _tether: tether,
            lease,
            _device: PhantomData,
        })
    }

    /// Returns the kind of memory that a node's parent fills by DMA, at [`Buffer::dma_address`].
    /// Each plane is contiguous for the parent, which may be another device than this one.
    ///
    /// A node with this memory is stopped and removed before the state goes. Applications get its
    /// buffers by mmap, DMA buffer and `read()`.
    #[cfg(CONFIG_VIDEOBUF2_DMA_CONTIG)]
    pub fn dma_memory(&self) -> video::Memory {
        video::Memory::dma_contiguous(&self.lease.0.device)
    }

    /// Returns a lease of the state.
    pub fn lease(&self) -> Lease<F> {
        self.lease.clone()
    }
}

/// Access to the state of [`Resources`], for as long as that lasts. It borrows nothing itself.
///
/// If the state is a [`Driver`] or an [`m2m::Driver`], so is the lease.
pub struct Lease<F: ForLt + 'static>(pub(super) Arc<Holder<F>>);

impl<F: ForLt + 'static> Clone for Lease<F> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<F: ForLt + 'static> Lease<F> {
    /// Runs `work` with the state, or fails with `ENODEV` if that is gone.
    ///
    /// It may be called in any context, and `work` may sleep if that context may.
    pub fn with<R>(&self, work: impl for<'a> FnOnce(&F::Of<'a>) -> R) -> Result<R> {
        let _pass = self.0.gate.enter()?;
        let state = self.0.state.load(Acquire).cast::<F::Of<'_>>();
        // SAFETY: By the invariants the state lives until the pass is dropped. `work` takes any
        // lifetime, so it can neither keep a borrow from the state nor put one into it.
        Ok(work(unsafe { state.as_ref() }.ok_or(ENODEV)?))
    }
}

impl<F: ForLt + 'static> Driver for Lease<F>
where
    for<'a> F::Of<'a>: Driver,
{
    fn adjust_format(&self, format: &mut Format, wish: &Format) -> Result {
        self.with(|driver| driver.adjust_format(format, wish))?
    }

    fn set_input(&self, input: u32) -> Result {
        self.with(|driver| driver.set_input(input))?
    }

    fn has_signal(&self) -> bool {
        self.with(|driver| driver.has_signal()) == Ok(true)
    }

    fn set_interval(&self, interval: Interval) -> Result {
        self.with(|driver| driver.set_interval(interval))?
    }

    fn start(&self, format: &Format) -> Result {
        self.with(|driver| driver.start(format))?
    }

    fn queue(&self, buffer: Buffer) {
        // Without the state, the buffer is dropped and so goes back as an error.
        let _ = self.with(|driver| driver.queue(buffer));
    }

    fn stop(&self) {
        // The node is stopped before the state goes.
        let _ = self.with(|driver| driver.stop());
    }

    fn leased_device(&self) -> Option<&Device> {
        Some(&self.0.device)
    }
}

impl<F: ForLt + 'static, S: Controls> m2m::Driver for Lease<F>
where
    for<'a> F::Of<'a>: m2m::Driver<State = S>,
{
    type State = S;

    fn open(&self) -> Result<Handler<S>> {
        self.with(|driver| driver.open())?
    }

    fn can_produce(&self, context: &Context<'_, S>, fourcc: Fourcc) -> bool {
        self.with(|driver| driver.can_produce(context, fourcc)) == Ok(true)
    }

    fn adjust_format(
        &self,
        context: &Context<'_, S>,
        side: Side,
        format: &mut Format,
        wish: &Format,
    ) -> Result {
        self.with(|driver| driver.adjust_format(context, side, format, wish))?
    }

    fn set_formats(&self, context: &Context<'_, S>) -> Result {
        self.with(|driver| driver.set_formats(context))?
    }

    fn check_request(&self, context: &Context<'_, S>, request: &Request<'_, S>) -> Result {
        self.with(|driver| driver.check_request(context, request))?
    }

    fn start(&self, context: &Context<'_, S>, side: Side) -> Result {
        self.with(|driver| driver.start(context, side))?
    }

    fn stop(&self, context: &Context<'_, S>, side: Side) {
        // Without the state there is nothing to stop.
        let _ = self.with(|driver| driver.stop(context, side));
    }

    fn run(&self, context: &Context<'_, S>, job: Job) {
        // Without the state, the job is dropped and so fails.
        let _ = self.with(|driver| driver.run(context, job));
    }

    fn abort(&self) {
        // Without the state there is nothing to abort.
        let _ = self.with(|driver| driver.abort());
    }

    fn leased_device(&self) -> Option<&Device> {
        Some(&self.0.device)
    }
}
