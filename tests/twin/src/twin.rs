// SPDX-License-Identifier: GPL-2.0

//! Driving one of the two modules.

use std::{
    fs::{self, File},
    os::fd::{AsFd, AsRawFd},
    path::{Path, PathBuf},
    process,
    sync::atomic::{AtomicU32, Ordering},
    time::Duration,
};

use guest_tests::Module;
use v4l2_sys::*;

use crate::{
    protocol::{self, mode, Header, Op, Record, Rule, Script, Standard, MAX_RECORDS},
    table::{padded, NodeKind, Table},
};

/// A control framework.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Framework {
    /// The kernel's own.
    C,
    /// This project's.
    Rust,
}

impl Framework {
    fn module(self) -> &'static str {
        match self {
            Self::C => "c_twin",
            Self::Rust => "rust_twin",
        }
    }

    fn open(self) -> Result<File> {
        Ok(File::open(Path::new("/dev").join(self.module()))?)
    }
}

/// Loads both modules for as long as the result lives.
pub fn load_modules() -> [Module; 2] {
    [Framework::C, Framework::Rust].map(|framework| Module::load(framework.module(), &[]))
}

/// Sends a command that writes nothing outside `argument`.
fn send<T: FromBytes + IntoBytes + ?Sized>(file: &File, command: u32, argument: &mut T) -> Result {
    // SAFETY: Each caller passes the type that `protocol` gives for the command.
    unsafe { ioctl(file.as_fd(), command, argument.as_mut_bytes().as_mut_ptr()) }
}

/// The standard controls that `framework` knows, by ascending ID.
pub fn standards(framework: Framework) -> Result<Vec<Standard>> {
    let file = framework.open()?;
    let (mut all, mut standard) = (Vec::new(), Standard::default());
    loop {
        match send(&file, protocol::NEXT_STANDARD, &mut standard) {
            Ok(()) => all.push(standard),
            Err(ENOENT) => return Ok(all),
            Err(error) => return Err(error),
        }
    }
}

/// A table, built on one framework. Close the node's requests before dropping it.
pub struct Twin {
    file: File,
    name: String,
    build_time: Duration,
    room_for_log: Vec<Record>,
}

impl Twin {
    /// Builds `table`.
    pub fn build(framework: Framework, table: &Table) -> Result<Self> {
        static BUILT: AtomicU32 = AtomicU32::new(0);
        let name = format!(
            "twin-{}-{}",
            process::id(),
            BUILT.fetch_add(1, Ordering::Relaxed)
        );
        let header = Header {
            build_ns: 0,
            controls: table.controls.len() as u32,
            data_size: table.data.len() as u32,
            copies: table.copies,
            logging: table.logging.into(),
            subdevice: (table.node != NodeKind::Video).into(),
            read_only: (table.node == NodeKind::ReadOnlySubdevice).into(),
            name: padded(if table.without_node { "" } else { &name }),
        };
        let mut message = [header.as_bytes(), table.controls.as_bytes(), &table.data].concat();
        let file = framework.open()?;
        if table.owns_buffers && framework == Framework::Rust {
            send(&file, protocol::OWN_BUFFERS, &mut ())?;
        }
        send(&file, protocol::BUILD, &mut message[..])?;
        let (header, _) = Header::read_from_prefix(&message).map_err(|_| EINVAL)?;
        let build_time = Duration::from_nanos(header.build_ns);
        Ok(Self {
            file,
            name,
            build_time,
            room_for_log: Vec::new(),
        })
    }

    /// The name of the device, with which `VIDIOC_LOG_STATUS` starts its lines.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The path of the node. A video node has a media node, and does buffers as soon as it gets them.
    pub fn node(&self) -> Result<PathBuf> {
        let nodes = format!("/sys/bus/faux/devices/{}/video4linux", self.name);
        let node = fs::read_dir(nodes)?.next().ok_or(ENOENT)??;
        Ok(Path::new("/dev").join(node.file_name()))
    }

    /// How long the kernel took to build the handlers, without the node and the copies.
    pub fn build_time(&self) -> Duration {
        self.build_time
    }

    /// Does what a driver might.
    pub fn perform(&self, mut op: Op) -> Result {
        send(&self.file, protocol::PERFORM, &mut op)
    }

    /// Replaces what the callbacks do.
    pub fn set_rules(&self, rules: &[Rule]) -> Result {
        self.set_script(mode::NORMAL, rules)
    }

    pub(crate) fn set_script(&self, mode: u32, rules: &[Rule]) -> Result {
        let mut script = Script {
            mode,
            count: rules.len() as u32,
            ..Script::default()
        };
        script
            .rules
            .get_mut(..rules.len())
            .ok_or(E2BIG)?
            .copy_from_slice(rules);
        send(&self.file, protocol::SCRIPT, &mut script)
    }

    /// Returns the records since the last call.
    pub fn take_log(&mut self) -> Result<Vec<Record>> {
        self.room_for_log.resize(MAX_RECORDS, Record::default());
        let room = self.room_for_log.as_mut_ptr();
        // SAFETY: The command writes at most `MAX_RECORDS` records, of which any bytes are valid.
        let count = unsafe { libc::ioctl(self.file.as_raw_fd(), protocol::TAKE_LOG as _, room) };
        let count = usize::try_from(count).map_err(|_| Errno::last())?;
        Ok(self.room_for_log[..count].to_vec())
    }

    /// Unregisters the node, whose files may be open.
    pub fn remove_node(&self) -> Result {
        send(&self.file, protocol::REMOVE, &mut ())
    }
}
