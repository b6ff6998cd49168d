// SPDX-License-Identifier: GPL-2.0

//! One reader for each kind of output. Each takes the lines that it knows, and leaves the rest.

mod commands;
mod errors;
mod ffmpeg;
mod fswebcam;
mod table;
mod uvcdynctrl;
mod v4l2_ctl_controls;
mod v4l2_ctl_formats;
mod v4l2_ctl_info;
mod v4l2_ctl_subdevice;
mod yavta;

use super::{
    frames,
    paste::{
        Findings,
        Line, //
    },
};
use crate::Result;

/// Returns all that `text` says, in the order of its lines.
pub(super) fn read(text: &str) -> Result<Findings> {
    let line = |(number, text): (usize, &str)| Line {
        number,
        text: text.to_owned(),
        is_taken: false,
    };
    let mut lines: Vec<_> = (1..).zip(text.lines()).map(line).collect();
    let mut findings = Findings::default();

    let mut run = |reader: fn(&[Line], &mut Findings), lines: &mut [Line]| {
        reader(lines, &mut findings);
        for number in findings.taken.drain(..) {
            let line = &mut lines[number - 1];
            (line.text, line.is_taken) = (String::new(), true);
        }
    };
    run(table::read, &mut lines);
    frames::remove(&mut lines);
    for reader in [
        commands::read,
        yavta::read,
        uvcdynctrl::read,
        fswebcam::read,
        ffmpeg::read,
        v4l2_ctl_subdevice::read,
        v4l2_ctl_info::read,
        v4l2_ctl_formats::read,
        errors::read,
    ] {
        run(reader, &mut lines);
    }
    // The last reader also accounts for the lines that nobody has taken.
    v4l2_ctl_controls::read(&lines, &mut findings)?;
    findings.statements.sort_by_key(|&(line, _)| line);
    Ok(findings)
}
