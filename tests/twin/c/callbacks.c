// SPDX-License-Identifier: GPL-2.0
/* What the driver does: its callbacks, its operations, and the log of both. */

#include <linux/delay.h>

#include "twin.h"

static s64 summarise(const struct v4l2_ctrl *ctrl, union v4l2_ctrl_ptr value, u32 elems)
{
	u64 hash = 0xcbf29ce484222325;

	if (!ctrl->is_ptr)
		return ctrl->is_int ? *value.p_s32 : *value.p_s64;

	for (u32 i = 0; i < elems; i++) {
		const u8 *element = value.p_u8 + i * ctrl->elem_size;
		size_t size = ctrl->elem_size;

		if (ctrl->type == V4L2_CTRL_TYPE_STRING)
			size = strnlen(element, size);
		while (size--)
			hash = (hash ^ *element++) * 0x100000001b3;
	}
	return hash;
}

static s64 pending(const struct v4l2_ctrl *ctrl)
{
	return summarise(ctrl, ctrl->p_new, ctrl->new_elems);
}

static s64 in_force(const struct v4l2_ctrl *ctrl)
{
	return summarise(ctrl, ctrl->p_cur, ctrl->elems);
}

static void record(u32 kind, const struct v4l2_ctrl *ctrl, s64 status, s64 value)
{
	struct twin *twin = twin_handler_of(ctrl)->twin;

	if (!twin->header.logging)
		return;
	guard(mutex)(&twin->log_lock);
	if (twin->logged < TWIN_MAX_RECORDS)
		twin->log[twin->logged] =
			(struct twin_record) { kind, ctrl->id, status, value, in_force(ctrl) };
	twin->logged++;
}

void twin_notify(struct v4l2_ctrl *ctrl, void *priv)
{
	record(TWIN_WATCHED, ctrl, 0, 0);
}

static size_t pending_size(const struct v4l2_ctrl *ctrl)
{
	return ctrl->new_elems * ctrl->elem_size;
}

static void make_value(const struct v4l2_ctrl *ctrl, const s64 args[4], u8 *value)
{
	size_t size = pending_size(ctrl);

	if (ctrl->is_string) {
		memset(value, 0, size);
		memset(value, args[1], min_t(u64, args[0], size - 1));
		return;
	}
	for (size_t i = 0; i < size; i++)
		value[i] = ((const u8 *)args)[i % sizeof(s64[4])];
}

/* In its own callback a C driver writes to p_new, and has to validate and mark that itself. */
static int adjust(struct v4l2_ctrl *ctrl, void *value)
{
	int ret = ctrl->type_ops->validate(ctrl, v4l2_ctrl_ptr_create(value));

	if (ret)
		return ret;
	memcpy(ctrl->p_new.p, value, pending_size(ctrl));
	if (!(ctrl->flags & V4L2_CTRL_FLAG_VOLATILE) && pending(ctrl) != in_force(ctrl))
		ctrl->has_changed = true;
	return 0;
}

static int set(struct v4l2_ctrl *ctrl, const s64 args[4], bool is_open)
{
	void *value __free(kvfree) = kvmalloc(pending_size(ctrl), GFP_KERNEL);

	if (!value)
		return -ENOMEM;
	make_value(ctrl, args, value);
	if (is_open)
		return adjust(ctrl, value);
	if (ctrl->is_int)
		return __v4l2_ctrl_s_ctrl(ctrl, args[0]);
	if (!ctrl->is_ptr)
		return __v4l2_ctrl_s_ctrl_int64(ctrl, args[0]);
	if (ctrl->is_string)
		return __v4l2_ctrl_s_ctrl_string(ctrl, value);
	return __v4l2_ctrl_s_ctrl_compound(ctrl, ctrl->type, value);
}

/* @leader is that of the cluster whose callback this is, or NULL. */
static int perform_locked(struct v4l2_ctrl *ctrl, const struct twin_op *op,
			  const struct v4l2_ctrl *leader)
{
	const s64 *args = op->args;
	u32 dims[] = { args[0], args[1], args[2], args[3] };
	bool is_open = ctrl->cluster[0] == leader;
	s64 value = 0;
	int ret = 0;

	switch (op->code) {
	case TWIN_OP_SET:
		ret = set(ctrl, args, is_open);
		break;
	case TWIN_OP_GET:
		value = is_open ? pending(ctrl) : in_force(ctrl);
		break;
	case TWIN_OP_ACTIVATE:
		v4l2_ctrl_activate(ctrl, args[0]);
		break;
	case TWIN_OP_GRAB:
		__v4l2_ctrl_grab(ctrl, args[0]);
		break;
	case TWIN_OP_RANGE:
		ret = __v4l2_ctrl_modify_range(ctrl, args[0], args[1], args[2], args[3]);
		break;
	case TWIN_OP_DIMENSIONS:
		ret = __v4l2_ctrl_modify_dimensions(ctrl, dims);
		break;
	case TWIN_OP_REPLAY:
		ret = __v4l2_ctrl_handler_setup(ctrl->handler);
		break;
	case TWIN_OP_SLEEP:
		msleep(args[0]);
		break;
	default:
		ret = -EINVAL;
	}
	record(0, ctrl, ret, value);
	return ret;
}

