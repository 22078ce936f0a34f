/* SPDX-License-Identifier: MIT */
/* The drivers' helper library, on a bus that records what reaches it. */
#include "devg/helpers/helpers.h"
#include "tests/support/harness.h"

#include <string.h>

#define MEMORY_BASE 0xd0000000u
#define MEMORY_BYTES 0x100000u
#define REGISTER_BASE 0xe0000880u
#define RAM_BASE 0x10000000u
#define RAM_BYTES 0x10000u
#define BYTES DISP_SURFACE_FORMAT_BYTES

static struct fixture {
	struct dvg_bus bus;
	struct dvg_context context;
	disp_adapter_t adapter;
	_Alignas(4) uint8_t memory[MEMORY_BYTES], registers[0x1000], ram[RAM_BYTES];
	uint32_t config[64];
	uint8_t rom[2048];
	struct {
		enum dvg_space space;
		uint64_t address;
		unsigned bytes;
		uint32_t value;
	} last;
	int mappings, allocations;
	void (*handler)(void *);
	void *area;
	char line[DVG_MESSAGE_BYTES];
} the;

static uint32_t bus_read(struct dvg_bus *bus, enum dvg_space space, uint64_t address,
			 unsigned bytes)
{
	const uint32_t word = space == DVG_SPACE_CONFIG ?
				      the.config[address / 4] >> address % 4 * 8 :
				      (uint32_t)address;

	(void)bus;
	return word & UINT32_MAX >> (32 - 8 * bytes);
}

static void bus_write(struct dvg_bus *bus, enum dvg_space space, uint64_t address, unsigned bytes,
		      uint32_t value)
{
	(void)bus;
	the.last.space = space;
	the.last.address = address;
	the.last.bytes = bytes;
	the.last.value = value;
	if (space == DVG_SPACE_CONFIG && address % 4 == 0)
		the.config[address / 4] = value;
}

static void *bus_map(struct dvg_bus *bus, uint64_t address, size_t bytes, bool *direct)
{
	(void)bus;
	*direct = address != REGISTER_BASE;
	if (*direct && (address < MEMORY_BASE || address + bytes > MEMORY_BASE + MEMORY_BYTES))
		return NULL;
	the.mappings++;
	return *direct ? the.memory + (address - MEMORY_BASE) : the.registers;
}

static void bus_unmap(struct dvg_bus *bus, void *memory, size_t bytes)
{
	(void)bus, (void)memory, (void)bytes;
	the.mappings--;
}

static void *bus_dma_alloc(struct dvg_bus *bus, size_t bytes, uint64_t *address)
{
	(void)bus;
	if (bytes > RAM_BYTES)
		return NULL;
	the.allocations++;
	*address = RAM_BASE;
	return the.ram;
}

static void bus_dma_free(struct dvg_bus *bus, void *memory, size_t bytes)
{
	(void)bus, (void)memory, (void)bytes;
	the.allocations--;
}

static devg_status bus_read_rom(struct dvg_bus *bus, uint8_t **rom, size_t *bytes)
{
	(void)bus;
	*bytes = sizeof(the.rom);
	*rom = memcpy(devg_host_alloc(*bytes), the.rom, *bytes);
	return DEVG_OK;
}

static devg_status bus_irq_attach(struct dvg_bus *bus, int irq, void (*handler)(void *), void *area)
{
	(void)bus, (void)irq;
	the.handler = handler;
	the.area = area;
	return DEVG_OK;
}

static void bus_irq_detach(struct dvg_bus *bus, int irq)
{
	(void)bus, (void)irq;
	the.handler = NULL;
}

static void keep_line(void *user, devg_log_level level, const char *line)
{
	(void)user, (void)level;
	snprintf(the.line, sizeof(the.line), "%s", line);
}

