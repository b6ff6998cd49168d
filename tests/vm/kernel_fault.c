// SPDX-License-Identifier: GPL-2.0
/* Misbehaves while it loads, to show that scripts/vm notices. */

#include <linux/completion.h>
#include <linux/module.h>
#include <linux/slab.h>
#include <linux/string.h>

static char *kind = "";
module_param(kind, charp, 0);
MODULE_PARM_DESC(kind, "warning, oops, hang, leak or use-after-free");

/* Not a constant, so that the compiler keeps the accesses through it. */
static int *volatile pointer;

static int __init kernel_fault_init(void)
{
	DECLARE_COMPLETION_ONSTACK(never);

	if (!strcmp(kind, "warning")) {
		WARN(1, "kernel_fault: asked to warn\n");
	} else if (!strcmp(kind, "oops")) {
		*pointer = 1;
	} else if (!strcmp(kind, "hang")) {
		wait_for_completion(&never);
	} else if (!strcmp(kind, "leak")) {
		/* Several, because a stale copy of a pointer can hide one from kmemleak. */
		for (int i = 0; i < 16; i++)
			pointer = kzalloc(sizeof(*pointer), GFP_KERNEL);
	} else if (!strcmp(kind, "use-after-free")) {
		pointer = kzalloc(sizeof(*pointer), GFP_KERNEL);
		kfree(pointer);
		return READ_ONCE(*pointer) ? -EIO : 0;
	} else {
		return -EINVAL;
	}
	return 0;
}
module_init(kernel_fault_init);

MODULE_AUTHOR("rust-v4l2-ctrls contributors");
MODULE_DESCRIPTION("Provokes kernel reports for the tests of scripts/vm");
MODULE_LICENSE("GPL");
