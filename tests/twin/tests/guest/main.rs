// SPDX-License-Identifier: GPL-2.0

//! Our framework against the kernel's own, in the virtual machine.

mod catalogue;
mod codecs;
mod corners;
mod differences;
mod modules;
mod sequences;
mod vctrls;

use twin::differential::{Block, Call, Extended, Item, Kind, Outcome, Pair};
use v4l2_sys::QueryExtCtrl;

/// Makes `call` on both nodes, which must answer alike.
#[track_caller]
fn agreed(pair: &mut Pair, call: &Call) -> Outcome {
    match pair.call(call) {
        Ok(agreement) => agreement.outcome,
        Err(difference) => panic!("the nodes differ at {call:x?}\n{difference}"),
    }
}

/// A call on `control` alone, with `payload` if it takes one.
fn call_on(kind: Kind, which: u32, control: &QueryExtCtrl, payload: &[u8]) -> Call {
    let item = Item {
        id: control.id,
        size: payload.len() as u32,
        payload: control.has_payload().then(|| Block::of(payload)),
        ..Item::default()
    };
    Call::Extended(
        0,
        Extended {
            which,
            ..Extended::new(kind, vec![item])
        },
    )
}

/// Compares what both nodes say of each control: its description, menu, value and limits.
fn compare_controls(pair: &mut Pair) -> Vec<QueryExtCtrl> {
    use v4l2_sys::*;
    let mut controls = Vec::<QueryExtCtrl>::new();
    loop {
        let last = controls.last().map_or(0, |control| control.id);
        let id = last | CTRL_FLAG_NEXT_CTRL | CTRL_FLAG_NEXT_COMPOUND;
        let query = Block::of(&QueryExtCtrl {
            id,
            ..Default::default()
        });
        let answer = agreed(pair, &Call::Plain(0, Kind::QueryExt, query));
        if answer.result.is_err() {
            return controls;
        }
        let (control, _) = QueryExtCtrl::read_from_prefix(&answer.bytes).unwrap();
        let is_menu = matches!(control.type_, CTRL_TYPE_MENU | CTRL_TYPE_INTEGER_MENU);
        for index in 0..=if is_menu {
            control.maximum as u32 + 1
        } else {
            0
        } {
            let query = Block::of(&QueryMenu {
                id: control.id,
                index,
                ..Default::default()
            });
            agreed(pair, &Call::Plain(0, Kind::QueryMenu, query));
        }
        for which in [
            CTRL_WHICH_CUR_VAL,
            CTRL_WHICH_DEF_VAL,
            CTRL_WHICH_MIN_VAL,
            CTRL_WHICH_MAX_VAL,
        ] {
            agreed(
                pair,
                &call_on(
                    Kind::GetExt,
                    which,
                    &control,
                    &vec![0xee; control.capacity()],
                ),
            );
        }
        controls.push(control);
    }
}
