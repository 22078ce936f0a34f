/* SPDX-License-Identifier: MIT */
/* Option strings. The first character picks their reader: soft, udi, --mode or --layer. */
#include "udi-adapter/env/options.h"

#include "base/util.h"
#include "tests/fuzz/fuzz.h"
#include "tools/common/cli.h"
#include "tools/show/layer.h"

#include <stdlib.h>
#include <string.h>

#define SIDE 32

/* However odd the chip, a layer that it takes is the one that it shows. */
static void show_a_layer(devg_display *display)
{
	const struct devg_timing tiny = { 1225, SIDE, SIDE, 1, 1, 1, 1, 1, 1, 0, 0, 0, 0 };
	const struct devg_mode_request request = { .size = sizeof(request), .timing = &tiny };
	struct devg_layer layer = DEVG_LAYER_INIT(NULL);
	uint32_t white = UINT32_MAX, screen[SIDE * SIDE];
	const struct show_layer wanted = { .picture = { .width = 1, .height = 1, .pixels = &white },
					   .x = 1,
					   .width = 4,
					   .height = 4,
					   .alpha = UINT8_MAX,
					   .key = -1 };

	if (devg_display_set_mode(display, &request) || show_layer_make(&wanted, display, &layer))
		return;
	REQUIRE(devg_display_commit(display, &layer, 1, 0) == DEVG_OK);
	REQUIRE(devg_display_capture(display, screen, SIDE, SIDE) == DEVG_OK);
	for (unsigned i = 0; i < SIDE * SIDE; i++)
		REQUIRE((screen[i] & 0xffffff) ==
			(i % SIDE - 1 < 4 && i / SIDE < 4 ? 0xffffff : 0));
}

static bool open_soft(char *text)
{
	const struct devg_open_params params = fuzz_soft_params(text);
	devg_device *device;
	devg_display *display;

	if (devg_device_open(&params, &device)) {
		REQUIRE(strstr(devg_error_message(), "soft"));
		return false;
	}
	REQUIRE(devg_device_get_display(device, 0, &display) == DEVG_OK);
	show_a_layer(display);
	devg_device_close(device);
	return true;
}

static bool parse_udi(char *text)
{
	struct dvg_udi_options options, again;

	if (dvg_udi_options_parse(text, &options))
		return false;
	REQUIRE(!options.driver ||
		(options.driver > text && options.driver <= text + strlen(text)));
	/* What is passed on holds nothing of the adapter's. */
	REQUIRE(dvg_udi_options_parse(options.others, &again) == DEVG_OK);
	REQUIRE(!again.flags && !again.plain && !again.driver);
	REQUIRE(!options.others || strcmp(options.others, again.others) == 0);
	devg_host_free(options.others);
	devg_host_free(again.others);
	return true;
}

static bool parse_mode(char *text)
{
	uint32_t width, height, refresh_mhz;
	struct devg_timing timing;

	if (!cli_parse_mode(text, &width, &height, &refresh_mhz))
		return false;
	REQUIRE(width && height && DVG_MAX(width, height) <= DEVG_MAX_SIZE);
	REQUIRE(strchr(text, '@') ? refresh_mhz >= 1000 : !refresh_mhz);
	if (devg_timing_find(width, height, refresh_mhz, &timing) == DEVG_OK)
		REQUIRE(timing.width == width && timing.height == height);
	/* The other formulas round the size, and are here for their arithmetic. */
	if (devg_timing_gtf(width, height, refresh_mhz, 0, &timing) == DEVG_OK)
		REQUIRE(timing.height == height);
	if (devg_timing_ovt(width, height, refresh_mhz / 1000, &timing) == DEVG_OK)
		REQUIRE(timing.height == height);
	return true;
}

static bool parse_layer(char *text)
{
	struct show_layer layer;

	fuzz_capture_begin();
	const bool taken = show_layer_parse(text, &layer);
	char *const message = fuzz_capture_end();

	REQUIRE(taken == !*message);
	free(message);
	if (!taken)
		return false;
	REQUIRE(*layer.path && layer.alpha >= 0 && layer.alpha <= UINT8_MAX);
	REQUIRE(layer.key >= -1 && layer.key <= 0xffffff);
	REQUIRE(DVG_MAX((uint32_t)layer.width, (uint32_t)layer.height) <= DEVG_MAX_SIZE);
	return true;
}

static bool run(const uint8_t *data, size_t bytes)
{
	static bool (*const readers[])(char *) = { open_soft, parse_udi, parse_mode, parse_layer };
	struct fuzz_input input = { data, bytes };
	const size_t reader = fuzz_take(&input, 1) % DVG_COUNT(readers);
	char *const text = fuzz_copy_text(input.data, input.bytes);
	const bool taken = readers[reader](text);

	free(text);
	return taken;
}

static void make_seeds(fuzz_seed_fn *add)
{
	static const char *const texts[] = {
		"0displays=1,layers=2,cursor=32,argb-cursor=0,retrace=0,gamma=0,dpms=0,flip=0",
		"0memory-kib=64,slow-memory=1,interlace=0,max-clock-khz=9000,retrace-hz=100",
		"0formats=argb8888+rgb565,layer1.scale=filter,viewport=move+resize,edges=none",
		"0blend=source+global,keys=all,order=0,disable=0,refuse=key+dest,adjust=hue",
		"0min-width=2,max-height=64,max-upscale=3,key-with-blend=0,stretch=5,cut-short",
		"1strict,layers=2,any-device,extensions=off,driver=a,b",
		"21920x1080@59.94Hz",
		"2640X480",
		"3a.png,x=-5,y=0x10,w=100,h=50,alpha=128,key=#ff00ff",
		NULL,
	};

	fuzz_add_texts(add, texts);
}

const struct fuzz_target fuzz_options = { "options", run, make_seeds };
