/* SPDX-License-Identifier: MIT */
/* The qemu host by itself: each machine is programmed here by hand and judged by its dump. */
#include "host/host.h"
#include "tests/support/harness.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

#define WIDTH 640
#define HEIGHT 480
#define PIXELS ((size_t)WIDTH * HEIGHT)
#define OPAQUE 0xff000000u
#define PATIENCE_US 20000000

enum {
	DISPI_WIDTH = 1,
	DISPI_HEIGHT,
	DISPI_DEPTH,
	DISPI_ENABLE,
	DISPI_BANK
};

static uint32_t screen[PIXELS];

static struct dvg_bus *open_bus(const char *name)
{
	struct dvg_bus *bus = NULL;

	test_need_program("qemu-system-x86_64");
	test_need_program("qemu-system-arm");
	test_need_program("qemu-system-ppc");
	CHECK_OK(dvg_host_bus_open(name, 0, &bus));
	return bus;
}

static uint32_t get(struct dvg_bus *bus, uint64_t address)
{
	return bus->ops->read(bus, DVG_SPACE_MEMORY, address, 4);
}

static void put(struct dvg_bus *bus, uint64_t address, uint32_t value)
{
	bus->ops->write(bus, DVG_SPACE_MEMORY, address, 4, value);
}

static void put_port(struct dvg_bus *bus, uint16_t port, unsigned bytes, uint32_t value)
{
	bus->ops->write(bus, DVG_SPACE_PORT, port, bytes, value);
}

static void put_dispi(struct dvg_bus *bus, uint16_t index, uint16_t value)
{
	put_port(bus, 0x1ce, 2, index);
	put_port(bus, 0x1cf, 2, value);
}

static void *map_memory(struct dvg_bus *bus, uint64_t address, size_t bytes)
{
	bool direct = false;
	void *const memory = bus->ops->map(bus, address, bytes, &direct);

	CU_ASSERT_FATAL(memory && direct);
	return memory;
}

static void paint(uint32_t *frame, uint64_t seed)
{
	for (size_t i = 0; i < PIXELS; i++)
		frame[i] = test_random(&seed);
}

static void check_screen(struct dvg_bus *bus, uint64_t seed)
{
	size_t wrong = 0;

	CHECK_OK(bus->ops->capture(bus, screen, WIDTH, HEIGHT));
	for (size_t i = 0; i < PIXELS; i++) {
		const uint32_t pixel = test_random(&seed);

		wrong += screen[i] != (OPAQUE | pixel);
	}
	CHECK_EQUAL(wrong, 0);
}

/* The second picture shows only if QEMU is told that memory changed. */
static void check_two_pictures(struct dvg_bus *bus, uint32_t *frame)
{
	for (uint64_t seed = 1; seed <= 2; seed++) {
		paint(frame, seed);
		check_screen(bus, seed);
	}
}

static uint32_t *start_vga(struct dvg_bus *bus)
{
	put_dispi(bus, DISPI_WIDTH, WIDTH);
	put_dispi(bus, DISPI_HEIGHT, HEIGHT);
	put_dispi(bus, DISPI_DEPTH, 32);
	put_dispi(bus, DISPI_ENABLE, 0x41);
	put_port(bus, 0x3c0, 1, 0x20);
	return map_memory(bus, bus->bars[0].base, PIXELS * 4);
}

static void check_pci_model(void *user, const struct devg_listing *entry,
			    const struct dvg_identity *identity)
{
	if (strncmp(entry->name, "qemu:", 5) != 0 || identity->platform)
		return;
	struct dvg_bus *const bus = open_bus(entry->name);
	uint8_t *rom = NULL;
	size_t rom_bytes = 0;

	CHECK_EQUAL(bus->ops->read(bus, DVG_SPACE_CONFIG, 0, 2), identity->pci_vendor);
	CHECK_EQUAL(bus->ops->read(bus, DVG_SPACE_CONFIG, 2, 2), identity->pci_device);
	CHECK_EQUAL(bus->ops->read(bus, DVG_SPACE_CONFIG, 10, 2), identity->pci_class);
	CHECK_EQUAL(bus->ops->read(bus, DVG_SPACE_CONFIG, 0x10, 4) & ~0xfu, bus->bars[0].base);
	if (identity->pci_vendor == 0x126f) {
		CHECK_EQUAL(get(bus, bus->bars[1].base + 0x60), 0x050100a0); /* its DEVICEID */
		CHECK_FAILS(bus->ops->read_rom(bus, &rom, &rom_bytes), DEVG_ERR_NOT_FOUND,
			    "no option");
	} else {
		CHECK_OK(bus->ops->read_rom(bus, &rom, &rom_bytes));
		CU_ASSERT(rom[0] == 0x55 && rom[1] == 0xaa && rom[2] * 512u <= rom_bytes);
	}
	devg_host_free(rom);
	bus->ops->close(bus);
	++*(int *)user;
}

