// SPDX-License-Identifier: GPL-2.0

//! Each row of Documentation/differences.md. Results come in pairs: C's, then ours.

use std::path::Path;

use guest_tests::{node_of, KernelLog, Module};
use twin::{
    load_modules,
    protocol::{code, option, Control, Op},
    Framework, Table, Twin,
};
use v4l2_sys::*;

pub const FIRST: u32 = CTRL_CLASS_USER | 0x1000;
pub const SECOND: u32 = FIRST + 1;

pub fn number(id: u32) -> Control {
    Control::private(id, "Number", CTRL_TYPE_INTEGER, [0, 100, 1, 0]).with(option::SET)
}

fn text(id: u32) -> Control {
    Control::private(id, "Text", CTRL_TYPE_STRING, [2, 3, 1, 0])
}

fn on<T>(framework: Framework, controls: &[Control], test: impl Fn(&Twin, &Device) -> T) -> T {
    let _modules = load_modules();
    let twin = Twin::build(framework, &Table::of(controls.iter().copied())).unwrap();
    let device = Device::open_nonblocking(twin.node().unwrap()).unwrap();
    test(&twin, &device)
}

pub fn on_both<T>(controls: &[Control], test: impl Fn(&Twin, &Device) -> T) -> [T; 2] {
    [Framework::C, Framework::Rust].map(|framework| on(framework, controls, &test))
}

pub fn new_request(node: impl AsRef<Path>) -> Request {
    Media::open(Media::path_of(node).unwrap())
        .unwrap()
        .request()
        .unwrap()
}

pub fn complete(device: &Device, request: &Request) {
    device.request_buffers(MEMORY_MMAP, 1).unwrap();
    device.stream_on().unwrap();
    device.queue_in(0, request).unwrap();
    request.queue().unwrap();
}

fn failure(errno: Errno, index: u32) -> Result<(), BatchError> {
    Err(BatchError { errno, index })
}

#[test]
fn an_invalid_payload_changes_nothing() {
    let results = on_both(&[number(FIRST), text(SECOND)], |_, device| {
        let mut batch = [Entry::scalar(FIRST, 7), Entry::payload(SECOND, b"a\0")];
        (
            device.set_ext(Which::Current, &mut batch),
            device.get(FIRST),
        )
    });
    assert_eq!(
        results,
        [(failure(ERANGE, 1), Ok(7)), (failure(ERANGE, 2), Ok(0))]
    );
}

#[test]
fn a_disabled_control_cannot_be_set() {
    let results = on_both(&[number(FIRST).flagged(CTRL_FLAG_DISABLED)], |_, device| {
        (device.set(FIRST, 7), device.get(FIRST))
    });
    assert_eq!(results, [(Ok(7), Ok(7)), (Err(EINVAL), Ok(0))]);
}

#[test]
fn a_duplicate_id_is_refused() {
    let _modules = load_modules();
    let table = Table::of([number(FIRST), text(FIRST)]);
    let results = [Framework::C, Framework::Rust].map(|framework| {
        let twin = Twin::build(framework, &table)?;
        let control = Device::open(twin.node()?)?.query(FIRST)?;
        Ok(control.name())
    });
    assert_eq!(results, [Ok("Number".to_owned()), Err(EEXIST)]);
}

#[test]
fn rounding_does_not_wrap() {
    let negative = |id, type_| Control::private(id, "Negative", type_, [-100, -10, 10, -50]);
    let controls = [
        negative(FIRST, CTRL_TYPE_INTEGER),
        negative(SECOND, CTRL_TYPE_INTEGER64),
    ];
    let results = on_both(&controls, |_, device| {
        let mut batch = [Entry::scalar(SECOND, i64::MAX)];
        device.set_ext(Which::Current, &mut batch).unwrap();
        (
            device.set(FIRST, i32::MAX - 5),
            device.set(FIRST, i32::MAX - 4),
            batch[0].value64,
        )
    });
    assert_eq!(
        results,
        [(Ok(-10), Ok(-100), -100), (Ok(-10), Ok(-10), -10)]
    );
}

