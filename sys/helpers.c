// SPDX-License-Identifier: GPL-2.0
/*
 * Wrappers of inline kernel functions, which Rust cannot call. Each appears in `sys::bindings`
 * without its prefix.
 */

#include "bindings.h"

bool rust_helper_in_compat_syscall(void)
{
	return in_compat_syscall();
}

void rust_helper_media_request_get(struct media_request *req)
{
	media_request_get(req);
}

int rust_helper_media_request_lock_for_access(struct media_request *req)
{
	return media_request_lock_for_access(req);
}

int rust_helper_media_request_lock_for_update(struct media_request *req)
{
	return media_request_lock_for_update(req);
}

void rust_helper_media_request_unlock_for_access(struct media_request *req)
{
	media_request_unlock_for_access(req);
}

void rust_helper_media_request_unlock_for_update(struct media_request *req)
{
	media_request_unlock_for_update(req);
}

void rust_helper_media_set_bus_info(char *bus_info, size_t size, struct device *dev)
{
	media_set_bus_info(bus_info, size, dev);
}

/* media_devnode_remove() would leave the graph's list without its lock, and free the interface. */
void rust_helper_media_devnode_unlink(struct media_intf_devnode *devnode)
{
	struct media_gobj *object = &devnode->intf.graph_obj;
	struct media_device *mdev = object->mdev;

	guard(mutex)(&mdev->graph_mutex);
	__media_remove_intf_links(&devnode->intf);
	list_del(&object->list);
	object->mdev = NULL;
	mdev->topology_version++;
}

bool rust_helper_module_is_initialising(struct module *module)
{
	return module && READ_ONCE(module->state) == MODULE_STATE_COMING;
}

/* These three are inline when modules cannot be unloaded. */
bool rust_helper_try_module_get(struct module *module)
{
	return try_module_get(module);
}

void rust_helper___module_get(struct module *module)
{
	__module_get(module);
}

void rust_helper_module_put(struct module *module)
{
	module_put(module);
}

/* A macro under lockdep. */
int rust_helper_mutex_lock_interruptible(struct mutex *lock)
{
	return mutex_lock_interruptible(lock);
}

int rust_helper_mutex_lock_killable(struct mutex *lock)
{
	return mutex_lock_killable(lock);
}

void rust_helper_warn_broken_invariant(void)
{
	WARN_ONCE(1, "rust_v4l2_ctrls: an invariant is broken\n");
}

/* Inline on a real-time kernel. */
bool rust_helper_mutex_is_locked(struct mutex *lock)
{
	return mutex_is_locked(lock);
}

/* The low bits of the owner are flags, which the alignment of a task leaves room for. */
bool rust_helper_mutex_is_held_by_current(struct mutex *lock)
{
#ifdef CONFIG_PREEMPT_RT
	unsigned long owner = (unsigned long)READ_ONCE(lock->rtmutex.owner);
#else
	unsigned long owner = atomic_long_read(&lock->owner);
#endif

	return ALIGN_DOWN(owner, 8) == (unsigned long)current;
}

bool rust_helper_poll_wants_input(struct poll_table_struct *table)
{
	return poll_requested_events(table) & (EPOLLIN | EPOLLRDNORM);
}

bool rust_helper_poll_wants_output(struct poll_table_struct *table)
{
	return poll_requested_events(table) & (EPOLLOUT | EPOLLWRNORM);
}

#define CHARGED_AND_ZERO (GFP_KERNEL_ACCOUNT | __GFP_ZERO | __GFP_NOWARN)

void *rust_helper_vzalloc_charged(size_t size)
{
	return __vmalloc(size, CHARGED_AND_ZERO);
}

void *rust_helper_alloc_charged_dma_pages(struct device *dev, size_t size)
{
	gfp_t zone = 0;

	if (dma_addressing_limited(dev)) {
		bool is_narrow = min_not_zero(dma_get_mask(dev), dev->bus_dma_limit) < DMA_BIT_MASK(32);

		zone = is_narrow && IS_ENABLED(CONFIG_ZONE_DMA) ? GFP_DMA : GFP_DMA32;
	}
	return alloc_pages_exact(size, CHARGED_AND_ZERO | zone);
}

struct page *rust_helper_page_at(void *address)
{
	return is_vmalloc_addr(address) ? vmalloc_to_page(address) : virt_to_page(address);
}

/* An imported plane may be one segment, and PCI's default limit is 64 KiB. */
void rust_helper_dma_allow_long_segments(struct device *dev)
{
	if (dev->dma_parms)
		dma_set_max_seg_size(dev, UINT_MAX);
}

int rust_helper_dma_map_capture(struct device *dev, void *memory, size_t size, dma_addr_t *address)
{
	*address = dma_map_single(dev, memory, size, DMA_BIDIRECTIONAL);
	return dma_mapping_error(dev, *address);
}