static void pci_models_are_what_the_list_says(void)
{
	int count = 0;

	CHECK_OK(dvg_host_each_device(check_pci_model, &count));
	CHECK_EQUAL(count, 5);
}

static void video_memory_follows_the_cpu_and_the_chip(void)
{
	struct dvg_bus *const bus = open_bus("qemu:vga");
	uint32_t *const frame = start_vga(bus);

	check_two_pictures(bus, frame);
	CHECK_FAILS(bus->ops->capture(bus, screen, 320, 200), DEVG_ERR_DRIVER,
		    "640x480, not 320x200");

	/* Enabling a mode clears the memory, and drawing the same again must then show. */
	put_dispi(bus, DISPI_ENABLE, 0);
	put_dispi(bus, DISPI_ENABLE, 0x41);
	CHECK_EQUAL(frame[0] | frame[PIXELS - 1], 0);
	paint(frame, 2);
	check_screen(bus, 2);

	put_port(bus, 0x3c4, 2, 0x0f02); /* all planes */
	put_dispi(bus, DISPI_BANK, 1);
	frame[0x4000] = 0x11223344;
	CHECK_EQUAL(get(bus, 0xa0000), 0x11223344);
	put(bus, 0xa0004, 0x55667788);
	CHECK_OK(dvg_bus_check(bus));
	CHECK_EQUAL(frame[0x4001], 0x55667788);
	bus->ops->close(bus);
}

/* With no descriptor to spare, the file that holds QEMU's memory does not open. */
static void pictures_go_through_qtest_where_they_must(void)
{
	struct dvg_bus *const bus = open_bus("qemu:vga");
	uint32_t *const frame = start_vga(bus);
	struct rlimit usual;

	CU_ASSERT_FATAL(getrlimit(RLIMIT_NOFILE, &usual) == 0);
	CU_ASSERT_FATAL(setrlimit(RLIMIT_NOFILE, &(struct rlimit){ 1, usual.rlim_max }) == 0);
	check_two_pictures(bus, frame);
	setrlimit(RLIMIT_NOFILE, &usual);
	bus->ops->close(bus);
}

static void a_blank_screen_has_the_mode_size_and_keeps_the_picture(void)
{
	struct dvg_bus *const bus = open_bus("qemu:vga");
	uint32_t lit = 0;

	paint(start_vga(bus), 3);
	bus->ops->read(bus, DVG_SPACE_PORT, 0x3ba, 1);
	put_port(bus, 0x3c0, 1, 0);
	CHECK_OK(bus->ops->capture(bus, screen, WIDTH, HEIGHT));
	for (size_t i = 0; i < PIXELS; i++)
		lit |= screen[i];
	CHECK_EQUAL(lit, OPAQUE);
	put_port(bus, 0x3c0, 1, 0x20);
	check_screen(bus, 3);
	bus->ops->close(bus);
}

static void a_blitter_reads_and_writes_what_the_cpu_sees(void)
{
	struct dvg_bus *const bus = open_bus("qemu:sm501");
	uint32_t *const memory = map_memory(bus, bus->bars[0].base, 4096);
	const uint64_t engine = bus->bars[1].base + 0x100000;

	memory[1] = 0xcafe1234;
	put(bus, engine + 0x00, 1 << 16);	/* from x = 1 */
	put(bus, engine + 0x04, 9 << 16);	/* to x = 9 */
	put(bus, engine + 0x08, 1 << 16 | 1);	/* one pixel */
	put(bus, engine + 0x10, 64 << 16 | 64); /* pitches */
	put(bus, engine + 0x1c, 2 << 20);	/* of 32 bits */
	put(bus, engine + 0x0c, 0x800000cc);	/* copy */
	CHECK_EQUAL(memory[9], 0xcafe1234);
	bus->ops->close(bus);
}

