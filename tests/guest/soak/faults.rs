// SPDX-License-Identifier: GPL-2.0

//! The kernel's fault injection, for the calling thread.

use guest_tests::KernelLog;
use std::{
    fs::{self, File},
    io::Write,
    os::{
        fd::{FromRawFd, OwnedFd},
        unix::fs::FileExt,
    },
    str,
};

const ALLOCATORS: [&str; 2] = ["failslab", "fail_page_alloc"];

/// What the kernel was made to fail.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fault {
    Allocation,
    /// A copy from or to user space, which `fail-nth` counts too.
    Copy,
}

pub(crate) struct Injector {
    fail_nth: File,
    /// How many more allocations fail, of the slab and of the page allocator.
    failures_left: [File; 2],
    log: KernelLog,
}

fn configure(setting: &str, value: &str) {
    fs::write(format!("/sys/kernel/debug/{setting}"), value).expect("this is not the debug kernel");
}

/// Whether allocations are among the points that `fail-nth` counts.
fn include_allocations(include: bool) {
    configure("failslab/cache-filter", if include { "N" } else { "Y" });
    configure(
        "fail_page_alloc/min-order",
        if include { "0" } else { "99" },
    );
}

/// While this exists, no allocation fails that is made from within some of the kernel's functions.
#[must_use]
pub(crate) struct Spared;

impl Drop for Spared {
    fn drop(&mut self) {
        reject("0", "0");
    }
}

fn reject(start: &str, end: &str) {
    for (bound, address) in [("reject-start", start), ("reject-end", end)] {
        for allocator in ALLOCATORS {
            configure(&format!("{allocator}/{bound}"), &format!("0x{address}"));
        }
    }
}

pub(crate) fn spare(function: &str) -> Spared {
    spare_span(function, function)
}

/// There the core leaks the name of a sub-device's node that it cannot add, and ignores a failure
/// to put one into the media graph, after which it follows a null pointer.
pub(crate) fn spare_making_a_node() -> Spared {
    spare("__video_register_device")
}

/// The kernel takes one range of addresses, so the functions between the two are spared too.
pub(crate) fn spare_span(first: &str, last: &str) -> Spared {
    let symbols = fs::read_to_string("/proc/kallsyms").unwrap();
    let from = |function| {
        let lines = symbols.lines();
        lines.skip_while(move |line| line.rsplit(' ').next() != Some(function))
    };
    // A function ends where the next symbol starts.
    let [start, end] = [from(first).next(), from(last).nth(1)].map(|line| &line.unwrap()[..16]);
    assert!(start < end, "{first} comes after {last}");
    reject(start, end);
    Spared
}

/// The core leaves a new request or DMA buffer open when it cannot tell the caller the descriptor.
pub(crate) fn close_unnamed_files() {
    let is_new = |name: &str| name == "anon_inode:request" || name.starts_with("/dmabuf:");
    for entry in fs::read_dir("/proc/self/fd").unwrap().flatten() {
        if fs::read_link(entry.path()).is_ok_and(|file| is_new(&file.to_string_lossy())) {
            let fd = entry.file_name().to_str().unwrap().parse().unwrap();
            // SAFETY: The descriptor is open, and nothing in this program knows of it.
            drop(unsafe { OwnedFd::from_raw_fd(fd) });
        }
    }
}

/// Fails slab allocations of any task, a worker included, from within one function of the kernel.
pub(crate) struct Within;

impl Within {
    /// Fails each `interval`th, in the first Rust function whose symbol has all these `parts`.
    pub(crate) fn new(parts: &[&str], interval: u32) -> Self {
        let symbols = fs::read_to_string("/proc/kallsyms").unwrap();
        let address = |line: &str| u64::from_str_radix(&line[..16], 16).unwrap();
        let is_function = |line: &str| line[16..].to_lowercase().starts_with(" t _r");
        let is_wanted =
            |line: &&str| is_function(line) && parts.iter().all(|part| line.contains(part));
        let start = address(symbols.lines().find(is_wanted).expect("no such function"));
        let later = symbols.lines().map(address).filter(|&other| other > start);
        Self::configure(start, later.min().unwrap(), interval, "N", "-1");
        Self
    }

