/* SPDX-License-Identifier: MIT */
/*
 * What QNX Neutrino 6.5 adds to the standard headers, and the system headers that its
 * <graphics/display.h> brings in. The calls are in libdevg-qnx.
 */
#ifndef _DEVG_QNX_H
#define _DEVG_QNX_H

/* First, because -Dstrlcpy=devg_qnx_strlcpy also renames any declaration in <string.h>. */
#include "devg-qnx-strings.h"

#include <errno.h>
#include <inttypes.h>
#include <semaphore.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/platform.h>
#include <sys/types.h>
#include <unistd.h>

#include <gulliver.h>
#include <hw/inout.h>
#include <hw/pci.h>
#include <sys/neutrino.h>

__BEGIN_DECLS

#define EOK 0
#define NOFD (-1)
#define MAP_DEVICE_FAILED ((uintptr_t)MAP_FAILED)

/* Requests that change nothing here. <graphics/display.h> has PROT_NOCACHE and MAP_PHYS. */
#define MAP_NOX64K 0
#define MAP_NOINIT 0
#define MS_CACHE_ONLY 0
#define MS_INVALIDATE_ICACHE 0

/* Standard output carries the application's results, which a driver's remarks would spoil. */
#ifdef __QNXNTO__
#undef stdout
#define stdout stderr
#endif

#if !defined(__cplusplus) && !defined(min)
#define min(a, b) (((a) < (b)) ? (a) : (b))
#define max(a, b) (((a) > (b)) ? (a) : (b))
#endif

void *mmap_device_memory(void *hint, size_t len, int prot, int flags, uint64_t physical);
int munmap_device_memory(void *addr, size_t len);
uintptr_t mmap_device_io(size_t len, uint64_t base);
int munmap_device_io(uintptr_t io, size_t len);
int mem_offset64(const void *addr, int fd, size_t len, int64_t *offset, size_t *contiguous);

/* Inline, because the width of off_t depends on how the driver is compiled. */
static __inline__ int mem_offset(const void *addr, int fd, size_t len, off_t *offset,
				 size_t *contiguous)
{
	int64_t address = 0;
	const int result = mem_offset64(addr, fd, len, &address, contiguous);

	*offset = (off_t)address;
	return result;
}

unsigned delay(unsigned msecs);
int nanospin_ns(unsigned long nsecs);
int nanospin(const struct timespec *duration);
int nanospin_calibrate(int disable_interrupts);
uint64_t timespec2nsec(const struct timespec *time);
void nsec2timespec(struct timespec *time, uint64_t nsecs);

int stricmp(const char *a, const char *b);
int strnicmp(const char *a, const char *b, size_t length);

/* disp_mmap_device_memory() for drivers that test its result against MAP_FAILED. */
void *devg_qnx_map_or_failed(uint64_t base, size_t len, int prot, int flags);

/* Gives the path if the calling module could open it, and otherwise NULL. */
char *devg_qnx_if_present(char *path);

/* Logs that the driver called a function which nothing provides, and gives -1 with ENOSYS. */
long devg_qnx_missing(const char *name);

__END_DECLS

#include <graphics/display.h>

#endif