#[test]
fn a_step_counts_with_all_its_bits() {
    const STEP: i64 = (1 << 32) + 2;
    let control = Control::private(FIRST, "Wide", CTRL_TYPE_INTEGER64, [0, 4 * STEP, STEP, 0]);
    let results = on_both(&[control], |_, device| {
        let mut batch = [Entry::scalar(FIRST, 0)];
        device
            .try_ext(Which::Current, &mut batch)
            .map(|()| batch[0].value64)
    });
    assert_eq!(results, [Ok(STEP / 4 * STEP), Ok(0)]);
}

#[test]
fn a_value_fits_the_range_that_an_earlier_control_of_its_batch_made() {
    let results = on_both(&[number(FIRST), number(SECOND)], |twin, device| {
        let narrow = Op::new(code::RANGE, 1, &[0, 10, 1, 0]);
        twin.set_rules(&[narrow.during(option::SET, FIRST)])
            .unwrap();
        let mut batch = [Entry::scalar(FIRST, 1), Entry::scalar(SECOND, 50)];
        device.set_ext(Which::Current, &mut batch).unwrap();
        (batch[1].value(), device.get(SECOND))
    });
    assert_eq!(results, [(50, Ok(50)), (10, Ok(10))]);
}

#[test]
fn a_value_from_a_try_callback_fits_the_range() {
    let results = on_both(&[number(FIRST).with(option::TRY)], |twin, device| {
        let replace = Op::new(code::REPORT, 0, &[2000]);
        twin.set_rules(&[replace.during(option::TRY, FIRST)])
            .unwrap();
        (device.set(FIRST, 1), device.get(FIRST))
    });
    assert_eq!(results, [(Ok(2000), Ok(2000)), (Ok(100), Ok(100))]);
}

#[test]
fn a_value_fits_the_range_at_the_time_its_request_is_applied() {
    let results = on_both(&[number(FIRST)], |twin, device| {
        let request = new_request(twin.node().unwrap());
        let mut batch = [Entry::scalar(FIRST, 50)];
        device.set_ext(request.values(), &mut batch).unwrap();
        twin.perform(Op::new(code::RANGE, 0, &[0, 10, 1, 0]))
            .unwrap();
        complete(device, &request);
        device.get_ext(request.values(), &mut batch).unwrap();
        (batch[0].value(), device.get(FIRST))
    });
    assert_eq!(results, [(50, Ok(50)), (10, Ok(10))]);
}

#[test]
fn a_request_gives_back_the_whole_of_a_dynamic_array_in_a_cluster() {
    let leader = Control {
        followers: 1,
        ..number(FIRST)
    };
    let array = Control::private(SECOND, "Array", CTRL_TYPE_U8, [0, 255, 1, 0]).array(&[4]);
    let results = on_both(
        &[leader, array.flagged(CTRL_FLAG_DYNAMIC_ARRAY)],
        |twin, device| {
            let request = new_request(twin.node().unwrap());
            device
                .set_ext(
                    request.values(),
                    &mut [Entry::payload(SECOND, &[1u8, 2, 3])],
                )
                .unwrap();
            complete(device, &request);
            let value = device.get_any(request.values(), &device.query_ext(SECOND).unwrap());
            value.unwrap().returned().to_vec()
        },
    );
    assert_eq!(results, [vec![1], vec![1, 2, 3]]);
}

#[test]
fn an_item_that_a_shorter_one_overrides_keeps_its_tail() {
    let leader = Control {
        followers: 1,
        ..number(FIRST)
    };
    let array = Control::private(SECOND, "Array", CTRL_TYPE_U8, [0, 9, 1, 0]).array(&[4]);
    let results = on_both(
        &[leader, array.flagged(CTRL_FLAG_DYNAMIC_ARRAY)],
        |_, device| {
            let mut batch = [
                Entry::payload(SECOND, &[1u8, 200]),
                Entry::payload(SECOND, &[3u8]),
            ];
            device.set_ext(Which::Current, &mut batch).unwrap();
            let value = device
                .get_any(Which::Current, &device.query_ext(SECOND).unwrap())
                .unwrap();
            [batch[0].returned().to_vec(), value.returned().to_vec()]
        },
    );
    assert_eq!(results, [[vec![3, 9], vec![3]], [vec![3, 200], vec![3]]]);
}

