// SPDX-License-Identifier: GPL-2.0

//! The digital video class: HDMI, DVI and DisplayPort links.

standard_controls! {
    DV_CLASS: Class = 0x00a0_0001, "Digital Video Controls";
    DV_TX_HOTPLUG: Bitmask = 0x00a0_0901, "Hotplug Present", READ_ONLY;
    DV_TX_RXSENSE: Bitmask = 0x00a0_0902, "RxSense Present", READ_ONLY;
    DV_TX_EDID_PRESENT: Bitmask = 0x00a0_0903, "EDID Present", READ_ONLY;
    DV_TX_MODE: DvTxMode = 0x00a0_0904, "Transmit Mode" {
        DviD = "DVI-D",
        Hdmi = "HDMI",
    };
    DV_TX_RGB_RANGE: DvRgbRange = 0x00a0_0905, "Tx RGB Quantization Range" {
        Auto = "Automatic",
        Limited = "RGB Limited Range (16-235)",
        Full = "RGB Full Range (0-255)",
    };
    DV_TX_IT_CONTENT_TYPE: DvItContentType = 0x00a0_0906, "Tx IT Content Type" {
        Graphics = "Graphics",
        Photo = "Photo",
        Cinema = "Cinema",
        Game = "Game",
        NoItc = "No IT Content",
    };
    DV_RX_POWER_PRESENT: Bitmask = 0x00a0_0964, "Power Present", READ_ONLY;
    DV_RX_RGB_RANGE: DvRgbRange = 0x00a0_0965, "Rx RGB Quantization Range";
    DV_RX_IT_CONTENT_TYPE: DvItContentType = 0x00a0_0966, "Rx IT Content Type", READ_ONLY;
}
