/* SPDX-License-Identifier: MIT */
/* What the files of the bare host share. */
#ifndef HOST_BARE_BARE_H
#define HOST_BARE_BARE_H

#include "host/host.h"

#include <devg/bare.h>

/* All zeros until devg_bare_start(), and constant from then on. */
extern struct devg_bare_port dvg_bare_port;

bool dvg_bare_arena_is_in_use(void);

/* Hands out the port's arena from now on. `lock` is one of the port's, or NULL if it has none. */
void dvg_bare_arena_start(void *lock);

/* Gives the lock back. */
void *dvg_bare_arena_stop(void);

/* As devg_host_alloc(). `align` is a power of two. */
void *dvg_bare_alloc_aligned(size_t bytes, size_t align);

#endif
