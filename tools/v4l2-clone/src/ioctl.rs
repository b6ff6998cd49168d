// SPDX-License-Identifier: GPL-2.0

//! The ioctls of a capture node, by name.

use std::fmt;

/// A video ioctl: the low byte of its command.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Ioctl(pub u8);

const NAMES: &[(u8, &str)] = &[
    (0, "QUERYCAP"),
    (2, "ENUM_FMT"),
    (4, "G_FMT"),
    (5, "S_FMT"),
    (8, "REQBUFS"),
    (9, "QUERYBUF"),
    (15, "QBUF"),
    (16, "EXPBUF"),
    (17, "DQBUF"),
    (18, "STREAMON"),
    (19, "STREAMOFF"),
    (21, "G_PARM"),
    (22, "S_PARM"),
    (23, "G_STD"),
    (24, "S_STD"),
    (25, "ENUMSTD"),
    (26, "ENUMINPUT"),
    (27, "G_CTRL"),
    (28, "S_CTRL"),
    (36, "QUERYCTRL"),
    (37, "QUERYMENU"),
    (38, "G_INPUT"),
    (39, "S_INPUT"),
    (58, "CROPCAP"),
    (59, "G_CROP"),
    (60, "S_CROP"),
    (64, "TRY_FMT"),
    (67, "G_PRIORITY"),
    (68, "S_PRIORITY"),
    (70, "LOG_STATUS"),
    (71, "G_EXT_CTRLS"),
    (72, "S_EXT_CTRLS"),
    (73, "TRY_EXT_CTRLS"),
    (74, "ENUM_FRAMESIZES"),
    (75, "ENUM_FRAMEINTERVALS"),
    (89, "DQEVENT"),
    (90, "SUBSCRIBE_EVENT"),
    (91, "UNSUBSCRIBE_EVENT"),
    (92, "CREATE_BUFS"),
    (93, "PREPARE_BUF"),
    (94, "G_SELECTION"),
    (95, "S_SELECTION"),
    (103, "QUERY_EXT_CTRL"),
    (104, "REMOVE_BUFS"),
];

impl Ioctl {
    /// Reads a name in either case, with or without `VIDIOC_`.
    pub(crate) fn parse(name: &str) -> Option<Self> {
        let name = name.to_ascii_uppercase();
        let name = name.strip_prefix("VIDIOC_").unwrap_or(&name);
        let known = NAMES.iter().find(|known| known.1 == name);
        known.map(|known| Self(known.0))
    }

    /// The name without `VIDIOC_`.
    pub(crate) fn name(self) -> Option<&'static str> {
        let known = NAMES.iter().find(|known| known.0 == self.0);
        known.map(|known| known.1)
    }
}

impl fmt::Display for Ioctl {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.name() {
            Some(name) => write!(f, "VIDIOC_{name}"),
            None => write!(f, "{}", self.0),
        }
    }
}
