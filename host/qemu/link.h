/* SPDX-License-Identifier: MIT */
/*
 * A running QEMU and its two protocols: qtest for the machine's bus, and QMP for dumps. The caller
 * serializes all calls. A failure is recorded in the bus, after which nothing is sent any more.
 */
#ifndef HOST_QEMU_LINK_H
#define HOST_QEMU_LINK_H

#include "host/qemu/machines.h"

/* What QEMU has dumped. Valid until dvg_qemu_dump_release(). */
struct qemu_dump {
	uint8_t *data;
	size_t bytes;
};

/* `ram_fd` is the file that a machine with shared RAM maps. */
devg_status dvg_qemu_link_open(struct dvg_bus *bus, const struct qemu_machine *machine,
			       const char *properties, int ram_fd, struct qemu_link **link);
void dvg_qemu_link_close(struct qemu_link *link); /* NULL is allowed */

/*
 * Memory or ports. Values are those of little-endian registers. Waking QEMU costs more than a
 * command does, so writes may stay in our buffer until a call that needs an answer.
 */
uint32_t dvg_qemu_read(struct qemu_link *link, enum dvg_space space, uint64_t address,
		       unsigned bytes);
void dvg_qemu_write(struct qemu_link *link, enum dvg_space space, uint64_t address, unsigned bytes,
		    uint32_t value);
void dvg_qemu_write_block(struct qemu_link *link, uint64_t address, const uint8_t *data,
			  size_t bytes);

/* Waits until every write has been carried out. */
void dvg_qemu_finish_writes(struct qemu_link *link);

/* Fails the bus if QEMU has ended, which otherwise shows only at the next access. */
void dvg_qemu_check_alive(struct qemu_link *link);

/* Where QEMU's process holds a range of the machine's memory. 0 unless it is one piece of RAM. */
uint64_t dvg_qemu_locate(struct qemu_link *link, uint64_t address, size_t bytes);

/* Writes to such a place, unnoticed by the models. False if the system does not allow it. */
bool dvg_qemu_write_in_place(struct qemu_link *link, uint64_t place, const uint8_t *data,
			     size_t bytes);

bool dvg_qemu_all_hold(struct qemu_link *link, const struct qemu_condition *conditions);

/* Has the display model draw a frame. */
void dvg_qemu_redraw(struct qemu_link *link);

/* False if the bus has failed. The screen comes as a PPM file. */
bool dvg_qemu_dump_screen(struct qemu_link *link, struct qemu_dump *dump);
bool dvg_qemu_dump_memory(struct qemu_link *link, uint64_t address, size_t bytes,
			  struct qemu_dump *dump);
void dvg_qemu_dump_release(struct qemu_dump *dump);

#endif
