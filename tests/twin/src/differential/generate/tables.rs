// SPDX-License-Identifier: GPL-2.0

//! Tables of many shapes.

use std::collections::HashSet;

use fastrand::Rng;
use v4l2_sys::*;

use super::values::{is_integer, is_menu, menu_range, range, Choose};
use crate::{
    protocol::{option, part, Control, Standard, FILTERED_CLASS},
    Table,
};

const TYPES: [u32; 16] = [
    CTRL_TYPE_INTEGER,
    CTRL_TYPE_INTEGER,
    CTRL_TYPE_INTEGER,
    CTRL_TYPE_BOOLEAN,
    CTRL_TYPE_BOOLEAN,
    CTRL_TYPE_MENU,
    CTRL_TYPE_INTEGER_MENU,
    CTRL_TYPE_BITMASK,
    CTRL_TYPE_BUTTON,
    CTRL_TYPE_INTEGER64,
    CTRL_TYPE_STRING,
    CTRL_TYPE_U8,
    CTRL_TYPE_U16,
    CTRL_TYPE_U32,
    CTRL_TYPE_AREA,
    CTRL_TYPE_RECT,
];
/// The types before this position are not compound.
const SIMPLE_TYPES: usize = 11;

const FLAGS: [u32; 12] = [
    CTRL_FLAG_DISABLED,
    CTRL_FLAG_GRABBED,
    CTRL_FLAG_READ_ONLY,
    CTRL_FLAG_UPDATE,
    CTRL_FLAG_INACTIVE,
    CTRL_FLAG_SLIDER,
    CTRL_FLAG_WRITE_ONLY,
    CTRL_FLAG_VOLATILE,
    CTRL_FLAG_VOLATILE,
    CTRL_FLAG_EXECUTE_ON_WRITE,
    CTRL_FLAG_MODIFY_LAYOUT,
    CTRL_FLAG_HAS_WHICH_MIN_MAX,
];

/// What a table is like. All odds are "one in".
struct Maker<'a> {
    random: &'a mut Rng,
    standards: &'a [Standard],
    classes: Vec<u32>,
    types: &'static [u32],
    /// How many private IDs of each class are drawn from.
    spread: u32,
    standard_odds: u32,
    array_odds: u32,
    flag_odds: u32,
    taken: HashSet<u32>,
    table: Table,
}

/// Makes up a table that both frameworks accept.
pub fn table(random: &mut Rng, standards: &[Standard]) -> Table {
    let size = random.pick(&[1, 2, 4, 8, 8, 12, 12, 20, 20, 40, 80, 300]);
    let cluster_odds = random.pick(&[2, 3, 3, 6, u32::MAX]);
    let include_odds = random.pick(&[3, 6, u32::MAX]);
    let class = |random: &mut Rng| class_of(random.pick(standards).id);
    let mut classes: Vec<_> = (0..random.below(4)).map(|_| class(random)).collect();
    classes.extend(random.pick(&[
        &[CTRL_CLASS_USER][..],
        &[CTRL_CLASS_USER, FILTERED_CLASS],
        &[CTRL_CLASS_DV],
    ]));
    let mut maker = Maker {
        classes,
        types: random.pick(&[
            &TYPES[..],
            &TYPES,
            &TYPES,
            &TYPES[..SIMPLE_TYPES],
            &TYPES[SIMPLE_TYPES..],
        ]),
        spread: random.pick(&[size as u32 + 8, 0xf000]),
        standard_odds: random.pick(&[2, 5, u32::MAX]),
        array_odds: random.pick(&[2, 5, 5, u32::MAX]),
        flag_odds: random.pick(&[6, 30, 30, 100]),
        taken: HashSet::new(),
        table: Table {
            logging: true,
            ..Table::default()
        },
        random,
        standards,
    };
    while maker.table.controls.len() < size {
        let members = if maker.random.one_in(cluster_odds) {
            2 + maker.random.below(3)
        } else {
            1
        };
        let is_included = maker.random.one_in(include_odds) && !maker.table.controls.is_empty();
        let part = if is_included {
            maker.random.pick(&[part::INCLUDED, part::FOREIGN])
        } else {
            part::MAIN
        };
        maker.add_cluster(members, part);
    }
    maker.add_namesake();
    maker.table
}

