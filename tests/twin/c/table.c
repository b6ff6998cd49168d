// SPDX-License-Identifier: GPL-2.0
/* From a table to handlers. */

#include <linux/ktime.h>

#include "twin.h"

static unsigned int standard_items(u32 id)
{
	const char * const *texts = v4l2_ctrl_get_menu(id);
	u32 count = 0;

	if (!texts)
		v4l2_ctrl_get_int_menu(id, &count);
	/* The HEVC loop filter menu ends in the text "NULL", and has no terminator. */
	while (texts && texts[count] && strcmp(texts[count], "NULL"))
		count++;
	return count;
}

int twin_next_standard(struct twin_standard *standard)
{
	u32 id = max_t(u32, standard->id + 1, TWIN_FIRST_SWEPT_CLASS);
	s64 minimum, maximum = -1, default_value;
	enum v4l2_ctrl_type type;
	const char *name;
	u64 step;

	while (id < TWIN_SWEPT_CLASSES_END && !v4l2_ctrl_get_name(id)) {
		id++;
		if ((id & 0xffff) >= TWIN_SWEPT_IDS)
			id = (id | 0xffff) + 1;
	}
	if (id >= TWIN_SWEPT_CLASSES_END)
		return -ENOENT;

	v4l2_ctrl_fill(id, &name, &type, &minimum, &maximum, &step, &default_value,
		       &standard->flags);
	standard->id = id;
	standard->type = type;
	standard->items = standard_items(id);
	standard->has_range = maximum != -1;
	return 0;
}

static void describe_menu(const struct twin *twin, const struct twin_control *control,
			  struct v4l2_ctrl_config *config)
{
	u32 count;

	config->menu_skip_mask = control->step;
	config->step = 0;
	if (control->options & TWIN_STANDARD_RANGE)
		config->max = standard_items(control->id) - 1;
	if (control->items) {
		config->qmenu = twin->texts + control->data_offset / TWIN_TEXT;
		config->qmenu_int = (const s64 *)(twin->data + control->data_offset);
	} else {
		config->qmenu_int = v4l2_ctrl_get_int_menu(control->id, &count);
	}
}

static void describe_struct(const struct twin *twin, const struct twin_control *control,
			    struct v4l2_ctrl_config *config)
{
	const char *data = twin->data + control->data_offset;

	config->p_def.p_const = data;
	if (control->items == 3) {
		config->p_min.p_const = data + control->item_size;
		config->p_max.p_const = data + 2 * control->item_size;
		config->flags |= V4L2_CTRL_FLAG_HAS_WHICH_MIN_MAX;
	}
}

static struct v4l2_ctrl *add(const struct twin *twin, struct v4l2_ctrl_handler *handler,
			     struct twin_control *control)
{
	struct v4l2_ctrl_config config = {
		.ops = twin_callbacks(twin, control->options),
		.id = control->id,
		.name = control->name[0] ? control->name : NULL,
		.type = control->type,
		.min = control->minimum,
		.max = control->maximum,
		.step = control->step,
		.def = control->default_value,
		.flags = control->flags,
		.is_private = !!(control->options & TWIN_PRIVATE),
	};
	struct v4l2_ctrl *ctrl;

	memcpy(config.dims, control->dims, sizeof(config.dims));
	if (control->type == V4L2_CTRL_TYPE_MENU || control->type == V4L2_CTRL_TYPE_INTEGER_MENU)
		describe_menu(twin, control, &config);
	else if (control->items)
		describe_struct(twin, control, &config);
	twin_vctrls_describe_type(&config);

	ctrl = v4l2_ctrl_new_custom(handler, &config, control);
	if (!ctrl)
		return NULL;
	/* The flags of a standard control have replaced those of the table. */
	ctrl->flags |= control->flags;
	if (control->options & TWIN_VCTRLS)
		twin_vctrls_mend_rounding(ctrl);
	return ctrl;
}

