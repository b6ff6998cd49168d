// SPDX-License-Identifier: GPL-2.0

//! The output of `ffmpeg -f v4l2 -list_formats all`.
//!
//! ```text
//! [video4linux2,v4l2 @ 0x5f00] Raw       :     yuyv422 :           YUYV 4:2:2 : 640x480 320x240
//! ```

use crate::{
    diagnostic::quoted,
    listing::{
        enumeration::Enumeration,
        paste::{
            Findings,
            Line, //
        },
        prefix::trim_marks,
        words::{
            labelled,
            naturals,
            pixels, //
        },
    },
    video::{
        Span,
        COMPRESSED,
        EMULATED, //
    },
};

/// The four-character codes of ffmpeg's names.
const NAMES: &[(&str, &str)] = &[
    ("0bgr", "RX24"),
    ("0rgb", "BX24"),
    ("argb", "BA24"),
    ("bayer_bggr8", "BA81"),
    ("bayer_gbrg8", "GBRG"),
    ("bayer_grbg8", "GRBG"),
    ("bayer_rggb8", "RGGB"),
    ("bgr0", "XR24"),
    ("bgr24", "BGR3"),
    ("bgra", "AR24"),
    ("cpia", "CPIA"),
    ("gray", "GREY"),
    ("gray16le", "Y16"),
    ("h264", "H264"),
    ("hevc", "HEVC"),
    ("mjpeg", "MJPG"),
    ("mpeg4", "MPG4"),
    ("nv12", "NV12"),
    ("nv16", "NV16"),
    ("nv21", "NV21"),
    ("nv24", "NV24"),
    ("rgb24", "RGB3"),
    ("rgb555be", "RGBQ"),
    ("rgb555le", "RGBO"),
    ("rgb565be", "RGBR"),
    ("rgb565le", "RGBP"),
    ("uyvy422", "UYVY"),
    ("yuv410p", "YUV9"),
    ("yuv411p", "411P"),
    ("yuv420p", "YU12"),
    ("yuv422p", "422P"),
    ("yuyv422", "YUYV"),
    ("yvyu422", "YVYU"),
];

/// The codes of the formats for which ffmpeg has no name, or one that another format has too.
const DESCRIPTIONS: &[(&str, &str)] = &[
    ("10-bit Bayer BGBG/GRGR", "BG10"),
    ("10-bit Bayer BGBG/GRGR Packed", "pBAA"),
    ("10-bit Bayer GBGB/RGRG", "GB10"),
    ("10-bit Bayer GBGB/RGRG Packed", "pGAA"),
    ("10-bit Bayer GRGR/BGBG", "BA10"),
    ("10-bit Bayer GRGR/BGBG Packed", "pgAA"),
    ("10-bit Bayer RGRG/GBGB", "RG10"),
    ("10-bit Bayer RGRG/GBGB Packed", "pRAA"),
    ("10-bit Greyscale", "Y10"),
    ("12-bit Bayer BGBG/GRGR", "BG12"),
    ("12-bit Bayer BGBG/GRGR Packed", "pBCC"),
    ("12-bit Bayer GBGB/RGRG", "GB12"),
    ("12-bit Bayer GBGB/RGRG Packed", "pGCC"),
    ("12-bit Bayer GRGR/BGBG", "BA12"),
    ("12-bit Bayer GRGR/BGBG Packed", "pgCC"),
    ("12-bit Bayer RGRG/GBGB", "RG12"),
    ("12-bit Bayer RGRG/GBGB Packed", "pRCC"),
    ("12-bit Greyscale", "Y12"),
    ("16-bit Bayer BGBG/GRGR", "BYR2"),
    ("16-bit Bayer GBGB/RGRG", "GB16"),
    ("16-bit Bayer GRGR/BGBG", "GR16"),
    ("16-bit Bayer RGRG/GBGB", "RG16"),
    ("16-bit Depth", "Z16"),
    ("16-bit Greyscale BE", "Y16 -BE"),
    ("32-bit A/XRGB 8-8-8-8", "RGB4"),
    ("32-bit BGRA/X 8-8-8-8", "BGR4"),
    ("32-bit RGBA 8-8-8-8", "AB24"),
    ("32-bit RGBX 8-8-8-8", "XB24"),
    ("8-bit Bayer BGBG/GRGR", "BA81"),
    ("8-bit Bayer GBGB/RGRG", "GBRG"),
    ("8-bit Bayer GRGR/BGBG", "GRBG"),
    ("8-bit Bayer RGRG/GBGB", "RGGB"),
    ("H.264", "H264"),
    ("HEVC", "HEVC"),
    ("JFIF JPEG", "JPEG"),
    ("Planar YVU 4:2:0", "YV12"),
    ("VP8", "VP80"),
    ("VYUY 4:2:2", "VYUY"),
    ("Y/CbCr 4:2:2", "NV16"),
    ("Y/CrCb 4:2:0", "NV21"),
    ("Y/CrCb 4:2:2", "NV61"),
    ("Y/UV 4:2:2", "NV16"),
    ("Y/VU 4:2:0", "NV21"),
    ("Y/VU 4:2:2", "NV61"),
    ("YUV 4:2:0 (M420)", "M420"),
    ("YVYU 4:2:2", "YVYU"),
];