int twin_perform(struct twin *twin, const struct twin_op *op)
{
	struct v4l2_ctrl *ctrl;

	if (op->control >= twin->header.controls)
		return -EINVAL;
	ctrl = twin->ctrls[op->control];
	if (op->code == TWIN_OP_READ) {
		s64 value = ctrl->is_int ? v4l2_ctrl_g_ctrl(ctrl) : v4l2_ctrl_g_ctrl_int64(ctrl);

		record(0, ctrl, 0, value);
		return 0;
	}
	guard(mutex)(ctrl->handler->lock);
	return perform_locked(ctrl, op, NULL);
}

static void record_cluster(const struct v4l2_ctrl *leader, u32 hook)
{
	for (unsigned int i = 0; i < leader->ncontrols; i++) {
		const struct v4l2_ctrl *member = leader->cluster[i];

		/* A volatile callback finds is_new, and the leader's p_new, as some call left them. */
		if (hook == TWIN_VOLATILE)
			record(hook, member, 0, i ? pending(member) : 0);
		else
			record(hook, member, member->is_new, pending(member));
	}
}

static void report(struct v4l2_ctrl *ctrl, const s64 args[4])
{
	if (ctrl->is_int)
		ctrl->val = args[0];
	else
		make_value(ctrl, args, ctrl->p_new.p);
}

static int call(struct v4l2_ctrl *leader, u32 hook)
{
	const struct twin_handler *part = twin_handler_of(leader);
	const struct twin_control *control = leader->priv;
	struct twin *twin = part->twin;

	if (part->script.mode != TWIN_NORMAL)
		return part->script.mode == TWIN_VETO ? -ECANCELED : 0;
	if (control->options & TWIN_VCTRLS)
		return twin_vctrls_call(twin, leader, hook);
	if (twin->header.logging) {
		if (!(control->options & hook))
			return 0;
		record_cluster(leader, hook);
	}

	for (unsigned int i = 0; i < part->script.count; i++) {
		const struct twin_rule *rule = &part->script.rules[i];
		const struct twin_op *op = &rule->op;
		struct v4l2_ctrl *ctrl;

		if (rule->hook != hook || rule->leader != leader->id)
			continue;
		if (op->code == TWIN_OP_FAIL)
			return -op->args[0];
		if (op->control >= twin->header.controls)
			continue;
		ctrl = twin->ctrls[op->control];
		if (op->code == TWIN_OP_REPORT)
			report(ctrl, op->args);
		else if (ctrl->handler == leader->handler)
			perform_locked(ctrl, op, leader);
	}
	return 0;
}

static int try_ctrl(struct v4l2_ctrl *leader)
{
	return call(leader, TWIN_TRY);
}

static int s_ctrl(struct v4l2_ctrl *leader)
{
	return call(leader, TWIN_SET);
}

static int g_volatile_ctrl(struct v4l2_ctrl *leader)
{
	return call(leader, TWIN_VOLATILE);
}

#define OPS(hooks) [hooks] = { \
	.try_ctrl = (hooks) & TWIN_TRY ? try_ctrl : NULL, \
	.s_ctrl = (hooks) & TWIN_SET ? s_ctrl : NULL, \
	.g_volatile_ctrl = (hooks) & TWIN_VOLATILE ? g_volatile_ctrl : NULL, \
}

const struct v4l2_ctrl_ops *twin_callbacks(const struct twin *twin, u32 options)
{
	static const struct v4l2_ctrl_ops ops[] = {
		OPS(0), OPS(1), OPS(2), OPS(3), OPS(4), OPS(5), OPS(6), OPS(7),
	};

	/* TWIN_VETO needs a try callback everywhere. The benchmark, which does not log, gets none. */
	if (twin->header.logging)
		options |= TWIN_TRY;
	return &ops[options & (TWIN_TRY | TWIN_SET | TWIN_VOLATILE)];
}
