// SPDX-License-Identifier: GPL-2.0

//! What the generator knows of the node. It only aims the calls; C says what the answers are.

use std::ops::Range;

use v4l2_sys::*;

use crate::{
    protocol::{part, Control},
    Table,
};

/// A control that the node shows.
pub(super) struct Known {
    pub(super) info: QueryExtCtrl,
    /// Its position in the table. Class controls have none.
    pub(super) position: Option<usize>,
    /// The default of a struct.
    pub(super) default: Vec<u8>,
}

impl Known {
    pub(super) fn range(&self) -> [i64; 4] {
        let info = &self.info;
        [
            info.minimum,
            info.maximum,
            info.step as i64,
            info.default_value,
        ]
    }
}

pub(super) struct Model {
    pub(super) controls: Vec<Control>,
    /// For each control of the table, the positions of its cluster.
    pub(super) clusters: Vec<Range<usize>>,
    /// By ascending ID.
    pub(super) known: Vec<Known>,
}

impl Model {
    pub(super) fn new(table: &Table, reference: &Device) -> Result<Self> {
        let controls = table.controls.clone();
        let mut clusters = Vec::new();
        while let Some(leader) = controls.get(clusters.len()) {
            let cluster = clusters.len()..clusters.len() + 1 + leader.followers as usize;
            clusters.resize(cluster.end, cluster);
        }
        let know = |info: QueryExtCtrl| {
            let has_id = |control: &Control| control.id == info.id;
            let own = controls
                .iter()
                .position(|it| has_id(it) && it.part == part::MAIN);
            let default = match info.type_ > CTRL_TYPE_RECT {
                true => reference
                    .get_any(Which::Default, &info)
                    .map(|it| it.payload)
                    .ok(),
                false => None,
            };
            let mut default = default.unwrap_or_default();
            default.resize(info.elem_size as usize, 0);
            Known {
                info,
                position: own.or_else(|| controls.iter().position(has_id)),
                default,
            }
        };
        let known = reference.controls()?.into_iter().map(know).collect();
        Ok(Self {
            controls,
            clusters,
            known,
        })
    }

    /// Returns where `id` is in [`Self::known`].
    pub(super) fn find(&self, id: u32) -> Option<usize> {
        self.known
            .binary_search_by_key(&(id & CTRL_ID_MASK), |known| known.info.id)
            .ok()
    }

    /// The positions in the table of the cluster of `id`.
    pub(super) fn cluster_of(&self, id: u32) -> Range<usize> {
        let position = self.find(id).and_then(|index| self.known[index].position);
        position.map_or(0..0, |position| self.clusters[position].clone())
    }

    /// Learns the present range and dimensions of `id`.
    pub(super) fn refresh(&mut self, id: u32, reference: &Device) {
        if let (Some(index), Ok(info)) = (self.find(id), reference.query_ext(id)) {
            self.known[index].info = info;
        }
    }
}
