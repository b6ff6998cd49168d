// SPDX-License-Identifier: GPL-2.0

//! A PCI capture driver for QEMU's `edu` device.
//!
//! The device has a page of memory and a DMA engine that takes 100 ms a transfer. The driver puts a
//! chart there, and each frame is a transfer from it into a buffer, ended by an interrupt.

mod card;
mod registers;
mod settings;

use card::Card;
use kernel::{
    device::Core,
    device_id::IdArray,
    dma::{
        Device,
        DmaMask, //
    },
    irq, pci,
    prelude::*,
    types::ForLt,
};
use rust_v4l2_ctrls::{
    hardware::Resources,
    video::{
        Node,
        Registration, //
    },
};

kernel::module_pci_driver! {
    type: Edu,
    name: "rust_edu",
    authors: ["rust-v4l2-ctrls contributors"],
    description: "V4L2 capture driver for QEMU's edu device",
    license: "GPL",
    params: {
        dma_bits: u32 {
            default: 28,
            description: "Width of a DMA address, if QEMU was given another dma_mask",
        },
    },
}

/// The `kernel` crate cannot name this vendor, so the table has the class, and `probe` the IDs.
const VENDOR_AND_DEVICE: (u16, u16) = (0x1234, 0x11e8);

/// Not `pci_device_table!`, which would have the module loaded for every device of this class.
static PCI_TABLE: IdArray<pci::DeviceId, (), 1> =
    IdArray::new([(pci::DeviceId::from_class(0x00_ff00, 0xff_ffff), &())]);

/// Names `Card<'bound>` for any `'bound`.
type AnyCard = ForLt!(Card<'_>);

struct Edu;

impl pci::Driver for Edu {
    type IdInfo = ();
    type Data<'bound> = (Registration, Resources<'bound, AnyCard>);

    const ID_TABLE: pci::IdTable<()> = &PCI_TABLE;

    fn probe<'bound>(
        device: &'bound pci::Device<Core<'_>>,
        _info: Option<&'bound ()>,
    ) -> impl PinInit<Self::Data<'bound>, Error> + 'bound {
        if (device.vendor_id().as_raw(), device.device_id()) != VENDOR_AND_DEVICE {
            return Err(ENODEV);
        }
        device.enable_device_mem()?;
        device.set_master();
        let mask = DmaMask::try_new(module_parameters::dma_bits.value())?;
        // SAFETY: Nothing allocates or maps DMA memory for the device yet.
        unsafe { device.dma_set_mask_and_coherent(mask) }?;

        let resources = Resources::<AnyCard>::new::<LocalModule, _>(&**device, |device, this| {
            Card::new(device, this)
        })?;
        resources.request_irq(
            c"edu",
            irq::Flags::SHARED,
            |card| Ok(card.vectors.index(0)?.into()),
            |card| card.interrupt(),
        )?;

        let card = resources.lease();
        let node = Node::new::<LocalModule>(device.as_ref(), c"QEMU edu");
        let node = card.with(|card| node.controls(&card.settings).events(&card.events))?;
        let node = node.driver(card::formats()?, resources.dma_memory(), card);
        Ok((node.register()?, resources))
    }
}