void rust_helper_dma_unmap_capture(struct device *dev, dma_addr_t address, size_t size)
{
	dma_unmap_single_attrs(dev, address, size, DMA_BIDIRECTIONAL, DMA_ATTR_SKIP_CPU_SYNC);
}

void rust_helper_dma_sync_capture(struct device *dev, dma_addr_t address, size_t size, bool to_device)
{
	if (to_device)
		dma_sync_single_for_device(dev, address, size, DMA_BIDIRECTIONAL);
	else
		dma_sync_single_for_cpu(dev, address, size, DMA_BIDIRECTIONAL);
}

int rust_helper_sg_table_of_pages(struct device *dev, struct sg_table *table, struct page **pages,
				  unsigned int count)
{
	return sg_alloc_table_from_pages_segment(table, pages, count, 0, (size_t)count << PAGE_SHIFT,
						 dma_get_max_seg_size(dev), GFP_KERNEL);
}

/* Under the lock, because the count dips while one event replaces another. */
bool rust_helper_v4l2_event_available(struct v4l2_fh *fh)
{
	guard(spinlock_irqsave)(&fh->vdev->fh_lock);
	return v4l2_event_pending(fh);
}

int rust_helper_v4l2_event_wait(struct v4l2_fh *fh)
{
	return wait_event_interruptible(fh->wait, fh->navailable || !video_is_registered(fh->vdev));
}

bool rust_helper_vb2_is_busy(struct vb2_queue *q)
{
	return vb2_is_busy(q);
}

struct vb2_buffer *rust_helper_vb2_get_buffer(struct vb2_queue *q, unsigned int index)
{
	return vb2_get_buffer(q, index);
}

unsigned int rust_helper_vb2_get_num_buffers(struct vb2_queue *q)
{
	return vb2_get_num_buffers(q);
}

/* These two reach a bit field, for which Rust would have to borrow the whole buffer. */
void rust_helper_vb2_set_copied_timestamp(struct vb2_buffer *buffer, u64 timestamp)
{
	buffer->timestamp = timestamp;
	buffer->copied_timestamp = 1;
}

bool rust_helper_vb2_has_copied_timestamp(struct vb2_buffer *buffer)
{
	return buffer->copied_timestamp;
}

bool rust_helper_vb2_start_streaming_called(struct vb2_queue *q)
{
	return vb2_start_streaming_called(q);
}

int rust_helper_vb2_wait_for_filled(struct vb2_queue *q)
{
	return wait_event_interruptible(q->done_wq, !list_empty(&q->done_list) || !q->streaming);
}

bool rust_helper_video_is_registered(struct video_device *vdev)
{
	return video_is_registered(vdev);
}

int rust_helper_get_user_u32(u32 *to, const u32 __user *from)
{
	return get_user(*to, from);
}

int rust_helper_get_user_u64(u64 *to, const u64 __user *from)
{
	return get_user(*to, from);
}

int rust_helper_put_user_u64(u64 value, u64 __user *to)
{
	return put_user(value, to);
}

/* One access to user space for the few fields in use costs less than a copy of the struct. */
int rust_helper_get_user_ext_controls(struct v4l2_ext_controls *to,
				      const struct v4l2_ext_controls __user *from)
{
	scoped_user_read_access(from, fault) {
		unsafe_get_user(to->which, &from->which, fault);
		unsafe_get_user(to->count, &from->count, fault);
		unsafe_get_user(to->error_idx, &from->error_idx, fault);
		unsafe_get_user(to->request_fd, &from->request_fd, fault);
		unsafe_get_user(to->controls, &from->controls, fault);
	}
	return 0;
fault:
	return -EFAULT;
}

/* Copies one byte to each page, and the last byte, and so faults where a whole copy would. */
int rust_helper_put_user_each_page(u8 __user *to, const u8 *from, size_t size)
{
	if (!size)
		return 0;
	scoped_user_write_access_size(to, size, fault) {
		for (size_t i = 0; i < size; i += PAGE_SIZE)
			unsafe_put_user(from[i], to + i, fault);
		unsafe_put_user(from[size - 1], to + size - 1, fault);
	}
	return 0;
fault:
	return -EFAULT;
}

/* These fields come first in the 32-bit layout too. */
int rust_helper_put_user_ext_controls(struct v4l2_ext_controls __user *to, u32 which, u32 count,
				      u32 error_idx)
{
	scoped_user_write_access_size(to, offsetofend(struct v4l2_ext_controls, error_idx), fault) {
		unsafe_put_user(which, &to->which, fault);
		unsafe_put_user(count, &to->count, fault);
		unsafe_put_user(error_idx, &to->error_idx, fault);
	}
	return 0;
fault:
	return -EFAULT;
}
