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

/* These two are inline when modules cannot be unloaded. */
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

void rust_helper_set_current_state(unsigned int state)
{
	set_current_state(state);
}

void rust_helper_set_freezable(void)
{
	set_freezable();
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
