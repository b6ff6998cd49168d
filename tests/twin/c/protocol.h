/* SPDX-License-Identifier: GPL-2.0 */
/* The C form of ../protocol.rs, which documents every item. */
#ifndef TWIN_PROTOCOL_H
#define TWIN_PROTOCOL_H

#include <linux/ioctl.h>
#include <linux/videodev2.h>

#define TWIN_BUILD		_IO('w', 1)
#define TWIN_SCRIPT		_IO('w', 2)
#define TWIN_PERFORM		_IO('w', 3)
#define TWIN_TAKE_LOG		_IO('w', 4)
#define TWIN_NEXT_STANDARD	_IO('w', 5)
#define TWIN_REMOVE		_IO('w', 6)

#define TWIN_MAX_CONTROLS	16384
#define TWIN_MAX_DATA		(1 << 20)
#define TWIN_MAX_RULES		32
#define TWIN_MAX_RECORDS	4096
#define TWIN_TEXT		32
#define TWIN_FILTERED_CLASS	V4L2_CTRL_CLASS_FLASH
#define TWIN_FIRST_SWEPT_CLASS	0x00970000
#define TWIN_SWEPT_CLASSES_END	0x00b00000
#define TWIN_SWEPT_IDS		0x2000

struct twin_header {
	u64 build_ns;
	u32 controls;
	u32 data_size;
	u32 copies;
	u32 logging;
	u32 subdevice;
	u32 read_only;
	char name[TWIN_TEXT];
};

enum twin_option {
	TWIN_TRY = BIT(0),
	TWIN_SET = BIT(1),
	TWIN_VOLATILE = BIT(2),
	TWIN_AUTO = BIT(3),
	TWIN_AUTO_VOLATILE = BIT(4),
	TWIN_PRIVATE = BIT(5),
	TWIN_WATCHED = BIT(6),
	TWIN_STANDARD_RANGE = BIT(7),
	TWIN_VCTRLS = BIT(8),
};

enum twin_part { TWIN_MAIN, TWIN_INCLUDED, TWIN_FOREIGN, TWIN_PARTS };

struct twin_control {
	u32 id;
	u32 type;
	u32 flags;
	u32 options;
	s64 minimum;
	s64 maximum;
	u64 step;
	s64 default_value;
	u32 dims[V4L2_CTRL_MAX_DIMS];
	u32 part;
	u32 followers;
	u32 manual;
	u32 data_offset;
	u32 items;
	u32 item_size;
	char name[TWIN_TEXT];
};

enum twin_code {
	TWIN_OP_SET,
	TWIN_OP_GET,
	TWIN_OP_READ,
	TWIN_OP_ACTIVATE,
	TWIN_OP_GRAB,
	TWIN_OP_RANGE,
	TWIN_OP_DIMENSIONS,
	TWIN_OP_REPLAY,
	TWIN_OP_SLEEP,
	TWIN_OP_FAIL,
	TWIN_OP_REPORT,
};

struct twin_op {
	u32 code;
	u32 control;
	s64 args[4];
};

struct twin_rule {
	u32 hook;
	u32 leader;
	struct twin_op op;
};

enum twin_mode { TWIN_NORMAL, TWIN_MUTE, TWIN_VETO };

struct twin_script {
	u32 mode;
	u32 count;
	struct twin_rule rules[TWIN_MAX_RULES];
};

struct twin_record {
	u32 kind;
	u32 id;
	s64 status;
	s64 pending;
	s64 in_force;
};

struct twin_standard {
	u32 id;
	u32 type;
	u32 flags;
	u32 items;
	u32 has_range;
};

#endif
