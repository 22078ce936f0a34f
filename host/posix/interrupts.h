/* SPDX-License-Identifier: MIT */
/* Interrupts of an emulated device: a thread that looks at the lines and calls their handlers. */
#ifndef HOST_POSIX_INTERRUPTS_H
#define HOST_POSIX_INTERRUPTS_H

#include "host/host.h"

struct dvg_interrupts;

struct dvg_interrupt_source {
	struct dvg_bus *bus;
	uint64_t period_ns;
	void (*tick)(struct dvg_bus *bus); /* once a period, before the lines are looked at */
	bool (*is_raised)(struct dvg_bus *bus, int irq);
};

devg_status dvg_interrupts_start(const struct dvg_interrupt_source *source,
				 struct dvg_interrupts **interrupts);
void dvg_interrupts_stop(struct dvg_interrupts *interrupts); /* NULL is allowed */

devg_status dvg_interrupts_attach(struct dvg_interrupts *interrupts, int irq,
				  void (*handler)(void *), void *area);

/* Afterwards the handler is not running, unless it is the caller. */
void dvg_interrupts_detach(struct dvg_interrupts *interrupts, int irq);

#endif
