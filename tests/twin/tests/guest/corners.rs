// SPDX-License-Identifier: GPL-2.0

//! Behaviour of C that the sequences reach only rarely. Each result is the same on both frameworks.

use twin::{
    load_modules,
    protocol::{code, option, part, Control, Op},
    Framework, Table, Twin,
};
use v4l2_sys::*;

use crate::differences::{complete, new_request, number, on_both, FIRST, SECOND};

fn leader() -> Control {
    Control {
        followers: 1,
        ..number(FIRST)
    }
}

fn bytes(id: u32) -> Control {
    Control::private(id, "Bytes", CTRL_TYPE_U8, [0, 255, 1, 0])
}

#[test]
fn a_request_leaves_a_default_off_the_grid() {
    let results = on_both(
        &[leader(), number(SECOND).ranged([0, 100, 10, 7])],
        |twin, device| {
            let request = new_request(twin.node().unwrap());
            device
                .set_ext(request.values(), &mut [Entry::scalar(FIRST, 1)])
                .unwrap();
            complete(device, &request);
            [FIRST, SECOND].map(|id| device.get(id))
        },
    );
    assert_eq!(results, [[Ok(1), Ok(7)]; 2]);
}

#[test]
fn an_included_control_whose_id_is_taken_brings_its_class() {
    let included = Control {
        part: part::INCLUDED,
        ..number(FIRST)
    };
    let results = on_both(&[bytes(FIRST), included], |_, device| {
        device.query(CTRL_CLASS_USER | 1).map(|class| class.type_)
    });
    assert_eq!(results, [Ok(CTRL_TYPE_CTRL_CLASS); 2]);
}

#[test]
fn a_request_selector_with_stray_bits_reads_no_elements() {
    let array = bytes(FIRST).array(&[4]).flagged(CTRL_FLAG_DYNAMIC_ARRAY);
    let results = on_both(&[array], |_, device| {
        let which = Which::Class(CTRL_WHICH_REQUEST_VAL | 1);
        device
            .get_any(which, &device.query_ext(FIRST).unwrap())
            .map(|entry| entry.size)
    });
    assert_eq!(results, [Ok(0); 2]);
}

#[test]
fn an_event_during_a_change_of_range_has_the_new_range() {
    let results = on_both(&[number(FIRST)], |twin, device| {
        let ops = [
            Op::new(code::ACTIVATE, 0, &[0]),
            Op::new(code::FAIL, 0, &[EIO.0.into()]),
        ];
        twin.set_rules(&ops.map(|op| op.during(option::SET, FIRST)))
            .unwrap();
        device.subscribe(FIRST, 0).unwrap();
        assert_eq!(
            twin.perform(Op::new(code::RANGE, 0, &[5, 9, 1, 5])),
            Err(EIO)
        );
        device
            .dequeue_event()
            .map(|event| (event.ctrl.changes, event.ctrl.maximum))
    });
    assert_eq!(results, [Ok((EVENT_CTRL_CH_FLAGS, 9)); 2]);
}

#[test]
fn a_new_range_may_end_on_a_hole() {
    let _modules = load_modules();
    let mut table = Table::default();
    let menu = Control::private(FIRST, "Menu", CTRL_TYPE_MENU, [0; 4]);
    table.controls = vec![table.with_texts(menu, &["Item", ""])];
    for framework in [Framework::C, Framework::Rust] {
        let twin = Twin::build(framework, &table).unwrap();
        assert_eq!(twin.perform(Op::new(code::RANGE, 0, &[0, 1, 0, 0])), Ok(()));
    }
}

#[test]
fn trying_a_bad_payload_with_a_switch_to_manual_asks_the_volatile_callback() {
    let _modules = load_modules();
    let automatic = leader()
        .ranged([0, 1, 1, 1])
        .with(option::AUTO_VOLATILE | option::VOLATILE);
    let mut table = Table::of([
        automatic,
        Control::private(SECOND, "Area", CTRL_TYPE_AREA, [0; 4]),
    ]);
    table.logging = true;
    for framework in [Framework::C, Framework::Rust] {
        let mut twin = Twin::build(framework, &table).unwrap();
        let mut batch = [Entry::scalar(FIRST, 0), Entry::payload(SECOND, &[0u32; 2])];
        let tried = Device::open(twin.node().unwrap())
            .unwrap()
            .try_ext(Which::Current, &mut batch);
        assert_eq!(tried.map_err(Errno::from), Err(EINVAL));
        let kinds: Vec<_> = twin
            .take_log()
            .unwrap()
            .iter()
            .map(|record| record.kind)
            .collect();
        assert_eq!(kinds, [option::VOLATILE; 2], "{framework:?}");
    }
}
