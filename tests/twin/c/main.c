// SPDX-License-Identifier: GPL-2.0
/*
 * The C twin: builds any table of controls on the kernel's own framework, as the reference for
 * the differential test and the benchmark. For the test machine only: it trusts root's tables.
 */

#include <linux/compat.h>
#include <linux/miscdevice.h>
#include <linux/module.h>

#include "twin.h"

static void twin_free(struct kref *ref)
{
	struct twin *twin = container_of(ref, struct twin, ref);

	/* A request points at the media device without holding it. */
	if (atomic_read(&twin->node.media.num_requests)) {
		pr_err(TWIN_NAME ": %s is leaked: it has open requests\n", twin->header.name);
		__module_get(THIS_MODULE);
		return;
	}
	twin_free_handlers(twin);
	kvfree(twin->log);
	kvfree(twin->texts);
	kvfree(twin->data);
	kvfree(twin->table);
	kvfree(twin);
}

void twin_put(struct twin *twin)
{
	kref_put(&twin->ref, twin_free);
}

static int read_table(struct twin *twin, struct twin_header __user *user)
{
	struct twin_header *header = &twin->header;
	struct twin_control __user *controls = (void __user *)(user + 1);
	unsigned int texts;

	if (copy_from_user(header, user, sizeof(*header)))
		return -EFAULT;
	if (header->controls > TWIN_MAX_CONTROLS || header->data_size > TWIN_MAX_DATA ||
	    header->name[TWIN_TEXT - 1])
		return -EINVAL;

	texts = header->data_size / TWIN_TEXT;
	twin->table = kvzalloc_objs(*twin->table, header->controls);
	twin->data = kvzalloc(header->data_size + 1, GFP_KERNEL);
	twin->texts = kvzalloc_objs(*twin->texts, texts);
	twin->log = kvzalloc_objs(*twin->log, header->logging ? TWIN_MAX_RECORDS : 0);
	if (!twin->table || !twin->data || !twin->texts || !twin->log)
		return -ENOMEM;
	if (copy_from_user(twin->table, controls, header->controls * sizeof(*controls)) ||
	    copy_from_user(twin->data, controls + header->controls, header->data_size))
		return -EFAULT;

	for (unsigned int i = 0; i < texts; i++)
		twin->texts[i] = twin->data + i * TWIN_TEXT;
	return 0;
}

static int build(struct twin *twin, struct twin_header __user *user)
{
	int ret;

	if (twin->table)
		return -EBUSY;
	ret = read_table(twin, user) ?: twin_build(twin);
	if (!ret && twin->header.name[0])
		ret = twin_register(twin);
	return ret ?: put_user(twin->header.build_ns, &user->build_ns);
}

static int set_script(struct twin *twin, const void __user *user)
{
	struct twin_script *script __free(kfree) = memdup_user(user, sizeof(*script));

	if (IS_ERR(script))
		return PTR_ERR(script);
	if (script->count > TWIN_MAX_RULES)
		return -EINVAL;
	for (int part = 0; part < TWIN_PARTS; part++) {
		guard(mutex)(twin->parts[part].handler.lock);
		twin->parts[part].script = *script;
	}
	return 0;
}

static int perform(struct twin *twin, const void __user *user)
{
	struct twin_op op;

	return copy_from_user(&op, user, sizeof(op)) ? -EFAULT : twin_perform(twin, &op);
}

static int take_log(struct twin *twin, void __user *user)
{
	unsigned int count;

	guard(mutex)(&twin->log_lock);
	count = twin->logged;
	twin->logged = 0;
	if (count > TWIN_MAX_RECORDS)
		return -EOVERFLOW;
	return copy_to_user(user, twin->log, count * sizeof(*twin->log)) ? -EFAULT : count;
}

static int next_standard(void __user *user)
{
	struct twin_standard standard;
	int ret;

	if (copy_from_user(&standard, user, sizeof(standard)))
		return -EFAULT;
	ret = twin_next_standard(&standard);
	return ret ?: copy_to_user(user, &standard, sizeof(standard)) ? -EFAULT : 0;
}

static long twin_ioctl(struct file *file, unsigned int cmd, unsigned long arg)
{
	struct twin *twin = file->private_data;
	void __user *user = (void __user *)arg;

	guard(mutex)(&twin->lock);
	switch (cmd) {
	case TWIN_BUILD:
		return build(twin, user);
	case TWIN_SCRIPT:
		return twin->built ? set_script(twin, user) : -ENODEV;
	case TWIN_PERFORM:
		return twin->built ? perform(twin, user) : -ENODEV;
	case TWIN_TAKE_LOG:
		return twin->built ? take_log(twin, user) : -ENODEV;
	case TWIN_NEXT_STANDARD:
		return next_standard(user);
	case TWIN_REMOVE:
		twin_unregister(twin);
		return 0;
	default:
		return -ENOTTY;
	}
}

static int twin_open(struct inode *inode, struct file *file)
{
	struct twin *twin = kvzalloc_obj(*twin);

	if (!twin)
		return -ENOMEM;
	kref_init(&twin->ref);
	mutex_init(&twin->lock);
	mutex_init(&twin->log_lock);
	file->private_data = twin;
	return 0;
}

static int twin_release(struct inode *inode, struct file *file)
{
	twin_unregister(file->private_data);
	twin_put(file->private_data);
	return 0;
}

static const struct file_operations twin_file_ops = {
	.owner = THIS_MODULE,
	.open = twin_open,
	.release = twin_release,
	.unlocked_ioctl = twin_ioctl,
	.compat_ioctl = compat_ptr_ioctl,
};

static struct miscdevice twin_device = {
	.minor = MISC_DYNAMIC_MINOR,
	.name = TWIN_NAME,
	.fops = &twin_file_ops,
};
module_misc_device(twin_device);

MODULE_AUTHOR("rust-v4l2-ctrls contributors");
MODULE_DESCRIPTION("Test only: any table of controls on the C control framework");
MODULE_LICENSE("GPL");
