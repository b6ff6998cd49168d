// SPDX-License-Identifier: GPL-2.0

//! The controls as other programs than `v4l2-ctl` list them.

use crate::{assert_warns, control, parse, warnings, words};
use v4l2_clone::{MenuItem, Type};

const YAVTA: &str = "\
Device /dev/video2 opened.
Device `Desk Cam' on `usb-1' (driver 'uvcvideo') supports video, capture, without mplanes.
--- User Controls (class 0x00980001) ---
control 0x00980902 `Saturation' min -5 max 90 step 1 default 7 current 7.
control 0x0098090c `White Balance Temperature, Auto' min 0 max 1 step 1 default 1 current 1.
--- Camera Controls (class 0x009a0001) ---
control 0x009a0901 `Exposure, Auto' min 0 max 3 step 1 default 3 current 3
  1: Manual Mode
  3: Aperture Priority Mode (*)
3 controls found.
";

const UVCDYNCTRL: &str = "\
Listing available controls for device video2:
  Saturation
    ID      : 0x00000004,
    Type    : Dword,
    Flags   : { CAN_READ, CAN_WRITE },
    Values  : [ -5 .. 90, step size: 1 ],
    Default : 7
  White Balance Temperature, Auto
    ID      : 0x00000009,
    Type    : Boolean,
    Flags   : { CAN_READ, CAN_WRITE },
    Values  : [ 0 .. 1, step size: 1 ],
    Default : 1
  Exposure, Auto
    ID      : 0x0000000f,
    Type    : Choice,
    Flags   : { CAN_READ, CAN_WRITE },
    Values  : { 'Manual Mode'[1], 'Aperture Priority Mode'[3] },
    Default : 3
";

const FSWEBCAM: &str = "\
--- Opening /dev/video2...
Available Controls        Current Value   Range
------------------        -------------   -----
Saturation                7 (12%)         -5 - 90
White Balance Temperature, Auto True            True | False
Exposure, Auto            Aperture Priority Mode Manual Mode | Aperture Priority Mode
--- Capturing frame...
";

const V4L2_CTL: &str = "\
User Controls
saturation 0x00980902 (int) : min=-5 max=90 step=1 default=7 value=7
white_balance_temperature_auto 0x0098090c (bool) : default=1 value=1
Camera Controls
exposure_auto 0x009a0901 (menu) : min=0 max=3 default=3 value=3 (Aperture Priority Mode)
1: Manual Mode
3: Aperture Priority Mode
";

#[test]
fn each_program_gives_the_same_camera_however_it_is_pasted() {
    let changes: [fn(usize, &str) -> String; 6] = [
        |_, line| format!("{line}\n"),
        |_, line| format!("> > {line}\r\n"),
        |_, line| format!("#{line}\n"),
        |_, line| format!("{}\n\n", words(line)),
        |_, line| {
            format!(
                "{}\n",
                line.replace('`', "\u{2018}").replace('\'', "\u{2019}")
            )
        },
        |index, line| format!("[10:00:{index:02}] camd: {line}\n"),
    ];
    for (listing, omitted) in [
        (YAVTA, "yavta lists no types or flags"),
        (UVCDYNCTRL, "uvcdynctrl lists no values"),
        (FSWEBCAM, "fswebcam lists no IDs"),
    ] {
        for change in changes {
            let lines = listing.lines().enumerate();
            let text: String = lines.map(|(index, line)| change(index, line)).collect();
            let camera = parse(&text);
            assert_eq!(words(&camera.to_string()), words(V4L2_CTL), "{text}");
            assert_eq!(camera.controls[2].name, "White Balance Temperature, Auto");
            assert_warns(&camera, omitted);
            let warnings = warnings(&camera).concat();
            assert!(!warnings.contains("skipped"), "{warnings}");
        }
    }
}

#[test]
fn two_programs_complete_each_other() {
    let without_items = V4L2_CTL.replace("1: Manual Mode\n3: Aperture Priority Mode\n", "");
    for listing in [YAVTA, UVCDYNCTRL, FSWEBCAM] {
        for text in [
            format!("{listing}{without_items}"),
            format!("{without_items}{listing}"),
        ] {
            assert_eq!(words(&parse(&text).to_string()), words(V4L2_CTL), "{text}");
        }
    }
}

