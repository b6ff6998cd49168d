// SPDX-License-Identifier: GPL-2.0

//! Command lines, which tell what node the output under them is about.

use crate::{
    listing::{
        head::heads,
        paste::{
            Command,
            Findings,
            Line,
            Statement, //
        },
        prefix::trim_marks,
        words::{
            self,
            integer, //
        },
    },
    name::mangle, //
};

/// The other programs whose output is read.
const PROGRAMS: [&str; 6] = [
    "yavta ",
    "uvcdynctrl ",
    "fswebcam ",
    "ffmpeg ",
    "ffplay ",
    "avconv ",
];

pub(super) fn read(lines: &[Line], findings: &mut Findings) {
    for line in lines {
        let command = v4l2_ctl(&line.text).or_else(|| other(&line.text));
        if let Some(command) = command.filter(|_| heads(&line.text).next().is_none()) {
            findings.commands.insert(line.number, command.clone());
            findings.say(line.number, Statement::Command(command));
            // Where line ends were lost, the output is on the same line.
            if !line.text.contains("control 0x") && !line.text.contains("VIDIOC_") {
                findings.take(line);
            }
        }
    }
}

/// A sentence that mentions a command is less exact than a prompt.
fn is_prompt(before: &str) -> bool {
    let before = match before.ends_with('/') {
        true => before.trim_end_matches(|c: char| c.is_alphanumeric() || "/.".contains(c)),
        false => before,
    };
    let before = trim_marks(before).trim_end();
    before.is_empty() || before.ends_with(['$', '#', '%', '\u{276f}']) || before.ends_with("sudo")
}

fn arguments(text: &str) -> impl Iterator<Item = &str> {
    let words = text.split_whitespace();
    words.map(|word| word.trim_matches(['`', '\'', '"', ':', ',']))
}

fn v4l2_ctl(line: &str) -> Option<Command> {
    let (before, rest) = line.split_once("v4l2-ctl ")?;
    let is_prompt = is_prompt(before);
    let mut command = Command::default();
    let mut node = is_prompt.then_some("0");
    let mut has_option = false;
    let mut words = arguments(rest);
    while let Some(word) = words.next() {
        let (option, attached) = match word.split_once('=') {
            Some((option, value)) if word.starts_with("--") => (option, Some(value)),
            _ if word.len() > 2 && ["-d", "-c", "-C"].iter().any(|o| word.starts_with(o)) => {
                (&word[..2], Some(word[2..].trim_start_matches('=')))
            }
            _ => (word, None),
        };
        let mut value = || attached.or_else(|| words.next()).unwrap_or_default();
        has_option |= option.starts_with('-');
        match option {
            "|" | ";" | "&&" => {
                command.asks_for_menus = false;
                break;
            }
            "-l" | "--list-ctrls" | "--all" | "-D" | "--info" => command.lists = true,
            _ if option == "-L" || option.starts_with("--list-ctrls-") => {
                (command.lists, command.asks_for_menus) = (true, is_prompt);
            }
            "--list-framesizes" => command.format = Some(value().to_owned()),
            "--list-subdev-framesizes" => {
                let code = value()
                    .split(',')
                    .find_map(|setting| setting.strip_prefix("code="));
                command.format = code.map(str::to_owned);
            }
            "--list-frameintervals" => {
                let settings = value()
                    .split(',')
                    .filter_map(|setting| setting.split_once('='));
                let get = |key| Some(settings.clone().find(|setting| setting.0 == key)?.1);
                let side = |key| get(key)?.parse().ok();
                command.format = get("pixelformat").map(str::to_owned);
                command.pixels = side("width").zip(side("height"));
            }
            "-d" | "--device" => node = Some(value()),
            "-C" | "--get-ctrl" => command.reads.extend(value().split(',').map(mangle)),
            "-c" | "--set-ctrl" => command.writes.extend(value().split(',').map(|setting| {
                let (name, value) = setting.split_once('=').unwrap_or((setting, ""));
                (mangle(name), integer(value))
            })),
            _ => {}
        }
    }
    command.node = node.map(words::node);
    has_option.then_some(command)
}

fn other(line: &str) -> Option<Command> {
    let (before, rest) = PROGRAMS.iter().find_map(|name| line.split_once(name))?;
    let node = arguments(rest).find_map(|word| Some(&word[word.find("/dev/v")?..]));
    let command = Command {
        node: node.map(str::to_owned),
        ..Command::default()
    };
    (is_prompt(before) && (node.is_some() || rest.starts_with('-'))).then_some(command)
}
