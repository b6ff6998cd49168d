// SPDX-License-Identifier: GPL-2.0

//! What `v4l2-ctl` prints about the formats of a sub-device.
//!
//! ```text
//! ioctl: VIDIOC_SUBDEV_ENUM_MBUS_CODE (pad=0)
//!     0x300f: MEDIA_BUS_FMT_SRGGB10_1X10
//! ioctl: VIDIOC_SUBDEV_ENUM_FRAME_SIZE (pad=0)
//!     Size Range: 640x480 - 640x480
//! ioctl: VIDIOC_SUBDEV_G_FMT (pad=0)
//!     Width/Height      : 640/480
//!     Mediabus Code     : 0x300f (MEDIA_BUS_FMT_SRGGB10_1X10)
//! ```

use crate::listing::{
    paste::{
        BusFact,
        Findings,
        Line,
        Statement, //
    },
    words::{
        after,
        integer,
        labelled,
        naturals, //
    },
};

pub(super) fn read(lines: &[Line], findings: &mut Findings) {
    let (mut first_pad, mut pad) = (None, None);
    let (mut pixels, mut in_codes) = (Vec::new(), false);
    for line in lines
        .iter()
        .filter(|line| line.is_taken || !line.text.trim().is_empty())
    {
        if let Some(name) = after(&line.text, "ioctl: VIDIOC_SUBDEV_") {
            in_codes = name.starts_with("ENUM_MBUS_CODE");
            pad = after(name, "pad=").and_then(|rest| naturals(rest).first().copied());
            first_pad = first_pad.or(pad);
            findings.take(line);
            continue;
        }
        let listed = listed_code(&line.text);
        in_codes &= listed.is_some();
        let fields = labelled(&line.text, &["Width/Height", "Mediabus Code", "Size Range"]);
        let fact = match fields.first() {
            Some(&("Width/Height", value)) => {
                pixels = naturals(value);
                continue;
            }
            Some(&("Mediabus Code", value)) => {
                match (code(value), &std::mem::take(&mut pixels)[..]) {
                    (Some(code), &[width, height]) => Some(BusFact::InForce(code, (width, height))),
                    _ => None,
                }
            }
            Some((_, value)) => {
                let command = findings.commands.range(..line.number).next_back();
                let asked = command.and_then(|(_, command)| code(command.format.as_ref()?));
                match (asked, &naturals(value)[..]) {
                    (Some(code), &[a, b, c, d]) => Some(BusFact::Sizes(code, (a, b), (c, d))),
                    _ => None,
                }
            }
            None if in_codes || listed.is_some() && line.text.contains("MEDIA_BUS_FMT_") => {
                listed.map(BusFact::Code)
            }
            None => continue,
        };
        match fact {
            Some(_) if pad != first_pad => findings.warn(line.number, "a second pad is skipped"),
            Some(fact) => findings.say(line.number, Statement::Bus(fact)),
            None => findings.skip(line.number, &line.text),
        }
        findings.take(line);
    }
}

fn code(text: &str) -> Option<u32> {
    integer(text.split(' ').next()?)?.try_into().ok()
}

/// Reads `0x300f: MEDIA_BUS_FMT_SRGGB10_1X10`, or the number alone.
fn listed_code(line: &str) -> Option<u32> {
    let word = line
        .split_whitespace()
        .find(|word| word.starts_with("0x"))?;
    let is_alone = line.trim_end().ends_with(word);
    code(word.strip_suffix(':').or(is_alone.then_some(word))?)
}
