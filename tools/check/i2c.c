/* SPDX-License-Identifier: MIT */
/* The rule about I2C. It writes nothing but the one byte that says where to read an EDID. */
#include "tools/check/rules.h"

#define EDID_ADDRESS 0x50
#define NOBODY 0x03 /* reserved by the I2C specification */
#define BAD_BUS 256
#define READ_BYTES 16
#define LATER_OFFSET 7

static const uint8_t edid_header[] = { 0x00, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0x00 };

struct reading {
	uint8_t bytes[READ_BYTES];
	uint8_t canary[CHECK_CANARY_BYTES];
};

/* With i2c_writeread if `combined`, else with i2c_write and i2c_read. */
static int read_at(struct check *check, bool combined, int bus, int address, uint8_t offset,
		   struct reading *reading)
{
	int result;

	memset(reading, CHECK_CANARY, sizeof(*reading));
	if (combined)
		result = CALL(check, mode, i2c_writeread, bus, address, &offset, 1, reading->bytes,
			      READ_BYTES);
	else if ((result = CALL(check, mode, i2c_write, bus, address, &offset, 1)) >= 0)
		result = CALL(check, mode, i2c_read, bus, address, reading->bytes, READ_BYTES);
	if (!check_canary_lives(reading->canary, sizeof(reading->canary)))
		check_fail_call(check, "wrote past the end of ibuf");
	return result;
}

/* False if no monitor answers. */
static bool read_edid(struct check *check, bool combined, int bus)
{
	struct reading start, later;

	if (read_at(check, combined, bus, EDID_ADDRESS, 0, &start) < 0)
		return false;
	if (check_canary_lives(start.bytes, READ_BYTES)) {
		check_fail_call(check, "succeeded, but stored nothing in ibuf");
	} else if (memcmp(start.bytes, edid_header, sizeof(edid_header)) != 0) {
		check_warn_call(
			check,
			"gave %02x %02x %02x... from offset 0, which is not an EDID's header",
			start.bytes[0], start.bytes[1], start.bytes[2]);
	} else if (check_accepts(check,
				 read_at(check, combined, bus, EDID_ADDRESS, LATER_OFFSET, &later),
				 "the monitor answered just before") &&
		   memcmp(later.bytes, start.bytes + LATER_OFFSET, READ_BYTES - LATER_OFFSET) !=
			   0) {
		check_fail_call(
			check,
			"gave other bytes than the EDID has at offset %d; obuf has to reach the monitor",
			LATER_OFFSET);
	}
	return true;
}

static int find_bus(struct check *check)
{
	const devg_extfuncs_t ext = check_extensions(check);

	if (!ext.ddc_bus)
		return check->dispno;
	CHECK_BEGIN(check, "ext.ddc_bus", check->dispno);
	return (int)check_call_end(check, ext.ddc_bus(check->subject->adapter, check->dispno));
}

static void try_failures(struct check *check, bool combined, int bus)
{
	struct reading reading;

	check_refuses(check, read_at(check, combined, bus, NOBODY, 0, &reading),
		      "nothing acknowledges this reserved address");
	check_refuses(check, read_at(check, combined, BAD_BUS, EDID_ADDRESS, 0, &reading),
		      "there is no such bus");
}

void rule_i2c(struct check *check)
{
	const bool combines = check->mode->i2c_writeread;
	const bool splits = check->mode->i2c_read && check->mode->i2c_write;
	struct reading reading;

	if (!check_present(check, combines || splits, "i2c_writeread, nor i2c_read and i2c_write"))
		return;
	const int bus = find_bus(check);

	if (bus < 0) {
		check_skip(check, "the display has no I2C bus");
		return;
	}
	const bool combined_works = combines && read_edid(check, true, bus);
	const bool split_works = splits && read_edid(check, false, bus);

	if (combines && splits && combined_works != split_works)
		check_accepts(check, read_at(check, split_works, bus, EDID_ADDRESS, 0, &reading),
			      "the monitor answers %s",
			      split_works ? "i2c_write and i2c_read" : "i2c_writeread");
	if (combines)
		try_failures(check, true, bus);
	if (splits)
		try_failures(check, false, bus);
	if (check->mode->i2c_read)
		check_refuses(check, CALL(check, mode, i2c_read, bus, NOBODY, reading.bytes, 1),
			      "nothing acknowledges this reserved address");
	if (!combined_works && !split_works)
		check_skip(check, "no monitor answers at 0x%x (7 bits, not shifted) on bus %d",
			   EDID_ADDRESS, bus);
}
