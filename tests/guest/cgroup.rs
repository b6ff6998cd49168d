// SPDX-License-Identifier: GPL-2.0

//! What a user makes a node hold is charged to the user's memory cgroup.

use guest_tests::{hoards::*, node_of, run, Edu, Module};
use std::{
    fs,
    io::{Read, Write},
    os::unix::net::UnixStream,
    panic::{catch_unwind, AssertUnwindSafe},
    path::{Path, PathBuf},
};

const ROOT: &str = "/sys/fs/cgroup";

struct Cgroup(PathBuf);

impl Cgroup {
    fn new() -> Self {
        if !Path::new(ROOT).join("cgroup.procs").exists() {
            run("mount", &["-t", "cgroup2", "none", ROOT]);
            fs::write(Path::new(ROOT).join("cgroup.subtree_control"), "+memory").unwrap();
        }
        let path = Path::new(ROOT).join("user");
        fs::create_dir(&path).unwrap();
        Self(path)
    }

    fn read(&self, file: &str, key: &str) -> u64 {
        field(self.0.join(file), key)
    }

    /// Gathers in a process of this cgroup, and calls `inspect` with whether that succeeded.
    fn while_holding<R>(&self, hoard: &Hoard, count: u32, inspect: impl FnOnce(bool) -> R) -> R {
        let node = node_of("rust_vctrls");
        let (mut ours, mut theirs) = UnixStream::pair().unwrap();
        // SAFETY: The only other thread is the harness's, which waits and holds no lock.
        let child = unsafe { libc::fork() };
        assert!(child >= 0);
        if child == 0 {
            drop(ours);
            let _ = catch_unwind(AssertUnwindSafe(|| {
                fs::write(self.0.join("cgroup.procs"), "0").unwrap();
                let _held = (hoard.gather)(&node, count);
                theirs.write_all(b"!").unwrap();
                theirs.read(&mut [0]).unwrap()
            }));
            // SAFETY: Ends the copy of the test without running the harness's code.
            unsafe { libc::_exit(0) };
        }
        drop(theirs);
        let result = inspect(ours.read(&mut [0]).unwrap() == 1);
        drop(ours);
        // SAFETY: No status is asked for.
        unsafe { libc::waitpid(child, std::ptr::null_mut(), 0) };
        result
    }
}

impl Drop for Cgroup {
    fn drop(&mut self) {
        fs::remove_dir(&self.0).unwrap();
    }
}

/// Reads the number after `key` in a file of such lines.
fn field(path: impl AsRef<Path>, key: &str) -> u64 {
    let text = fs::read_to_string(path).unwrap();
    let mut words = text.split_whitespace().skip_while(|word| *word != key);
    words.nth(1).expect(key).parse().unwrap()
}

/// The bytes of slab and vmalloc memory in the whole system.
fn kernel_memory() -> u64 {
    for cache in fs::read_dir("/sys/kernel/slab").unwrap() {
        fs::write(cache.unwrap().path().join("shrink"), "1").unwrap();
    }
    fs::write("/proc/sys/vm/stat_refresh", "1").unwrap();
    1024 * (field("/proc/meminfo", "Slab:") + field("/proc/meminfo", "VmallocUsed:"))
}

/// Counts that take some megabytes, or all that a queue allows.
const HOARDS: [(Hoard, u32); 6] = [
    (FILES, 20_000),
    (SUBSCRIPTIONS, 2_000),
    (REQUESTS, 20_000),
    (REQUEST_ARRAYS, 300),
    (BUFFERS, 32),
    (ORPHANS, 256),
];

#[test]
fn the_charge_is_most_of_what_the_kernel_spends() {
    let _vctrls = Module::load("rust_vctrls", &["per_file=1"]);
    let mut undercharged = Vec::new();
    println!();
    for (hoard, count) in HOARDS {
        let (cgroup, before) = (Cgroup::new(), kernel_memory());
        let (charged, spent) = cgroup.while_holding(&hoard, count, |gathered| {
            assert!(gathered);
            let spent = kernel_memory().saturating_sub(before);
            (cgroup.read("memory.stat", "kernel"), spent)
        });
        println!("{count} {}: {charged} of {spent} bytes", hoard.name);
        if charged < spent / 3 * 2 {
            undercharged.push(hoard.name);
        }
    }
    assert_eq!(undercharged, [""; 0]);
}

#[test]
fn a_limit_stops_the_user_and_the_node_serves_on() {
    let _vctrls = Module::load("rust_vctrls", &[]);
    for (hoard, count) in HOARDS {
        let cgroup = Cgroup::new();
        let charged = cgroup.while_holding(&hoard, count, |_| cgroup.read("memory.stat", "kernel"));
        drop(cgroup);

        let cgroup = Cgroup::new();
        fs::write(cgroup.0.join("memory.max"), (charged / 2).to_string()).unwrap();
        let gathered = cgroup.while_holding(&hoard, count, |gathered| gathered);
        assert!(!gathered, "{}", hoard.name);
        assert_ne!(cgroup.read("memory.events", "max"), 0, "{}", hoard.name);
        drop((hoard.gather)(&node_of("rust_vctrls"), hoard.usual));
    }
}

/// A queue holds 32 buffers, but nothing limits those that stay mapped after it has let go.
#[test]
fn mapped_dma_buffers_are_charged_and_limited() {
    const PAGES: u32 = 2048;
    let (_vctrls, _edu) = (Module::load("rust_vctrls", &[]), Edu::new());
    let hoard = Hoard {
        gather: |_, count| (ORPHANS.gather)(&node_of("rust_edu"), count),
        ..ORPHANS
    };
    let (cgroup, bytes) = (Cgroup::new(), u64::from(PAGES) * 4096);
    let charged = cgroup.while_holding(&hoard, PAGES, |gathered| {
        assert!(gathered);
        cgroup.read("memory.stat", "kernel")
    });
    assert!(charged >= bytes, "{charged}");
    drop(cgroup);

    let cgroup = Cgroup::new();
    fs::write(cgroup.0.join("memory.max"), (bytes / 2).to_string()).unwrap();
    assert!(!cgroup.while_holding(&hoard, PAGES, |gathered| gathered));
    assert_ne!(cgroup.read("memory.events", "max"), 0);
}
