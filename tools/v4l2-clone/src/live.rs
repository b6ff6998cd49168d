// SPDX-License-Identifier: GPL-2.0

//! Reading the controls of a device that is at hand.

use crate::{
    camera::Budget,
    diagnostic::quoted,
    limits::{MAX_MENU_ITEMS, MAX_READ_ERROR},
    name::fit,
    review::review,
    Camera, Control, Diagnostic, MenuItem, Result, Type,
};
use std::path::Path;
use v4l2_sys::{
    Device, Errno, QueryExtCtrl, Which, CTRL_FLAG_DISABLED, CTRL_FLAG_HAS_WHICH_MIN_MAX, EIO,
};

/// Describes the video node or sub-device at `path`. Nothing is written to it.
pub fn read(path: &Path) -> Result<Camera> {
    let device = Device::open(path).map_err(Diagnostic::new)?;
    let queries = device.controls();
    let queries =
        queries.map_err(|errno| Diagnostic::new(format!("cannot list its controls: {errno}")))?;
    let mut camera = Camera {
        card: device
            .capability()
            .ok()
            .map(|capability| fit(&capability.card())),
        ..Camera::default()
    };
    if queries.is_empty() {
        camera.warnings.push(Diagnostic::new(
            "the device has no control, so the clone has none",
        ));
    }
    let mut budget = Budget::default();
    for query in &queries {
        let mut reader = Reader {
            device: &device,
            query,
            control: describe(query),
            warnings: &mut camera.warnings,
        };
        reader.control.name = reader.fit(query.name());
        reader.read_menu()?;
        budget.charge(&reader.control)?;
        reader.read_value();
        reader.read_struct_limits();
        camera.controls.push(reader.control);
    }
    review(&mut camera);
    Ok(camera)
}

fn describe(query: &QueryExtCtrl) -> Control {
    Control {
        id: query.id,
        name: query.name(),
        type_: Type(query.type_),
        minimum: query.minimum,
        maximum: query.maximum,
        step: query.step,
        default: query.default_value,
        flags: query.flags,
        elem_size: query.elem_size,
        dims: query
            .dims
            .iter()
            .copied()
            .take(query.nr_of_dims as usize)
            .collect(),
        ..Control::default()
    }
}

struct Reader<'a> {
    device: &'a Device,
    query: &'a QueryExtCtrl,
    control: Control,
    warnings: &'a mut Vec<Diagnostic>,
}

impl Reader<'_> {
    fn warn(&mut self, message: String) {
        self.warnings.push(self.control.remark(message));
    }

    fn fit(&mut self, text: String) -> String {
        let fitted = fit(&text);
        if fitted != text {
            self.warn(format!(
                "{} is too long or unprintable; using {}",
                quoted(&text),
                quoted(&fitted)
            ));
        }
        fitted
    }

    fn read_menu(&mut self) -> Result {
        let Control {
            id,
            type_,
            minimum,
            maximum,
            ..
        } = self.control;
        if !type_.is_menu() {
            return Ok(());
        }
        let (first, last) = (minimum.max(0), maximum.min(u32::MAX.into()));
        if last.saturating_sub(first) >= MAX_MENU_ITEMS as i64 {
            return Err(self.control.remark(format!(
                "over the limit of {MAX_MENU_ITEMS} menu items in a clone"
            )));
        }
        for index in (first..=last).map(|index| index as u32) {
            let item = match self.device.query_menu(id, index) {
                Ok(item) if type_ == Type::MENU => MenuItem::Text(self.fit(item.name())),
                Ok(item) => MenuItem::Integer(item.value()),
                Err(_) => continue,
            };
            self.control.menu.insert(index, item);
        }
        Ok(())
    }

    fn read_value(&mut self) {
        let control = &mut self.control;
        control.value = control.default;
        if !control.is_readable() {
            return;
        }
        match self.device.get_any(Which::Current, self.query) {
            Ok(entry) if control.type_ == Type::STRING && control.dims.is_empty() => {
                control.payloads.current = entry.payload;
                let length = control
                    .text()
                    .len()
                    .min(control.capacity().saturating_sub(1));
                control.payloads.current.truncate(length);
                control.payloads.current.push(0);
            }
            Ok(entry) if control.has_payload() => {
                control.payloads.current = entry.returned().to_vec()
            }
            Ok(entry) if control.type_ == Type::INTEGER64 => control.value = entry.value64,
            Ok(entry) => control.value = entry.value().into(),
            Err(_) if control.flags & CTRL_FLAG_DISABLED != 0 => {
                self.warn(
                    "it is disabled, so its value cannot be read; using the default".to_owned(),
                );
            }
            Err(Errno(errno)) => {
                let errno = u32::try_from(errno)
                    .ok()
                    .filter(|&errno| errno <= MAX_READ_ERROR);
                control.read_error = Some(errno.unwrap_or(EIO.0 as u32));
            }
        }
    }

    /// A number has its default, minimum and maximum in the query, but a struct does not.
    fn read_struct_limits(&mut self) {
        if !self.control.type_.is_struct() {
            return;
        }
        self.control.payloads.default = self.read_element(Which::Default, "default");
        if self.control.flags & CTRL_FLAG_HAS_WHICH_MIN_MAX != 0 {
            self.control.payloads.minimum = self.read_element(Which::Minimum, "minimum");
            self.control.payloads.maximum = self.read_element(Which::Maximum, "maximum");
        }
    }

    fn read_element(&mut self, which: Which, what: &str) -> Vec<u8> {
        match self.device.get_any(which, self.query) {
            Ok(mut entry) => {
                entry.payload.truncate(self.control.elem_size as usize);
                entry.payload
            }
            Err(errno) => {
                self.warn(format!(
                    "its {what} cannot be read: {errno}; using the type's"
                ));
                Vec::new()
            }
        }
    }
}
