// SPDX-License-Identifier: GPL-2.0

//! Error numbers, by their names and by the texts that programs print for them.

use crate::limits::MAX_READ_ERROR;
use std::{
    io,
    sync::LazyLock, //
};

macro_rules! names {
    ($($name:ident)*) => { &[$((stringify!($name), libc::$name as u32)),*] };
}

const NAMES: &[(&str, u32)] = names! {
    E2BIG EACCES EAGAIN EBADF EBADMSG EBUSY ECONNRESET EFAULT EILSEQ EINTR EINVAL EIO ENODATA
    ENODEV ENOENT ENOLINK ENOMEM ENOSPC ENOSYS ENOTTY ENXIO EOPNOTSUPP EOVERFLOW EPERM EPIPE EPROTO
    ERANGE EREMOTE EREMOTEIO ESHUTDOWN ESRCH ETIME ETIMEDOUT
};

/// Where musl's texts differ from glibc's.
const OTHER_TEXTS: &[(&str, i32)] = &[
    ("I/O error", libc::EIO),
    ("Not a tty", libc::ENOTTY),
    ("Operation timed out", libc::ETIMEDOUT),
    ("Resource busy", libc::EBUSY),
    ("Result not representable", libc::ERANGE),
];

/// Reads `EIO` or `5`.
pub(crate) fn parse(word: &str) -> Option<u32> {
    let named = NAMES
        .iter()
        .find(|known| known.0.eq_ignore_ascii_case(word));
    let errno = named.map(|known| known.1).or(word.parse().ok());
    errno.filter(|errno| (1..=MAX_READ_ERROR).contains(errno))
}

/// What [`parse`] reads.
pub(crate) fn name(errno: u32) -> String {
    let named = NAMES.iter().find(|known| known.1 == errno);
    named.map_or(errno.to_string(), |known| known.0.to_owned())
}

/// The error whose text, or else name, is in `text`; of several, the one with the longest text.
pub(crate) fn find(text: &str) -> Option<u32> {
    static TEXTS: LazyLock<Vec<(String, i32)>> = LazyLock::new(|| {
        let ours = (1..=MAX_READ_ERROR as i32).filter_map(|errno| {
            let message = io::Error::from_raw_os_error(errno).to_string();
            Some((message.split_once(" (os error")?.0.to_owned(), errno))
        });
        let others = OTHER_TEXTS.iter();
        ours.chain(others.map(|&(text, errno)| (text.to_owned(), errno)))
            .collect()
    });
    let found = TEXTS.iter().filter(|known| text.contains(&known.0));
    let longest = found.max_by_key(|known| known.0.len());
    let mut words = text.split(|c: char| !c.is_ascii_alphanumeric());
    let by_name = |word| Some(NAMES.iter().find(|known| known.0 == word)?.1);
    longest
        .map(|known| known.1 as u32)
        .or_else(|| words.find_map(by_name))
}
