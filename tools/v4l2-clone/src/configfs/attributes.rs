// SPDX-License-Identifier: GPL-2.0

//! Writing a camera into the attributes of a clone's directory.

use super::{
    failure,
    write, //
};
use crate::{
    fault::{
        Failure,
        Fault,
        When, //
    },
    jpeg,
    video::{
        Interval,
        Mode,
        Span, //
    },
    Camera,
    Control,
    Diagnostic,
    MenuItem,
    Result, //
};
use std::{
    fmt::Write as _,
    fs,
    path::{
        Path,
        PathBuf, //
    },
};

/// The payload bytes in one write. In hexadecimal, they stay under the smallest page size.
const PAYLOAD_CHUNK: usize = 2000;

pub(super) fn configure(directory: &Path, camera: &Camera, refuse_inactive: bool) -> Result {
    for (attribute, name) in [("card", &camera.card), ("driver", &camera.driver)] {
        name.iter()
            .try_for_each(|name| write(directory, attribute, name))?;
    }
    write(directory, "refuse_inactive", u8::from(refuse_inactive))?;
    write(directory, "subdevice", u8::from(camera.is_subdevice))?;
    for control in &camera.controls {
        let directory = control_directory(directory, control.id);
        add_control(&directory, control).map_err(|cause| control.remark(cause))?;
    }
    add_formats(directory, camera)?;
    camera
        .faults
        .iter()
        .try_for_each(|fault| add_fault(directory, fault))?;
    write(directory, "live", 1)
}

fn control_directory(clone: &Path, id: u32) -> PathBuf {
    clone.join(format!("{id:#010x}"))
}

fn add_formats(directory: &Path, camera: &Camera) -> Result {
    let (formats, mode) = camera.offer();
    for format in formats {
        let (code, flags, description) = (format.fourcc.0, format.flags, &format.description);
        write(directory, "format", format!("{code} {flags} {description}"))?;
        for size in &format.sizes {
            write(directory, "size", span(size.pixels, |pixels| pixels))?;
            for &interval in &size.intervals {
                write(directory, "interval", span(interval, |it| (it.0, it.1)))?;
            }
        }
    }
    if let Some(Mode {
        fourcc,
        pixels: (width, height),
        interval,
        stride,
        image_size,
    }) = mode
    {
        let (code, Interval(seconds, frames)) = (fourcc.0, interval.unwrap_or(Interval(0, 0)));
        let mode = format!("{code} {width} {height} {seconds} {frames} {stride} {image_size}");
        write(directory, "mode", mode)?;
    }
    if formats.iter().any(|format| format.fourcc.is_jpeg()) {
        write(directory, "jpeg", hexadecimal(&jpeg::palette()?)?)?;
    }
    Ok(())
}

/// One, two or three pairs of numbers.
fn span<T: Copy>(span: Span<T>, pair: fn(T) -> (u32, u32)) -> String {
    let values = match span {
        Span::Discrete(only) => vec![only],
        Span::Continuous(least, most) => vec![least, most],
        Span::Stepwise(least, most, step) => vec![least, most, step],
    };
    let pairs = values
        .into_iter()
        .map(pair)
        .map(|(first, second)| format!("{first} {second}"));
    pairs.collect::<Vec<_>>().join(" ")
}

fn add_fault(clone: &Path, fault: &Fault) -> Result {
    let error = |Failure { errno, when }| match when {
        When::Always => errno.to_string(),
        When::Call(number) => format!("{errno} {number}"),
        When::Inactive => format!("{errno} inactive"),
    };
    let (attribute, text) = match *fault {
        Fault::Read(_, failure) => ("read_error", error(failure)),
        Fault::Write(_, failure) => ("write_error", error(failure)),
        Fault::Query(_, failure) => ("query_error", error(failure)),
        Fault::Slow(_, delay) => ("delay_ms", delay.to_string()),
        Fault::Busy(_) => ("busy", "1".to_owned()),
        Fault::Follow(_, Some(leader)) => ("follows", leader.to_string()),
        Fault::Follow(_, None) => ("follows", "interval".to_owned()),
        Fault::Ioctl(ioctl, failure) => ("ioctl_error", format!("{} {}", ioctl.0, error(failure))),
        Fault::Unplug(frames) => ("unplug_after", frames.to_string()),
    };
    let control = fault.control().map(|id| control_directory(clone, id));
    write(control.as_deref().unwrap_or(clone), attribute, text)
}

fn hexadecimal(bytes: &[u8]) -> Result<String> {
    let mut digits = String::with_capacity(2 * bytes.len());
    let written = bytes
        .iter()
        .try_for_each(|byte| write!(digits, "{byte:02x}"));
    written.map(|()| digits).map_err(Diagnostic::new)
}

fn add_control(directory: &Path, control: &Control) -> Result {
    fs::create_dir(directory).map_err(failure("create", directory))?;
    let dims: Vec<_> = control.dims.iter().map(u32::to_string).collect();
    for (attribute, text) in [
        ("id", control.id.to_string()),
        ("name", control.name.clone()),
        ("type", control.type_.0.to_string()),
        ("minimum", control.minimum.to_string()),
        ("maximum", control.maximum.to_string()),
        ("step", control.step.to_string()),
        ("default", control.default.to_string()),
        ("flags", control.flags.to_string()),
        ("elem_size", control.elem_size.to_string()),
        ("dims", dims.join(" ")),
        ("value", control.value.to_string()),
        ("read_error", control.read_error.unwrap_or(0).to_string()),
    ] {
        write(directory, attribute, text)?;
    }
    for (index, item) in &control.menu {
        match item {
            MenuItem::Text(text) => write(directory, "menu_text", format!("{index} {text}")),
            MenuItem::Integer(number) => {
                write(directory, "menu_integer", format!("{index} {number}"))
            }
        }?;
    }
    for (attribute, payload) in [
        ("payload", &control.payloads.current),
        ("default_payload", &control.payloads.default),
        ("minimum_payload", &control.payloads.minimum),
        ("maximum_payload", &control.payloads.maximum),
    ] {
        for chunk in payload.chunks(PAYLOAD_CHUNK) {
            write(directory, attribute, hexadecimal(chunk)?)?;
        }
    }
    Ok(())
}
