/* SPDX-License-Identifier: MIT */
/* A QEMU process that cannot outlive this one. */
#ifndef HOST_QEMU_PROCESS_H
#define HOST_QEMU_PROCESS_H

#include "host/qemu/machines.h"

struct qemu_process;

/* Finds the machine's program on the PATH. The failure says what to install. */
devg_status dvg_qemu_find_program(const struct qemu_machine *machine, char *path, size_t capacity);

/*
 * `properties` is empty, or text such as ",edid=off" for the PCI device. QEMU gets each of `fds`
 * from QEMU_FD_QTEST on under its index; they stay the caller's.
 */
devg_status dvg_qemu_process_start(const struct qemu_machine *machine, const char *properties,
				   const int fds[QEMU_FD_COUNT], struct qemu_process **process);
void dvg_qemu_process_stop(struct qemu_process *process); /* NULL is allowed */

bool dvg_qemu_process_has_thread(const struct qemu_process *process, long thread_id);

/* Writes to the process's own memory, as a debugger would. False if that is refused. */
bool dvg_qemu_process_write(struct qemu_process *process, uint64_t place, const uint8_t *data,
			    size_t bytes);

/* For a QEMU that has closed its sockets: how it ended, and the last thing that it printed. */
void dvg_qemu_process_describe_end(struct qemu_process *process, char *text, size_t capacity);

#endif