impl Maker<'_> {
    fn add_cluster(&mut self, size: usize, part: u32) {
        let is_private = self.random.one_in(12);
        let mut members = Vec::new();
        while members.len() < size {
            let control = self.control();
            // C crashes if a filter splits a cluster.
            let splits = size > 1 && part != part::MAIN && class_of(control.id) == FILTERED_CLASS;
            if !splits && self.taken.insert(control.id) {
                let control = self.decorate(Control { part, ..control });
                members.push(control.with(if is_private { option::PRIVATE } else { 0 }));
            }
        }
        members[0] = self.lead(members[0], size);
        self.table.push_cluster(&members);
    }

    /// Gives an included handler a control whose ID the main one has too.
    fn add_namesake(&mut self) {
        let Control { id, part, .. } = self.random.pick(&self.table.controls);
        if part == part::MAIN && self.random.one_in(4) {
            let namesake = Control::private(id, "Namesake", CTRL_TYPE_INTEGER, [0, 9, 1, 0]);
            self.table.controls.push(Control {
                part: part::INCLUDED,
                ..namesake
            });
        }
    }

    fn lead(&mut self, mut leader: Control, size: usize) -> Control {
        for hook in [option::TRY, option::SET, option::VOLATILE] {
            leader = leader.with(if self.random.one_in(5) { 0 } else { hook });
        }
        let [minimum, maximum, ..] = leader.range;
        let is_switch =
            matches!(leader.type_, CTRL_TYPE_BOOLEAN | CTRL_TYPE_INTEGER) || is_menu(leader.type_);
        let manual = minimum.max(0);
        if size > 1
            && is_switch
            && !leader.is_array()
            && manual <= maximum.min(255)
            && !self.random.one_in(5)
        {
            leader.manual = manual as u32;
            let volatile = option::AUTO_VOLATILE | option::VOLATILE;
            return leader.with(self.random.pick(&[option::AUTO, volatile, volatile]));
        }
        leader
    }

    fn decorate(&mut self, mut control: Control) -> Control {
        for flag in FLAGS {
            if self.random.one_in(self.flag_odds) {
                control.flags |= flag;
            }
        }
        // C has no room for the limits of a control that is a struct and names none.
        if control.type_ > CTRL_TYPE_U32 && control.items != 3 {
            control.flags &= !CTRL_FLAG_HAS_WHICH_MIN_MAX;
        }
        control.with(if self.random.one_in(6) {
            option::WATCHED
        } else {
            0
        })
    }

    fn control(&mut self) -> Control {
        let standard = self.random.pick(self.standards);
        if self.random.one_in(self.standard_odds) && standard.type_ != CTRL_TYPE_CTRL_CLASS {
            let control = standard.control(&mut self.table);
            return match control.options & option::STANDARD_RANGE == 0 && is_integer(control.type_)
            {
                true => Control {
                    range: range(self.random, control.type_),
                    ..control
                },
                false => control,
            };
        }
        let id = self.random.pick(&self.classes) | (0x1000 + self.random.u32(..self.spread));
        let type_ = self.random.pick(self.types);
        let name = self.text();
        let control = Control::private(id, &name, type_, range(self.random, type_));
        let control = match type_ {
            CTRL_TYPE_BUTTON => return control,
            CTRL_TYPE_MENU | CTRL_TYPE_INTEGER_MENU => self.with_menu(control),
            CTRL_TYPE_AREA => self.with_structs(control, [[3, 2], [1, 1], [640, 480]]),
            CTRL_TYPE_RECT => {
                self.with_structs(control, [[-1, 0, 3, 2], [0, 0, 1, 1], [9, 9, 64, 48]])
            }
            _ => control,
        };
        self.perhaps_array(control)
    }

    fn text(&mut self) -> String {
        let length = self.random.pick(&[1, 6, 7, 8, 9, 16, 30, 31]);
        (0..length).map(|_| self.random.alphanumeric()).collect()
    }

    fn with_menu(&mut self, mut control: Control) -> Control {
        let count = self.random.pick(&[1, 2, 3, 3, 5, 5, 8, 64, 70]);
        let default = self.random.below(count);
        control.range = menu_range(self.random, count as i64 - 1, default as i64);
        if control.type_ == CTRL_TYPE_INTEGER_MENU {
            let numbers: Vec<_> = (0..count).map(|_| self.random.i64(..)).collect();
            return self.table.with_items(control, &numbers);
        }
        let mut item = |index| match index != default && self.random.one_in(6) {
            true => String::new(),
            false => self.text(),
        };
        let texts: Vec<_> = (0..count).map(&mut item).collect();
        self.table.with_texts(control, &texts)
    }

    fn with_structs<const N: usize>(
        &mut self,
        control: Control,
        structs: [[i32; N]; 3],
    ) -> Control {
        self.table
            .with_items(control, &structs[..self.random.pick(&[0, 1, 3])])
    }

    fn perhaps_array(&mut self, control: Control) -> Control {
        if !self.random.one_in(self.array_odds) {
            return control;
        }
        if self.random.one_in(3) {
            return control
                .array(&[self.random.u32(1..9)])
                .flagged(CTRL_FLAG_DYNAMIC_ARRAY);
        }
        let rank = self.random.pick(&[1, 1, 1, 2, 2, 3, 4]);
        let longest = if rank == 1 { 9 } else { 3 };
        let dimensions: Vec<_> = (0..rank).map(|_| self.random.u32(1..=longest)).collect();
        control.array(&dimensions)
    }
}
