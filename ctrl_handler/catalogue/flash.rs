// SPDX-License-Identifier: GPL-2.0

//! The flash class.

standard_controls! {
    FLASH_CLASS: Class = 0x009c_0001, "Flash Controls";
    FLASH_LED_MODE: FlashLedMode = 0x009c_0901, "LED Mode" {
        None = "Off",
        Flash = "Flash",
        Torch = "Torch",
    };
    FLASH_STROBE_SOURCE: FlashStrobeSource = 0x009c_0902, "Strobe Source" {
        Software = "Software",
        External = "External",
    };
    FLASH_STROBE: Button = 0x009c_0903, "Strobe";
    FLASH_STROBE_STOP: Button = 0x009c_0904, "Stop Strobe";
    FLASH_STROBE_STATUS: bool = 0x009c_0905, "Strobe Status", READ_ONLY;
    FLASH_TIMEOUT: i32 = 0x009c_0906, "Strobe Timeout";
    FLASH_INTENSITY: i32 = 0x009c_0907, "Intensity, Flash Mode";
    FLASH_TORCH_INTENSITY: i32 = 0x009c_0908, "Intensity, Torch Mode";
    FLASH_INDICATOR_INTENSITY: i32 = 0x009c_0909, "Intensity, Indicator";
    FLASH_FAULT: Bitmask = 0x009c_090a, "Faults";
    FLASH_CHARGE: bool = 0x009c_090b, "Charge";
    FLASH_READY: bool = 0x009c_090c, "Ready to Strobe", READ_ONLY;
    FLASH_DURATION: i32 = 0x009c_090d, "Strobe Duration";
    FLASH_STROBE_OE: bool = 0x009c_090e, "Strobe Output Enable";
}
