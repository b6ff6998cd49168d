// SPDX-License-Identifier: GPL-2.0

//! The table that user space gave, and the log that goes back.

use kernel::{
    prelude::*,
    sync::{new_mutex, Arc, Mutex},
    uaccess::UserSliceReader,
};

use crate::protocol::{Control, Header, Record, MAX_CONTROLS, MAX_DATA, MAX_RECORDS};

#[pin_data]
pub(crate) struct Table {
    pub(crate) header: Header,
    pub(crate) controls: KVVec<Control>,
    /// Aligned for the numbers of an integer menu.
    data: KVVec<u64>,
    /// Has room for one record too many, which stands for an overflow.
    #[pin]
    log: Mutex<KVVec<Record>>,
}

fn read_array<T>(reader: &mut UserSliceReader, count: usize) -> Result<KVVec<T>>
where
    T: FromBytes + IntoBytes + Clone,
{
    let mut array = KVVec::from_elem(T::new_zeroed(), count, GFP_KERNEL)?;
    reader.read_slice(array.as_mut_bytes())?;
    Ok(array)
}

impl Table {
    pub(crate) fn read(reader: &mut UserSliceReader) -> Result<Arc<Self>> {
        let header: Header = crate::read(reader)?;
        let (count, data_size) = (header.controls as usize, header.data_size as usize);
        if count > MAX_CONTROLS || data_size > MAX_DATA {
            return Err(EINVAL);
        }
        let controls = read_array(reader, count)?;
        let data = read_array(reader, data_size / size_of::<u64>())?;
        let room = if header.logging != 0 {
            MAX_RECORDS + 1
        } else {
            0
        };
        let log = KVVec::with_capacity(room, GFP_KERNEL)?;
        let table = pin_init!(Self { header, controls, data, log <- new_mutex!(log) });
        Arc::pin_init(table, GFP_KERNEL)
    }

    pub(crate) fn control(&self, position: u32) -> Result<&Control> {
        self.controls.get(position as usize).ok_or(EINVAL)
    }

    /// Returns the control at `position` with its followers.
    pub(crate) fn cluster_at(&self, position: usize) -> Result<&[Control]> {
        let rest = self.controls.get(position..).ok_or(EINVAL)?;
        rest.get(..=rest.first().ok_or(EINVAL)?.followers as usize)
            .ok_or(EINVAL)
    }

    pub(crate) fn items_of(&self, control: &Control) -> Result<&[u8]> {
        let size = control.items.checked_mul(control.item_size).ok_or(EINVAL)?;
        let rest = self.data.as_bytes().get(control.data_offset as usize..);
        rest.and_then(|rest| rest.get(..size as usize))
            .ok_or(EINVAL)
    }

    pub(crate) fn is_logging(&self) -> bool {
        self.header.logging != 0
    }

    pub(crate) fn record(&self, record: Record) {
        // A full log is reported when it is taken.
        let _ = self.log.lock().push_within_capacity(record);
    }

    pub(crate) fn take_log(&self, address: UserPtr) -> Result<isize> {
        let mut log = self.log.lock();
        let count = log.len();
        let taken = match count {
            0..=MAX_RECORDS => crate::write(address, log.as_bytes()),
            _ => Err(EOVERFLOW),
        };
        log.clear();
        taken.map(|()| count as isize)
    }
}
