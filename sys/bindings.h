/* SPDX-License-Identifier: GPL-2.0 */
/* The headers behind `sys::bindings`. */

#include <linux/compat.h>
#include <linux/freezer.h>
#include <linux/kthread.h>
#include <linux/module.h>
#include <media/media-device.h>
#include <media/media-request.h>
#include <media/v4l2-dev.h>
#include <media/v4l2-device.h>
#include <media/v4l2-event.h>
#include <media/v4l2-fh.h>
#include <media/v4l2-ioctl.h>
#include <media/videobuf2-v4l2.h>
#include <media/videobuf2-vmalloc.h>

/* bindgen cannot evaluate function-like macros. These appear in Rust without the prefix. */
#ifdef __BINDGEN__
#define CONSTANT(type, name) const type RUST_CONST_HELPER_##name = name

CONSTANT(u32, V4L2_PIX_FMT_RGB24);
CONSTANT(u32, V4L2_PIX_FMT_YUYV);
CONSTANT(u32, VIDIOC_DQEVENT);
CONSTANT(u32, VIDIOC_S_PRIORITY);
#endif