#[test]
fn yavta_names_the_device() {
    let camera = parse(YAVTA);
    assert_eq!(camera.card.as_deref(), Some("Desk Cam"));
    assert_eq!(camera.driver.as_deref(), Some("uvcvideo"));
}

#[test]
fn yavta_wrapped_or_run_together() {
    for text in [
        YAVTA.replace("current ", "current\n"),
        YAVTA.replace(" default", "\ndefault"),
        YAVTA.replace("3 controls found.", "").replace('\n', " "),
    ] {
        assert_eq!(words(&parse(&text).to_string()), words(V4L2_CTL), "{text}");
    }
}

#[test]
fn yavta_types() {
    for (rest, type_) in [
        ("min 0 max 15 step 1 default 2 current 2.", Type::INTEGER),
        ("min 0 max 1 step 1 default 0 current 0.", Type::BOOLEAN),
        (
            "min 0 max 9000000000 step 1 default 0 current 0",
            Type::INTEGER64,
        ),
        (
            "min 0 max 7 step 0 default 0 current 0x00000004",
            Type::BITMASK,
        ),
        ("min 0 max 0 step 0 default 0 ", Type::BUTTON),
    ] {
        let found = control(&format!("control 0x00981901 `Fan (Rear)' {rest}"));
        assert_eq!((&found.name[..], found.type_), ("Fan (Rear)", type_));
    }
    let link =
        "control 0x009f0901 `Link Frequency' min 0 max 0 step 1 default 0 current 0\n0: 900 (*)";
    assert_eq!(control(link).menu[&0], MenuItem::Integer(900));
}

#[test]
fn uvcdynctrl_without_ranges() {
    let camera =
        parse("Listing available controls for device video0:\n  Hue\n  Fan\n\nAny idea?\n");
    let names: Vec<_> = camera
        .controls
        .iter()
        .map(|control| &control.name[..])
        .collect();
    assert_eq!(names, ["User Controls", "Hue", "Fan"]);
    assert_warns(&camera, "line 2: only names are listed");
}

#[test]
fn fswebcam_oddities() {
    let camera = parse(FSWEBCAM.replace(
        "--- Capturing",
        "Fan                       Very Slow       Off | Very Slow | \n\
         Smudge 3 to 4\n\
         Wipe                      -               [Button]\n\
         Error reading value of control 'Gain'.\n\
         VIDIOC_G_CTRL: Broken pipe\n",
    ));
    let find = |name: &str| camera.controls.iter().find(|it| it.name == name).unwrap();
    assert_eq!((find("Fan").value, find("Fan").menu.len()), (1, 2));
    assert_eq!(
        (find("Wipe").type_, find("Gain").read_error),
        (Type::BUTTON, Some(32))
    );
    assert_warns(&camera, "line 7: fan: the items have no indices");
    let last = parse(FSWEBCAM.replace("Aperture Priority Mode Manual", "Odd Manual"));
    assert_warns(&last, "line 6: \"Exposure, Auto");
    assert_warns(&camera, "line 8: \"Smudge 3 to 4\" is not understood");
}

#[test]
fn the_lines_of_an_unknown_program_are_named() {
    let camera = parse(format!(
        "{V4L2_CTL}\n\nZoom: min 1, max 5\n\nID09963776 Brightness, 0 to 9\n"
    ));
    assert_warns(&camera, "line 10: \"Zoom: min 1, max 5\" is not understood");
    assert_warns(&camera, "line 12: ");
}

#[test]
fn fswebcam_lists_a_class_as_a_control_of_unknown_type() {
    let camera = parse(
        "Available Controls   Current Value   Range\n\
         User Controls        N/A             [Unknown Control Type]\n\
         Gain                 2               0 - 4\n",
    );
    let ids: Vec<_> = camera.controls.iter().map(|control| control.id).collect();
    assert_eq!(ids, [0x0098_0001, 0x0098_0913]);
}
