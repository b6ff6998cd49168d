// SPDX-License-Identifier: GPL-2.0

//! The colorimetry class.

standard_controls! {
    COLORIMETRY_CLASS: Class = 0x00a5_0001, "Colorimetry Controls";
    COLORIMETRY_HDR10_CLL_INFO: Hdr10CllInfo = 0x00a5_0900, "HDR10 Content Light Info";
    COLORIMETRY_HDR10_MASTERING_DISPLAY: Hdr10MasteringDisplay = 0x00a5_0901,
        "HDR10 Mastering Display";
}
