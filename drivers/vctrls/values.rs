// SPDX-License-Identifier: GPL-2.0

//! Controls that only hold a value: each element type alone, and in an array.
//!
//! The arrays of strings are in `faults.rs`, because v4l2-compliance rejects them.

use crate::{custom, gains::ColourGains};
use rust_v4l2_ctrls::{
    ctrl::{Any, Area, Bitmask, Definition, Flags, IntegerMenu, Rect, Text},
    menu,
};

menu! {
    enum Item {
        BelowMinimum = "Item 0",
        First = "Item 1",
        Skipped = "Item 2",
        Default = "Item 3",
        Hole = "",
        Last = "Item 5 Has the Longest Name: 31",
    }
}

const INTEGERS: &[i64] = &[i64::MIN, -1, 0, 1, 1 << 32, i64::MAX];

const AREA: Area = Area {
    width: 1000,
    height: 2000,
};
const RECT: Rect = Rect {
    left: -100,
    top: 200,
    width: 300,
    height: 400,
};
const SMALLEST_RECT: Rect = Rect {
    left: i32::MIN,
    top: i32::MIN,
    width: 1,
    height: 1,
};
const LARGEST_RECT: Rect = Rect {
    left: i32::MAX,
    top: i32::MAX,
    width: u32::MAX,
    height: u32::MAX,
};

const fn sparse_menu(number: u8, name: &'static str) -> Definition<'static, Item> {
    let menu = custom::<Item>(number, name).range(Item::First, Item::Last);
    menu.skip(Item::Skipped).default(Item::Default)
}

const fn integer_menu(number: u8, name: &'static str) -> Definition<'static, IntegerMenu> {
    custom::<IntegerMenu>(number, name)
        .integers(INTEGERS)
        .skip(3)
        .default(2)
}

const fn rect(number: u8, name: &'static str) -> Definition<'static, Rect> {
    custom::<Rect>(number, name)
        .default_value(&RECT)
        .limits(&SMALLEST_RECT, &LARGEST_RECT)
}

pub(crate) const SINGLE: &[Definition<'static, Any>] = table! {
    custom::<i32>(0x00, "Integer").range(i32::MIN, i32::MAX);
    custom::<i32>(0x01, "Integer Slider").range(-100, 100).step(5).flags(Flags::SLIDER);
    custom::<i32>(0x02, "Integer With Huge Step")
        .range(i32::MIN, i32::MAX).step(0x5555_5555).default(i32::MIN);
    custom::<i32>(0x03, "Integer With One Value").range(7, 7);
    custom::<i64>(0x04, "Integer 64").range(i64::MIN, i64::MAX);
    custom::<i64>(0x05, "Integer 64 With Huge Step").range(-(1 << 62), 1 << 61).step(1 << 40);
    custom::<bool>(0x06, "Boolean").default(true);
    sparse_menu(0x07, "Menu");
    integer_menu(0x08, "Integer Menu");
    custom::<Bitmask>(0x09, "Bitmask").mask(0x8000_ff01).default(0x8000_0001);
    custom::<Text>(0x0a, "String").range(0, 255);
    custom::<Text>(0x0b, "String of Even Length").range(2, 8).step(2);
    custom::<u8>(0x0c, "U8").range(0, u8::MAX).default(u8::MAX);
    custom::<u16>(0x0d, "U16").range(0, u16::MAX).default(u16::MAX);
    custom::<u32>(0x0e, "U32").range(0, u32::MAX).default(u32::MAX);
    custom::<Area>(0x0f, "Area").default_value(&AREA);
    rect(0x10, "Rect");
    custom::<ColourGains>(0x11, "Colour Gains");
    custom::<i32>(0x12, "Read Only").range(0, 255).default(42).flags(Flags::READ_ONLY);
};

pub(crate) const ARRAYS: &[Definition<'static, Any>] = table! {
    custom::<i32>(0x20, "Integer Array").range(-100, 100).step(5).default(10).array([3]);
    custom::<i64>(0x21, "Integer 64 Array").range(i64::MIN, i64::MAX).default(-1).array([2, 3]);
    custom::<bool>(0x22, "Boolean Array").default(true).array([2, 2, 2]);
    sparse_menu(0x23, "Menu Array").array([4]);
    integer_menu(0x24, "Integer Menu Array").array([2, 2]);
    custom::<Bitmask>(0x25, "Bitmask Array").mask(0xff00).default(0x0100).array([1]);
    custom::<u8>(0x27, "U8 Array").range(0x10, 0x20).step(2).default(0x18).array([2, 3, 4, 5]);
    custom::<u16>(0x28, "U16 Array").range(0x100, 0xff00).step(0x100).array([8, 16]);
    custom::<u32>(0x29, "U32 Array").range(1, u32::MAX).step(2).array([2, 1, 2]);
    custom::<Area>(0x2a, "Area Array").default_value(&AREA).array([2]);
    rect(0x2b, "Rect Array").array([2, 2]);
    custom::<ColourGains>(0x2c, "Colour Gains Array").array([1, 2, 1, 2]);
    custom::<u8>(0x2d, "Large Array").range(0, u8::MAX).array([256, 256]);

    custom::<u32>(0x30, "U32 Dynamic Array").range(10, 90).default(50).dynamic_array(100);
    custom::<i64>(0x31, "Integer 64 Dynamic Array").range(i64::MIN, i64::MAX).dynamic_array(8);
    rect(0x33, "Rect Dynamic Array").dynamic_array(16);
};
