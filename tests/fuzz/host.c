/* SPDX-License-Identifier: MIT */
/*
 * The linker's --wrap puts these in place of the host's own calls. An input then costs no real
 * time in waits, behaves the same on each run, and meets a machine whose memory is small.
 */
#include "tests/fuzz/fuzz.h"

#include <devg/host.h>

#define LARGEST_ALLOCATION_BYTES (16u << 20)

void *real_alloc(size_t bytes) __asm__("__real_devg_host_alloc");
void *fuzz_alloc(size_t bytes) __asm__("__wrap_devg_host_alloc");
uint64_t fuzz_time_ns(void) __asm__("__wrap_devg_host_time_ns");
void fuzz_sleep_ns(uint64_t duration_ns) __asm__("__wrap_devg_host_sleep_ns");
bool real_wait(devg_event *event, uint32_t timeout_us) __asm__("__real_devg_host_event_wait");
bool fuzz_wait(devg_event *event, uint32_t timeout_us) __asm__("__wrap_devg_host_event_wait");

uint64_t fuzz_clock_tick_ns;
static uint64_t now_ns = 1;

void *fuzz_alloc(size_t bytes)
{
	if (bytes <= LARGEST_ALLOCATION_BYTES)
		return real_alloc(bytes);
	devg_error_set(DEVG_ERR_NO_MEMORY, "out of memory for %zu bytes", bytes);
	return NULL;
}

uint64_t fuzz_time_ns(void)
{
	return now_ns += fuzz_clock_tick_ns;
}

void fuzz_sleep_ns(uint64_t duration_ns)
{
	now_ns += duration_ns;
}

bool fuzz_wait(devg_event *event, uint32_t timeout_us)
{
	if (real_wait(event, 0))
		return true;
	now_ns += timeout_us * UINT64_C(1000);
	return false;
}
