// SPDX-License-Identifier: GPL-2.0

//! Every allocation of `rust_edu`'s probe and of a capture with it fails in turn.

use crate::{
    by_length,
    faults::{self, Fault, Injector},
};
use guest_tests::{nodes_of, Edu};
use v4l2_sys::*;

#[test]
fn in_probing() {
    let edu = Edu::new();
    let mut injector = Injector::new();
    let mut failures = 0;
    edu.unbind().unwrap();
    // The interrupt core answers a failure in either with a `WARN`.
    let _spared = faults::spare_span("__irq_domain_alloc_irqs", "register_irq_proc");
    for nth in (1..).step_by(by_length(7, 1)) {
        let (result, fault) = injector.fail(nth, || edu.bind());
        assert_eq!(
            nodes_of("rust_edu").len(),
            usize::from(result.is_ok()),
            "point {nth}"
        );
        match result {
            Ok(()) => edu.unbind().unwrap(),
            // The PCI core has errors of its own for a lack of memory.
            Err(_) => failures += 1,
        }
        if fault.is_none() {
            assert_eq!(result, Ok(()));
            break;
        }
    }
    println!("{failures} probes failed");
    assert!(failures > 0);
}

#[test]
fn in_capturing() {
    let edu = Edu::new();
    let (node, mut injector) = (edu.node(), Injector::new());
    let capture = |mapped: &mut Option<Mapping>| {
        let device = Device::open(&node)?;
        device.request_buffers(MEMORY_MMAP, 2)?;
        *mapped = Some(device.map_buffer(0)?);
        let _exported = device.export_buffer(1)?;
        device.queue(0)?;
        device.stream_on()?;
        device
            .dequeue(MEMORY_MMAP)
            .map(|frame| frame.flags & BUF_FLAG_ERROR)
    };
    let mut failures = 0;
    for nth in 1.. {
        // It goes afterwards, because a failed `munmap` would keep the file open.
        let mut mapped = None;
        match injector.fail(nth, || capture(&mut mapped)) {
            (Ok(0), None) => break,
            (Ok(0), Some(_)) | (Err(EFAULT), Some(Fault::Copy)) => {}
            // videobuf2 says `EINVAL` for whatever keeps it from exporting a buffer.
            (Err(ENOMEM | EINVAL), Some(Fault::Allocation)) => failures += 1,
            outcome => panic!("point {nth}: {outcome:?}"),
        }
    }
    faults::close_unnamed_files();
    println!("{failures} captures failed");
    assert!(failures > 0);
}
