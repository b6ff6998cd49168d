// SPDX-License-Identifier: GPL-2.0

//! Rounding, against a search for the nearest value in 128-bit arithmetic.

use fastrand::Rng;

use super::{for_seeds, Bare};
use crate::ctrl::*;

fn nearest(range: &Range, value: i64) -> i64 {
    let (minimum, step) = (i128::from(range.minimum), i128::from(range.step));
    let last = (i128::from(range.maximum) - minimum) / step;
    let below = (i128::from(value) - minimum).div_euclid(step);
    let candidates = [below + 1, below].map(|index| minimum + index.clamp(0, last) * step);
    let best = candidates
        .into_iter()
        .min_by_key(|candidate| candidate.abs_diff(value.into()));
    best.unwrap().try_into().unwrap()
}

/// Favours the ends, zero, and all magnitudes alike.
fn number(rng: &mut Rng, lowest: i64, highest: i64) -> i64 {
    let offset = (rng.u64(..) >> rng.u32(1..64)) as i64;
    let anchor = [lowest, highest, 0][rng.usize(..3)];
    anchor
        .saturating_add(if rng.bool() { offset } else { -offset })
        .clamp(lowest, highest)
}

fn check<T>(lowest: i64, highest: i64)
where
    T: for<'a> Element<Value = T, Input<'a> = T> + TryFrom<i64> + Into<i64>,
{
    for_seeds(3000, |rng| {
        let (a, b) = (number(rng, lowest, highest), number(rng, lowest, highest));
        let widest = if highest == i64::MAX {
            u64::MAX
        } else {
            u32::MAX.into()
        };
        let step = (rng.u64(..=widest) >> rng.u32(..=widest.ilog2())).max(1);
        let range = Range::new(a.min(b), a.max(b)).with_step(step);
        let mut builder = Builder::new(Bare).unwrap();
        let id = builder
            .add(Definition::<T>::new(0x0098_1900, "N").with_range(range))
            .unwrap();
        builder.build().unwrap().lock(|locked| {
            for _ in 0..20 {
                let (low, high) = if rng.bool() {
                    (lowest, highest)
                } else {
                    (a.min(b), a.max(b))
                };
                let value = number(rng, low, high);
                locked.set(id, T::try_from(value).ok().unwrap()).unwrap();
                let stored: i64 = locked.try_get(id).unwrap().into();
                assert_eq!(stored, nearest(&range, value), "{value} in {range:?}");
            }
        });
    });
}

#[test]
fn integers_round_to_the_nearest_step() {
    check::<i32>(i32::MIN.into(), i32::MAX.into());
}

#[test]
fn wide_integers_round_to_the_nearest_step() {
    check::<i64>(i64::MIN, i64::MAX);
}

#[test]
fn unsigned_integers_round_to_the_nearest_step() {
    check::<u8>(0, u8::MAX.into());
    check::<u16>(0, u16::MAX.into());
    check::<u32>(0, u32::MAX.into());
}

#[test]
fn broken_ranges_still_bound_a_value() {
    let reversed = Range::new(10, -10).with_step(0);
    assert_eq!(
        [-11, 3, 11].map(|value| reversed.round(value)),
        [-10, 3, 10]
    );
}
