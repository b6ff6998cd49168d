// SPDX-License-Identifier: GPL-2.0

//! Creating, listing and removing clones through the driver's directory in configfs.

mod attributes;

use crate::{limits::MAX_CLONES, Camera, Diagnostic, Result};
use std::{
    fmt::Display,
    fs::{self, File},
    io::{self, ErrorKind},
    os::fd::AsRawFd,
    path::{Path, PathBuf},
    process::{Command, Stdio},
};

const MODULE: &str = "rust_vclone";

/// The driver's directory.
pub const ROOT: &str = "/sys/kernel/config/rust_vclone";

/// How the directories of this program begin. It clears away those that are not live.
const OWN_PREFIX: &str = "v4l2-clone-";

/// The driver's directory, locked against other runs of this program.
pub struct Driver {
    _lock: File,
}

/// A live clone.
pub struct Instance {
    directory: PathBuf,
    /// Its video node or sub-device node.
    pub node: PathBuf,
    /// Its name in `VIDIOC_QUERYCAP`.
    pub card: String,
}

impl Driver {
    /// Opens the driver's directory, if it is there.
    pub fn open() -> Result<Option<Self>> {
        let lock = match File::open(ROOT) {
            Err(error) if error.kind() == ErrorKind::NotFound => return Ok(None),
            other => other.map_err(failure("open", ROOT.as_ref()))?,
        };
        // SAFETY: `flock` takes no pointer, and `lock` keeps the descriptor open.
        if unsafe { libc::flock(lock.as_raw_fd(), libc::LOCK_EX) } != 0 {
            return Err(failure("lock", ROOT.as_ref())(io::Error::last_os_error()));
        }
        // With the lock held, these can only be left from a run that was killed, or unplugged.
        for directory in subdirectories(ROOT.as_ref())? {
            let name = directory.file_name().unwrap_or_default().to_string_lossy();
            if name.starts_with(OWN_PREFIX) && read(&directory, "live")? == "0" {
                remove_tree(&directory)?;
            }
        }
        Ok(Some(Self { _lock: lock }))
    }

    /// Opens the driver's directory, and loads the driver first if need be.
    pub fn load() -> Result<Self> {
        if let Some(driver) = Self::open()? {
            return Ok(driver);
        }
        let refusal = match Command::new("modprobe")
            .arg(MODULE)
            .stdin(Stdio::null())
            .output()
        {
            Ok(output) if output.status.success() => None,
            Ok(output) => Some(String::from_utf8_lossy(&output.stderr).trim().to_owned()),
            Err(error) => Some(format!("modprobe: {error}")),
        };
        Self::open()?.ok_or_else(|| {
            Diagnostic::new(match refusal.filter(|_| !Path::new("/sys/module").join(MODULE).exists()) {
                Some(refusal) => format!("cannot load {MODULE} ({refusal}); that takes root and the installed module, --dry-run neither"),
                None => format!("{ROOT} is missing; run `mount -t configfs none /sys/kernel/config`"),
            })
        })
    }

    /// The live clones, whoever made them, in the order of their nodes.
    pub fn clones(&self) -> Result<Vec<Instance>> {
        let mut clones = Vec::new();
        for directory in subdirectories(ROOT.as_ref())? {
            // A clone can be unplugged at any moment, so this asks afterwards whether it is live.
            let clone = Instance::at(directory.clone());
            if read(&directory, "live")? == "1" {
                clones.push(clone?);
            }
        }
        clones.sort_by_key(|clone| (clone.node.as_os_str().len(), clone.node.clone()));
        Ok(clones)
    }

    /// Makes a clone of `camera`, or else nothing.
    ///
    /// With `refuse_inactive`, a write to an inactive control fails with `EACCES`.
    pub fn create(&self, camera: &Camera, refuse_inactive: bool) -> Result<Instance> {
        let names =
            (0..=MAX_CLONES).map(|number| Path::new(ROOT).join(format!("{OWN_PREFIX}{number}")));
        let directory = names
            .into_iter()
            .find(|name| !name.exists())
            .unwrap_or_default();
        fs::create_dir(&directory).map_err(|error| match error.kind() {
            ErrorKind::StorageFull => Diagnostic::new(format!(
                "the limit of {MAX_CLONES} clones is reached; see --list and --remove"
            )),
            _ => failure("create", &directory)(error),
        })?;
        let clone = attributes::configure(&directory, camera, refuse_inactive)
            .and_then(|()| Instance::at(directory.clone()));
        clone.map_err(|cause| match remove_tree(&directory) {
            Ok(()) => cause,
            Err(second) => Diagnostic::new(format!("{cause}; then: {second}")),
        })
    }

    /// Removes a clone. Programs that have it open get `ENODEV` from then on.
    pub fn remove(&self, clone: &Instance) -> Result {
        write(&clone.directory, "live", 0)?;
        remove_tree(&clone.directory)
    }
}

impl Instance {
    fn at(directory: PathBuf) -> Result<Self> {
        Ok(Self {
            node: Path::new("/dev").join(read(&directory, "node")?),
            card: read(&directory, "card")?,
            directory,
        })
    }
}

fn remove_tree(directory: &Path) -> Result {
    for directory in subdirectories(directory)?
        .iter()
        .map(PathBuf::as_path)
        .chain([directory])
    {
        fs::remove_dir(directory).map_err(failure("remove", directory))?;
    }
    Ok(())
}

fn subdirectories(directory: &Path) -> Result<Vec<PathBuf>> {
    let entries = fs::read_dir(directory).and_then(Iterator::collect::<io::Result<Vec<_>>>);
    let entries = entries.map_err(failure("list", directory))?.into_iter();
    let directories = entries.filter(|entry| entry.file_type().is_ok_and(|type_| type_.is_dir()));
    Ok(directories.map(|entry| entry.path()).collect())
}

fn read(directory: &Path, attribute: &str) -> Result<String> {
    let path = directory.join(attribute);
    let bytes = fs::read(&path).map_err(failure("read", &path))?;
    Ok(String::from_utf8_lossy(bytes.strip_suffix(b"\n").unwrap_or(&bytes)).into_owned())
}

fn write(directory: &Path, attribute: &str, value: impl Display) -> Result {
    let path = directory.join(attribute);
    fs::write(&path, format!("{value}\n")).map_err(failure("write", &path))
}

fn failure<'a>(action: &'a str, path: &'a Path) -> impl Fn(io::Error) -> Diagnostic + 'a {
    move |error| {
        let hint = match error.kind() {
            ErrorKind::PermissionDenied => "; this takes root, unlike --dry-run",
            ErrorKind::InvalidInput => "; the kernel log may say why",
            _ => "",
        };
        Diagnostic::new(format!("cannot {action} {}: {error}{hint}", path.display()))
    }
}
