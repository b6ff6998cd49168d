// SPDX-License-Identifier: GPL-2.0

//! A multi-planar node whose buffers are completed, or mistreated, in a hard interrupt.

#![forbid(unsafe_code)]

mod buses;
mod ids;

use buses::TestHardware;
use kernel::{
    device::{
        AsBusDevice,
        Bound,
        Device, //
    },
    devres, impl_has_hr_timer, new_mutex, new_spinlock_irq,
    prelude::*,
    sync::{
        Arc,
        ArcBorrow,
        Completion,
        Mutex,
        SpinLockIrq, //
    },
    time::{
        delay::fsleep,
        hrtimer::{
            ArcHrTimerHandle, HrTimer, HrTimerCallback, HrTimerCallbackContext, HrTimerPointer,
            HrTimerRestart, RelativeMode,
        },
        Delta, Instant, Monotonic,
    },
    types::ForLt,
};
use rust_v4l2_ctrls::{
    controls,
    ctrl::{
        Definition,
        Handler, //
    },
    hardware::{
        Lease,
        Resources, //
    },
    video::{
        Buffer, BufferList, Driver, Encoding, Event, EventKind, Events, Format, Formats, Fourcc,
        Interval, Intervals, Memory, Node, Registration, Size, Sizes,
    },
};

module! {
    type: TestHardware,
    name: "test_hardware",
    authors: ["rust-v4l2-ctrls contributors"],
    description: "Interrupt-driven capture, for tests",
    license: "GPL",
    params: {
        awkward: bool {
            default: false,
            description: "Offer controls that break v4l2-compliance",
        },
        leak: bool {
            default: false,
            description: "Forget the registration and the resources",
        },
        dma: bool {
            default: false,
            description: "Ask for DMA memory, which no buffer is then filled in",
        },
        below_parent: bool {
            default: false,
            description: "Put the node of an auxiliary device below that device's parent",
        },
        per_file: bool {
            default: false,
            description: "Give each file controls of its own",
        },
    },
}

const TICK: Delta = Delta::from_millis(10);
const COMPRESSED: Fourcc = Fourcc::new(b"MJPG");

type AnyCard = ForLt!(Card<'_>);

struct Settings(Lease<AnyCard>);

const fn byte(id: u32, name: &'static str) -> Definition<'static, i32> {
    Definition::<i32>::new(id, name).range(0, 255)
}

controls! {
    impl Settings {
        const LEVEL: i32 = byte(ids::LEVEL, "Level"), set: |_, level| {
            let is_refused = module_parameters::awkward.value() && level == ids::REFUSED_LEVEL;
            if is_refused { Err(EIO) } else { Ok(()) }
        };
        const CONDUCT: i32 = byte(ids::CONDUCT, "Conduct");
        const SEND: i32 = byte(ids::SEND, "Send"), set: |settings, value| {
            let (number, data) = (ids::PRIVATE_EVENT, &value.to_ne_bytes());
            settings.0.with(|card| {
                card.events.send(Event::SourceChange { input: 1 });
                card.events.send(Event::Private { number, data });
                card.events.send(Event::EndOfStream);
            })
        };
        const LINGER: i32 = byte(ids::LINGER, "Linger"), set: |settings, _| {
            if !module_parameters::awkward.value() {
                return Ok(());
            }
            settings.0.with(|card| card.stopped.wait_for_completion())?;
            fsleep(Delta::from_millis(200));
            settings.0.with(|card| dev_info!(card.device.0, "lingered\n"))
        };
    }
}

#[pin_data]
struct Card<'bound> {
    device: Borrowed<'bound>,
    settings: Handler<Settings>,
    events: Events,
    ticker: Arc<Ticker>,
    #[pin]
    timer: Mutex<Option<ArcHrTimerHandle<Ticker>>>,
    #[pin]
    stream: SpinLockIrq<Stream>,
    #[pin]
    stopped: Completion,
}

#[derive(Default)]
struct Stream {
    input: u32,
    format: Option<Format>,
    sequence: u32,
    waiting: BufferList,
    hoarded: Option<Buffer>,
}

struct Borrowed<'bound>(&'bound Device<Bound>);

