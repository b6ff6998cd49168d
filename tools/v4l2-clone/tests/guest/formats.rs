// SPDX-License-Identifier: GPL-2.0

//! A clone lists, negotiates and streams the formats of its original.

use crate::support::{
    Driver,
    WEBCAM, //
};
use guest_tests::{
    assert_compliant,
    map_buffers,
    run, //
};
use std::fs;
use v4l2_clone::scene::PALETTE;
use v4l2_sys::*;

fn code(text: &str) -> u32 {
    u32::from_le_bytes(text.as_bytes().try_into().unwrap())
}

/// A listing of these formats, each in any size.
fn listing<'a>(codes: impl IntoIterator<Item = &'a str>) -> String {
    let format = |(index, code)| {
        format!("[{index}]: '{code}' (Any)\nSize: Continuous 1x1 - 4096x4096\nInterval: Discrete 0.005s\n")
    };
    codes.into_iter().enumerate().map(format).collect()
}

/// The format and the first frame at this size.
fn capture(node: &str, fourcc: &str, (width, height): (u32, u32)) -> (PixFormat, Vec<u8>) {
    let device = Device::open(node).unwrap();
    let format = device.set_format(code(fourcc), width, height).unwrap();
    assert_eq!(
        (format.pixelformat, format.width, format.height),
        (code(fourcc), width, height)
    );
    let buffers = map_buffers(&device, 2).unwrap();
    device.queue(0).unwrap();
    device.stream_on().unwrap();
    let buffer = device.dequeue(MEMORY_MMAP).unwrap();
    assert_eq!(buffer.flags & BUF_FLAG_ERROR, 0, "{fourcc}");
    (
        format,
        buffers[0].to_vec()[..buffer.bytesused as usize].to_vec(),
    )
}

#[test]
fn the_lists_and_the_names_are_the_originals() {
    let ranges = "\t[2]: 'RG10' (10-bit Bayer RGRG/GBGB)\n\
                  \t\tSize: Discrete 64x48\n\
                  \t\t\tInterval: Continuous 0.011s - 1.000s (1.000-90.000 fps)\n\
                  \t[3]: 'ODD1' (A Vendor's Own, emulated)\n\
                  \t\tSize: Stepwise 32x32 - 2592x1944 with step 16/2\n";
    let text = WEBCAM.replace("\nUser Controls", &format!("{ranges}\nUser Controls"));
    let driver = Driver::load();
    let node = driver.clone_of(&text, &[]);
    let listed = &text[text.find("ioctl:").unwrap()..];
    let found = ["--list-formats-ext", "-L"].map(|option| run("v4l2-ctl", &["-d", &node, option]));
    assert_eq!(found.concat(), listed);
    let capability = Device::open(&node).unwrap().capability().unwrap();
    assert_eq!(
        [capability.driver(), capability.card()],
        ["uvcvideo", "Desk Cam"]
    );
}

#[test]
fn a_clone_with_formats_is_compliant() {
    let driver = Driver::load();
    // Under uvcvideo's name, v4l2-compliance would forgive what that driver gets wrong.
    let node = driver.clone_of(&WEBCAM.replace("uvcvideo", "webcam"), &[]);
    // Its streaming tests would warn of each frame that a slow host loses.
    assert_compliant(&["-d", &node]);
}

#[test]
fn wishes_are_answered_as_by_a_uvc_camera() {
    let text = "[0]: 'YUYV' (a)\nSize: Discrete 640x480\nInterval: Discrete 0.033s\n\
                Interval: Discrete 0.100s\nSize: Discrete 800x100\nSize: Discrete 1000x400\n\
                [1]: 'GREY' (b)\nSize: Discrete 64x48\n";
    let driver = Driver::load();
    let device = Device::open(driver.clone_of(text, &[])).unwrap();
    let set = |fourcc, width, height| {
        let format = device.set_format(code(fourcc), width, height).unwrap();
        (format.pixelformat, format.width, format.height)
    };
    // The sides of 1000x400 are nearer, but 800x100 leaves less uncovered.
    assert_eq!(set("YUYV", 1000, 230), (code("YUYV"), 800, 100));
    assert_eq!(set("GREY", u32::MAX, u32::MAX), (code("GREY"), 64, 48));
    assert_eq!(set("H264", 640, 480), (code("YUYV"), 640, 480));

    let rate = |denominator| Fract {
        numerator: 1,
        denominator,
    };
    assert_eq!(device.set_frame_interval(rate(12)), Ok(rate(10)));
    set("YUYV", 640, 480);
    assert_eq!(device.frame_interval(), Ok(rate(30)));
}

#[test]
fn a_clone_starts_in_the_format_in_force() {
    let in_force = "Format Video Capture:\nWidth/Height : 160/90\nPixel Format : 'YUYV'\n\
                    Bytes per Line : 384\nSize Image : 40000\n";
    let driver = Driver::load();
    let node = driver.clone_of(&format!("{WEBCAM}{in_force}"), &[]);
    let format = Device::open(&node).unwrap().format().unwrap();
    assert_eq!(
        [format.width, format.bytesperline, format.sizeimage],
        [160, 384, 40000]
    );
    let (_, frame) = capture(&node, "YUYV", (160, 90));
    assert_eq!((frame.len(), &frame[..384]), (40000, &frame[384..768]));
    assert_eq!(capture(&node, "YUYV", (320, 240)).0.bytesperline, 640);
}

