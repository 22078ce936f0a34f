/* SPDX-License-Identifier: MIT */
#include "host/posix/debugger.h"

#include <fcntl.h>
#include <link.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

struct place {
	uintptr_t address;
	const char *path;
	off_t offset;
};

static ssize_t read_at(const char *path, off_t offset, void *data, size_t bytes)
{
	const int fd = open(path, O_RDONLY | O_CLOEXEC);

	if (fd < 0)
		return -1;
	const ssize_t count = pread(fd, data, bytes, offset);

	close(fd);
	return count;
}

static int find_in_object(struct dl_phdr_info *object, size_t size, void *argument)
{
	struct place *const place = argument;

	(void)size;
	for (size_t i = 0; i < object->dlpi_phnum; i++) {
		const ElfW(Phdr) *const segment = &object->dlpi_phdr[i];
		const uintptr_t inside = place->address - object->dlpi_addr - segment->p_vaddr;

		if (segment->p_type == PT_LOAD && inside < segment->p_filesz) {
			place->path = *object->dlpi_name ? object->dlpi_name : "/proc/self/exe";
			place->offset = (off_t)(segment->p_offset + inside);
			return 1;
		}
	}
	return 0;
}

bool dvg_debugger_read_code(uintptr_t address, uint8_t *code, size_t bytes)
{
	struct place place = { .address = address };

	return dl_iterate_phdr(find_in_object, &place) &&
	       read_at(place.path, place.offset, code, bytes) > 0;
}

void dvg_debugger_stop_on_return(void)
{
	char status[512] = "";
	sigset_t trap;

	/* Kernel probes plant breakpoints too, and with no debugger the signal would kill. */
	read_at("/proc/self/status", 0, status, sizeof(status) - 1);
	if (!strstr(status, "TracerPid:") || strstr(status, "TracerPid:\t0"))
		return;
	sigemptyset(&trap);
	sigaddset(&trap, SIGTRAP);
	pthread_sigmask(SIG_BLOCK, &trap, NULL);
	raise(SIGTRAP);
}
