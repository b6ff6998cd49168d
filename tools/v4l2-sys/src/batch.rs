// SPDX-License-Identifier: GPL-2.0

//! The extended control calls.

use crate::{
    uapi_structs, Device, Errno, Immutable, IntoBytes, Padding64, QueryExtCtrl, Result,
    CTRL_WHICH_CUR_VAL, CTRL_WHICH_DEF_VAL, CTRL_WHICH_MAX_VAL, CTRL_WHICH_MIN_VAL,
    CTRL_WHICH_REQUEST_VAL, VIDIOC_G_EXT_CTRLS, VIDIOC_S_EXT_CTRLS, VIDIOC_TRY_EXT_CTRLS,
};
use std::os::fd::RawFd;

uapi_structs! {
    /// `struct v4l2_ext_control`
    #[repr(packed)]
    #[allow(clippy::repr_packed_without_abi, reason = "the macro adds repr(C)")]
    ExtControl(20, 20) {
        pub id: u32,
        pub size: u32,
        pub reserved2: u32,
        /// The union: a 32-bit value in the low half, a 64-bit value, or a payload's address.
        pub value64: i64,
    }

    /// `struct v4l2_ext_controls`
    ExtControls(32, 24) {
        pub which: u32,
        pub count: u32,
        pub error_idx: u32,
        pub request_fd: i32,
        pub reserved: u32,
        pub padding: Padding64,
        /// The address of `count` [`ExtControl`]s.
        pub controls: usize,
    }
}

/// The values that an extended call is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Which {
    /// Those in force.
    Current,
    /// The defaults.
    Default,
    /// The minimums.
    Minimum,
    /// The maximums.
    Maximum,
    /// Those in force, of one class only. The number is passed as it is.
    Class(u32),
    /// Those of a request.
    Request(RawFd),
}

impl Which {
    /// The argument of an extended call on `controls`.
    pub fn header(self, controls: &mut [ExtControl]) -> ExtControls {
        let (which, request_fd) = match self {
            Self::Current => (CTRL_WHICH_CUR_VAL, 0),
            Self::Default => (CTRL_WHICH_DEF_VAL, 0),
            Self::Minimum => (CTRL_WHICH_MIN_VAL, 0),
            Self::Maximum => (CTRL_WHICH_MAX_VAL, 0),
            Self::Class(class) => (class, 0),
            Self::Request(fd) => (CTRL_WHICH_REQUEST_VAL, fd),
        };
        ExtControls {
            which,
            request_fd,
            count: controls.len().try_into().unwrap_or(u32::MAX),
            controls: controls.as_mut_ptr() as usize,
            ..Default::default()
        }
    }
}

/// One control of an extended call, which owns its payload.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Entry {
    /// The control.
    pub id: u32,
    /// The value of a control without payload. See also [`Self::value`].
    pub value64: i64,
    /// The payload, all of which is offered to the kernel. Empty for other controls.
    pub payload: Vec<u8>,
    /// The `size` that the last call returned.
    pub size: u32,
}

/// The controls of one extended call.
pub type Batch = [Entry];

impl Entry {
    /// A control without payload.
    pub fn scalar(id: u32, value: impl Into<i64>) -> Self {
        Self {
            id,
            value64: value.into(),
            ..Self::default()
        }
    }

    /// A control with the bytes of `value` as its payload.
    pub fn payload<T: IntoBytes + Immutable + ?Sized>(id: u32, value: &T) -> Self {
        Self {
            id,
            payload: value.as_bytes().to_vec(),
            ..Self::default()
        }
    }

    /// Room for any value of `control`.
    pub fn room_for(control: &QueryExtCtrl) -> Self {
        match control.has_payload() {
            true => Self::payload(control.id, &vec![0u8; control.capacity()][..]),
            false => Self::scalar(control.id, 0),
        }
    }

    /// The value of a 32-bit control.
    pub fn value(&self) -> i32 {
        self.value64 as i32
    }

    /// The part of the payload that the last call returned.
    pub fn returned(&self) -> &[u8] {
        &self.payload[..self.payload.len().min(self.size as usize)]
    }

    /// The kernel's view of this entry, which points into it.
    pub fn as_raw(&mut self) -> ExtControl {
        ExtControl {
            id: self.id,
            size: self.payload.len().try_into().unwrap_or(u32::MAX),
            reserved2: 0,
            value64: match self.payload.is_empty() {
                true => self.value64,
                false => self.payload.as_mut_ptr() as usize as i64,
            },
        }
    }
}

/// Why and where an extended call failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BatchError {
    /// Why.
    pub errno: Errno,
    /// The `error_idx` that came back.
    pub index: u32,
}

impl From<BatchError> for Errno {
    fn from(error: BatchError) -> Self {
        error.errno
    }
}

impl Device {
    /// `VIDIOC_G_EXT_CTRLS`
    pub fn get_ext(&self, which: Which, batch: &mut Batch) -> Result<(), BatchError> {
        self.extended(VIDIOC_G_EXT_CTRLS, which, batch)
    }

    /// `VIDIOC_S_EXT_CTRLS`
    pub fn set_ext(&self, which: Which, batch: &mut Batch) -> Result<(), BatchError> {
        self.extended(VIDIOC_S_EXT_CTRLS, which, batch)
    }

    /// `VIDIOC_TRY_EXT_CTRLS`
    pub fn try_ext(&self, which: Which, batch: &mut Batch) -> Result<(), BatchError> {
        self.extended(VIDIOC_TRY_EXT_CTRLS, which, batch)
    }

    /// Reads one control of any type.
    pub fn get_any(&self, which: Which, control: &QueryExtCtrl) -> Result<Entry> {
        let mut batch = [Entry::room_for(control)];
        self.get_ext(which, &mut batch)?;
        let [entry] = batch;
        Ok(entry)
    }

    fn extended(&self, command: u32, which: Which, batch: &mut Batch) -> Result<(), BatchError> {
        let mut controls: Vec<_> = batch.iter_mut().map(Entry::as_raw).collect();
        let mut header = which.header(&mut controls);
        // SAFETY: The kernel writes to `header`, to `controls`, and to at most `size` bytes of
        // each payload, which `batch` owns. `size` is zero where there is none.
        let result = unsafe { self.call_raw(command, &mut header) };
        for (entry, control) in batch.iter_mut().zip(controls) {
            entry.size = control.size;
            if entry.payload.is_empty() {
                entry.value64 = control.value64;
            }
        }
        result.map_err(|errno| BatchError {
            errno,
            index: header.error_idx,
        })
    }
}
