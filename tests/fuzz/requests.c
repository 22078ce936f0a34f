/* SPDX-License-Identifier: MIT */
/*
 * A UDI client that asks for anything. Its numbers pass through the provider into the core, the
 * composer and the soft chip, so this is the test of their arithmetic on sizes and positions.
 */
#include "base/util.h"
#include "tests/fuzz/fuzz.h"

#define UDI_GFX_VERSION 0x101

#include <devg/udi.h>
#include <stdlib.h>
#include <string.h>
#include <udi_gfx_devg.h>

#define MOST_REQUESTS 48
#define MOST_WORDS 32
#define ENGINE_PROPERTIES 64 /* the byte that stands for the first of each extended set */
#define CONNECTOR_PROPERTIES 128

enum request {
	SET_CONNECTOR,
	SET_ENGINE,
	COMMAND,
	WRITE,
	READ,
	DESCRIBE,
	REQUEST_COUNT
};

static uint32_t take_number(struct fuzz_input *input)
{
	return fuzz_widen((uint8_t)fuzz_take(input, 1));
}

static uint32_t take_property(struct fuzz_input *input)
{
	const uint32_t byte = fuzz_take(input, 1);

	if (byte >= CONNECTOR_PROPERTIES)
		return UDI_GFX_DEVG_PROP_MAGIC + byte - CONNECTOR_PROPERTIES;
	return byte >= ENGINE_PROPERTIES ? UDI_GFX_PROP_CUSTOM + byte - ENGINE_PROPERTIES : byte;
}

static devg_status set(devg_udi *udi, enum devg_udi_unit kind, struct fuzz_input *input)
{
	const uint32_t unit = take_number(input);
	const uint32_t property = take_property(input);
	uint32_t before, after;

	REQUIRE(devg_udi_get(udi, kind, unit, property, &before) == DEVG_OK);
	const devg_status status = devg_udi_set(udi, kind, unit, property, take_number(input));

	REQUIRE(devg_udi_get(udi, kind, unit, property, &after) == DEVG_OK);
	REQUIRE(!status || after == before || property == UDI_GFX_DEVG_PROP_RETRACE_COUNT);
	return status;
}

static devg_status command(devg_udi *udi, struct fuzz_input *input)
{
	struct {
		udi_gfx_devg_header_t header;
		uint32_t words[MOST_WORDS];
	} request = { { UDI_GFX_DEVG_MAGIC, fuzz_take(input, 1), 0, DEVG_ERR_UNSUPPORTED }, { 0 } };
	const size_t count = fuzz_take(input, 1) % MOST_WORDS;
	const bool is_commit = request.header.command == UDI_GFX_DEVG_COMMIT;
	udi_gfx_devg_header_t reply;

	for (size_t i = 0; i < count; i++)
		request.words[i] =
			is_commit && i && i % 3 == 0 ? take_property(input) : take_number(input);
	const size_t bytes = is_commit ? sizeof(reply) + count * sizeof(uint32_t) : sizeof(request);

	REQUIRE(devg_udi_command(udi, DEVG_UDI_CONNECTOR, &request, bytes, &reply, sizeof(reply),
				 NULL) == DEVG_OK);
	REQUIRE(reply.magic == UDI_GFX_DEVG_MAGIC && reply.result <= DEVG_OK);
	return reply.result;
}

static devg_status move_pixels(devg_udi *udi, bool writes, struct fuzz_input *input)
{
	const uint32_t buffer = take_number(input);
	const size_t bytes = 4 * (size_t)fuzz_take(input, 1);
	uint8_t *const pixels = malloc(bytes + 1);
	uint32_t numbers[4];
	struct devg_udi_buffer info;

	REQUIRE(pixels && devg_udi_buffer_info(udi, buffer, &info) == DEVG_OK);
	memset(pixels, 0x9c, bytes);
	for (size_t i = 0; i < DVG_COUNT(numbers); i++)
		numbers[i] = take_number(input);
	const struct devg_rect area = { (int32_t)numbers[0], (int32_t)numbers[1],
					(int32_t)numbers[2], (int32_t)numbers[3] };
	const devg_status status =
		writes ? devg_udi_buffer_write(udi, buffer, &area, pixels, bytes, 0) :
			 devg_udi_buffer_read(udi, buffer, &area, pixels, bytes, 0);

	REQUIRE(status || ((uint64_t)numbers[0] + numbers[2] <= info.width &&
			   (uint64_t)numbers[1] + numbers[3] <= info.height));
	REQUIRE(status || !writes || (uint64_t)numbers[2] * numbers[3] * info.bits / 8 <= bytes);
	free(pixels);
	return status;
}

static devg_status describe(devg_udi *udi, struct fuzz_input *input)
{
	const uint32_t unit = take_number(input);
	const uint32_t property = take_property(input);
	struct devg_udi_segment segments[4];
	struct devg_udi_node node;
	size_t count;

	for (enum devg_udi_unit kind = DEVG_UDI_CONNECTOR; kind <= DEVG_UDI_ENGINE; kind++) {
		const devg_status status = devg_udi_range(udi, kind, unit, property, segments,
							  DVG_COUNT(segments), &count);

		REQUIRE(status == DEVG_OK);
		for (size_t i = 0; i < DVG_MIN(count, DVG_COUNT(segments)); i++)
			REQUIRE(segments[i].first <= segments[i].last && segments[i].step > 0);
	}
	return devg_udi_operator(udi, unit, property, &node);
}