static const struct dvg_bus_ops ops = { .read = bus_read,
					.write = bus_write,
					.map = bus_map,
					.unmap = bus_unmap,
					.dma_alloc = bus_dma_alloc,
					.dma_free = bus_dma_free,
					.read_rom = bus_read_rom,
					.irq_attach = bus_irq_attach,
					.irq_detach = bus_irq_detach };

/* Ends the device of the test before, which must leave nothing behind. */
static disp_adapter_t *fresh_device(void)
{
	dvg_helpers_release(&the.context);
	dvg_context_unregister(&the.context);
	CU_ASSERT(!the.mappings && !the.allocations && !the.handler);
	memset(&the, 0, sizeof(the));
	the.bus.ops = &ops;
	the.bus.identity = (struct dvg_identity){ NULL, 0x1234, 0x1111, 0x0300 };
	the.context = (struct dvg_context){ .bus = &the.bus, .log = keep_line };
	the.adapter.callback_handle = &the.context;
	dvg_context_register(&the.context);
	return &the.adapter;
}

static void handles_lead_to_ports_routed_registers_and_memory(void)
{
	fresh_device();
	const uintptr_t registers = disp_mmap_device_io(0x30, REGISTER_BASE);
	const uintptr_t memory = (uintptr_t)disp_mmap_device_memory(MEMORY_BASE, 16, 0, 0);

	CHECK_EQUAL(disp_mmap_device_io(2, 0x3d4), 0x3d4);
	out16(0x3d4, 0x1234);
	CU_ASSERT(the.last.space == DVG_SPACE_PORT && the.last.address == 0x3d4 &&
		  the.last.bytes == 2 && the.last.value == 0x1234);
	out8(registers + 3, 0x56);
	CU_ASSERT(the.last.space == DVG_SPACE_MEMORY && the.last.address == REGISTER_BASE + 3 &&
		  the.last.bytes == 1);
	/* Beyond the length that was asked for, but on the same page. */
	CHECK_EQUAL(in32(registers + 0x77c), REGISTER_BASE + 0x77c);
	out32(memory, 0x04030201);
	CU_ASSERT(memcmp(the.memory, "\1\2\3\4", 4) == 0);
	CHECK_EQUAL(in16(memory + 2), 0x0403);
	CHECK_OK(dvg_bus_check(&the.bus));
	CHECK_EQUAL(in16(registers + 0x780), 0xffff);
	CHECK_FAILS(dvg_bus_check(&the.bus), DEVG_ERR_DRIVER, "outside its mappings");
}

static void accesses_are_traced(void)
{
	fresh_device();
	the.bus.trace = keep_line;
	out32(disp_mmap_device_io(8, REGISTER_BASE) + 4, 0xabc);
	CU_ASSERT_STRING_EQUAL(the.line, "write32 mem 0xe0000884 <- 0x00000abc");
}

static void allocated_memory_lasts_while_it_is_mapped(void)
{
	fresh_device();
	uint8_t *const memory = disp_getmem(5000, 0, DISP_SURFACE_DISPLAYABLE);

	CHECK_EQUAL(disp_phys_addr(memory + 8191), RAM_BASE + 8191);
	CHECK_EQUAL(disp_phys_addr(memory + 8192), DISP_PADDR_INVALID);
	CU_ASSERT_PTR_EQUAL(disp_mmap_device_memory(RAM_BASE + 100, 200, 0, 0), memory + 100);
	disp_freemem(memory, 5000);
	CHECK_EQUAL(the.allocations, 1);
	disp_munmap_device_memory(memory + 100, 200);
	CHECK_EQUAL(the.allocations, 0);
	CU_ASSERT_PTR_NULL(disp_getmem(0, 0, 0));
	CU_ASSERT_PTR_NULL(disp_getmem(RAM_BYTES + 1, 0, DISP_MAP_PHYS));
	CU_ASSERT_PTR_NULL(disp_mmap_device_memory(UINT64_MAX, 2, 0, 0));
}

