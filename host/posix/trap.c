/* SPDX-License-Identifier: MIT */
/*
 * A fault is caused by the driver's own access, at which no lock of ours is held. So the handler
 * may take locks and log, as a call to in32() at that place would.
 */
#include "host/posix/trap.h"

#include "base/util.h"
#include "host/posix/arena.h"
#include "host/posix/range.h"

#include <errno.h>
#include <pthread.h>
#include <signal.h>
#include <string.h>
#include <sys/mman.h>

struct region {
	struct region *next;
	struct dvg_bus *bus;
	uint64_t address;
	uint8_t *pages;
	size_t bytes;
};

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static struct region *regions;
static struct sigaction earlier_action;
static bool installed;

static bool holds(const struct region *region, uintptr_t pointer)
{
	return pointer - (uintptr_t)region->pages < region->bytes;
}

/* The bus and the address that a pointer stands for, or NULL. */
static struct dvg_bus *resolve(uintptr_t pointer, uint64_t *address)
{
	struct dvg_bus *bus = NULL;

	pthread_mutex_lock(&mutex);
	for (const struct region *region = regions; region && !bus; region = region->next) {
		if (holds(region, pointer)) {
			bus = region->bus;
			*address = region->address + (pointer - (uintptr_t)region->pages);
		}
	}
	pthread_mutex_unlock(&mutex);
	return bus;
}

bool dvg_trap_covers(uintptr_t pointer)
{
	uint64_t address;

	return resolve(pointer, &address) != NULL;
}

static unsigned next_width(size_t bytes)
{
	return bytes >= 4 ? 4 : bytes >= 2 ? 2 : 1;
}

void dvg_trap_load(uintptr_t pointer, uint8_t *data, size_t bytes)
{
	for (size_t done = 0; done < bytes; done += next_width(bytes - done)) {
		const unsigned width = next_width(bytes - done);
		uint64_t address;
		struct dvg_bus *const bus = resolve(pointer + done, &address);

		if (!bus) {
			memcpy(data + done, (const void *)(pointer + done), width);
			continue;
		}
		const uint32_t value = bus->ops->read(bus, DVG_SPACE_MEMORY, address, width);

		dvg_bus_trace(bus, false, DVG_SPACE_MEMORY, address, width, value);
		dvg_store_le(data + done, width, value);
	}
}

void dvg_trap_store(uintptr_t pointer, const uint8_t *data, size_t bytes)
{
	for (size_t done = 0; done < bytes; done += next_width(bytes - done)) {
		const unsigned width = next_width(bytes - done);
		const uint32_t value = dvg_load_le(data + done, width);
		uint64_t address;
		struct dvg_bus *const bus = resolve(pointer + done, &address);

		if (!bus) {
			memcpy((void *)(pointer + done), data + done, width);
			continue;
		}
		dvg_bus_trace(bus, true, DVG_SPACE_MEMORY, address, width, value);
		bus->ops->write(bus, DVG_SPACE_MEMORY, address, width, value);
	}
}

/* Does what would have happened without our handler. The manual has gdb users break here. */
static __attribute__((noinline)) void dvg_trap_pass_on(int number, siginfo_t *info, void *context)
{
	const struct sigaction action = earlier_action;
	const bool is_fault = info->si_code > 0;

	if (action.sa_handler == SIG_IGN && !is_fault)
		return;
	if (action.sa_handler == SIG_DFL || action.sa_handler == SIG_IGN) {
		/* A fault happens again, so a core file shows the guilty instruction. */
		signal(number, SIG_DFL);
		if (!is_fault)
			raise(number);
		return;
	}
	if ((unsigned)action.sa_flags & SA_RESETHAND)
		earlier_action = (struct sigaction){ .sa_handler = SIG_DFL };
	pthread_sigmask(SIG_BLOCK, &action.sa_mask, NULL);
	if (action.sa_flags & SA_SIGINFO)
		action.sa_sigaction(number, info, context);
	else
		action.sa_handler(number);
}

static bool handle_fault(void *context, uintptr_t pointer)
{
	char line[DVG_MESSAGE_BYTES];
	uint64_t address;

	if (dvg_trap_finish(context, pointer))
		return true;
	if (!resolve(pointer, &address))
		return false;
	if (dvg_trap_begin(context, pointer))
		return true;
	devg_text_format(line, sizeof(line),
			 "the driver reached register 0x%llx by pointer, but %s",
			 (unsigned long long)address, devg_error_message());
	dvg_host_log(DEVG_LOG_ERROR, line);
	return false;
}

static void on_signal(int number, siginfo_t *info, void *context)
{
	const int saved_errno = errno;
	const bool handled =
		info->si_code == SEGV_ACCERR && handle_fault(context, (uintptr_t)info->si_addr);

	errno = saved_errno;
	if (!handled)
		dvg_trap_pass_on(number, info, context);
}

static void install_handler(void)
{
	struct sigaction action = { .sa_sigaction = on_signal }, current;

	sigaction(SIGSEGV, NULL, &current);
	/* A handler that came after ours may pass faults on to it, but the default does not. */
	if (installed && current.sa_handler != SIG_DFL)
		return;
	earlier_action = current;
	/* A handler for stack overflows needs its own stack, and so do we to reach it. */
	action.sa_flags = SA_SIGINFO | SA_NODEFER | (earlier_action.sa_flags & SA_ONSTACK);
	sigaction(SIGSEGV, &action, NULL);
	installed = true;
}

/* Under a later handler ours stays, as that one may still call it. */
static void remove_handler(void)
{
	struct sigaction current;

	if (sigaction(SIGSEGV, NULL, &current) != 0 || current.sa_sigaction != on_signal)
		return;
	sigaction(SIGSEGV, &earlier_action, NULL);
	installed = false;
}

void *dvg_trap_map(struct dvg_bus *bus, uint64_t address, size_t bytes)
{
	const size_t page_bytes = dvg_page_bytes(), lead = (size_t)(address % page_bytes);
	struct region *const region = devg_host_alloc(sizeof(*region));

	if (!region)
		return NULL;
	region->bus = bus;
	region->address = address - lead;
	region->bytes = bytes > SIZE_MAX / 2 ? 0 : DVG_ROUND_UP(lead + bytes, page_bytes);
	region->pages = dvg_map_low(region->bytes, PROT_NONE,
				    MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
	if (!region->pages) {
		devg_error_set(DEVG_ERR_NO_MEMORY, "cannot map %zu bytes at 0x%llx: %s", bytes,
			       (unsigned long long)address, strerror(errno));
		devg_host_free(region);
		return NULL;
	}
	pthread_mutex_lock(&mutex);
	install_handler();
	region->next = regions;
	regions = region;
	pthread_mutex_unlock(&mutex);
	return region->pages + lead;
}

/* NULL stands for every mapping of the bus. */
static void remove_regions(const struct dvg_bus *bus, const void *memory)
{
	pthread_mutex_lock(&mutex);
	for (struct region **link = &regions; *link;) {
		struct region *const region = *link;

		if (region->bus != bus || (memory && !holds(region, (uintptr_t)memory))) {
			link = &region->next;
			continue;
		}
		*link = region->next;
		munmap(region->pages, region->bytes);
		devg_host_free(region);
	}
	if (!regions)
		remove_handler();
	pthread_mutex_unlock(&mutex);
}

void dvg_trap_unmap(struct dvg_bus *bus, const void *memory)
{
	if (memory)
		remove_regions(bus, memory);
}

void dvg_trap_unmap_all(struct dvg_bus *bus)
{
	remove_regions(bus, NULL);
}
