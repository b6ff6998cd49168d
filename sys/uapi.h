/* SPDX-License-Identifier: GPL-2.0 */
/* The headers behind `sys::uapi`. */

#include <linux/v4l2-controls.h>
#include <linux/videodev2.h>
