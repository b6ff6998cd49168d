// SPDX-License-Identifier: GPL-2.0
/*
 * A board with a camera: an I2C bus with a sensor and a lens on it, the bridge that receives the
 * sensor's pictures, and the firmware that describes them. It works with a sensor driver in any
 * language.
 */

#include <linux/module.h>
#include <linux/property.h>
#include <media/v4l2-fwnode.h>

#include "board.h"

static bool lens;
module_param(lens, bool, 0);
MODULE_PARM_DESC(lens, "Fit a lens motor, for whose driver the bridge then waits");

static unsigned int lanes = 2;
module_param(lanes, uint, 0);
MODULE_PARM_DESC(lanes, "The number of CSI-2 data lanes, from 1 to 4");

static const u32 lane_order[] = { 1, 2, 3, 4 };
static const u64 link_frequencies[] = { 48000000, 96000000 };

enum {
	LENS, SENSOR, SENSOR_PORT, SENSOR_ENDPOINT, BRIDGE, BRIDGE_PORT, BRIDGE_ENDPOINT, NODES
};

static struct software_node nodes[NODES];
static const struct software_node *group[NODES + 1];

static const struct software_node_ref_args to_lens = SOFTWARE_NODE_REFERENCE(&nodes[LENS]);
static const struct software_node_ref_args to_sensor[] = {
	SOFTWARE_NODE_REFERENCE(&nodes[SENSOR_ENDPOINT])
};
static const struct software_node_ref_args to_bridge[] = {
	SOFTWARE_NODE_REFERENCE(&nodes[BRIDGE_ENDPOINT])
};

/* describe() fills the first of the empty entries. */
static struct property_entry sensor_properties[4] = {
	PROPERTY_ENTRY_U32("orientation", V4L2_FWNODE_ORIENTATION_BACK),
	PROPERTY_ENTRY_U32("rotation", 0),
};
static struct property_entry sensor_endpoint_properties[5] = {
	PROPERTY_ENTRY_U32("bus-type", V4L2_FWNODE_BUS_TYPE_CSI2_DPHY),
	PROPERTY_ENTRY_U64_ARRAY("link-frequencies", link_frequencies),
	PROPERTY_ENTRY_REF_ARRAY("remote-endpoint", to_bridge),
};
static const struct property_entry bridge_endpoint_properties[] = {
	PROPERTY_ENTRY_REF_ARRAY("remote-endpoint", to_sensor),
	{}
};

static struct i2c_adapter adapter = {
	.owner = THIS_MODULE,
	.name = "camera_board",
	.algo = &chips_algorithm,
};
static struct platform_device *bus_controller, *bridge;
static struct dentry *directory;

static void __init describe(void)
{
	if (lens)
		sensor_properties[2] = PROPERTY_ENTRY_REF_ARRAY_LEN("lens-focus", &to_lens, 1);
	sensor_endpoint_properties[3] = PROPERTY_ENTRY_U32_ARRAY_LEN("data-lanes", lane_order, lanes);

	nodes[LENS] = SOFTWARE_NODE("camera-lens", NULL, NULL);
	nodes[SENSOR] = SOFTWARE_NODE("camera-sensor", sensor_properties, NULL);
	nodes[SENSOR_PORT] = SOFTWARE_NODE("port@0", NULL, &nodes[SENSOR]);
	nodes[SENSOR_ENDPOINT] = SOFTWARE_NODE("endpoint@0", sensor_endpoint_properties,
					       &nodes[SENSOR_PORT]);
	nodes[BRIDGE] = SOFTWARE_NODE("camera-bridge", NULL, NULL);
	nodes[BRIDGE_PORT] = SOFTWARE_NODE("port@0", NULL, &nodes[BRIDGE]);
	nodes[BRIDGE_ENDPOINT] = SOFTWARE_NODE("endpoint@0", bridge_endpoint_properties,
					       &nodes[BRIDGE_PORT]);
	for (int i = 0; i < NODES; i++)
		group[i] = &nodes[i];
}

/* Deleting the adapter removes the chip. */
static int __init add_chip(const char *type, u16 address, const struct software_node *node)
{
	struct i2c_board_info info = {
		.addr = address,
		/* As `fwnode`, it would lose one reference too many when the chip goes. */
		.swnode = node,
	};

	strscpy(info.type, type);
	return PTR_ERR_OR_ZERO(i2c_new_client_device(&adapter, &info));
}

static int __init camera_board_init(void)
{
	struct platform_device_info bridge_info = {
		.name = bridge_driver.driver.name,
		.id = PLATFORM_DEVID_NONE,
	};
	int ret;

	if (lanes < 1 || lanes > ARRAY_SIZE(lane_order))
		return -EINVAL;
	describe();
	ret = software_node_register_node_group(group);
	if (ret)
		return ret;

	/* libcamera takes a sensor without ACPI or a device tree only below a platform device. */
	bus_controller = platform_device_register_simple("camera_board_i2c", PLATFORM_DEVID_NONE,
							 NULL, 0);
	ret = PTR_ERR_OR_ZERO(bus_controller);
	if (ret)
		goto remove_nodes;
	adapter.dev.parent = &bus_controller->dev;
	ret = i2c_add_adapter(&adapter);
	if (ret)
		goto remove_controller;
	ret = add_chip("vsensor", SENSOR_ADDRESS, &nodes[SENSOR]) ?:
	      add_chip("veeprom", EEPROM_ADDRESS, NULL);
	if (!ret && lens)
		ret = add_chip("vlens", LENS_ADDRESS, &nodes[LENS]);
	if (!ret)
		ret = platform_driver_register(&bridge_driver);
	if (ret)
		goto remove_adapter;

	bridge_info.fwnode = software_node_fwnode(&nodes[BRIDGE]);
	bridge = platform_device_register_full(&bridge_info);
	ret = PTR_ERR_OR_ZERO(bridge);
	if (ret)
		goto remove_driver;

	directory = debugfs_create_dir("camera_board", NULL);
	chips_show(directory);
	bridge_show(directory);
	return 0;

remove_driver:
	platform_driver_unregister(&bridge_driver);
remove_adapter:
	i2c_del_adapter(&adapter);
remove_controller:
	platform_device_unregister(bus_controller);
remove_nodes:
	software_node_unregister_node_group(group);
	return ret;
}
module_init(camera_board_init);

static void __exit camera_board_exit(void)
{
	debugfs_remove(directory);
	platform_device_unregister(bridge);
	platform_driver_unregister(&bridge_driver);
	i2c_del_adapter(&adapter);
	platform_device_unregister(bus_controller);
	software_node_unregister_node_group(group);
}
module_exit(camera_board_exit);

MODULE_AUTHOR("rust-v4l2-ctrls contributors");
MODULE_DESCRIPTION("Test only: an emulated camera sensor, lens and bridge");
MODULE_LICENSE("GPL");
