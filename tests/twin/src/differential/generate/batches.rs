// SPDX-License-Identifier: GPL-2.0

//! Extended calls.

use v4l2_sys::*;

use super::{
    values::{elements, number, string, Choose},
    Generator,
};
use crate::differential::call::{
    Block, Call, Extended, Item, Kind, Place, RequestFd, FILES, REQUESTS,
};

/// Keeps a batch below the documented limit on payloads, which C does not have.
const MOST_PAYLOAD_BYTES: usize = 200 << 10;

const SELECTORS: [u32; 4] = [
    CTRL_WHICH_DEF_VAL,
    CTRL_WHICH_MIN_VAL,
    CTRL_WHICH_MAX_VAL,
    CTRL_WHICH_REQUEST_VAL,
];

impl Generator {
    pub(super) fn batch(&mut self, file: usize, kind: Kind) -> Call {
        let class = class_of(self.known_id());
        let which = match self.random.below(40) {
            0..4 => class,
            4 => self.random.pick(&SELECTORS),
            5 | 6 => CTRL_WHICH_REQUEST_VAL,
            7 => {
                let selector = self.random.pick(&SELECTORS);
                let odd = [
                    class | 1,
                    class | (1 << 28),
                    selector | 1,
                    1,
                    0x0f04_0000,
                    CID_PRIVATE_BASE,
                ];
                self.random.pick(&odd)
            }
            8..20 if kind == Kind::GetExt => self.random.pick(&SELECTORS[..3]),
            _ => CTRL_WHICH_CUR_VAL,
        };
        let request = match self.random.one_in(5) {
            true => RequestFd::Other(self.random.pick(&[-1, 0, 1000, i32::MIN, i32::MAX])),
            false => RequestFd::Own(self.random.below(REQUESTS)),
        };
        Call::Extended(file, self.extended(kind, which, request))
    }

    pub(super) fn batch_in_request(&mut self, kind: Kind, request: usize) -> Call {
        let batch = self.extended(kind, CTRL_WHICH_REQUEST_VAL, RequestFd::Own(request));
        Call::Extended(self.random.below(FILES), batch)
    }

    fn extended(&mut self, kind: Kind, which: u32, request: RequestFd) -> Extended {
        let count = match self.random.below(1000) {
            0 => self.random.pick(&[100, CID_MAX_CTRLS as usize]),
            1..20 => 0,
            20..50 => 15 + self.random.below(10),
            50..300 => 1,
            _ => 2 + self.random.below(4),
        };
        // One fault ends a call, so most batches have none and get far.
        let hostile = self.random.one_in(4);
        let mut items: Vec<Item> = Vec::with_capacity(count);
        let mut payload_bytes = 0;
        for _ in 0..count {
            let id = self.item_id(kind, which, &items, hostile);
            let is_faulty = hostile && self.random.one_in(2);
            let item = self.item(kind, id, is_faulty);
            payload_bytes += item.payload.as_ref().map_or(0, |block| block.bytes.len());
            let would_differ = match kind {
                Kind::GetExt => which == CTRL_WHICH_REQUEST_VAL && self.is_dynamic_follower(id),
                _ => self.may_go_stale(id, which, &items) || self.shortens(&item, &items),
            };
            if payload_bytes < MOST_PAYLOAD_BYTES && !would_differ {
                items.push(item);
            }
        }
        if which == CTRL_WHICH_REQUEST_VAL && kind == Kind::SetExt {
            items
                .iter()
                .for_each(|item| self.held[self.model.cluster_of(item.id)].fill(true));
        }
        let noise = self.random.u32(..) | (1 << 31);
        let mut batch = Extended {
            which,
            request,
            noise,
            ..Extended::new(kind, items)
        };
        if hostile && self.random.one_in(4) {
            self.spoil(&mut batch);
        }
        batch
    }

    /// A documented difference: reading a request, C gives such an array the length of its
    /// cluster's leader, and may read past its end.
    fn is_dynamic_follower(&self, id: u32) -> bool {
        self.model
            .find(id)
            .map(|index| &self.model.known[index])
            .is_some_and(|known| {
                let follows = known
                    .position
                    .is_some_and(|it| it != self.model.clusters[it].start);
                follows && known.info.flags & CTRL_FLAG_DYNAMIC_ARRAY != 0
            })
    }

    /// A documented difference: if a later item shortens a dynamic array, C pads its answer to the
    /// earlier one with leftovers.
    fn shortens(&self, item: &Item, earlier: &[Item]) -> bool {
        let Some(info) = self
            .model
            .find(item.id)
            .map(|index| &self.model.known[index].info)
        else {
            return false;
        };
        let is_longer = |other: &Item| other.id & CTRL_ID_MASK == info.id && other.size > item.size;
        info.flags & CTRL_FLAG_DYNAMIC_ARRAY != 0 && earlier.iter().any(is_longer)
    }

