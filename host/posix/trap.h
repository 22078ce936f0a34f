/* SPDX-License-Identifier: MIT */
/* Registers reached by pointer: pages on which every access faults and is passed to a bus. */
#ifndef HOST_POSIX_TRAP_H
#define HOST_POSIX_TRAP_H

#include "host/host.h"

/*
 * A pointer that stands for `address`, or NULL with a message. As with a real mapping, the whole of
 * each page is reachable. The caller may map ordinary memory over any of the pages.
 */
void *dvg_trap_map(struct dvg_bus *bus, uint64_t address, size_t bytes);

/* A pointer that is not from dvg_trap_map() is ignored. */
void dvg_trap_unmap(struct dvg_bus *bus, const void *memory);
void dvg_trap_unmap_all(struct dvg_bus *bus);

/* ---- Between the pages (trap.c) and the processor (trap-x86.c) ---- */

/* Whether dvg_trap_begin() can work in this build. */
#if defined(HAVE_ZYDIS) && defined(__x86_64__) && !defined(__ILP32__)
#define DVG_TRAP_DECODES 1
#else
#define DVG_TRAP_DECODES 0
#endif

bool dvg_trap_covers(uintptr_t pointer);

/* Traced bus accesses as wide as `bytes`, or a series of 32-bit ones. Other memory is copied. */
void dvg_trap_load(uintptr_t pointer, uint8_t *data, size_t bytes);
void dvg_trap_store(uintptr_t pointer, const uint8_t *data, size_t bytes);

/* Carries out an instruction that faulted on a trapping page, or gives false and a message. */
bool dvg_trap_begin(void *signal_context, uintptr_t pointer);

/* True if the fault was arranged by dvg_trap_begin(), whose work it then completes. */
bool dvg_trap_finish(void *signal_context, uintptr_t pointer);

#endif
