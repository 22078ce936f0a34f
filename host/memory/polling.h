/* SPDX-License-Identifier: MIT */
/* Noticing that a driver waits for a register which plain memory will never change. */
#ifndef HOST_MEMORY_POLLING_H
#define HOST_MEMORY_POLLING_H

#include "host/host.h"

/*
 * Call these for each access. `key` is that of a register's rules. Gives `value`, unless the wait
 * has gone on so long that the bus has failed: then it gives noise, to let the driver's loop end.
 * With `may_change`, only a wait that long is reported.
 */
uint32_t dvg_polling_note_read(struct dvg_bus *bus, uint64_t key, uint32_t value, bool may_change);
void dvg_polling_note_write(uint64_t key, uint32_t value);

/* The driver or its handler has returned, so whatever wait it began had a limit. */
void dvg_polling_end(void);

#endif
