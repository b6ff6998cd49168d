// SPDX-License-Identifier: GPL-2.0

//! The command line.

use lexopt::{Arg::*, Error, Parser, ValueExt};
use std::{num::NonZeroUsize, path::PathBuf};
use v4l2_clone::fault::Fault;

pub(crate) const USAGE: &str = "\
Usage: v4l2-clone [--dry-run] [--subdev] [--part N] [FAULT...] [FILE]
       v4l2-clone [--dry-run] [--subdev] [FAULT...] --from NODE
       v4l2-clone --list
       v4l2-clone --remove NODE...
       v4l2-clone --remove-all

Makes a virtual camera like the one in FILE, and prints the path of its node.
FILE holds the output of v4l2-ctl (-L, -l, --all, --list-formats-ext), yavta, uvcdynctrl,
fswebcam or ffmpeg -list_formats, or a table of controls, with any text around it.
Without FILE, or if it is -, standard input is read. Warnings go to standard error.

  -n, --dry-run          print what was understood; needs neither root nor the driver
      --from NODE        clone the device at NODE, such as /dev/video0
      --part N           clone this part of a text with several devices or several states
      --subdev           make a sensor's /dev/v4l-subdevN in place of a video node
  -l, --list             print the node and the name of each clone
      --remove NODE...   remove these clones, even while they are in use
      --remove-all       remove every clone
  -h, --help             print this text
  -V, --version          print the version

Faults. CONTROL is a name or an ID, ERROR is like EIO or 5, and IOCTL is like G_PARM.
ERROR@N fails only the Nth call, and ERROR@inactive only reads or writes of an inactive control.
      --fail-write CONTROL=ERROR   make writes fail
      --fail-read CONTROL=ERROR    make reads fail
      --fail-query CONTROL=ERROR   make queries fail
      --refuse-inactive            make writes to all inactive controls fail with EACCES
      --slow CONTROL=MS            make reads and writes take so many milliseconds
      --busy CONTROL               make writes fail with EBUSY while the camera streams
      --follow CONTROL=OTHER       move the maximum with the value of another control
      --follow CONTROL=interval    scale the maximum with the frame interval
      --fail-ioctl IOCTL=ERROR     make an ioctl fail
      --absent IOCTL               the same, with ENOTTY
      --unplug-after FRAMES        make the camera go away in mid-stream

Exit status: 0 on success, with or without warnings; 1 on failure; 2 for a bad command line.
";

pub(crate) enum Source {
    StandardInput,
    File(PathBuf),
    Device(PathBuf),
}

pub(crate) enum Action {
    Clone {
        source: Source,
        dry_run: bool,
        part: Option<NonZeroUsize>,
        refuse_inactive: bool,
        subdevice: bool,
        faults: Vec<Fault<String>>,
    },
    List,
    Remove(Vec<PathBuf>),
    RemoveAll,
    Help,
    Version,
}

pub(crate) fn parse(mut parser: Parser) -> Result<Action, Error> {
    let (mut dry_run, mut refuse_inactive, mut subdevice) = (false, false, false);
    let (mut sources, mut others) = (Vec::new(), Vec::new());
    let (mut part, mut faults) = (None, Vec::new());
    while let Some(argument) = parser.next()? {
        match argument {
            Short('n') | Long("dry-run") => dry_run = true,
            Long("refuse-inactive") => refuse_inactive = true,
            Long("subdev") => subdevice = true,
            Long("part") => part = Some(parser.value()?.parse()?),
            Long(option) if Fault::OPTIONS.contains(&option) => {
                let option = option.to_owned();
                let fault = Fault::parse(&option, &parser.value()?.string()?);
                faults.push(fault.map_err(|error| format!("--{option}: {error}"))?);
            }
            Long("from") => sources.push(Source::Device(parser.value()?.into())),
            Value(file) if file == "-" => sources.push(Source::StandardInput),
            Value(file) => sources.push(Source::File(file.into())),
            Short('l') | Long("list") => others.push(Action::List),
            Long("remove") => {
                others.push(Action::Remove(parser.values()?.map(Into::into).collect()))
            }
            Long("remove-all") => others.push(Action::RemoveAll),
            Short('h') | Long("help") => return Ok(Action::Help),
            Short('V') | Long("version") => return Ok(Action::Version),
            _ => return Err(argument.unexpected()),
        }
    }
    let is_plain =
        !dry_run && !refuse_inactive && !subdevice && part.is_none() && faults.is_empty();
    match others.pop() {
        Some(action) if others.is_empty() && sources.is_empty() && is_plain => Ok(action),
        Some(_) => Err("--list, --remove and --remove-all go with no other argument".into()),
        None if sources.len() > 1 => Err("give one FILE or one --from NODE".into()),
        None if part.is_some() && matches!(sources[..], [Source::Device(_)]) => {
            Err("--part goes with a FILE, not with --from".into())
        }
        None => Ok(Action::Clone {
            source: sources.pop().unwrap_or(Source::StandardInput),
            dry_run,
            part,
            refuse_inactive,
            subdevice,
            faults,
        }),
    }
}
