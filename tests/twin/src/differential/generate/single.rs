// SPDX-License-Identifier: GPL-2.0

//! Calls that name one control.

use v4l2_sys::*;

use super::{
    values::{is_menu, number, Choose},
    Generator,
};
use crate::differential::call::{Block, Call, Kind, Place};

impl Generator {
    /// A call whose argument of `size` bytes starts with `words`, and goes on with noise.
    fn plain(&mut self, file: usize, kind: Kind, size: usize, words: &[u32]) -> Call {
        let mut bytes = vec![self.random.u8(1..); size];
        bytes[..size_of_val(words)].copy_from_slice(words.as_bytes());
        let place = if self.random.one_in(50) {
            self.bad_place()
        } else {
            Place::Good
        };
        Call::Plain(file, kind, Block { bytes, place })
    }

    /// Mostly the ID of a control that passes `test`.
    fn id_where(&mut self, test: impl Fn(&QueryExtCtrl) -> bool) -> u32 {
        if self.random.one_in(6) {
            return self.odd_id();
        }
        let mut id = self.known_id();
        for _ in 0..4 {
            if !self
                .model
                .find(id)
                .is_some_and(|index| test(&self.model.known[index].info))
            {
                id = self.known_id();
            }
        }
        id
    }

    pub(super) fn query(&mut self, file: usize, kind: Kind) -> Call {
        let id = if self.random.one_in(3) {
            self.odd_id()
        } else {
            self.known_id()
        };
        let next = self.random.u32(..4) << 30;
        let size = if kind == Kind::Query {
            size_of::<QueryCtrl>()
        } else {
            size_of::<QueryExtCtrl>()
        };
        self.plain(file, kind, size, &[id | next])
    }

    pub(super) fn query_menu(&mut self, file: usize) -> Call {
        let id = self.id_where(|info| is_menu(info.type_));
        let last = self
            .model
            .find(id)
            .map_or(0, |index| self.model.known[index].info.maximum);
        let index = match self.random.one_in(8) {
            true => self.random.pick(&[63, 64, 65, 1 << 31, u32::MAX]),
            false => self.random.u32(..=last.clamp(0, 100) as u32 + 1),
        };
        self.plain(file, Kind::QueryMenu, size_of::<QueryMenu>(), &[id, index])
    }

    pub(super) fn single(&mut self, file: usize, kind: Kind) -> Call {
        let any = self.id_where(|info| !info.has_payload() && info.type_ != CTRL_TYPE_CTRL_CLASS);
        let wants_reading = kind == Kind::Get && self.random.one_in(3);
        let id = wants_reading
            .then(|| self.reported())
            .flatten()
            .unwrap_or(any);
        let hostile = self.random.one_in(4);
        let value = match self.model.find(id).map(|index| &self.model.known[index]) {
            Some(known) if !known.info.has_payload() => {
                number(&mut self.random, known.info.type_, known.range(), hostile)
            }
            // Small enough not to wrap in C, whichever control an alias stands for.
            _ => self.random.i64(-300..=0),
        };
        self.plain(file, kind, size_of::<Control>(), &[id, value as u32])
    }

    pub(super) fn subscription(&mut self, file: usize, kind: Kind) -> Call {
        let type_ = if self.random.one_in(30) {
            self.random.pick(&[EVENT_ALL, 1, 5])
        } else {
            EVENT_CTRL
        };
        let id = self.id_where(|info| info.type_ != CTRL_TYPE_CTRL_CLASS);
        let flags = self.random.u32(..8);
        self.plain(
            file,
            kind,
            size_of::<EventSubscription>(),
            &[type_, id, flags],
        )
    }
}
