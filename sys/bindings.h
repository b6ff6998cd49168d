/* SPDX-License-Identifier: GPL-2.0 */
/* The headers behind `sys::bindings`. */

#include <linux/compat.h>
#include <linux/dma-mapping.h>
#include <linux/module.h>
#include <linux/vmalloc.h>
#include <media/media-device.h>
#include <media/media-request.h>
#include <media/v4l2-common.h>
#include <media/v4l2-dev.h>
#include <media/v4l2-device.h>
#include <media/v4l2-event.h>
#include <media/v4l2-fh.h>
#include <media/v4l2-fwnode.h>
#include <media/v4l2-ioctl.h>
#include <media/v4l2-subdev.h>
#include <media/videobuf2-dma-contig.h>
#include <media/videobuf2-memops.h>
#include <media/videobuf2-v4l2.h>
#include <media/videobuf2-vmalloc.h>

/* bindgen cannot evaluate function-like macros. These appear in Rust without the prefix. */
#ifdef __BINDGEN__
#define CONSTANT(type, name) const type RUST_CONST_HELPER_##name = name

const u32 RUST_CONST_HELPER_LARGEST_PAGE_ORDER = MAX_PAGE_ORDER;
CONSTANT(u32, VIDIOC_DQEVENT);
CONSTANT(u32, VIDIOC_QBUF);
CONSTANT(u32, VIDIOC_STREAMOFF);
CONSTANT(u32, VIDIOC_STREAMON);
CONSTANT(u32, VIDIOC_S_PRIORITY);
#endif
