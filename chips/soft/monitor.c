/* SPDX-License-Identifier: MIT */
/* The simulated monitor's I2C target: from edges on two wires to bytes for its devices. */
#include "monitor-parts.h"

#include <string.h>

#define SEGMENT_ADDRESS 0x30
#define CI_ADDRESS 0x37
#define EEPROM_ADDRESS 0x50
#define ACK_CLOCK 9
#define ALWAYS 999999999u /* also the highest value of an option */

static const struct {
	const char *name;
	uint32_t bare_value; /* of the key alone */
} options[SOFT_FAULT_COUNT] = {
	[SOFT_NO_ANSWER] = { "no-answer", ALWAYS },
	[SOFT_ALL_FF] = { "all-ff", ALWAYS },
	[SOFT_CUT_SHORT] = { "cut-short", 64 },
	[SOFT_BURST_LIMIT] = { "burst-limit", 32 },
	[SOFT_CHANGING] = { "changing", ALWAYS },
	[SOFT_WRAP_AROUND] = { "wrap-around", 128 },
	[SOFT_STUCK_SEGMENT] = { "stuck-segment", 1 },
	[SOFT_STRETCH_US] = { "stretch", 100 },
	[SOFT_STUCK_SDA] = { "stuck-sda", ALWAYS },
	[SOFT_UNPLUG_AFTER] = { "unplug-after", 64 },
	[SOFT_SWAP_AFTER] = { "swap-after", 128 },
	[SOFT_CI_ABSENT] = { "ci-absent", ALWAYS },
	[SOFT_CI_BUSY] = { "ci-busy", ALWAYS },
	[SOFT_CI_BAD_CHECKSUM] = { "ci-bad-checksum", ALWAYS },
	[SOFT_CI_IGNORE_SET] = { "ci-ignore-set", ALWAYS },
};

/* ---- Bytes ---- */

static bool is_unplugged(const struct soft_monitor *monitor)
{
	const uint32_t limit = monitor->faults[SOFT_UNPLUG_AFTER];

	return limit && monitor->bytes_sent >= limit;
}

static bool take_address(struct soft_monitor *monitor, uint8_t byte)
{
	const bool reading = byte & 1;

	monitor->address = byte >> 1;
	monitor->message_bytes = 0;
	if (is_unplugged(monitor) || soft_fault_strikes(monitor, SOFT_NO_ANSWER))
		return false;
	switch (monitor->address) {
	case EEPROM_ADDRESS:
		monitor->reads += reading;
		return true;
	case SEGMENT_ADDRESS: /* small EEPROMs have no segment pointer */
		return !reading && monitor->edid_bytes > 256;
	case CI_ADDRESS:
		if (soft_fault_strikes(monitor, SOFT_CI_ABSENT))
			return false;
		if (reading)
			soft_ci_begin_reply(monitor);
		return true;
	default:
		return false;
	}
}

static bool take_data(struct soft_monitor *monitor, uint8_t byte)
{
	const uint32_t index = monitor->message_bytes++;

	if (monitor->address == CI_ADDRESS && index < sizeof(monitor->request)) {
		monitor->request[index] = byte;
		monitor->request_bytes = (uint8_t)(index + 1);
		return true;
	}
	if (index) /* the EEPROM is write-protected */
		return false;
	if (monitor->address == SEGMENT_ADDRESS)
		monitor->segment = byte;
	else
		monitor->offset = byte;
	return true;
}

static uint8_t give_data(struct soft_monitor *monitor)
{
	const uint32_t index = monitor->message_bytes++;
	const uint32_t burst_limit = monitor->faults[SOFT_BURST_LIMIT];

	if (is_unplugged(monitor) || (burst_limit && index >= burst_limit))
		return 0xff;
	if (monitor->address == EEPROM_ADDRESS)
		return soft_eeprom_next_byte(monitor);
	return index < sizeof(monitor->reply) ? monitor->reply[index] : 0xff;
}

/* ---- Edges ---- */

static bool get_scl(void *context)
{
	const struct soft_monitor *const monitor = context;

	return monitor->master_scl &&
	       (!monitor->stretch_end_ns || devg_host_time_ns() >= monitor->stretch_end_ns);
}

static bool get_sda(void *context)
{
	const struct soft_monitor *const monitor = context;

	return monitor->master_sda && !monitor->pulls_sda && !monitor->faults[SOFT_STUCK_SDA];
}

static void finish_byte(struct soft_monitor *monitor)
{
	const uint32_t stretch_us = monitor->faults[SOFT_STRETCH_US];

	monitor->clocks = 0;
	monitor->pulls_sda = false;
	if (!monitor->acknowledged) {
		monitor->phase = SOFT_BUS_IDLE;
		return;
	}
	if (monitor->phase == SOFT_BUS_ADDRESS)
		monitor->phase = monitor->shift & 1 ? SOFT_BUS_SENDING : SOFT_BUS_RECEIVING;
	if (monitor->phase == SOFT_BUS_SENDING)
		monitor->shift = give_data(monitor);
	if (stretch_us)
		monitor->stretch_end_ns = devg_host_time_ns() + stretch_us * UINT64_C(1000);
}

