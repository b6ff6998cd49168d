// SPDX-License-Identifier: GPL-2.0

//! Printing a camera in the layouts of `v4l2-ctl`.

use crate::{
    flags,
    name::mangle,
    video::{Format, Span, COMPRESSED, EMULATED},
    Camera, Control, MenuItem, Type,
};
use std::fmt::{self, Display, Formatter};
use v4l2_sys::{FromBytes, CID_PRIVATE_BASE, CTRL_CLASS_USER, CTRL_FLAG_DYNAMIC_ARRAY};

impl Camera {
    /// All that is known: the names, the formats, the controls and the faults.
    pub fn report(&self) -> String {
        let mut lines = Vec::new();
        lines.extend(
            self.driver
                .iter()
                .map(|name| format!("Driver name: {name}\n")),
        );
        lines.extend(self.card.iter().map(|name| format!("Card type: {name}\n")));
        match self.is_subdevice {
            true => self.report_bus(&mut lines),
            false => self.report_formats(&mut lines),
        }
        lines.push(self.to_string());
        let faults = self.faults.iter();
        lines.extend(faults.map(|fault| format!("Fault: {}\n", self.option_for(fault))));
        lines.concat()
    }

    fn report_bus(&self, lines: &mut Vec<String>) {
        lines.extend(self.bus_mode.map(|mode| {
            let ((width, height), code) = (mode.pixels, mode.fourcc.0);
            format!("Width/Height: {width}/{height}\nMediabus Code: {code:#06x}\n")
        }));
        for format in &self.bus_formats {
            lines.push(format!("\t{:#06x}:\n", format.fourcc.0));
            lines.extend(format.sizes.iter().map(|size| {
                let [(a, b), (c, d)] = size.pixels.ends();
                format!("\t\tSize Range: {a}x{b} - {c}x{d}\n")
            }));
        }
    }

    fn report_formats(&self, lines: &mut Vec<String>) {
        if let Some(mode) = &self.mode {
            let (width, height) = mode.pixels;
            lines.push(format!(
                "Width/Height: {width}/{height}\nPixel Format: {}\n",
                mode.fourcc
            ));
            for (key, bytes) in [
                ("Bytes per Line", mode.stride),
                ("Size Image", mode.image_size),
            ] {
                lines.extend((bytes != 0).then(|| format!("{key}: {bytes}\n")));
            }
            lines
                .extend(mode.interval.map(|it| {
                    format!("Frames per second: {:.3} ({}/{})\n", it.rate(), it.1, it.0)
                }));
        }
        let formats = self.formats.iter().enumerate();
        lines.extend(formats.map(|(index, format)| format!("\t[{index}]: {format}")));
    }
}

/// Writes what follows the index in `v4l2-ctl --list-formats-ext`.
impl Display for Format {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{} ({}", self.fourcc, self.description)?;
        for (flag, word) in [(COMPRESSED, "compressed"), (EMULATED, "emulated")] {
            if self.flags & flag != 0 {
                write!(f, ", {word}")?;
            }
        }
        writeln!(f, ")")?;
        for size in &self.sizes {
            let [(a, b), (c, d)] = size.pixels.ends();
            match size.pixels {
                Span::Discrete(_) => writeln!(f, "\t\tSize: Discrete {a}x{b}"),
                Span::Continuous(..) => writeln!(f, "\t\tSize: Continuous {a}x{b} - {c}x{d}"),
                Span::Stepwise(_, _, (across, down)) => {
                    writeln!(
                        f,
                        "\t\tSize: Stepwise {a}x{b} - {c}x{d} with step {across}/{down}"
                    )
                }
            }?;
            for span in &size.intervals {
                let [(a, fast), (b, slow)] = span.ends().map(|it| (it.seconds(), it.rate()));
                f.write_str("\t\t\tInterval: ")?;
                match span {
                    Span::Discrete(_) => write!(f, "Discrete {a:.3}s ("),
                    Span::Continuous(..) => write!(f, "Continuous {a:.3}s - {b:.3}s ({slow:.3}-"),
                    Span::Stepwise(_, _, step) => {
                        let step = step.seconds();
                        write!(
                            f,
                            "Stepwise {a:.3}s - {b:.3}s with step {step:.3}s ({slow:.3}-"
                        )
                    }
                }?;
                writeln!(f, "{fast:.3} fps)")?;
            }
        }
        Ok(())
    }
}

