// SPDX-License-Identifier: GPL-2.0

//! Every allocation of `open` and of each ioctl fails in turn.

use crate::{
    by_length,
    faults::{close_unnamed_files, Fault, Injector},
    ids::*,
    test_camera,
};
use guest_tests::{Board, Loaded, Values, PATIENCE};
use std::cell::RefCell;
use v4l2_sys::*;

/// A file that watches some controls.
struct Witness(Device, Vec<u32>);

impl Witness {
    fn new(file: Device, ids: Vec<u32>) -> Self {
        ids.iter().for_each(|&id| file.subscribe(id, 0).unwrap());
        Self(file, ids)
    }

    /// The attributes and the value of each control, or the reason why it has none.
    fn snapshot(&self) -> Vec<(QueryExtCtrl, Result<Entry>)> {
        let controls = self.1.iter().map(|&id| self.0.query_ext(id).unwrap());
        let with_value = |control| (control, self.0.get_any(Which::Current, &control));
        controls.map(with_value).collect()
    }
}

/// Fails each point that `call` reaches in turn, on a state that `prepare` makes anew each time.
///
/// A failed allocation must give `ENOMEM`, unless the kernel has a fallback. The controls of
/// `witness` must then be as before, and the same call must succeed. Returns the number of `ENOMEM`s.
fn fail_in_turn<S, T>(
    name: &str,
    witness: &Witness,
    prepare: impl Fn() -> S,
    call: impl Fn(&S) -> Result<T>,
) -> u32 {
    let mut injector = Injector::new();
    let mut refusals = 0;
    for nth in 1.. {
        let state = prepare();
        let before = witness.snapshot();
        witness.0.events().unwrap();
        let (result, fault) = injector.fail(nth, || call(&state));
        match (fault, result.map(drop)) {
            (None, Ok(())) => {
                println!("{name}: {} points, {refusals} gave ENOMEM", nth - 1);
                break;
            }
            (Some(Fault::Allocation), Ok(())) | (Some(Fault::Copy), Err(EFAULT)) => {}
            (Some(Fault::Allocation), Err(ENOMEM)) => {
                refusals += 1;
                assert!(
                    witness.snapshot() == before,
                    "{name}: point {nth} changed a control"
                );
                assert_eq!(witness.0.changes(), [], "{name}: point {nth}");
                assert_eq!(call(&state).err(), None, "{name}: after point {nth}");
            }
            outcome => panic!("{name}: point {nth}: {outcome:?}"),
        }
    }
    refusals
}

/// Watches every control that holds still.
fn witness(board: &Board) -> Witness {
    let file = board.open();
    let mut controls = file.controls().unwrap();
    controls.retain(|control| control.flags & CTRL_FLAG_VOLATILE == 0);
    Witness::new(file, controls.iter().map(|control| control.id).collect())
}

/// A value for each kind of control. Different `seed`s give different values.
fn assortment(seed: u32) -> Vec<Entry> {
    vec![
        Entry::scalar(LEVEL, seed),
        Entry::scalar(WIDE, seed),
        Entry::payload(ARRAY, &[seed; ARRAY_LENGTH as usize]),
        Entry::payload(DYNAMIC, &vec![seed; seed as usize][..]),
        Entry::payload(TEXT, format!("{seed}\0").as_str()),
        Entry::scalar(CLUSTER[0], seed),
        Entry::payload(CLUSTER[2], &[seed; MEMBER_LENGTH as usize]),
        Entry::payload(LARGEST, &vec![seed as u8; LARGEST_SIZE as usize][..]),
    ]
}

/// Everything that user space allocates is ready beforehand, since a page fault is a point too.
struct Call(RefCell<Vec<Entry>>);

impl Call {
    fn new(entries: Vec<Entry>) -> Self {
        Self(entries.into())
    }

    fn make(&self, call: Extended, device: &Device, which: Which) -> Result {
        Ok(call(device, which, &mut self.0.borrow_mut())?)
    }
}

