// SPDX-License-Identifier: GPL-2.0
/* The chips on the I2C bus: the sensor and what it sees, the lens motor, and a small memory. */

#include <linux/delay.h>
#include <linux/module.h>
#include <linux/unaligned.h>

#include "board.h"

static unsigned int light = 100;
module_param(light, uint, 0644);
MODULE_PARM_DESC(light, "The light on the scene, in percent of what suits 200 lines of exposure");

enum sensor_register {
	CHIP_ID		= 0x0000,
	AWAKE		= 0x0010,
	STREAMING	= 0x0100,
	FLIPS		= 0x0101,
	SAMPLE_BITS	= 0x0112,
	LANES		= 0x0114,
	EXPOSURE	= 0x0200,
	ANALOGUE_GAIN	= 0x0204,
	DIGITAL_GAIN	= 0x020e,
	FRAME_LENGTH	= 0x0340,
	LINE_LENGTH	= 0x0342,
	CROP_LEFT	= 0x0344,
	OUTPUT_WIDTH	= 0x034c,
	OUTPUT_HEIGHT	= 0x034e,
	BINNING		= 0x0350,
	TEST_PATTERN	= 0x0600,
	REGISTERS	= 0x0800,
};

enum pattern { SCENE, COLOUR_BARS, GREY_RAMP };
enum colour { RED, GREEN, BLUE };

#define FIRST_COLUMN		8
#define PIXELS_PER_MS		19200
#define WHITE			1023
/* The frames that begin, after a new exposure or gain is written, before one has it. */
#define DELAY			2

static DEFINE_MUTEX(lock);
static u8 sensor[REGISTERS] = { [CHIP_ID] = 0x56, 0x53 };
static u8 eeprom[256];
static u8 lens_word[2];
/* Exposure times gain, of the frames that have begun. */
static u64 exposures[DELAY];

/* The tests read the first, and set the second to n in order to fail the nth next transfer. */
static u32 transfers, failing_transfer;
/* Transfers wait while this is set. */
static bool stalled;

static unsigned int word(enum sensor_register address)
{
	return get_unaligned_be16(&sensor[address]);
}

/* Lines times gain in 4096ths. */
static u64 programmed_exposure(void)
{
	return (u64)get_unaligned_be24(&sensor[EXPOSURE]) * word(ANALOGUE_GAIN) * word(DIGITAL_GAIN);
}

/* Serves a chip that takes @address_size bytes of address, and then data in either direction. */
static int access_memory(u8 *memory, size_t size, unsigned int address_size, struct i2c_msg *messages,
			 int count)
{
	struct i2c_msg *last = &messages[count - 1];
	bool reading = last->flags & I2C_M_RD;
	unsigned int address = 0, skipped = reading ? 0 : address_size;

	if (count != 1 + (reading && address_size) || messages->len < address_size)
		return -EPROTO;
	for (int i = 0; i < address_size; i++)
		address = address << 8 | messages->buf[i];
	if (address + last->len - skipped > size)
		return -EREMOTEIO;
	if (reading)
		memcpy(last->buf, memory + address, last->len);
	else
		memcpy(memory + address, last->buf + skipped, last->len - skipped);
	return count;
}

static int access_sensor(struct i2c_msg *messages, int count)
{
	bool was_streaming = sensor[STREAMING];
	int ret = access_memory(sensor, sensor[AWAKE] ? REGISTERS : STREAMING, 2, messages, count);

	if (!sensor[AWAKE])
		memset(sensor + STREAMING, 0, REGISTERS - STREAMING);
	if (sensor[STREAMING] && !was_streaming)
		memset64(exposures, programmed_exposure(), DELAY);
	return ret;
}

static int transfer(struct i2c_adapter *adapter, struct i2c_msg *messages, int count)
{
	while (READ_ONCE(stalled))
		msleep(20);

	guard(mutex)(&lock);
	transfers++;
	if (failing_transfer && !--failing_transfer)
		return -ETIMEDOUT;

	switch (messages->addr) {
	case SENSOR_ADDRESS:
		return access_sensor(messages, count);
	case EEPROM_ADDRESS:
		return access_memory(eeprom, sizeof(eeprom), 1, messages, count);
	case LENS_ADDRESS:
		return access_memory(lens_word, sizeof(lens_word), 0, messages, count);
	default:
		return -ENXIO;
	}
}

