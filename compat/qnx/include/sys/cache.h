/* SPDX-License-Identifier: MIT */
/* Cache control. Hosts map device memory coherently, so ordering the accesses is enough. */
#ifndef _DEVG_QNX_SYS_CACHE_H
#define _DEVG_QNX_SYS_CACHE_H

#include <sys/platform.h>

__BEGIN_DECLS

struct cache_ctrl {
	int fd;
};

int cache_init(int flags, struct cache_ctrl *control, const char *library);
int cache_fini(struct cache_ctrl *control);
void devg_host_cache_clean(const void *memory, size_t bytes); /* <devg/host.h> would bring bool */

#define CACHE_FLUSH(control, vaddr, paddr, len) \
	((void)(control), (void)(paddr), devg_host_cache_clean((const void *)(vaddr), (len)))
#define CACHE_INVAL CACHE_FLUSH

__END_DECLS

#endif
