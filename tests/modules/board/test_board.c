// SPDX-License-Identifier: GPL-2.0
/*
 * A platform device for a test driver to bind to, with the firmware properties that the module's
 * parameters give. It is C because the kernel crate can make neither.
 */

#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/property.h>

static char *device = "test_sensor";
module_param(device, charp, 0);
MODULE_PARM_DESC(device, "The name of the driver");

#define PROPERTY_PARAMETER(name)	\
	static int name = -1;		\
	module_param(name, int, 0);	\
	MODULE_PARM_DESC(name, "The firmware property, unless negative")

PROPERTY_PARAMETER(orientation);
PROPERTY_PARAMETER(rotation);
PROPERTY_PARAMETER(height);
PROPERTY_PARAMETER(lanes);

static struct platform_device *board;

static int __init test_board_init(void)
{
	struct property_entry properties[5] = {}, *next = properties;
	struct platform_device_info info = {
		.name = device,
		.id = PLATFORM_DEVID_NONE,
		.properties = properties,
	};

	if (orientation >= 0)
		*next++ = PROPERTY_ENTRY_U32("orientation", orientation);
	if (rotation >= 0)
		*next++ = PROPERTY_ENTRY_U32("rotation", rotation);
	if (height >= 0)
		*next++ = PROPERTY_ENTRY_U32("height", height);
	if (lanes >= 0)
		*next++ = PROPERTY_ENTRY_U32("lanes", lanes);

	board = platform_device_register_full(&info);
	return PTR_ERR_OR_ZERO(board);
}
module_init(test_board_init);

static void __exit test_board_exit(void)
{
	platform_device_unregister(board);
}
module_exit(test_board_exit);

MODULE_AUTHOR("rust-v4l2-ctrls contributors");
MODULE_DESCRIPTION("A platform device with firmware properties, for tests");
MODULE_LICENSE("GPL");
