// SPDX-License-Identifier: GPL-2.0

//! A stable radix sort.
//!
//! The `kernel` crate has no sort. That of `core` is not stable, recurses with scratch arrays on the
//! stack, and ends in a function that objtool does not know never returns.

use kernel::prelude::*;

use crate::sys::bug::OrWarn;

const DIGIT_BITS: usize = 6;

/// Sorts by ascending key, in linear time. Equal elements keep their order.
pub(crate) fn sort_by_key<T: Copy>(elements: &mut KVVec<T>, key: impl Fn(&T) -> u32) -> Result {
    if elements.is_sorted_by_key(&key) {
        return Ok(());
    }
    let mut sorted = KVVec::with_capacity(elements.len(), GFP_KERNEL_ACCOUNT)?;
    sorted.extend_from_slice(elements, GFP_KERNEL_ACCOUNT)?;
    let used_bits = elements.iter().fold(0u32, |bits, it| bits | key(it));

    for shift in (0..u32::BITS.wrapping_sub(used_bits.leading_zeros())).step_by(DIGIT_BITS) {
        let digit = |element: &T| (key(element) >> shift) as usize % (1 << DIGIT_BITS);
        // First how many elements have each digit, then where the next of them goes.
        let mut places = [0usize; 1 << DIGIT_BITS];
        for element in elements.iter() {
            let count = places.get_mut(digit(element)).or_warn()?;
            *count = count.wrapping_add(1);
        }
        places.iter_mut().fold(0, |start: usize, place| {
            start.wrapping_add(core::mem::replace(place, start))
        });
        for element in elements.iter() {
            let place = places.get_mut(digit(element)).or_warn()?;
            *sorted.get_mut(*place).or_warn()? = *element;
            *place = place.wrapping_add(1);
        }
        core::mem::swap(elements, &mut sorted);
    }
    Ok(())
}