static u32 functionality(struct i2c_adapter *adapter)
{
	return I2C_FUNC_I2C;
}

const struct i2c_algorithm chips_algorithm = {
	.xfer = transfer,
	.functionality = functionality,
};

void chips_show(struct dentry *directory)
{
	static struct debugfs_blob_wrapper blobs[] = {
		{ sensor, sizeof(sensor) },
		{ eeprom, sizeof(eeprom) },
		{ lens_word, sizeof(lens_word) },
	};

	debugfs_create_blob("sensor", 0600, directory, &blobs[0]);
	debugfs_create_blob("eeprom", 0600, directory, &blobs[1]);
	debugfs_create_blob("lens", 0400, directory, &blobs[2]);
	debugfs_create_u32("transfers", 0400, directory, &transfers);
	debugfs_create_u32("failing_transfer", 0600, directory, &failing_transfer);
	debugfs_create_bool("stalled", 0600, directory, &stalled);
}

/* The 10-bit sample of a pixel of @colour, in a column of the active area. */
static unsigned int sample(unsigned int column, enum colour colour, u64 exposure)
{
	u64 brightness;

	switch (sensor[TEST_PATTERN]) {
	case COLOUR_BARS:
		/* Bit 0 of a bar's number is red, bit 1 green and bit 2 blue. */
		return (column * 8 / LARGEST_WIDTH) & BIT(colour) ? WHITE : 0;
	case GREY_RAMP:
		return column * WHITE / LARGEST_WIDTH;
	default:
		/* A grey wall, lit from the right. At 200 lines its far end is a fifth too bright. */
		brightness = div_u64(exposure * min(READ_ONCE(light), 10000), 200 * 100);
		brightness = (min_t(u64, brightness, 4096 << 10) * column * column * (WHITE * 6 / 5)) >> 12;
		return min_t(u64, div_u64(brightness, LARGEST_WIDTH * LARGEST_WIDTH), WHITE);
	}
}

/* The array is RGGB. A flip reads it backwards, which changes the colour that comes first. */
static void draw_line(void *line, unsigned int y, unsigned int width, unsigned int bits, u64 exposure)
{
	unsigned int row_parity = (y ^ sensor[FLIPS] >> 1) & 1;

	for (unsigned int x = 0; x < width; x++) {
		unsigned int binned = sensor[FLIPS] & 1 ? width - 1 - x : x;
		unsigned int column = word(CROP_LEFT) - FIRST_COLUMN + binned * sensor[BINNING];
		unsigned int value = sample(column % LARGEST_WIDTH, row_parity + (binned & 1), exposure);

		if (bits == 8)
			((u8 *)line)[x] = value >> 2;
		else
			put_unaligned_le16(value, line + 2 * x);
	}
}

/*
 * Makes the next frame. Fails unless the sensor is sending just what the bridge expects, in a
 * frame that has room for its exposure.
 */
int sensor_send_frame(void *frame, unsigned int width, unsigned int height, unsigned int bits,
		      unsigned int lanes)
{
	size_t stride = width * DIV_ROUND_UP(bits, 8);
	u64 exposure;

	guard(mutex)(&lock);
	if (!sensor[STREAMING] || sensor[LANES] != lanes || sensor[SAMPLE_BITS] != bits ||
	    word(OUTPUT_WIDTH) != width || word(OUTPUT_HEIGHT) != height ||
	    word(LINE_LENGTH) <= width || word(FRAME_LENGTH) <= height ||
	    word(FRAME_LENGTH) <= get_unaligned_be24(&sensor[EXPOSURE]))
		return -EIO;

	exposure = exposures[0];
	memmove(exposures, exposures + 1, sizeof(exposures) - sizeof(*exposures));
	exposures[DELAY - 1] = programmed_exposure();

	for (unsigned int y = 0; y < height; y++) {
		if (y < 2)
			draw_line(frame + y * stride, y, width, bits, exposure);
		else
			memcpy(frame + y * stride, frame + (y - 2) * stride, stride);
	}
	return 0;
}

unsigned int sensor_frame_us(void)
{
	guard(mutex)(&lock);
	return div_u64(1000ull * word(LINE_LENGTH) * word(FRAME_LENGTH), PIXELS_PER_MS);
}
