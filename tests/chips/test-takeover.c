/* SPDX-License-Identifier: MIT */
/*
 * Modules on a chip that somebody else has set up. QEMU starts from reset and lacks many registers,
 * so the chip here is plain memory in which every register holds noise.
 */
#include "tests/support/device.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define WINDOW_BYTES 0x1000
#define WORDS (WINDOW_BYTES / 4)

struct chip {
	const char *rules; /* for the memory device; they come after the noise */
	uint32_t window;   /* the address of the registers that are watched */
};

static struct {
	uint32_t window, found[WORDS], now[WORDS];
	bool written[WORDS];
} watch;

static void note_write(void *user, devg_log_level level, const char *line)
{
	static const char prefix[] = "write32 mem ";
	char *rest;

	(void)user;
	if (level != DEVG_LOG_TRACE || strncmp(line, prefix, strlen(prefix)) != 0)
		return;
	const unsigned long offset = strtoul(line + strlen(prefix), &rest, 16) - watch.window;

	if (offset >= WINDOW_BYTES)
		return;
	watch.now[offset / 4] = (uint32_t)strtoul(rest + strlen(" <- "), NULL, 16);
	watch.written[offset / 4] = true;
}

/* `flip` inverts the noise, so that two runs see each bit both ways. */
static devg_device *open_chip(const struct chip *chip, uint32_t flip)
{
	char path[] = "/tmp/devg-rules-XXXXXX", name[64];
	FILE *const file = fdopen(mkstemp(path), "w");
	const struct devg_open_params params = {
		.size = sizeof(params), .flags = DEVG_OPEN_TRACE, .device = name, .log = note_write
	};
	devg_device *device = NULL;
	uint64_t seed = 1;

	CU_ASSERT_FATAL(file != NULL);
	memset(&watch, 0, sizeof(watch));
	watch.window = chip->window;
	for (unsigned i = 0; i < WORDS; i++) {
		watch.found[i] = watch.now[i] = test_random(&seed) ^ flip;
		fprintf(file, "value %#x %#x\n", chip->window + 4 * i, watch.found[i]);
	}
	fputs(chip->rules, file);
	fclose(file);
	snprintf(name, sizeof(name), "memory:%s", path);
	const devg_status status = devg_device_open(&params, &device);

	unlink(path);
	CHECK_OK(status);
	return device;
}

static void use(devg_device *device)
{
	static const uint8_t bitmap[] = { 0xff };
	const struct devg_cursor cursor = { .size = sizeof(cursor),
					    .width = 8,
					    .height = 1,
					    .stride_bytes = 1,
					    .foreground = bitmap,
					    .background = bitmap };
	devg_display *const display = test_set_mode(device, 640, 480, DEVG_FORMAT_RGB565);

	CHECK_OK(devg_display_set_cursor(display, &cursor));
	CHECK_OK(devg_display_show_cursor(display, true));
}

/* `stateless` lists the offsets of registers that hold no setting, and ends with 0. */
static void close_and_compare(devg_device *device, const uint32_t *stateless)
{
	unsigned written = 0, changed = 0;

	devg_device_close(device);
	while (*stateless)
		watch.written[*stateless++ / 4] = false;
	for (unsigned i = 0; i < WORDS; i++) {
		written += watch.written[i];
		if (!watch.written[i] || watch.now[i] == watch.found[i])
			continue;
		fprintf(stderr, "register %#x was %#x and is left %#x\n", 4 * i, watch.found[i],
			watch.now[i]);
		changed++;
	}
	CU_ASSERT(written >= 10);
	CHECK_EQUAL(changed, 0);
}

/* 16 MiB behind two apertures of 8, which the last line joins or not. */
#define RADEON                                                                     \
	"pci 1002:5159\nbar 0 0xe0000000 16M\nbar 2 0xf0000000 64K\n"              \
	"base 0xf0000000\nfixed 0xf8 16M\nfixed 0x108 8M\nself-clear 0xc 0x8000\n" \
	"fixed 0x60 0x300\nfixed 0x64 0x300\nfixed 0x130 "

static void radeon_routes_and_powers_its_dac_and_puts_all_back(void)
{
	/* The indirect registers' ports, the interrupt status, and the DDC lines. */
	static const uint32_t stateless[] = { 0x08, 0x0c, 0xb0, 0xb4, 0x44, 0x60, 0x64, 0 };
	static const struct chip radeon = { RADEON "0", 0xf0000000 };

	for (int inverted = 0; inverted < 2; inverted++) {
		devg_device *const device = open_chip(&radeon, inverted ? UINT32_MAX : 0);

		use(device);
		CHECK_EQUAL(watch.now[0x07c / 4], watch.found[0x07c / 4] & ~0x21u);
		CHECK_EQUAL(watch.now[0xd04 / 4], watch.found[0xd04 / 4] & ~0x70000u);
		CHECK_EQUAL(watch.now[0xd60 / 4], watch.found[0xd60 / 4] & ~0x100u);
		CHECK_EQUAL(watch.now[0x058 / 4], (watch.found[0x058 / 4] & 7) | 0xff002100);
		CHECK_EQUAL(watch.now[0x224 / 4] % (640 * 480 * 2), 0);
		close_and_compare(device, stateless);
	}
}

static void radeon_keeps_to_the_memory_that_its_apertures_reach(void)
{
	static const struct chip boards[] = { { RADEON "0", 0xf0000000 },
					      { RADEON "0x800000", 0xf0000000 } };

	for (uint32_t i = 0; i < 2; i++) {
		devg_device *const device = open_chip(&boards[i], 0);

		use(device);
		/* The cursor's image lies at the very top. */
		CHECK_EQUAL(watch.now[0x260 / 4], (8u << 20 << i) - 1024);
		devg_device_close(device);
	}
}

static void sm501_puts_its_crt_back(void)
{
	static const struct chip sm501 = { "pci 126f:0501\nbar 0 0xe0000000 64M\n"
					   "bar 1 0xf0000000 2M\nvalue 0xf0000060 0x050100a0\n"
					   "fixed 0xf0010040 0x40000 0xff0000",
					   0xf0080000 };
	devg_device *const device = open_chip(&sm501, 0);

	use(device);
	/* Its palette has 24 bits. */
	for (unsigned i = 0xc00 / 4; i < WORDS; i++)
		watch.found[i] &= 0xffffff;
	close_and_compare(device, (const uint32_t[]){ 0 });
}

static void exynos_puts_all_back(void)
{
	static const struct chip exynos = { "platform exynos", 0x11c00000 };
	devg_device *const device = open_chip(&exynos, 0);

	use(device);
	close_and_compare(device, (const uint32_t[]){ 0x134, 0 }); /* the interrupt status */
}

TEST_MAIN(TEST(radeon_routes_and_powers_its_dac_and_puts_all_back),
	  TEST(radeon_keeps_to_the_memory_that_its_apertures_reach), TEST(sm501_puts_its_crt_back),
	  TEST(exynos_puts_all_back))
