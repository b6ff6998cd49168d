// SPDX-License-Identifier: GPL-2.0

//! What `ctrl_handler/` takes from `sys/`: the files that need no kernel, and stand-ins.

#[path = "../../../sys/discriminant.rs"]
pub(crate) mod discriminant;
// Only `v4l2/` needs quotients.
#[allow(dead_code)]
#[path = "../../../sys/division.rs"]
pub(crate) mod division;
#[path = "../../../sys/uapi.rs"]
pub(crate) mod uapi;

#[allow(dead_code)]
#[path = "../../../sys/room.rs"]
pub(crate) mod room;

pub(crate) mod bug {
    use kernel::prelude::*;

    pub(crate) trait OrWarn<T> {
        fn or_warn(self) -> Result<T>;
    }

    impl<T> OrWarn<T> for Option<T> {
        #[track_caller]
        fn or_warn(self) -> Result<T> {
            Ok(self.expect("an invariant is broken"))
        }
    }
}

pub(crate) mod event {
    use std::sync::Arc;

    use crate::caller::{Events, FILE};

    #[allow(dead_code)]
    pub(crate) struct Event {
        pub(crate) id: u32,
        pub(crate) changes: u32,
        pub(crate) type_code: u32,
        pub(crate) flags: u32,
        pub(crate) value: [u8; 8],
        pub(crate) range: [i32; 4],
    }

    impl Event {
        pub(crate) fn send<'a>(&self, inboxes: impl Iterator<Item = &'a Inbox>) {
            for Inbox(events) in inboxes {
                events.0.lock().unwrap().push((self.id, self.changes));
            }
        }
    }

    pub(crate) type Ballast = std::mem::MaybeUninit<()>;

    pub(crate) struct Inbox(pub(crate) Arc<Events>);

    impl Inbox {
        pub(crate) fn address(&self) -> usize {
            FILE.0
        }
    }
}

/// No signal ever arrives.
pub(crate) mod lock {
    use kernel::{
        prelude::*,
        sync::{Mutex, MutexGuard},
    };

    pub(crate) fn lock_interruptible<T: ?Sized>(mutex: &Mutex<T>) -> Result<MutexGuard<'_, T>> {
        Ok(mutex.lock())
    }

    pub(crate) use lock_interruptible as lock_killable;
}

pub(crate) mod spare {
    pub(crate) struct Spare<T>(std::sync::Mutex<Option<T>>);

    impl<T> Default for Spare<T> {
        fn default() -> Self {
            Self(None.into())
        }
    }

    impl<T> Spare<T> {
        pub(crate) fn replace(&self, new: Option<T>) -> Option<T> {
            std::mem::replace(&mut self.0.lock().unwrap(), new)
        }
    }
}

pub(crate) mod word {
    use std::sync::Mutex;

    #[derive(Default)]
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

    /// The mutexes order loads and stores.
    pub(crate) fn order_loads() {}
    pub(crate) fn order_stores() {}
}
