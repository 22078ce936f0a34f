/* SPDX-License-Identifier: MIT */
/* Programmed I/O: handles in pio.c, and the machine that runs their lists in pio-machine.c. */
#ifndef UDI_ADAPTER_PIO_H
#define UDI_ADAPTER_PIO_H

#include "udi-adapter/env/bridge.h"

/* What a list can reach besides the device. Any may be NULL. */
struct dvg_udi_pio_memory {
	uint8_t *scratch;
	struct dvg_udi_buffer *buffer;
	uint8_t *memory;
	size_t memory_bytes;
};

/* The slot that holds a label or, if the list lacks it, a free one. */
uint16_t *dvg_udi_pio_label(const struct dvg_udi_pio *pio, unsigned label);

/* UDI_OK, or UDI_STAT_HW_PROBLEM after a warning that says why. */
typedef udi_status_t dvg_udi_pio_run_fn(const struct dvg_udi_pio *pio, udi_index_t label,
					const struct dvg_udi_pio_memory *memory,
					udi_ubit16_t *result);

dvg_udi_pio_run_fn dvg_udi_pio_run;

struct dvg_udi_pio {
	/* Called through here, so that firmware that maps nothing leaves it out. */
	dvg_udi_pio_run_fn *run;
	struct dvg_udi_instance *instance;
	const struct dvg_udi_regset *regset; /* NULL if the window is empty */
	uint32_t base, length;
	udi_pio_trans_t *list;
	uint16_t count, attributes;
	uint32_t pace_us;
	/* A hash table of the entries that follow labels, with 0 in its free slots. */
	uint16_t *labels;
	uint32_t label_slots;
};

/* Runs the driver's abort sequence, if it has one. */
void dvg_udi_pio_abort(struct dvg_udi_instance *instance);

#endif
