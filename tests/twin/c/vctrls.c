// SPDX-License-Identifier: GPL-2.0
/* The callbacks and the struct type of rust_vctrls, as a C driver would have them. */

#include <linux/math64.h>

#include "twin.h"

#define CID(number)		(0x0098e000 + (number))
#define CID_HUGE_STEP		CID(0x05)
#define CID_GRID_SIZE		CID(0x41)
#define CID_GRID		CID(0x42)
#define CID_ACTIVATE		CID(0x43)
#define CID_GRAB		CID(0x44)
#define CID_TARGET		CID(0x45)
#define CID_WINDOW_START	CID(0x46)
#define CID_BUTTON		CID(0x48)
#define CID_REPLAY		CID(0x49)
#define CID_EXECUTE		CID(0x4a)
#define CID_REGISTER		CID(0x4b)
#define CID_READS		CID(0x4c)
#define CID_SETS		CID(0x4d)

#define USABLE_LINES		476
#define DEFAULT_EXPOSURE	100
#define AUTOMATIC_GAIN		99

#define TYPE_COLOUR_GAINS	0x8000
#define HIGHEST_GAIN		4096

struct colour_gains {
	u16 rgb[3];
	u16 reserved;
};

static int validate_gains(const struct v4l2_ctrl *ctrl, union v4l2_ctrl_ptr value)
{
	struct colour_gains *gains = value.p;

	for (u32 i = 0; i < ctrl->new_elems; i++, gains++) {
		if (max3(gains->rgb[0], gains->rgb[1], gains->rgb[2]) > HIGHEST_GAIN)
			return -ERANGE;
		gains->reserved = 0;
	}
	return 0;
}

void twin_vctrls_describe_type(struct v4l2_ctrl_config *config)
{
	static const struct v4l2_ctrl_type_ops gains_ops = {
		.equal = v4l2_ctrl_type_op_equal,
		.init = v4l2_ctrl_type_op_init,
		.log = v4l2_ctrl_type_op_log,
		.validate = validate_gains,
	};

	if (config->type == TYPE_COLOUR_GAINS) {
		config->type_ops = &gains_ops;
		config->elem_size = sizeof(struct colour_gains);
	}
}

static int validate_huge_step(const struct v4l2_ctrl *ctrl, union v4l2_ctrl_ptr value)
{
	u64 offset = clamp(*value.p_s64, ctrl->minimum, ctrl->maximum) - ctrl->minimum;

	*value.p_s64 = ctrl->minimum + DIV64_U64_ROUND_CLOSEST(offset, ctrl->step) * ctrl->step;
	return 0;
}

/* The framework would divide by the low 32 bits of this control's step, which are zero. */
void twin_vctrls_mend_rounding(struct v4l2_ctrl *ctrl)
{
	static struct v4l2_ctrl_type_ops mended_ops;

	if (ctrl->id == CID_HUGE_STEP) {
		mended_ops = *ctrl->type_ops;
		mended_ops.validate = validate_huge_step;
		ctrl->type_ops = &mended_ops;
	}
}

/* v4l2_ctrl_find() would take the lock again. */
static struct v4l2_ctrl *find(const struct twin *twin, u32 id)
{
	for (unsigned int i = 0; i < twin->header.controls; i++)
		if (twin->table[i].id == id)
			return twin->ctrls[i];
	return NULL;
}

static int set(struct twin *twin, struct v4l2_ctrl *ctrl)
{
	u32 dims[V4L2_CTRL_MAX_DIMS] = { ctrl->val, ctrl->val };

	switch (ctrl->id) {
	case V4L2_CID_VBLANK:
		return __v4l2_ctrl_modify_range(find(twin, V4L2_CID_EXPOSURE), 1,
						USABLE_LINES + ctrl->val, 1, DEFAULT_EXPOSURE);
	case CID_GRID_SIZE:
		return __v4l2_ctrl_modify_dimensions(find(twin, CID_GRID), dims);
	case CID_REPLAY:
		return __v4l2_ctrl_handler_setup(ctrl->handler);
	case CID_ACTIVATE:
		v4l2_ctrl_activate(find(twin, CID_TARGET), ctrl->val);
		break;
	case CID_GRAB:
		__v4l2_ctrl_grab(find(twin, CID_TARGET), ctrl->val);
		break;
	case CID_REGISTER:
		twin->vctrls.reg = ctrl->val;
		break;
	case V4L2_CID_EXPOSURE:
	case CID_WINDOW_START:
	case CID_BUTTON:
	case CID_EXECUTE:
		twin->vctrls.sets++;
		break;
	}
	return 0;
}

static void get_volatile(struct twin *twin, struct v4l2_ctrl *ctrl)
{
	switch (ctrl->id) {
	case V4L2_CID_AUTOGAIN:
		ctrl->cluster[1]->val = AUTOMATIC_GAIN;
		break;
	case CID_REGISTER:
		ctrl->val = twin->vctrls.reg;
		break;
	case CID_READS:
		ctrl->val = ++twin->vctrls.reads;
		break;
	case CID_SETS:
		ctrl->val = twin->vctrls.sets;
		break;
	}
}

int twin_vctrls_call(struct twin *twin, struct v4l2_ctrl *leader, u32 hook)
{
	if (hook == TWIN_SET)
		return set(twin, leader);
	if (hook == TWIN_VOLATILE)
		get_volatile(twin, leader);
	else if (leader->id == CID_WINDOW_START)
		leader->cluster[1]->val = max(leader->cluster[1]->val, leader->val);
	return 0;
}
