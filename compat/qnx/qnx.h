/* SPDX-License-Identifier: MIT */
/* What the files of libdevg-qnx share. */
#ifndef COMPAT_QNX_QNX_H
#define COMPAT_QNX_QNX_H

#include "base/util.h"

#include <devg-qnx.h>
#include <graphics/disputil.h>
#include <graphics/ext.h>
#include <pthread.h>

#define DVG_NS_PER_SECOND UINT64_C(1000000000)

static inline int dvg_qnx_fail(int error)
{
	errno = error;
	return -1;
}

/* These three give 0, or -1 with errno. */
int dvg_qnx_post(int chid, int priority, int code, union sigval value);
/* Takes a pulse, within the thread's timeout if that is for `state`. */
int dvg_qnx_receive(int chid, int state, struct _pulse *pulse);
int dvg_qnx_send_event(const struct sigevent *event);

int dvg_qnx_i2c_open(unsigned bus);
void dvg_qnx_i2c_forget(int fd);

/*
 * Standard calls that mean something else on QNX. A driver is linked with --wrap for each, which
 * leaves its source and the rest of the process alone. The Makefile of `devgctl port` has the list.
 */
void *__wrap_mmap(void *hint, size_t len, int prot, int flags, int fd, long offset);
void *__wrap_mmap64(void *hint, size_t len, int prot, int flags, int fd, int64_t offset);
int __wrap_munmap(void *addr, size_t len);
int __wrap_msync(void *addr, size_t len, int flags);
void *__wrap_disp_mmap_device_memory(disp_paddr_t base, size_t len, int prot, int flags);
disp_paddr_t __wrap_disp_phys_addr(void *addr);
int __wrap_open(const char *path, int flags, ...);
int __wrap_open64(const char *path, int flags, ...);
int __wrap_close(int fd);
FILE *__wrap_fopen(const char *path, const char *mode);
FILE *__wrap_fopen64(const char *path, const char *mode);
void *__wrap_dlopen(const char *path, int mode);
int __wrap_vprintf(const char *format, va_list arguments) DEVG_PRINTF(1, 0);
int __wrap_printf(const char *format, ...) DEVG_PRINTF(1, 2);
int __wrap_puts(const char *text);
int __wrap_putchar(int character);
int __wrap_pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*run)(void *),
			  void *argument);

#endif
