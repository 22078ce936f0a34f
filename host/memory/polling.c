/* SPDX-License-Identifier: MIT */
/* A wait is a thread that keeps reading one value from a register, and writes nothing. */
#include "host/memory/polling.h"

#include "base/util.h"
#include "host/memory/rules.h"
#include "host/posix/range.h"

#include <graphics/ext.h>

#define WATCHED 4		/* a loop may go round a few registers */
#define LONGEST_GAP_NS 12000000 /* under a frame, so that a look at each retrace is no wait */
#define READS_TO_WARN 24
#define SECONDS_TO_FAIL 3

struct wait {
	uint64_t key, last_ns, waited_ns;
	uint32_t value, reads;
};

static _Thread_local struct {
	struct wait waits[WATCHED];
	unsigned count;
	uint64_t written_key; /* of the last write */
	uint32_t written_value;
	struct wait warned; /* of the latest warning */
	uint32_t noise;
} thread;

static struct wait *wait_for(uint64_t key, uint32_t value, uint64_t now_ns)
{
	struct wait *wait = thread.waits;

	while (wait < thread.waits + DVG_MIN(thread.count, WATCHED) && wait->key != key)
		wait++;
	const bool is_known = wait < thread.waits + DVG_MIN(thread.count, WATCHED);

	if (!is_known)
		wait = &thread.waits[thread.count++ % WATCHED];
	if (!is_known || wait->value != value)
		*wait = (struct wait){ .key = key, .last_ns = now_ns, .value = value };
	return wait;
}

/*
 * The driver wants bits that it has just set to clear, or else others to be set. The line has the
 * whole address, so it must go above any "base".
 */
static void describe(const struct wait *wait, char *text, size_t bytes)
{
	const bool is_port = memory_register_bytes(wait->key) == 1;
	const bool is_config = wait->key >= MEMORY_CONFIG_KEYS;
	const uint64_t first_key = is_config ? MEMORY_CONFIG_KEYS : is_port ? MEMORY_PORT_KEYS : 0;
	const bool was_set = wait->key == thread.written_key && wait->value & thread.written_value;
	char name[32];

	devg_text_format(name, sizeof(name), "%s0x%llx",
			 is_config ? "config:" :
			 is_port   ? "io:" :
				     "",
			 (unsigned long long)(wait->key - first_key));
	devg_text_format(text, bytes,
			 "the driver waits for register %s, which stays 0x%x; answer it at the top "
			 "of a memory:FILE with a line such as '%s %s 0x%x'",
			 name, wait->value, was_set ? "self-clear" : "fixed", name,
			 was_set ? wait->value :
				   ~wait->value & dvg_all_ones(memory_register_bytes(wait->key)));
}

static void warn(const struct wait *wait)
{
	char text[DVG_MESSAGE_BYTES];

	if (thread.warned.reads && thread.warned.key == wait->key &&
	    thread.warned.value == wait->value)
		return;
	thread.warned = *wait;
	describe(wait, text, sizeof(text));
	disp_log(NULL, DEVG_LOG_WARNING, "%s", text);
}

uint32_t dvg_polling_note_read(struct dvg_bus *bus, uint64_t key, uint32_t value, bool may_change)
{
	const uint64_t now_ns = devg_host_time_ns();
	struct wait *const wait = wait_for(key, value, now_ns);
	const uint64_t gap_ns = now_ns - wait->last_ns;

	wait->last_ns = now_ns;
	if (gap_ns >= LONGEST_GAP_NS)
		return value;
	wait->waited_ns += gap_ns;
	if (++wait->reads < READS_TO_WARN)
		return value;
	if (bus->status)
		return dvg_noise(&thread.noise);
	const bool is_over = wait->waited_ns > SECONDS_TO_FAIL * UINT64_C(1000000000);

	if (is_over || (wait->reads == READS_TO_WARN && !may_change))
		warn(wait);
	if (is_over)
		dvg_bus_fail(bus, DEVG_ERR_TIMEOUT,
			     "the driver waited %d seconds for a register to change",
			     SECONDS_TO_FAIL);
	return value;
}

void dvg_polling_end(void)
{
	thread.count = 0;
}

void dvg_polling_note_write(uint64_t key, uint32_t value)
{
	dvg_polling_end();
	thread.written_key = key;
	thread.written_value = value;
}
