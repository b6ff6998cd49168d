// SPDX-License-Identifier: GPL-2.0

//! The memory that both nodes are called with, at the same addresses, so that every byte compares.

use std::{
    fs::File,
    mem::offset_of,
    ops::Range,
    os::fd::{AsRawFd, FromRawFd},
    ptr, slice,
};

use v4l2_sys::*;

use super::call::{Block, Extended, Place};

const SIZE: usize = 1 << 20;
const PAGE: usize = 4096;
/// Follows each block, to show a write past its end.
const FENCE: [u8; 8] = [0xa5; 8];
/// How many bytes a [`Place::Cut`] block lacks, at most.
const CUT: usize = 4;

/// One file, mapped once writable and once read-only, with a forbidden page after the first.
pub(super) struct Arena {
    writable: *mut u8,
    read_only: *mut u8,
}

/// The end of the arena as a call needs it.
#[derive(Default)]
pub(super) struct Image {
    pub(super) bytes: Vec<u8>,
    /// The address to pass to the ioctl.
    pub(super) argument: usize,
    /// Where in `bytes` the argument is, then the array and the payloads of an extended call.
    pub(super) blocks: Vec<Range<usize>>,
}

impl Arena {
    pub(super) fn new() -> Result<Self> {
        // SAFETY: The name is a C string.
        let file = match unsafe { libc::memfd_create(c"arena".as_ptr(), 0) } {
            -1 => return Err(Errno::last()),
            // SAFETY: The call has just made this descriptor, for us alone.
            fd => unsafe { File::from_raw_fd(fd) },
        };
        // The page after the end of the file faults.
        file.set_len(SIZE as u64)?;
        let map = |protection| {
            let (length, fd) = (SIZE + PAGE, file.as_raw_fd());
            // SAFETY: The kernel chooses the address, so no memory in use is replaced.
            match unsafe {
                libc::mmap(ptr::null_mut(), length, protection, libc::MAP_SHARED, fd, 0)
            } {
                libc::MAP_FAILED => Err(Errno::last()),
                address => Ok(address.cast::<u8>()),
            }
        };
        Ok(Self {
            writable: map(libc::PROT_READ | libc::PROT_WRITE)?,
            read_only: map(libc::PROT_READ)?,
        })
    }

    /// The last `length` bytes.
    pub(super) fn tail(&mut self, length: usize) -> &mut [u8] {
        // SAFETY: The mapping has `SIZE` bytes, which only the kernel and this borrow reach.
        let all = unsafe { slice::from_raw_parts_mut(self.writable, SIZE) };
        &mut all[SIZE - length..]
    }

    /// Gives each block of these sizes its part of a new image, and its address.
    fn lay_out(&self, blocks: &[(usize, Place)]) -> (Image, Vec<usize>) {
        let mut ranges = vec![0..0; blocks.len()];
        let mut end = 0;
        for (range, &(size, place)) in ranges.iter_mut().zip(blocks) {
            if place != Place::Cut {
                *range = end..end + size;
                end = range.end + FENCE.len();
            }
        }
        if let Some(cut) = blocks.iter().position(|(_, place)| *place == Place::Cut) {
            ranges[cut] = end..end + blocks[cut].0.saturating_sub(CUT);
            end = ranges[cut].end;
        }
        let address = |(range, (_, place)): (&Range<usize>, &(usize, Place))| match place {
            Place::Good | Place::Cut => self.writable as usize + SIZE - end + range.start,
            Place::ReadOnly => self.read_only as usize + SIZE - end + range.start,
            Place::Unmapped => self.writable as usize + SIZE,
            Place::Null => 0,
        };
        let addresses: Vec<_> = ranges.iter().zip(blocks).map(address).collect();
        let image = Image {
            bytes: vec![FENCE[0]; end],
            argument: addresses[0],
            blocks: ranges,
        };
        (image, addresses)
    }

    pub(super) fn plain(&self, block: &Block) -> Image {
        let (mut image, _) = self.lay_out(&[(block.bytes.len(), block.place)]);
        image.fill(0, &block.bytes);
        image
    }

    pub(super) fn extended(&self, batch: &Extended) -> Image {
        let [header_place, array_place] = batch.places;
        let mut blocks = Vec::with_capacity(2 + batch.items.len());
        blocks.push((size_of::<ExtControls>(), header_place));
        blocks.push((size_of::<ExtControl>() * batch.items.len(), array_place));
        let payloads = batch.items.iter().filter_map(|item| item.payload.as_ref());
        blocks.extend(payloads.map(|block| (block.bytes.len(), block.place)));
        let (mut image, addresses) = self.lay_out(&blocks);

        let mut next_block = 2;
        let mut array = Vec::with_capacity(batch.items.len());
        for item in &batch.items {
            let mut value = item.value.to_ne_bytes();
            if let Some(block) = &item.payload {
                value[..size_of::<usize>()].copy_from_slice(addresses[next_block].as_bytes());
                image.fill(next_block, &block.bytes);
                next_block += 1;
            }
            let value64 = i64::from_ne_bytes(value);
            array.push(ExtControl {
                id: item.id,
                size: item.size,
                reserved2: batch.noise,
                value64,
            });
        }
        let header = ExtControls {
            which: batch.which,
            count: batch.count,
            error_idx: batch.noise,
            request_fd: 0,
            reserved: batch.noise,
            padding: std::array::from_fn(|_| batch.noise as u8),
            controls: addresses[1],
        };
        image.fill(0, header.as_bytes());
        image.fill(1, array.as_bytes());
        image
    }
}

impl Drop for Arena {
    fn drop(&mut self) {
        for mapping in [self.writable, self.read_only] {
            // SAFETY: The mapping is ours, and nothing borrows it any more.
            unsafe { libc::munmap(mapping.cast(), SIZE + PAGE) };
        }
    }
}

impl Image {
    fn fill(&mut self, block: usize, bytes: &[u8]) {
        let room = &mut self.bytes[self.blocks[block].clone()];
        room.copy_from_slice(&bytes[..room.len()]);
    }

    fn header_field(&self, offset: usize) -> Range<usize> {
        let start = self.blocks[0].start + offset;
        start..start + size_of::<u32>()
    }

    pub(super) fn error_index(&self) -> Range<usize> {
        self.header_field(offset_of!(ExtControls, error_idx))
    }

    pub(super) fn request_fd(&self) -> Range<usize> {
        self.header_field(offset_of!(ExtControls, request_fd))
    }
}
