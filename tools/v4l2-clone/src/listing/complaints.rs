// SPDX-License-Identifier: GPL-2.0

//! Giving the clone the faults that the error messages of a paste show.

use super::{
    paste::{
        Command,
        Complaint, //
    },
    runs::Run,
};
use crate::{
    errno,
    fault::{
        Failure,
        Fault,
        When, //
    },
    ioctl::Ioctl,
    name::mangle,
    review::misfit,
    Camera,
    Control,
    Diagnostic,
    Type, //
};
use libc::{
    EACCES,
    EBUSY,
    EINVAL,
    EIO,
    ENOSPC,
    ENOTTY,
    EPIPE,
    EPROTO,
    ERANGE,
    ETIMEDOUT, //
};
use std::collections::HashMap;
use v4l2_sys::{
    CTRL_FLAG_GRABBED,
    CTRL_FLAG_INACTIVE,
    CTRL_FLAG_READ_ONLY, //
};

/// The errors that are the camera's doing. The others come of what a program asked for, or when.
const OF_THE_CAMERA: [i32; 6] = [ENOTTY, EIO, EPIPE, EPROTO, ETIMEDOUT, ENOSPC];

/// More error messages than any report has.
const MAX_COMPLAINTS: usize = 1024;

/// The lines under a command within which an error is taken to be its own.
const REACH: usize = 4;

/// More words than a message has, and than the name of a control.
const MAX_WORDS: usize = 64;
const LONGEST_NAME: usize = 8;

/// The fault, or what to say in its place, if anything.
type Verdict = Result<Fault, Option<String>>;

pub(super) fn apply(runs: &[Run], camera: &mut Camera) {
    let mut controls = HashMap::new();
    for control in &camera.controls {
        controls.insert(mangle(&control.name), control);
        controls.insert(format!("{:#010x}", control.id), control);
    }
    let all = runs
        .iter()
        .flat_map(|run| run.complaints.iter().map(move |it| (it, run)));
    let mut verdicts = Vec::new();
    for (count, (complaint, run)) in all.enumerate() {
        if count == MAX_COMPLAINTS {
            let message = format!("error messages after the first {MAX_COMPLAINTS} are skipped");
            verdicts.push((complaint.line, Err(Some(message))));
            break;
        }
        verdicts.push((complaint.line, judge(complaint, run, &controls)));
    }
    for (line, verdict) in verdicts {
        let message = match verdict {
            Ok(fault) => {
                let message = format!("the error is cloned, as by {}", camera.option_for(&fault));
                camera.add_fault(fault);
                Some(message)
            }
            Err(message) => message,
        };
        camera
            .warnings
            .extend(message.map(|message| Diagnostic::at(line, message)));
    }
}

/// The listed control with the longest name that `complaint` holds, or the only one that fits of
/// those that the command right above it has `asked` for.
fn culprit<'a>(
    complaint: &Complaint,
    asked: Vec<&String>,
    controls: &HashMap<String, &'a Control>,
) -> Option<&'a Control> {
    if let Some(name) = &complaint.control {
        return controls.get(name).copied();
    }
    let words: Vec<_> = complaint.words.split('_').take(MAX_WORDS).collect();
    let phrases = (1..=LONGEST_NAME)
        .rev()
        .flat_map(|length| words.windows(length));
    let mut named = phrases.filter_map(|phrase| controls.get(&phrase.join("_")).copied());
    named
        .find(|control| control.type_ != Type::CLASS)
        .or_else(|| {
            let mut asked: Vec<_> = asked
                .into_iter()
                .map(|name| controls.get(name).copied())
                .collect();
            if asked.len() > 1 {
                asked
                    .retain(|control| control.is_some_and(|it| it.flags & CTRL_FLAG_INACTIVE != 0));
            }
            asked.pop().filter(|_| asked.is_empty())?
        })
}

fn judge(complaint: &Complaint, run: &Run, controls: &HashMap<String, &Control>) -> Verdict {
    let (errno, Command { reads, writes, .. }) = (complaint.errno, &run.command);
    let is_near = complaint.line <= run.first_line + REACH;
    let find = |mut asked: Vec<&String>, option: &str| {
        asked.retain(|_| is_near);
        culprit(complaint, asked, controls).ok_or_else(|| {
            Some(format!(
                "the error names no listed control, so it is not cloned; see --{option}"
            ))
        })
    };
    let write = || {
        let control = find(writes.iter().map(|(name, _)| name).collect(), "fail-write")?;
        let written = writes
            .iter()
            .find(|(name, _)| *name == mangle(&control.name));
        judge_write(control, written.and_then(|&(_, value)| value), errno)
    };
    let read = || match find(reads.iter().collect(), "fail-read")? {
        control if control.is_readable() => Ok(Fault::Read(control.id, Failure::always(errno))),
        _ => Err(None),
    };
    let Some(ioctl) = complaint.ioctl else {
        // Old versions of v4l2-ctl print only the name. One that is no control's may be anything.
        return match complaint
            .control
            .as_ref()
            .filter(|&name| controls.contains_key(name))
        {
            Some(name) if reads.contains(name) => read(),
            Some(_) => write(),
            None => Err(None),
        };
    };
    match ioctl.name().unwrap_or_default() {
        _ if errno == ENOTTY as u32 && complaint.control.is_none() => judge_ioctl(ioctl, errno),
        "S_CTRL" | "S_EXT_CTRLS" | "TRY_EXT_CTRLS" => write(),
        "G_CTRL" | "G_EXT_CTRLS" => read(),
        "QUERYCTRL" | "QUERY_EXT_CTRL" => Ok(Fault::Query(
            find(Vec::new(), "fail-query")?.id,
            Failure::always(errno),
        )),
        _ => judge_ioctl(ioctl, errno),
    }
}

fn judge_write(control: &Control, value: Option<i64>, errno: u32) -> Verdict {
    let has = |flag| control.flags & flag != 0;
    let is_misfit = value.is_some_and(|value| misfit(control, value).is_some());
    let when = match errno as i32 {
        EACCES if has(CTRL_FLAG_READ_ONLY) => return Err(None),
        EBUSY if has(CTRL_FLAG_GRABBED) => return Err(None),
        EINVAL | ERANGE if is_misfit && control.type_.is_menu() => return Err(None),
        EINVAL | ERANGE if is_misfit => {
            let message = "the camera refuses a value that does not fit, but the clone rounds it";
            return Err(Some(format!("{message}; see --fail-write")));
        }
        EBUSY => return Ok(Fault::Busy(control.id)),
        _ if has(CTRL_FLAG_INACTIVE) => When::Inactive,
        _ => When::Always,
    };
    Ok(Fault::Write(control.id, Failure { errno, when }))
}

fn judge_ioctl(ioctl: Ioctl, errno: u32) -> Verdict {
    // No program would open a clone without the first, and the other may fail at any frame.
    let is_vital = matches!(ioctl.name(), Some("QUERYCAP" | "DQBUF" | "QBUF"));
    if OF_THE_CAMERA.contains(&(errno as i32)) && !is_vital {
        return Ok(Fault::Ioctl(ioctl, Failure::always(errno)));
    }
    let option = match errno as i32 {
        libc::ENODEV => "--unplug-after FRAMES".to_owned(),
        _ => format!("--fail-ioctl {ioctl}={}", errno::name(errno)),
    };
    Err(Some(format!(
        "the error may not come every time, so it is not cloned; {option} does that"
    )))
}
