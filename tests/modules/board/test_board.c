// SPDX-License-Identifier: GPL-2.0
/*
 * A platform device for a test driver to bind to, with the firmware properties that the module's
 * parameters give. It is C because the kernel crate can make neither.
 */

#include <linux/delay.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/pm_domain.h>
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

static bool unbind_in_suspend;
module_param(unbind_in_suspend, bool, 0);
MODULE_PARM_DESC(unbind_in_suspend, "Unbind the driver while tasks are frozen, and abort the suspend");

static bool abort_suspend;
module_param(abort_suspend, bool, 0);
MODULE_PARM_DESC(abort_suspend, "Abort a suspend once the devices that are newer than this module sleep");

static struct platform_device *board, *saboteur;

/* As the USB core does with a driver that cannot suspend. */
static int unbind_board(struct device *dev)
{
	if (!unbind_in_suspend)
		return 0;
	device_release_driver(&board->dev);
	return -ECANCELED;
}

/* Devices suspend from the newest to the oldest, so the guest's file system is spared. */
static int refuse_suspend(struct device *dev)
{
	msleep(300);
	return -ECANCELED;
}

static struct dev_pm_domain saboteur_domain = {
	.ops.prepare = unbind_board,
	.ops.suspend = refuse_suspend,
};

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

	if (unbind_in_suspend || abort_suspend) {
		saboteur = platform_device_register_simple("test_saboteur", PLATFORM_DEVID_NONE, NULL, 0);
		if (IS_ERR(saboteur))
			return PTR_ERR(saboteur);
		dev_pm_domain_set(&saboteur->dev, &saboteur_domain);
	}

	board = platform_device_register_full(&info);
	if (IS_ERR(board))
		platform_device_unregister(saboteur);
	return PTR_ERR_OR_ZERO(board);
}
module_init(test_board_init);

static void __exit test_board_exit(void)
{
	platform_device_unregister(saboteur);
	platform_device_unregister(board);
}
module_exit(test_board_exit);

MODULE_AUTHOR("rust-v4l2-ctrls contributors");
MODULE_DESCRIPTION("A platform device with firmware properties, for tests");
MODULE_LICENSE("GPL");
