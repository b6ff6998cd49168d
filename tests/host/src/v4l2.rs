// SPDX-License-Identifier: GPL-2.0

//! What `ctrl_handler/` takes from `v4l2/`: the files that need no kernel, and stand-ins.

#[path = "../../../v4l2/discriminant.rs"]
pub(crate) mod discriminant;
#[path = "../../../v4l2/uapi.rs"]
pub(crate) mod uapi;

pub(crate) mod event_record {
    pub(crate) struct EventRecord;

    impl EventRecord {
        pub(crate) fn with(_: &crate::ctrl_handler::Event, send: impl FnOnce(&Self)) {
            send(&Self);
        }
    }
}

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
