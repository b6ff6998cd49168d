# SPDX-License-Identifier: GPL-2.0

define HELP
With the development kernel, which the first command fetches and builds:
  make run                  boot the camera, run v4l2-compliance, save a frame
  make test                 the host, guest and compile-fail tests
  make test-kernels         build, boot and check on other kernels, and print a table
  make soak [SOAK=short]    long runs on the kernel with KASAN and lockdep
  make bench                the cost of each call, against the C framework
  make clone LISTING=FILE   a guest shell, with a clone of the listed camera
  make fuzz [TARGET=NAME] [SECONDS=60]
  make lint                 rustfmt, Clippy and ShellCheck
  make doc                  the API reference, in build/doc
  make rust-analyzer        rust-project.json, for editors
  make                      only build; scripts/vm then gives a guest shell

With your own kernel, or its headers, and toolchain, into build/ (or MO=DIR):
  make KDIR=DIR             the modules; doc and rust-analyzer take KDIR too
  make install [KDIR=DIR] [DESTDIR=DIR] [INSTALL_MOD_PATH=DIR] [PREFIX=/usr/local]
                            the modules, what other drivers need, and v4l2-clone

  KERNEL_SOURCE=PATH        with any of these: the kernel's source, as a tarball or tree

  make dist [ARCHIVE=FILE]  a source archive, with a dkms.conf
  make clean                remove what was built from this checkout
  make clean-cache          remove the toolchain and the development kernels too
endef

package := rust-v4l2-ctrls-$(shell sed -n 's/^PACKAGE_VERSION="\(.*\)"/\1/p' dkms.conf)

# $(call setting,NAME): a variable of scripts/lib/common.sh.
setting = $(or $(shell bash -c '. scripts/lib/common.sh && echo "$$$(1)"'),$(error no $(1)))
quote = '$(subst ','\'',$(1))'

ifneq ($(filter install,$(MAKECMDGOALS)),)
KDIR ?= /lib/modules/$(shell uname -r)/build
endif

ifdef KDIR
include scripts/own-kernel.mk
else
all:
	@scripts/build

modules:
	@scripts/build modules

doc rust-analyzer:
	@scripts/setup
	@scripts/toolchain make --no-print-directory $@ KDIR=$(call setting,cache)/kernel-release \
		MO=$(call setting,output)/tools TREE=$(call setting,tree)
endif

help:
	@: $(info $(HELP))

run:
	@scripts/demo

test:
	@scripts/test

test-kernels:
	@scripts/test bindings sources headers dkms stock kernels

soak:
	@scripts/test soak

bench:
	@scripts/bench

clone:
	$(if $(LISTING),,$(error usage: make clone LISTING=FILE))
	@scripts/clone $(call quote,$(LISTING))

fuzz:
	@scripts/fuzz $(or $(SECONDS),60) $(TARGET)

lint:
	@scripts/lint

dist:
	tar --create --gzip --file=$(or $(ARCHIVE),$(package).tar.gz) --transform='s,^,$(package)/,S' --sort=name \
		--owner=0 --group=0 --numeric-owner $(dist-files)

# An unpacked archive has no list of files, and nothing in it but those and what the build made.
dist-files = $(if $(wildcard .git),$$(git ls-files),--exclude=target \
	$(filter-out . .. build rust-project.json %.tar.gz,$(wildcard * .*)))

clean:
	rm -rf build rust-project.json $(call quote,$(call setting,output))

clean-cache: clean
	@scripts/setup remove

.PHONY: all modules doc rust-analyzer help run test test-kernels soak bench clone fuzz lint dist clean clean-cache
