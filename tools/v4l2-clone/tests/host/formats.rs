// SPDX-License-Identifier: GPL-2.0

//! Pixel formats, frame sizes and frame intervals.

use crate::{assert_warns, parse, refusal, warnings, words, LISTING};
use v4l2_clone::{
    limits::*,
    video::{Interval, Span},
};

const FORMATS: &str = "\
\t[0]: 'MJPG' (Motion-JPEG, compressed)
\t\tSize: Discrete 800x600
\t\t\tInterval: Discrete 0.040s (25.000 fps)
\t\t\tInterval: Discrete 0.133s (7.500 fps)
\t\tSize: Discrete 160x90
\t\t\tInterval: Discrete 0.033s (29.970 fps)
\t[1]: 'Y16 ' (16-bit Greyscale)
\t\tSize: Stepwise 32x16 - 640x480 with step 8/2
\t\t\tInterval: Continuous 0.011s - 1.000s (1.000-90.000 fps)
";

const OLD: &str = "\
ioctl: VIDIOC_ENUM_FMT
\tIndex       : 0
\tType        : Video Capture
\tPixel Format: 'MJPG' (compressed)
\tName        : Motion-JPEG
\t\tSize: Discrete 800x600
\t\t\tInterval: Discrete 0.040 s (25.000 fps)
\t\t\tInterval: Discrete 0.133 s (7.500 fps)
\t\tSize: Discrete 160x90
\t\t\tInterval: Discrete 0.033 s (29.970 fps)

\tIndex       : 1
\tType        : Video Capture
\tPixel Format: 'Y16 '
\tName        : 16-bit Greyscale
\t\tSize: Stepwise 32x16 - 640x480 with step 8/2
\t\t\tInterval: Continuous 0.011 s - 1.000 s (1.000-90.000 fps)
";

const YAVTA: &str = "\
- Available formats:
\tFormat 0: MJPEG (47504a4d)
\tType: Video capture (1)
\tName: Motion-JPEG
\tFrame size: 800x600 (1/25, 2/15)
\tFrame size: 160x90 (1001/30000)

