// SPDX-License-Identifier: GPL-2.0

//! Control events.

use crate::{
    uapi_structs, Device, Padding64, Result, EVENT_CTRL, POLLPRI, VIDIOC_DQEVENT,
    VIDIOC_SUBSCRIBE_EVENT, VIDIOC_UNSUBSCRIBE_EVENT,
};
use std::time::Duration;

uapi_structs! {
    /// `struct v4l2_event_subscription`
    EventSubscription(32, 32) {
        pub type_: u32,
        pub id: u32,
        pub flags: u32,
        pub reserved: [u32; 5],
    }

    /// `struct v4l2_event_ctrl`, and the rest of the union that holds it.
    EventCtrl(64, 64) {
        pub changes: u32,
        pub type_: u32,
        pub value64: i64,
        pub flags: u32,
        pub minimum: i32,
        pub maximum: i32,
        pub step: i32,
        pub default_value: i32,
        pub rest: [u8; 28],
    }

    /// `struct v4l2_event`, with 64-bit time.
    Event(136, 128) {
        pub type_: u32,
        pub padding: Padding64,
        pub ctrl: EventCtrl,
        pub pending: u32,
        pub sequence: u32,
        /// Seconds and nanoseconds.
        pub timestamp: [i64; 2],
        pub id: u32,
        pub reserved: [u32; 8],
        pub tail_padding: Padding64,
    }
}

impl EventSubscription {
    /// For the events of the control `id`.
    pub fn control(id: u32, flags: u32) -> Self {
        Self {
            type_: EVENT_CTRL,
            id,
            flags,
            reserved: [0; 5],
        }
    }
}

impl EventCtrl {
    /// The value of a 32-bit control.
    pub fn value(&self) -> i32 {
        self.value64 as i32
    }
}

impl Device {
    /// Subscribes to the events of the control `id`.
    pub fn subscribe(&self, id: u32, flags: u32) -> Result {
        let mut subscription = EventSubscription::control(id, flags);
        self.call(VIDIOC_SUBSCRIBE_EVENT, &mut subscription)
    }

    /// Ends a subscription.
    pub fn unsubscribe(&self, id: u32) -> Result {
        let mut subscription = EventSubscription::control(id, 0);
        self.call(VIDIOC_UNSUBSCRIBE_EVENT, &mut subscription)
    }

    /// `VIDIOC_DQEVENT`
    pub fn dequeue_event(&self) -> Result<Event> {
        self.exchange(VIDIOC_DQEVENT, Event::default())
    }

    /// Dequeues all pending events without waiting.
    pub fn events(&self) -> Result<Vec<Event>> {
        let mut events = Vec::new();
        while self.poll(POLLPRI, Duration::ZERO)? & POLLPRI != 0 {
            events.push(self.dequeue_event()?);
        }
        Ok(events)
    }
}