static void connect(struct twin *twin, unsigned int position)
{
	const struct twin_control *control = &twin->table[position];
	struct v4l2_ctrl **ctrls = &twin->ctrls[position];

	if (control->options & (TWIN_AUTO | TWIN_AUTO_VOLATILE))
		v4l2_ctrl_auto_cluster(control->followers + 1, ctrls, control->manual,
				       control->options & TWIN_AUTO_VOLATILE);
	else if (control->followers)
		v4l2_ctrl_cluster(control->followers + 1, ctrls);
	if (control->options & TWIN_WATCHED)
		v4l2_ctrl_notify(*ctrls, twin_notify, twin);
}

static bool filter(const struct v4l2_ctrl *ctrl)
{
	return V4L2_CTRL_ID2WHICH(ctrl->id) != TWIN_FILTERED_CLASS;
}

static int build_parts(struct twin *twin)
{
	struct v4l2_ctrl_handler *main = &twin->parts[TWIN_MAIN].handler;
	unsigned int count = twin->header.controls;

	/* Each line is a lock class. */
	v4l2_ctrl_handler_init(main, count);
	v4l2_ctrl_handler_init(&twin->parts[TWIN_INCLUDED].handler, 0);
	v4l2_ctrl_handler_init(&twin->parts[TWIN_FOREIGN].handler, 0);

	for (unsigned int i = 0; i < count; i++) {
		struct v4l2_ctrl_handler *handler = &twin->parts[twin->table[i].part].handler;

		twin->ctrls[i] = add(twin, handler, &twin->table[i]);
		if (!twin->ctrls[i])
			return handler->error ?: -ENOMEM;
	}
	for (unsigned int i = 0; i < count; i++)
		connect(twin, i);

	return v4l2_ctrl_add_handler(main, &twin->parts[TWIN_INCLUDED].handler, filter, false) ?:
	       v4l2_ctrl_add_handler(main, &twin->parts[TWIN_FOREIGN].handler, filter, true);
}

/* Clusters are left out: they cost a C handler no memory. */
static int build_copy(const struct twin *twin, struct v4l2_ctrl_handler *handler)
{
	v4l2_ctrl_handler_init(handler, twin->header.controls);
	for (unsigned int i = 0; i < twin->header.controls; i++)
		if (twin->table[i].part == TWIN_MAIN)
			add(twin, handler, &twin->table[i]);
	return handler->error;
}

static bool is_within_table(const struct twin *twin, unsigned int position)
{
	const struct twin_control *control = &twin->table[position];
	u64 data_end = control->data_offset + (u64)control->items * control->item_size;

	return control->part < TWIN_PARTS && data_end <= twin->header.data_size &&
	       control->followers < twin->header.controls - position &&
	       !control->name[TWIN_TEXT - 1];
}

int twin_build(struct twin *twin)
{
	u64 start;
	int ret;

	for (unsigned int i = 0; i < twin->header.controls; i++)
		if (!is_within_table(twin, i))
			return -EINVAL;
	for (int part = 0; part < TWIN_PARTS; part++)
		twin->parts[part].twin = twin;
	twin->ctrls = kvzalloc_objs(*twin->ctrls, twin->header.controls);
	twin->copies = kvzalloc_objs(*twin->copies, twin->header.copies);
	if (!twin->ctrls || !twin->copies)
		return -ENOMEM;

	start = ktime_get_ns();
	ret = build_parts(twin);
	twin->header.build_ns = ktime_get_ns() - start;

	for (unsigned int i = 0; !ret && i < twin->header.copies; i++)
		ret = build_copy(twin, &twin->copies[i]);
	twin->built = !ret;
	return ret;
}

void twin_free_handlers(struct twin *twin)
{
	for (unsigned int i = 0; twin->copies && i < twin->header.copies; i++)
		v4l2_ctrl_handler_free(&twin->copies[i]);
	for (int part = 0; part < TWIN_PARTS; part++)
		v4l2_ctrl_handler_free(&twin->parts[part].handler);
	kvfree(twin->copies);
	kvfree(twin->ctrls);
}