#[test]
fn the_default_of_a_codec_struct_is_kept_as_given() {
    const CHROMA_FORMAT: usize = 10;
    let mut default = [0u8; 12];
    default[CHROMA_FORMAT] = 2;
    let mut table = Table::default();
    let control = Control::private(FIRST, "Sequence", CTRL_TYPE_MPEG2_SEQUENCE, [0; 4]);
    table.controls = vec![table.with_items(control, &[default])];
    let _modules = load_modules();
    let results = [Framework::C, Framework::Rust].map(|framework| {
        let twin = Twin::build(framework, &table).unwrap();
        let device = Device::open(twin.node().unwrap()).unwrap();
        let value = device.get_any(Which::Default, &device.query_ext(FIRST).unwrap());
        value.unwrap().payload[CHROMA_FORMAT]
    });
    assert_eq!(results, [1, 2]);
}

#[test]
fn strings_in_an_array_end_in_zeros() {
    let results = on_both(&[text(FIRST).array(&[2])], |_, device| {
        device
            .set_ext(Which::Current, &mut [Entry::payload(FIRST, b"ab\0xcde\0")])
            .unwrap();
        device
            .get_any(Which::Current, &device.query_ext(FIRST).unwrap())
            .unwrap()
            .payload
    });
    assert_eq!(results, [b"ab\0xcde\0", b"ab\0\0cde\0"]);
}

#[test]
fn a_string_in_an_array_needs_its_nul() {
    let results = on_both(&[text(FIRST).array(&[2])], |_, device| {
        device.try_ext(Which::Current, &mut [Entry::payload(FIRST, b"abcdefg\0")])
    });
    assert_eq!(results, [Ok(()), failure(ERANGE, 0)]);
}

#[test]
fn repeated_payloads_are_limited() {
    const SIZE: usize = 64 << 10;
    let array =
        Control::private(FIRST, "Array", CTRL_TYPE_U8, [0, 255, 1, 0]).array(&[SIZE as u32]);
    let results = on_both(&[array], |_, device| {
        let entry = Entry::payload(FIRST, &vec![1u8; SIZE][..]);
        [5, 6].map(|copies| device.set_ext(Which::Current, &mut vec![entry.clone(); copies]))
    });
    assert_eq!(results, [[Ok(()), Ok(())], [Ok(()), failure(E2BIG, 6)]]);
}

/// The C twin has no handler per file, so only our side is shown.
#[test]
fn a_request_holds_the_values_of_one_handler() {
    const OWN: u32 = 0x0098_e0c0;
    let _driver = Module::load("rust_vctrls", &["per_file=1"]);
    let node = node_of("rust_vctrls");
    let request = new_request(&node);
    let files = [&node, &node].map(|node| Device::open(node).unwrap());
    let set = |file: &Device| file.set_ext(request.values(), &mut [Entry::scalar(OWN, 1)]);
    assert_eq!(files.each_ref().map(set), [Ok(()), failure(EBUSY, 1)]);
}

/// C would read past the end of the value, so only our side is shown.
#[test]
fn a_new_range_of_a_single_u8_or_u16_is_announced() {
    for type_ in [CTRL_TYPE_U8, CTRL_TYPE_U16] {
        let control = Control::private(FIRST, "Small", type_, [0, 100, 1, 5]);
        let events = on(Framework::Rust, &[control], |twin, device| {
            device.subscribe(FIRST, 0).unwrap();
            twin.perform(Op::new(code::RANGE, 0, &[0, 10, 1, 5]))
                .unwrap();
            device.events().unwrap()
        });
        let events: Vec<_> = events
            .iter()
            .map(|it| (it.ctrl.changes, it.ctrl.maximum))
            .collect();
        assert_eq!(events, [(EVENT_CTRL_CH_RANGE, 10)]);
    }
}

#[test]
fn log_status_escapes_control_characters() {
    let results = on_both(&[text(FIRST)], |_, device| {
        device
            .set_ext(Which::Current, &mut [Entry::payload(FIRST, b"a\x01b\0")])
            .unwrap();
        let mut log = KernelLog::from_now();
        device.log_status().unwrap();
        log.take()
            .lines()
            .find_map(|line| Some(line.split_once("Text: ")?.1.to_owned()))
            .unwrap()
    });
    // /dev/kmsg escapes C's raw byte, and the backslash of our escape.
    assert_eq!(results, [r"a\x01b", r"a\x5cx01b"]);
}
