/* SPDX-License-Identifier: MIT */
/* A simulated monitor that answers E-DDC and DDC/CI on the SCL and SDA lines, faults included. */
#ifndef SOFT_MONITOR_H
#define SOFT_MONITOR_H

#include <graphics/ext.h>

#define SOFT_MONITOR_CONTROLS 5
#define SOFT_MONITOR_PACKET_BYTES 40

/* Each is chosen by a module option, and 0 is off. docs/reading-monitors.md describes them. */
enum soft_fault {
	SOFT_NO_ANSWER,
	SOFT_ALL_FF,
	SOFT_CUT_SHORT,
	SOFT_BURST_LIMIT,
	SOFT_CHANGING,
	SOFT_WRAP_AROUND,
	SOFT_STUCK_SEGMENT,
	SOFT_STRETCH_US,
	SOFT_STUCK_SDA,
	SOFT_UNPLUG_AFTER,
	SOFT_SWAP_AFTER,
	SOFT_CI_ABSENT,
	SOFT_CI_BUSY,
	SOFT_CI_BAD_CHECKSUM,
	SOFT_CI_IGNORE_SET,
	SOFT_FAULT_COUNT
};

enum soft_bus_phase {
	SOFT_BUS_IDLE,
	SOFT_BUS_ADDRESS,
	SOFT_BUS_RECEIVING,
	SOFT_BUS_SENDING
};

/* Embed it anywhere. Its members belong to the monitor's own files. */
struct soft_monitor {
	uint32_t faults[SOFT_FAULT_COUNT];

	/* The wires. */
	bool master_scl, master_sda, pulls_sda, acknowledged;
	enum soft_bus_phase phase;
	uint8_t clocks, shift, address;
	uint32_t message_bytes;
	uint64_t stretch_end_ns;

	/* The EEPROM. */
	const uint8_t *edid;
	size_t edid_bytes;
	uint8_t segment, offset;
	uint32_t bytes_sent, reads;

	/* DDC/CI. */
	uint8_t request[SOFT_MONITOR_PACKET_BYTES], reply[SOFT_MONITOR_PACKET_BYTES];
	uint8_t request_bytes;
	uint64_t ready_ns;
	uint16_t controls[SOFT_MONITOR_CONTROLS];
};

/* `edid` must outlive the monitor. NULL gives the built-in one, "devgkit soft". */
void soft_monitor_init(struct soft_monitor *monitor, const uint8_t *edid, size_t bytes);

/*
 * Takes one `key` or `key=value`, which need not be terminated. DEVG_ERR_NOT_FOUND says that the
 * key is not the monitor's, and DEVG_ERR_INVALID that the value is wrong.
 */
devg_status soft_monitor_option(struct soft_monitor *monitor, const char *option, size_t length);

/* For disp_i2c_bitbang(). */
disp_i2c_lines_t soft_monitor_lines(struct soft_monitor *monitor);

#endif
