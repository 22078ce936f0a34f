/* SPDX-License-Identifier: MIT */
#include "host/qemu/machines.h"

#include "base/util.h"
#include "host/posix/pci.h"
#include "host/qemu/link.h"

#define MIB(count) ((uint32_t)(count) << 20)

/*
 * No guest runs. Device timers need the machine's clock, though, so the processors are parked
 * instead of stopping the machine: a PC by firmware that only halts, ARM cores by leaving them off.
 */
#define PC                                                             \
	.program = "qemu-system-x86_64", .package = "qemu-system-x86", \
	.arguments = "-M pc -m 16M -bios " QEMU_EXCHANGE_PATH, .bridge = &pc_bridge
#define ARM .program = "qemu-system-arm", .package = "qemu-system-arm"
#define CORES_OFF " -global arm-cpu.start-powered-off=on"
#define SHARED_RAM                                \
	" -m 512M -machine memory-backend=shared" \
	" -object memory-backend-file,id=shared,size=512M,share=on,mem-path=" QEMU_RAM_PATH

static const struct qemu_pci_bridge pc_bridge = { DVG_SPACE_PORT, 0xcf8, 0xcfc, 0xc0000000 };
static const struct qemu_pci_bridge grackle_bridge = { DVG_SPACE_MEMORY, 0xfec00000, 0xfee00000,
						       0x80000000 };

/* Enabling a mode without the bit that keeps the memory. */
static const struct qemu_trigger bochs_triggers[] = {
	{ 0x508, 2, 0x81, 0x01, 0 },
	{ 0x1cf, QEMU_IN_PORTS, 0x81, 0x01, 4 },
	{ 0 },
};

/* The blitter's start bit, by each of its three routes. */
static const struct qemu_trigger cirrus_triggers[] = {
	{ 0x3cf, QEMU_IN_PORTS, 0x02, 0x02, 0x31 },
	{ 0x00f, 1, 0x02, 0x02, 0x31 },
	{ 0x140, 1, 0x02, 0x02, 0 },
	{ 0 },
};

/* The destination sizes, writing any of which starts the 2D engine. */
static const struct qemu_trigger radeon_triggers[] = {
	{ 0x140c, 2, 0, 0, 0 },
	{ 0x143c, 2, 0, 0, 0 },
	{ 0x1588, 2, 0, 0, 0 },
	{ 0x1598, 2, 0, 0, 0 },
	{ 0 },
};

/* The start bit of the 2D engine. */
static const struct qemu_trigger sm501_triggers[] = { { 0x10000f, 1, 0x80, 0x80, 0 }, { 0 } };

/* The combiner: a line's number is 8 times its group plus its bit. */
static const struct qemu_irq_bank exynos_irqs[] = {
	{ 0, 32, 0x10440008, 0, 0 },
	{ 32, 32, 0x10440018, 0, 0 },
	{ 64, 32, 0x10440028, 0, 0 },
	{ 96, 32, 0x10440038, 0, 0 },
	{ 0 },
};

/* The GIC's shared lines. */
static const struct qemu_irq_bank vexpress_irqs[] = {
	{ 32, 32, 0x1e001204, 0, 0 },
	{ 64, 32, 0x1e001208, 0, 0 },
	{ 0 },
};

/* The GPU's 64 lines, then the ARM's 8. */
static const struct qemu_irq_bank raspi_irqs[] = {
	{ 0, 32, 0x2000b204, 0x2000b210, 0x2000b21c },
	{ 32, 32, 0x2000b208, 0x2000b214, 0x2000b220 },
	{ 64, 8, 0x2000b200, 0x2000b218, 0x2000b224 },
	{ 0 },
};

static const struct qemu_condition exynos_frames[] = {
	{ 0x11c00130, 0x1001, 0x1001 }, /* VIDINTCON0 has the frame interrupt on */
	{ 0x11c00034, 0x7c00, 0 },	/* SHADOWCON shows no window half programmed */
	{ 0 },
};

static const struct qemu_condition exynos_lit[] = { { 0x11c00000, 0x2, 0x2 }, { 0 } }; /* VIDCON0 */
static const struct qemu_condition pl111_lit[] = { { 0x10020018, 0x801, 0x801 }, { 0 } };