\tFormat 1: Y16 (20363159, \"Y16 \")
\tType: Video capture (1)
\tName: 16-bit Greyscale
\tFrame size: 32x16 - 640x480 (by 8x2) (1/90 - 1/1)
";

const UVCDYNCTRL: &str = "\
Listing available frame formats for device video0:
Pixel format: MJPG (Motion-JPEG; MIME type: image/jpeg)
  Frame size: 800x600
    Frame intervals: 1/25, 2/15
  Frame size: 160x90
    Frame interval: 1001/30000 [s]
Pixel format: Y16  (16-bit Greyscale)
  Frame sizes: 32x16 - 640x480 (in steps of width = 8, height = 2)
    Frame intervals: 1/90 - 1/1
";

const FFMPEG: &str = "\
[video4linux2,v4l2 @ 0x5f00] Compressed:       mjpeg :          Motion-JPEG : 800x600 160x90
[in#0 @ 0x5f00] Raw       :    gray16le :     16-bit Greyscale : {32-640, 8}x{16-480, 2}
";

const IN_FORCE: &str = "\
Driver Info:
\tDriver name      : uvcvideo
\tCard type        : Desk Cam: Desk Cam
\tBus info         : usb-1
Media Driver Info:
\tDriver name      : other
Format Video Capture:
\tWidth/Height      : 160/90
\tPixel Format      : 'MJPG' (Motion-JPEG)
\tSize Image        : 28800
Streaming Parameters Video Capture:
\tFrames per second: 29.970 (30000/1001)
";

const NO_CONTROL: &str = "no control is listed, so the clone has none";

#[test]
fn each_program_gives_the_same_formats_however_it_is_pasted() {
    let new = format!("ioctl: VIDIOC_ENUM_FMT\n\tType: Video Capture\n\n{FORMATS}");
    for listing in [&new, OLD, YAVTA, UVCDYNCTRL] {
        let lines = || listing.lines();
        for text in [
            listing.to_owned(),
            lines()
                .map(|line| ["> ", &words(line), "\r\n\r\n"].concat())
                .collect(),
            lines()
                .map(|line| ["[1/2/03 10:00:00] camd: ", line, "\n"].concat())
                .collect(),
            listing.replace("0x6", "0\u{d7}6").replace('\'', "\u{2019}"),
        ] {
            let camera = parse(&text);
            assert_eq!(camera.report(), FORMATS, "{text}");
            assert_eq!(warnings(&camera), [NO_CONTROL], "{text}");
        }
    }
    for listing in [&new, OLD, UVCDYNCTRL] {
        assert_eq!(parse(words(listing)).report(), FORMATS);
    }
}

#[test]
fn rates_become_the_fractions_that_cameras_report() {
    let formats = parse(FORMATS).formats;
    let intervals = formats[0]
        .sizes
        .iter()
        .flat_map(|size| size.intervals.clone());
    let expected = [Interval(1, 25), Interval(2, 15), Interval(1001, 30000)];
    assert_eq!(intervals.collect::<Vec<_>>(), expected.map(Span::Discrete));
}

#[test]
fn ffmpeg_lists_no_intervals() {
    let sizes = |report: &str| {
        report
            .lines()
            .filter(|it| !it.contains("Interval"))
            .collect::<String>()
    };
    for text in [
        FFMPEG,
        &FFMPEG.replace(" 160", "\n160"),
        &FFMPEG.replace("x90", "x9\n0"),
    ] {
        let camera = parse(text);
        assert_eq!(sizes(&camera.report()), sizes(FORMATS));
        assert_warns(
            &camera,
            "line 1: 'MJPG': a size has no interval listed; using 30",
        );
    }
    assert_eq!(parse(format!("{FFMPEG}{FORMATS}")).report(), FORMATS);
    let camera = parse(
        "Raw : Unsupported : 10-bit Bayer RGRG/GBGB : 64x48\n\
         Raw : yuv420p : Planar YVU 4:2:0 : Emulated : 64x48\nRaw : Unsupported : Secret : 64x48\n",
    );
    let found = camera
        .formats
        .iter()
        .map(|it| (it.fourcc.to_string(), it.flags));
    assert_eq!(
        found.collect::<Vec<_>>(),
        [
            ("'RG10'".into(), 0),
            ("'YV12'".into(), 2),
            ("'?002'".into(), 0)
        ]
    );
    assert_warns(&camera, "line 3: the code of the format");
}

#[test]
fn the_names_and_the_format_in_force() {
    let camera = parse(format!("{IN_FORCE}{LISTING}{FORMATS}"));
    let names = "Driver name: uvcvideo\nCard type: Desk Cam: Desk Cam\n";
    let mode = "Width/Height: 160/90\nPixel Format: 'MJPG'\nSize Image: 28800\n\
 Frames per second: 29.970 (30000/1001)\n";
    assert_eq!(camera.report(), format!("{names}{mode}{FORMATS}{LISTING}"));
    let left_out = "line 4: not cloned: Bus info (line 4), Media Driver Info (line 5)";
    assert_eq!(warnings(&camera), [left_out]);
    assert_eq!(parse(camera.report()).report(), camera.report());

    let long = parse(IN_FORCE.replace("Desk", "Very Large Desk"));
    assert_warns(&long, "line 3: the name is too long");
    let raw = parse(IN_FORCE.replace("MJPG", "RGB3"));
    assert_warns(&raw, "line 9: the bytes of a line or an image do not fit");

    let alone = parse(IN_FORCE);
    let only = "\t[0]: 'MJPG' (Motion-JPEG, compressed)\n\t\tSize: Discrete 160x90\n\
                \t\t\tInterval: Discrete 0.033s (29.970 fps)\n";
    assert_eq!(alone.report(), format!("{names}{mode}{only}"));
    assert_warns(&alone, "line 9: 'MJPG': only the format in force is listed");
}

#[test]
fn nothing_is_skipped_or_made_up_in_silence() {
    for (from, to, warning) in [
        (
            "160x90",
            "160x",
            "line 5: \"Discrete 160x\" is not understood",
        ),
        ("160x90", "160x", "line 6: an interval that follows no size"),
        ("160x90", "0x0", "so 0x0 is skipped"),
        (
            "0.040s (25.000",
            "0.001s (2000.000",
            "800x600: intervals outside 1/1000 to",
        ),
        (
            "[1]",
            "[3]",
            "line 7: format 1 is not listed before format 3",
        ),
        ("'Y16 '", "'MJPG'", "line 7: 'MJPG' is listed twice"),
        ("'Y16 '", "''", "line 7: '': the clone cannot draw"),
        ("'Y16 '", "' 16'", "line 7: \" 16\" is no pixel format"),
        (
            "Discrete 0.040s (25.000 fps)",
            "Dis...",
            "\"Interval: Dis...\" is not understood",
        ),
        ("\t[1]", "[...]\n[1]", "line 7: \"[...]\" is not understood"),
        (
            "\t[1]",
            "| MJPG | 640x480 | 30 |\n[1]",
            "line 7: \"MJPG  640x480  30\" is not",
        ),
        (
            "'Y16 '",
            "'H264'",
            "line 7: 'H264': the clone cannot draw this format",
        ),
        (
            "\t[1]",
            "Type: Video Output\n[1]",
            "line 8: a format that is not for video capture",
        ),
        (
            "Greyscale)\n",
            "x)\n[2]: 'GREY' (y)\n",
            "line 7: 'Y16 ': no size is listed",
        ),
    ] {
        assert_warns(&parse(FORMATS.replace(from, to)), warning);
    }
}

#[test]
fn sizes_and_intervals_that_are_asked_for_one_by_one() {
    let camera = parse(
        "$ v4l2-ctl --list-formats\n[0]: 'GREY' (Grey)\n\
         $ v4l2-ctl --list-framesizes=GREY\nioctl: VIDIOC_ENUM_FRAMESIZES\n\
         Size: Discrete 64x48\nSize: Discrete 32x24\n\
         $ v4l2-ctl --list-frameintervals width=32,height=24,pixelformat=GREY\n\
         ioctl: VIDIOC_ENUM_FRAMEINTERVALS\nInterval: Continuous 0.010s - 9999.000s\n",
    );
    let expected = "[0]: 'GREY' (Grey) Size: Discrete 64x48 Interval: Discrete 0.033s (30.000 fps) \
                    Size: Discrete 32x24 Interval: Continuous 0.010s - 3600.000s (0.000-100.000 fps)";
    assert_eq!(crate::words(&camera.report()), expected);
    assert_warns(&camera, "cut off at 3600 seconds");
}

#[test]
fn early_versions_of_ffmpeg() {
    let camera = parse("[video4linux2 @ 0x9a] C : mjpeg : MJPEG : 64x48\n");
    assert!(camera
        .report()
        .starts_with("\t[0]: 'MJPG' (MJPEG, compressed)\n\t\tSize: Discrete 64x48"));
}

#[test]
fn two_lists_that_disagree_are_two_cameras() {
    let message = refusal(format!(
        "{FORMATS}{}",
        FORMATS.replace("800x600", "800x448")
    ));
    assert!(
        message.starts_with("line 10: 'MJPG' has other sizes"),
        "{message}"
    );
    assert!(
        message.ends_with("--part 2 (line 10, 2 formats)"),
        "{message}"
    );
}

#[test]
fn limits() {
    let format = |index| format!("[{index}]: '{index:04}' (x)\n");
    let size = |index| format!("Size: Discrete {}x2\n", index + 1);
    let interval = |_| "Interval: Discrete 1.000s (1.000 fps)\n".to_owned();
    let lines: [(_, &dyn Fn(usize) -> String, _, _); 3] = [
        (String::new(), &format, MAX_FORMATS, "256 formats"),
        (format(0), &size, MAX_SIZES, "4096 frame sizes"),
        (
            format(0) + &size(1),
            &interval,
            MAX_INTERVALS,
            "32768 frame intervals",
        ),
    ];
    for (start, line, limit, what) in lines {
        let text = |count| start.clone() + &(0..count).map(line).collect::<String>();
        assert!(!parse(text(limit)).formats.is_empty());
        assert!(refusal(text(limit + 1)).contains(&format!("over the limit of {what}")));
    }
}
