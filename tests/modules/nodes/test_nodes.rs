// SPDX-License-Identifier: GPL-2.0

//! A driver that treats its nodes in awkward ways, all of them without `unsafe`.

#![forbid(unsafe_code)]

mod ids;

use kernel::{
    faux, new_mutex,
    prelude::*,
    sync::{
        Arc,
        Completion, //
    },
    time::{
        delay::fsleep,
        Delta, //
    },
    types::ForLt,
};
use rust_v4l2_ctrls::{
    controls,
    ctrl::{
        Definition,
        Handler, //
    },
    hardware::Resources,
    video::{
        Buffer, Capture, Driver, Encoding, Format, Formats, Fourcc, Frame, Intervals, Memory,
        Modes, Node, PixelFormat, Registration, Size, Sizes,
    },
};

module! {
    type: TestNodes,
    name: "test_nodes",
    authors: ["rust-v4l2-ctrls contributors"],
    description: "Nodes with awkward lifetimes, for tests",
    license: "GPL",
    params: {
        scenario: u8 {
            default: 0,
            description: "One of the scenarios in ids.rs",
        },
    },
}

struct State {
    released: Arc<Completion>,
    node: Option<Registration>,
    parent: Option<faux::Registration>,
}

impl State {
    fn handler(released: &Arc<Completion>) -> Result<Handler<Self>> {
        Ok(Handler::new(Self {
            released: released.clone(),
            node: None,
            parent: None,
        })?)
    }
}

const fn byte(id: u32, name: &'static str) -> Definition<'static, i32> {
    Definition::<i32>::new(id, name).range(0, 255)
}

controls! {
    impl State {
        const LEVEL: i32 = byte(ids::LEVEL, "Level");
        const DROP: i32 = byte(ids::DROP, "Drop"), set: |state, _| {
            state.node = None;
            Ok(())
        };
        const HOLD: i32 = byte(ids::HOLD, "Hold"), set: |state, _| {
            // v4l2-compliance sets every control, so its tests set `RELEASE` first.
            state.released.wait_for_completion();
            Ok(())
        };
        const RELEASE: i32 = byte(ids::RELEASE, "Release"), set: |state, _| {
            state.released.complete_all();
            Ok(())
        };
    }
}

/// Locks the handler in every call, as the driver of a sensor does.
struct Picture(Arc<Handler<State>>);

impl Capture for Picture {
    fn set_interval(&mut self, _interval: Delta) -> Result {
        self.0.lock(|_| Ok(()))
    }

    fn start(&mut self, _format: &Format) -> Result {
        self.0.lock(|_| Ok(()))
    }

    fn fill(&mut self, frame: &mut Frame<'_>) -> Result {
        let level = self.0.lock(|state| state.get(State::LEVEL));
        if module_parameters::scenario.value() == ids::SLOW {
            fsleep(Delta::from_millis(100));
        }
        frame.write_lines(.., &[level.try_into()?]);
        Ok(())
    }

    fn stop(&mut self) {
        self.0.lock(|_| ());
    }
}

fn describe(
    parent: &faux::Registration,
    released: &Arc<Completion>,
) -> Result<(Node, Arc<Handler<State>>)> {
    let handler = Arc::new(State::handler(released)?, GFP_KERNEL)?;
    let modes = Modes::new(&[PixelFormat::Yuyv], &[(64, 48)], &[30, 15]);
    let node = Node::new::<TestNodes>(parent.as_ref().as_ref(), c"Test Node")
        .controls(&handler)
        .capture(modes, Picture(handler.clone()));
    Ok((node, handler))
}

struct Idle {
    _parent: Option<faux::Registration>,
}

impl Driver for Idle {
    fn start(&self, _format: &Format) -> Result {
        Ok(())
    }

    fn queue(&self, _buffer: Buffer) {}

    fn stop(&self) {}
}

fn register_idle(node: Node, _parent: Option<faux::Registration>) -> Result<Registration> {
    let (width, height) = (16, 16);
    let mut formats = Formats::new();
    formats.add(
        Encoding::new(Fourcc::new(b"GREY")),
        Sizes::Discrete(Size { width, height }),
        Intervals::Discrete(&[]),
    )?;
    node.driver(formats, Memory::vmalloc(), Idle { _parent })
        .register()
}

fn register_until_opened(node: Node, released: Arc<Completion>) -> Result {
    let slot = Arc::pin_init(new_mutex!(None), GFP_KERNEL)?;
    let own = slot.clone();
    let open = move || {
        let registration: Option<Registration> = own.lock().take();
        drop(registration);
        State::handler(&released)
    };
    let registration = register_idle(node.controls_per_file(open), None)?;
    *slot.lock() = Some(registration);
    Ok(())
}

#[derive(Default)]
struct TestNodes {
    nodes: KVec<Registration>,
    parents: KVec<faux::Registration>,
}

impl kernel::Module for TestNodes {
    fn init(_module: &'static ThisModule) -> Result<Self> {
        let released = Arc::pin_init(Completion::new(), GFP_KERNEL)?;
        let parent = faux::Registration::new(c"test_nodes_with_a_long_name.0", None)?;
        let (node, handler) = describe(&parent, &released)?;
        let node = node.requests();
        let mut this = Self::default();

        match module_parameters::scenario.value() {
            ids::IN_STATE => {
                let node = node.register()?;
                handler.lock(|state| (state.node, state.parent) = (Some(node), Some(parent)));
                return Ok(this);
            }
            ids::FORGOTTEN => core::mem::forget(node.register()?),
            ids::SLOW => this.nodes.push(node.register()?, GFP_KERNEL)?,
            ids::DROPPED_IN_OPEN => register_until_opened(node, released)?,
            ids::OWN_PARENT => {
                let resources =
                    Resources::<ForLt!(())>::new::<Self, _>(parent.as_ref(), |_, _| {
                        Ok(KBox::pin((), GFP_KERNEL)?)
                    })?;
                core::mem::forget(resources);
                let node = register_idle(node, Some(parent))?;
                this.nodes.push(node, GFP_KERNEL)?;
                return Ok(this);
            }
            ids::FAILING_INIT => {
                let _node = node.register()?;
                fsleep(Delta::from_secs(1));
                return Err(EIO);
            }
            ids::ORPHAN => {
                drop(parent);
                return node.register().map(|_| this);
            }
            ids::SIBLINGS => {
                let second = describe(&parent, &released)?.0.requests();
                for node in [node, second, describe(&parent, &released)?.0] {
                    this.nodes.push(node.register()?, GFP_KERNEL)?;
                }
            }
            ids::LONG_NAMES => {
                let other = faux::Registration::new(c"test_nodes_with_a_long_name.1", None)?;
                for node in [node, describe(&other, &released)?.0.requests()] {
                    this.nodes.push(node.register()?, GFP_KERNEL)?;
                }
                this.parents.push(other, GFP_KERNEL)?;
            }
            _ => return Err(EINVAL),
        }
        this.parents.push(parent, GFP_KERNEL)?;
        Ok(this)
    }
}