impl Drop for Borrowed<'_> {
    fn drop(&mut self) {
        dev_info!(self.0, "state dropped\n");
    }
}

impl<'bound> Card<'bound> {
    fn new(device: &'bound Device<Bound>, this: Lease<AnyCard>) -> Result<Pin<KBox<Self>>> {
        let kinds = [
            EventKind::SourceChange,
            EventKind::EndOfStream,
            EventKind::Private(ids::PRIVATE_EVENT),
        ];
        let settings = Handler::new(Settings(this.clone()))?;
        let ticker = pin_init!(Ticker { card: this, timer <- HrTimer::new() });
        let card = try_pin_init!(Self {
            device: Borrowed(device),
            settings,
            events: Events::new(&kinds)?,
            ticker: Arc::pin_init(ticker, GFP_KERNEL)?,
            timer <- new_mutex!(None),
            stream <- new_spinlock_irq!(Stream::default()),
            stopped <- Completion::new(),
        });
        KBox::pin_init(card, GFP_KERNEL)
    }

    fn conduct(&self) -> i32 {
        match module_parameters::awkward.value() {
            true => self.settings.get_number(Settings::CONDUCT),
            false => ids::COMPLETE,
        }
    }

    fn fill(&self, buffer: &mut Buffer, format: &Format) -> Result {
        let level = [self.settings.get_number(Settings::LEVEL).try_into()?];
        for plane in 0..format.planes().len() {
            let mut copy = [0];
            buffer.write(plane, 0, &level)?;
            buffer.read(plane, 0, &mut copy)?;
            buffer.write(plane, 1, &copy)?;
            if buffer.write(plane, buffer.size(plane)?, &level) != Err(ENOSPC) {
                return Err(EIO);
            }
        }
        if buffer.size(format.planes().len()).is_ok() || buffer.dma_address(0).is_ok() {
            return Err(EIO);
        }
        if format.fourcc == COMPRESSED {
            buffer.set_bytes_used(0, ids::COMPRESSED_LENGTH)?;
        }
        Ok(())
    }

    fn interrupt(&self) {
        let mut stream = self.stream.lock();
        let (Some(format), Some(mut buffer)) = (stream.format, stream.waiting.pop_front()) else {
            return;
        };
        let sequence = stream.sequence;
        stream.sequence += 1;
        match self.conduct() {
            ids::COMPLETE | ids::REFUSE if self.fill(&mut buffer, &format).is_ok() => {
                buffer.complete(sequence, Instant::now());
            }
            ids::DROP => drop(buffer),
            ids::FORGET => core::mem::forget(buffer),
            ids::HOARD => stream.hoarded = Some(buffer),
            ids::FAIL => buffer.fail(sequence, Instant::now()),
            _ => dev_err!(self.device.0, "BUG: cannot fill a buffer\n"),
        }
    }
}

impl Driver for Card<'_> {
    fn adjust_format(&self, format: &mut Format, _wish: &Format) -> Result {
        if self.stream.lock().input == ids::UNREADABLE_INPUT {
            return Err(EIO);
        }
        if format.fourcc != COMPRESSED {
            for plane in format.planes_mut() {
                let lines = plane.size / plane.bytes_per_line;
                plane.bytes_per_line = plane.bytes_per_line.next_multiple_of(ids::ALIGNMENT);
                plane.size = plane.bytes_per_line * lines;
            }
        }
        Ok(())
    }

    fn set_input(&self, input: u32) -> Result {
        self.stream.lock().input = input;
        Ok(())
    }

    fn has_signal(&self) -> bool {
        self.stream.lock().input == 0 || !module_parameters::awkward.value()
    }

    fn start(&self, format: &Format) -> Result {
        if self.conduct() == ids::REFUSE {
            return Err(EIO);
        }
        let mut stream = self.stream.lock();
        if let Some(mut stale) = stream.hoarded.take() {
            if stale.write(0, 0, &[1]) != Err(ENODEV) {
                return Err(EIO);
            }
            stale.complete(u32::MAX, Instant::now());
        }
        (stream.format, stream.sequence) = (Some(*format), 0);
        drop(stream);
        *self.timer.lock() = Some(self.ticker.clone().start(TICK));
        Ok(())
    }

    fn queue(&self, mut buffer: Buffer) {
        // The buffer remembers a failure.
        let _ = buffer.apply_controls();
        self.stream.lock().waiting.push_back(buffer);
    }

    /// The waiting buffers are left for the queue to take back.
    fn stop(&self) {
        *self.timer.lock() = None;
        self.stopped.complete_all();
        if module_parameters::dma.value() {
            dev_info!(self.device.0, "DMA stopped\n");
        }
    }
}