static devg_status ask(devg_udi *udi, struct fuzz_input *input)
{
	const enum request request = fuzz_take(input, 1) % REQUEST_COUNT;

	if (request == SET_CONNECTOR || request == SET_ENGINE)
		return set(udi, request == SET_ENGINE ? DEVG_UDI_ENGINE : DEVG_UDI_CONNECTOR,
			   input);
	if (request == WRITE || request == READ)
		return move_pixels(udi, request == WRITE, input);
	return request == COMMAND ? command(udi, input) : describe(udi, input);
}

static bool run(const uint8_t *data, size_t bytes)
{
	static const char *const chips[] = { "memory-kib=256,no-answer",
					     "memory-kib=256,no-answer,layers=0,cursor=0",
					     "memory-kib=24,no-answer,layers=2,slow-memory=1" };
	struct fuzz_input input = { data, bytes };
	const struct devg_open_params open =
		fuzz_soft_params(chips[fuzz_take(&input, 1) % DVG_COUNT(chips)]);
	const struct devg_udi_params params = { .size = sizeof(params),
						.flags = DEVG_UDI_STRICT,
						.open = &open };
	bool refused = false;
	devg_udi *udi;

	REQUIRE(devg_udi_open(&params, &udi) == DEVG_OK);
	REQUIRE(devg_udi_bind(udi, NULL, NULL) == DEVG_OK);
	for (size_t i = 0; i < MOST_REQUESTS && input.bytes; i++)
		refused |= ask(udi, &input) != DEVG_OK;
	REQUIRE(devg_udi_unbind(udi) == DEVG_OK); /* so the provider has broken no rule */
	devg_udi_close(udi);
	return !refused;
}

#define STANDARD(name) UDI_GFX_PROP_##name
#define EXTENDED(name) (UDI_GFX_DEVG_PROP_##name - UDI_GFX_PROP_CUSTOM + ENGINE_PROPERTIES)
#define MODE_64X48 COMMAND, UDI_GFX_DEVG_SET_MODE, 13, 0, 0, 0, 0, 200, 64, 48, 2, 2, 2, 1, 1, 1
#define SIZE(engine, width, height)                                                             \
	SET_ENGINE, (engine), STANDARD(WIDTH), (width), SET_ENGINE, (engine), STANDARD(HEIGHT), \
		(height)
#define SHOW(engine) \
	SET_ENGINE, (engine), STANDARD(ENABLE), 1, SET_CONNECTOR, 0, STANDARD(INPUT), (engine)
#define FIRST_IMAGE (2 * (DEVG_MAX_LAYERS + 1) * UDI_GFX_DEVG_IMAGE_PARTS)

static void make_seeds(fuzz_seed_fn *add)
{
	/* clang-format off */
	static const uint8_t layer[] = {
		1, MODE_64X48, SIZE(1, 20, 10), SHOW(1),
		SET_ENGINE, 1, EXTENDED(FORMAT), DEVG_FORMAT_NV12,
		SET_ENGINE, 1, EXTENDED(SOURCE_WIDTH), 7,
		SET_ENGINE, 1, STANDARD(TRANSLATEX), 50,
		WRITE, 4, 8, 1, 1, 4, 4,
		READ, 5, 1, 0, 0, 2, 2,
		DESCRIBE, 1, STANDARD(WIDTH),
	};
	static const uint8_t cursor[] = {
		0, MODE_64X48, SIZE(DEVG_MAX_LAYERS, 8, 8), SHOW(DEVG_MAX_LAYERS),
		WRITE, DEVG_MAX_LAYERS * UDI_GFX_DEVG_IMAGE_PARTS, 64, 0, 0, 8, 8,
		COMMAND, UDI_GFX_DEVG_CAPTURE, 0,
		COMMAND, UDI_GFX_DEVG_WAIT_RETRACE, 0,
	};
	static const uint8_t image[] = {
		2, MODE_64X48, SIZE(2, 30, 30), SHOW(2),
		COMMAND, UDI_GFX_DEVG_CREATE, 4, 0, DEVG_FORMAT_RGB565, 16, 16,
		COMMAND, UDI_GFX_DEVG_DAMAGE, 5, FIRST_IMAGE, 1, 1, 8, 8,
		COMMAND, UDI_GFX_DEVG_COMMIT, 8, 0, 0, 2, EXTENDED(IMAGE), FIRST_IMAGE,
			2, EXTENDED(FLAGS), DEVG_LAYER_EDGE_WRAP,
		COMMAND, UDI_GFX_DEVG_DESTROY, 1, FIRST_IMAGE,
	};
	/* clang-format on */

	add(layer, sizeof(layer));
	add(cursor, sizeof(cursor));
	add(image, sizeof(image));
}

const struct fuzz_target fuzz_requests = { "requests", run, make_seeds };