static void a_bus_without_dma_gives_only_ordinary_memory(void)
{
	static const struct dvg_bus_ops none = { 0 };

	fresh_device();
	the.bus.ops = &none;
	CU_ASSERT_PTR_NULL(disp_getmem(100, 0, DISP_MAP_PHYS));
	uint8_t *const memory = disp_getmem(100, 0, 0);

	CU_ASSERT_FATAL(memory && (uintptr_t)memory % DVG_PAGE_BYTES == 0);
	CHECK_EQUAL(memory[DVG_PAGE_BYTES - 1], 0);
	CHECK_EQUAL(disp_phys_addr(memory), DISP_PADDR_INVALID);
	CHECK_FAILS(disp_irq_attach(NULL, 5, NULL, NULL), DEVG_ERR_UNSUPPORTED, "interrupt 5");
}

static pool_handle_t make_pool(uint32_t bytes, int align, int zones, int *zone_bytes)
{
	disp_surface_t range = { .vidptr = the.memory,
				 .offset = 0x40,
				 .paddr = MEMORY_BASE,
				 .stride = bytes,
				 .height = 1,
				 .flags = DISP_SURFACE_DISPLAYABLE };

	return disp_vm_create_pool_with_zones(&the.adapter, &range, align, zones, zone_bytes);
}

static void the_mistakes_of_real_drivers_do_no_harm(void)
{
	disp_adapter_t *const adapter = fresh_device();
	uint8_t *const memory = disp_getmem(4096, 0, 0);
	pool_handle_t pool = make_pool(4096, 1, 0, NULL);
	disp_surface_t *const surface = disp_vm_alloc_surface(pool, 8, 8, 8, BYTES, 0);

	CHECK_EQUAL(disp_vm_mem_avail((pool_handle_t)(void *)memory), 0);
	CU_ASSERT_PTR_NULL(disp_vm_alloc_surface((pool_handle_t)(void *)memory, 1, 1, 1, BYTES, 0));
	disp_freemem((void *)(uintptr_t)RAM_BASE, 4096);
	disp_munmap_device_memory(memory, 4096);
	disp_munmap_device_memory(NULL, 0);
	CHECK_EQUAL(the.allocations, 1);
	CHECK_EQUAL(disp_vm_free_surface((disp_adapter_t *)(void *)pool, surface), 0);
	CHECK_EQUAL(disp_vm_free_surface(adapter, surface), -1);
	CHECK_EQUAL(disp_vm_destroy_pool(adapter, pool), 0);
	CHECK_EQUAL(disp_vm_destroy_pool(adapter, pool), -1);
	disp_printf(adapter, "two\nlines %d\x1b\n", 7);
	CU_ASSERT_STRING_EQUAL(the.line, "two lines 7?");
}

/* The first start, on a multiple of `unit` on the device, with that many free bytes; or -1. */
static long first_fit(const bool *used, size_t size, size_t bytes, size_t unit)
{
	for (size_t start = 0; start + bytes <= size; start++)
		if ((0x40 + start) % unit == 0 && !memchr(used + start, true, bytes))
			return (long)start;
	return -1;
}

static void pools_place_surfaces_as_a_plain_first_fit_does(void)
{
	enum {
		SIZE = 5000,
		ALIGN = 24,
		SLOTS = 16
	};
	disp_adapter_t *const adapter = fresh_device();
	pool_handle_t pool = make_pool(SIZE, ALIGN, 0, NULL);
	disp_surface_t *surfaces[SLOTS] = { 0 };
	bool used[SIZE] = { 0 };
	size_t free_bytes = SIZE;
	uint64_t seed = 7;

	for (int step = 0; step < 2000; step++) {
		disp_surface_t **const slot = &surfaces[test_random(&seed) % SLOTS];
		const size_t bytes = *slot ? (*slot)->stride : 1 + test_random(&seed) % 900;
		const long start =
			*slot ? (*slot)->vidptr - the.memory : first_fit(used, SIZE, bytes, ALIGN);

		if (*slot) {
			CHECK_EQUAL(disp_vm_free_surface(adapter, *slot), 0);
			*slot = NULL;
			free_bytes += bytes;
		} else if ((*slot = disp_vm_alloc_surface(pool, 1, 1, (int)bytes, BYTES, 0))) {
			CU_ASSERT_FATAL((*slot)->vidptr == the.memory + start);
			CHECK_EQUAL((*slot)->offset, 0x40 + start);
			CHECK_EQUAL((*slot)->paddr, MEMORY_BASE + (uint64_t)start);
			free_bytes -= bytes;
		} else {
			CHECK_EQUAL(start, -1);
			continue;
		}
		memset(used + start, *slot != NULL, bytes);
		CHECK_EQUAL(disp_vm_mem_avail(pool), free_bytes);
	}
}

