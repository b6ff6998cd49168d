// SPDX-License-Identifier: GPL-2.0

//! The course of a job: its turn, its buffers, and each way in which it can end.

#[path = "../../modules/scaler/ids.rs"]
mod ids;

use guest_tests::{m2m::*, wait_until, Board, KernelLog, Victim, PATIENCE};
use std::{os::fd::AsRawFd, thread};
use v4l2_sys::*;

fn board(parameters: &[&str]) -> Board {
    Board::with_parameters("test_scaler", &[&["awkward=1"], parameters].concat(), &[])
}

fn small(board: &Board, buffers: u32) -> Client {
    Client::streaming(&board.node(), [b"GREY"; 2], (8, 8), buffers).unwrap()
}

fn begin(client: &Client, index: u32) {
    client.queue(Capture, index).unwrap();
    client.queue(Output, index).unwrap();
}

/// Returns whether the job's two buffers have the error flag.
fn end(client: &Client) -> [bool; 2] {
    [Capture, Output].map(|side| client.dequeue(side).unwrap().is_error())
}

fn wait_for_jobs(client: &Client, count: i32) {
    wait_until("the job has begun", || client.get(ids::BEGUN) == Ok(count));
}

#[test]
fn each_plane_is_scaled_with_the_controls_of_its_request() {
    let board = board(&["multi_planar=1"]);
    let client = Client::open(&board.node()).unwrap();
    let from = client.set_format(Output, b"NM12", (16, 16)).unwrap();
    let to = client.set_format(Capture, b"NM12", (8, 8)).unwrap();
    assert_eq!([from.planes, to.planes], [[256, 128], [64, 32]]);
    for side in [Output, Capture] {
        client.request_buffers(side, MEMORY_MMAP, 1).unwrap();
        client.start(side).unwrap();
    }
    let ramp = Vec::from_iter(0..=255);
    (0..2).for_each(|plane| client.map(Output, 0, plane).unwrap().fill_from(&ramp));
    let request = board.media().request().unwrap();
    let with = Submission {
        request: Some(&request),
        microseconds: 77,
        ..Default::default()
    };
    client.queue(Capture, 0).unwrap();
    let mut controls = [Entry::scalar(ids::OFFSET, 1)];
    client.submit_request(with, &mut controls).unwrap();
    assert_eq!(request.wait(PATIENCE), Ok(true));
    assert_eq!(client.try_dequeue(Capture).unwrap().microseconds, 77);
    for (plane, length) in [(0, 64), (1, 32)] {
        let expected = Vec::from_iter((0..length).map(|at| at / 8 * 32 + at % 8 * 2 + 1));
        assert_eq!(client.map(Capture, 0, plane).unwrap().to_vec(), expected);
    }

    // Neither reaches the driver, whose hardware would read beyond what was filled.
    client.dequeue(Output).unwrap();
    for (bytes_used, data_offset) in [(255, 0), (256, 1)] {
        request.reinit().unwrap();
        client.queue(Capture, 0).unwrap();
        let short = Submission {
            bytes_used,
            data_offset,
            ..with
        };
        client.submit_request(short, &mut []).unwrap();
        assert_eq!(end(&client), [true; 2]);
    }
    assert_eq!(client.get(ids::BEGUN), Ok(1));
}

#[test]
fn files_take_turns() {
    let board = board(&[]);
    let (busy, other) = (small(&board, 4), small(&board, 1));
    busy.set(ids::STALL, 1).unwrap();
    (0..4).for_each(|index| begin(&busy, index));
    wait_for_jobs(&busy, 1);
    // This job stalls the device again when its turn comes.
    let request = board.media().request().unwrap();
    let with = Submission {
        request: Some(&request),
        ..Default::default()
    };
    other.queue(Capture, 0).unwrap();
    let mut controls = [Entry::scalar(ids::STALL, 1)];
    other.submit_request(with, &mut controls).unwrap();
    busy.set(ids::STALL, 0).unwrap();

    wait_until("its turn has come", || other.get(ids::STALL) == Ok(1));
    wait_for_jobs(&busy, 2);
    assert_eq!(end(&busy), [false; 2]);
    assert_eq!(busy.try_dequeue(Capture), Err(EAGAIN));
    other.set(ids::STALL, 0).unwrap();
    assert_eq!([&other, &busy, &busy, &busy].map(end), [[false; 2]; 4]);
}

