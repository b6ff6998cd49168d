// SPDX-License-Identifier: GPL-2.0

//! The ways in which a clone misbehaves on request, and the options that ask for them.

use crate::{
    diagnostic::quoted,
    errno,
    ioctl::Ioctl,
    limits::MAX_DELAY_MS,
    name::mangle,
    Camera,
    Control,
    Diagnostic,
    Result,
    Type, //
};
use std::{
    fmt,
    mem::discriminant,
    num::NonZeroU32, //
};

/// One way to misbehave. `C` stands for a control: its ID, or what the user calls it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Fault<C = u32> {
    /// Reading the control fails.
    Read(C, Failure),
    /// Writing or trying the control fails.
    Write(C, Failure),
    /// Querying the control fails.
    Query(C, Failure),
    /// Reading or writing the control takes so many milliseconds.
    Slow(C, u32),
    /// The control is grabbed while the camera streams.
    Busy(C),
    /// The control's maximum follows another control's value or, with `None`, the frame interval.
    Follow(C, Option<C>),
    /// The ioctl fails.
    Ioctl(Ioctl, Failure),
    /// The camera goes away after so many frames.
    Unplug(NonZeroU32),
}

/// An error, and when it comes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Failure {
    /// The error number.
    pub errno: u32,
    /// The calls that fail.
    pub when: When,
}

/// Which calls fail.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum When {
    /// All of them.
    Always,
    /// Only this one, counted from 1.
    Call(NonZeroU32),
    /// Those that come while the control is inactive.
    Inactive,
}

impl Failure {
    pub(crate) fn always(errno: u32) -> Self {
        let when = When::Always;
        Self { errno, when }
    }

    fn parse(text: &str, may_be_inactive: bool) -> Result<Self> {
        let (name, when) = match text.split_once('@') {
            None => (text, When::Always),
            Some((name, "inactive")) if may_be_inactive => (name, When::Inactive),
            Some((name, call)) => (name, When::Call(count(call)?)),
        };
        let errno = errno::parse(name);
        let errno = errno.ok_or_else(|| not("an error, such as EIO or 5", name))?;
        Ok(Self { errno, when })
    }
}

fn not(expected: &str, found: &str) -> Diagnostic {
    Diagnostic::new(format!("{} is not {expected}", quoted(found)))
}

fn count(text: &str) -> Result<NonZeroU32> {
    text.parse().map_err(|_| not("a number from 1 up", text))
}

impl Fault<String> {
    /// The options that ask for a fault. Each takes an argument.
    pub const OPTIONS: &[&str] = &[
        "fail-read",
        "fail-write",
        "fail-query",
        "slow",
        "busy",
        "follow",
        "fail-ioctl",
        "absent",
        "unplug-after",
    ];

    /// Reads the `argument` of one of the [`OPTIONS`](Self::OPTIONS).
    pub fn parse(option: &str, argument: &str) -> Result<Self> {
        let ioctl = |name| Ioctl::parse(name).ok_or_else(|| not("an ioctl, such as G_PARM", name));
        Ok(match (option, argument.split_once('=')) {
            ("busy", _) => Self::Busy(argument.into()),
            ("absent", _) => Self::Ioctl(ioctl(argument)?, Failure::always(libc::ENOTTY as u32)),
            ("unplug-after", _) => Self::Unplug(count(argument)?),
            ("fail-read", Some((name, how))) => Self::Read(name.into(), Failure::parse(how, true)?),
            ("fail-write", Some((name, how))) => {
                Self::Write(name.into(), Failure::parse(how, true)?)
            }
            ("fail-query", Some((name, how))) => {
                Self::Query(name.into(), Failure::parse(how, false)?)
            }
            ("fail-ioctl", Some((name, how))) => {
                Self::Ioctl(ioctl(name)?, Failure::parse(how, false)?)
            }
            ("slow", Some((name, time))) => {
                let delay = time.parse().ok().filter(|&delay| delay <= MAX_DELAY_MS);
                let expected = format!("a number of milliseconds up to {MAX_DELAY_MS}");
                Self::Slow(name.into(), delay.ok_or_else(|| not(&expected, time))?)
            }
            ("follow", Some((name, "interval"))) => Self::Follow(name.into(), None),
            ("follow", Some((name, leader))) => Self::Follow(name.into(), Some(leader.into())),
            _ => return Err(not("of the form NAME=VALUE", argument)),
        })
    }

