// SPDX-License-Identifier: GPL-2.0

//! Stand-ins for what `ctrl_handler/` takes from `v4l2/`.

pub(crate) mod event_record {
    pub(crate) struct EventRecord;

    impl EventRecord {
        pub(crate) fn with(_: &crate::ctrl_handler::Event, send: impl FnOnce(&Self)) {
            send(&Self);
        }
    }
}
