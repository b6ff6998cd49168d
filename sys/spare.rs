// SPDX-License-Identifier: GPL-2.0

//! A place for one unused buffer, which any task can take or fill without a lock.

use core::{marker::PhantomData, ptr};

use kernel::{
    ffi::c_void,
    prelude::*,
    sync::{
        atomic::{Atomic, Full},
        Arc, UniqueArc,
    },
    types::ForeignOwnable,
};

/// # Invariants
///
/// The pointer is null, or it is the result of `into_foreign` for the only reference to a `T`.
pub(crate) struct Spare<T: Unpin + 'static>(Atomic<*mut c_void>, PhantomData<UniqueArc<T>>);

impl<T: Unpin> Spare<T> {
    /// Puts `new` in, and returns what was there.
    #[inline]
    pub(crate) fn replace(&self, new: Option<UniqueArc<T>>) -> Option<UniqueArc<T>> {
        // INVARIANT: The reference comes from a `UniqueArc`.
        let new = new.map_or(ptr::null_mut(), |new| Arc::from(new).into_foreign());
        // Fully ordered, so the uses of the buffer before it was put in precede those after.
        let old = self.0.xchg(new, Full);
        // SAFETY: By the invariant a pointer that is not null owns a reference, which the exchange
        // has given to this task alone.
        let old = unsafe { Arc::<T>::try_from_foreign(old) }?;
        Arc::into_unique_or_drop(old).map(Pin::into_inner)
    }

    #[inline]
    pub(crate) fn take(&self) -> Option<UniqueArc<T>> {
        self.replace(None)
    }
}

impl<T: Unpin> Default for Spare<T> {
    fn default() -> Self {
        Self(Atomic::new(ptr::null_mut()), PhantomData)
    }
}

impl<T: Unpin> Drop for Spare<T> {
    fn drop(&mut self) {
        self.take();
    }
}
