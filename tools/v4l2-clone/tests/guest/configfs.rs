// SPDX-License-Identifier: GPL-2.0

//! The driver's attributes, written without `v4l2-clone` and its checks.

use crate::support::{list, Driver};
use std::{
    fs::{self, File},
    io::Write,
    path::{Path, PathBuf},
};
use v4l2_clone::{configfs::ROOT, limits::*};
use v4l2_sys::*;

/// A directory that is removed when this is dropped.
struct Directory(PathBuf);

impl Directory {
    fn clone(name: impl ToString) -> Result<Self> {
        Self::new(Path::new(ROOT).join(name.to_string()))
    }

    fn control(&self, name: impl ToString) -> Result<Self> {
        Self::new(self.0.join(name.to_string()))
    }

    fn new(path: PathBuf) -> Result<Self> {
        fs::create_dir(&path)?;
        Ok(Self(path))
    }

    fn write(&self, attribute: &str, text: impl AsRef<[u8]>) -> Result {
        Ok(fs::write(self.0.join(attribute), text)?)
    }

    #[track_caller]
    fn write_all(&self, attributes: &[(&str, &str)]) {
        for (attribute, text) in attributes {
            assert_eq!(
                self.write(attribute, format!("{text}\n")),
                Ok(()),
                "{attribute}"
            );
        }
    }

    fn read(&self, attribute: &str) -> Result<String> {
        Ok(fs::read_to_string(self.0.join(attribute))?
            .trim_end()
            .to_owned())
    }
}

impl Drop for Directory {
    fn drop(&mut self) {
        assert!(fs::remove_dir(&self.0).is_ok() || std::thread::panicking());
    }
}

#[test]
fn a_clone_by_hand() {
    let _driver = Driver::load();
    let clone = Directory::clone("attic").unwrap();
    let fan = clone.control("fan").unwrap();
    let attributes = [
        ("id", "0x00981f00"),
        ("name", "Fan"),
        ("type", "0x3"),
        ("maximum", "2"),
        ("value", "2"),
    ];
    fan.write_all(&attributes);
    fan.write_all(&[
        ("menu_text", "2 Slow"),
        ("menu_text", "0 Off"),
        ("menu_text", "2 Very Fast"),
    ]);
    for (attribute, text) in attributes {
        assert_eq!(fan.read(attribute).unwrap(), text);
    }
    assert_eq!(clone.read("node"), Err(ENODEV));

    clone.write_all(&[("live", "1")]);
    let node = format!("/dev/{}", clone.read("node").unwrap());
    let expected = "fan 0x00981f00 (menu)   : min=0 max=2 default=0 value=2 (Very Fast)\n\
                    \t\t\t\t0: Off\n\t\t\t\t2: Very Fast\n";
    assert_eq!(list(&node).trim_start(), expected);
    assert_eq!(fan.write("value", "0"), Err(EBUSY));
    assert_eq!(clone.write("card", "Attic"), Err(EBUSY));
    assert_eq!(clone.control("lamp").err(), Some(EBUSY));

    clone.write_all(&[("live", "0"), ("card", "Attic"), ("live", "1")]);
    drop(fan);
    assert_eq!(list(&node).trim_start(), expected);
    drop(clone);
    assert!(!Path::new(&node).exists());
}

#[test]
fn bad_attributes_change_nothing() {
    let _driver = Driver::load();
    let clone = Directory::clone("attic").unwrap();
    let control = clone.control("table").unwrap();
    control.write_all(&[
        ("name", "Table"),
        ("type", "0x100"),
        ("dims", "2 2"),
        ("payload", "01"),
    ]);
    for (attribute, text, errno) in [
        ("id", &b"-1"[..], EINVAL),
        ("minimum", b"9223372036854775808", EINVAL),
        ("step", b"one", EINVAL),
        ("name", &[b'x'; MAX_NAME_BYTES + 1], EINVAL),
        ("name", b"a\x1b[2J", EINVAL),
        ("name", "a\u{9b}2J".as_bytes(), EINVAL),
        ("name", b"a\xff", EINVAL),
        ("menu_text", b"0 a\nb", EINVAL),
        ("menu_integer", b"0", EINVAL),
        ("dims", b"1 1 1 1 1", EINVAL),
        ("dims", b"2 0", EINVAL),
        ("dims", b"65536 65536 65536 65536", ENOSPC),
        ("read_error", b"512", EINVAL),
        ("payload", b"0", EINVAL),
        ("payload", b"02zz", EINVAL),
        ("payload", b"02030405", Errno(libc::EFBIG)),
    ] {
        let before = control.read(attribute);
        assert_eq!(control.write(attribute, text), Err(errno), "{attribute}");
        assert_eq!(control.read(attribute), before, "{attribute}");
    }
}

