// SPDX-License-Identifier: GPL-2.0

//! Heapsort.
//!
//! The `kernel` crate has no sort. That of `core` recurses, keeps scratch arrays on the stack, and
//! ends in a function that objtool does not know never returns.

/// Sorts by ascending key. Equal elements may change places.
pub(crate) fn sort_by_key<T, K: Ord>(elements: &mut [T], key: impl Fn(&T) -> K) {
    for parent in (0..elements.len() / 2).rev() {
        sift_down(elements, parent, &key);
    }
    let mut heap = elements;
    while let Some((last, rest)) = heap.split_last_mut() {
        if let Some(largest) = rest.first_mut() {
            core::mem::swap(largest, last);
        }
        sift_down(rest, 0, &key);
        heap = rest;
    }
}

fn sift_down<T, K: Ord>(heap: &mut [T], mut parent: usize, key: &impl Fn(&T) -> K) {
    loop {
        let left = parent.saturating_mul(2).saturating_add(1);
        let right = left.saturating_add(1);
        // A missing child has the key `None`, which is below all others.
        let key_at = |position: usize| heap.get(position).map(key);
        let child = if key_at(right) > key_at(left) {
            right
        } else {
            left
        };
        if key_at(child) <= key_at(parent) {
            return;
        }
        // `child` exists, and `parent` lies before it.
        heap.swap(parent, child);
        parent = child;
    }
}
