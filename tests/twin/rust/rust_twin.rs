// SPDX-License-Identifier: GPL-2.0

//! The counterpart of the C twin: builds any table of controls through the public API.

#![forbid(unsafe_code)]

mod callbacks;
mod definition;
mod handlers;
#[path = "../protocol.rs"]
#[allow(dead_code, unreachable_pub)]
mod protocol;
mod table;

use kernel::{
    faux,
    fs::File,
    miscdevice::{MiscDevice, MiscDeviceOptions, MiscDeviceRegistration},
    prelude::*,
    sync::{new_mutex, Mutex},
    time::{Instant, Monotonic},
    uaccess::{UserSlice, UserSliceReader},
};
use rust_v4l2_ctrls::{
    cid,
    subdev::{self, Access, Function, Subdevice},
    video::{
        self, Buffer, Capture, Driver, Encoding, Format, Formats, Fourcc, Frame, Intervals, Memory,
        Modes, PixelFormat, Size, Sizes,
    },
};

use handlers::Handlers;
use protocol::{Script, Standard};
use table::Table;

module! {
    type: TwinModule,
    name: "rust_twin",
    authors: ["rust-v4l2-ctrls contributors"],
    description: "Test only: any table of controls on the Rust control framework",
    license: "GPL",
}

#[pin_data]
struct TwinModule {
    #[pin]
    _device: MiscDeviceRegistration<Twin>,
}

impl kernel::InPlaceModule for TwinModule {
    fn init(_module: &'static ThisModule) -> impl PinInit<Self, Error> {
        let options = MiscDeviceOptions { name: c"rust_twin" };
        try_pin_init!(Self { _device <- MiscDeviceRegistration::register(options) })
    }
}

/// Without frame rates a buffer is done as soon as the driver gets it.
const MODES: Modes = Modes::new(&[PixelFormat::Yuyv], &[(16, 16)], &[]);

struct NoPicture;

impl Capture for NoPicture {
    fn fill(&mut self, _frame: &mut Frame<'_>) -> Result {
        Ok(())
    }
}

impl Driver for NoPicture {
    fn start(&self, _format: &Format) -> Result {
        Ok(())
    }

    fn queue(&self, buffer: Buffer) {
        buffer.complete(0, Instant::now());
    }

    fn stop(&self) {}
}

/// The same offer as [`MODES`].
fn formats() -> Result<Formats> {
    let (width, height) = (16, 16);
    let mut formats = Formats::new();
    formats.add(
        Encoding::new(Fourcc::new(b"YUYV")),
        Sizes::Discrete(Size { width, height }),
        Intervals::Discrete(&[]),
    )?;
    Ok(formats)
}

/// What one open file of `/dev/rust_twin` has built.
#[derive(Default)]
struct Twin {
    node: Option<(video::Registration, faux::Registration)>,
    subdevice: Option<(subdev::Registration, faux::Registration)>,
    handlers: Option<Handlers>,
    owns_buffers: bool,
}

fn reader(address: UserPtr) -> UserSliceReader {
    UserSlice::new(address, usize::MAX).reader()
}

fn read<T: FromBytes + IntoBytes>(reader: &mut UserSliceReader) -> Result<T> {
    let mut value = T::new_zeroed();
    reader.read_slice(value.as_mut_bytes())?;
    Ok(value)
}

fn write(address: UserPtr, bytes: &[u8]) -> Result {
    UserSlice::new(address, bytes.len())
        .writer()
        .write_slice(bytes)
}

impl Twin {
    fn build(&mut self, address: UserPtr) -> Result {
        if self.handlers.is_some() {
            return Err(EBUSY);
        }
        let table = Table::read(&mut reader(address))?;
        let start = Instant::<Monotonic>::now();
        let mut handlers = Handlers::new(&table)?;
        let build_ns = start.elapsed().as_nanos();
        handlers.add_copies()?;

        let name = CStr::from_bytes_until_nul(&table.header.name).map_err(|_| EINVAL)?;
        if table.header.subdevice != 0 {
            let parent = faux::Registration::new(name, None)?;
            let access = match table.header.read_only {
                0 => Access::ReadWrite,
                _ => Access::ReadOnly,
            };
            let subdevice =
                Subdevice::new::<TwinModule>(parent.as_ref().as_ref(), Function::Sensor)
                    .name(name)
                    .register_alone(handlers.main(), access)?;
            self.subdevice = Some((subdevice, parent));
        } else if !name.is_empty() {
            let parent = faux::Registration::new(name, None)?;
            let node = video::Node::new::<TwinModule>(parent.as_ref().as_ref(), name);
            let node = match self.owns_buffers {
                true => node.driver(formats()?, Memory::vmalloc(), NoPicture),
                false => node.capture(MODES, NoPicture),
            };
            let node = node.controls(handlers.main()).requests().register()?;
            self.node = Some((node, parent));
        }
        self.handlers = Some(handlers);
        write(address, build_ns.as_bytes())
    }

    fn handlers(&self) -> Result<&Handlers> {
        self.handlers.as_ref().ok_or(ENODEV)
    }

    fn set_script(&self, address: UserPtr) -> Result {
        let mut bytes = KVec::new();
        UserSlice::new(address, size_of::<Script>()).read_all(&mut bytes, GFP_KERNEL)?;
        let script = Script::ref_from_bytes(&bytes).map_err(|_| EINVAL)?;
        let rules = script.rules.get(..script.count as usize);
        let rules = rules.filter(|_| script.mode == protocol::mode::NORMAL);
        self.handlers()?.set_rules(rules.ok_or(EINVAL)?)
    }
}

fn next_standard(address: UserPtr) -> Result {
    let last: Standard = read(&mut reader(address))?;
    let classes = protocol::SWEPT_CLASSES.step_by(1 << 16);
    let id = classes
        .flat_map(|class| class.max(last.id.saturating_add(1))..class | protocol::SWEPT_IDS)
        .find(|&id| cid::find(id).is_some());
    write(address, id.ok_or(ENOENT)?.as_bytes())
}

#[vtable]
impl MiscDevice for Twin {
    type Ptr = Pin<KBox<Mutex<Self>>>;

    fn open(_file: &File, _misc: &MiscDeviceRegistration<Self>) -> Result<Self::Ptr> {
        KBox::pin_init(new_mutex!(Self::default()), GFP_KERNEL)
    }

    fn ioctl(twin: Pin<&Mutex<Self>>, _file: &File, command: u32, arg: usize) -> Result<isize> {
        let address = UserPtr::from_addr(arg);
        let mut twin = twin.lock();
        match command {
            protocol::BUILD => twin.build(address)?,
            protocol::SCRIPT => twin.set_script(address)?,
            protocol::PERFORM => twin.handlers()?.perform(&read(&mut reader(address))?)?,
            protocol::TAKE_LOG => return twin.handlers()?.table().take_log(address),
            protocol::NEXT_STANDARD => next_standard(address)?,
            protocol::REMOVE => (twin.node, twin.subdevice) = (None, None),
            protocol::OWN_BUFFERS => twin.owns_buffers = true,
            _ => return Err(ENOTTY),
        }
        Ok(0)
    }
}
