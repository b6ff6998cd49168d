// SPDX-License-Identifier: GPL-2.0

//! Reading what the kernel prints.

use std::{
    fs::File,
    io::{ErrorKind, Read, Seek, SeekFrom},
    os::unix::fs::OpenOptionsExt,
};

/// A position in the kernel log.
pub struct KernelLog(File);

impl KernelLog {
    /// Starts after the last message so far.
    pub fn from_now() -> Self {
        let mut options = File::options();
        options.read(true).custom_flags(libc::O_NONBLOCK);
        let mut file = options.open("/dev/kmsg").expect("cannot open /dev/kmsg");
        file.seek(SeekFrom::End(0)).expect("cannot seek /dev/kmsg");
        Self(file)
    }

    /// The messages since the last call, one a line, without time stamps.
    pub fn take(&mut self) -> String {
        let mut messages = String::new();
        let mut buffer = [0; 8192];
        loop {
            match self.0.read(&mut buffer) {
                Ok(length) => {
                    let record = String::from_utf8_lossy(&buffer[..length]);
                    let (_, text) = record.split_once(';').unwrap_or_default();
                    messages.extend([text.lines().next().unwrap_or_default(), "\n"]);
                }
                Err(error) if error.kind() == ErrorKind::WouldBlock => return messages,
                Err(error) => panic!("kernel messages were lost: {error}"),
            }
        }
    }
}
