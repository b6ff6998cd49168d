// SPDX-License-Identifier: GPL-2.0

//! Error numbers.

use crate::alloc::AllocError;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Error(&'static str);

pub type Result<T = (), E = Error> = core::result::Result<T, E>;

pub mod code {
    macro_rules! codes {
        ($($name:ident)*) => { $(pub const $name: super::Error = super::Error(stringify!($name));)* };
    }

    codes!(E2BIG EACCES EBUSY EDEADLK EEXIST EFAULT EINVAL EIO ENOMEM ENOSPC EOVERFLOW ERANGE);
}

impl From<AllocError> for Error {
    fn from(_: AllocError) -> Self {
        code::ENOMEM
    }
}