#[test]
fn a_job_that_is_failed_dropped_leaked_or_kept_is_an_error_and_no_more() {
    let board = board(&["timeout_ms=200"]);
    let (client, mut log) = (small(&board, 1), KernelLog::from_now());
    // A leaked job would be a leak of memory too, which the debug kernel reports.
    let leaks = !std::fs::exists("/sys/kernel/debug/kmemleak").unwrap();
    let conducts = [ids::FAIL, ids::DROP, ids::HOARD, ids::FORGET];
    for conduct in conducts
        .into_iter()
        .filter(|&it| leaks || it != ids::FORGET)
    {
        for (conduct, fails) in [(conduct, true), (ids::FINISH, false)] {
            client.set(ids::CONDUCT, conduct).unwrap();
            begin(&client, 0);
            assert_eq!(end(&client), [fails; 2], "conduct {conduct}");
            let is_late = matches!(conduct, ids::HOARD | ids::FORGET);
            assert_eq!(log.take().contains("a job has timed out"), is_late);
        }
    }
}

/// Runs `call` on a thread, and lets the stalled job end once that waits for it.
fn assert_waits_for_the_job<T: Send>(helper: &Client, call: impl FnOnce() -> T + Send) -> T {
    let (sender, receiver) = std::sync::mpsc::channel();
    thread::scope(|scope| {
        let thread = scope.spawn(move || {
            sender
                .send(std::fs::canonicalize("/proc/thread-self"))
                .unwrap();
            call()
        });
        let channel = receiver.recv().unwrap().unwrap().join("wchan");
        wait_until("the call waits", || {
            assert!(!thread.is_finished(), "the call did not wait");
            std::fs::read_to_string(&channel)
                .is_ok_and(|name| name.contains("m2m") || name.contains("CondVar"))
        });
        helper.set(ids::STALL, 0).unwrap();
        thread.join().unwrap()
    })
}

#[test]
fn stopping_and_closing_wait_for_the_running_job() {
    let board = board(&[]);
    let helper = small(&board, 1);
    let stalled = |jobs| {
        let client = small(&board, 1);
        helper.set(ids::STALL, 1).unwrap();
        client.map(Output, 0, 0).unwrap().fill_from(&[5; 64]);
        begin(&client, 0);
        wait_for_jobs(&helper, jobs);
        client
    };
    let client = stalled(1);
    assert_eq!(
        assert_waits_for_the_job(&helper, || client.stop(Capture)),
        Ok(())
    );
    assert_eq!(client.map(Capture, 0, 0).unwrap().to_vec(), [5; 64]);

    // A signal ends the wait, and the job goes on.
    let client = stalled(2);
    Victim::new(|| (), |()| assert!(client.stop(Output).is_err())).kill();
    assert_waits_for_the_job(&helper, move || drop(client));
}

#[test]
fn unbinding_aborts_a_job_that_does_not_end() {
    let board = board(&["timeout_ms=500"]);
    let (client, mut log) = (small(&board, 1), KernelLog::from_now());
    client.set(ids::STALL, 1).unwrap();
    begin(&client, 0);
    wait_for_jobs(&client, 1);
    board.unbind().unwrap();
    assert!(log.take().contains("a job has timed out"));
    assert_eq!(client.try_dequeue(Capture), Err(ENODEV));
}

/// Decodes one frame into a capture buffer, from the source or from the frame with timestamp 0.
fn begin_frame(client: &Client, target: Submission<'_>, microseconds: u32) {
    let conduct = [ids::FINISH, ids::REFER][usize::from(microseconds != 0)];
    client.set(ids::CONDUCT, conduct).unwrap();
    client.submit(Capture, target).unwrap();
    let source = Submission {
        microseconds,
        ..Default::default()
    };
    client.submit(Output, source).unwrap();
}

