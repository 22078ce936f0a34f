/* SPDX-License-Identifier: MIT */
/* The plain-memory device and its file. */
#include "base/util.h"
#include "host/memory/rules.h"
#include "host/posix/trap.h"
#include "tests/support/harness.h"

#include <endian.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

static devg_status try_open(const char *text, size_t bytes, struct dvg_bus **bus)
{
	const int fd = memfd_create("rules", 0);
	char name[64];

	CHECK_EQUAL(write(fd, text, bytes), bytes);
	snprintf(name, sizeof(name), "memory:/dev/fd/%d", fd);
	const devg_status status = dvg_host_bus_open(name, 0, bus);

	close(fd);
	return status;
}

static struct dvg_bus *open_with(const char *text)
{
	struct dvg_bus *bus = NULL;

	CHECK_OK(try_open(text, strlen(text), &bus));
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

static void any_range_maps_and_keeps_what_is_written(void)
{
	struct dvg_bus *bus;
	uint64_t address;
	bool direct = false;
	/* The 32-bit emulators of QEMU 7.2 cannot map a file from beyond 4 GiB. */
	const uint64_t base = sizeof(void *) > 4 ? 0xf000000010 : 0xe0000010;

	CHECK_OK(dvg_host_bus_open("memory", 0, &bus));
	uint32_t *const high = bus->ops->map(bus, base, 256 << 20, &direct);
	uint32_t *const allocated = bus->ops->dma_alloc(bus, 100, &address);

	CU_ASSERT_FATAL(high && allocated && direct);
	high[1] = htole32(0x11223344);
	allocated[2] = htole32(7);
	bus->ops->unmap(bus, high, 256 << 20);
	CHECK_EQUAL(get(bus, base + 4), 0x11223344);
	CHECK_EQUAL(get(bus, base + 6), 0x1122);
	CHECK_EQUAL(get(bus, address + 8), 7);
	CU_ASSERT_PTR_NULL(bus->ops->map(bus, UINT64_MAX - 1, 16, &direct));
	CHECK_FAILS(bus->ops->capture(bus, allocated, 1, 1), DEVG_ERR_UNSUPPORTED, "'framebuffer'");
	bus->ops->close(bus);
}

static void registers_answer_as_the_file_says(void)
{
	struct dvg_bus *const bus = open_with("base 0x1000\n"
					      "value 0 0x12345678\n"
					      "fixed 4 0x10 0x30\n"
					      "self-clear 8 1 2\n"
					      "value 12 0xf\nwrite-1-clear 12 3\n"
					      "follow 16 0x100 20 1\nfollow-not 16 0x200 20 1\n"
					      "sequence 24 5 6 7\n"
					      "cycle io:0x3da 0 8\n");
	static const struct {
		uint32_t address;
		bool write;
		uint32_t value;
	} steps[] = {
		{ 0, false, 0x12345678 }, { 0, true, 9 },	{ 0, false, 9 },
		{ 4, true, 0xe1 },	  { 4, false, 0xd1 },	{ 8, true, 3 },
		{ 8, false, 3 },	  { 8, false, 3 },	{ 8, false, 2 },
		{ 8, true, 1 },		  { 8, false, 1 },	{ 12, true, 0x11 },
		{ 12, false, 0x12 },	  { 16, false, 0x200 }, { 20, true, 1 },
		{ 16, false, 0x100 },	  { 24, false, 5 },	{ 24, false, 6 },
		{ 24, false, 7 },	  { 24, false, 7 },
	};

	for (size_t i = 0; i < DVG_COUNT(steps); i++) {
		if (steps[i].write)
			put(bus, 0x1000 + steps[i].address, steps[i].value);
		else
			CHECK_EQUAL(get(bus, 0x1000 + steps[i].address), steps[i].value);
	}
	bus->ops->write(bus, DVG_SPACE_MEMORY, 0x100d, 1, 0xff);
	CHECK_EQUAL(get(bus, 0x100c), 0xff12);
	for (unsigned i = 0; i < 4; i++)
		CHECK_EQUAL(bus->ops->read(bus, DVG_SPACE_PORT, 0x3da, 1), i % 2 * 8);
	bus->ops->close(bus);
}

static void only_pages_with_behaviour_trap(void)
{
	struct dvg_bus *const bus = open_with("sequence 0x21004 1 2\nvalue 0x22000 3");
	bool direct = true;
	volatile uint32_t *const words = bus->ops->map(bus, 0x10000, 0x30000, &direct);

	CU_ASSERT_FATAL(words && !direct);
	words[0] = htole32(4);
	words[0x2fffc / 4] = htole32(5);
	CHECK_EQUAL(get(bus, 0x10000) * 10 + get(bus, 0x3fffc), 45);
	if (DVG_TRAP_DECODES) {
		CHECK_EQUAL(words[0x11004 / 4], 1);
		CHECK_EQUAL(words[0x11004 / 4], 2);
		CHECK_EQUAL(words[0x12000 / 4], 3);
	}
	bus->ops->close(bus);
}

static void signal_event(void *event)
{
	devg_host_event_signal(event);
}

static void the_interrupt_sets_its_bits_and_repeats(void)
{
	struct dvg_bus *const bus = open_with("interrupt 57 500 0x40 2");
	devg_event *const raised = devg_host_event_create();

	CHECK_FAILS(bus->ops->irq_attach(bus, 5, signal_event, raised), DEVG_ERR_UNSUPPORTED,
		    "interrupt 5 HZ");
	CHECK_OK(bus->ops->irq_attach(bus, 57, signal_event, raised));
	for (int i = 0; i < 3; i++)
		CU_ASSERT(devg_host_event_wait(raised, 20000000));
	CHECK_EQUAL(get(bus, 0x40), 2);
	bus->ops->close(bus);
	devg_host_event_destroy(raised);
}

struct watcher {
	struct dvg_bus *bus;
	devg_event *done;
	int calls_left;
};

static void read_status(void *area)
{
	struct watcher *const watcher = area;

	get(watcher->bus, 0x40);
	if (--watcher->calls_left == 0)
		devg_host_event_signal(watcher->done);
}

static void a_handler_that_only_reads_is_not_waiting(void)
{
	struct watcher watcher = { open_with("interrupt 1 2000"), devg_host_event_create(), 100 };
	const int log = memfd_create("log", 0), errors = dup(STDERR_FILENO);

	dup2(log, STDERR_FILENO);
	CHECK_OK(watcher.bus->ops->irq_attach(watcher.bus, 1, read_status, &watcher));
	CU_ASSERT(devg_host_event_wait(watcher.done, 20000000));
	watcher.bus->ops->irq_detach(watcher.bus, 1);
	const off_t after_handler = lseek(log, 0, SEEK_CUR);

	/* The same reads in one go are a wait, and draw the warning. */
	for (int i = 0; i < 1000; i++)
		get(watcher.bus, 0x40);
	dup2(errors, STDERR_FILENO);
	CHECK_EQUAL(after_handler, 0);
	CU_ASSERT(lseek(log, 0, SEEK_CUR) > 0);
	close(errors);
	close(log);
	CHECK_OK(dvg_bus_check(watcher.bus));
	watcher.bus->ops->close(watcher.bus);
	devg_host_event_destroy(watcher.done);
}

static void a_limit_on_file_sizes_is_an_error_and_no_signal(void)
{
	struct rlimit earlier;
	struct dvg_bus *bus;

	getrlimit(RLIMIT_FSIZE, &earlier);
	setrlimit(RLIMIT_FSIZE, &(struct rlimit){ 1 << 28, earlier.rlim_max });
	CHECK_FAILS(dvg_host_bus_open("memory", 0, &bus), DEVG_ERR_NO_MEMORY, "ulimit -f");
	CHECK_FAILS(dvg_host_bus_open("qemu:vexpress", 0, &bus), DEVG_ERR_NO_MEMORY, "ulimit -f");
	setrlimit(RLIMIT_FSIZE, &earlier);
}

static void it_can_be_a_pci_function(void)
{
	struct dvg_bus *const bus = open_with("pci 102b:0525\nbar 1 0xe0000000 16M\n"
					      "bar 2 io:0xc000 256\nvalue config:0x40 7");

	CU_ASSERT(!bus->identity.platform && bus->identity.pci_device == 0x0525);
	CU_ASSERT(bus->bars[1].bytes == 16 << 20 && bus->bars[2].is_port);
	CHECK_EQUAL(bus->ops->read(bus, DVG_SPACE_CONFIG, 0, 4), 0x0525102b);
	CHECK_EQUAL(bus->ops->read(bus, DVG_SPACE_CONFIG, 0x18, 4), 0xc001);
	CHECK_EQUAL(bus->ops->read(bus, DVG_SPACE_CONFIG, 0x40, 1), 7);
	bus->ops->close(bus);
}

static void a_capture_shows_the_frame_buffer(void)
{
	static const struct {
		const char *text;
		uint32_t pixels[4];
	} cases[] = {
		{ "framebuffer 0x100 xrgb8888", { 0xe0f800, 0x1f8410, 0x007c00, 0x000000 } },
		{ "framebuffer 0x100 rgb888", { 0xe0f800, 0x841007, 0x00001f, 0x00007c } },
		{ "framebuffer @0 rgb565 @4", { 0xff0000, 0x00ff00, 0x7b8200, 0x000000 } },
		{ "framebuffer @0 argb1555 4", { 0xf70000, 0x08ff00, 0x080084, 0x0000ff } },
	};

	for (size_t i = 0; i < DVG_COUNT(cases); i++) {
		struct dvg_bus *const bus = open_with(cases[i].text);
		uint32_t pixels[4];

		put(bus, 0, 0x100);
		put(bus, 4, 8);
		put(bus, 0x100, 0x07e0f800);
		put(bus, 0x104, 0x001f8410);
		put(bus, 0x108, 0x00007c00);
		CHECK_OK(bus->ops->capture(bus, pixels, 2, 2));
		for (size_t k = 0; k < 4; k++)
			CHECK_EQUAL(pixels[k], 0xff000000 | cases[i].pixels[k]);
		bus->ops->close(bus);
	}
}

static void files_are_read_as_editors_save_them(void)
{
#define SAMPLE(text)                   \
	{                              \
		text, sizeof(text) - 1 \
	}
	static const struct {
		const char *text;
		size_t bytes;
	} samples[] = {
		SAMPLE("\xef\xbb\xbf# caf\xc3\xa9\r\n\r\n\tVALUE\t0X10 = 1K // note\r\n"),
		SAMPLE("# old Mac\rvalue\xc2\xa0 16, 0x400UL;\r"),
		SAMPLE("\xff\xfev\0a\0l\0u\0e\0 \0001\0006\0 \0001\0k\0"),
	};

	for (size_t i = 0; i < DVG_COUNT(samples); i++) {
		struct dvg_bus *bus;

		CHECK_OK(try_open(samples[i].text, samples[i].bytes, &bus));
		CHECK_EQUAL(get(bus, 16), 1024);
		bus->ops->close(bus);
	}
}

static void mistakes_are_reported_by_line(void)
{
	static const char *const cases[][2] = {
		{ "\r\n\r\nvalu 0 1", ":3: 'valu' is none of value, fixed" },
		{ "value 0", ":1: the form is 'value REGISTER VALUE'" },
		{ "value 0 1 2", "the form is" },
		{ "value 2 1", "multiple of 4" },
		{ "value 0 0010", "'0010' is not a number" },
		{ "value 0 -1", "'-1' is not a number" },
		{ "value 0 ff", "'ff' is not a number" },
		{ "value 0 \033[2J", "'?[2J' is not" },
		{ "value 0 4G", "above the limit of 0xffffffff" },
		{ "value io:4 256", "above the limit of 0xff" },
		{ "interrupt 1 0", "1 to 10000" },
		{ "interrupt 1 60\ninterrupt 2 60", ":2: 'interrupt' is given twice" },
		{ "framebuffer 0 pal8", "'pal8' is none of" },
		{ "pci 1234", "VVVV:DDDD" },
		{ "bar 0 0 4K", "needs a 'pci' line" },
		{ "platform a\npci 1234:5678", "not both" },
		{ "ram 0xf0000000 1G", "above the limit" },
		{ "ram 0 100", "whole pages" },
	};
	struct dvg_bus *bus;

	for (size_t i = 0; i < DVG_COUNT(cases); i++)
		CHECK_FAILS(try_open(cases[i][0], strlen(cases[i][0]), &bus), DEVG_ERR_BAD_DATA,
			    cases[i][1]);
	CHECK_FAILS(try_open("\n\0\1", 3, &bus), DEVG_ERR_BAD_DATA, ":2: this is not text");
	CHECK_FAILS(dvg_host_bus_open("memory:/no/such", 0, &bus), DEVG_ERR_NOT_FOUND, "/no/such");
}

static void any_text_gives_sound_rules_or_a_line_number(void)
{
	static const char *const words[] = {
		"\nvalue ", "\ncycle ", "\nfollow ", "\ninterrupt ", "\nbase ", "\nframebuffer ",
		"\nbar ",   "4 ",	"4 8 ",	     "0x10 1 ",	     "io:",	"config:",
		"@",	    "#",	"rgb565 ",   "\xff\xfe",     "9999999", "262143G ",
	};
	uint64_t state = 1;
	int accepted = 0;

	for (int round = 0; round < 20000; round++) {
		struct memory_rules rules;
		char text[256] = "";
		size_t bytes = 0;

		for (uint32_t count = test_random(&state) % 8; count; count--)
			bytes += devg_text_format(text + bytes, sizeof(text) - bytes, "%s",
						  words[test_random(&state) % DVG_COUNT(words)]);
		const bool refused = dvg_memory_rules_parse("f", text, bytes, &rules);

		CU_ASSERT(!refused || strncmp(devg_error_message(), "f:", 2) == 0);
		for (size_t i = 0; !refused && i < rules.count; i++, accepted++) {
			const uint64_t key = rules.rules[i].key;

			CU_ASSERT(key < MEMORY_KEY_LIMIT && key % memory_register_bytes(key) == 0);
		}
		dvg_memory_rules_release(&rules);
	}
	CU_ASSERT(accepted > 20);
}

static void a_wrong_name_lists_the_right_ones(void)
{
	struct dvg_bus *bus;

	CHECK_FAILS(dvg_host_bus_open("vga", 0, &bus), DEVG_ERR_NOT_FOUND,
		    "soft, qemu:MODEL, pci:");
	CHECK_FAILS(dvg_host_bus_open("qemu:vg", 0, &bus), DEVG_ERR_NOT_FOUND,
		    "vga, bochs-display");
	CHECK_FAILS(dvg_host_bus_open("qemu", 0, &bus), DEVG_ERR_NOT_FOUND, "vexpress, raspi");
}

TEST_MAIN(TEST(any_range_maps_and_keeps_what_is_written), TEST(registers_answer_as_the_file_says),
	  TEST(only_pages_with_behaviour_trap), TEST(the_interrupt_sets_its_bits_and_repeats),
	  TEST(a_handler_that_only_reads_is_not_waiting),
	  TEST(a_limit_on_file_sizes_is_an_error_and_no_signal), TEST(it_can_be_a_pci_function),
	  TEST(a_capture_shows_the_frame_buffer), TEST(files_are_read_as_editors_save_them),
	  TEST(mistakes_are_reported_by_line), TEST(any_text_gives_sound_rules_or_a_line_number),
	  TEST(a_wrong_name_lists_the_right_ones))