static void the_rest_of_the_pc_is_out_of_reach(void)
{
	struct dvg_bus *const bus = open_bus("qemu:vga");
	bool direct;

	CHECK_EQUAL(get(bus, 0x1000), UINT32_MAX);
	CHECK_EQUAL(bus->ops->read(bus, DVG_SPACE_PORT, 0xcf8, 4), UINT32_MAX);
	CU_ASSERT_PTR_NULL(bus->ops->map(bus, bus->bars[2].base, 1 << 20, &direct));
	CU_ASSERT_PTR_NOT_NULL(strstr(devg_error_message(), "none of the device's BARs"));
	bus->ops->close(bus);
}

struct reader {
	struct dvg_bus *bus;
	unsigned offset;
	uint32_t expected;
	int wrong;
};

static void *read_config_often(void *argument)
{
	struct reader *const reader = argument;

	for (int i = 0; i < 200; i++)
		reader->wrong += reader->bus->ops->read(reader->bus, DVG_SPACE_CONFIG,
							reader->offset, 2) != reader->expected;
	return NULL;
}

static void threads_get_their_own_answers(void)
{
	struct dvg_bus *const bus = open_bus("qemu:cirrus");
	struct reader readers[] = { { bus, 0, 0x1013, 0 }, { bus, 10, 0x0300, 0 } };
	pthread_t thread;

	CU_ASSERT_FATAL(pthread_create(&thread, NULL, read_config_often, &readers[0]) == 0);
	read_config_often(&readers[1]);
	pthread_join(thread, NULL);
	CHECK_EQUAL(readers[0].wrong + readers[1].wrong, 0);
	bus->ops->close(bus);
}

/* ---- Boards ---- */

struct line {
	struct dvg_bus *bus;
	uint64_t clear_register; /* written with `clear_value`, or read if that is 0 */
	uint32_t clear_value;
	devg_event *raised;
};

static void on_interrupt(void *area)
{
	const struct line *const line = area;

	if (line->clear_value)
		put(line->bus, line->clear_register, line->clear_value);
	else
		get(line->bus, line->clear_register);
	devg_host_event_signal(line->raised);
}

/* The line is quiet until `start_register` is written, and then raised `count` times. */
static void check_interrupts(struct line line, uint64_t start_register, uint32_t start_value,
			     int count)
{
	struct dvg_bus *const bus = line.bus;

	line.raised = devg_host_event_create();
	CHECK_OK(bus->ops->irq_attach(bus, bus->irq, on_interrupt, &line));
	CHECK_FAILS(bus->ops->irq_attach(bus, bus->irq, on_interrupt, &line), DEVG_ERR_BUSY,
		    "already");
	CHECK_FAILS(bus->ops->irq_attach(bus, 999, on_interrupt, &line), DEVG_ERR_UNSUPPORTED,
		    "999");
	CU_ASSERT_FALSE(devg_host_event_wait(line.raised, 50000));
	put(bus, start_register, start_value);
	for (int i = 0; i < count; i++)
		CU_ASSERT(devg_host_event_wait(line.raised, PATIENCE_US));
	bus->ops->irq_detach(bus, bus->irq);
	devg_host_event_destroy(line.raised);
}

static uint32_t *allocate(struct dvg_bus *bus, size_t bytes, uint32_t *address)
{
	uint64_t wide = 0;
	uint32_t *const memory = bus->ops->dma_alloc(bus, bytes, &wide);

	CU_ASSERT_FATAL(memory && map_memory(bus, wide, bytes) == memory);
	*address = (uint32_t)wide;
	return memory;
}