static void clock_rose(struct soft_monitor *monitor)
{
	const bool level = get_sda(monitor);

	if (++monitor->clocks < ACK_CLOCK)
		monitor->shift = (uint8_t)(monitor->shift << 1 | level);
	else if (monitor->phase == SOFT_BUS_SENDING)
		monitor->acknowledged = !level;
}

static void clock_fell(struct soft_monitor *monitor)
{
	if (monitor->clocks == ACK_CLOCK)
		finish_byte(monitor);
	const bool ack_is_next = monitor->clocks == ACK_CLOCK - 1;

	if (monitor->phase == SOFT_BUS_SENDING) {
		monitor->pulls_sda = !ack_is_next && !(monitor->shift & 0x80);
	} else if (ack_is_next) {
		monitor->acknowledged = monitor->phase == SOFT_BUS_ADDRESS ?
						take_address(monitor, monitor->shift) :
						take_data(monitor, monitor->shift);
		monitor->pulls_sda = monitor->acknowledged;
	}
}

/* Lets a rising edge through once the monitor has stopped stretching the clock. */
static void end_stretch(struct soft_monitor *monitor)
{
	if (!monitor->stretch_end_ns || devg_host_time_ns() < monitor->stretch_end_ns)
		return;
	monitor->stretch_end_ns = 0;
	if (monitor->master_scl)
		clock_rose(monitor);
}

static void set_scl(void *context, bool high)
{
	struct soft_monitor *const monitor = context;

	end_stretch(monitor);
	if (high == monitor->master_scl)
		return;
	monitor->master_scl = high;
	if (monitor->stretch_end_ns) /* the wire stays low, so the edge is lost */
		return;
	if (!high)
		soft_fault_strikes(monitor, SOFT_STUCK_SDA);
	if (monitor->phase == SOFT_BUS_IDLE)
		return;
	if (high)
		clock_rose(monitor);
	else
		clock_fell(monitor);
}

static void take_stop(struct soft_monitor *monitor)
{
	monitor->phase = SOFT_BUS_IDLE;
	if (!monitor->faults[SOFT_STUCK_SEGMENT])
		monitor->segment = 0;
	if (monitor->request_bytes)
		soft_ci_take_request(monitor);
	monitor->request_bytes = 0;
}

static void set_sda(void *context, bool high)
{
	struct soft_monitor *const monitor = context;
	const bool before = get_sda(monitor);

	end_stretch(monitor);
	monitor->master_sda = high;
	if (!monitor->master_scl || monitor->stretch_end_ns || get_sda(monitor) == before)
		return;
	monitor->clocks = 0;
	if (high)
		take_stop(monitor);
	else
		monitor->phase = SOFT_BUS_ADDRESS;
}

/* ---- Setting up ---- */

void soft_monitor_init(struct soft_monitor *monitor, const uint8_t *edid, size_t bytes)
{
	memset(monitor, 0, sizeof(*monitor));
	monitor->master_scl = monitor->master_sda = true;
	monitor->edid = edid ? edid : soft_builtin_edid;
	monitor->edid_bytes = edid ? bytes : sizeof(soft_builtin_edid);
	soft_ci_init(monitor);
}

static bool parse_count(const char *text, size_t length, uint32_t *count)
{
	*count = 0;
	for (size_t i = 0; i < length; i++) {
		if (text[i] < '0' || text[i] > '9' || *count > ALWAYS / 10)
			return false;
		*count = *count * 10 + (uint32_t)(text[i] - '0');
	}
	return length > 0;
}

devg_status soft_monitor_option(struct soft_monitor *monitor, const char *option, size_t length)
{
	const char *const equals = memchr(option, '=', length);
	const size_t key_length = equals ? (size_t)(equals - option) : length;

	for (unsigned fault = 0; fault < SOFT_FAULT_COUNT; fault++) {
		const char *const name = options[fault].name;
		uint32_t value = options[fault].bare_value;

		if (strlen(name) != key_length || memcmp(name, option, key_length) != 0)
			continue;
		if (equals && !parse_count(equals + 1, length - key_length - 1, &value))
			return devg_error_set(DEVG_ERR_INVALID, "%s takes a number from 0 to %u",
					      name, ALWAYS);
		monitor->faults[fault] = value;
		if (fault == SOFT_STUCK_SEGMENT)
			monitor->segment = (uint8_t)value;
		return DEVG_OK;
	}
	return devg_error_set(DEVG_ERR_NOT_FOUND, "unknown option '%.*s'", (int)key_length, option);
}

disp_i2c_lines_t soft_monitor_lines(struct soft_monitor *monitor)
{
	return (disp_i2c_lines_t){ monitor, set_scl, set_sda, get_scl, get_sda, 0 };
}
