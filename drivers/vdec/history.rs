// SPDX-License-Identifier: GPL-2.0

//! The controls that the latest jobs came with, for debugfs.

use crate::{
    codec::{
        Codec,
        Summary, //
    },
    state::State,
};
use kernel::{
    debugfs::Writer,
    fmt,
    prelude::*, //
};
use rust_v4l2_ctrls::ctrl::{
    Handler,
    Value, //
};

pub(crate) struct Record {
    file: u32,
    timestamp: u64,
    codec: &'static Codec,
    summary: Summary,
    /// One for each control of the codec. They share their bytes with the request.
    values: KVec<Value>,
}

impl Record {
    pub(crate) fn new(
        controls: &Handler<State>,
        timestamp: u64,
        codec: &'static Codec,
        summary: Summary,
    ) -> Result<Self> {
        let mut values = KVec::with_capacity(codec.controls.len(), GFP_KERNEL)?;
        for &(_, id) in codec.controls {
            values.push(controls.try_get(id)?, GFP_KERNEL)?;
        }
        Ok(Self {
            file: controls.lock(|state| state.number),
            timestamp,
            codec,
            summary,
            values,
        })
    }
}

/// The newest records, of which the one at `oldest` is replaced next.
pub(crate) struct History {
    records: KVVec<Option<Record>>,
    oldest: usize,
}

impl History {
    pub(crate) fn new(length: usize) -> Result<Self> {
        let mut records = KVVec::with_capacity(length, GFP_KERNEL)?;
        for _ in 0..length {
            records.push(None, GFP_KERNEL)?;
        }
        Ok(Self { records, oldest: 0 })
    }

    pub(crate) fn add(&mut self, record: Record) {
        if let Some(slot) = self.records.get_mut(self.oldest) {
            *slot = Some(record);
            self.oldest = (self.oldest + 1) % self.records.len();
        }
    }
}

impl Writer for History {
    fn write(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let ring = self.records.iter().cycle().skip(self.oldest);
        for record in ring.take(self.records.len()).flatten() {
            let (file, timestamp, name) = (record.file, record.timestamp, record.codec.name);
            write!(f, "file {file} timestamp {timestamp} {name} ")?;
            fmt::Display::fmt(&record.summary, f)?;
            for ((name, id), value) in record.codec.controls.iter().zip(record.values.iter()) {
                write!(f, "\n  {name} {:#010x} ", id.number())?;
                // A number is formatted much faster as a whole than byte by byte.
                for bytes in value.bytes().chunks(size_of::<u64>()) {
                    let number = bytes
                        .iter()
                        .fold(0, |all, &byte| (all << 8) | u64::from(byte));
                    write!(f, "{number:0digits$x}", digits = 2 * bytes.len())?;
                }
            }
            writeln!(f)?;
        }
        Ok(())
    }
}
