// SPDX-License-Identifier: GPL-2.0

//! The codec class: AV1.

standard_controls! {
    MPEG_VIDEO_AV1_PROFILE: Av1Profile = 0x0099_0b8f, "AV1 Profile" {
        Main = "Main",
        High = "High",
        Professional = "Professional",
    };
    MPEG_VIDEO_AV1_LEVEL: Av1Level = 0x0099_0b90, "AV1 Level" {
        L2_0 = "2.0",
        L2_1 = "2.1",
        L2_2 = "2.2",
        L2_3 = "2.3",
        L3_0 = "3.0",
        L3_1 = "3.1",
        L3_2 = "3.2",
        L3_3 = "3.3",
        L4_0 = "4.0",
        L4_1 = "4.1",
        L4_2 = "4.2",
        L4_3 = "4.3",
        L5_0 = "5.0",
        L5_1 = "5.1",
        L5_2 = "5.2",
        L5_3 = "5.3",
        L6_0 = "6.0",
        L6_1 = "6.1",
        L6_2 = "6.2",
        L6_3 = "6.3",
        L7_0 = "7.0",
        L7_1 = "7.1",
        L7_2 = "7.2",
        L7_3 = "7.3",
    };
}
