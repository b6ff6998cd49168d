// SPDX-License-Identifier: GPL-2.0

//! Calls on strings, arrays and codec structs.

use twin::{
    protocol::{option, Control},
    Framework, Table,
};
use v4l2_sys::*;

use crate::{
    tables::{self, private_id, Node},
    timing::Clock,
    work::{alternate, repeat},
};

/// What a decoder gets for each frame, and then what it gets for each slice.
const H264: [u32; 6] = [
    CTRL_TYPE_H264_DECODE_PARAMS,
    CTRL_TYPE_H264_SPS,
    CTRL_TYPE_H264_PPS,
    CTRL_TYPE_H264_SCALING_MATRIX,
    CTRL_TYPE_H264_SLICE_PARAMS,
    CTRL_TYPE_H264_PRED_WEIGHTS,
];
const HEVC: [u32; 5] = [
    CTRL_TYPE_HEVC_DECODE_PARAMS,
    CTRL_TYPE_HEVC_SPS,
    CTRL_TYPE_HEVC_PPS,
    CTRL_TYPE_HEVC_SCALING_MATRIX,
    CTRL_TYPE_HEVC_SLICE_PARAMS,
];
/// The structs that differ from one frame to the next. Each starts with a field that takes any
/// value.
const PER_FRAME: [u32; 4] = [
    CTRL_TYPE_H264_DECODE_PARAMS,
    CTRL_TYPE_H264_SLICE_PARAMS,
    CTRL_TYPE_HEVC_DECODE_PARAMS,
    CTRL_TYPE_HEVC_SLICE_PARAMS,
];
const MOST_SLICES: u32 = 64;

/// Returns the cost of writing each of two payloads in turn.
fn set(clock: Clock, framework: Framework, control: Control, payloads: [Vec<u8>; 2]) -> f64 {
    let node = Node::among_others(framework, Table::of([control]));
    let batches = payloads.map(|payload| vec![Entry::payload(control.id, &payload[..])]);
    clock.cost(alternate(&node.device, batches))
}

/// Returns the cost of reading `payload` back.
fn get(clock: Clock, framework: Framework, control: Control, payload: &[u8]) -> f64 {
    let node = Node::among_others(framework, Table::of([control]));
    let mut entries = vec![Entry::payload(control.id, payload)];
    node.device.set_ext(Which::Current, &mut entries).unwrap();
    clock.cost(repeat(&node.device, VIDIOC_G_EXT_CTRLS, entries))
}

fn string(length: u32) -> Control {
    let longest = (length + 1).next_power_of_two() - 1;
    let range = [0, longest.into(), 1, 0];
    Control::private(private_id(0), "Text", CTRL_TYPE_STRING, range).with(option::SET)
}

fn text(letter: u8, length: u32) -> Vec<u8> {
    [vec![letter; length as usize], vec![0]].concat()
}

pub fn set_string(clock: Clock, framework: Framework, length: u32) -> f64 {
    let texts = [b'a', b'b'].map(|letter| text(letter, length));
    set(clock, framework, string(length), texts)
}

pub fn get_string(clock: Clock, framework: Framework, length: u32) -> f64 {
    get(clock, framework, string(length), &text(b'a', length))
}

/// Only the last byte changes, so finding the change takes a whole comparison.
pub fn set_array(clock: Clock, framework: Framework, size: u32) -> f64 {
    let payloads = [6, 7].map(|last| [vec![7; size as usize - 1], vec![last]].concat());
    set(clock, framework, tables::bytes(0, size), payloads)
}

pub fn get_array(clock: Clock, framework: Framework, size: u32) -> f64 {
    let payload = vec![7; size as usize];
    get(clock, framework, tables::bytes(0, size), &payload)
}

/// Every element changes, and has a range to be checked against.
pub fn set_words(clock: Clock, framework: Framework, count: u32) -> f64 {
    let control = Control::private(private_id(0), "Words", CTRL_TYPE_U32, [0, 4095, 1, 0])
        .array(&[count])
        .with(option::SET);
    let payloads = [0, 1].map(|first| Vec::from_iter(first..first + count).as_bytes().to_vec());
    set(clock, framework, control, payloads)
}

/// A decoder with the structs of `types`, and the controls of two successive frames.
fn decoder(framework: Framework, types: &[u32], slices: usize) -> (Node, [Vec<Entry>; 2]) {
    let mut table = Table::default();
    for type_ in types {
        let mut standards = tables::standards().iter();
        let standard = standards.find(|it| it.type_ == *type_).unwrap();
        let control = standard.control(&mut table).with(option::SET);
        table.controls.push(match control.is_array() {
            true => control.array(&[MOST_SLICES]),
            false => control,
        });
    }
    let node = Node::new(framework, &table);
    let entry = |control: &Control, frame: u8| {
        let query = node.device.query_ext(control.id).unwrap();
        let default = node.device.get_any(Which::Default, &query).unwrap();
        let mut element = default.returned()[..query.elem_size as usize].to_vec();
        if PER_FRAME.contains(&control.type_) {
            element[0] = frame;
        }
        let count = if control.is_array() { slices } else { 1 };
        Entry::payload(control.id, &element.repeat(count)[..])
    };
    let frames = [1, 2].map(|frame| table.controls.iter().map(|it| entry(it, frame)).collect());
    (node, frames)
}

pub fn h264_decoder(framework: Framework, structs: u32) -> (Node, [Vec<Entry>; 2]) {
    decoder(framework, &H264[..structs as usize], 1)
}

pub fn set_h264_frame(clock: Clock, framework: Framework, structs: u32) -> f64 {
    let (node, frames) = h264_decoder(framework, structs);
    clock.cost(alternate(&node.device, frames))
}

pub fn set_hevc_frame(clock: Clock, framework: Framework, slices: u32) -> f64 {
    let (node, frames) = decoder(framework, &HEVC, slices as usize);
    clock.cost(alternate(&node.device, frames))
}
