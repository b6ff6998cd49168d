// SPDX-License-Identifier: GPL-2.0
/*
 * Wrappers of inline kernel functions, which Rust cannot call. Each appears in `v4l2::bindings`
 * without its prefix.
 */

#include "bindings.h"

bool rust_helper_in_compat_syscall(void)
{
	return in_compat_syscall();
}
