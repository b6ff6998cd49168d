// SPDX-License-Identifier: GPL-2.0
/* The controls of comparison.md, on the C framework. */

#include <linux/module.h>
#include <media/v4l2-ctrls.h>

enum { REG_BRIGHTNESS, REG_HFLIP, REG_PATTERN, REG_EXPOSURE, REG_VBLANK, REG_AUTOGAIN, REG_GAIN };

struct sensor {
	int registers[7];
	int height;
	struct v4l2_ctrl_handler handler;
	struct v4l2_ctrl *exposure;
	struct {
		struct v4l2_ctrl *autogain;
		struct v4l2_ctrl *gain;
	};
};

static int sensor_write(struct sensor *s, unsigned int reg, int value)
{
	s->registers[reg] = value;
	return 0;
}

static const char * const patterns[] = { "Disabled", "Colour Bars" };

static int sensor_s_ctrl(struct v4l2_ctrl *ctrl)
{
	struct sensor *s = container_of(ctrl->handler, struct sensor, handler);
	int ret;

	switch (ctrl->id) {
	case V4L2_CID_BRIGHTNESS:
		return sensor_write(s, REG_BRIGHTNESS, ctrl->val);
	case V4L2_CID_HFLIP:
		return sensor_write(s, REG_HFLIP, ctrl->val);
	case V4L2_CID_TEST_PATTERN:
		return sensor_write(s, REG_PATTERN, ctrl->val);
	case V4L2_CID_EXPOSURE:
		return sensor_write(s, REG_EXPOSURE, ctrl->val);
	case V4L2_CID_VBLANK:
		ret = __v4l2_ctrl_modify_range(s->exposure, 1, s->height + ctrl->val, 1, 1);
		if (ret)
			return ret;
		return sensor_write(s, REG_VBLANK, ctrl->val);
	case V4L2_CID_AUTOGAIN:
		ret = sensor_write(s, REG_AUTOGAIN, ctrl->val);
		if (ret)
			return ret;
		return sensor_write(s, REG_GAIN, s->gain->val);
	}
	return -EINVAL;
}

static int sensor_g_volatile_ctrl(struct v4l2_ctrl *ctrl)
{
	struct sensor *s = container_of(ctrl->handler, struct sensor, handler);

	if (ctrl->id == V4L2_CID_AUTOGAIN)
		s->gain->val = s->registers[REG_GAIN];
	return 0;
}

static const struct v4l2_ctrl_ops ops = {
	.s_ctrl = sensor_s_ctrl,
	.g_volatile_ctrl = sensor_g_volatile_ctrl,
};

static int sensor_init_controls(struct sensor *s)
{
	struct v4l2_ctrl_handler *hdl = &s->handler;

	v4l2_ctrl_handler_init(hdl, 7);
	v4l2_ctrl_new_std(hdl, &ops, V4L2_CID_BRIGHTNESS, 0, 255, 1, 128);
	v4l2_ctrl_new_std(hdl, &ops, V4L2_CID_HFLIP, 0, 1, 1, 0);
	v4l2_ctrl_new_std_menu_items(hdl, &ops, V4L2_CID_TEST_PATTERN,
				     ARRAY_SIZE(patterns) - 1, 0, 0, patterns);
	s->exposure = v4l2_ctrl_new_std(hdl, &ops, V4L2_CID_EXPOSURE, 1, 484, 1, 1);
	v4l2_ctrl_new_std(hdl, &ops, V4L2_CID_VBLANK, 4, 1000, 1, 4);
	s->autogain = v4l2_ctrl_new_std(hdl, &ops, V4L2_CID_AUTOGAIN, 0, 1, 1, 0);
	s->gain = v4l2_ctrl_new_std(hdl, &ops, V4L2_CID_GAIN, 0, 255, 1, 0);
	if (hdl->error)
		return v4l2_ctrl_handler_free(hdl);
	v4l2_ctrl_auto_cluster(2, &s->autogain, 0, true);
	return 0;
}

static struct sensor sensor = { .height = 480 };

static int __init sensor_init(void)
{
	return sensor_init_controls(&sensor);
}
module_init(sensor_init);

static void __exit sensor_exit(void)
{
	v4l2_ctrl_handler_free(&sensor.handler);
}
module_exit(sensor_exit);

MODULE_DESCRIPTION("A sensor's controls in C");
MODULE_LICENSE("GPL");
