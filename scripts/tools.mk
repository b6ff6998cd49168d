# SPDX-License-Identifier: GPL-2.0
# What the build leaves beside the modules for other tools. Included by the top Kbuild file.

always-y += driver.mk with-kernel-flags

$(obj)/driver.mk: $(src)/scripts/driver.mk
	$(call cmd,copy)

# `sh with-kernel-flags TOOL ARGUMENT...` runs rustc or rustdoc as Kbuild does for a module.
kernel-flags-command = \
	$(filter-out --emit=% --remap-path-scope=%,$(subst --out-dir $(dir $@),,$(rust_common_cmd)))
filechk_with_kernel_flags = \
	echo 'tool=$$1; shift'; \
	echo 'export V4L2_BINDINGS_RS=$(V4L2_BINDINGS_RS) V4L2_UAPI_RS=$(V4L2_UAPI_RS)'; \
	echo '$(call escsq,$(kernel-flags-command)) "$$@"'

$(obj)/with-kernel-flags: private RUSTC_OR_CLIPPY = RUSTC_BOOTSTRAP=1 "$$tool"
$(obj)/with-kernel-flags: private part-of-module = y
RUSTFLAGS_REMOVE_with-kernel-flags.o = $(rust_v4l2_ctrls_extern)
$(obj)/with-kernel-flags: FORCE
	$(call filechk,with_kernel_flags)
