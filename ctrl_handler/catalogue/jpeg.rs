// SPDX-License-Identifier: GPL-2.0

//! The JPEG compression class.

standard_controls! {
    JPEG_CLASS: Class = 0x009d_0001, "JPEG Compression Controls";
    JPEG_CHROMA_SUBSAMPLING: JpegChromaSubsampling = 0x009d_0901, "Chroma Subsampling" {
        Yuv444 = "4:4:4",
        Yuv422 = "4:2:2",
        Yuv420 = "4:2:0",
        Yuv411 = "4:1:1",
        Yuv410 = "4:1:0",
        Gray = "Gray",
    };
    JPEG_RESTART_INTERVAL: i32 = 0x009d_0902, "Restart Interval";
    JPEG_COMPRESSION_QUALITY: i32 = 0x009d_0903, "Compression Quality";
    JPEG_ACTIVE_MARKER: Bitmask = 0x009d_0904, "Active Markers";
}
