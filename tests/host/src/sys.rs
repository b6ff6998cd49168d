// SPDX-License-Identifier: GPL-2.0

//! What `ctrl_handler/` takes from `sys/`: the files that need no kernel, and stand-ins.

#[path = "../../../sys/discriminant.rs"]
pub(crate) mod discriminant;
#[path = "../../../sys/division.rs"]
pub(crate) mod division;
#[path = "../../../sys/uapi.rs"]
pub(crate) mod uapi;

pub(crate) mod word {
    use std::sync::Mutex;

    pub(crate) struct Word<T>(Mutex<T>);

    impl<T: Copy> Word<T> {
        pub(crate) fn new(value: T) -> Self {
            Self(Mutex::new(value))
        }

        pub(crate) fn load(&self) -> T {
            *self.0.lock().unwrap()
        }

        pub(crate) fn store(&self, value: T) {
            *self.0.lock().unwrap() = value;
        }
    }

    /// The mutexes order the loads.
    pub(crate) fn order_loads() {}
}
