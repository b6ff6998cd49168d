// SPDX-License-Identifier: GPL-2.0

//! Numbers, ranges and payloads, most of them at an edge.

use fastrand::Rng;
use v4l2_sys::*;

/// Shorthands for choices. Each draws the same on 32-bit and on 64-bit machines.
pub(super) trait Choose {
    fn one_in(&mut self, odds: u32) -> bool;
    fn below(&mut self, count: usize) -> usize;
    fn pick<T: Copy>(&mut self, choices: &[T]) -> T;
}

impl Choose for Rng {
    fn one_in(&mut self, odds: u32) -> bool {
        self.u32(..odds) == 0
    }

    fn below(&mut self, count: usize) -> usize {
        self.u32(..count as u32) as usize
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }
}

/// The lowest and the highest number of a type, and its size.
fn bounds(type_: u32) -> (i64, i64, usize) {
    match type_ {
        CTRL_TYPE_INTEGER64 => (i64::MIN, i64::MAX, 8),
        CTRL_TYPE_U8 => (0, u8::MAX.into(), 1),
        CTRL_TYPE_U16 => (0, u16::MAX.into(), 2),
        CTRL_TYPE_U32 => (0, u32::MAX.into(), 4),
        _ => (i32::MIN.into(), i32::MAX.into(), 4),
    }
}

pub(super) fn is_integer(type_: u32) -> bool {
    matches!(
        type_,
        CTRL_TYPE_INTEGER | CTRL_TYPE_INTEGER64 | CTRL_TYPE_U8..=CTRL_TYPE_U32
    )
}

pub(super) fn is_menu(type_: u32) -> bool {
    matches!(type_, CTRL_TYPE_MENU | CTRL_TYPE_INTEGER_MENU)
}

fn integer_range(random: &mut Rng, type_: u32) -> [i64; 4] {
    let (lowest, highest, _) = bounds(type_);
    let mut bound = || match random.below(8) {
        0 => lowest,
        1 => highest,
        2 => random.i64(lowest..=highest),
        3 => 0,
        _ => random.i64(lowest.max(-200)..=250),
    };
    let (one, other) = (bound(), bound());
    let (minimum, maximum) = (one.min(other), one.max(other));
    let step = match random.below(8) {
        // A documented difference: C divides by only 32 bits of a step, which may all be zero.
        0 => random.u64(1..=maximum.abs_diff(minimum).clamp(1, u32::MAX.into())),
        1 => random.u32(1..).into(),
        2..=4 => random.u64(2..12),
        _ => 1,
    };
    [minimum, maximum, step as i64, random.i64(minimum..=maximum)]
}

/// A valid range for a control that is not a menu.
pub(super) fn range(random: &mut Rng, type_: u32) -> [i64; 4] {
    match type_ {
        _ if is_integer(type_) => integer_range(random, type_),
        CTRL_TYPE_BOOLEAN => random.pick(&[[0, 1, 1, 0], [0, 1, 1, 1], [0, 1, 1, 0], [1, 1, 1, 1]]),
        CTRL_TYPE_BITMASK => {
            let choices = [u32::MAX, 1 << 31, 0xf, random.u32(1..)];
            let mask = random.pick(&choices);
            [0, mask.into(), 0, (mask & random.u32(..)).into()]
        }
        CTRL_TYPE_STRING => {
            let minimum = random.pick(&[0, 0, 1, 4]);
            [
                minimum,
                minimum + random.i64(0..20),
                random.pick(&[1, 1, 2, 3]),
                0,
            ]
        }
        _ => [0; 4],
    }
}

/// A valid range for a menu that ends at `last` and has the item `default`.
pub(super) fn menu_range(random: &mut Rng, last: i64, default: i64) -> [i64; 4] {
    let minimum = if random.one_in(3) {
        random.i64(0..=default)
    } else {
        0
    };
    let maximum = if random.one_in(3) {
        random.i64(default..=last)
    } else {
        last
    };
    let skipped = match maximum < 64 && random.bool() {
        true => random.i64(..) & random.i64(..) & !(1 << default),
        false => 0,
    };
    [minimum, maximum, skipped, default]
}

/// A value for a control with this range. Only a `hostile` one is likely to be refused.
pub(super) fn number(random: &mut Rng, type_: u32, range: [i64; 4], hostile: bool) -> i64 {
    let [minimum, maximum, step, default] = range;
    let (lowest, highest, _) = bounds(type_);
    let step = if is_integer(type_) { step as u64 } else { 1 };
    let half_step = (step / 2) as i64;
    if is_menu(type_) && !hostile {
        return if random.one_in(3) {
            default
        } else {
            random.i64(minimum..=maximum)
        };
    }
    let edges = [minimum, maximum, default, 0, lowest, highest];
    let value = match random.below(8) {
        0 => random.i64(lowest..=highest),
        1 | 2 => random.pick(&edges).wrapping_add(random.i64(-1..=1)),
        3 => maximum
            .wrapping_sub(half_step)
            .wrapping_add(random.i64(-1..=1)),
        4 => minimum
            .wrapping_add(half_step)
            .wrapping_add(random.i64(-1..=1)),
        _ => random.i64(minimum..=maximum),
    };
    let value = match type_ {
        CTRL_TYPE_BITMASK => i64::from(value as i32),
        _ => value.clamp(lowest, highest),
    };
    // A documented difference: below a negative maximum, C's rounding wraps these values around.
    match maximum < 0 {
        true => value.min(highest - half_step),
        false => value,
    }
}

/// Fills `element` with a string, its NUL, and noise.
pub(super) fn string(
    random: &mut Rng,
    [minimum, maximum, step, _]: [i64; 4],
    hostile: bool,
    element: &mut [u8],
) {
    let length = match hostile {
        true => random.i64(0..=maximum),
        false => minimum + step * random.i64(0..=(maximum - minimum) / step),
    };
    random.fill(element);
    element[..length as usize].fill(random.pick(b"ab\xff"));
    element[length as usize] = 0;
}

/// Fills `bytes` with elements of a type that is neither a string nor a codec's struct.
pub(super) fn elements(
    random: &mut Rng,
    type_: u32,
    range: [i64; 4],
    hostile: bool,
    bytes: &mut [u8],
) {
    let (_, _, size) = bounds(type_);
    let default = range[3];
    for element in bytes.chunks_exact_mut(size) {
        let value = match type_ {
            CTRL_TYPE_AREA | CTRL_TYPE_RECT => random.i64(i64::from(!hostile)..4),
            // Else an array of a sparse menu would hardly ever be valid.
            _ if is_menu(type_) && !random.one_in(4) => default,
            _ => number(random, type_, range, hostile),
        };
        element.copy_from_slice(&value.to_le_bytes()[..size]);
    }
}
