/* SPDX-License-Identifier: MIT */
/* The simulated monitor's DDC/CI controller. Like a real one, it is deaf while it works. */
#include "monitor-parts.h"

#include <string.h>

#define MONITOR_ID 0x6e
#define HOST_ID 0x51
#define HOST_CHECKSUM_ID 0x50
#define LENGTH_FLAG 0x80
#define FRAME_BYTES 3 /* source, length and checksum */
#define FRAGMENT_BYTES 32

#define GET_FEATURE 0x01
#define FEATURE_REPLY 0x02
#define SET_FEATURE 0x03
#define CAPABILITIES_REPLY 0xe3
#define GET_CAPABILITIES 0xf3

#define GET_WORK_NS 40000000
#define OTHER_WORK_NS 50000000

static const struct {
	uint8_t code;
	uint16_t initial, maximum;
} controls[SOFT_MONITOR_CONTROLS] = {
	{ 0x10, 75, 100 },    /* brightness */
	{ 0x12, 50, 100 },    /* contrast */
	{ 0x60, 0x0f, 0x12 }, /* input */
	{ 0x62, 30, 100 },    /* volume */
	{ 0xd6, 1, 5 },	      /* power */
};

static const char capabilities[] = "(prot(monitor)type(lcd)model(devgkit soft)cmds(01 02 03 E3 F3)"
				   "vcp(10 12 60(0F 11 12) 62 D6(01 04 05))mccs_ver(2.2))";

static uint8_t checksum(uint8_t sum, const uint8_t *bytes, size_t count)
{
	while (count--)
		sum ^= *bytes++;
	return sum;
}

/* Frames the payload that lies at reply[2]. With no payload, this is the null message. */
static void seal_reply(struct soft_monitor *monitor, size_t payload_bytes)
{
	monitor->reply[0] = MONITOR_ID;
	monitor->reply[1] = (uint8_t)(LENGTH_FLAG | payload_bytes);
	monitor->reply[2 + payload_bytes] =
		checksum(HOST_CHECKSUM_ID, monitor->reply, 2 + payload_bytes);
}

static int find_control(uint8_t code)
{
	for (int i = 0; i < SOFT_MONITOR_CONTROLS; i++)
		if (controls[i].code == code)
			return i;
	return -1;
}

static void get_feature(struct soft_monitor *monitor, uint8_t code)
{
	const int index = find_control(code);
	const uint16_t maximum = index < 0 ? 0 : controls[index].maximum;
	const uint16_t value = index < 0 ? 0 : monitor->controls[index];
	const uint8_t payload[] = { FEATURE_REPLY,
				    index < 0,
				    code,
				    0,
				    (uint8_t)(maximum >> 8),
				    (uint8_t)maximum,
				    (uint8_t)(value >> 8),
				    (uint8_t)value };

	memcpy(monitor->reply + 2, payload, sizeof(payload));
	seal_reply(monitor, sizeof(payload));
}

static void set_feature(struct soft_monitor *monitor, uint8_t code, uint16_t value)
{
	const int index = find_control(code);

	if (index >= 0 && value <= controls[index].maximum &&
	    !soft_fault_strikes(monitor, SOFT_CI_IGNORE_SET))
		monitor->controls[index] = value;
}

static void get_capabilities(struct soft_monitor *monitor, size_t offset)
{
	size_t count = 0;

	monitor->reply[2] = CAPABILITIES_REPLY;
	monitor->reply[3] = (uint8_t)(offset >> 8);
	monitor->reply[4] = (uint8_t)offset;
	for (; count < FRAGMENT_BYTES && offset + count < sizeof(capabilities) - 1; count++)
		monitor->reply[5 + count] = (uint8_t)capabilities[offset + count];
	seal_reply(monitor, 3 + count);
}

void soft_ci_init(struct soft_monitor *monitor)
{
	for (int i = 0; i < SOFT_MONITOR_CONTROLS; i++)
		monitor->controls[i] = controls[i].initial;
	seal_reply(monitor, 0);
}

void soft_ci_take_request(struct soft_monitor *monitor)
{
	const uint8_t *const payload = monitor->request + 2;
	const int length = monitor->request_bytes - FRAME_BYTES;
	const uint64_t now_ns = devg_host_time_ns();

	seal_reply(monitor, 0);
	if (length < 1 || monitor->request[0] != HOST_ID ||
	    monitor->request[1] != (LENGTH_FLAG | length) ||
	    checksum(MONITOR_ID, monitor->request, monitor->request_bytes) != 0 ||
	    now_ns < monitor->ready_ns)
		return;
	monitor->ready_ns = now_ns + (payload[0] == GET_FEATURE ? GET_WORK_NS : OTHER_WORK_NS);
	if (payload[0] == GET_FEATURE && length == 2)
		get_feature(monitor, payload[1]);
	else if (payload[0] == SET_FEATURE && length == 4)
		set_feature(monitor, payload[1], (uint16_t)(payload[2] << 8 | payload[3]));
	else if (payload[0] == GET_CAPABILITIES && length == 3)
		get_capabilities(monitor, (size_t)(payload[1] << 8 | payload[2]));
}

void soft_ci_begin_reply(struct soft_monitor *monitor)
{
	if (devg_host_time_ns() < monitor->ready_ns || soft_fault_strikes(monitor, SOFT_CI_BUSY))
		seal_reply(monitor, 0);
	else if (soft_fault_strikes(monitor, SOFT_CI_BAD_CHECKSUM))
		monitor->reply[2 + (monitor->reply[1] & ~LENGTH_FLAG)] ^= 0x10;
}
