// SPDX-License-Identifier: GPL-2.0

//! The device goes away while it is in use.

use crate::{by_length, ids::*, test_camera};
use guest_tests::{map_buffers, spawn_until_asleep, use_small_frames, Board, Values, PATIENCE};
use std::{any::Any, os::fd::AsFd, thread};
use v4l2_sys::*;

#[track_caller]
fn assert_gone(device: &Device) {
    let mut batch = [Entry::scalar(LEVEL, 1)];
    let outcomes = [
        device.query(LEVEL).err(),
        device.query_ext(LEVEL).err(),
        device.query_menu(LEVEL, 0).err(),
        device.get(LEVEL).err(),
        device.set(LEVEL, 1).err(),
        device
            .get_ext(Which::Current, &mut batch)
            .err()
            .map(Errno::from),
        device
            .set_ext(Which::Current, &mut batch)
            .err()
            .map(Errno::from),
        device
            .try_ext(Which::Current, &mut batch)
            .err()
            .map(Errno::from),
        device.subscribe(LEVEL, 0).err(),
        device.dequeue_event().err(),
        device.log_status().err(),
        device.capability().err(),
        device.queue(0).err(),
        device.stream_on().err(),
        device.read(&mut [0; 16]).err(),
        Mapping::shared(device.as_fd(), 0, 4096).err(),
    ];
    assert_eq!(outcomes, [Some(ENODEV); 16]);
    assert_eq!(device.poll(POLLPRI, PATIENCE).unwrap() & POLLHUP, POLLHUP);
}

/// Repeats `call` until it fails, and returns why.
fn until_failure<T>(mut call: impl FnMut() -> Result<T>) -> Errno {
    loop {
        if let Err(errno) = call() {
            return errno;
        }
    }
}

fn rounds(board: &Board, mut round: impl FnMut(usize)) {
    let rounds = by_length(6, 60);
    for number in 0..rounds {
        round(number);
        board.bind().unwrap();
        use_small_frames(&board.open(), PIX_FMT_YUYV).unwrap();
    }
    println!("{rounds} rounds");
}

#[test]
fn under_calls_in_flight() {
    let board = test_camera();
    rounds(&board, |_| {
        let [poller, sleeper, reader, writer, streamer] = [(); 5].map(|()| board.open());
        poller.subscribe(WIDE, 0).unwrap();
        reader.subscribe(ARRAY, 0).unwrap();
        let _buffers = map_buffers(&streamer, 2).unwrap();
        streamer.stream_on().unwrap();
        let node = board.node();

        thread::scope(|scope| {
            let polling = spawn_until_asleep(scope, || poller.poll(POLLPRI, PATIENCE));
            let dequeuing = spawn_until_asleep(scope, || streamer.dequeue(MEMORY_MMAP));
            let array = [7u32; ARRAY_LENGTH as usize];
            let (reader, writer) = (&reader, &writer);
            let busy = [
                scope.spawn(|| until_failure(|| reader.get_array::<u32>(Which::Current, ARRAY))),
                scope.spawn(move || {
                    until_failure(|| writer.set_array(Which::Current, ARRAY, &array))
                }),
            ];
            let opening = scope.spawn(|| until_failure(|| Device::open(&node)));
            let sleeping = spawn_until_asleep(scope, || until_failure(|| sleeper.set(SLEEP, 100)));

            board.unbind().unwrap();

            assert_eq!(polling.join().unwrap().unwrap() & POLLHUP, POLLHUP);
            assert_eq!(dequeuing.join().unwrap(), Err(ENODEV));
            assert_eq!(sleeping.join().unwrap(), ENODEV);
            assert_eq!(busy.map(|thread| thread.join().unwrap()), [ENODEV; 2]);
            assert!([ENOENT, ENODEV, ENXIO].contains(&opening.join().unwrap()));
        });
        [poller, sleeper, reader, writer, streamer]
            .iter()
            .for_each(assert_gone);
    });
}

#[test]
fn under_mapped_buffers_and_requests() {
    let board = test_camera();
    rounds(&board, |round| {
        let (device, media) = (board.open(), board.media());
        let buffers = map_buffers(&device, 4).unwrap();
        let exported = device.export_buffer(0).unwrap();
        let requests = [0, 1, 2, 3].map(|index| {
            let request = media.request().unwrap();
            device
                .set_array(request.values(), DYNAMIC, &[1u32, 2, 3])
                .unwrap();
            device.queue_in(index, &request).unwrap();
            request
        });
        let [done, racing, queued, idle] = &requests;
        done.queue().unwrap();
        device.stream_on().unwrap();
        assert_eq!(done.wait(PATIENCE), Ok(true));
        let frame = buffers[0].to_vec();
        racing.queue().unwrap();
        queued.queue().unwrap();

        board.unbind().unwrap();

        assert_gone(&device);
        assert!(media.request().is_err());
        assert!(buffers[0].to_vec() == frame);
        assert_eq!(
            (racing.wait(PATIENCE), queued.wait(PATIENCE)),
            (Ok(true), Ok(true))
        );
        assert!(idle.queue().is_err());
        assert_eq!(done.reinit(), Ok(()));

        // Whichever is last frees the device.
        let mut holders: [Box<dyn Any>; 5] = [
            Box::new(device),
            Box::new(media),
            Box::new(buffers),
            Box::new(exported),
            Box::new(requests),
        ];
        holders.rotate_left(round % 5);
    });
}

#[test]
fn under_included_and_per_file_handlers() {
    let board = Board::new("test_sensor", &[]);
    for round in 0..by_length(3, 30) {
        let mut files: Vec<_> = board
            .nodes()
            .iter()
            .map(|node| Device::open(node).unwrap())
            .collect();
        for file in &files {
            for control in file.controls().unwrap() {
                file.subscribe(control.id, EVENT_SUB_FL_SEND_INITIAL)
                    .unwrap();
            }
        }
        board.unbind().unwrap();
        for file in &files {
            assert_eq!(file.query(CTRL_FLAG_NEXT_CTRL), Err(ENODEV));
        }
        files.rotate_left(round % 3);
        drop(files);
        board.bind().unwrap();
    }
}
