// SPDX-License-Identifier: GPL-2.0

//! What `v4l2/` does for an application, with vectors for its memory.

use std::{
    cell::RefCell,
    sync::{Arc, Mutex},
};

use kernel::prelude::*;

use crate::{
    ctrl_handler::{
        ops::{self, Batch, Item, Mode, Payloads},
        AnyHandler, FileId, RequestValues, Subscriber,
    },
    sys::event::Inbox,
};

pub(crate) const FILE: FileId = FileId(1);
pub(crate) const SET: Option<Mode> = Some(Mode::Set(FILE));

/// The arguments of an extended call. A payload's address is its position in `memory`.
#[derive(Default)]
pub(crate) struct Call {
    pub(crate) which: u32,
    pub(crate) error_index: u32,
    pub(crate) items: Vec<Item>,
    pub(crate) memory: Memory,
}

#[derive(Default)]
pub(crate) struct Memory(pub(crate) RefCell<Vec<Vec<u8>>>);

impl Memory {
    fn access(&self, item: &Item, size: usize, work: impl FnOnce(&mut [u8]) -> Result) -> Result {
        let mut buffers = self.0.borrow_mut();
        let buffer = buffers
            .get_mut(usize::from_ne_bytes(item.value))
            .ok_or(EFAULT)?;
        work(buffer.get_mut(..size).ok_or(EFAULT)?)
    }
}

impl Payloads for &Memory {
    fn read(self, item: &Item, bytes: &mut [u8]) -> Result {
        self.access(item, bytes.len(), |buffer| {
            bytes.copy_from_slice(buffer);
            Ok(())
        })
    }

    fn write(self, item: &Item, bytes: &[u8]) -> Result {
        self.access(item, bytes.len(), |buffer| {
            buffer.copy_from_slice(bytes);
            Ok(())
        })
    }

    fn confirm(self, item: &Item, bytes: &[u8]) -> Result {
        self.access(item, bytes.len(), |buffer| {
            let ((last, known), (place, there)) =
                bytes.split_last().zip(buffer.split_last_mut()).unwrap();
            assert_eq!(known, there);
            *place = *last;
            Ok(())
        })
    }
}

impl Call {
    pub(crate) fn number(mut self, id: u32, value: i64) -> Self {
        self.items.push(Item {
            id,
            size: 0,
            reserved: 0,
            value: value.to_ne_bytes(),
        });
        self
    }

    pub(crate) fn payload(mut self, id: u32, bytes: &[u8]) -> Self {
        let buffers = self.memory.0.get_mut();
        let value = buffers.len().to_ne_bytes();
        buffers.push(bytes.to_vec());
        self.items.push(Item {
            id,
            size: bytes.len() as u32,
            reserved: 0,
            value,
        });
        self
    }

    /// Reads if there is no `mode`.
    pub(crate) fn run(
        &mut self,
        handler: &AnyHandler,
        mode: Option<Mode>,
        request: Option<&RequestValues>,
    ) -> Result {
        let mut batch = Batch {
            which: self.which,
            error_index: 0,
            items: &mut self.items,
            payloads: &self.memory,
        };
        let outcome = batch.run(handler, request, mode);
        self.error_index = batch.error_index;
        outcome
    }
}

/// The ID and the changes of each event so far, and the ID and the key of each subscription.
#[derive(Default)]
pub(crate) struct Events(pub(crate) Mutex<Vec<(u32, u32)>>, Mutex<Vec<(u32, usize)>>);

impl Events {
    pub(crate) fn subscribe(
        self: &Arc<Self>,
        handler: &AnyHandler,
        id: u32,
        initial: bool,
    ) -> Result {
        let subscriber = Subscriber {
            feedback: true,
            send_initial: initial,
            inbox: Inbox(self.clone()),
        };
        let mut live = self.1.lock().unwrap();
        let key = live.iter().map(|(_, key)| key + 1).max().unwrap_or(0);
        ops::subscribe(handler, id, key, subscriber).map(|()| live.push((id, key)))
    }

    /// Ends the oldest subscription to `id`, if there is one.
    pub(crate) fn unsubscribe(&self, handler: &AnyHandler, id: u32) {
        let mut live = self.1.lock().unwrap();
        if let Some(position) = live.iter().position(|(other, _)| *other == id) {
            ops::unsubscribe(handler, id, live.remove(position).1);
        }
    }
}
