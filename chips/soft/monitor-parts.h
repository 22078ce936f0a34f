/* SPDX-License-Identifier: MIT */
/* The devices on the simulated monitor's bus, which monitor.c feeds a byte at a time. */
#ifndef SOFT_MONITOR_PARTS_H
#define SOFT_MONITOR_PARTS_H

#include "monitor.h"

extern const uint8_t soft_builtin_edid[256];

/* For a fault that happens a number of times: whether this is one of them. */
static inline bool soft_fault_strikes(struct soft_monitor *monitor, enum soft_fault fault)
{
	if (!monitor->faults[fault])
		return false;
	monitor->faults[fault]--;
	return true;
}

uint8_t soft_eeprom_next_byte(struct soft_monitor *monitor);

void soft_ci_init(struct soft_monitor *monitor);
void soft_ci_take_request(struct soft_monitor *monitor);
void soft_ci_begin_reply(struct soft_monitor *monitor);

#endif
