// SPDX-License-Identifier: GPL-2.0
/* The video node, with the smallest capture queue that can carry requests. */

#include <media/v4l2-event.h>
#include <media/v4l2-ioctl.h>
#include <media/videobuf2-vmalloc.h>

#include "twin.h"

#define WIDTH 16
#define HEIGHT 16
#define FRAME_SIZE (2 * WIDTH * HEIGHT)

static int queue_setup(struct vb2_queue *queue, unsigned int *buffers, unsigned int *planes,
		       unsigned int sizes[], struct device *alloc_devs[])
{
	if (*planes)
		return sizes[0] < FRAME_SIZE ? -EINVAL : 0;
	*planes = 1;
	sizes[0] = FRAME_SIZE;
	return 0;
}

static void buf_request_complete(struct vb2_buffer *vb)
{
	v4l2_ctrl_request_complete(vb->req_obj.req, vb2_get_drv_priv(vb->vb2_queue));
}

/* A buffer is done as soon as the driver gets it, so that nothing depends on time. */
static void buf_queue(struct vb2_buffer *vb)
{
	int ret = v4l2_ctrl_request_setup(vb->req_obj.req, vb2_get_drv_priv(vb->vb2_queue));

	buf_request_complete(vb);
	vb2_buffer_done(vb, ret ? VB2_BUF_STATE_ERROR : VB2_BUF_STATE_DONE);
}

static const struct vb2_ops queue_ops = {
	.queue_setup = queue_setup,
	.buf_queue = buf_queue,
	.buf_request_complete = buf_request_complete,
};

static int querycap(struct file *file, void *priv, struct v4l2_capability *cap)
{
	strscpy(cap->driver, TWIN_NAME);
	strscpy(cap->card, "Twin");
	return 0;
}

/* The core refuses buffer calls on a node that has no format. */
static int g_fmt(struct file *file, void *priv, struct v4l2_format *format)
{
	format->fmt.pix = (struct v4l2_pix_format) {
		.width = WIDTH,
		.height = HEIGHT,
		.pixelformat = V4L2_PIX_FMT_YUYV,
		.field = V4L2_FIELD_NONE,
		.bytesperline = 2 * WIDTH,
		.sizeimage = FRAME_SIZE,
		.colorspace = V4L2_COLORSPACE_SRGB,
	};
	return 0;
}

static const struct v4l2_ioctl_ops ioctl_ops = {
	.vidioc_querycap = querycap,
	.vidioc_g_fmt_vid_cap = g_fmt,
	.vidioc_reqbufs = vb2_ioctl_reqbufs,
	.vidioc_querybuf = vb2_ioctl_querybuf,
	.vidioc_qbuf = vb2_ioctl_qbuf,
	.vidioc_dqbuf = vb2_ioctl_dqbuf,
	.vidioc_streamon = vb2_ioctl_streamon,
	.vidioc_streamoff = vb2_ioctl_streamoff,
	.vidioc_log_status = v4l2_ctrl_log_status,
	.vidioc_subscribe_event = v4l2_ctrl_subscribe_event,
	.vidioc_unsubscribe_event = v4l2_event_unsubscribe,
};

static const struct v4l2_file_operations file_ops = {
	.owner = THIS_MODULE,
	.open = v4l2_fh_open,
	.release = vb2_fop_release,
	.poll = vb2_fop_poll,
	.mmap = vb2_fop_mmap,
	.unlocked_ioctl = video_ioctl2,
};

static const struct media_device_ops media_ops = {
	.req_validate = vb2_request_validate,
	.req_queue = vb2_request_queue,
};

static void release(struct v4l2_device *v4l2)
{
	struct twin *twin = container_of(v4l2, struct twin, node.v4l2);

	v4l2_device_unregister(v4l2);
	media_device_cleanup(&twin->node.media);
	twin_put(twin);
}

static int register_video(struct twin *twin)
{
	struct twin_node *node = &twin->node;
	int ret;

	node->queue = (struct vb2_queue) {
		.type = V4L2_BUF_TYPE_VIDEO_CAPTURE,
		.io_modes = VB2_MMAP,
		.timestamp_flags = V4L2_BUF_FLAG_TIMESTAMP_MONOTONIC,
		.supports_requests = true,
		.ops = &queue_ops,
		.mem_ops = &vb2_vmalloc_memops,
		.lock = &node->queue_lock,
		.drv_priv = &twin->parts[TWIN_MAIN].handler,
	};
	ret = vb2_queue_init(&node->queue);
	if (ret)
		return ret;

	/* There is no video.lock, so control calls take only the handler's. */
	strscpy(node->video.name, twin->header.name);
	node->video.device_caps = V4L2_CAP_VIDEO_CAPTURE | V4L2_CAP_STREAMING;
	node->video.fops = &file_ops;
	node->video.ioctl_ops = &ioctl_ops;
	node->video.release = video_device_release_empty;
	node->video.v4l2_dev = &node->v4l2;
	node->video.queue = &node->queue;
	node->video.ctrl_handler = &twin->parts[TWIN_MAIN].handler;
	return video_register_device(&node->video, VFL_TYPE_VIDEO, -1);
}

int twin_register(struct twin *twin)
{
	struct twin_node *node = &twin->node;
	struct faux_device *parent;
	int ret;

	parent = faux_device_create(twin->header.name, NULL, NULL);
	if (!parent)
		return -ENODEV;

	mutex_init(&node->queue_lock);
	node->media.dev = &parent->dev;
	node->media.ops = &media_ops;
	strscpy(node->media.model, "Twin");
	media_device_init(&node->media);

	strscpy(node->v4l2.name, twin->header.name);
	node->v4l2.mdev = twin->header.subdevice ? NULL : &node->media;
	node->v4l2.release = release;
	ret = v4l2_device_register(&parent->dev, &node->v4l2);
	if (ret) {
		faux_device_destroy(parent);
		return ret;
	}
	kref_get(&twin->ref);
	node->parent = parent;

	if (twin->header.subdevice)
		ret = twin_register_subdevice(twin);
	else
		ret = register_video(twin) ?: media_device_register(&node->media);
	if (ret)
		twin_unregister(twin);
	return ret;
}

void twin_unregister(struct twin *twin)
{
	struct twin_node *node = &twin->node;

	if (!node->parent)
		return;
	v4l2_device_unregister_subdev(&node->subdevice);
	vb2_video_unregister_device(&node->video);
	media_device_unregister(&node->media);
	v4l2_device_disconnect(&node->v4l2);
	faux_device_destroy(node->parent);
	node->parent = NULL;
	v4l2_device_put(&node->v4l2);
}
