// SPDX-License-Identifier: GPL-2.0

//! The codec class: MPEG program and transport streams.

standard_controls! {
    MPEG_STREAM_TYPE: MpegStreamType = 0x0099_0900, "Stream Type", UPDATE {
        Mpeg2Ps = "MPEG-2 Program Stream",
        Mpeg2Ts = "MPEG-2 Transport Stream",
        Mpeg1Ss = "MPEG-1 System Stream",
        Mpeg2Dvd = "MPEG-2 DVD-compatible Stream",
        Mpeg1Vcd = "MPEG-1 VCD-compatible Stream",
        Mpeg2Svcd = "MPEG-2 SVCD-compatible Stream",
    };
    MPEG_STREAM_PID_PMT: i32 = 0x0099_0901, "Stream PMT Program ID";
    MPEG_STREAM_PID_AUDIO: i32 = 0x0099_0902, "Stream Audio Program ID";
    MPEG_STREAM_PID_VIDEO: i32 = 0x0099_0903, "Stream Video Program ID";
    MPEG_STREAM_PID_PCR: i32 = 0x0099_0904, "Stream PCR Program ID";
    MPEG_STREAM_PES_ID_AUDIO: i32 = 0x0099_0905, "Stream PES Audio ID";
    MPEG_STREAM_PES_ID_VIDEO: i32 = 0x0099_0906, "Stream PES Video ID";
    MPEG_STREAM_VBI_FMT: MpegStreamVbiFmt = 0x0099_0907, "Stream VBI Format" {
        None = "No VBI",
        Ivtv = "Private Packet, IVTV Format",
    };
}
