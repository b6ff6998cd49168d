// SPDX-License-Identifier: GPL-2.0

//! The hardware, and the way of a buffer through it.

use crate::{
    registers::*,
    settings::{
        Settings,
        MAX_TILT, //
    },
    AnyCard, LocalModule,
};
use kernel::{
    device::Bound,
    dma::{
        Coherent,
        CoherentBox, //
    },
    io::{
        poll::read_poll_timeout,
        Io, //
    },
    irq::IrqReturn,
    new_spinlock_irq, pci,
    prelude::*,
    sync::SpinLockIrq,
    time::{
        Delta,
        Instant, //
    },
};
use rust_v4l2_ctrls::{
    ctrl::Handler,
    hardware::{
        Lease,
        Publisher, //
    },
    video::{
        self, Buffer, BufferList, Encoding, Event, EventKind, Events, Format, Formats, Fourcc,
        Interval, Intervals, Size, Sizes,
    },
};

/// Grey pictures of which the largest, with the lines that tilting adds, fits into the device.
pub(crate) fn formats() -> Result<Formats> {
    let size = |width, height| Size { width, height };
    let sizes = Sizes::Stepwise {
        min: size(16, 8),
        max: size(64, 32),
        step: size(16, 8),
    };
    let interval = Interval {
        numerator: 1,
        denominator: 10,
    };
    let mut formats = Formats::new();
    formats.add(
        Encoding::new(Fourcc::new(b"GREY")),
        sizes,
        Intervals::Discrete(&[interval]),
    )?;
    Ok(formats)
}

#[pin_data]
pub(crate) struct Card<'bound> {
    device: &'bound pci::Device<Bound>,
    pub(crate) bar: pci::Bar<'bound, END>,
    pub(crate) vectors: pci::IrqVectorRegistration<'bound>,
    pub(crate) settings: Handler<Settings>,
    pub(crate) events: Events,
    frames: Publisher<i32>,
    #[pin]
    stream: SpinLockIrq<Stream>,
}

#[derive(Default)]
struct Stream {
    bytes_per_line: u32,
    image_size: u32,
    sequence: u32,
    /// The buffer that the DMA engine is writing to.
    filling: Option<Buffer>,
    waiting: BufferList,
}

impl<'bound> Card<'bound> {
    pub(crate) fn new(
        device: &'bound pci::Device<Bound>,
        this: Lease<AnyCard>,
    ) -> Result<Pin<KBox<Self>>> {
        let bar = device.iomap_region_sized::<END>(0, c"edu")?;
        if bar.read32(IDENTITY) & 0xffff != SIGNATURE {
            return Err(ENODEV);
        }
        bar.write32(0, INVERTER);
        let settings = Handler::new(Settings(this))?;
        let card = try_pin_init!(Self {
            device,
            bar,
            vectors: device.alloc_irq_vectors(1, 1, pci::IrqTypes::all())?,
            frames: Publisher::new::<LocalModule, _, _>(device.as_ref(), &settings, Settings::FRAMES)?,
            settings,
            events: Events::new(&[EventKind::FrameSync])?,
            stream <- new_spinlock_irq!(Stream::default()),
        });
        KBox::pin_init(card, GFP_KERNEL)
    }

    fn transfer(&self, source: u32, destination: u32, length: u32, command: u32) {
        self.bar.write32(source, DMA_SOURCE);
        self.bar.write32(destination, DMA_DESTINATION);
        self.bar.write32(length, DMA_LENGTH);
        self.bar.write32(command | RUNNING, DMA_COMMAND);
    }

    fn is_idle(&self) -> bool {
        self.bar.read32(DMA_COMMAND) & RUNNING == 0
    }

    /// Afterwards the engine uses no memory: if it hangs, the device loses its access to the bus.
    fn wait_until_idle(&self) -> Result {
        let (pause, limit) = (Delta::from_millis(10), Delta::from_secs(10));
        let waited = read_poll_timeout(|| Ok(self.is_idle()), |&idle| idle, pause, limit);
        waited.map(drop).inspect_err(|_| {
            dev_err!(self.device, "the DMA engine does not stop\n");
            let config = self.device.config_space();
            config.write16(config.read16(PCI_COMMAND) & !BUS_MASTER, PCI_COMMAND);
        })
    }

    /// Copies a chart into the device, in which line `n` has the brightness `4 * n`.
    fn upload_chart(&self, format: &Format) -> Result {
        let length = format.width * (format.height + MAX_TILT);
        let device = self.device.as_ref();
        let mut chart = CoherentBox::<[u8]>::zeroed_slice(device, length.try_into()?, GFP_KERNEL)?;
        for (line, brightness) in chart
            .chunks_mut(format.bytes_per_line())
            .zip((0..=255).step_by(4))
        {
            line.fill(brightness);
        }
        let chart = Coherent::from(chart);
        self.transfer(chart.dma_address().try_into()?, MEMORY, length, 0);
        self.wait_until_idle()
    }

    /// Starts to fill the oldest buffer, unless the engine has one.
    fn fill_next(&self, stream: &mut Stream) {
        while stream.filling.is_none() {
            let Some(buffer) = stream.waiting.pop_front() else {
                return;
            };
            // A buffer that the device cannot reach is dropped, and so goes back as an error.
            if let Ok(Ok(address)) = buffer.dma_address(0).map(u32::try_from) {
                let tilt = self.settings.get_number(Settings::TILT).unsigned_abs();
                let source = MEMORY + tilt * stream.bytes_per_line;
                self.transfer(
                    source,
                    address,
                    stream.image_size,
                    TO_HOST | INTERRUPT_AT_END,
                );
                stream.filling = Some(buffer);
                let sequence = stream.sequence;
                self.events.send(Event::FrameSync { sequence });
            }
        }
    }

    pub(crate) fn interrupt(&self) -> IrqReturn {
        let causes = self.bar.read32(INTERRUPT_STATUS);
        if causes == 0 {
            return IrqReturn::None;
        }
        self.bar.write32(causes, INTERRUPT_ACKNOWLEDGE);

        let mut stream = self.stream.lock();
        // The interrupt may be a late one of a stream that has stopped.
        if let Some(buffer) = stream.filling.take_if(|_| self.is_idle()) {
            buffer.complete(stream.sequence, Instant::now());
            stream.sequence = stream.sequence.wrapping_add(1);
            self.frames
                .publish(stream.sequence.try_into().unwrap_or(i32::MAX));
            self.fill_next(&mut stream);
        }
        IrqReturn::Handled
    }
}

impl video::Driver for Card<'_> {
    fn start(&self, format: &Format) -> Result {
        self.wait_until_idle()?;
        self.upload_chart(format)?;
        let mut stream = self.stream.lock();
        stream.bytes_per_line = format.width;
        stream.image_size = format.width * format.height;
        stream.sequence = 0;
        Ok(())
    }

    fn queue(&self, buffer: Buffer) {
        let mut stream = self.stream.lock();
        stream.waiting.push_back(buffer);
        self.fill_next(&mut stream);
    }

    fn stop(&self) {
        let mut stream = self.stream.lock();
        stream.waiting.clear();
        // Kept until the engine has finished with it.
        let _filling = stream.filling.take();
        drop(stream);
        let _ = self.wait_until_idle();
        // The handler may be freed before it has seen this transfer's interrupt.
        self.bar.write32(u32::MAX, INTERRUPT_ACKNOWLEDGE);
    }
}
