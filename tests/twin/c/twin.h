/* SPDX-License-Identifier: GPL-2.0 */
#ifndef TWIN_H
#define TWIN_H

#include <linux/device/faux.h>
#include <media/media-device.h>
#include <media/v4l2-ctrls.h>
#include <media/v4l2-device.h>
#include <media/videobuf2-v4l2.h>

#include "protocol.h"

#define TWIN_NAME "c_twin"

struct twin;

struct twin_handler {
	struct v4l2_ctrl_handler handler;
	struct twin *twin;
	struct twin_script script;	/* under the handler's lock */
};

/* The node shows @parts[TWIN_MAIN], which includes the others. */
struct twin_node {
	struct faux_device *parent;
	struct media_device media;
	struct v4l2_device v4l2;
	struct v4l2_subdev subdevice;	/* in place of the rest, if the table asks for it */
	struct video_device video;
	struct vb2_queue queue;
	struct mutex queue_lock;
};

/* What one open file of /dev/c_twin has built. An open node keeps it alive too. */
struct twin {
	struct kref ref;
	struct mutex lock;		/* one command at a time */

	struct twin_header header;
	struct twin_control *table;
	char *data;
	const char **texts;		/* one for each TWIN_TEXT bytes of @data */

	struct twin_handler parts[TWIN_PARTS];
	struct v4l2_ctrl **ctrls;	/* in the order of @table */
	struct v4l2_ctrl_handler *copies;
	bool built;
	struct twin_node node;
	struct {
		s32 reg, reads, sets;
	} vctrls;			/* under the main handler's lock */

	struct mutex log_lock;
	struct twin_record *log;
	unsigned int logged;		/* counts on past TWIN_MAX_RECORDS */
};

static inline struct twin_handler *twin_handler_of(const struct v4l2_ctrl *ctrl)
{
	return container_of(ctrl->handler, struct twin_handler, handler);
}

/* main.c */
void twin_put(struct twin *twin);

/* table.c */
int twin_build(struct twin *twin);
void twin_free_handlers(struct twin *twin);
int twin_next_standard(struct twin_standard *standard);

/* callbacks.c */
const struct v4l2_ctrl_ops *twin_callbacks(const struct twin *twin, u32 options);
void twin_notify(struct v4l2_ctrl *ctrl, void *priv);
int twin_perform(struct twin *twin, const struct twin_op *op);

/* vctrls.c */
void twin_vctrls_describe_type(struct v4l2_ctrl_config *config);
void twin_vctrls_mend_rounding(struct v4l2_ctrl *ctrl);
int twin_vctrls_call(struct twin *twin, struct v4l2_ctrl *leader, u32 hook);

/* subdevice.c */
int twin_register_subdevice(struct twin *twin);

/* node.c */
int twin_register(struct twin *twin);
void twin_unregister(struct twin *twin);

#endif
