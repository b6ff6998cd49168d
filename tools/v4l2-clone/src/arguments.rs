// SPDX-License-Identifier: GPL-2.0

//! The command line.

use lexopt::{Arg::*, Error, Parser};
use std::path::PathBuf;

pub(crate) const USAGE: &str = "\
Usage: v4l2-clone [--dry-run] [--refuse-inactive] [FILE]
       v4l2-clone [--dry-run] [--refuse-inactive] --from NODE
       v4l2-clone --list
       v4l2-clone --remove NODE...
       v4l2-clone --remove-all

Makes a virtual camera with the controls in FILE, and prints the path of its node.
FILE holds the output of v4l2-ctl -L, -l or --all, with any text around it.
Without FILE, or if it is -, standard input is read. Warnings go to standard error.

  -n, --dry-run          print what was understood; needs neither root nor the driver
      --from NODE        clone the device at NODE, such as /dev/video0
      --refuse-inactive  make writes to inactive controls fail with EACCES
  -l, --list             print the node and the name of each clone
      --remove NODE...   remove these clones, even while they are in use
      --remove-all       remove every clone
  -h, --help             print this text
  -V, --version          print the version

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
        refuse_inactive: bool,
    },
    List,
    Remove(Vec<PathBuf>),
    RemoveAll,
    Help,
    Version,
}

pub(crate) fn parse(mut parser: Parser) -> Result<Action, Error> {
    let (mut dry_run, mut refuse_inactive) = (false, false);
    let (mut sources, mut others) = (Vec::new(), Vec::new());
    while let Some(argument) = parser.next()? {
        match argument {
            Short('n') | Long("dry-run") => dry_run = true,
            Long("refuse-inactive") => refuse_inactive = true,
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
    match others.pop() {
        Some(action) if others.is_empty() && sources.is_empty() && !dry_run && !refuse_inactive => {
            Ok(action)
        }
        Some(_) => Err("--list, --remove and --remove-all go with no other argument".into()),
        None if sources.len() > 1 => Err("give one FILE or one --from NODE".into()),
        None => Ok(Action::Clone {
            source: sources.pop().unwrap_or(Source::StandardInput),
            dry_run,
            refuse_inactive,
        }),
    }
}
