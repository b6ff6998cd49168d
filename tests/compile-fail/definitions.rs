// SPDX-License-Identifier: GPL-2.0

//! Constant definitions that are invalid.

use rust_v4l2_ctrls::{
    cid, controls,
    ctrl::{Bitmask, Definition},
    menu,
};

menu! {
    enum Pattern {
        Off = "Disabled",
        //~ default_in_a_hole: Off = "",
        //~ error elsewhere: PATTERN: the default is a skipped menu item
        Bars = "Colour Bars, Thirty-One Letters",
        //~ long_menu_item: Bars = "Colour Bars with Thirty-Two Char",
        //~ error elsewhere: PATTERN: a menu item is longer than 31 bytes
        Grey = "Grey",
        //~ item_without_a_text: Grey,
        //~ error: Grey: an item is written as `Grey = "Text",`
    }
}

const PRIVATE: u32 = 0x0098_1900;

struct Sensor;

controls! {
    impl Sensor {
        const BRIGHTNESS: i32 = cid::BRIGHTNESS.range(0, 255).step(1).default(255);
        //~ minimum_above_maximum: const BRIGHTNESS: i32 = cid::BRIGHTNESS.range(255, 0);
        //~ error: BRIGHTNESS: the minimum is above the maximum
        //~ default_above_range: const BRIGHTNESS: i32 = cid::BRIGHTNESS.range(0, 255).default(256);
        //~ error: BRIGHTNESS: the default is outside the range
        //~ default_below_range: const BRIGHTNESS: i32 = cid::BRIGHTNESS.range(0, 255).default(-1);
        //~ error: BRIGHTNESS: the default is outside the range
        //~ zero_step: const BRIGHTNESS: i32 = cid::BRIGHTNESS.range(0, 255).step(0);
        //~ error: BRIGHTNESS: the step is 0
        //~ no_range: const BRIGHTNESS: i32 = cid::BRIGHTNESS;
        //~ error: BRIGHTNESS: no range is given

        const CONTRAST: i32 = cid::CONTRAST.range(0, 255);
        //~ duplicate_id: const CONTRAST: i32 = cid::BRIGHTNESS.range(0, 255);
        //~ error: CONTRAST: duplicate ID
        //~ duplicate_handle: const BRIGHTNESS: i32 = cid::CONTRAST.range(0, 255);
        //~ error: the name `BRIGHTNESS` is defined multiple times
        //~ declared_as_another_type: const CONTRAST: bool = cid::CONTRAST.range(0, 1);
        //~ error: expected `Definition<'_, bool>`, found `Definition<'_, i32>`

        const PATTERN: Pattern = cid::TEST_PATTERN.menu::<Pattern>().skip(Pattern::Grey);
        //~ default_skipped: const PATTERN: Pattern = cid::TEST_PATTERN.menu::<Pattern>().skip(Pattern::Grey).default(Pattern::Grey);
        //~ error: PATTERN: the default is a skipped menu item

        const LAMP: bool = Definition::<bool>::new(PRIVATE, "A Name of Thirty-One Characters");
        //~ long_name: const LAMP: bool = Definition::<bool>::new(PRIVATE, "A Name of Thirty-Two Characters!");
        //~ error: LAMP: the name is longer than 31 bytes
        //~ empty_name: const LAMP: bool = Definition::<bool>::new(PRIVATE, "");
        //~ error: LAMP: the name is empty
        //~ id_outside_every_class: const LAMP: bool = Definition::<bool>::new(1, "Lamp");
        //~ error: LAMP: the ID is outside every control class

        const LEDS: Bitmask = Definition::<Bitmask>::new(PRIVATE + 1, "LEDs").mask(5).default(4);
        //~ default_outside_mask: const LEDS: Bitmask = Definition::<Bitmask>::new(PRIVATE + 1, "LEDs").mask(5).default(2);
        //~ error: LEDS: the default is outside the range

        const GRID: [u8] = Definition::<u8>::new(PRIVATE + 2, "Grid").range(0, 9).array([2; 4]);
        //~ five_dimensions: const GRID: [u8] = Definition::<u8>::new(PRIVATE + 2, "Grid").range(0, 9).array([2; 5]);
        //~ error: GRID: an array needs one to four dimensions
        //~ empty_dimension: const GRID: [u8] = Definition::<u8>::new(PRIVATE + 2, "Grid").range(0, 9).array([2, 0]);
        //~ error: GRID: an array needs one to four dimensions, none of them 0
    }
}
