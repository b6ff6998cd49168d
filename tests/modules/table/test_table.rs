// SPDX-License-Identifier: GPL-2.0

//! A control of each kind, with the attributes that the specification tests expect.

#![forbid(unsafe_code)]

mod ids;

use kernel::{faux, prelude::*};
use rust_v4l2_ctrls::{
    cid, controls,
    ctrl::{
        Area, Bitmask, Button, Definition, Flags, Handler, IntegerMenu, Locked, Menu, Rect, Text,
    },
    video::{Node, Registration},
};

module! {
    type: TestTable,
    name: "test_table",
    authors: ["rust-v4l2-ctrls contributors"],
    description: "A control of each kind, for tests",
    license: "GPL",
}

#[derive(Default)]
struct Table {
    ticks: i32,
}

const fn digit(id: u32, name: &'static str, flags: Flags) -> Definition<'static, i32> {
    Definition::<i32>::new(id, name).range(0, 99).flags(flags)
}

const fn rect(corner: i32, width: u32, height: u32) -> Rect {
    Rect {
        left: corner,
        top: corner,
        width,
        height,
    }
}

const ITEMS: &[&str] = &[
    "Zero",
    "One",
    "",
    "Three",
    "Four",
    "An Item That Takes All 31 Bytes",
];

controls! {
    impl Table {
        // Out of order, since it is the framework's job to sort them.
        const LENS: i32 = digit(ids::LENS, "Lens", Flags::NONE);
        const ZOOM: i32 = cid::ZOOM_ABSOLUTE.range(100, 400);

        const STEPPED: i32 = Definition::<i32>::new(ids::STEPPED, "Stepped")
            .range(-10, 30).step(4).default(2);
        const COARSE: i32 = Definition::<i32>::new(ids::COARSE, "Coarse")
            .range(i32::MIN, i32::MAX).step(u32::MAX as u64 / 3).default(i32::MAX);
        const COARSE64: i64 = Definition::<i64>::new(ids::COARSE64, "Coarse 64")
            .range(i64::MIN, i64::MAX).step(u64::MAX / 3).default(i64::MAX);
        const TOGGLE: bool = Definition::<bool>::new(ids::TOGGLE, "Toggle").default(true);
        const SPARSE_MENU: Menu = Definition::<Menu>::new(ids::SPARSE_MENU, "Sparse Menu")
            .items(ITEMS).range(1, 5).skip(4).default(3);
        const NUMBERS: IntegerMenu = Definition::<IntegerMenu>::new(ids::NUMBERS, "Numbers")
            .integers(&[i64::MIN, 0, -1, i64::MAX]).skip(1).default(2);
        const TEXT: Text = Definition::<Text>::new(ids::TEXT, "Text").range(2, 10).step(4);
        const BITS: Bitmask = Definition::<Bitmask>::new(ids::BITS, "Bits")
            .mask(0x8000_00f1).default(0x10);
        const BUTTON: Button = Definition::<Button>::new(ids::BUTTON, "Button"), set: Self::count;
        const LONG_NAME: i32 =
            digit(ids::LONG_NAME, "A Name of Exactly 31 Characters", Flags::NONE);

        const BYTE: u8 = Definition::<u8>::new(ids::BYTE, "Byte")
            .range(10, 250).step(5).default(20);
        const WORD: u16 = Definition::<u16>::new(ids::WORD, "Word")
            .range(1000, 65000).step(1000).default(3000);
        const DWORD: u32 = Definition::<u32>::new(ids::DWORD, "Double Word")
            .range(0, u32::MAX).step(u32::MAX as u64 / 3);
        const AREA: Area = Definition::<Area>::new(ids::AREA, "Area");
        const RECT: Rect = Definition::<Rect>::new(ids::RECT, "Rectangle")
            .default_value(&const { rect(0, 8, 8) })
            .limits(&const { rect(-100, 1, 1) }, &const { rect(100, 640, 480) });
        const CUBE: [u16] = Definition::<u16>::new(ids::CUBE, "Cube")
            .range(0, 999).array([2, 3, 4]);
        const INTEGERS: [i32] = Definition::<i32>::new(ids::INTEGERS, "Integers")
            .range(-100, 100).step(10).default(50).array([3]);
        const DYNAMIC: [u32] = Definition::<u32>::new(ids::DYNAMIC, "Dynamic")
            .range(0, 99).dynamic_array(8);

        const CALLS: i32 = digit(ids::CALLS, "Calls", Flags::READ_ONLY);
        const WRITE_ONLY: i32 = digit(ids::WRITE_ONLY, "Write Only", Flags::WRITE_ONLY);
        const DISABLED: i32 = digit(ids::DISABLED, "Disabled", Flags::DISABLED), set: Self::count;
        const GRABBED: i32 = digit(ids::GRABBED, "Grabbed", Flags::GRABBED), set: Self::count;
        const INACTIVE: i32 = digit(ids::INACTIVE, "Inactive", Flags::INACTIVE), set: Self::count;
        const ACTION: i32 = digit(ids::ACTION, "Action", Flags::EXECUTE_ON_WRITE),
            set: Self::count;
        const TICKS: i32 = digit(ids::TICKS, "Ticks", Flags::VOLATILE),
            set: Self::count,
            volatile: |table| {
                table.ticks = table.ticks.saturating_add(1);
                table.set(Self::TICKS, table.ticks)
            };
        const VOLATILE_ACTION: i32 = digit(ids::VOLATILE_ACTION, "Volatile Action", Flags::VOLATILE)
            .flags(Flags::EXECUTE_ON_WRITE),
            set: Self::count,
            volatile: |table| table.set(Self::VOLATILE_ACTION, 0);
        const PICKY: i32 = digit(ids::PICKY, "Picky", Flags::NONE),
            try: |_, value| if value == ids::REFUSED { Err(EPERM) } else { Ok(()) },
            set: |table, value| if value == ids::BROKEN { Err(EIO) } else { Self::count(table, ()) };

        const ROTATE: i32 = cid::ROTATE.range(0, 270).step(90);
        const MAINS: cid::PowerLineFrequency = cid::POWER_LINE_FREQUENCY;
        const BRIGHTNESS: i32 = cid::BRIGHTNESS.range(0, 255).default(128);
    }
}

impl Table {
    fn count<T>(table: &mut Locked<'_, Self>, _value: T) -> Result {
        table.set(Self::CALLS, table.get(Self::CALLS).saturating_add(1))
    }
}

struct TestTable {
    _node: Registration,
    _device: faux::Registration,
}

impl kernel::Module for TestTable {
    fn init(_module: &'static ThisModule) -> Result<Self> {
        let device = faux::Registration::new(c"test_table", None)?;
        let node = Node::new::<Self>(device.as_ref().as_ref(), c"Test Table")
            .controls(&Handler::new(Table::default())?)
            .register()?;
        Ok(Self {
            _node: node,
            _device: device,
        })
    }
}
