# SPDX-License-Identifier: GPL-2.0
# The Makefile's targets for the kernel in KDIR, with the toolchain on PATH.

MO ?= build
PREFIX ?= /usr/local
INSTALL_MOD_PATH ?= $(DESTDIR)
CARGO ?= cargo
RUSTDOC ?= rustdoc

# Not every shell expands the tilde in KDIR=~/linux; make's wildcard does.
kernel := $(abspath $(or $(wildcard $(KDIR)),$(KDIR)))
output := $(abspath $(MO))

# A kernel built with LLVM=1 needs the same for its modules.
ifneq ($(shell grep -s '^CONFIG_LD_IS_LLD=y' $(kernel)/include/config/auto.conf),)
export LLVM ?= 1
endif

kbuild = $(MAKE) --no-print-directory -C $(kernel) M=$(CURDIR)
release = $(shell sed -n 's/.*UTS_RELEASE "\(.*\)"/\1/p' $(kernel)/include/generated/utsrelease.h)
framework-dir = $(abspath $(INSTALL_MOD_PATH)/lib/modules/$(release)/rust-v4l2-ctrls)

# Kbuild leaves this out for a distribution's headers, which have no System.map.
depmod = $(if $(INSTALL_MOD_PATH),,PATH="$$PATH:/sbin" depmod $(release))

all: modules

check-kernel:
	@scripts/check-kernel $(call quote,$(kernel))

modules: check-kernel
	@scripts/kernel-crates $(kernel) $(output)
	+$(kbuild) MO=$(output) modules

v4l2-clone: check-kernel
	$(CARGO) build --release --locked --package v4l2-clone --target-dir $(output)/cargo

install: modules v4l2-clone
	+$(kbuild) MO=$(output) INSTALL_MOD_PATH=$(abspath $(INSTALL_MOD_PATH)) modules_install
	install -D -m 644 -t $(framework-dir) \
		$(addprefix $(output)/,driver.mk librust_v4l2_ctrls.rmeta Module.symvers)
	rm -rf $(framework-dir)/kernel-crates
	test ! -e $(output)/kernel-crates || cp -RL $(output)/kernel-crates $(framework-dir)
	$(if $(wildcard $(kernel)/System.map),,$(depmod))
	install -D -m 755 -t $(DESTDIR)$(PREFIX)/bin $(output)/cargo/release/v4l2-clone

# In a directory of their own, where building no module does not empty the list of modules.
generated-sources: check-kernel
	@scripts/kernel-crates $(kernel) $(output)/sources
	+@$(kbuild) -s MO=$(output)/sources modules \
		GENERATE='sys/bindings_generated.rs sys/uapi_generated.rs with-kernel-flags'

doc: generated-sources
	@sh $(output)/sources/with-kernel-flags $(RUSTDOC) -Dwarnings --out-dir build/doc rust_v4l2_ctrls.rs
	@echo "The API reference is in $(CURDIR)/build/doc/rust_v4l2_ctrls/index.html"

rust-analyzer: generated-sources
	@test ! -e $(output)/sources/kernel-crates || \
		{ echo "rust-analyzer needs the kernel's source; leave out KDIR, or name a build directory" >&2; false; }
	+@$(kbuild) -s MO=$(output)/sources rust-analyzer
	@scripts/rust-project $(output)/sources $(TREE) >rust-project.json
	@echo "Wrote $(CURDIR)/rust-project.json"

.PHONY: check-kernel v4l2-clone install generated-sources
