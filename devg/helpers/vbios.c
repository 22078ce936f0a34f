/* SPDX-License-Identifier: MIT */
/* QNX's video BIOS calls. */
#include "devg/helpers/vbios.h"

#include "devg/helpers/helpers.h"
#include "devg/helpers/rom.h"

#include <string.h>

/* Several times what the slowest start-up code, with its delay loops, takes. */
#define MAX_INSTRUCTIONS 50000000u
#define MAX_TIME_MS 20000u

#define ROM_ENTRY_OFFSET 3
#define INTERRUPT_VIDEO 0x10
#define BIOS_DATA_MEMORY_KIB 0x413
#define OPCODE_IRET 0xcf
#define OPCODE_HLT 0xf4
#define PCI_COMMAND 0x04
#define PCI_COMMAND_MASTER 0x4u

struct dvg_vbios {
	vbios_context_t context;
	struct dvg_pc pc;
	bool started, was_master;
};

static struct dvg_vbios *vbios_of(vbios_context_t *context)
{
	return (struct dvg_vbios *)context;
}

struct dvg_pc *dvg_pc_of(vbios_context_t *context)
{
	return &vbios_of(context)->pc;
}

static uint32_t linear(uint32_t segment, uint32_t offset)
{
	return (segment & 0xffff) * 16 + (offset & 0xffff);
}

static void clear_memory(struct dvg_pc *pc)
{
	memset(pc->memory, 0, DVG_PC_BIOS_DATA_BYTES);
	for (uint32_t vector = 0; vector < 256; vector++)
		dvg_pc_write(pc, DVG_SPACE_MEMORY, 4 * vector, 4,
			     DVG_PC_SYSTEM_SEGMENT << 16 | DVG_PC_IRET_OFFSET);
	dvg_pc_write(pc, DVG_SPACE_MEMORY, BIOS_DATA_MEMORY_KIB, 2, 640);
	pc->memory[linear(DVG_PC_SYSTEM_SEGMENT, DVG_PC_IRET_OFFSET)] = OPCODE_IRET;
	pc->memory[linear(DVG_PC_SYSTEM_SEGMENT, DVG_PC_HALT_OFFSET)] = OPCODE_HLT;
}

static bool leads_into_rom(const uint8_t *vector)
{
	return vector[2] == (DVG_PC_ROM_SEGMENT & 0xff) && vector[3] == DVG_PC_ROM_SEGMENT >> 8;
}

/* Takes over from the firmware the BIOS data area, and those vectors that are the card's. */
static bool adopt_running_bios(struct dvg_pc *pc)
{
	uint8_t *const data = pc->memory + linear(DVG_PC_TRANSFER_SEGMENT, 0);

	if (!pc->bus->ops->read_bios_data || !pc->bus->ops->read_bios_data(pc->bus, data) ||
	    !leads_into_rom(data + 4 * INTERRUPT_VIDEO))
		return false;
	for (uint32_t at = 0; at < DVG_PC_BIOS_DATA_BYTES; at += 4)
		if (at >= 4 * 256 || leads_into_rom(data + at))
			memcpy(pc->memory + at, data + at, 4);
	return true;
}

static devg_status load_rom(struct dvg_vbios *vbios, const uint8_t *rom, size_t bytes)
{
	size_t offset, length;
	const devg_status status = dvg_rom_find_bios(rom, bytes, vbios->started, &offset, &length);

	if (status)
		return status;
	memmove(vbios->context.rom, rom + offset, length);
	vbios->context.romsize = (int)length;
	return DEVG_OK;
}

static devg_status load_card_rom(struct dvg_vbios *vbios)
{
	struct dvg_bus *const bus = vbios->pc.bus;
	uint8_t *rom;
	size_t bytes;
	devg_status status = bus->ops->read_rom(bus, &rom, &bytes);

	if (status)
		return status;
	vbios->started = adopt_running_bios(&vbios->pc);
	status = load_rom(vbios, rom, bytes);
	devg_host_free(rom);
	return status;
}

