// SPDX-License-Identifier: GPL-2.0

//! Waits for a mutex that a signal can end, which the `kernel` crate lacks.

use kernel::{
    prelude::*,
    sync::{
        Mutex,
        MutexGuard, //
    },
};

use super::bindings;

pub(crate) fn as_raw<T: ?Sized>(mutex: &Mutex<T>) -> *mut bindings::mutex {
    // CAST: A `Mutex` is `repr(C)` and starts with its `struct mutex`, in an `Opaque`.
    core::ptr::from_ref(mutex).cast_mut().cast()
}

/// Locks `mutex`, or fails with `ERESTARTSYS` if a signal arrives first.
#[inline]
pub(crate) fn lock_interruptible<T: ?Sized>(mutex: &Mutex<T>) -> Result<MutexGuard<'_, T>> {
    // SAFETY: The mutex is initialised.
    if unsafe { bindings::mutex_lock_interruptible(as_raw(mutex)) } != 0 {
        return Err(ERESTARTSYS);
    }
    // SAFETY: This task has just locked the mutex.
    Ok(unsafe { MutexGuard::new(mutex, ()) })
}

/// Locks `mutex`, or fails with `EINTR` if the task is killed first.
#[inline]
pub(crate) fn lock_killable<T: ?Sized>(mutex: &Mutex<T>) -> Result<MutexGuard<'_, T>> {
    // SAFETY: The mutex is initialised.
    if unsafe { bindings::mutex_lock_killable(as_raw(mutex)) } != 0 {
        return Err(EINTR);
    }
    // SAFETY: This task has just locked the mutex.
    Ok(unsafe { MutexGuard::new(mutex, ()) })
}