type Extended = fn(&Device, Which, &mut Batch) -> Result<(), BatchError>;

fn room(device: &Device) -> Call {
    let mut entries: Vec<_> = assortment(MOST)
        .into_iter()
        .chain([Entry::scalar(ECHO, 0)])
        .collect();
    entries[4] = Entry::room_for(&device.query_ext(TEXT).unwrap());
    entries[4].payload.fill(1);
    Call::new(entries)
}

#[test]
fn in_open_and_subscribe() {
    let board = test_camera();
    let (node, witness) = (board.node(), witness(&board));
    assert_ne!(
        fail_in_turn("open", &witness, || (), |()| Device::open(&node)),
        0
    );
    let subscribe = |file: &Device| file.subscribe(LEVEL, EVENT_SUB_FL_SEND_INITIAL);
    assert_ne!(
        fail_in_turn("SUBSCRIBE_EVENT", &witness, || board.open(), subscribe),
        0
    );
    let subscribed = || {
        let file = board.open();
        subscribe(&file).unwrap();
        file
    };
    fail_in_turn("DQEVENT", &witness, subscribed, Device::dequeue_event);
    fail_in_turn("UNSUBSCRIBE_EVENT", &witness, subscribed, |file| {
        file.unsubscribe(LEVEL)
    });
}

#[test]
fn in_open_with_a_handler_per_file() {
    let sensor = Board::new("test_sensor", &[]);
    let witness = witness(&sensor);
    let per_file = sensor.nodes().pop().unwrap();
    let open = |(): &()| Device::open(&per_file);
    assert_ne!(
        fail_in_turn("open with a handler per file", &witness, || (), open),
        0
    );
}

#[test]
fn in_control_calls() {
    let board = test_camera();
    let (file, witness) = (board.open(), witness(&board));
    let reset = || {
        file.set_ext(Which::Current, &mut assortment(1)).unwrap();
        file.set(SCALE, 1).unwrap();
    };
    let many = || vec![Entry::scalar(LEVEL, 2); CID_MAX_CTRLS as usize];

    for (name, call) in [("TRY", Device::try_ext as Extended), ("S", Device::set_ext)] {
        let mut failures = 0;
        for (what, entries) in [("of each kind", assortment(2)), ("1024 times", many())] {
            let prepare = || (reset(), Call::new(entries.clone())).1;
            let call = |entries: &Call| entries.make(call, &file, Which::Current);
            let name = format!("{name}_EXT_CTRLS {what}");
            failures += fail_in_turn(&name, &witness, prepare, call);
        }
        // Only the long batch must allocate. The other finds spare buffers.
        assert_ne!(failures, 0);
    }
    for which in [Which::Current, Which::Default] {
        let call = |entries: &Call| entries.make(Device::get_ext, &file, which);
        fail_in_turn(
            &format!("G_EXT_CTRLS {which:?}"),
            &witness,
            || room(&file),
            call,
        );
    }
    let call = |entries: &Call| entries.make(Device::get_ext, &file, Which::Current);
    assert_ne!(
        fail_in_turn(
            "G_EXT_CTRLS 1024 times",
            &witness,
            || Call::new(many()),
            call
        ),
        0
    );
    let reshape = |(): &()| file.set(SCALE, 9);
    assert_ne!(
        fail_in_turn("S_CTRL that changes dimensions", &witness, reset, reshape),
        0
    );
    fail_in_turn("LOG_STATUS", &witness, || (), |()| file.log_status());
}