/// The formats that ffmpeg has a name for, which makes it an independent judge of them.
const DECODED: &[(&str, &str)] = &[
    ("YUYV", "yuyv422"),
    ("YVYU", "yvyu422"),
    ("UYVY", "uyvy422"),
    ("NV12", "nv12"),
    ("NV21", "nv21"),
    ("NV16", "nv16"),
    ("NV24", "nv24"),
    ("YU12", "yuv420p"),
    ("422P", "yuv422p"),
    ("411P", "yuv411p"),
    ("YUV9", "yuv410p"),
    ("RGB3", "rgb24"),
    ("BGR3", "bgr24"),
    ("XR24", "bgr0"),
    ("BX24", "0rgb"),
    ("AB24", "rgba"),
    ("RGBP", "rgb565le"),
    ("RGBR", "rgb565be"),
    ("RGBO", "rgb555le"),
    ("GREY", "gray"),
    ("Y10 ", "gray10le"),
    ("Y16 ", "gray16le"),
    ("BA81", "bayer_bggr8"),
    ("GBRG", "bayer_gbrg8"),
    ("GRBG", "bayer_grbg8"),
    ("RG16", "bayer_rggb16le"),
];

#[test]
fn ffmpeg_sees_the_bars_in_each_format() {
    let raw = DECODED
        .iter()
        .map(|&(fourcc, name)| (fourcc, name, (128, 32)));
    let jpegs = [(1920, 1080), (171, 99), (256, 9)].map(|size| ("MJPG", "", size));
    let frames: Vec<_> = raw.chain(jpegs).collect();
    let driver = Driver::load();
    let node = driver.clone_of(&listing(DECODED.iter().map(|it| it.0).chain(["MJPG"])), &[]);

    let (mut inputs, mut outputs) = ("-y -xerror -err_detect explode".to_owned(), String::new());
    for (index, &(fourcc, name, (width, height))) in frames.iter().enumerate() {
        fs::write(
            format!("/tmp/in{index}"),
            capture(&node, fourcc, (width, height)).1,
        )
        .unwrap();
        inputs += &match name {
            "" => format!(" -f mjpeg -i /tmp/in{index}"),
            _ => format!(" -f rawvideo -pix_fmt {name} -s {width}x{height} -i /tmp/in{index}"),
        };
        outputs += &format!(" -map {index} -f rawvideo -pix_fmt rgb24 /tmp/out{index}");
    }
    run(
        "ffmpeg",
        &(inputs + &outputs).split(' ').collect::<Vec<_>>(),
    );

    for (index, (fourcc, name, (width, height))) in frames.into_iter().enumerate() {
        let (width, height) = (width as usize, height as usize);
        let picture = fs::read(format!("/tmp/out{index}")).unwrap();
        assert_eq!(picture.len(), 3 * width * height, "{fourcc}");
        // A JPEG's bars are whole tiles of 16 pixels.
        let span = if name.is_empty() {
            width.next_multiple_of(16)
        } else {
            width
        };
        for (bar, mut expected) in PALETTE.into_iter().take(8).enumerate() {
            let column = match name {
                "" => (bar * span / 16).div_ceil(8) * 16 + 8,
                _ => (2 * bar + 1) * span / 16,
            };
            if name.starts_with("gray") {
                expected = [[191, 169, 134, 112, 79, 57, 22, 0][bar]; 3];
            }
            let found = &picture[3 * (height / 2 * width + column)..][..3];
            let is_near = found.iter().zip(expected).all(|(a, b)| a.abs_diff(b) <= 10);
            assert!(is_near, "{fourcc} {width}x{height}, bar {bar}: {found:?}");
        }
    }
}

#[test]
fn deep_bayer_has_its_bits_in_their_places() {
    // The second bar is yellow: red and green are 191 of 255, and blue is 0.
    let expected: [(&str, usize, &[u8], &[u8]); 5] = [
        ("RG10", 2 * 64, &[0xfe, 2, 0xfe, 2], &[0xfe, 2, 0, 0]),
        ("BG12", 2 * 64, &[0, 0, 0xfb, 0xb], &[0xfb, 0xb, 0xfb, 0xb]),
        (
            "GR14",
            2 * 64,
            &[0xef, 0x2f, 0xef, 0x2f],
            &[0, 0, 0xef, 0x2f],
        ),
        (
            "pRAA",
            64 * 5 / 4,
            &[191, 191, 191, 191, 0xaa],
            &[191, 0, 191, 0, 0x22],
        ),
        ("pRCC", 64 * 3 / 2, &[191, 191, 0xbb], &[191, 0, 0x0b]),
    ];
    let driver = Driver::load();
    let node = driver.clone_of(&listing(expected.map(|it| it.0)), &[]);
    for (fourcc, stride, even, odd) in expected {
        let (format, frame) = capture(&node, fourcc, (64, 16));
        assert_eq!(
            (format.bytesperline as usize, frame.len()),
            (stride, 16 * stride),
            "{fourcc}"
        );
        let bar = |row: usize| &frame[row * stride + stride / 8..][..even.len()];
        assert_eq!([bar(0), bar(1)], [even, odd], "{fourcc}");
    }
}

#[test]
fn a_format_that_cannot_be_drawn_streams_what_the_warning_says() {
    let driver = Driver::load();
    let output = driver.try_clone(&listing(["H264", "ODD1"]), &[]);
    assert_eq!(
        output.stderr.matches("filled with the byte 0x80").count(),
        2
    );
    for fourcc in ["H264", "ODD1"] {
        assert_eq!(
            capture(output.stdout.trim(), fourcc, (320, 240)).1,
            [0x80; 2 * 320 * 240]
        );
    }
}