    fn item_id(&mut self, kind: Kind, which: u32, earlier: &[Item], hostile: bool) -> u32 {
        if hostile && self.random.one_in(8) {
            return self.odd_id();
        }
        if !earlier.is_empty() && self.random.one_in(3) {
            let other = earlier[self.random.below(earlier.len())].id;
            let cluster = self.model.cluster_of(other);
            if cluster.len() > 1 {
                return self.random.pick(&self.model.controls[cluster]).id;
            }
            if self.random.one_in(3) {
                return other;
            }
        }
        let obstacles = CTRL_FLAG_DISABLED
            | match kind {
                Kind::GetExt => CTRL_FLAG_WRITE_ONLY,
                _ => CTRL_FLAG_READ_ONLY | CTRL_FLAG_GRABBED,
            };
        let is_class = (CTRL_CLASS_USER..CID_PRIVATE_BASE).contains(&which);
        let mut id = self.known_id();
        for _ in 0..if hostile { 1 } else { 8 } {
            let flags = self
                .model
                .find(id)
                .map_or(0, |index| self.model.known[index].info.flags);
            if flags & obstacles == 0 && (!is_class || class_of(id) == class_of(which)) {
                break;
            }
            id = self.known_id();
        }
        id
    }

    fn item(&mut self, kind: Kind, id: u32, hostile: bool) -> Item {
        let random = &mut self.random;
        let mut item = Item {
            id,
            value: random.i64(..),
            ..Item::default()
        };
        let Some(known) = self.model.find(id).map(|index| &self.model.known[index]) else {
            return item;
        };
        let (info, range) = (&known.info, known.range());
        if !info.has_payload() {
            let value = number(random, info.type_, range, hostile);
            item.size = if hostile { random.u32(..16) } else { 0 };
            item.value = match info.type_ {
                CTRL_TYPE_INTEGER64 => value,
                _ => (item.value << 32) | i64::from(value as u32),
            };
            return item;
        }

        let (capacity, element) = (info.capacity(), info.elem_size as usize);
        let mut bytes = vec![0x5a; capacity];
        let is_string = info.type_ == CTRL_TYPE_STRING;
        let has_bad_value = hostile && random.bool();
        if kind == Kind::GetExt {
        } else if is_string {
            bytes
                .chunks_mut(element)
                .for_each(|it| string(random, range, has_bad_value, it));
        } else if info.type_ > CTRL_TYPE_RECT {
            bytes
                .chunks_mut(element)
                .for_each(|it| it.copy_from_slice(&known.default));
            bytes[random.below(capacity)] = random.u8(..if has_bad_value { 255 } else { 3 });
        } else {
            elements(random, info.type_, range, has_bad_value, &mut bytes);
        }
        // Only a single string may lack its NUL: C reads past the end of an array's.
        if is_string && info.nr_of_dims == 0 && hostile && random.one_in(3) {
            bytes.fill(b'x');
        }

        let is_dynamic = info.flags & CTRL_FLAG_DYNAMIC_ARRAY != 0;
        let size = if hostile && !has_bad_value {
            let part = random.below(capacity);
            random.pick(&[
                0,
                1,
                part,
                part,
                capacity - 1,
                capacity + 1,
                capacity + element,
                u32::MAX as usize,
            ])
        } else if is_dynamic && kind != Kind::GetExt {
            element * (1 + random.below(capacity / element))
        } else {
            capacity
        };
        Item {
            size: size as u32,
            payload: Some(Block {
                bytes,
                place: Place::Good,
            }),
            string_size: (is_string && info.nr_of_dims > 0).then_some(element),
            ..item
        }
    }

    /// Makes the count or one pointer bad.
    fn spoil(&mut self, batch: &mut Extended) {
        let place = self.bad_place();
        let mut payloads: Vec<_> = batch
            .items
            .iter_mut()
            .flat_map(|item| &mut item.payload)
            .collect();
        // Without `error_idx` there is no telling whether a payload was at fault.
        let hides_cause =
            place == Place::ReadOnly && batch.kind == Kind::SetExt && !payloads.is_empty();
        match self.random.below(6) {
            0 => batch.count = self.random.pick(&[CID_MAX_CTRLS + 1, 1 << 31, u32::MAX]),
            pointer @ (1 | 2) if !hides_cause => batch.places[pointer - 1] = place,
            _ if payloads.is_empty() => {}
            _ => {
                let which = self.random.below(payloads.len());
                payloads[which].place = place;
            }
        }
    }
}