/* Gives whether the card could master the bus before. */
static bool allow_mastering(struct dvg_bus *bus, bool allowed)
{
	const uint32_t command = bus->ops->read(bus, DVG_SPACE_CONFIG, PCI_COMMAND, 2);
	const bool was_allowed = command & PCI_COMMAND_MASTER;

	if (allowed != was_allowed)
		bus->ops->write(bus, DVG_SPACE_CONFIG, PCI_COMMAND, 2,
				command ^ PCI_COMMAND_MASTER);
	return was_allowed;
}

static devg_status build_machine(struct dvg_vbios *vbios)
{
	struct dvg_pc *const pc = &vbios->pc;
	const devg_status status = dvg_pc_cpu_create(pc);

	if (status)
		return status;
	if (!pc->bus || pc->bus->identity.platform || !pc->bus->ops->read_rom)
		return devg_error_set(DEVG_ERR_NOT_FOUND, "the device has no video BIOS");
	pc->memory = devg_host_alloc(DVG_PC_MEMORY_BYTES);
	if (!pc->memory)
		return DEVG_ERR_NO_MEMORY;
	clear_memory(pc);
	vbios->context.xfer_area_seg = DVG_PC_TRANSFER_SEGMENT;
	vbios->context.xfer_area_ptr = pc->memory + linear(DVG_PC_TRANSFER_SEGMENT, 0);
	vbios->context.zeropage = pc->memory;
	vbios->context.rom = vbios->context.c0000_ptr = pc->memory + linear(DVG_PC_ROM_SEGMENT, 0);
	return load_card_rom(vbios);
}

int vbios_register(disp_adapter_t *adapter, unsigned flags)
{
	const struct dvg_context *const context = dvg_context_of(adapter);
	struct dvg_vbios *const vbios = devg_host_alloc(sizeof(*vbios));

	(void)flags;
	if (!vbios)
		return -1;
	vbios->context.adp = adapter;
	vbios->pc = (struct dvg_pc){ .bus = context ? context->bus : NULL,
				     .max_instructions = MAX_INSTRUCTIONS,
				     .max_time_ms = MAX_TIME_MS };
	if (build_machine(vbios)) {
		vbios_unregister(&vbios->context);
		return -1;
	}
	vbios->was_master = allow_mastering(vbios->pc.bus, false);
	adapter->vbios = &vbios->context;
	return 0;
}

/* A ROM is never run on the host's own processor. */
int vbios_register_noemu(disp_adapter_t *adapter, unsigned flags)
{
	return vbios_register(adapter, flags);
}

void vbios_unregister(vbios_context_t *ctx)
{
	struct dvg_vbios *const vbios = vbios_of(ctx);

	if (!ctx)
		return;
	if (vbios->was_master)
		allow_mastering(vbios->pc.bus, true);
	if (ctx->adp->vbios == ctx)
		ctx->adp->vbios = NULL;
	dvg_pc_cpu_destroy(&vbios->pc);
	devg_host_free(vbios->pc.memory);
	devg_host_free(vbios);
}

/* The stack serves both a far return and an iret. The driver's buffer is the machine's own. */
static int call_far(struct dvg_pc *pc, uint32_t segment, uint32_t offset, vbios_regs_t *regs)
{
	const uint16_t frame[] = { DVG_PC_HALT_OFFSET, DVG_PC_SYSTEM_SEGMENT, (uint16_t)regs->efl };

	for (uint32_t i = 0; i < DVG_COUNT(frame); i++)
		dvg_pc_write(pc, DVG_SPACE_MEMORY, DVG_PC_STACK_TOP + 2 * i, 2, frame[i]);
	regs->cs = (long)segment;
	regs->eip = (long)offset;
	regs->ss = 0;
	regs->esp = DVG_PC_STACK_TOP;
	return dvg_pc_run(pc, regs) ? -1 : 0;
}

static uint32_t vector_of(struct dvg_pc *pc, uint32_t number)
{
	return dvg_pc_read(pc, DVG_SPACE_MEMORY, 4 * number, 4);
}