#[test]
fn bad_formats_and_faults_change_nothing() {
    let _driver = Driver::load();
    let clone = Directory::clone("attic").unwrap();
    let control = clone.control("gain").unwrap();
    control.write_all(&[("id", "0x00980913")]);
    assert_eq!(
        [clone.write("size", "1 1"), clone.write("interval", "1 1")],
        [Err(EINVAL); 2]
    );
    clone.write_all(&[("format", "0x56595559 0")]);
    assert_eq!(clone.write("live", "1"), Err(EINVAL));
    clone.write_all(&[("size", "64 48"), ("interval", "1 30")]);
    for (directory, attribute, text, errno) in [
        (&clone, "format", "0x56595559 0 Again", EEXIST),
        (&clone, "format", "1 4", EINVAL),
        (&clone, "size", "0 1", EINVAL),
        (&clone, "size", "16385 1", EINVAL),
        (&clone, "size", "1 1 2 2", EINVAL),
        (&clone, "interval", "1 0", EINVAL),
        (&clone, "interval", "1 1001", EINVAL),
        (&clone, "interval", "3601 1", EINVAL),
        (&clone, "interval", "1 30 1 1", EINVAL),
        (&clone, "mode", "1 16384 16384 0 0 65536 0", EINVAL),
        (&clone, "jpeg", "ffd8ffd9", EINVAL),
        (
            &clone,
            "jpeg",
            &"00".repeat(MAX_JPEG_BYTES + 1),
            Errno(libc::EFBIG),
        ),
        (&clone, "driver", "sixteen_letters_", EINVAL),
        (&clone, "ioctl_error", "21 25 inactive", EINVAL),
        (&control, "write_error", "5 0", EINVAL),
        (&control, "delay_ms", "10001", EINVAL),
        (&control, "follows", "gain", EINVAL),
    ] {
        let before = directory.read(attribute);
        assert_eq!(
            directory.write(attribute, text),
            Err(errno),
            "{attribute} {text}"
        );
        assert_eq!(directory.read(attribute), before, "{attribute} {text}");
    }
    control.write_all(&[("follows", "0x00980911")]);
    assert_eq!(clone.write("live", "1"), Err(EINVAL));
    control.write_all(&[("follows", "")]);
    clone.write_all(&[("live", "1")]);
    assert_eq!(clone.write("size", "32 24"), Err(EBUSY));
}

#[test]
fn formats_sizes_and_intervals_are_limited() {
    let _driver = Driver::load();
    let clone = Directory::clone("attic").unwrap();
    for (attribute, limit, text) in [
        (
            "format",
            MAX_FORMATS,
            (|count| format!("{count} 0")) as fn(usize) -> String,
        ),
        ("size", MAX_SIZES, |_| "64 48".to_owned()),
        ("interval", MAX_INTERVALS, |_| "1 30".to_owned()),
    ] {
        let mut file = File::create(clone.0.join(attribute)).unwrap();
        (0..limit).for_each(|count| file.write_all(text(count).as_bytes()).unwrap());
        assert_eq!(
            clone.write(attribute, text(limit)),
            Err(ENOSPC),
            "{attribute}"
        );
    }
    clone.write_all(&[
        ("format", ""),
        ("format", "1 0"),
        ("size", "1 1"),
        ("interval", "1 1"),
    ]);
}

#[test]
fn what_cannot_be_stored_does_not_go_live() {
    let _driver = Driver::load();
    let clone = Directory::clone("attic").unwrap();
    let first = clone.control("first").unwrap();
    first.write_all(&[("id", "0x00981f00")]);
    let faults: [(&[_], _); 5] = [
        (&[("id", "0x00981f00")], EEXIST),
        (&[("id", "0x10000000")], ERANGE),
        (&[("type", "7"), ("maximum", "9")], EINVAL),
        (
            &[("type", "7"), ("elem_size", "1"), ("payload", "41")],
            EINVAL,
        ),
        (
            &[("type", "0x100"), ("dims", "2"), ("payload", "41")],
            EINVAL,
        ),
    ];
    for (fault, errno) in faults {
        let second = clone.control("second").unwrap();
        second.write_all(&[("id", "0x00981f01")]);
        second.write_all(fault);
        assert_eq!(clone.write("live", "1"), Err(errno), "{fault:?}");
        assert_eq!(clone.read("live").unwrap(), "0");
    }
    clone.write_all(&[("live", "1")]);
}

#[test]
fn clones_and_controls_are_limited() {
    let _driver = Driver::load();
    let mut clones: Vec<_> = (0..MAX_CLONES)
        .map(|name| Directory::clone(name).unwrap())
        .collect();
    assert_eq!(Directory::clone("more").err(), Some(ENOSPC));
    clones.pop();
    let clone = Directory::clone("more").unwrap();

    let mut controls: Vec<_> = (0..MAX_CONTROLS)
        .map(|name| clone.control(name).unwrap())
        .collect();
    assert_eq!(clone.control("more").err(), Some(ENOSPC));
    controls.swap_remove(9);
    clone.control("more").unwrap();
}

#[test]
fn menu_items_and_payloads_are_limited_across_controls() {
    let _driver = Driver::load();
    let clone = Directory::clone("attic").unwrap();
    let [first, second] = [1, 2].map(|name| clone.control(name).unwrap());

    let mut items = File::create(first.0.join("menu_text")).unwrap();
    for index in 0..MAX_MENU_ITEMS {
        items.write_all(index.to_string().as_bytes()).unwrap();
    }
    assert_eq!(second.write("menu_integer", "0 0"), Err(ENOSPC));

    first.write_all(&[
        ("type", "5"),
        ("dims", &(MAX_PAYLOAD_BYTES / 8).to_string()),
    ]);
    assert_eq!(second.write("dims", "1"), Err(ENOSPC));
    assert_eq!(second.write("type", "0x100"), Err(ENOSPC));

    drop(first);
    second.write_all(&[("menu_integer", "0 0"), ("dims", "1")]);
}
