// SPDX-License-Identifier: GPL-2.0

//! What a driver for real hardware needs beside its nodes.
//!
//! [`Resources`] hold what borrows the bound device, such as its registers and its interrupt.
//! Callbacks and work items reach them through a [`Lease`]. A [`Publisher`] changes a control from
//! an interrupt handler.
//!
//! # Examples
//!
//! A platform device with one register, through which it delivers a picture of four bytes:
//!
//! ```
//! use kernel::{device::Bound, io::{mem::IoMem, Io}, irq, new_spinlock_irq, platform};
//! use kernel::{prelude::*, sync::SpinLockIrq, time::Instant, types::ForLt, ModuleMetadata};
//! use rust_v4l2_ctrls::{hardware::Resources, video::{Buffer, BufferList, Driver, Format}};
//!
//! #[pin_data]
//! struct Card<'bound> {
//!     device: &'bound platform::Device<Bound>,
//!     registers: IoMem<'bound, 4>,
//!     #[pin]
//!     stream: SpinLockIrq<(u32, BufferList)>,
//! }
//!
//! impl Card<'_> {
//!     fn interrupt(&self) -> irq::IrqReturn {
//!         let picture = self.registers.read32(0).to_le_bytes();
//!         let (sequence, waiting) = &mut *self.stream.lock();
//!         if let Some(mut buffer) = waiting.pop_front() {
//!             match buffer.write(0, 0, &picture) {
//!                 Ok(()) => buffer.complete(*sequence, Instant::now()),
//!                 Err(_) => buffer.fail(*sequence, Instant::now()),
//!             }
//!         }
//!         *sequence = sequence.wrapping_add(1);
//!         irq::IrqReturn::Handled
//!     }
//! }
//!
//! impl Driver for Card<'_> {
//!     fn start(&self, _format: &Format) -> Result {
//!         self.stream.lock().0 = 0;
//!         self.registers.write32(1, 0);
//!         Ok(())
//!     }
//!
//!     fn queue(&self, buffer: Buffer) {
//!         self.stream.lock().1.push_back(buffer);
//!     }
//!
//!     fn stop(&self) {
//!         self.registers.write32(0, 0);
//!     }
//! }
//!
//! type AnyCard = ForLt!(Card<'_>);
//!
//! /// A lease of the result is what `Node::driver` takes.
//! fn claim<M: ModuleMetadata>(device: &platform::Device<Bound>) -> Result<Resources<'_, AnyCard>> {
//!     let resources = Resources::<AnyCard>::new::<M, _>(device, |device, _lease| {
//!         let registers = device.io_request_by_index(0).ok_or(ENODEV)?.iomap_sized()?;
//!         let card = pin_init!(Card {
//!             device,
//!             registers,
//!             stream <- new_spinlock_irq!((0, BufferList::new())),
//!         });
//!         KBox::pin_init(card, GFP_KERNEL)
//!     })?;
//!     resources.request_irq(
//!         c"card",
//!         irq::Flags::TRIGGER_NONE,
//!         |card| card.device.irq_by_index(0),
//!         |card| card.interrupt(),
//!     )?;
//!     Ok(resources)
//! }
//! ```

mod interrupt;
mod publisher;
mod resources;

pub use self::{
    publisher::Publisher,
    resources::{
        Lease,
        Resources, //
    },
};
