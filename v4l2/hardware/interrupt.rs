// SPDX-License-Identifier: GPL-2.0

//! Interrupt handlers that use the state of [`Resources`].

use super::{
    Lease,
    Resources, //
};
use kernel::{
    irq::{
        self,
        IrqRequest,
        IrqReturn, //
    },
    prelude::*,
    sync::{atomic::Acquire, Arc},
    types::ForLt,
};

/// # Invariants
///
/// It is registered only while it is, or is about to be, in the `interrupts` of its lease's holder.
struct Line<F: ForLt + 'static, H> {
    lease: Lease<F>,
    handle: H,
}

impl<F, H> irq::Handler for Line<F, H>
where
    F: ForLt + 'static,
    H: for<'a> Fn(&F::Of<'a>) -> IrqReturn + Sync,
{
    fn handle(&self) -> IrqReturn {
        // Not through the gate: a running `Lease::with` may wait for an interrupt after it closes.
        let state = self.lease.0.state.load(Acquire).cast::<F::Of<'_>>();
        // SAFETY: By the invariants the state outlives the registration, and `handle` takes any
        // lifetime.
        (self.handle)(unsafe { &*state })
    }
}

impl<F: ForLt + 'static> Resources<'_, F> {
    /// Calls `handle` with the state, in hard interrupt context, for each interrupt of a line.
    ///
    /// `line` picks the line from the state, which may have to own it, as with PCI's vectors. The
    /// handler is freed just before the state is dropped. `name` appears in `/proc/interrupts`.
    pub fn request_irq(
        &self,
        name: &'static CStr,
        flags: irq::Flags,
        line: impl for<'s, 'a> FnOnce(&'s F::Of<'a>) -> Result<IrqRequest<'s>>,
        handle: impl for<'a> Fn(&F::Of<'a>) -> IrqReturn + Send + Sync + 'static,
    ) -> Result {
        let lease = self.lease.clone();
        self.lease.with(|state| {
            // SAFETY: Only the lifetime changes. The request is valid for as long as the state is,
            // which outlives the registration.
            let request = unsafe {
                core::mem::transmute::<IrqRequest<'_>, IrqRequest<'static>>(line(state)?)
            };
            // SAFETY: The registration is dropped here, or by the holder's `remove`, which waits for
            // this closure and which the tether calls even if `self` is leaked.
            let registration =
                unsafe { irq::Registration::new(request, flags, name, Ok(Line { lease, handle })) };
            let registration = Arc::pin_init(registration, GFP_KERNEL)?;
            // INVARIANT: If this fails, it is dropped while the state is still lent.
            Ok(self
                .lease
                .0
                .interrupts
                .lock()
                .push(registration, GFP_KERNEL)?)
        })?
    }
}
