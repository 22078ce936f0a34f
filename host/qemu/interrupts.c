/* SPDX-License-Identifier: MIT */
/*
 * A board's interrupts, found by polling its controller. qtest can intercept lines instead, but
 * not named ones such as the Raspberry Pi's.
 */
#include "host/posix/interrupts.h"

#include "host/qemu/qemu.h"

#define POLL_PERIOD_NS 2000000
#define FRAME_PERIOD_NS (1000000000 / 60)

static const struct qemu_irq_bank *find_bank(const struct qemu_machine *machine, int irq)
{
	for (const struct qemu_irq_bank *bank = machine->irq_banks; bank && bank->count; bank++)
		if (irq >= bank->first && irq < bank->first + bank->count)
			return bank;
	return NULL;
}

static uint32_t bit_of(const struct qemu_irq_bank *bank, int irq)
{
	return UINT32_C(1) << (irq - bank->first);
}

static bool is_raised(struct dvg_bus *bus, int irq)
{
	const struct qemu_irq_bank *const bank = find_bank(qemu_of(bus)->machine, irq);
	const uint32_t lines = bus->ops->read(bus, DVG_SPACE_MEMORY, bank->status, 4);

	return bus->status == DEVG_OK && (lines & bit_of(bank, irq));
}

/* A driver may have started a timer and gone to sleep, so its writes cannot wait for a read. */
static void tick(struct dvg_bus *bus)
{
	struct qemu_bus *const qemu = qemu_of(bus);
	const struct qemu_condition *const redraw_when = qemu->machine->redraw_when;
	const uint64_t frame = devg_host_time_ns() / FRAME_PERIOD_NS;

	pthread_mutex_lock(&qemu->mutex);
	dvg_qemu_finish_writes(qemu->link);
	if (redraw_when && frame != qemu->last_frame && dvg_qemu_all_hold(qemu->link, redraw_when))
		dvg_qemu_redraw(qemu->link);
	qemu->last_frame = frame;
	pthread_mutex_unlock(&qemu->mutex);
}

devg_status dvg_qemu_interrupts_start(struct qemu_bus *qemu)
{
	const struct dvg_interrupt_source source = { &qemu->bus, POLL_PERIOD_NS, tick, is_raised };

	return dvg_interrupts_start(&source, &qemu->interrupts);
}

devg_status dvg_qemu_irq_attach(struct dvg_bus *bus, int irq, void (*handler)(void *), void *area)
{
	struct qemu_bus *const qemu = qemu_of(bus);
	const struct qemu_irq_bank *const bank = find_bank(qemu->machine, irq);

	if (!bank)
		return devg_error_set(DEVG_ERR_UNSUPPORTED, "%s has no interrupt %d",
				      qemu->machine->name, irq);
	const devg_status status = dvg_interrupts_attach(qemu->interrupts, irq, handler, area);

	if (!status && bank->enable)
		bus->ops->write(bus, DVG_SPACE_MEMORY, bank->enable, 4, bit_of(bank, irq));
	return status;
}

void dvg_qemu_irq_detach(struct dvg_bus *bus, int irq)
{
	struct qemu_bus *const qemu = qemu_of(bus);
	const struct qemu_irq_bank *const bank = find_bank(qemu->machine, irq);

	if (!bank)
		return;
	if (bank->disable)
		bus->ops->write(bus, DVG_SPACE_MEMORY, bank->disable, 4, bit_of(bank, irq));
	dvg_interrupts_detach(qemu->interrupts, irq);
}
