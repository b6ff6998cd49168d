// SPDX-License-Identifier: GPL-2.0

//! Small frames in mapped buffers.

use v4l2_sys::{Device, Fract, Mapping, PixFormat, Result, MEMORY_MMAP};

/// Selects the smallest size and the highest rate that `device` has in this pixel format.
pub fn use_small_frames(device: &Device, pixel_format: u32) -> Result<PixFormat> {
    let format = device.set_format(pixel_format, 1, 1)?;
    device.set_frame_interval(Fract {
        numerator: 1,
        denominator: 1000,
    })?;
    Ok(format)
}

/// Allocates and maps at least `count` buffers.
pub fn map_buffers(device: &Device, count: u32) -> Result<Vec<Mapping>> {
    let count = device.request_buffers(MEMORY_MMAP, count)?.count;
    (0..count).map(|index| device.map_buffer(index)).collect()
}
