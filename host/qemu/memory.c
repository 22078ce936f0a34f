/* SPDX-License-Identifier: MIT */
/*
 * Gives drivers a real pointer to the memory that an emulated chip scans out of.
 *
 * Where QEMU can map a file as RAM, both sides share the view. Video memory is always QEMU's own,
 * so there the view is a copy, and a twin records what QEMU's holds:
 *
 *     view != twin: the CPU wrote.   A push sends that, before the chip reads or writes.
 *     QEMU != twin: the chip wrote.  A pull fetches that, after the chip may have written.
 *
 * The view is a sparse file, so pages that were never touched cost neither memory nor time.
 */
#include "base/util.h"
#include "host/posix/arena.h"
#include "host/posix/files.h"
#include "host/qemu/qemu.h"

#include <errno.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#define COMPARE_BYTES 512
/* The units in which QEMU notices writes. */
#define BOARD_PAGE_BYTES 1024
#define PCI_PAGE_BYTES 4096

typedef void extent_fn(struct qemu_bus *qemu, size_t start, size_t end);

devg_status dvg_qemu_memory_map(struct qemu_memory *memory)
{
	const int access = PROT_READ | PROT_WRITE;
	const devg_status status = dvg_memfd_resize(memory->fd, memory->bytes);

	if (status)
		return status;
	memory->view = dvg_map_low(memory->bytes, access, MAP_SHARED, memory->fd, 0);
	if (memory->view && memory->backed_bytes)
		memory->twin = dvg_map_low(memory->backed_bytes, access,
					   MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
	if (!memory->view || (memory->backed_bytes && !memory->twin))
		return devg_error_set(DEVG_ERR_NO_MEMORY, "cannot map %zu MiB for the device: %s",
				      memory->bytes >> 20, strerror(errno));
	return DEVG_OK;
}

void dvg_qemu_memory_destroy(struct qemu_memory *memory)
{
	if (memory->view)
		munmap(memory->view, memory->bytes);
	if (memory->twin)
		munmap(memory->twin, memory->backed_bytes);
	if (memory->fd >= 0)
		close(memory->fd);
}

/* Visits the parts of the view's first `limit` bytes that have ever been touched. */
static void each_extent(struct qemu_bus *qemu, size_t limit, extent_fn *visit)
{
	for (off_t end = 0;;) {
		const off_t start = lseek(qemu->memory.fd, end, SEEK_DATA);

		if (start < 0 || (size_t)start >= limit)
			return;
		end = lseek(qemu->memory.fd, start, SEEK_HOLE);
		visit(qemu, (size_t)start, DVG_MIN((size_t)end, limit));
	}
}

static bool differs(const uint8_t *a, const uint8_t *b, size_t offset)
{
	return memcmp(a + offset, b + offset, COMPARE_BYTES) != 0;
}

/* QEMU takes qtest's text a kilobyte at a time, so that is only for when there is no other way. */
static void send_twin(struct qemu_bus *qemu, size_t start, size_t bytes)
{
	struct qemu_memory *const memory = &qemu->memory;
	const uint8_t *const data = memory->twin + start;

	if (!memory->place_sought)
		memory->place = dvg_qemu_locate(qemu->link, memory->address, memory->backed_bytes);
	memory->place_sought = true;
	if (memory->place &&
	    dvg_qemu_write_in_place(qemu->link, memory->place + start, data, bytes))
		return;
	memory->place = 0;
	dvg_qemu_write_block(qemu->link, memory->address + start, data, bytes);
}

static void push_extent(struct qemu_bus *qemu, size_t start, size_t end)
{
	const struct qemu_memory *const memory = &qemu->memory;

	while (start < end) {
		size_t stop = start;

		while (stop < end && differs(memory->view, memory->twin, stop))
			stop += COMPARE_BYTES;
		/* Sent from the twin, which no other thread draws on meanwhile. */
		memcpy(memory->twin + start, memory->view + start, stop - start);
		if (stop > start)
			send_twin(qemu, start, stop - start);
		start = stop + COMPARE_BYTES;
	}
}

void dvg_qemu_memory_push(struct qemu_bus *qemu)
{
	each_extent(qemu, qemu->memory.backed_bytes, push_extent);
}

/* Brings the twin up to date, and with `into_view` each byte that the CPU has not written since. */
static void fetch(struct qemu_bus *qemu, bool into_view)
{
	const struct qemu_memory *const memory = &qemu->memory;
	struct qemu_dump dump;

	if (!dvg_qemu_dump_memory(qemu->link, memory->address, memory->backed_bytes, &dump))
		return;
	for (size_t start = 0; start < memory->backed_bytes; start += COMPARE_BYTES) {
		if (!differs(dump.data, memory->twin, start))
			continue;
		for (size_t i = start; into_view && i < start + COMPARE_BYTES; i++)
			if (dump.data[i] != memory->twin[i] && memory->view[i] == memory->twin[i])
				memory->view[i] = dump.data[i];
		memcpy(memory->twin + start, dump.data + start, COMPARE_BYTES);
	}
	dvg_qemu_dump_release(&dump);
}

void dvg_qemu_memory_pull(struct qemu_bus *qemu)
{
	fetch(qemu, true);
}

/* Undoes, at the next push, whatever QEMU has done to its copy. */
void dvg_qemu_memory_repair(struct qemu_bus *qemu)
{
	fetch(qemu, false);
}

/* A BIOS draws through the VGA window a byte at a time, so one pull follows the lot. */
void dvg_qemu_memory_settle(struct qemu_bus *qemu)
{
	if (qemu->window_written)
		dvg_qemu_memory_pull(qemu);
	qemu->window_read = qemu->window_written = false;
}

static void mark_extent(struct qemu_bus *qemu, size_t start, size_t end)
{
	const struct qemu_memory *const memory = &qemu->memory;
	const uint8_t *const source = memory->twin ? memory->twin : memory->view;
	const size_t page = qemu->machine->bridge ? PCI_PAGE_BYTES : BOARD_PAGE_BYTES;

	/* The last byte of one page and the first of the next take one command. */
	for (size_t at = start + page - 1; at < end; at += 2 * page)
		dvg_qemu_write_block(qemu->link, memory->address + at, source + at,
				     DVG_MIN(end - at, 2));
}

/*
 * The models redraw only lines in pages written through the bus. They miss writes in place or to
 * shared RAM, a new cursor image and some changes of registers, so a byte of every page is written
 * again.
 */
void dvg_qemu_memory_mark_dirty(struct qemu_bus *qemu)
{
	const struct qemu_memory *const memory = &qemu->memory;

	each_extent(qemu, memory->twin ? memory->backed_bytes : memory->bytes, mark_extent);
}