/* The model redraws after a write to any register. This one clears none of the interrupts. */
static void refresh_pl111(struct qemu_link *link)
{
	dvg_qemu_write(link, DVG_SPACE_MEMORY, 0x10020028, 4, 0);
}

const struct qemu_machine dvg_qemu_machines[] = {
	{
		.name = "qemu:vga",
		.description = "QEMU standard VGA",
		.identity = { NULL, 0x1234, 0x1111, DVG_PCI_CLASS_VGA },
		PC,
		.device = "VGA",
		.triggers = bochs_triggers,
	},
	{
		.name = "qemu:bochs-display",
		.description = "QEMU Bochs display, without VGA",
		.identity = { NULL, 0x1234, 0x1111, DVG_PCI_CLASS_OTHER_DISPLAY },
		PC,
		.device = "bochs-display",
	},
	{
		.name = "qemu:cirrus",
		.description = "QEMU Cirrus Logic GD5446",
		.identity = { NULL, 0x1013, 0x00b8, DVG_PCI_CLASS_VGA },
		PC,
		.device = "cirrus-vga",
		.max_video_bytes = MIB(4),
		.triggers = cirrus_triggers,
	},
	{
		.name = "qemu:radeon",
		.description = "QEMU ATI Radeon RV100",
		.identity = { NULL, 0x1002, 0x5159, DVG_PCI_CLASS_VGA },
		PC,
		/* Otherwise the cursor is left to a user interface, and is not in the dump. */
		.device = "ati-vga,model=rv100,guest_hwcursor=true",
		.triggers = radeon_triggers,
	},
	{
		.name = "qemu:sm501",
		.description = "QEMU Silicon Motion SM501, in a Power Mac",
		.identity = { NULL, 0x126f, 0x0501, DVG_PCI_CLASS_OTHER_DISPLAY },
		.program = "qemu-system-ppc",
		.package = "qemu-system-ppc",
		.arguments = "-M g3beige -m 16M -S",
		.big_endian = true,
		.bridge = &grackle_bridge,
		.device = "sm501,vram-size=16777216",
		.triggers = sm501_triggers,
	},
	{
		.name = "qemu:exynos",
		.description = "QEMU Samsung Exynos 4210 board with FIMD",
		.identity = { .platform = "exynos" },
		ARM,
		/* This board makes its own RAM and cannot be given a file. */
		.arguments = "-M smdkc210 -smp 2" CORES_OFF,
		.ram_base = 0x40000000,
		.ram_bytes = MIB(512),
		.dma_offset = MIB(16),
		.dma_bytes = MIB(496),
		.irq = 89,
		.irq_banks = exynos_irqs,
		.redraw_when = exynos_frames,
		.lit_when = exynos_lit,
		.refresh = dvg_qemu_fimd_refresh,
	},
	{
		.name = "qemu:vexpress",
		.description = "QEMU ARM Versatile Express A9 with PL111",
		.identity = { .platform = "vexpress" },
		ARM,
		/* With TrustZone, the GIC would hide its lines from us. */
		.arguments = "-M vexpress-a9,secure=off" CORES_OFF SHARED_RAM,
		.ram_base = 0x60000000,
		.ram_bytes = MIB(512),
		.dma_offset = MIB(16),
		.dma_bytes = MIB(496),
		.shares_ram = true,
		.irq = 76,
		.irq_banks = vexpress_irqs,
		.lit_when = pl111_lit,
		.refresh = refresh_pl111,
	},
	{
		.name = "qemu:raspi",
		.description = "QEMU Raspberry Pi Zero with its mailbox frame buffer",
		.identity = { .platform = "raspi" },
		ARM,
		.arguments = "-M raspi0" CORES_OFF SHARED_RAM,
		.ram_bytes = MIB(512),
		.ram_alias_bits = 0xc0000000,
		.dma_offset = MIB(16),
		.dma_bytes = MIB(432), /* the top 64 MiB are the GPU's */
		.shares_ram = true,
		.answers_in_ram = true,
		.irq = 65,
		.irq_banks = raspi_irqs,
		.before_write = dvg_qemu_raspi_before_write,
	},
};

const size_t dvg_qemu_machine_count = DVG_COUNT(dvg_qemu_machines);
