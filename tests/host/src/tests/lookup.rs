// SPDX-License-Identifier: GPL-2.0

//! Table lookup, against a `BTreeMap`.

use std::collections::BTreeMap;

use fastrand::Rng;

use super::{for_seeds, Bare};
use crate::{
    ctrl::*,
    ctrl_handler::{ops, AnyHandler},
    sys::uapi,
};

const NEXT: u32 = uapi::V4L2_CTRL_FLAG_NEXT_CTRL;
const NEXT_COMPOUND: u32 = uapi::V4L2_CTRL_FLAG_NEXT_COMPOUND;

#[derive(Clone, Copy, PartialEq)]
enum Sort {
    Integer,
    Wide,
    Array,
    Byte,
    Class,
}

impl Sort {
    fn is_compound(self) -> bool {
        matches!(self, Self::Array | Self::Byte)
    }
}

fn random_id(rng: &mut Rng) -> u32 {
    let class = [0x0098_0000, 0x009a_0000, 0x009f_0000][rng.usize(..3)];
    let span = 1 << rng.u32(3..16);
    class + 0xff0 + rng.u32(..span)
}

fn random_table(rng: &mut Rng) -> (AnyHandler, BTreeMap<u32, Sort>) {
    let mut builder = Builder::new(Bare).unwrap();
    let mut model = BTreeMap::new();
    let sorts = [Sort::Integer, Sort::Wide, Sort::Array, Sort::Byte];
    let (usual, size) = (sorts[rng.usize(..4)], 1 << rng.u32(..11));
    for _ in 0..rng.usize(..size) {
        let id = random_id(rng);
        let sort = if rng.u8(..8) == 0 {
            sorts[rng.usize(..4)]
        } else {
            usual
        };
        if model.contains_key(&id) {
            continue;
        }
        model.insert(id, sort);
        let integer = Definition::<i32>::new(id, "N").range(0, 1);
        let definition = match sort {
            Sort::Wide => Definition::<i64>::new(id, "N").range(0, 1).erase(),
            Sort::Byte => Definition::<u8>::new(id, "N").range(0, 1).erase(),
            Sort::Array => integer.array([2]).erase(),
            _ => integer.erase(),
        };
        builder.add(definition).unwrap();
        if sort != Sort::Byte {
            model.insert(id & 0x0fff_0000 | 1, Sort::Class);
        }
    }
    (builder.build().unwrap().share(), model)
}

#[test]
fn queries_agree_with_an_ordered_map() {
    for_seeds(200, |rng| {
        let (handler, model) = random_table(rng);
        let answer = |query| {
            ops::Description::of(&handler, query)
                .ok()
                .map(|description| description.id)
        };
        let unused: Vec<_> = (0..100).map(|_| random_id(rng)).collect();
        for &id in model.keys().chain(&unused).chain(&[0, 0x07ff_ffff]) {
            let next = |wanted: fn(Sort) -> bool| {
                model
                    .range(id + 1..)
                    .find(|(_, sort)| wanted(**sort))
                    .map(|(id, _)| *id)
            };
            assert_eq!(answer(id), model.contains_key(&id).then_some(id));
            assert_eq!(answer(id | NEXT), next(|sort| !sort.is_compound()));
            assert_eq!(answer(id | NEXT_COMPOUND), next(Sort::is_compound));
            assert_eq!(answer(id | NEXT | NEXT_COMPOUND), next(|_| true));
        }
    });
}

#[test]
fn aliases_count_the_private_32_bit_user_controls() {
    for_seeds(200, |rng| {
        let (handler, model) = random_table(rng);
        let private = model.range(0x0098_1000..0x0099_0000);
        let expected: Vec<_> = private
            .filter(|(_, sort)| **sort == Sort::Integer)
            .map(|(id, _)| *id)
            .collect();
        let aliased: Vec<_> = (uapi::V4L2_CID_PRIVATE_BASE..)
            .map_while(|alias| handler.find(alias).ok())
            .map(|control| control.id)
            .collect();
        assert_eq!(aliased, expected);
    });
}