static void vexpress_scans_out_of_shared_ram_and_interrupts(void)
{
	struct dvg_bus *const bus = open_bus("qemu:vexpress");
	const uint64_t clcd = 0x10020000;
	uint32_t address;
	uint32_t *const frame = allocate(bus, PIXELS * 4, &address);

	put(bus, clcd + 0x00, (WIDTH / 16 - 1) << 2);
	put(bus, clcd + 0x04, HEIGHT - 1);
	put(bus, clcd + 0x10, address);
	put(bus, clcd + 0x18, 0x92b); /* powered, blue first, TFT, 24 bits, enabled */
	check_two_pictures(bus, frame);
	check_interrupts((struct line){ bus, clcd + 0x28, 0x1e, NULL }, clcd + 0x1c, 0x08, 3);
	bus->ops->close(bus);
}

/* A busy machine may hold the write up too, so the sleep grows until it is long enough. */
static void a_timer_runs_while_the_driver_sleeps(void)
{
	struct dvg_bus *const bus = open_bus("qemu:vexpress");
	const uint64_t timer = 0x10011000; /* an SP804, which counts down at 1 MHz */
	bool ran = false;

	put(bus, timer + 0x08, 0x82); /* enabled, with 32 bits */
	for (uint32_t sleep_us = 20000; !ran && sleep_us < PATIENCE_US / 4; sleep_us *= 2) {
		put(bus, timer, UINT32_MAX);
		devg_host_sleep_ns(sleep_us * UINT64_C(1000));
		ran = UINT32_MAX - get(bus, timer + 0x04) > sleep_us / 2;
	}
	CU_ASSERT(ran);
	bus->ops->close(bus);
}

static void exynos_scans_out_of_copied_ram_and_interrupts(void)
{
	struct dvg_bus *const bus = open_bus("qemu:exynos");
	const uint64_t fimd = 0x11c00000;
	uint32_t address;
	uint32_t *const frame = allocate(bus, PIXELS * 4, &address);

	put(bus, fimd + 0x018, (HEIGHT - 1) << 11 | (WIDTH - 1));
	put(bus, fimd + 0x044, (WIDTH - 1) << 11 | (HEIGHT - 1));
	put(bus, fimd + 0x100, WIDTH * 4);
	put(bus, fimd + 0x0a0, address);
	put(bus, fimd + 0x020, 0x802d); /* words swapped, 24 bits, enabled */
	put(bus, fimd + 0x000, 3);
	check_two_pictures(bus, frame);
	check_interrupts((struct line){ bus, fimd + 0x134, 2, NULL }, fimd + 0x130, 0x1001, 3);
	bus->ops->close(bus);
}

static void raspi_answers_its_mailbox_in_shared_ram(void)
{
	struct dvg_bus *const bus = open_bus("qemu:raspi");
	const uint64_t mailbox = 0x2000b880;
	const uint32_t request[10] = { WIDTH, HEIGHT, WIDTH, HEIGHT, 0, 32 };
	uint32_t address;
	uint32_t *const message = allocate(bus, sizeof(request), &address);

	memcpy(message, request, sizeof(request));
	put(bus, mailbox + 0x1c, 1); /* interrupt on a reply */
	check_interrupts((struct line){ bus, mailbox, 0, NULL }, mailbox + 0x20,
			 0x40000000 | address | 1, 1);
	CHECK_EQUAL(message[4], WIDTH * 4);
	uint32_t *const frame = map_memory(bus, message[8], message[9]);

	CU_ASSERT_PTR_EQUAL(map_memory(bus, message[8] | 0xc0000000, message[9]), frame);
	check_two_pictures(bus, frame);
	bus->ops->close(bus);
}

TEST_MAIN(TEST(pci_models_are_what_the_list_says), TEST(video_memory_follows_the_cpu_and_the_chip),
	  TEST(pictures_go_through_qtest_where_they_must),
	  TEST(a_blank_screen_has_the_mode_size_and_keeps_the_picture),
	  TEST(a_blitter_reads_and_writes_what_the_cpu_sees),
	  TEST(the_rest_of_the_pc_is_out_of_reach), TEST(threads_get_their_own_answers),
	  TEST(vexpress_scans_out_of_shared_ram_and_interrupts),
	  TEST(a_timer_runs_while_the_driver_sleeps),
	  TEST(exynos_scans_out_of_copied_ram_and_interrupts),
	  TEST(raspi_answers_its_mailbox_in_shared_ram))
