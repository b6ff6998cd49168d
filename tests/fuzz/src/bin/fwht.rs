// SPDX-License-Identifier: GPL-2.0

//! Arbitrary frames for the FWHT decoder of `rust_vdec`.
//!
//! Beyond not panicking, a frame must give the same samples in each pixel format that can hold it,
//! an I frame must not depend on what the picture held, and a frame that is cut must be refused.

#![no_main]

#[path = "../../../../drivers/vdec/fwht.rs"]
mod fwht;
#[allow(dead_code)]
#[path = "../../../../drivers/vdec/layout.rs"]
mod layout;

use fwht::{Fault, Header};
use layout::{Layout, LAYOUTS};

const SIZE: (usize, usize) = (32, 16);

/// Decodes onto a picture of one value, and returns the samples that the frame covers.
fn samples(header: &Header, frame: &[u8], layout: &Layout, before: u8) -> Result<Vec<u8>, Fault> {
    let mut picture = vec![before; layout.measure(SIZE.0, SIZE.1).1];
    fwht::decode(header, frame, layout, SIZE, &mut picture)?;
    let mut samples = Vec::new();
    for (component, grid) in layout.grids(SIZE.0, SIZE.1).enumerate() {
        let (across, down) = layout.sharing(component);
        for y in 0..header.height as usize / down {
            let line = grid.line(&mut picture, 0, y);
            samples.extend(
                line.take(header.width as usize / across)
                    .map(|sample| *sample),
            );
        }
    }
    Ok(samples)
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&[format, flags, width, height, cut], frame)) = data.split_first_chunk() else {
        return;
    };
    let side = |byte| {
        if byte == u8::MAX {
            u32::MAX
        } else {
            u32::from(byte % 40)
        }
    };
    let header = Header {
        width: side(width),
        height: side(height),
        is_intra: flags & 0x10 != 0,
        is_plain: [1, 2, 4, 8].map(|bit| flags & bit != 0),
    };
    let layout = &LAYOUTS[usize::from(format) % LAYOUTS.len()];
    let whole = samples(&header, frame, layout, 100);

    let shape = |layout: &Layout| (layout.subsampling, layout.component_count());
    let sibling = LAYOUTS.iter().find(|other| shape(other) == shape(layout));
    assert_eq!(samples(&header, frame, sibling.unwrap(), 100), whole);
    if header.is_intra {
        assert_eq!(samples(&header, frame, layout, 7), whole);
    }
    let start = &frame[..frame.len().saturating_sub(cut.into())];
    let part = samples(&header, start, layout, 100);
    assert!(part == whole || part == Err(Fault::Cut));
});
