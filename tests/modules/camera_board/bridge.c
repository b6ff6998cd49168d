// SPDX-License-Identifier: GPL-2.0
/*
 * The bridge: a media device with one capture node, for whichever sensor the firmware names. It
 * uses only the calls that real receivers use.
 *
 * The sensor's clock stands still while no buffer is queued, so a slow machine loses no frame.
 */

#include <linux/module.h>
#include <media/v4l2-async.h>
#include <media/v4l2-device.h>
#include <media/v4l2-ioctl.h>
#include <media/videobuf2-v4l2.h>
#include <media/videobuf2-vmalloc.h>

#include "board.h"

/* libcamera runs its generic pipeline and software ISP only on drivers whose name it knows. */
#define DRIVER_NAME "intel-ipu6"
#define CARD_NAME "Camera Board"

static bool read_only;
module_param(read_only, bool, 0);
MODULE_PARM_DESC(read_only, "Make the sub-devices' nodes read-only");

static const struct pixel_format {
	u32 fourcc, code, bits;
} formats[] = {
	{ V4L2_PIX_FMT_SRGGB10, MEDIA_BUS_FMT_SRGGB10_1X10, 10 },
	{ V4L2_PIX_FMT_SGRBG10, MEDIA_BUS_FMT_SGRBG10_1X10, 10 },
	{ V4L2_PIX_FMT_SGBRG10, MEDIA_BUS_FMT_SGBRG10_1X10, 10 },
	{ V4L2_PIX_FMT_SBGGR10, MEDIA_BUS_FMT_SBGGR10_1X10, 10 },
	{ V4L2_PIX_FMT_SRGGB8, MEDIA_BUS_FMT_SRGGB8_1X8, 8 },
	{ V4L2_PIX_FMT_SGRBG8, MEDIA_BUS_FMT_SGRBG8_1X8, 8 },
	{ V4L2_PIX_FMT_SGBRG8, MEDIA_BUS_FMT_SGBRG8_1X8, 8 },
	{ V4L2_PIX_FMT_SBGGR8, MEDIA_BUS_FMT_SBGGR8_1X8, 8 },
};

static const struct v4l2_frmsize_stepwise sizes = {
	.min_width = 16, .max_width = LARGEST_WIDTH, .step_width = 2,
	.min_height = 16, .max_height = LARGEST_HEIGHT, .step_height = 2,
};

struct buffer {
	struct vb2_v4l2_buffer vb;
	struct list_head entry;
};

struct bridge {
	struct media_device media;
	struct v4l2_device v4l2;
	struct v4l2_async_notifier notifier;
	struct video_device video;
	struct media_pad pad;

	struct mutex lock;		/* the queue's, and for the next four fields */
	struct vb2_queue queue;
	struct v4l2_pix_format format;
	struct media_pad *source;
	bool receiving;

	spinlock_t buffers_lock;
	struct list_head buffers;
	struct delayed_work frame;
	unsigned int sequence;
};

/* What the sensor said at the last start. */
static u64 link_frequency;
static u32 data_lanes;

void bridge_show(struct dentry *directory)
{
	debugfs_create_u64("link_frequency", 0400, directory, &link_frequency);
}

static const struct pixel_format *find_format(u32 fourcc)
{
	for (int i = 0; i < ARRAY_SIZE(formats); i++)
		if (formats[i].fourcc == fourcc)
			return &formats[i];
	return NULL;
}

static struct buffer *take_buffer(struct bridge *bridge)
{
	struct buffer *buffer;

	guard(spinlock)(&bridge->buffers_lock);
	buffer = list_first_entry_or_null(&bridge->buffers, struct buffer, entry);
	if (buffer)
		list_del(&buffer->entry);
	return buffer;
}

static void return_buffers(struct bridge *bridge, enum vb2_buffer_state state)
{
	struct buffer *buffer;

	while ((buffer = take_buffer(bridge)))
		vb2_buffer_done(&buffer->vb.vb2_buf, state);
}

static void await_frame(struct bridge *bridge)
{
	queue_delayed_work(system_freezable_wq, &bridge->frame,
			   max(usecs_to_jiffies(sensor_frame_us()), 1));
}

static void receive_frame(struct work_struct *work)
{
	struct bridge *bridge = container_of(work, struct bridge, frame.work);
	const struct v4l2_pix_format *format = &bridge->format;
	struct buffer *buffer = take_buffer(bridge);

	if (buffer) {
		struct vb2_buffer *vb = &buffer->vb.vb2_buf;
		int ret = sensor_send_frame(vb2_plane_vaddr(vb, 0), format->width, format->height,
					    find_format(format->pixelformat)->bits, data_lanes);

		vb->timestamp = ktime_get_ns();
		buffer->vb.sequence = bridge->sequence++;
		buffer->vb.field = V4L2_FIELD_NONE;
		vb2_buffer_done(vb, ret ? VB2_BUF_STATE_ERROR : VB2_BUF_STATE_DONE);
	}
	await_frame(bridge);
}

