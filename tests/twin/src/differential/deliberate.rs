// SPDX-License-Identifier: GPL-2.0

//! The documented differences that the sequences run into, each recognised by its exact cause.
//!
//! Each turns C's outcome into the one that Documentation/differences.md promises, which ours must
//! then equal in every byte. Where ours refuses a call that C would carry out, C is only asked about
//! it, so the two stay in step.

use v4l2_sys::*;

use super::{
    arena::Image,
    call::{Block, Call, Extended, Item, Kind, Place},
    pair::Pair,
    side::Outcome,
};
use crate::protocol::mode;

/// A documented difference.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Deliberate {
    /// `VIDIOC_S_CTRL` refuses a disabled control.
    Disabled,
    /// `VIDIOC_S_EXT_CTRLS` changes nothing if a payload is invalid.
    InvalidPayload,
    /// In an array of strings, what follows each NUL is zero.
    StringTails,
}

impl Pair {
    /// Returns what our node has to show for `call`. `rust` only hints at what to look for.
    pub(super) fn expect(
        &mut self,
        call: &Call,
        image: &Image,
        rust: &Outcome,
    ) -> (Outcome, Option<Deliberate>) {
        match call {
            Call::Plain(_, Kind::Set, block)
                if rust.result == Err(EINVAL) && self.is_disabled(block) =>
            {
                let refusal = Outcome {
                    result: Err(EINVAL),
                    bytes: image.bytes.clone(),
                    log: Ok(Vec::new()),
                };
                (refusal, Some(Deliberate::Disabled))
            }
            Call::Extended(_, batch) if may_blame_payload(batch, image, rust) => {
                self.rehearse(call, batch, image, rust.result)
            }
            Call::Extended(_, batch) => {
                let mut c = self.c.call(call, &mut self.arena, image);
                let differed = c.bytes != rust.bytes
                    && clear_string_tails(batch, image, &mut c.bytes, &rust.bytes);
                (c, differed.then_some(Deliberate::StringTails))
            }
            _ => (self.c.call(call, &mut self.arena, image), None),
        }
    }

    fn is_disabled(&self, argument: &Block) -> bool {
        let Ok(Control { id, .. }) = Control::read_from_bytes(&argument.bytes) else {
            return false;
        };
        let flags = self
            .reference()
            .query_ext(id & CTRL_ID_MASK)
            .map_or(0, |control| control.flags);
        flags & (CTRL_FLAG_DISABLED | CTRL_FLAG_READ_ONLY) == CTRL_FLAG_DISABLED
    }

    /// Lets C check the batch, but has its driver refuse the first cluster.
    fn rehearse(
        &mut self,
        call: &Call,
        batch: &Extended,
        image: &Image,
        claimed: Result,
    ) -> (Outcome, Option<Deliberate>) {
        self.switch_c_to(mode::VETO);
        let mut c = self.c.call(call, &mut self.arena, image);
        let passed_checks = error_index(image, &c) < batch.count;

        self.switch_c_to(mode::MUTE);
        let mut payloads = batch.items.iter().filter(|item| item.payload.is_some());
        let is_confirmed = passed_checks && payloads.any(|item| self.try_alone(item) == claimed);
        self.switch_c_to(mode::NORMAL);

        if is_confirmed {
            c.result = claimed;
            c.bytes[image.error_index()].copy_from_slice(batch.count.as_bytes());
        }
        (c, is_confirmed.then_some(Deliberate::InvalidPayload))
    }

    /// Returns whether C can read the item's payload and finds it valid.
    fn try_alone(&mut self, item: &Item) -> Result {
        let mut item = item.clone();
        if let Some(block) = item
            .payload
            .as_mut()
            .filter(|block| block.place == Place::ReadOnly)
        {
            block.place = Place::Good;
        }
        let batch = Extended::new(Kind::TryExt, vec![item]);
        let image = self.arena.extended(&batch);
        self.c
            .call(&Call::Extended(0, batch), &mut self.arena, &image)
            .result
    }

    fn switch_c_to(&self, mode: u32) {
        let switched = self
            .c
            .twin()
            .and_then(|twin| twin.set_script(mode, &self.rules));
        switched.expect("the C twin refuses its script");
    }
}

fn error_index(image: &Image, outcome: &Outcome) -> u32 {
    u32::read_from_bytes(&outcome.bytes[image.error_index()]).unwrap_or(u32::MAX)
}

fn may_blame_payload(batch: &Extended, image: &Image, rust: &Outcome) -> bool {
    batch.kind == Kind::SetExt
        && matches!(rust.result, Err(EINVAL | ERANGE | EFAULT))
        && error_index(image, rust) == batch.count
        && batch.items.iter().any(|item| item.payload.is_some())
}

/// Clears each byte of `c` that follows a NUL in an array of strings and is zero in `rust`.
fn clear_string_tails(batch: &Extended, image: &Image, c: &mut [u8], rust: &[u8]) -> bool {
    let mut cleared = false;
    let items = batch.items.iter().filter(|item| item.payload.is_some());
    for (item, block) in items.zip(&image.blocks[2..]) {
        let Some(size) = item.string_size else {
            continue;
        };
        for (c, rust) in c[block.clone()]
            .chunks_mut(size)
            .zip(rust[block.clone()].chunks(size))
        {
            for (c, _) in c
                .iter_mut()
                .zip(rust)
                .skip_while(|(c, _)| **c != 0)
                .filter(|(_, rust)| **rust == 0)
            {
                cleared |= std::mem::take(c) != 0;
            }
        }
    }
    cleared
}