static void pools_honour_flags_pages_and_zones(void)
{
	int zones[] = { 100, 20000 };

	fresh_device();
	pool_handle_t pool = make_pool(20100, 4, 2, zones);
	const unsigned second = 1u << DISP_SURFACE_ZONE_SHIFT;

	CU_ASSERT_PTR_NULL(make_pool(20099, 4, 2, zones));
	CU_ASSERT_PTR_NULL(disp_vm_alloc_surface(pool, 1, 1, 1, BYTES, DISP_SURFACE_3D_TARGETABLE));
	CU_ASSERT_PTR_NULL(disp_vm_alloc_surface(pool, 1, 1, 101, BYTES, 0));
	CU_ASSERT_PTR_NULL(disp_vm_alloc_surface(pool, 1, 1, 1, BYTES, 2 * second));
	CU_ASSERT_PTR_NULL(disp_vm_alloc_surface(pool, 1, 0x10000, 0x10000, BYTES, second));
	CHECK_EQUAL(disp_vm_alloc_surface(pool, 1, 1, 101, BYTES, second)->offset, 0x40 + 100);
	CHECK_EQUAL(disp_vm_alloc_surface(pool, 1, 1, 1, BYTES, second | DISP_SURFACE_PAGE_ALIGNED)
			    ->offset,
		    4096);
	CHECK_EQUAL(disp_vm_mem_avail(pool), 20100 - 101 - 4096);

	/* The first multiple of both this alignment and a page is past 4 GiB. */
	pool = make_pool(20100, 0x100001, 0, NULL);
	CU_ASSERT_PTR_NULL(disp_vm_alloc_surface(pool, 1, 1, 1, BYTES, DISP_SURFACE_PAGE_ALIGNED));
}

static void linear_memory_keeps_its_reserve_through_a_mode_change(void)
{
	disp_adapter_t *const adapter = fresh_device();
	disp_memfuncs_t table = { 0 };
	uint32_t offset;

	CHECK_EQUAL(disp_linear_attach(adapter, MEMORY_BASE, MEMORY_BYTES + 1, 64), -1);
	CHECK_EQUAL(disp_linear_attach(adapter, MEMORY_BASE, MEMORY_BYTES, 64), 0);
	CHECK_EQUAL(adapter->adapter_ram, MEMORY_BYTES);
	CU_ASSERT_PTR_EQUAL(disp_linear_reserve(adapter, 1024, &offset),
			    the.memory + MEMORY_BYTES - 1024);
	CHECK_EQUAL(offset, MEMORY_BYTES - 1024);
	CHECK_EQUAL(disp_linear_stride(adapter, 100, DISP_SURFACE_FORMAT_RGB565), 256);
	CHECK_EQUAL(disp_linear_stride(adapter, 100, DISP_SURFACE_FORMAT_RGB888), 384);
	disp_linear_get_memfuncs(adapter, &table, sizeof(table));
	for (int mode = 0; mode < 2; mode++) {
		CU_ASSERT(table.init(adapter, NULL) == 0 && table.reset(adapter, NULL) == 0);
		CHECK_EQUAL(table.mem_avail(adapter, DISP_SURFACE_DISPLAYABLE), offset);
		CU_ASSERT_PTR_NULL(table.alloc_surface(adapter, 1024, 1024, BYTES, 0, 0));
		const disp_surface_t *const surface =
			table.alloc_surface(adapter, 1000, 1023, BYTES, 0, 0);

		CU_ASSERT_FATAL(surface && surface->vidptr == the.memory &&
				surface->stride == 1024);
		CU_ASSERT((surface->flags & DISP_SURFACE_SLOW_CPU_ACCESS) != 0);
		table.fini(adapter);
	}
	disp_linear_detach(adapter);
	CHECK_EQUAL(the.mappings, 0);
}