int vbios_dowarmboot(vbios_context_t *ctx, unsigned ax, unsigned char *rom, int rom_size)
{
	struct dvg_vbios *const vbios = vbios_of(ctx);
	/* No plug and play BIOS, and so no card select number and no read port. */
	vbios_regs_t regs = { .eax = (long)ax, .ebx = 0xffff, .edx = 0xffff };

	if (vbios->started)
		return 0;
	if (rom && load_rom(vbios, rom, rom_size > 0 ? (size_t)rom_size : 0))
		return -1;
	if (call_far(&vbios->pc, DVG_PC_ROM_SEGMENT, ROM_ENTRY_OFFSET, &regs))
		return -1;
	vbios->started = true;
	return 0;
}

/* Drivers expect the firmware to have started the card, so the first call makes up for that. */
static int prepare(vbios_context_t *ctx, int xfer_size)
{
	if (xfer_size < 0 || xfer_size > VBIOS_TRANSBUF_MAX) {
		devg_error_set(DEVG_ERR_INVALID, "%d bytes do not fit the transfer buffer",
			       xfer_size);
		return -1;
	}
	return vbios_dowarmboot(ctx, DVG_PC_CARD, NULL, 0);
}

int vbios_call(vbios_context_t *ctx, int seg, int offs, vbios_regs_t *regs, int xfer_size)
{
	if (prepare(ctx, xfer_size))
		return -1;
	return call_far(dvg_pc_of(ctx), (uint16_t)seg, (uint16_t)offs, regs);
}

int vbios_int(vbios_context_t *ctx, int inum, vbios_regs_t *regs, int xfer_size)
{
	if (prepare(ctx, xfer_size))
		return -1;
	const uint32_t vector = vector_of(dvg_pc_of(ctx), (uint8_t)inum);

	if (vector >> 16 == DVG_PC_SYSTEM_SEGMENT) {
		devg_error_set(DEVG_ERR_BAD_DATA, "the video BIOS does not serve interrupt 0x%02x",
			       (uint8_t)inum);
		return -1;
	}
	return call_far(dvg_pc_of(ctx), vector >> 16, vector & 0xffff, regs);
}

void *vbios_get_realptr(vbios_context_t *ctx, unsigned seg, unsigned off)
{
	const uint32_t address = linear(seg, off);

	return dvg_pc_is_memory(address, 1) ? dvg_pc_of(ctx)->memory + address : NULL;
}

/* The copies last as long as the context, so there is nothing more to keep. */
int vbios_store_bios(disp_adapter_t *adapter, vbios_context_t *ctx)
{
	return ctx && ctx->adp == adapter ? 0 : -1;
}

int vbios_retrieve_bios(disp_adapter_t *adapter, uint8_t **zeropage, uint8_t **rom, int *romsize)
{
	if (!adapter->vbios)
		return -1;
	*zeropage = adapter->vbios->zeropage;
	*rom = adapter->vbios->rom;
	*romsize = adapter->vbios->romsize;
	return 0;
}

int vbios_acquire_bios_resources(vbios_context_t *ctx)
{
	return disp_acquire_vga_resources(ctx->adp);
}

void vbios_release_bios_resources(vbios_context_t *ctx)
{
	disp_release_vga_resources(ctx->adp);
}

int vbios_set_text_mode3(vbios_context_t *ctx)
{
	vbios_regs_t regs = { .eax = 0x0003 };

	return vbios_int(ctx, INTERRUPT_VIDEO, &regs, 0);
}

int disp_warm_boot(disp_adapter_t *adapter, uint8_t *rom)
{
	const bool borrowed = !adapter->vbios;

	if (borrowed && vbios_register(adapter, 0))
		return -1;
	/* Only the image itself, in its third byte, says how long it is. */
	const int result =
		vbios_dowarmboot(adapter->vbios, DVG_PC_CARD, rom, rom ? rom[2] * 512 : 0);

	if (borrowed)
		vbios_unregister(adapter->vbios);
	return result;
}
