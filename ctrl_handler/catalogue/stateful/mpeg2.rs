// SPDX-License-Identifier: GPL-2.0

//! The codec class: MPEG-2 video.

standard_controls! {
    MPEG_VIDEO_MPEG2_LEVEL: Mpeg2Level = 0x0099_0a0e, "MPEG2 Level" {
        Low = "Low",
        Main = "Main",
        High1440 = "High 1440",
        High = "High",
    };
    MPEG_VIDEO_MPEG2_PROFILE: Mpeg2Profile = 0x0099_0a0f, "MPEG2 Profile" {
        Simple = "Simple",
        Main = "Main",
        SnrScalable = "SNR Scalable",
        SpatiallyScalable = "Spatially Scalable",
        High = "High",
    };
}