#[test]
fn an_imported_reference_frame_lasts_as_long_as_its_memory() {
    let board = board(&["decoder=1"]);
    let (client, exporter) = (small(&board, 1), small(&board, 3));
    let memories = [0, 1, 2].map(|index| exporter.export(Capture, index).unwrap());
    let buffer = |index, fd: i32| Submission {
        index,
        import: Some((MEMORY_DMABUF, fd as usize, 64)),
        ..Default::default()
    };
    let [first, second, spare] = memories.each_ref().map(AsRawFd::as_raw_fd);
    client.map(Output, 0, 0).unwrap().fill_from(&[5; 64]);

    // The reference's buffer is queued again: with the same memory, with other memory, and with a
    // descriptor that is none, which also makes videobuf2 let go of what it had.
    for (again, is_kept) in [(first, true), (spare, false), (-1, false)] {
        client.stop(Capture).unwrap();
        client.request_buffers(Capture, MEMORY_DMABUF, 2).unwrap();
        client.start(Capture).unwrap();
        begin_frame(&client, buffer(0, first), 0);
        assert_eq!(end(&client), [false; 2]);

        client.submit(Capture, buffer(1, second)).unwrap();
        assert_eq!(
            client.submit(Capture, buffer(0, again)).is_ok(),
            again != -1
        );
        client.set(ids::CONDUCT, ids::REFER).unwrap();
        let source = Submission {
            microseconds: 1,
            ..Default::default()
        };
        client.submit(Output, source).unwrap();
        assert_eq!(end(&client), [!is_kept; 2]);
    }

    // The memory is not exchanged under a job that may be reading it.
    client.stop(Capture).unwrap();
    client.start(Capture).unwrap();
    client.map(Output, 0, 0).unwrap().fill_from(&[6; 64]);
    begin_frame(&client, buffer(0, first), 0);
    assert_eq!(end(&client), [false; 2]);
    let jobs = exporter.get(ids::BEGUN).unwrap();
    exporter.set(ids::STALL, 1).unwrap();
    begin_frame(&client, buffer(1, second), 1);
    wait_for_jobs(&exporter, jobs + 1);
    assert_waits_for_the_job(&exporter, || client.submit(Capture, buffer(0, spare))).unwrap();
    assert_eq!(end(&client), [false; 2]);
    assert_eq!(exporter.map(Capture, 1, 0).unwrap().to_vec(), [6; 64]);
}

#[test]
fn a_driver_can_require_requests() {
    let client = small(&board(&[]), 1).queue(Output, 0).map(drop);
    assert_eq!(client, Ok(()));
    let board = board(&["strict=1"]);
    assert_eq!(small(&board, 1).queue(Output, 0).map(drop), Err(EBADR));
}

#[test]
fn a_decoder_never_writes_a_picture_that_is_smaller_than_its_stream() {
    let board = board(&["strict=1", "decoder=1"]);
    for (coded, written, fails) in [(16, 16, false), (24, 40, false), (48, 40, true)] {
        let client = Client::streaming(&board.node(), [b"GREY"; 2], (coded, coded), 1).unwrap();
        assert_eq!(client.format(Capture).unwrap().planes, [written * written]);
        let request = board.media().request().unwrap();
        let with = Submission {
            request: Some(&request),
            ..Default::default()
        };
        client.queue(Capture, 0).unwrap();
        let mut controls = [Entry::scalar(ids::OFFSET, 1)];
        client.submit_request(with, &mut controls).unwrap();
        assert_eq!(end(&client), [fails; 2], "{coded}");
    }
}

#[test]
fn a_request_holds_the_values_of_256_files() {
    let board = board(&[]);
    let request = board.media().request().unwrap();
    let set = || {
        let client = Client::open(&board.node()).unwrap();
        let mut controls = [Entry::scalar(ids::OFFSET, 1)];
        client
            .set_ext(request.values(), &mut controls)
            .map_err(|refusal| refusal.errno)
    };
    (0..256).for_each(|_| set().unwrap());
    assert_eq!(set(), Err(ENOMEM));
    request.reinit().unwrap();
    assert_eq!(set(), Ok(()));
}

/// v4l2-compliance miscounts its frames, and never ends, if it finds only one of them.
#[test]
fn polling_finds_both_buffers_of_a_job_or_neither() {
    let board = board(&[]);
    let client = small(&board, 1);
    for _ in 0..300 {
        begin(&client, 0);
        let look = || client.poll(POLLIN | POLLOUT, std::time::Duration::ZERO);
        let found = std::iter::repeat_with(look).find(|events| *events != Ok(0));
        assert_eq!(found, Some(Ok(POLLIN | POLLOUT)));
        assert_eq!(end(&client), [false; 2]);
    }
}