#[test]
fn in_writing_each_type() {
    let device = Loaded::new("rust_vctrls", &[]);
    let unwritable = CTRL_FLAG_READ_ONLY | CTRL_FLAG_WRITE_ONLY | CTRL_FLAG_VOLATILE;
    let mut controls = device.controls().unwrap();
    controls.retain(|control| control.has_payload() && control.flags & unwritable == 0);
    let mut written = 0;
    for control in controls.iter().step_by(by_length(5, 1)) {
        let mut entry = device.get_any(Which::Current, control).unwrap();
        entry.payload.truncate(entry.size as usize);
        // As in C, the default of some types is not a valid value.
        if device.try_ext(Which::Current, &mut [entry.clone()]).is_ok() {
            let witness = Witness::new(device.open(), vec![control.id]);
            let prepare = || Call::new(vec![entry.clone()]);
            let call = |entries: &Call| entries.make(Device::set_ext, &device, Which::Current);
            assert_ne!(fail_in_turn(&control.name(), &witness, prepare, call), 0);
            written += 1;
        }
    }
    assert_ne!(written, 0);
}

/// A queued request that must be complete once the stream is off.
struct Cancelled<'a>(&'a Device, Request);

impl Drop for Cancelled<'_> {
    fn drop(&mut self) {
        self.0.stream_off().unwrap();
        assert!(self.1.wait(PATIENCE) == Ok(true) || std::thread::panicking());
    }
}

#[test]
fn in_requests() {
    let board = test_camera();
    let (file, media, witness) = (board.open(), board.media(), witness(&board));
    assert_ne!(
        fail_in_turn("REQUEST_ALLOC", &witness, || (), |()| media.request()),
        0
    );
    close_unnamed_files();

    let empty = || (media.request().unwrap(), Call::new(assortment(2)));
    let filled = || {
        let (request, entries) = empty();
        file.set_ext(request.values(), &mut assortment(3)).unwrap();
        (request, entries)
    };
    let set = |(request, entries): &(Request, Call)| {
        entries.make(Device::set_ext, &file, request.values())
    };
    assert_ne!(
        fail_in_turn("S_EXT_CTRLS in a new request", &witness, empty, set),
        0
    );
    assert_ne!(
        fail_in_turn("S_EXT_CTRLS in a used request", &witness, filled, set),
        0
    );

    let with_buffer = || {
        file.stream_off().unwrap();
        file.request_buffers(MEMORY_MMAP, 2).unwrap();
        let request = media.request().unwrap();
        file.queue_in(0, &request).unwrap();
        request
    };
    fail_in_turn("REQUEST_IOC_QUEUE", &witness, with_buffer, Request::queue);
    fail_in_turn("REQUEST_IOC_REINIT", &witness, with_buffer, Request::reinit);

    let queued = || {
        let request = with_buffer();
        request.queue().unwrap();
        request
    };
    let cancelled = || Cancelled(&file, queued());
    fail_in_turn("STREAMOFF with a request", &witness, cancelled, |_| {
        file.stream_off()
    });

    let complete = queued();
    file.stream_on().unwrap();
    assert_eq!(complete.wait(PATIENCE), Ok(true));
    let get = |entries: &Call| entries.make(Device::get_ext, &file, complete.values());
    fail_in_turn("G_EXT_CTRLS of a request", &witness, || room(&file), get);
}

#[test]
fn in_streaming() {
    let board = test_camera();
    let witness = witness(&board);
    let allocated = || {
        let file = board.open();
        file.request_buffers(MEMORY_MMAP, 2).unwrap();
        file
    };
    let queued = || {
        let file = allocated();
        file.queue(0).unwrap();
        file.queue(1).unwrap();
        file
    };
    let streaming = || {
        let file = queued();
        file.stream_on().unwrap();
        file
    };
    let open = || board.open();
    fail_in_turn("S_FMT", &witness, open, |file| {
        file.set_format(PIX_FMT_YUYV, 1, 1)
    });
    let allocate = |file: &Device| file.request_buffers(MEMORY_MMAP, 2);
    assert_ne!(fail_in_turn("REQBUFS", &witness, open, allocate), 0);
    fail_in_turn("QBUF", &witness, allocated, |file| file.queue(0));
    fail_in_turn("STREAMON", &witness, queued, Device::stream_on);
    fail_in_turn("DQBUF", &witness, streaming, |file| {
        file.dequeue(MEMORY_MMAP)
    });
    fail_in_turn("STREAMOFF", &witness, streaming, Device::stream_off);
}
