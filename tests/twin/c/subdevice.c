// SPDX-License-Identifier: GPL-2.0
/* The node of a sub-device, which has nothing but controls. */

#include <linux/module.h>
#include <media/v4l2-event.h>

#include "twin.h"

static const struct v4l2_subdev_core_ops core_ops = {
	.log_status = v4l2_ctrl_subdev_log_status,
};

static const struct v4l2_subdev_ops ops = {
	.core = &core_ops,
};

int twin_register_subdevice(struct twin *twin)
{
	struct twin_node *node = &twin->node;
	struct v4l2_subdev *subdevice = &node->subdevice;

	v4l2_subdev_init(subdevice, &ops);
	strscpy(subdevice->name, twin->header.name);
	subdevice->flags = V4L2_SUBDEV_FL_HAS_DEVNODE | V4L2_SUBDEV_FL_HAS_EVENTS;
	subdevice->ctrl_handler = &twin->parts[TWIN_MAIN].handler;
	return v4l2_device_register_subdev(&node->v4l2, subdevice) ?:
	       __v4l2_device_register_subdev_nodes(&node->v4l2, twin->header.read_only);
}