static void pci_calls_reach_the_own_function_only(void)
{
	disp_adapter_t *const adapter = fresh_device();
	uint16_t ids[2];
	unsigned bus, devfunc;

	the.config[0] = 0x11111234;
	the.config[1] = 0x1; /* ports are on already */
	the.bus.pci_devfn = 0x10;
	the.bus.irq = 11;
	the.bus.bars[2] = (struct dvg_bar){ MEMORY_BASE, MEMORY_BYTES, false };
	CHECK_EQUAL(disp_pci_init(adapter, DISP_PCI_INIT_ALL | DISP_PCI_INIT_MASTER), 0);
	CU_ASSERT(adapter->irq == 11 && adapter->bus.pci.base[2] == MEMORY_BASE);
	CHECK_EQUAL(the.config[1], 0x7);
	CHECK_EQUAL(disp_pci_read_config(adapter, 0, 2, 2, ids), 0);
	CU_ASSERT(ids[0] == 0x1234 && ids[1] == 0x1111);
	CHECK_EQUAL(disp_pci_read_config(adapter, 1, 1, 2, ids), 0x87);
	CHECK_EQUAL(disp_pci_read_config(adapter, 4094, 2, 2, ids), 0x87);
	CHECK_EQUAL(disp_pci_dev_find(0x1111, 0x1234, 0, &bus, &devfunc), 0);
	CHECK_EQUAL(disp_pci_dev_write_config(bus, devfunc, 0x40, 1, 2, ids), 0);
	CHECK_EQUAL(the.config[0x10], 0x1234);
	CHECK_EQUAL(disp_pci_dev_write_config(0, 0, 0x40, 1, 2, ids), 0x86);
	CHECK_EQUAL(disp_pci_init(adapter, DISP_PCI_INIT_ALL), 0);
	disp_pci_shutdown(adapter);
	CHECK_EQUAL(the.config[1], 0x1);
	the.bus.identity.platform = "raspi";
	CHECK_EQUAL(disp_pci_init(adapter, 0), -1);
}

static void put_image(uint8_t *image, uint8_t blocks, uint8_t code_type, bool last)
{
	static const uint8_t start[0x24] = {
		0x55, 0xaa, [0x18] = 0x20, [0x20] = 'P', 'C', 'I', 'R'
	};

	memcpy(image, start, sizeof(start));
	image[0x30] = blocks;
	image[0x34] = code_type;
	image[0x35] = last ? 0x80 : 0;
}

static void the_rom_image_is_chosen_by_code_type_and_stays_in_bounds(void)
{
	disp_adapter_t *const adapter = fresh_device();
	uint64_t seed = 1;
	int bytes;

	put_image(the.rom, 1, 3, false);
	put_image(the.rom + 512, 2, 0, true);
	char *const image = disp_get_rom_image(adapter, 0, &bytes, 0, 0);

	CU_ASSERT(image && bytes == 1024 && memcmp(image, the.rom + 512, 1024) == 0);
	free(image);
	CU_ASSERT_PTR_NULL(disp_get_rom_image(adapter, 1, &bytes, 0, 0));
	for (int i = 0; i < 3000; i++) {
		put_image(the.rom, 1, 3, false);
		put_image(the.rom + 512, 2, 0, true);
		for (int j = 0; j < 4; j++)
			the.rom[test_random(&seed) % 2 * 512 + test_random(&seed) % 0x38] =
				(uint8_t)test_random(&seed);
		bytes = 0;
		free(disp_get_rom_image(adapter, 0, &bytes, 0, 0));
		CU_ASSERT(bytes >= 0 && bytes <= (int)sizeof(the.rom));
	}
}

