# SPDX-License-Identifier: GPL-2.0
# Include this in a Kbuild file, and its Rust modules can use the crate `rust_v4l2_ctrls`.
# The build and `make install` put it beside the crate's metadata and Module.symvers.

ifndef rust_v4l2_ctrls_dir
rust_v4l2_ctrls_dir := $(abspath $(dir $(lastword $(MAKEFILE_LIST))))
KBUILD_EXTRA_SYMBOLS += $(rust_v4l2_ctrls_dir)/Module.symvers
endif

rust_v4l2_ctrls_extern := --extern=rust_v4l2_ctrls=$(rust_v4l2_ctrls_dir)/librust_v4l2_ctrls.rmeta
rustflags-y += $(rust_v4l2_ctrls_extern)

# For headers that lack the metadata of the kernel's own crates, the build leaves that here too.
kernel_crates := $(realpath $(rust_v4l2_ctrls_dir)/kernel-crates)
ifdef kernel_crates
rustflags-y += -L $(kernel_crates)
RUSTC_OR_CLIPPY := OBJTREE=$(kernel_crates) $(RUSTC_OR_CLIPPY)
KBUILD_RUSTFLAGS := $(patsubst --target=%/target.json,--target=$(kernel_crates)/target.json,$(KBUILD_RUSTFLAGS))
endif

# An ignored error does not compile.
rustflags-y += -Dunused_must_use
