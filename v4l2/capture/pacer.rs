// SPDX-License-Identifier: GPL-2.0

//! A kernel thread that calls a function at a fixed rate.
//!
//! C header: [`include/linux/kthread.h`](srctree/include/linux/kthread.h)

use crate::sys::bindings;
use core::ptr;
use kernel::{error::from_err_ptr, prelude::*, sync::Arc, time::Delta};

struct Job {
    interval: Delta,
    tick: KBox<dyn Fn() + Send + Sync>,
}

/// A running thread. Dropping it waits for the current call, and ends the thread.
///
/// # Invariants
///
/// `thread` runs `run` with `_job`, and exits only when this value stops it.
pub(super) struct Pacer {
    thread: *mut bindings::task_struct,
    _job: Arc<Job>,
}

// SAFETY: Any thread may stop a kernel thread.
unsafe impl Send for Pacer {}

impl Pacer {
    /// Calls `tick` every `interval`. After a late call the rhythm starts afresh.
    pub(super) fn start(interval: Delta, tick: impl Fn() + Send + Sync + 'static) -> Result<Self> {
        let tick = KBox::new(tick, GFP_KERNEL)?;
        let job = Arc::new(Job { interval, tick }, GFP_KERNEL)?;
        // SAFETY: The job outlives the thread, and the name has no conversions.
        let thread = from_err_ptr(unsafe {
            bindings::kthread_create_on_node(
                Some(run),
                Arc::as_ptr(&job).cast_mut().cast(),
                bindings::NUMA_NO_NODE,
                c"v4l2-capture".as_char_ptr(),
            )
        })?;
        // SAFETY: The thread has just been created.
        unsafe { bindings::wake_up_process(thread) };
        // INVARIANT: `run` returns only after `kthread_stop`.
        Ok(Self { thread, _job: job })
    }
}

impl Drop for Pacer {
    fn drop(&mut self) {
        // SAFETY: By the invariants the thread has not exited.
        unsafe { bindings::kthread_stop(self.thread) };
    }
}

/// # Safety
///
/// Must be the function of a kernel thread, and `job` a `Job` that outlives the thread.
unsafe extern "C" fn run(job: *mut c_void) -> c_int {
    // SAFETY: Guaranteed by the caller.
    let job = unsafe { &*job.cast::<Job>() };
    // SAFETY: Always safe to call.
    let now = || unsafe { bindings::ktime_get() };
    // SAFETY: This is a kernel thread.
    unsafe { bindings::set_freezable() };

    let mut deadline = now();
    loop {
        deadline = now().max(deadline.saturating_add(job.interval.as_nanos()));
        // SAFETY: This is a kernel thread.
        if !unsafe { sleep_until(deadline) } {
            return 0;
        }
        (job.tick)();
    }
}

/// Returns `true` at `deadline`, or `false` as soon as the thread is told to stop.
///
/// # Safety
///
/// The caller must be a kernel thread.
unsafe fn sleep_until(mut deadline: bindings::ktime_t) -> bool {
    // A thread that is always late never sleeps.
    kernel::task::might_sleep();
    // SAFETY: The caller is a kernel thread and holds no lock. The state is set before the last
    // look at the stop flag, so that no wake-up is lost, and is running again on every way out.
    unsafe {
        while !bindings::kthread_freezable_should_stop(ptr::null_mut()) {
            bindings::set_current_state(bindings::TASK_INTERRUPTIBLE);
            if bindings::kthread_should_stop() {
                bindings::set_current_state(bindings::TASK_RUNNING);
                break;
            }
            let mode = bindings::hrtimer_mode_HRTIMER_MODE_ABS;
            if bindings::schedule_hrtimeout(&mut deadline, mode) == 0 {
                return true;
            }
        }
    }
    false
}
