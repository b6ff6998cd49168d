# SPDX-License-Identifier: GPL-2.0
#
#   make            build for the framework's development kernel
#   make test       boot that kernel, load the driver and run v4l2-compliance
#   make shell      boot it and load the driver; the node is /dev/video1
#   make KDIR=DIR   build for your own kernel, for which the framework is installed
#   make clean
#
# With KERNEL=debug, the first three use the kernel that has KASAN and lockdep.

# The checkout of rust-v4l2-ctrls.
FRAMEWORK ?= @FRAMEWORK@
KERNEL ?= release

ifdef KDIR

# Where the framework's `make install` left driver.mk, or its build directory.
RUST_V4L2_CTRLS ?= $(INSTALL_MOD_PATH)/lib/modules/$(release)/rust-v4l2-ctrls
release = $(shell sed -n 's/.*UTS_RELEASE "\(.*\)"/\1/p' $(KDIR)/include/generated/utsrelease.h)

modules:
	$(if $(wildcard $(RUST_V4L2_CTRLS)/driver.mk),,$(error the framework is not installed in $(RUST_V4L2_CTRLS)))
	$(MAKE) -C $(KDIR) M=$(CURDIR) MO=$(CURDIR)/build/own RUST_V4L2_CTRLS=$(RUST_V4L2_CTRLS) modules

else

vm = $(FRAMEWORK)/scripts/vm --no-build $(if $(filter debug,$(KERNEL)),--debug) --share $(CURDIR)
load = insmod build/$(KERNEL)/my_camera.ko

modules:
	$(FRAMEWORK)/scripts/build --$(KERNEL) driver $(CURDIR)

test: modules
	$(vm) -- sh -c '$(load) && /guest/compliant -d /dev/video1 -s && rmmod my_camera' </dev/null

shell: modules
	$(vm) --terminal -- sh -c '$(load) && exec bash'

endif

clean:
	rm -rf build

.PHONY: modules test shell clean