/// Writes the controls.
impl Display for Camera {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.controls.iter().try_for_each(|control| control.fmt(f))
    }
}

impl Display for Control {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if self.type_ == Type::CLASS {
            return writeln!(f, "\n{}\n", self.name);
        }
        if let Some(errno) = self.read_error {
            return writeln!(f, "error {errno} getting {} {}", call(self), self.name);
        }
        let word = format!("({})", self.type_.word().unwrap_or("unknown"));
        write!(f, "{:>31} {:#010x} {word:9}:", mangle(&self.name), self.id)?;
        write_range(f, self)?;
        match self.dims.is_empty() {
            true => write_value(f, self)?,
            false => write_dimensions(f, self)?,
        }
        if self.flags != 0 {
            write!(f, " flags={}", flags::to_words(self.flags))?;
        }
        writeln!(f)?;
        self.menu.iter().try_for_each(|(index, item)| match item {
            MenuItem::Text(text) => writeln!(f, "\t\t\t\t{index}: {text}"),
            MenuItem::Integer(number) => writeln!(f, "\t\t\t\t{index}: {number} ({number:#x})"),
        })
    }
}

/// The ioctl that `v4l2-ctl` reads `control` with.
fn call(control: &Control) -> &'static str {
    let is_narrow = !control.has_payload() && control.type_ != Type::INTEGER64;
    let is_user = control.id & 0x0fff_0000 == CTRL_CLASS_USER || control.id >= CID_PRIVATE_BASE;
    match is_narrow && is_user {
        true => "ctrl",
        false => "ext_ctrl",
    }
}

fn write_range(f: &mut Formatter<'_>, control: &Control) -> fmt::Result {
    let (min, max, default) = (control.minimum, control.maximum, control.default);
    let step = control.step as i64;
    match control.type_ {
        Type::INTEGER | Type::INTEGER64 | Type::U8 | Type::U16 | Type::U32 => {
            write!(f, " min={min} max={max} step={step} default={default}")
        }
        Type::STRING => write!(f, " min={min} max={max} step={step}"),
        Type::BOOLEAN => write!(f, " default={default}"),
        Type::MENU | Type::INTEGER_MENU => write!(f, " min={min} max={max} default={default}"),
        Type::BITMASK => write!(f, " max={max:#010x} default={default:#010x}"),
        unknown if unknown.word().is_none() => write!(f, " type={:x}", unknown.0),
        _ => Ok(()),
    }
}

fn write_value(f: &mut Formatter<'_>, control: &Control) -> fmt::Result {
    f.write_str(" value=")?;
    if let Some(number) = control.number() {
        let item = u32::try_from(number).ok();
        return match item.and_then(|index| control.menu.get(&index)) {
            Some(MenuItem::Text(text)) => write!(f, "{number} ({text})"),
            Some(MenuItem::Integer(item)) => write!(f, "{number} ({item} {item:#x})"),
            None => write!(f, "{number}"),
        };
    }
    let fields = control.payloads.current.chunks_exact(4);
    let fields: Vec<_> = fields.flat_map(u32::read_from_bytes).collect();
    match (control.type_, &fields[..]) {
        (Type::STRING, _) => write_string(f, control.text()),
        (Type::AREA, [width, height]) => write!(f, "{width}x{height}"),
        (Type::RECT, &[left, top, width, height]) => {
            write!(f, "({},{})/{width}x{height}", left as i32, top as i32)
        }
        _ => f.write_str("unsupported payload type"),
    }
}

fn write_string(f: &mut Formatter<'_>, text: &[u8]) -> fmt::Result {
    f.write_str("'")?;
    for &byte in text {
        match byte {
            b'\n' => f.write_str("\\n"),
            b'\r' => f.write_str("\\r"),
            b'\x0c' => f.write_str("\\f"),
            b'\\' => f.write_str("\\\\"),
            b' '..=b'~' => write!(f, "{}", char::from(byte)),
            _ => write!(f, "\\x{byte:02x}"),
        }?;
    }
    f.write_str("'")
}

fn write_dimensions(f: &mut Formatter<'_>, control: &Control) -> fmt::Result {
    if control.flags & CTRL_FLAG_DYNAMIC_ARRAY != 0 {
        let elems = control.payloads.current.len() / control.elem_size.max(1) as usize;
        write!(f, " elems={}", elems.max(1))?;
    }
    f.write_str(" dims=")?;
    control.dims.iter().try_for_each(|dim| write!(f, "[{dim}]"))
}
