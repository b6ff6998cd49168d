// SPDX-License-Identifier: GPL-2.0

//! Error messages that name an ioctl or a control, from any program.

use crate::{
    errno,
    ioctl::Ioctl,
    listing::{
        head::heads,
        paste::{
            Complaint,
            Findings,
            Line,
            Statement, //
        },
        words::QUOTES,
    },
    name::mangle, //
};

/// How yavta, libv4l2, ustreamer and others put the ioctl that has failed, mangled.
const PHRASES: &[(&str, &str)] = &[
    ("start_streaming", "STREAMON"),
    ("start_capture", "STREAMON"),
    ("start_capturing", "STREAMON"),
    ("turning_on_stream", "STREAMON"),
    ("request_buffers", "REQBUFS"),
    ("dequeue_buffer", "DQBUF"),
    ("dequeuing_buf", "DQBUF"),
    ("get_frame_rate", "G_PARM"),
    ("set_frame_rate", "S_PARM"),
];

/// The same, in a message that is about a control.
const VERBS: &[(&str, &str)] = &[
    ("set", "S_EXT_CTRLS"),
    ("setting", "S_EXT_CTRLS"),
    ("get", "G_EXT_CTRLS"),
    ("getting", "G_EXT_CTRLS"),
    ("reading", "G_EXT_CTRLS"),
    ("query", "QUERYCTRL"),
    ("querying", "QUERYCTRL"),
];

pub(super) fn read(lines: &[Line], findings: &mut Findings) {
    let is_message = |line: &&Line| !line.text.is_empty() && heads(&line.text).next().is_none();
    let mut lines = lines.iter().filter(is_message).peekable();
    while let Some(line) = lines.next() {
        if line.text.contains("Failed to query (") && line.text.contains("UVC control") {
            findings.take(line);
            let message = "the kernel's message names no control, so it is not cloned";
            findings.warn(line.number, format!("{message}; see --fail-write"));
            continue;
        }
        let Some(mut complaint) = complaint(line) else {
            continue;
        };
        // v4l2-ctl prints an error twice, in either order: with the ioctl, and with the control.
        let is_near = |next: &&&Line| next.number <= line.number + 2;
        let echo = lines
            .peek()
            .filter(is_near)
            .and_then(|next| self::complaint(next));
        let names_ioctl = |complaint: &Complaint| complaint.words.contains("vidioc_");
        if let Some(echo) = echo.filter(|echo| {
            echo.errno == complaint.errno && names_ioctl(echo) != names_ioctl(&complaint)
        }) {
            let (first, second) = match names_ioctl(&echo) {
                true => (echo, complaint),
                false => (complaint, echo),
            };
            complaint = Complaint {
                ioctl: first.ioctl,
                line: line.number,
                ..second
            };
            findings.taken.extend(lines.next().map(|next| next.number));
        }
        // A bare name may be about anything, so its line stays for the other readers.
        if complaint.ioctl.is_some() {
            findings.take(line);
        }
        findings.say(line.number, Statement::Complaint(complaint));
    }
}

fn complaint(line: &Line) -> Option<Complaint> {
    let errno = errno::find(&line.text)?;
    let words = format!("_{}_", mangle(&line.text));
    let find = |table: &[(&str, &str)]| {
        let known = table
            .iter()
            .find(|known| words.contains(&format!("_{}_", known.0)));
        Ioctl::parse(known?.1)
    };
    let is_about_control = ["_control_", "_controls_"]
        .iter()
        .any(|word| words.contains(word));
    let ioctl = named_ioctl(&line.text).or_else(|| find(PHRASES));
    let ioctl = ioctl.or_else(|| find(VERBS).filter(|_| is_about_control));
    let control = named_control(&line.text).filter(|_| ioctl.is_none());
    (ioctl.is_some() || control.is_some()).then_some(Complaint {
        line: line.number,
        ioctl,
        control,
        words,
        errno,
    })
}

/// Reads `VIDIOC_S_CTRL: failed: Broken pipe`, `ioctl(VIDIOC_G_PARM): Broken pipe` and the like.
fn named_ioctl(line: &str) -> Option<Ioctl> {
    let (_, rest) = line.split_once("VIDIOC_")?;
    Ioctl::parse(
        rest.split(|c: char| !c.is_ascii_uppercase() && c != '_')
            .next()?,
    )
}

/// Reads `exposure_absolute: Broken pipe`.
fn named_control(line: &str) -> Option<String> {
    let (before, _) = line.rsplit_once(": ")?;
    let (prefix, name) = before.rsplit_once([' ', '\t']).unwrap_or(("", before));
    let name = name.trim_start_matches(QUOTES);
    let is_name = !name.is_empty() && mangle(name) == name;
    let ends_sentence = prefix.trim_end().ends_with(char::is_alphabetic);
    (is_name && !ends_sentence).then(|| name.to_owned())
}
