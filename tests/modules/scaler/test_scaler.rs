// SPDX-License-Identifier: GPL-2.0

//! A scaler whose jobs are done, or mistreated, in a hard interrupt.

#![forbid(unsafe_code)]

mod ids;

use kernel::{
    device::Core,
    impl_has_hr_timer, new_mutex, new_spinlock_irq, platform,
    prelude::*,
    sync::{
        Arc,
        ArcBorrow,
        Mutex,
        SpinLockIrq, //
    },
    time::{
        hrtimer::{
            ArcHrTimerHandle, HrTimer, HrTimerCallback, HrTimerCallbackContext, HrTimerPointer,
            HrTimerRestart, RelativeMode,
        },
        Delta, Monotonic,
    },
    types::ForLt,
};
use rust_v4l2_ctrls::{
    controls,
    ctrl::{
        Definition,
        Flags,
        Handler, //
    },
    hardware::{
        Lease,
        Resources, //
    },
    m2m::{
        Context,
        Driver,
        Job,
        Kind,
        Node, //
    },
    video::{Encoding, Format, Formats, Fourcc, Intervals, Memory, Registration, Size, Sizes},
};

kernel::module_platform_driver! {
    type: TestScaler,
    name: "test_scaler",
    authors: ["rust-v4l2-ctrls contributors"],
    description: "Interrupt-driven scaler, for tests",
    license: "GPL",
    params: {
        awkward: bool {
            default: false,
            description: "Obey the controls that break v4l2-compliance",
        },
        multi_planar: bool {
            default: false,
            description: "Scale NV12M, and not GREY",
        },
        decoder: bool {
            default: false,
            description: "Register as a decoder, to have reference frames",
        },
        strict: bool {
            default: false,
            description: "Require requests, and write only 16x16 or 40x40",
        },
        timeout_ms: u16 {
            default: 60000,
            description: "How long a job may last",
        },
    },
}

const TICK: Delta = Delta::from_millis(1);
const WIDEST: u32 = 64;

type AnyCard = ForLt!(Card);

struct Settings(Lease<AnyCard>);

