// SPDX-License-Identifier: GPL-2.0
/*
 * An I2C or auxiliary device for test_hardware to bind to. It is C because the kernel crate cannot
 * make an I2C adapter.
 */

#include <linux/auxiliary_bus.h>
#include <linux/i2c.h>
#include <linux/module.h>
#include <linux/platform_device.h>

static char *bus = "i2c";
module_param(bus, charp, 0);
MODULE_PARM_DESC(bus, "i2c or auxiliary");

static struct platform_device *parent;
static struct auxiliary_device *function;

static int transfer(struct i2c_adapter *adapter, struct i2c_msg *messages, int count)
{
	return -ENXIO;
}

static u32 functionality(struct i2c_adapter *adapter)
{
	return I2C_FUNC_I2C;
}

static const struct i2c_algorithm algorithm = { .xfer = transfer, .functionality = functionality };

static struct i2c_adapter adapter = {
	.owner = THIS_MODULE,
	.algo = &algorithm,
	.name = KBUILD_MODNAME,
	.nr = 77,
};

static int __init add_i2c_device(void)
{
	struct i2c_board_info info = { I2C_BOARD_INFO("test_hardware", 0x10) };
	int error = i2c_add_numbered_adapter(&adapter);

	if (error)
		return error;
	error = PTR_ERR_OR_ZERO(i2c_new_client_device(&adapter, &info));
	if (error)
		i2c_del_adapter(&adapter);
	return error;
}

static struct platform_driver parent_driver = { .driver.name = KBUILD_MODNAME };

static int __init probe_parent(struct platform_device *device)
{
	return 0;
}

static void remove_parent(void)
{
	platform_device_unregister(parent);
	platform_driver_unregister(&parent_driver);
}

static int __init add_auxiliary_device(void)
{
	parent = platform_create_bundle(&parent_driver, probe_parent, NULL, 0, NULL, 0);
	if (IS_ERR(parent))
		return PTR_ERR(parent);
	function = auxiliary_device_create(&parent->dev, KBUILD_MODNAME, "card", NULL, 0);
	if (function)
		return 0;
	remove_parent();
	return -ENODEV;
}

static int __init test_bus_init(void)
{
	if (!strcmp(bus, "i2c"))
		return add_i2c_device();
	return strcmp(bus, "auxiliary") ? -EINVAL : add_auxiliary_device();
}
module_init(test_bus_init);

static void __exit test_bus_exit(void)
{
	if (parent) {
		auxiliary_device_destroy(function);
		remove_parent();
	} else {
		i2c_del_adapter(&adapter);
	}
}
module_exit(test_bus_exit);

MODULE_AUTHOR("rust-v4l2-ctrls contributors");
MODULE_DESCRIPTION("An I2C or auxiliary device, for tests");
MODULE_LICENSE("GPL");