#[pin_data]
struct Ticker {
    card: Lease<AnyCard>,
    #[pin]
    timer: HrTimer<Self>,
}

// This mode expires in a hard interrupt too, but as a handler that PREEMPT_RT would move to a thread.
impl_has_hr_timer! {
    impl HasHrTimer<Self> for Ticker {
        mode: RelativeMode<Monotonic>, field: self.timer
    }
}

impl HrTimerCallback for Ticker {
    type Pointer<'a> = Arc<Self>;

    fn run(
        this: ArcBorrow<'_, Self>,
        mut timer: HrTimerCallbackContext<'_, Self>,
    ) -> HrTimerRestart {
        timer.forward_now(TICK);
        match this.card.with(|card| card.interrupt()) {
            Ok(()) => HrTimerRestart::Restart,
            Err(_) => HrTimerRestart::NoRestart,
        }
    }
}

fn formats() -> Result<Formats> {
    let size = |width, height| Size { width, height };
    let interval = |numerator| Interval {
        numerator,
        denominator: 100,
    };
    let sizes = Sizes::Stepwise {
        min: size(16, 16),
        max: match module_parameters::dma.value() {
            true => size(4096, 2048),
            false => size(96, 48),
        },
        step: size(16, 8),
    };
    let range = Intervals::Stepwise {
        min: interval(1),
        max: interval(9),
        step: interval(2),
    };
    let mut formats = Formats::multi_planar();
    formats.add(Encoding::new(Fourcc::new(b"NM12")), sizes, range)?;
    for size in [size(64, 48), size(32, 24)].map(Sizes::Discrete) {
        formats.add(
            Encoding::new(COMPRESSED).compressed(),
            size,
            Intervals::Discrete(&[interval(4)]),
        )?;
    }
    Ok(formats)
}

/// In the awkward order: the resources are dropped first.
type Binding<'bound> = Option<(Resources<'bound, AnyCard>, Registration)>;

struct Managed;

impl Drop for Managed {
    fn drop(&mut self) {
        pr_info!("managed resource dropped\n");
    }
}

/// The node goes below `parent`.
fn probe<'a, D: AsBusDevice<Bound>>(device: &'a D, parent: &Device<Bound>) -> Result<Binding<'a>> {
    let resources = Resources::<AnyCard>::new::<LocalModule, _>(device, |device, this| {
        Card::new(device.as_ref(), this)
    })?;
    devres::register(device.as_ref(), Managed, GFP_KERNEL)?;
    let memory = match module_parameters::dma.value() {
        true => resources.dma_memory(),
        false => Memory::vmalloc(),
    };
    let card = resources.lease();
    let node = Node::new::<LocalModule>(parent, c"Test Hardware");
    let mut node = card.with(|card| node.controls(&card.settings).events(&card.events))?;
    if module_parameters::per_file.value() {
        let card = card.clone();
        node = node.controls_per_file(move || Ok(Handler::new(Settings(card.clone()))?));
    }
    let node = node
        .driver(formats()?, memory, card)
        .inputs(&[c"Composite", c"S-Video", c"Unreadable"][..input_count()])
        .requests()
        .register()?;
    if module_parameters::leak.value() {
        core::mem::forget((resources, node));
        return Ok(None);
    }
    Ok(Some((resources, node)))
}

fn input_count() -> usize {
    2 + usize::from(module_parameters::awkward.value())
}