static int queue_setup(struct vb2_queue *queue, unsigned int *buffers, unsigned int *planes,
		       unsigned int plane_sizes[], struct device *alloc_devs[])
{
	struct bridge *bridge = vb2_get_drv_priv(queue);

	if (*planes)
		return plane_sizes[0] < bridge->format.sizeimage ? -EINVAL : 0;
	*planes = 1;
	plane_sizes[0] = bridge->format.sizeimage;
	return 0;
}

static int buf_prepare(struct vb2_buffer *vb)
{
	struct bridge *bridge = vb2_get_drv_priv(vb->vb2_queue);

	if (vb2_plane_size(vb, 0) < bridge->format.sizeimage || !vb2_plane_vaddr(vb, 0))
		return -EINVAL;
	vb2_set_plane_payload(vb, 0, bridge->format.sizeimage);
	return 0;
}

static void buf_queue(struct vb2_buffer *vb)
{
	struct bridge *bridge = vb2_get_drv_priv(vb->vb2_queue);

	guard(spinlock)(&bridge->buffers_lock);
	list_add_tail(&container_of(vb, struct buffer, vb.vb2_buf)->entry, &bridge->buffers);
}

static int start_sensor(struct bridge *bridge)
{
	struct v4l2_subdev *sensor = media_entity_to_v4l2_subdev(bridge->source->entity);
	struct v4l2_mbus_config config;
	s64 frequency = v4l2_get_link_freq(bridge->source, 0, 0);
	int ret;

	if (frequency < 0)
		return frequency;
	ret = v4l2_subdev_call(sensor, pad, get_mbus_config, bridge->source->index, &config);
	if (ret)
		return ret;
	if (config.type != V4L2_MBUS_CSI2_DPHY)
		return -EPROTO;
	link_frequency = frequency;
	data_lanes = config.bus.mipi_csi2.num_data_lanes;
	return v4l2_subdev_enable_streams(sensor, bridge->source->index, BIT(0));
}

static int start_streaming(struct vb2_queue *queue, unsigned int count)
{
	struct bridge *bridge = vb2_get_drv_priv(queue);
	int ret = bridge->source ? video_device_pipeline_alloc_start(&bridge->video) : -ENOLINK;

	if (!ret) {
		ret = start_sensor(bridge);
		if (ret)
			video_device_pipeline_stop(&bridge->video);
	}
	if (ret) {
		return_buffers(bridge, VB2_BUF_STATE_QUEUED);
		return ret;
	}
	bridge->receiving = true;
	bridge->sequence = 0;
	await_frame(bridge);
	return 0;
}

static void stop_receiving(struct bridge *bridge)
{
	cancel_delayed_work_sync(&bridge->frame);
	video_device_pipeline_stop(&bridge->video);
	bridge->receiving = false;
}

static void stop_streaming(struct vb2_queue *queue)
{
	struct bridge *bridge = vb2_get_drv_priv(queue);

	if (bridge->receiving) {
		stop_receiving(bridge);
		v4l2_subdev_disable_streams(media_entity_to_v4l2_subdev(bridge->source->entity),
					    bridge->source->index, BIT(0));
	}
	return_buffers(bridge, VB2_BUF_STATE_ERROR);
}

static const struct vb2_ops queue_ops = {
	.queue_setup = queue_setup,
	.buf_prepare = buf_prepare,
	.buf_queue = buf_queue,
	.start_streaming = start_streaming,
	.stop_streaming = stop_streaming,
};

static int querycap(struct file *file, void *priv, struct v4l2_capability *cap)
{
	strscpy(cap->driver, DRIVER_NAME);
	strscpy(cap->card, CARD_NAME);
	return 0;
}

static int enum_fmt(struct file *file, void *priv, struct v4l2_fmtdesc *description)
{
	unsigned int index = 0;

	for (int i = 0; i < ARRAY_SIZE(formats); i++) {
		if (description->mbus_code && description->mbus_code != formats[i].code)
			continue;
		if (index++ == description->index) {
			description->pixelformat = formats[i].fourcc;
			return 0;
		}
	}
	return -EINVAL;
}

static int enum_framesizes(struct file *file, void *priv, struct v4l2_frmsizeenum *size)
{
	if (size->index || !find_format(size->pixel_format))
		return -EINVAL;
	size->type = V4L2_FRMSIZE_TYPE_STEPWISE;
	size->stepwise = sizes;
	return 0;
}

