// SPDX-License-Identifier: GPL-2.0

//! `rust_vctrls`, and through it the control model as an application sees it.

mod callbacks;
mod faults;
mod flags;
mod loading;
mod types;

use guest_tests::{control_named, Loaded, Values};
use v4l2_sys::{FromBytes, Immutable, IntoBytes, QueryExtCtrl, Result, Which};

/// The module, freshly loaded, with its controls addressed by name.
struct Vctrls {
    device: Loaded,
}

impl Vctrls {
    fn load(parameters: &[&str]) -> Self {
        Self {
            device: Loaded::new("rust_vctrls", parameters),
        }
    }

    fn path(&self) -> &str {
        &self.device.nodes[0]
    }

    #[track_caller]
    fn query(&self, name: &str) -> QueryExtCtrl {
        control_named(&self.device, name)
    }

    #[track_caller]
    fn id(&self, name: &str) -> u32 {
        self.query(name).id
    }

    #[track_caller]
    fn has_flag(&self, name: &str, flag: u32) -> bool {
        self.query(name).flags & flag != 0
    }

    #[track_caller]
    fn get(&self, name: &str) -> Result<i32> {
        self.device.get(self.id(name))
    }

    #[track_caller]
    fn set(&self, name: &str, value: i32) -> Result<i32> {
        self.device.set(self.id(name), value)
    }

    /// Reads a payload as elements of type `T`.
    #[track_caller]
    fn read<T: FromBytes>(&self, which: Which, name: &str) -> Result<Vec<T>> {
        self.device.get_array(which, self.id(name))
    }

    /// Writes a payload, and returns what the driver made of it.
    #[track_caller]
    fn write<T: FromBytes + IntoBytes + Immutable>(
        &self,
        name: &str,
        values: &[T],
    ) -> Result<Vec<T>> {
        self.device.set_array(Which::Current, self.id(name), values)
    }
}