    fn configure(start: u64, end: u64, interval: u32, task_filter: &str, times: &str) {
        for (setting, value) in [
            ("times", "0"),
            ("require-start", &format!("{start:#x}")),
            ("require-end", &format!("{end:#x}")),
            ("interval", &interval.to_string()),
            ("ignore-gfp-wait", "N"),
            ("cache-filter", "N"),
            ("verbose", "0"),
            ("probability", "100"),
            ("task-filter", task_filter),
            ("times", times),
        ] {
            configure(&format!("failslab/{setting}"), value);
        }
    }
}

impl Drop for Within {
    fn drop(&mut self) {
        Self::configure(0, u64::MAX, 1, "Y", "0");
    }
}

impl Injector {
    pub(crate) fn new() -> Self {
        configure("failslab/ignore-gfp-wait", "N");
        configure("failslab/verbose", "0");
        configure("fail_page_alloc/ignore-gfp-wait", "N");
        configure("fail_page_alloc/ignore-gfp-highmem", "N");
        configure("fail_page_alloc/verbose", "0");
        // The log then tells the two kinds apart.
        configure("fail_usercopy/verbose", "1");
        configure("fail_usercopy/verbose_ratelimit_interval_ms", "0");
        include_allocations(true);

        let mut options = File::options();
        options.read(true).write(true);
        // These take effect once `fail-nth` has run out, and only for as many `times` as are left.
        let failures_left = ALLOCATORS.map(|allocator| {
            configure(&format!("{allocator}/times"), "0");
            configure(&format!("{allocator}/task-filter"), "Y");
            configure(&format!("{allocator}/probability"), "100");
            options
                .open(format!("/sys/kernel/debug/{allocator}/times"))
                .unwrap()
        });
        fs::write("/proc/thread-self/make-it-fail", "1").unwrap();
        Self {
            fail_nth: options.open("/proc/thread-self/fail-nth").unwrap(),
            failures_left,
            log: KernelLog::from_now(),
        }
    }

    /// Returns the result of `call` and how many of `points` it left unreached.
    fn count_down<T>(&self, points: u32, call: impl FnOnce() -> T) -> (T, u32) {
        let mut left = [0; 16];
        self.fail_nth
            .write_at(points.to_string().as_bytes(), 0)
            .unwrap();
        let result = call();
        // The value is taken before the read's own copy, which may be the point that fails.
        let length = self.fail_nth.read_at(&mut left, 0);
        while self.fail_nth.write_at(b"0", 0).is_err() {}
        let parse = |length| {
            str::from_utf8(&left[..length])
                .unwrap()
                .trim()
                .parse()
                .unwrap()
        };
        (result, length.map_or(1, parse))
    }

    fn set_failures_left(&mut self, times: &str) {
        for file in &mut self.failures_left {
            file.write_all(times.as_bytes()).unwrap();
        }
    }

    /// Fails the `nth` point that `call` reaches, counting from 1, if it reaches that many.
    ///
    /// The next allocations fail too, or `kvrealloc` would always get by with its fallbacks.
    pub(crate) fn fail<T>(&mut self, nth: u32, call: impl FnOnce() -> T) -> (T, Option<Fault>) {
        self.log = KernelLog::from_now();
        self.set_failures_left("2");
        let (result, left) = self.count_down(nth, call);
        self.set_failures_left("0");
        let fault = match self.log.take().contains("name fail_usercopy") {
            true => Fault::Copy,
            false => Fault::Allocation,
        };
        (result, (left == 0).then_some(fault))
    }

    /// How often the kernel asks for memory during `call`, which must do the same each time.
    ///
    /// kmemleak's record of an allocation is one more.
    pub(crate) fn allocations(&self, mut call: impl FnMut()) -> u32 {
        const PLENTY: u32 = 1 << 30;
        // The first call takes the page faults.
        call();
        let [without, with] = [false, true].map(|include| {
            include_allocations(include);
            PLENTY - self.count_down(PLENTY, &mut call).1
        });
        with - without
    }
}