static void fit_format(struct v4l2_pix_format *pix)
{
	const struct pixel_format *format = find_format(pix->pixelformat) ?: formats;
	u32 width = clamp(pix->width, sizes.min_width, sizes.max_width) & ~1;
	u32 height = clamp(pix->height, sizes.min_height, sizes.max_height) & ~1;

	*pix = (struct v4l2_pix_format) {
		.field = V4L2_FIELD_NONE,
		.colorspace = V4L2_COLORSPACE_RAW,
	};
	v4l2_fill_pixfmt(pix, format->fourcc, width, height);
}

static int try_fmt(struct file *file, void *priv, struct v4l2_format *format)
{
	fit_format(&format->fmt.pix);
	return 0;
}

static int s_fmt(struct file *file, void *priv, struct v4l2_format *format)
{
	struct bridge *bridge = video_drvdata(file);

	if (vb2_is_busy(&bridge->queue))
		return -EBUSY;
	fit_format(&format->fmt.pix);
	bridge->format = format->fmt.pix;
	return 0;
}

static int g_fmt(struct file *file, void *priv, struct v4l2_format *format)
{
	struct bridge *bridge = video_drvdata(file);

	format->fmt.pix = bridge->format;
	return 0;
}

static const struct v4l2_ioctl_ops ioctl_ops = {
	.vidioc_querycap = querycap,
	.vidioc_enum_fmt_vid_cap = enum_fmt,
	.vidioc_enum_framesizes = enum_framesizes,
	.vidioc_try_fmt_vid_cap = try_fmt,
	.vidioc_s_fmt_vid_cap = s_fmt,
	.vidioc_g_fmt_vid_cap = g_fmt,
	.vidioc_reqbufs = vb2_ioctl_reqbufs,
	.vidioc_create_bufs = vb2_ioctl_create_bufs,
	.vidioc_prepare_buf = vb2_ioctl_prepare_buf,
	.vidioc_querybuf = vb2_ioctl_querybuf,
	.vidioc_expbuf = vb2_ioctl_expbuf,
	.vidioc_qbuf = vb2_ioctl_qbuf,
	.vidioc_dqbuf = vb2_ioctl_dqbuf,
	.vidioc_streamon = vb2_ioctl_streamon,
	.vidioc_streamoff = vb2_ioctl_streamoff,
};

static const struct v4l2_file_operations file_ops = {
	.owner = THIS_MODULE,
	.open = v4l2_fh_open,
	.release = vb2_fop_release,
	.poll = vb2_fop_poll,
	.mmap = vb2_fop_mmap,
	.unlocked_ioctl = video_ioctl2,
};

static int link_validate(struct media_link *link)
{
	struct bridge *bridge = container_of(link->sink, struct bridge, pad);
	struct v4l2_subdev *sensor = media_entity_to_v4l2_subdev(link->source->entity);
	struct v4l2_subdev_format sent = {
		.which = V4L2_SUBDEV_FORMAT_ACTIVE,
		.pad = link->source->index,
	};
	int ret = v4l2_subdev_call(sensor, pad, get_fmt, NULL, &sent);

	if (ret)
		return ret;
	if (sent.format.code != find_format(bridge->format.pixelformat)->code ||
	    sent.format.width != bridge->format.width || sent.format.height != bridge->format.height)
		return -EPIPE;
	return 0;
}

static const struct media_entity_operations entity_ops = {
	.link_validate = link_validate,
};

static int sensor_bound(struct v4l2_async_notifier *notifier, struct v4l2_subdev *sensor,
			struct v4l2_async_connection *connection)
{
	struct bridge *bridge = container_of(notifier, struct bridge, notifier);
	int pad = media_entity_get_fwnode_pad(&sensor->entity, connection->match.fwnode,
					      MEDIA_PAD_FL_SOURCE);
	int ret;

	if (pad < 0)
		return pad;
	ret = media_create_pad_link(&sensor->entity, pad, &bridge->video.entity, 0,
				    MEDIA_LNK_FL_ENABLED | MEDIA_LNK_FL_IMMUTABLE);
	if (ret)
		return ret;
	guard(mutex)(&bridge->lock);
	bridge->source = &sensor->entity.pads[pad];
	return 0;
}

/* Like most bridges, this one does not stop a sensor that is leaving. */
static void sensor_unbound(struct v4l2_async_notifier *notifier, struct v4l2_subdev *sensor,
			   struct v4l2_async_connection *connection)
{
	struct bridge *bridge = container_of(notifier, struct bridge, notifier);

	guard(mutex)(&bridge->lock);
	if (bridge->receiving) {
		stop_receiving(bridge);
		vb2_queue_error(&bridge->queue);
	}
	bridge->source = NULL;
}

