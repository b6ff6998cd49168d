# SPDX-License-Identifier: GPL-2.0

# One line a driver: the path of its crate root, with .o for .rs.
drivers :=
drivers += drivers/vcam/rust_vcam.o
drivers += drivers/vctrls/rust_vctrls.o
drivers += drivers/vclone/rust_vclone.o
drivers += drivers/edu/rust_edu.o
drivers += drivers/vsensor/rust_vsensor.o
drivers += drivers/vdec/rust_vdec.o

# The options that a driver needs beyond those of scripts/check-kernel. With =y, it is not enough
# for one to be a module.
needs-rust_vclone := CONFIGFS_FS
needs-rust_edu := PCI VIDEOBUF2_DMA_CONTIG
needs-rust_vsensor := I2C=y VIDEO_V4L2_SUBDEV_API V4L2_FWNODE

# TEST_MODULES=y adds the modules that only the tests load.
ifeq ($(TEST_MODULES),y)
include $(src)/tests/Kbuild
endif

# MODULES="rust_vcam ..." builds only these, and the framework.
ifdef MODULES
drivers := $(filter $(MODULES:%=\%/%.o),$(drivers))
endif

module-name = $(basename $(notdir $(1)))
has-option = $(filter y $(if $(filter %=y,$(1)),,m),$(CONFIG_$(subst =y,,$(1))))
lacking = $(strip $(foreach option,$(needs-$(module-name)),$(if $(call has-option,$(option)),,CONFIG_$(option))))
# Kbuild reads this file more than once, and sets need-modorder only for the compilation.
leave-out = $(if $(need-modorder),$(info Leaving out $(module-name): the kernel lacks $(lacking)))
drivers := $(foreach driver,$(drivers),$(if $(call lacking,$(driver)),$(call leave-out,$(driver)),$(driver)))

obj-m := rust_v4l2_ctrls.o $(drivers)

include $(src)/sys/Kbuild

rust_v4l2_ctrls-y := framework.o sys/helpers.o sys/exports.o

# A composite module cannot share its name with one of its objects, so the crate gets a rule.
$(obj)/framework.o: private modname := rust_v4l2_ctrls
$(obj)/framework.o: $(src)/rust_v4l2_ctrls.rs $(generated-bindings) FORCE
	+$(call if_changed_rule,rustc_o_rs)

RUSTFLAGS_framework.o := --emit=metadata=$(obj)/librust_v4l2_ctrls.rmeta
RUSTFLAGS_REMOVE_framework.o = $(rust_v4l2_ctrls_extern)

# The drivers here are built with the same include file as drivers elsewhere.
rust_v4l2_ctrls_dir := $(obj)
include $(src)/scripts/driver.mk
# Not order-only: make may have seen the crate's metadata before this run rewrites it.
rust-drivers := $(patsubst $(src)/%.rs,$(obj)/%.o,$(wildcard $(drivers:%.o=$(src)/%.rs)))
$(rust-drivers): $(obj)/framework.o

include $(src)/scripts/tools.mk

# GENERATE="..." makes these files and no module, for the tools that only read the sources.
ifdef GENERATE
obj-m :=
always-y := $(GENERATE)
endif
