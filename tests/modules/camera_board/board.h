/* SPDX-License-Identifier: GPL-2.0 */
#ifndef CAMERA_BOARD_H
#define CAMERA_BOARD_H

#include <linux/debugfs.h>
#include <linux/i2c.h>
#include <linux/platform_device.h>

#define SENSOR_ADDRESS	0x10
#define EEPROM_ADDRESS	0x50
#define LENS_ADDRESS	0x0c

#define LARGEST_WIDTH	640
#define LARGEST_HEIGHT	480

/* chips.c */
extern const struct i2c_algorithm chips_algorithm;
void chips_show(struct dentry *directory);
unsigned int sensor_frame_us(void);
int sensor_send_frame(void *frame, unsigned int width, unsigned int height, unsigned int bits,
		      unsigned int lanes);

/* bridge.c */
extern struct platform_driver bridge_driver;
void bridge_show(struct dentry *directory);

#endif