static void note_context(void *area)
{
	*(struct dvg_context **)area = dvg_host_thread()->context;
}

static void a_handler_runs_for_its_own_device_until_that_closes(void)
{
	struct dvg_context *seen = NULL;

	CHECK_OK(disp_irq_attach(fresh_device(), 5, note_context, &seen));
	the.handler(the.area);
	CU_ASSERT(seen == &the.context && !dvg_host_thread()->context);
	fresh_device();
}

/* The expected timings are those of X.Org's gtf(1) and of VESA DMT. */
static void timings_match_the_standards(void)
{
	disp_crtc_settings_t at = { .xres = 1024, .yres = 768, .refresh = 60, .h_granularity = 8 };
	disp_mode_info_t info = { .flags = DISP_MODE_GENERIC, .u.generic.max_hfreq = 49000 };

	CHECK_EQUAL(disp_crtc_calc(&at), 0);
	CU_ASSERT(at.h_sync_start == 1080 && at.h_sync_len == 104 && at.h_total == 1344);
	CU_ASSERT(at.v_sync_start == 769 && at.v_sync_len == 3 && at.v_total == 795);
	CU_ASSERT(at.h_blank_start == 1024 && at.h_blank_len == 320 && at.v_blank_len == 27);
	CU_ASSERT((at.pixel_clock + 5) / 10 == 6411 && at.sync_polarity == DISP_SYNC_POLARITY_NP);
	CHECK_EQUAL(at.h_freq, 47);
	CHECK_EQUAL(disp_mode_get_entry(NULL, &at, NULL, 800, 600, 60), 0);
	CU_ASSERT(at.pixel_clock == 40000 && at.h_total == 1056 && at.v_total == 628);
	CHECK_EQUAL(disp_mode_get_entry(NULL, &at, NULL, 808, 600, 60), -1);
	CHECK_EQUAL(
		disp_crtc_calc(&(disp_crtc_settings_t){ .xres = 640, .yres = -1, .refresh = 60 }),
		-1);
	CHECK_EQUAL(disp_check_generic_mode(NULL, &info, 1024, 768, 60), 0);
	CHECK_EQUAL(disp_check_generic_mode(NULL, &info, 1024, 768, 75), -1);
}

static void coarse_granularities_keep_the_refresh_rate(void)
{
	disp_crtc_settings_t at = {
		.xres = 1280, .yres = 1024, .refresh = 60, .h_granularity = 32, .v_granularity = 8
	};

	CHECK_EQUAL(disp_crtc_calc(&at), 0);
	CU_ASSERT(at.h_total % 32 == 0 && at.v_total % 8 == 0);
	CU_ASSERT(abs((int)at.pixel_clock - at.h_total * at.v_total * 60 / 1000) <= 1);
}

TEST_MAIN(TEST(handles_lead_to_ports_routed_registers_and_memory), TEST(accesses_are_traced),
	  TEST(allocated_memory_lasts_while_it_is_mapped),
	  TEST(a_bus_without_dma_gives_only_ordinary_memory),
	  TEST(the_mistakes_of_real_drivers_do_no_harm),
	  TEST(pools_place_surfaces_as_a_plain_first_fit_does),
	  TEST(pools_honour_flags_pages_and_zones),
	  TEST(linear_memory_keeps_its_reserve_through_a_mode_change),
	  TEST(pci_calls_reach_the_own_function_only),
	  TEST(the_rom_image_is_chosen_by_code_type_and_stays_in_bounds),
	  TEST(a_handler_runs_for_its_own_device_until_that_closes),
	  TEST(timings_match_the_standards), TEST(coarse_granularities_keep_the_refresh_rate))