    /// Adds this fault to `camera`, in place of any of its kind on the same control or ioctl.
    pub fn add_to(&self, camera: &mut Camera) -> Result {
        let fault = self.map(|name| find(camera, name))?;
        match fault {
            Fault::Read(control, _) if !control.is_readable() => {
                return Err(control.remark("it is write-only, so no read reaches the camera"));
            }
            Fault::Follow(control, leader) => check_following(control, leader)?,
            _ => {}
        }
        let fault = fault.map(|control| Ok(control.id))?;
        camera.check_node(&fault)?;
        camera.add_fault(fault);
        Ok(())
    }
}

fn find<'a>(camera: &'a Camera, name: &str) -> Result<&'a Control> {
    let digits = name.strip_prefix("0x");
    let id = digits.and_then(|digits| u32::from_str_radix(digits, 16).ok());
    let mangled = mangle(name);
    let mut found = camera.controls.iter().filter(|control| {
        control.type_ != Type::CLASS && (Some(control.id) == id || mangle(&control.name) == mangled)
    });
    match (found.next(), found.next()) {
        (Some(control), None) => Ok(control),
        (Some(_), Some(_)) => Err(not("the name of only one control; give the ID", name)),
        (None, _) => Err(not("a control of this camera; --dry-run lists them", name)),
    }
}

fn check_following(control: &Control, leader: Option<&Control>) -> Result {
    let is_integer = matches!(control.type_, Type::INTEGER | Type::INTEGER64);
    if !is_integer || control.has_payload() || control.minimum > control.maximum {
        return Err(control.remark("only an integer with a valid range can follow"));
    }
    match leader {
        Some(leader) if leader.id == control.id => Err(leader.remark("it cannot follow itself")),
        Some(leader) if leader.has_payload() || leader.type_ == Type::BUTTON => {
            Err(leader.remark("it holds no number to follow"))
        }
        _ => Ok(()),
    }
}

impl<C> Fault<C> {
    /// The same fault, with its controls in another form.
    pub(crate) fn map<D>(&self, convert: impl Fn(&C) -> Result<D>) -> Result<Fault<D>> {
        Ok(match self {
            Self::Read(control, failure) => Fault::Read(convert(control)?, *failure),
            Self::Write(control, failure) => Fault::Write(convert(control)?, *failure),
            Self::Query(control, failure) => Fault::Query(convert(control)?, *failure),
            Self::Slow(control, delay) => Fault::Slow(convert(control)?, *delay),
            Self::Busy(control) => Fault::Busy(convert(control)?),
            Self::Follow(control, leader) => {
                let leader = leader.as_ref().map(&convert).transpose()?;
                Fault::Follow(convert(control)?, leader)
            }
            Self::Ioctl(ioctl, failure) => Fault::Ioctl(*ioctl, *failure),
            Self::Unplug(frames) => Fault::Unplug(*frames),
        })
    }
}

impl Fault {
    /// The ID of the control that misbehaves.
    pub(crate) fn control(&self) -> Option<u32> {
        match *self {
            Self::Read(id, _) | Self::Write(id, _) | Self::Query(id, _) => Some(id),
            Self::Slow(id, _) | Self::Busy(id) | Self::Follow(id, _) => Some(id),
            Self::Ioctl(..) | Self::Unplug(_) => None,
        }
    }

    pub(crate) fn replaces(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Ioctl(ours, _), Self::Ioctl(theirs, _)) => ours == theirs,
            _ => discriminant(self) == discriminant(other) && self.control() == other.control(),
        }
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&errno::name(self.errno))?;
        match self.when {
            When::Always => Ok(()),
            When::Call(number) => write!(f, "@{number}"),
            When::Inactive => f.write_str("@inactive"),
        }
    }
}

/// Writes the option that asks for the fault.
impl fmt::Display for Fault<String> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Read(name, failure) => write!(f, "--fail-read {name}={failure}"),
            Self::Write(name, failure) => write!(f, "--fail-write {name}={failure}"),
            Self::Query(name, failure) => write!(f, "--fail-query {name}={failure}"),
            Self::Slow(name, delay) => write!(f, "--slow {name}={delay}"),
            Self::Busy(name) => write!(f, "--busy {name}"),
            Self::Follow(name, None) => write!(f, "--follow {name}=interval"),
            Self::Follow(name, Some(leader)) => write!(f, "--follow {name}={leader}"),
            Self::Ioctl(ioctl, failure) => write!(f, "--fail-ioctl {ioctl}={failure}"),
            Self::Unplug(frames) => write!(f, "--unplug-after {frames}"),
        }
    }
}
