// SPDX-License-Identifier: GPL-2.0

//! The JPEG from whose [tiles](crate::tiles) the driver lays MJPEG frames.

use crate::{
    scene::PALETTE,
    tiles::TILE,
    Diagnostic,
    Result, //
};
use jpeg_encoder::{
    ColorType,
    Encoder,
    SamplingFactor, //
};
use std::iter::repeat_n;

const QUALITY: u8 = 90;

/// Encodes one row of tiles, one for each colour, with 4:2:2 sampling as UVC cameras have it.
pub fn palette() -> Result<Vec<u8>> {
    let (width, height) = TILE;
    let pixels = PALETTE.iter().flat_map(|&colour| repeat_n(colour, width));
    let line: Vec<u8> = pixels.flatten().collect();

    let mut jpeg = Vec::new();
    let mut encoder = Encoder::new(&mut jpeg, QUALITY);
    encoder.set_sampling_factor(SamplingFactor::R_4_2_2);
    encoder.set_restart_interval(1);
    // CAST: The picture is 144 by 8 pixels.
    let size = ((width * PALETTE.len()) as u16, height as u16);
    let encoded = encoder.encode(&line.repeat(height), size.0, size.1, ColorType::Rgb);
    encoded.map_err(|error| Diagnostic::new(format!("cannot encode a JPEG: {error}")))?;
    Ok(jpeg)
}
