// SPDX-License-Identifier: GPL-2.0

//! Seeded payloads of each codec type get the same errno and the same bytes back as from C.
//!
//! From valid payloads, each field that decides something is taken to either side of each of its
//! limits, first alone and then with others. All other bytes are noise, which shows what is zeroed.

mod field;
mod types;
#[path = "../../../../../sys/uapi.rs"]
mod uapi;

use fastrand::Rng;
use twin::{
    differential::{Kind, Pair},
    load_modules, standards, Framework, Table,
};
use v4l2_sys::*;

use crate::{agreed, call_on};
use field::{Codec, Field};

/// How many random changes follow the systematic ones, for each field of a type.
const STEPS_PER_FIELD: usize = 100;

struct Trial<'a> {
    pair: &'a mut Pair,
    control: QueryExtCtrl,
    fields: &'a [Field],
    random: Rng,
    accepted: u32,
    refused: u32,
}

impl Trial<'_> {
    fn with_noise(&mut self, values: &[u8]) -> Vec<u8> {
        let mut payload = vec![0; values.len()];
        self.random.fill(&mut payload);
        for bytes in self.fields.iter().map(Field::bytes) {
            payload[bytes.clone()].copy_from_slice(&values[bytes]);
        }
        payload
    }

    /// Returns whether both accept `values`. In an array it may come after the `valid` element.
    fn offer(&mut self, values: &[u8], valid: &[u8]) -> bool {
        let mut payload = Vec::new();
        if self.control.nr_of_dims != 0 && self.random.bool() {
            payload = self.with_noise(valid);
        }
        payload.extend(self.with_noise(values));
        let kind = if self.random.u8(..8) == 0 {
            Kind::SetExt
        } else {
            Kind::TryExt
        };
        let call = call_on(kind, CTRL_WHICH_CUR_VAL, &self.control, &payload);
        let result = agreed(self.pair, &call).result;
        if kind == Kind::SetExt {
            let room = vec![0; self.control.capacity()];
            agreed(
                self.pair,
                &call_on(Kind::GetExt, CTRL_WHICH_CUR_VAL, &self.control, &room),
            );
        }
        match result {
            Ok(()) => self.accepted += 1,
            Err(EINVAL) => self.refused += 1,
            Err(other) => panic!("{}: {other}", self.control.name()),
        }
        result.is_ok()
    }

    fn vary_each_field(&mut self, start: &[u8]) {
        for field in self.fields {
            for element in 0..field.elements {
                for value in field.candidates(start, element) {
                    let mut values = start.to_vec();
                    field.write(&mut values, element, value);
                    self.offer(&values, start);
                }
            }
        }
    }

    /// Changes up to three fields at a time, and goes on from whatever is accepted.
    fn wander(&mut self, start: &[u8], steps: usize) {
        let mut valid = start.to_vec();
        for _ in 0..steps {
            let mut values = valid.clone();
            for _ in 0..self.random.u8(1..=3) {
                let Some(field) = self.random.choice(self.fields) else {
                    break;
                };
                let element = self.random.usize(..field.elements);
                let value = self
                    .random
                    .choice(field.candidates(&values, element))
                    .unwrap();
                field.write(&mut values, element, value);
            }
            if self.offer(&values, &valid) {
                valid = values;
            }
        }
    }
}

/// Returns how many payloads were accepted, and how many refused.
fn compare(pair: &mut Pair, control: QueryExtCtrl, codec: &Codec) -> (u32, u32) {
    let default = pair.reference().get_any(Which::Default, &control).unwrap();
    let (fields, random) = (&codec.fields[..], Rng::with_seed(control.type_.into()));
    let mut trial = Trial {
        pair,
        control,
        fields,
        random,
        accepted: 0,
        refused: 0,
    };
    for (number, change) in codec.starts.iter().enumerate() {
        let mut start = default.returned().to_vec();
        change(&mut start);
        // The default itself need not be valid: that of a mastering display is not.
        let is_valid = trial.offer(&start, &start);
        assert!(
            is_valid || number == 0,
            "start {number} of {} is invalid",
            control.name()
        );
        trial.vary_each_field(&start);
        trial.wander(
            &start,
            STEPS_PER_FIELD * fields.len().max(1) / codec.starts.len(),
        );
    }
    (trial.accepted, trial.refused)
}

#[test]
fn each_type_accepts_refuses_and_normalises_as_c_does() {
    let _modules = load_modules();
    let mut table = Table::default();
    table.logging = true;
    let standards = standards(Framework::C).unwrap();
    let structs = standards
        .iter()
        .filter(|standard| standard.type_ > CTRL_TYPE_RECT);
    table.controls = structs
        .map(|standard| standard.control(&mut table))
        .collect();
    let mut pair = Pair::build(&table).unwrap();
    let codecs = types::all();
    assert_eq!(codecs.len(), table.controls.len());

    for control in pair.reference().controls().unwrap() {
        let codec = codecs
            .iter()
            .find(|codec| codec.type_ == control.type_)
            .unwrap();
        let (accepted, refused) = compare(&mut pair, control, codec);
        println!(
            "{:32} {accepted:5} accepted {refused:5} refused",
            control.name()
        );
        assert_ne!(accepted, 0);
        assert_eq!(refused != 0, !codec.fields.is_empty());
    }
}
