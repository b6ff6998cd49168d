// SPDX-License-Identifier: GPL-2.0

//! Feeds `rust_vclone`'s own drawing code what configfs lets in: any JPEG, code, size and stride.

#![no_main]

use std::sync::LazyLock;
use v4l2_clone::{
    jpeg,
    layout::Layout,
    scene::{
        Band,
        PALETTE, //
    },
    tiles::Tiles, //
};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    static VALID: LazyLock<Vec<u8>> = LazyLock::new(|| jpeg::palette().unwrap());
    let Some((&[a, b, c, d, width, height, padding], rest)) = bytes.split_first_chunk() else {
        return;
    };
    let (width, height) = (u16::from(width) + 1, u16::from(height) + 1);
    if let Some(layout) = Layout::of(u32::from_le_bytes([a, b, c, d])) {
        draw(layout, width.into(), height.into(), padding.into());
    }
    // The rest is tried as a JPEG, and as changes to a valid one.
    let mut changed = VALID.clone();
    for change in rest.chunks_exact(3) {
        let position = usize::from(u16::from_le_bytes([change[0], change[1]]));
        changed[position % VALID.len()] = change[2];
    }
    for tiles in [rest, &changed].into_iter().filter_map(Tiles::parse) {
        let mut frame = Vec::new();
        let laid = tiles.lay((width, height), padding.into(), |piece| {
            frame.extend_from_slice(piece);
            Ok::<(), ()>(())
        });
        assert!(laid.is_ok() && frame.len() <= tiles.largest_frame(width, height));
        assert!(frame.starts_with(&[0xff, 0xd8]) && frame.ends_with(&[0xff, 0xd9]));
    }
});

fn draw(layout: Layout, width: usize, height: usize, padding: usize) {
    let stride = layout.line_length(width) + padding;
    let mut bytes = 0;
    for plane in layout.planes(width, height, stride) {
        let mut line = vec![0; plane.stride];
        for row in [0, plane.lines - 1] {
            let band = Band::at(row, plane.lines, padding as u32);
            plane.render(&mut line, row, |column, columns| {
                PALETTE[band.colour(column, columns)]
            });
        }
        bytes += plane.stride * plane.lines;
    }
    assert!(bytes == layout.image_size(width, height, stride) && bytes >= width * height);
}
