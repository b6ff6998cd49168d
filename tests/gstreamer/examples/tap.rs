// SPDX-License-Identifier: GPL-2.0

//! A library to preload into an application, to learn which controls a driver saw for each job.
//!
//! It waits for each request that is queued, reads the controls listed in `TAP_CONTROLS` from it,
//! and appends the timestamp and their bytes to the file `TAP_LOG`, as one line.
//!
//! It also hides that visl can remove buffers. GStreamer would then keep them through a change of
//! size, which visl refuses.

use guest_tests::{m2m::hexadecimal, PATIENCE};
use std::{
    env,
    ffi::{c_int, c_ulong, c_void},
    fs::File,
    io::Write,
    os::fd::BorrowedFd,
    sync::Mutex,
};
use v4l2_sys::*;

const VIDIOC_CREATE_BUFS: u32 = 0xc100_565c;
/// The place of `capabilities` in that call's argument, in words.
const CAPABILITIES: usize = 56;
const BUF_CAP_SUPPORTS_REMOVE_BUFS: u32 = 1 << 8;

/// The file and the timestamp of the buffer that has last joined a request.
static LAST: Mutex<(c_int, i64)> = Mutex::new((-1, 0));

/// # Safety
///
/// As for the system call.
unsafe fn pass_on(fd: c_int, command: u32, argument: *mut c_void) -> c_int {
    // SAFETY: Guaranteed by the caller.
    unsafe { libc::syscall(libc::SYS_ioctl, fd, command, argument) as c_int }
}

fn read_control(video: c_int, request: c_int, id: u32) -> String {
    let mut query = QueryExtCtrl::new_zeroed();
    query.id = id;
    // SAFETY: The call writes to `query` alone.
    let status = unsafe {
        pass_on(
            video,
            VIDIOC_QUERY_EXT_CTRL.number(),
            (&raw mut query).cast(),
        )
    };
    assert_eq!(status, 0);
    let mut entry = Entry::room_for(&query);
    let mut items = [entry.as_raw()];
    let mut header = Which::Request(request).header(&mut items);
    // SAFETY: The call writes to the header, its item and that item's payload.
    let status = unsafe { pass_on(video, VIDIOC_G_EXT_CTRLS, (&raw mut header).cast()) };
    assert_eq!(status, 0);
    hexadecimal(&entry.payload[..items[0].size as usize])
}

fn record(request: c_int) {
    // SAFETY: The application has just used the descriptor, on this thread.
    let ready = poll(
        unsafe { BorrowedFd::borrow_raw(request) },
        POLLPRI,
        PATIENCE,
    );
    assert_eq!(ready, Ok(POLLPRI));
    let (video, nanoseconds) = *LAST.lock().unwrap();
    let mut line = nanoseconds.to_string();
    for id in env::var("TAP_CONTROLS").unwrap().split(',') {
        line += " ";
        line += &read_control(video, request, id.parse().unwrap());
    }
    let mut options = File::options();
    let log = options.create(true).append(true);
    writeln!(log.open(env::var("TAP_LOG").unwrap()).unwrap(), "{line}").unwrap();
}

/// Stands in for the C library's function.
///
/// # Safety
///
/// As for that.
#[no_mangle]
pub unsafe extern "C" fn ioctl(fd: c_int, command: c_ulong, argument: *mut c_void) -> c_int {
    // SAFETY: Guaranteed by the caller.
    let status = unsafe { pass_on(fd, command as u32, argument) };
    match (command as u32, status) {
        (VIDIOC_QBUF, 0) => {
            // SAFETY: The kernel has just taken it for a buffer.
            let buffer = unsafe { argument.cast::<Buffer>().read() };
            if buffer.flags & BUF_FLAG_REQUEST_FD != 0 {
                let [seconds, microseconds] = buffer.timestamp;
                *LAST.lock().unwrap() = (fd, (seconds * 1_000_000 + microseconds) * 1000);
            }
        }
        // SAFETY: The kernel has just written the word.
        (VIDIOC_CREATE_BUFS, 0) => unsafe {
            *argument.cast::<u32>().add(CAPABILITIES) &= !BUF_CAP_SUPPORTS_REMOVE_BUFS;
        },
        (MEDIA_REQUEST_IOC_QUEUE, 0) => record(fd),
        _ => (),
    }
    status
}
