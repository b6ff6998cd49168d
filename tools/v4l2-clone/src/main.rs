// SPDX-License-Identifier: GPL-2.0

//! Makes a virtual camera like the one in a pasted listing.

mod arguments;

use arguments::{Action, Source};
use std::{
    fmt::Display,
    fs::File,
    io::{self, ErrorKind, IsTerminal, Write},
    num::NonZeroUsize,
    path::{Path, PathBuf},
    process::ExitCode,
};
use v4l2_clone::{
    configfs::{Driver, Instance},
    listing, live, printable, Camera, Diagnostic, Result,
};

fn main() -> ExitCode {
    match arguments::parse(lexopt::Parser::from_env()).map(run) {
        Ok(Ok(())) => ExitCode::SUCCESS,
        Ok(Err(error)) => {
            tell(format!("error: {error}"));
            ExitCode::FAILURE
        }
        Err(error) => {
            tell(format!("error: {error}; see v4l2-clone --help"));
            ExitCode::from(2)
        }
    }
}

fn run(action: Action) -> Result {
    match action {
        Action::Clone {
            source,
            dry_run,
            part,
            refuse_inactive,
            subdevice,
            faults,
        } => {
            let mut camera = read(&source, part)?;
            camera.choose_node(subdevice);
            for warning in &camera.warnings {
                tell(format!("warning: {warning}"));
            }
            faults
                .iter()
                .try_for_each(|fault| fault.add_to(&mut camera))?;
            match dry_run {
                true => print(camera.report()),
                false => create(&camera, refuse_inactive),
            }
        }
        Action::List => {
            let clones = Driver::open()?.as_ref().map(Driver::clones).transpose()?;
            let line = |clone: &Instance| {
                format!("{}\t{}\n", clone.node.display(), printable(&clone.card))
            };
            print(clones.iter().flatten().map(line).collect::<String>())
        }
        Action::Remove(nodes) => remove(Some(&nodes)),
        Action::RemoveAll => remove(None),
        Action::Help => print(arguments::USAGE),
        Action::Version => print(concat!("v4l2-clone ", env!("CARGO_PKG_VERSION"), "\n")),
    }
}

fn read(source: &Source, part: Option<NonZeroUsize>) -> Result<Camera> {
    let (name, camera) = match source {
        Source::StandardInput => {
            if io::stdin().is_terminal() {
                tell("paste the listing, then press Ctrl-D");
            }
            (
                Path::new("standard input"),
                listing::read_part(io::stdin(), part),
            )
        }
        Source::File(path) if is_video_node(path) => (
            path.as_path(),
            Err(Diagnostic::new(
                "this is a device, not a listing; use --from",
            )),
        ),
        Source::File(path) => (
            path.as_path(),
            File::open(path)
                .map_err(Diagnostic::new)
                .and_then(|file| listing::read_part(file, part)),
        ),
        Source::Device(path) => (path.as_path(), live::read(path)),
    };
    camera.map_err(|error| Diagnostic::new(format!("{}: {error}", name.display())))
}

fn is_video_node(path: &Path) -> bool {
    let path = path.canonicalize().unwrap_or_default();
    let is_node = |stem: &&str| path.to_string_lossy().starts_with(stem);
    ["/dev/video", "/dev/v4l-subdev"].iter().any(is_node)
}

fn create(camera: &Camera, refuse_inactive: bool) -> Result {
    let driver = Driver::load()?;
    // The rest is short, and stopping in the middle of it would leave half a clone.
    for signal in [libc::SIGHUP, libc::SIGINT, libc::SIGQUIT, libc::SIGTERM] {
        // SAFETY: Ignoring a signal installs no code.
        unsafe { libc::signal(signal, libc::SIG_IGN) };
    }
    let clone = driver.create(camera, refuse_inactive)?;
    // A clone whose node nobody learns of is of no use.
    writeln!(io::stdout(), "{}", clone.node.display()).or_else(|error| {
        driver.remove(&clone)?;
        Err(Diagnostic::new(format!(
            "cannot print the node, so the clone is removed: {error}"
        )))
    })
}

/// Removes the clones at `nodes`, if all of them are clones, or with `None` every clone.
fn remove(nodes: Option<&[PathBuf]>) -> Result {
    let driver = Driver::open()?;
    let mut clones = driver
        .as_ref()
        .map(Driver::clones)
        .transpose()?
        .unwrap_or_default();
    if let Some(nodes) = nodes {
        let resolve = |node: &PathBuf| {
            node.canonicalize()
                .unwrap_or_else(|_| Path::new("/dev").join(node))
        };
        let is_clone = |node: &&PathBuf| clones.iter().any(|clone| clone.node == resolve(node));
        if let Some(node) = nodes.iter().find(|node| !is_clone(node)) {
            return Err(Diagnostic::new(format!(
                "{} is not a clone; see --list",
                node.display()
            )));
        }
        clones.retain(|clone| nodes.iter().any(|node| clone.node == resolve(node)));
    }
    driver.map_or(Ok(()), |driver| {
        clones.iter().try_for_each(|clone| driver.remove(clone))
    })
}

/// Writes to standard output. Its reader may stop early, as `head` does.
fn print(text: impl Display) -> Result {
    match io::stdout().write_all(text.to_string().as_bytes()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Diagnostic::new(format!("cannot print: {error}")))
        }
        _ => Ok(()),
    }
}

/// Writes to standard error, whose failure there is nowhere to report.
fn tell(message: impl Display) {
    let line = format!("v4l2-clone: {}\n", printable(&message.to_string()));
    let _ = io::stderr().write_all(line.as_bytes());
}