const fn byte(id: u32, name: &'static str) -> Definition<'static, i32> {
    Definition::<i32>::new(id, name).range(0, 255)
}

controls! {
    impl Settings {
        const OFFSET: i32 = byte(ids::OFFSET, "Offset");
        const CONDUCT: i32 = byte(ids::CONDUCT, "Conduct");
        const STALL: i32 = byte(ids::STALL, "Stall"), set: |settings, value| {
            let stalls = value == 1 && module_parameters::awkward.value();
            settings.0.with(|card| card.registers.lock().is_stalled = stalls)
        };
        const BEGUN: i32 = byte(ids::BEGUN, "Begun").flags(Flags::VOLATILE.union(Flags::READ_ONLY)),
            volatile: |settings| {
                let begun = settings.0.with(|card| card.registers.lock().begun)?;
                settings.set(Self::BEGUN, begun.into())
            };
    }
}

/// What the hardware is told of a job.
struct Task {
    job: Job,
    from: Format,
    to: Format,
    offset: u8,
    conduct: i32,
}

#[derive(Default)]
struct Registers {
    task: Option<Task>,
    hoarded: Option<Job>,
    is_stalled: bool,
    begun: u8,
}

#[pin_data]
struct Card {
    ticker: Arc<Ticker>,
    #[pin]
    timer: Mutex<Option<ArcHrTimerHandle<Ticker>>>,
    #[pin]
    registers: SpinLockIrq<Registers>,
}

impl Task {
    /// Takes the nearest sample, and treats each plane as a grey picture.
    fn scale(&self) -> Result {
        let input = match self.conduct {
            ids::REFER => self.job.reference(0).ok_or(ENOENT)?,
            _ => self.job.source(),
        };
        let planes = Iterator::zip(self.from.planes().iter(), self.to.planes());
        for (plane, (from, to)) in planes.enumerate() {
            let [(width, height), (new_width, new_height)] = [from, to].map(|plane| {
                let width = plane.bytes_per_line as usize;
                (width, plane.size as usize / width)
            });
            let mut line = [0u8; WIDEST as usize];
            for y in 0..new_height {
                input.read(plane, y * height / new_height * width, &mut line[..width])?;
                let scaled: [u8; WIDEST as usize] = core::array::from_fn(|x| {
                    line[x % new_width * width / new_width].wrapping_add(self.offset)
                });
                let target = self.job.target();
                target.write(plane, y * new_width, &scaled[..new_width])?;
            }
        }
        let (target, end) = (self.job.target(), self.job.target().size(0)?);
        let is_guarded = target.write(0, end, &[0]) == Err(ENOSPC)
            && input.read(0, input.size(0)?, &mut [0]) == Err(ENOSPC)
            && input.size(self.from.planes().len()) == Err(EINVAL)
            && input.dma_address(0) == Err(EINVAL);
        is_guarded.then_some(()).ok_or(EIO)
    }
}

impl Card {
    fn new(this: Lease<AnyCard>) -> Result<Pin<KBox<Self>>> {
        let ticker = pin_init!(Ticker { card: this, timer <- HrTimer::new() });
        let card = try_pin_init!(Self {
            ticker: Arc::pin_init(ticker, GFP_KERNEL)?,
            timer <- new_mutex!(None),
            registers <- new_spinlock_irq!(Registers::default()),
        });
        KBox::pin_init(card, GFP_KERNEL)
    }

    fn interrupt(&self) -> HrTimerRestart {
        let mut registers = self.registers.lock();
        if registers.is_stalled {
            return HrTimerRestart::Restart;
        }
        let Some(task) = registers.task.take() else {
            return HrTimerRestart::NoRestart;
        };
        if let Some(stale) = registers.hoarded.take() {
            if stale.target().write(0, 0, &[1]) != Err(ENODEV) {
                pr_err!("BUG: an aborted job still reaches its buffer\n");
            }
            stale.fail();
        }
        match task.conduct {
            ids::FINISH | ids::REFER if task.scale().is_ok() => task.job.finish(),
            ids::DROP => drop(task),
            ids::FORGET => core::mem::forget(task),
            ids::HOARD => registers.hoarded = Some(task.job),
            ids::FAIL | ids::FINISH | ids::REFER => task.job.fail(),
            _ => task.job.finish(),
        }
        HrTimerRestart::NoRestart
    }
}

impl Driver for Card {
    type State = Settings;

    fn open(&self) -> Result<Handler<Settings>> {
        Ok(Handler::new(Settings(self.ticker.card.clone()))?)
    }

    fn run(&self, context: &Context<'_, Settings>, job: Job) {
        let task = Task {
            job,
            from: *context.output,
            to: *context.capture,
            offset: context.controls.get(Settings::OFFSET) as u8,
            conduct: match module_parameters::awkward.value() {
                true => context.controls.get(Settings::CONDUCT),
                false => ids::FINISH,
            },
        };
        let mut timer = self.timer.lock();
        *timer = None;
        let mut registers = self.registers.lock();
        registers.begun = registers.begun.wrapping_add(1);
        if registers.task.replace(task).is_some() {
            pr_err!("BUG: two jobs at once\n");
        }
        drop(registers);
        *timer = Some(self.ticker.clone().start(TICK));
    }

    fn abort(&self) {
        *self.timer.lock() = None;
        // On a slow host, the job's fate may still be open.
        let task = self.registers.lock().task.take();
        drop(task);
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
        let restart = this.card.with(|card| card.interrupt());
        restart.unwrap_or(HrTimerRestart::NoRestart)
    }
}

const fn size(width: u32, height: u32) -> Size {
    Size { width, height }
}

const MANY_SIZES: &[Sizes] = &[Sizes::Stepwise {
    min: size(8, 8),
    max: size(WIDEST, 48),
    step: size(8, 8),
}];
const TWO_SIZES: &[Sizes] = &[Sizes::Discrete(size(16, 16)), Sizes::Discrete(size(40, 40))];

fn formats(sizes: &[Sizes]) -> Result<Formats> {
    let (mut formats, fourcc) = match module_parameters::multi_planar.value() {
        true => (Formats::multi_planar(), b"NM12"),
        false => (Formats::new(), b"GREY"),
    };
    for &sizes in sizes {
        let encoding = Encoding::new(Fourcc::new(fourcc));
        formats.add(encoding, sizes, Intervals::Discrete(&[]))?;
    }
    Ok(formats)
}

struct TestScaler;

impl platform::Driver for TestScaler {
    type IdInfo = ();
    /// In the awkward order: the resources are dropped first.
    type Data<'bound> = (Resources<'bound, AnyCard>, Registration);

    fn probe<'bound>(
        device: &'bound platform::Device<Core<'_>>,
        _info: Option<&'bound ()>,
    ) -> impl PinInit<Self::Data<'bound>, Error> + 'bound {
        let resources =
            Resources::<AnyCard>::new::<LocalModule, _>(&**device, |_, this| Card::new(this))?;
        let kind = match module_parameters::decoder.value() {
            true => Kind::StatelessDecoder,
            false => Kind::Scaler,
        };
        let timeout = Delta::from_millis(module_parameters::timeout_ms.value().into());
        let node = Node::new::<LocalModule>(device.as_ref(), c"Test Scaler", kind);
        let (node, capture) = match module_parameters::strict.value() {
            true => (node.require_requests(), formats(TWO_SIZES)?),
            false => (node.requests(), formats(MANY_SIZES)?),
        };
        let (output, memory) = (formats(MANY_SIZES)?, Memory::vmalloc());
        let node = node
            .timeout(timeout)
            .register(output, capture, memory, resources.lease())?;
        Ok((resources, node))
    }
}