pub(super) fn read(lines: &[Line], findings: &mut Findings) {
    let mut list = Enumeration::default();
    let mut lines = lines
        .iter()
        .filter(|line| line.is_taken || !line.text.trim().is_empty())
        .peekable();
    while let Some(line) = lines.next() {
        let mut text = line.text.clone();
        if !formats(&text)
            .iter()
            .any(|(_, rest)| columns(rest).is_some())
        {
            list.finish(findings);
            continue;
        }
        findings.take(line);
        while let Some(next) = lines.next_if(|next| is_more_sizes(&next.text)) {
            findings.take(next);
            let more = trim_marks(&next.text).trim_end();
            // A terminal cuts a line anywhere, even within a size.
            let last = text.rsplit(' ').next().unwrap_or_default();
            let first = more.split(' ').next().unwrap_or_default();
            if pixels(first).is_some() && (pixels(last).is_some() || last.ends_with(':')) {
                text.push(' ');
            }
            text.push_str(more);
        }
        for (kind, rest) in formats(&text) {
            read_format(line.number, kind, rest, &mut list, findings);
        }
    }
    list.finish(findings);
}

fn formats(line: &str) -> Vec<(&'static str, &str)> {
    // avconv and early versions of ffmpeg print only the first letter.
    match line.contains("video4linux2") {
        true => labelled(line, &["Raw", "Compressed", "R", "C"]),
        false => labelled(line, &["Raw", "Compressed"]),
    }
}

fn is_more_sizes(line: &str) -> bool {
    let is_size = |c: char| c.is_ascii_digit() || "x\u{d7} ".contains(c);
    let body = trim_marks(line).trim_end();
    !body.is_empty() && body.chars().all(is_size)
}

/// The name, the description and the rest. The description may have colons without spaces.
fn columns(text: &str) -> Option<(&str, &str, &str)> {
    let (name, rest) = text.split_once(':')?;
    let (description, sizes) = rest.split_once(" :")?;
    let name = name.trim();
    let is_name = !name.is_empty() && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    is_name.then_some((name, description.trim(), sizes))
}

fn read_format(line: usize, kind: &str, text: &str, list: &mut Enumeration, out: &mut Findings) {
    let Some((name, description, sizes)) = columns(text) else {
        return out.skip(line, text);
    };
    let code = code(name, description).unwrap_or_else(|| {
        let (format, code) = (quoted(description), format!("?{:03}", list.len() % 1000));
        out.warn(
            line,
            format!("the code of the format {format} is unknown; using '{code}'"),
        );
        code
    });
    let emulated = sizes.trim_start().strip_prefix("Emulated :");
    let flags =
        if kind.starts_with('R') { 0 } else { COMPRESSED } | emulated.map_or(0, |_| EMULATED);
    list.format(line, &code, out);
    list.describe(description, flags);

    // Where line ends were lost, the next line's prefix follows.
    let sizes = emulated
        .unwrap_or(sizes)
        .split('[')
        .next()
        .unwrap_or_default();
    let sizes = sizes.trim().trim_end_matches('`');
    if sizes.starts_with('{') {
        let range = match naturals(sizes)[..] {
            [left, right, across, top, bottom, down] => {
                Some(Span::Stepwise((left, top), (right, bottom), (across, down)))
            }
            _ => None,
        };
        return list.size(line, sizes, range, out);
    }
    for word in sizes.split_whitespace() {
        list.size(line, word, pixels(word).map(Span::Discrete), out);
    }
}

fn code(name: &str, description: &str) -> Option<String> {
    let find = |table: &[(&str, &str)], key| {
        let known = table.iter().find(|known| known.0 == key);
        known.map(|known| known.1.to_owned())
    };
    // uvcvideo describes a format that it does not know by a GUID, which starts with the code.
    let guid = || {
        let (digits, _) = description.split_once("-0000-0010-")?;
        let code = u32::from_str_radix(digits, 16).ok()?;
        String::from_utf8(code.to_le_bytes().into()).ok()
    };
    let itself = || (description.len() == 4).then(|| description.to_owned());
    find(DESCRIPTIONS, description)
        .or_else(|| find(NAMES, name))
        .or_else(guid)
        .or_else(itself)
}