static int all_bound(struct v4l2_async_notifier *notifier)
{
	return __v4l2_device_register_subdev_nodes(notifier->v4l2_dev, read_only);
}

static const struct v4l2_async_notifier_operations notifier_ops = {
	.bound = sensor_bound,
	.unbind = sensor_unbound,
	.complete = all_bound,
};

static int register_video(struct bridge *bridge)
{
	struct video_device *video = &bridge->video;

	bridge->format.width = LARGEST_WIDTH;
	bridge->format.height = LARGEST_HEIGHT;
	fit_format(&bridge->format);

	bridge->queue.type = V4L2_BUF_TYPE_VIDEO_CAPTURE;
	bridge->queue.io_modes = VB2_MMAP | VB2_DMABUF;
	bridge->queue.timestamp_flags = V4L2_BUF_FLAG_TIMESTAMP_MONOTONIC;
	bridge->queue.buf_struct_size = sizeof(struct buffer);
	bridge->queue.ops = &queue_ops;
	bridge->queue.mem_ops = &vb2_vmalloc_memops;
	bridge->queue.lock = &bridge->lock;
	bridge->queue.drv_priv = bridge;

	strscpy(video->name, CARD_NAME);
	video->device_caps = V4L2_CAP_VIDEO_CAPTURE | V4L2_CAP_STREAMING | V4L2_CAP_IO_MC;
	video->fops = &file_ops;
	video->ioctl_ops = &ioctl_ops;
	video->release = video_device_release_empty;
	video->v4l2_dev = &bridge->v4l2;
	video->queue = &bridge->queue;
	video->lock = &bridge->lock;
	video->entity.ops = &entity_ops;
	video_set_drvdata(video, bridge);
	bridge->pad.flags = MEDIA_PAD_FL_SINK | MEDIA_PAD_FL_MUST_CONNECT;

	return vb2_queue_init(&bridge->queue) ?:
	       media_entity_pads_init(&video->entity, 1, &bridge->pad) ?:
	       video_register_device(video, VFL_TYPE_VIDEO, -1);
}

static int await_sensor(struct bridge *bridge, struct device *dev)
{
	struct fwnode_handle *endpoint __free(fwnode_handle) =
		fwnode_graph_get_next_endpoint(dev_fwnode(dev), NULL);

	if (!endpoint)
		return -ENOTCONN;
	return PTR_ERR_OR_ZERO(v4l2_async_nf_add_fwnode_remote(&bridge->notifier, endpoint,
							       struct v4l2_async_connection)) ?:
	       v4l2_async_nf_register(&bridge->notifier);
}

/* Called once the last node is closed, those of the sub-devices included. */
static void bridge_free(struct v4l2_device *v4l2)
{
	struct bridge *bridge = container_of(v4l2, struct bridge, v4l2);

	media_device_cleanup(&bridge->media);
	kfree(bridge);
}

static void bridge_remove(struct platform_device *pdev)
{
	struct bridge *bridge = container_of(platform_get_drvdata(pdev), struct bridge, v4l2);

	v4l2_async_nf_unregister(&bridge->notifier);
	v4l2_async_nf_cleanup(&bridge->notifier);
	vb2_video_unregister_device(&bridge->video);
	media_device_unregister(&bridge->media);
	v4l2_device_unregister(&bridge->v4l2);
	v4l2_device_put(&bridge->v4l2);
}

static int bridge_probe(struct platform_device *pdev)
{
	struct bridge *bridge = kzalloc_obj(*bridge);
	int ret;

	if (!bridge)
		return -ENOMEM;
	mutex_init(&bridge->lock);
	spin_lock_init(&bridge->buffers_lock);
	INIT_LIST_HEAD(&bridge->buffers);
	INIT_DELAYED_WORK(&bridge->frame, receive_frame);

	bridge->media.dev = &pdev->dev;
	strscpy(bridge->media.driver_name, DRIVER_NAME);
	strscpy(bridge->media.model, CARD_NAME);
	media_device_init(&bridge->media);
	bridge->v4l2.mdev = &bridge->media;
	bridge->v4l2.release = bridge_free;
	ret = v4l2_device_register(&pdev->dev, &bridge->v4l2);
	if (ret) {
		bridge_free(&bridge->v4l2);
		return ret;
	}
	v4l2_async_nf_init(&bridge->notifier, &bridge->v4l2);
	bridge->notifier.ops = &notifier_ops;

	ret = register_video(bridge) ?: await_sensor(bridge, &pdev->dev) ?:
	      media_device_register(&bridge->media);
	if (ret)
		bridge_remove(pdev);
	return ret;
}

struct platform_driver bridge_driver = {
	.driver.name = "camera_board",
	.probe = bridge_probe,
	.remove = bridge_remove,
};
